#include "codecs/texels/unpack.h"

#include <atomic>
#include <cmath>
#include "base/parallel.h"
#include "codecs/texels/bands.h"
#include "color/transfer.h"
#include "findings/codes.h"

namespace lintex {
namespace {

constexpr std::string_view kSources = "rgba01";
constexpr int kZero = 4, kOne = 5;
constexpr uint64_t kFewTexels = 1 << 17;  // Not worth a second thread.

// Positions in kSources, with the channels that the format lacks replaced by constants.
std::array<int, 4> ResolveSwizzle(const TexelStorage& storage) {
  std::array<int, 4> sources{};
  for (int c = 0; c < 4; ++c) {
    const auto source = static_cast<int>(std::min<size_t>(kSources.find(storage.swizzle[c]), kOne));
    const bool is_missing = source < kZero && storage.format.fields[source].bits == 0;
    sources[c] = !is_missing ? source : source == 3 ? kOne : kZero;
    // Basis Universal may keep green where alpha would be.
    if (sources[c] < kZero && storage.format.is_basis())
      sources[c] = storage.format.fields[source].offset / 8;
  }
  return sources;
}

// Copies rows of RGBA into an image's layout.
class RowArranger {
 public:
  explicit RowArranger(const TexelStorage& storage)
      : layout_(storage.DecodedLayout()), sources_(ResolveSwizzle(storage)), reversed_(storage.reversed[0]) {
    if (layout_.channels == 2) sources_[1] = sources_[3];
  }

  void operator()(const uint8_t* rgba, int width, uint8_t* row) const {
    switch (layout_.type) {
      case SampleType::kU8:
        return Arrange<uint8_t>(rgba, width, 0xFF, row);
      case SampleType::kU16:
        return Arrange<uint16_t>(rgba, width, 0xFFFF, row);
      case SampleType::kF16:
        return Arrange<uint16_t>(rgba, width, 0x3C00, row);
      case SampleType::kF32:
        return Arrange<uint32_t>(rgba, width, std::bit_cast<uint32_t>(1.0F), row);
    }
  }

  // Whether stored rows are already what operator() would make of them.
  bool Keeps(const TexelFormat& format) const {
    const auto bits = static_cast<int>(8 * SampleBytes(layout_.type));
    bool same = !reversed_ && format.packing == Packing::kFields &&
                format.is_float() == IsFloat(layout_.type) &&
                static_cast<size_t>(format.block_bytes) == layout_.bytes();
    for (int c = 0; same && c < layout_.channels; ++c) {
      same = sources_[c] < kZero && format.fields[sources_[c]].bits == bits &&
             format.fields[sources_[c]].offset == c * bits;
    }
    return same;
  }

 private:
  template <typename Bits>
  void Arrange(const uint8_t* rgba, size_t width, Bits one, uint8_t* row) const {
    const size_t texel_bytes = layout_.bytes();
    for (int c = 0; c < layout_.channels; ++c) {
      const int source = sources_[c];
      const Bits constant = source == kOne ? one : 0;
      for (size_t x = 0; x < width; ++x) {
        const size_t from = 4 * (reversed_ ? width - 1 - x : x) + source;
        StoreAs(row + x * texel_bytes + c * sizeof(Bits),
                source < kZero ? LoadAs<Bits>(rgba + from * sizeof(Bits)) : constant);
      }
    }
  }

