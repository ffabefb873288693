#include "pipeline/mips/roughness.h"

#include <cmath>

#include "pipeline/mips/cascade.h"
#include "pipeline/mips/row_reader.h"

namespace lintex {
namespace {

// After Han et al., "Frequency Domain Normal Map Filtering" (2007).
// Unit normals whose mean has length L fit a von Mises-Fisher lobe of sharpness k = (3L - L^3) / (1 - L^2),
// and convolving GGX with that lobe adds about 2 / k to the square of its alpha.
float AddedByMean(float x, float y, float z) {
  constexpr float kRounding = 2e-6F;  // Keeps a mirror on a flat surface a mirror.
  const float length = std::sqrt(x * x + y * y + z * z) + kRounding;
  return std::clamp(2 * (1 - length * length) / (length * (3 - length * length)), 0.0F, 1.0F);
}

class MeanNormals : public RowWorker {
 public:
  using Store = std::function<void(int step, int y, PlaneRow mean)>;

  MeanNormals(const RowReader& reader, const kernels::RowKernels& kernels, NormalRange range, int width,
              Store store)
      : reader_(reader),
        kernels_(kernels),
        range_(range),
        width_(static_cast<size_t>(width)),
        source_(width, reader.planes().count()),
        store_(std::move(store)) {}

  void Load(int y, bool, PlaneRow row) override {
    reader_.Read(y, source_[0]);
    const bool is_signed = range_ == NormalRange::kSigned;
    for (int c = 0; c < 3; ++c)
      kernels_.scale_and_add(source_[0][reader_.planes().vector[c]], is_signed ? 1 : 2, is_signed ? 0 : -1,
                             row[c], width_);
  }

  void Take(int step, int y, PlaneRow row) override { store_(step, y, row); }

 private:
  const RowReader& reader_;
  const kernels::RowKernels& kernels_;
  NormalRange range_;
  size_t width_;
  PlaneRows source_;
  Store store_;
};

int Rescale(int position, int from, int to) {
  return static_cast<int>((2 * int64_t{position} + 1) * to / (2 * int64_t{from}));
}

}  // namespace

NormalSpread::NormalSpread(const SourceImage& normals, NormalEncoding encoding, const Recipe& roughness,
                           Simd simd)
    : target_(roughness.output.shape),
      is_smoothness_(roughness.roughness.kind == RoughnessKind::kSmoothness) {
  if (normals.shape.pictures() != target_.pictures() || target_.depth > 1)
    Fail("it must have the texture's faces and layers, and be no volume");
  Recipe recipe;
  recipe.output = {.format = Format::kF16, .role = Role::kNormal, .alpha = AlphaMode::kChannel};
  recipe.normal = {encoding.layout, encoding.range, encoding.range, /*flip_green=*/false, /*normalize=*/true};
  if (normals.pixels.layout().has_alpha()) recipe.alpha.use = AlphaUse::kApart;
  const kernels::RowKernels kernels(simd);
  const RowSource rows(normals.pixels);
  const RowReader reader(rows, recipe, kernels);

  // Negative lobes could make a mean longer than its parts.
  Cascade cascade = {
      {}, 3, roughness.filter == Filter::kBox ? Filter::kBox : Filter::kTriangle, roughness.output.wrap};
  for (int step = 0; step < normals.shape.FullChainLevels(); ++step) {
    cascade.steps.push_back(normals.shape.AtLevel(step));
    steps_.push_back(
        {cascade.steps.back(), std::vector<float>(step == 0 ? 0 : cascade.steps.back().texels())});
  }
  const auto store = [this](int step, int y, PlaneRow mean) {
    const int width = steps_[step].shape.width;
    float* added = steps_[step].added.data() + static_cast<size_t>(y) * width;
    for (int x = 0; x < width; ++x) added[x] = AddedByMean(mean[0][x], mean[1][x], mean[2][x]);
  };
  RunCascade(cascade, kernels, [&] {
    return std::make_unique<MeanNormals>(reader, kernels, encoding.range, normals.shape.width, store);
  });
}

void NormalSpread::Widen(int level, int y, float* values) const {
  // The normal map's step that a renderer samples together with this level: the nearest in size.
  const Shape shape = target_.AtLevel(level);
  const auto distance = [&](const Step& step) {
    return std::abs(std::log(static_cast<double>(step.shape.texels()) / static_cast<double>(shape.texels())));
  };
  const Step& step = *std::min_element(
      steps_.begin(), steps_.end(), [&](const Step& a, const Step& b) { return distance(a) < distance(b); });
  if (step.added.empty()) return;
  const int row =
      y / shape.height * step.shape.height + Rescale(y % shape.height, shape.height, step.shape.height);
  const float* added = step.added.data() + static_cast<size_t>(row) * step.shape.width;
  for (int x = 0; x < shape.width; ++x) {
    const float more = added[shape.width == step.shape.width ? x : Rescale(x, shape.width, step.shape.width)];
    if (more <= 0) continue;
    const float own = is_smoothness_ ? 1 - values[x] : values[x];
    const float alpha = own * own;
    const float wider = std::max(own, std::sqrt(std::sqrt(std::min(1.0F, alpha * alpha + more))));
    values[x] = is_smoothness_ ? 1 - wider : wider;
  }
}

}  // namespace lintex
