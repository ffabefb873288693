#include "pipeline/recipe/size.h"

#include <bit>
#include <cmath>
#include <numeric>

#include "base/error.h"
#include "pipeline/recipe/web.h"

namespace lintex {
namespace {

Shape Shrunk(Shape shape, int max_size) {
  const int longest = std::max({shape.width, shape.height, shape.depth});
  if (longest <= max_size) return shape;
  for (int* side : {&shape.width, &shape.height, &shape.depth})
    *side = std::max(1, static_cast<int>(std::lround(static_cast<double>(*side) * max_size / longest)));
  return shape;
}

// The sizes that --round-size allows on one axis.
class AllowedSides {
 public:
  AllowedSides(SizeRounding rounding, int block)
      : kind_(rounding.kind),
        multiple_(kind_ == Kind::kBlock      ? block
                  : kind_ == Kind::kMultiple ? rounding.multiple
                                             : 1) {}

  // 0 if there is none.
  int64_t AtMost(int64_t side) const {
    return IsPowerOfTwo() ? static_cast<int64_t>(std::bit_floor(static_cast<uint64_t>(side)))
                          : side / multiple_ * multiple_;
  }
  int64_t AtLeast(int64_t side) const {
    return IsPowerOfTwo() ? static_cast<int64_t>(std::bit_ceil(static_cast<uint64_t>(side)))
                          : RoundUp(side, multiple_);
  }
  // A side halfway between two powers goes up, which loses nothing.
  int64_t Round(int64_t side) const {
    const bool goes_down =
        kind_ == Kind::kPow2Down || (kind_ == Kind::kPow2 && side - AtMost(side) < AtLeast(side) - side);
    return goes_down ? AtMost(side) : AtLeast(side);
  }

 private:
  using Kind = SizeRounding::Kind;
  bool IsPowerOfTwo() const {
    return kind_ == Kind::kPow2 || kind_ == Kind::kPow2Up || kind_ == Kind::kPow2Down;
  }

  Kind kind_;
  int64_t multiple_;
};

Sizing Rounded(const Shape& source, const TextureOptions& options, const FormatInfo& format) {
  const bool pads = options.pad.value_or(false);
  const int max_size = options.max_size.value_or(1 << 30);
  const SizeRounding rounding = options.round_size.value_or(
      SizeRounding{RoundsForWeb(options) ? SizeRounding::Kind::kBlock : SizeRounding::Kind::kNone});
  // The faces of a cube stay square, whatever the block.
  const int both = std::lcm(format.block_width, format.block_height);
  const AllowedSides across(rounding, source.faces > 1 ? both : format.block_width);
  const AllowedSides down(rounding, source.faces > 1 ? both : format.block_height);
  const auto largest = static_cast<int>(std::min(across.AtMost(max_size), down.AtMost(max_size)));
  if (largest == 0)
    Fail("{} allows no size within --max-size {}", options.round_size ? "--round-size" : "--preset web",
         max_size);

  // Padding cannot take anything away, so what is padded must fit the largest allowed size first.
  const Shape shrunk = Shrunk(source, pads ? largest : max_size);
  const auto round = [&](const AllowedSides& allowed, int side) {
    return static_cast<int>(
        std::min(pads ? allowed.AtLeast(side) : allowed.Round(side), allowed.AtMost(max_size)));
  };
  Shape whole = shrunk;
  whole.width = round(across, shrunk.width);
  if (source.dimensions != Dimensions::k1d || format.is_basis()) whole.height = round(down, shrunk.height);
  if (whole.height > 1 && source.dimensions == Dimensions::k1d) whole.dimensions = Dimensions::k2d;
  return {pads ? shrunk : whole, whole};
}

Sizing Exact(const Shape& source, Size size, bool pads) {
  Shape whole = source;
  whole.width = size.width;
  whole.height = size.height;
  if (size.height > 1 && source.dimensions == Dimensions::k1d) whole.dimensions = Dimensions::k2d;
  if (!pads) return {whole, whole};
  if (size.width < source.width || size.height < source.height)
    Fail("it is {}x{}, so --pad cannot make it {}x{}; without --pad it is resampled", source.width,
         source.height, size.width, size.height);
  return {source, whole};
}

}  // namespace

Sizing ResolveSize(const Shape& source, const TextureOptions& options, const FormatInfo& format) {
  const Sizing sizing = options.size ? Exact(source, *options.size, options.pad.value_or(false))
                                     : Rounded(source, options, format);
  if (source.faces > 1 && sizing.whole.width != sizing.whole.height && source.width == source.height)
    Fail("the faces of a cube must be square, not {}x{}", sizing.whole.width, sizing.whole.height);
  if (source.faces > 1 && sizing.content != sizing.whole)
    Fail("padding would move the seams of a cube; without --pad it is resampled");
  return sizing;
}

}  // namespace lintex