  PixelLayout layout_;
  std::array<int, 4> sources_;
  bool reversed_;
};

bool ExceedsExactFloats(const Image& image) {
  for (int y = 0; y < image.height(); ++y) {
    for (size_t at = 0; at < image.row_bytes(); at += sizeof(float)) {
      if (std::abs(LoadAs<float>(image.Row(y) + at)) >= 0x1p24F) return true;
    }
  }
  return false;
}

void WarnOfTexels(const TexelFormat& format, const Image& image, size_t illegal_blocks,
                  std::vector<Finding>& findings) {
  if (illegal_blocks > 0) {
    findings.push_back(MakeWarning(
        FindingCode::kIllegalBlocks,
        fmt::format("{} of its blocks {} not legal {}, and read as {}", illegal_blocks,
                    illegal_blocks == 1 ? "is" : "are", format.Name(),
                    format.packing == Packing::kAstc || format.is_basis() ? "the error color" : "black"),
        "the file may be damaged; convert its source", illegal_blocks));
  }
  if (format.is_integer() && format.bits() > 24 && ExceedsExactFloats(image)) {
    findings.push_back(
        MakeWarning(FindingCode::kDepthNarrowed,
                    fmt::format("{} is read as floats, which round numbers past 2^24", format.Name())));
  }
}

}  // namespace

Swizzle DefaultSwizzle(const TexelFormat& format) {
  const bool is_gray = format.fields[0].bits > 0 && format.fields[1].bits == 0 && format.fields[2].bits == 0;
  return is_gray ? Swizzle{'r', 'r', 'r', 'a'} : Swizzle{'r', 'g', 'b', 'a'};
}

PixelLayout TexelStorage::DecodedLayout() const {
  const auto [red, green, blue, alpha] = ResolveSwizzle(*this);
  return {format.DecodedType(), (red == green && red == blue ? 1 : 3) + (alpha == kOne ? 0 : 1)};
}

Shape CheckedShape(const Limits& limits, uint64_t width, uint64_t height, uint64_t depth, uint64_t faces,
                   uint64_t layers) {
  CheckLimits(limits, width, height, depth);  // First alone, so that the product cannot overflow.
  CheckLimits(limits, width, height, depth * faces * layers);
  if (depth > limits.side) {
    Fail("{} slices are over the limit of {} texels a side; --limit-side raises it", depth, limits.side);
  }
  if (faces == 6 && (width != height || depth != 1)) {
    Fail("the faces of a cube must be square, not {}x{}{}", width, height,
         depth > 1 ? fmt::format("x{}", depth) : "");
  }
  return {static_cast<int>(width),
          static_cast<int>(height),
          static_cast<int>(depth),
          static_cast<int>(faces),
          static_cast<int>(layers),
          layers > 1,
          depth > 1 ? Dimensions::k3d : Dimensions::k2d};
}

Shape CheckedKtxShape(const Limits& limits, uint32_t width, uint32_t height, uint32_t depth, uint32_t faces,
                      uint32_t layers) {
  if (faces != 1 && faces != 6) Fail("the face count is {}, not 1 or 6", faces);
  Shape shape =
      CheckedShape(limits, width, std::max(height, 1U), std::max(depth, 1U), faces, std::max(layers, 1U));
  shape.is_array = layers > 0;
  if (faces == 1)
    shape.dimensions = depth > 0 ? Dimensions::k3d : height > 0 ? Dimensions::k2d : Dimensions::k1d;
  return shape;
}

DecodedSize EstimateSizeOf(const TexelStorage& storage) {
  return {storage.shape.texels(), storage.DecodedLayout().bytes(), storage.shape, storage.format.is_float()};
}

Image UnpackLevel(const TexelStorage& storage, int level, const LevelBytes& stored,
                  std::vector<Finding>& findings) {
  const TexelFormat& format = storage.format;
  const Shape shape = storage.shape.AtLevel(level);
  const int bands = DivideUp(shape.height, format.block_height);
  const uint64_t slice_stride = stored.row_stride * bands;
  Slice(stored.bytes, (shape.layers * shape.faces - 1) * stored.face_stride, shape.depth * slice_stride);

  Image image(shape.width, shape.height * shape.pictures(), storage.DecodedLayout());
  const RowArranger arrange(storage);
  const bool is_kept = arrange.Keeps(format);
  const int padded_width = RoundUp(shape.width, format.block_width);
  const size_t rgba_stride = PixelLayout{image.layout().type, 4}.bytes() * padded_width;
  const int64_t all_bands = bands * shape.pictures();
  const int tasks = shape.texels() < kFewTexels ? 1 : ThreadCount();
  std::atomic<size_t> illegal_blocks = 0;
  ParallelFor(tasks, [&](size_t task) {
    const BandDecoder decode = MakeBandDecoder(format);
    Buffer rgba(rgba_stride * format.block_height);
    const auto end = static_cast<int>(all_bands * (task + 1) / tasks);
    for (auto i = static_cast<int>(all_bands * task / tasks); i < end; ++i) {
      const int band = i % bands, slice = i / bands % shape.depth, face = i / bands / shape.depth;
      const uint8_t* from =
          stored.bytes.data() + face * stored.face_stride + slice * slice_stride + band * stored.row_stride;
      if (!is_kept) illegal_blocks += decode(from, padded_width, rgba.data());
      const int picture = face * shape.depth + (storage.reversed[2] ? shape.depth - 1 - slice : slice);
      const int top = band * format.block_height;
      for (int y = top; y < std::min(top + format.block_height, shape.height); ++y) {
        uint8_t* row = image.Row(picture * shape.height + (storage.reversed[1] ? shape.height - 1 - y : y));
        if (is_kept) {
          std::memcpy(row, from, image.row_bytes());
        } else {
          arrange(rgba.data() + (y - top) * rgba_stride, shape.width, row);
        }
      }
    }
  });
  if (level == 0) WarnOfTexels(format, image, illegal_blocks, findings);
  return image;
}

SourceImage DescribeStorage(const TexelStorage& storage, FileType file_type) {
  const TexelFormat& format = storage.format;
  SourceImage image;
  image.shape = storage.shape;
  image.file_type = file_type;
  image.stored_format = format;
  image.was_rearranged = ResolveSwizzle(storage) != ResolveSwizzle({format, DefaultSwizzle(format)}) ||
                         storage.reversed != std::array<bool, 3>{};
  image.is_lossy = format.is_block();
  image.is_signed = format.numeric == Numeric::kSnorm;
  if (format.is_srgb()) image.color.transfer = kSrgb;
  image.color.not_color = format.is_integer();
  if (format.is_srgb() || format.is_integer()) image.color.origin = fmt::format("{} format", format.Name());
  if (format.is_integer()) {
    image.findings.push_back(
        MakeNote(FindingCode::kIntegerFormat,
                 fmt::format("lintex writes no integer format, so the numbers of {} become {}", format.Name(),
                             IsFloat(format.DecodedType()) ? "floats" : "the same codes in UNORM")));
  }
  return image;
}

}  // namespace lintex
