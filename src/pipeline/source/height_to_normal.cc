#include "pipeline/source/height_to_normal.h"

#include <algorithm>
#include <array>

#include "findings/codes.h"
#include "pipeline/edits/image_rows.h"
#include "pipeline/mips/plane_rows.h"
#include "pipeline/mips/taps.h"

namespace lintex {
namespace {

// Beside the texel at `position` of a side that has `size` of them.
float HeightAlong(const EdgeHeights& edge, int position, int size) {
  const auto last = static_cast<double>(edge.size() - 1);
  const double at = std::clamp((position + 0.5) * static_cast<double>(edge.size()) / size - 0.5, 0.0, last);
  const auto before = static_cast<size_t>(at);
  const auto share = static_cast<float>(at - static_cast<double>(before));
  return share == 0 ? edge[before] : (1 - share) * edge[before] + share * edge[before + 1];
}

// The rows of one thread. Slopes are central differences: half the change from one neighbor to the other.
class SlopeRows {
 public:
  SlopeRows(const Image& heights, int picture_height, const HeightToNormal& how,
            const kernels::RowKernels& kernels)
      : image_(heights),
        height_(picture_height),
        how_(how),
        kernels_(kernels),
        width_(static_cast<size_t>(heights.width())),
        rows_(heights.width() + 2, 4, 3) {}

  void Write(int y, uint8_t* texels, PixelLayout layout) {
    const PlaneRow heights = rows_[1];
    const PlaneRow normal = rows_[2];
    const int top = y / height_ * height_;
    Load(top + WrapIndex(y - top - 1, height_, how_.wrap), heights[0]);
    Load(top + WrapIndex(y - top + 1, height_, how_.wrap), heights[1]);
    float* own = heights[2] + 1;
    Load(y, own);
    own[-1] = own[WrapIndex(-1, image_.width(), how_.wrap)];
    own[width_] = own[WrapIndex(image_.width(), image_.width(), how_.wrap)];
    const HeightsAround& around = how_.around;
    if (!around.left.empty()) own[-1] = HeightAlong(around.left, y, height_);
    if (!around.right.empty()) own[width_] = HeightAlong(around.right, y, height_);
    if (y == 0) LoadEdge(around.above, heights[0]);
    if (y == height_ - 1) LoadEdge(around.below, heights[1]);

    // A normal leans away from the higher side. Rows run down, and Y up.
    const auto half = static_cast<float>(how_.strength / 2);
    const std::array weights = {half, -half};
    kernels_.mix(std::array<const float*, 2>{own - 1, own + 1}, weights.data(), normal[0], width_);
    kernels_.mix(std::array<const float*, 2>{heights[1], heights[0]}, weights.data(), normal[1], width_);
    std::fill_n(normal[2], width_, 1.0F);
    kernels_.normalize(Const(normal.First(3)), NormalRange::kSigned, normal.First(3), width_);
    for (int c = 0; c < 3; ++c) kernels_.scale_and_add(normal[c], 0.5F, 0.5F, normal[c], width_);
    StoreRow(kernels_, {normal[0], normal[1], normal[2], rows_[0][image_.layout().channels - 1]}, layout,
             texels, width_);
  }

 private:
  void LoadEdge(const EdgeHeights& edge, float* heights) const {
    for (int x = 0; x < image_.width() && !edge.empty(); ++x)
      heights[x] = HeightAlong(edge, x, image_.width());
  }

  // Leaves the row's own channels in rows_[0].
  void Load(int y, float* heights) {
    const PlaneRow stored = rows_[0];
    const PixelLayout layout = image_.layout();
    kernels_.unpack(image_.Row(y), layout, nullptr, stored.First(layout.channels), width_);
    const size_t colors = layout.channels < 3 ? 1 : 3;
    const float share = 1.0F / static_cast<float>(colors);
    const std::array<const float*, 3> planes = {stored[0], stored[1], stored[2]};
    kernels_.mix(std::span(planes).first(colors), std::array{share, share, share}.data(), heights, width_);
  }

  const Image& image_;
  int height_;
  const HeightToNormal& how_;
  const kernels::RowKernels& kernels_;
  size_t width_;
  PlaneRows rows_;
};

}  // namespace

void WarnOfDilutedHeights(SourceImage& edited, const TextureOptions& options) {
  using enum ChannelSelector;
  if (edited.pixels.layout().channels < 3) return;
  const auto swizzle = options.swizzle.value_or(std::vector{kRed, kGreen, kBlue});
  const bool has_constant =
      swizzle.size() < 3 || std::any_of(swizzle.begin(), swizzle.begin() + 3,
                                        [](ChannelSelector from) { return from == kZero || from == kOne; });
  const auto inverted = std::ranges::count_if(options.invert.value_or(std::vector<Channel>()),
                                              [](Channel channel) { return channel != Channel::kAlpha; });
  if (!has_constant && inverted % 3 == 0) return;
  edited.findings.push_back(MakeWarning(
      FindingCode::kHeightsDiluted,
      "--swizzle and --invert work on the heights, not on the normals, and here they flatten the slopes",
      "drop them; --flip-green turns the normals' Y, and the format bc5 keeps only X and Y"));
}

EdgeHeights FacingEdge(const Image& neighbor, int right, int down) {
  EdgeHeights edge(static_cast<size_t>(right != 0 ? neighbor.height() : neighbor.width()));
  for (int i = 0; i < std::ssize(edge); ++i) {
    const Rgba texel = right != 0 ? neighbor.At(right > 0 ? 0 : neighbor.width() - 1, i)
                                  : neighbor.At(i, down > 0 ? 0 : neighbor.height() - 1);
    edge[i] = neighbor.layout().channels < 3 ? texel[0] : (texel[0] + texel[1] + texel[2]) / 3;
  }
  return edge;
}

void MakeNormalMap(SourceImage& source, const HeightToNormal& how, Simd simd) {
  const kernels::RowKernels kernels(simd);
  const Image& heights = source.pixels;
  Image normals(heights.width(), heights.height(), {how.type, heights.layout().has_alpha() ? 4 : 3});
  ForEachBand(normals, [&](int begin, int end) {
    SlopeRows rows(heights, source.shape.height, how, kernels);
    for (int y = begin; y < end; ++y) rows.Write(y, normals.Row(y), normals.layout());
  });
  source = {.pixels = std::move(normals),
            .shape = source.shape,
            .file_type = source.file_type,
            .findings = std::move(source.findings)};
}

}  // namespace lintex
