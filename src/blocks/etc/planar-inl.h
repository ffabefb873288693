// The planar mode. Each channel is a plane through three values: at the first texel, four texels to its right
// and four below it. They are fitted by least squares, and the codes around them are tried.
#if defined(LINTEX_BLOCKS_ETC_PLANAR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_ETC_PLANAR_INL
#undef LINTEX_BLOCKS_ETC_PLANAR_INL
#else
#define LINTEX_BLOCKS_ETC_PLANAR_INL
#endif

#include "blocks/etc/paints-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE::etc2 {

using Corners = std::array<Floats, 3>;  // Of one channel: the origin, right and below.

HWY_INLINE Corners FitPlane(const std::array<Texel, kTexels>& texels, int c) {
  Floats sum = Splat(0), across = Splat(0), down = Splat(0);
  for (int i = 0; i < kTexels; ++i) {
    sum = sum + texels[i].color[c];
    across = hn::MulAdd(texels[i].color[c], Splat(2 * (i % kSide) - 3), across);
    down = hn::MulAdd(texels[i].color[c], Splat(2 * (i / kSide) - 3), down);
  }
  // Those two are 40 times the slopes, and the mean lies 1.5 texels from the origin each way.
  const Floats origin = sum * Splat(1.0F / kTexels) - (across + down) * Splat(1.5F / 40);
  return {origin, origin + across * Splat(4.0F / 40), origin + down * Splat(4.0F / 40)};
}

// Quarters are exact too.
HWY_INLINE Floats ErrorOfPlane(const std::array<Texel, kTexels>& texels, int c, const Corners& values) {
  const Floats across = (values[1] - values[0]) * Splat(0.25F), down = (values[2] - values[0]) * Splat(0.25F);
  Floats error = Splat(0), row = values[0] + Splat(0.5F);
  for (int y = 0; y < kSide; ++y, row = row + down) {
    Floats value = row;
    for (int x = 0; x < kSide; ++x, value = value + across) {
      const Floats decoded = Clamp(hn::Floor(value), Splat(0), Splat(255));
      error = hn::MulAdd(decoded, hn::MulAdd(texels[y * kSide + x].color[c], Splat(-2), decoded), error);
    }
  }
  return error;
}

// Green has a bit more than red and blue, and would tint a gray block. There it takes the values of red, and
// the plane is given up if green has no codes for them.
HWY_INLINE void KeepGray(const std::array<Texel, kTexels>& texels, Floats error_of_red, Choice& choice) {
  Floats tint = Splat(0), mismatch = Splat(0);
  for (const Texel& texel : texels)
    tint = tint + hn::Abs(texel.color[0] - texel.color[1]) + hn::Abs(texel.color[2] - texel.color[1]);
  const Mask is_gray = tint == Splat(0);
  for (Rgb& corner : choice.colors) {
    const Floats red = Precision(6).Expand(corner[0]), green_code = hn::Floor(red * Splat(0.5F));
    mismatch = mismatch + hn::Abs(Precision(7).Expand(green_code) - red);
    corner[1] = hn::IfThenElse(is_gray, green_code, corner[1]);
  }
  const Floats error = hn::IfThenElse(mismatch == Splat(0), error_of_red * Splat(3), Splat(kWorstError));
  choice.error = hn::IfThenElse(is_gray, error, choice.error);
}

// Tries `codes` codes around each value, in all combinations.
HWY_NOINLINE inline void TryPlanar(const std::array<Texel, kTexels>& texels, const Mask& is_opaque, int codes,
                                   Choice& best) {
  auto choice = Zeros<Choice>();
  choice.mode = NumberOf(etc::Mode::kPlanar);
  Floats error_of_red = Splat(0);
  for (int c = 0; c < 3; ++c) {
    const Precision precision(c == 1 ? 7 : 6);
    Corners least = FitPlane(texels, c);
    for (Floats& code : least)
      code = hn::Round(precision.Scale(code) - Splat(static_cast<float>(codes - 1) / 2));
    Floats least_error = Splat(kWorstError);
    for (int trial = 0; trial < codes * codes * codes; ++trial) {
      Corners tried, values;
      for (int corner = 0, rest = trial; corner < 3; ++corner, rest /= codes) {
        tried[corner] = Clamp(least[corner] + Splat(rest % codes), Splat(0), precision.Last());
        values[corner] = precision.Expand(tried[corner]);
      }
      const Floats error = ErrorOfPlane(texels, c, values);
      for (int corner = 0; corner < 3; ++corner)
        choice.colors[corner][c] =
            hn::IfThenElse(error < least_error, tried[corner], choice.colors[corner][c]);
      least_error = hn::Min(error, least_error);
    }
    choice.error = choice.error + least_error;
    if (c == 0) error_of_red = least_error;
  }
  KeepGray(texels, error_of_red, choice);
  choice.error = hn::IfThenElse(is_opaque, choice.error, Splat(kWorstError));
  Offer(choice, best);
}

}  // namespace lintex::blocks::HWY_NAMESPACE::etc2
HWY_AFTER_NAMESPACE();

#endif
