#include "codecs/helper/ocio.h"

#include "base/text.h"
#include "base/version.h"
#include "codecs/helper/reader_pool.h"

namespace lintex {

std::vector<OcioSpace> ListOcioSpaces(const fs::path& config) {
  if (!kOpenImageIo.is_built_in) throw UsageError(kOpenImageIo.Lack("OpenColorIO"));
  return OiioPool().Ask("OpenColorIO", 0, [&](const os::Channel& channel) {
    return RequestOcioSpaces(channel, fs::absolute(config));
  });
}

Image ConvertWithOcio(const Image& image, const OcioConversion& conversion) {
  const OcioConversion absolute{fs::absolute(conversion.config), conversion.from, conversion.to};
  Image converted(image.width(), image.height(), {SampleType::kF32, image.layout().has_alpha() ? 4 : 3});
  // In bands, so that neither process holds another whole copy.
  constexpr int kBandTexels = 1 << 18;
  const int band_rows = DivideUp(kBandTexels, image.width());
  std::vector<float> rgb;
  for (int top = 0; top < image.height(); top += band_rows) {
    const int count = std::min(band_rows, image.height() - top) * image.width();
    rgb.clear();
    for (int i = 0; i < count; ++i) {
      const Rgba texel = image.At(i % image.width(), top + i / image.width());
      rgb.insert(rgb.end(), texel.begin(), texel.begin() + 3);
    }
    rgb = OiioPool().Ask("OpenColorIO", sizeof(float) * rgb.size(), [&](const os::Channel& channel) {
      return RequestOcioColors(channel, absolute, rgb);
    });
    for (int i = 0; i < count; ++i) {
      const int x = i % image.width(), y = top + i / image.width();
      converted.Set(x, y, {rgb[3 * i], rgb[3 * i + 1], rgb[3 * i + 2], image.At(x, y)[3]});
    }
  }
  return converted;
}

}  // namespace lintex
