#include "gpu/agreement.h"

#include "support/textures.h"

namespace lintex::test {
namespace {

constexpr double kCode = 1.0 / 255;

// Undoes the sampler's sRGB decoding, so that differences can be stated in codes.
void EncodeSrgb(Image& image) {
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      Rgba texel = image.At(x, y);
      for (int c = 0; c < 3; ++c) texel[c] = static_cast<float>(FromLinear(kSrgb, texel[c]));
      image.Set(x, y, texel);
    }
  }
}

// BC1 to BC5 leave the precision between endpoints to the decoder, and for the one-channel ramps of BC3 to
// BC5 the driver has very little. (Pillow gives exactly our texels: see the containers' tests.) It also
// approximates the sRGB curve.
double ToleranceFor(const SourceImage& image) {
  const Packing packing = image.stored_format->packing;
  const bool is_s3tc = image.is_lossy && packing <= Packing::kBc5;
  const double codes = !is_s3tc ? 0 : packing <= Packing::kBc2 ? 1 : 2;
  const double rounding = codes * (image.is_signed ? 1.0 / 127 : kCode);
  const double depth = image.pixels.layout().type == SampleType::kU16 ? 0.5 / 65535 : 0;
  return rounding + depth + (image.stored_format->is_srgb() ? kCode / 2 : 1e-6);
}

}  // namespace

bool ExpectSameAsDriver(ByteView file) {
  std::vector<Image> theirs = SampleWithDriver(file);
  if (theirs.empty()) return false;
  const SourceImage image = DecodeImage(file, "", {});
  const std::vector<Image> ours = DecodeLevels(file);
  EXPECT_EQ(ours.size(), theirs.size());
  for (size_t level = 0; level < std::min(ours.size(), theirs.size()); ++level) {
    if (image.stored_format->is_srgb()) EncodeSrgb(theirs[level]);
    EXPECT_LE(LargestDifference(ours[level], theirs[level], image.pixels.layout().channels == 1 ? 1 : 4),
              ToleranceFor(image))
        << image.stored_format->Name() << " in " << Name(image.file_type) << ", level " << level;
  }
  return true;
}

}  // namespace lintex::test
