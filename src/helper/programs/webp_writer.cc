#include <webp/encode.h>

#include "helper/programs/readers.h"

namespace lintex {
namespace {

constexpr float kLossyWebpQuality = 85;
constexpr int kNearLosslessLevel = 60;  // libwebp's level at which a sample may be off by 2.

bool IsOpaqueRgba(ByteView rgba) {
  for (size_t alpha = 3; alpha < rgba.size(); alpha += 4) {
    if (rgba[alpha] != UINT8_MAX) return false;
  }
  return true;
}

WebPConfig ConfigFor(const WebpSettings& settings, ByteView texels) {
  WebPConfig config{};
  if (!WebPConfigInit(&config)) Fail("this libwebp is not the one that lintex was built with");
  const auto by_effort = [&](int fast, int usual, int best) {
    return settings.effort == Quality::kFast ? fast : settings.effort == Quality::kDefault ? usual : best;
  };
  if (settings.fidelity == Fidelity::kLossy) {
    config.quality = kLossyWebpQuality;
    config.method = by_effort(2, 4, 6);
    // The plain way of halving the chroma smears colored edges, and weighs it by alpha, which may be data.
    config.use_sharp_yuv = 1;
  } else {
    WebPConfigLosslessPreset(&config, by_effort(1, 4, 6));
    if (settings.fidelity == Fidelity::kNearLossless) config.near_lossless = kNearLosslessLevel;
  }
  // Otherwise libwebp replaces the color under clear texels. The setting also turns off most of near-lossless
  // coding, so opaque pictures go without it.
  config.exact = settings.channels == 4 && !IsOpaqueRgba(texels);
  return config;
}

[[noreturn]] void FailToEncodeWebp(WebPEncodingError error) {
  if (error == VP8_ENC_ERROR_OUT_OF_MEMORY || error == VP8_ENC_ERROR_BITSTREAM_OUT_OF_MEMORY ||
      error == VP8_ENC_ERROR_BAD_WRITE)
    throw std::bad_alloc();
  if (error == VP8_ENC_ERROR_PARTITION0_OVERFLOW || error == VP8_ENC_ERROR_PARTITION_OVERFLOW)
    Fail(
        "it has more detail than lossy WebP can hold; --quality best stores it losslessly, and --max-size "
        "shrinks it");
  Fail("libwebp cannot encode it (error {})", static_cast<int>(error));
}

}  // namespace

Buffer WriteWebp(const WebpSettings& settings, ByteView texels) {
  const WebPConfig config = ConfigFor(settings, texels);
  WebPMemoryWriter writer{};
  WebPMemoryWriterInit(&writer);
  const std::unique_ptr<WebPMemoryWriter, decltype(&WebPMemoryWriterClear)> written(&writer,
                                                                                    &WebPMemoryWriterClear);
  WebPPicture picture{};
  if (!WebPPictureInit(&picture)) FailToEncodeWebp(VP8_ENC_ERROR_INVALID_CONFIGURATION);
  const std::unique_ptr<WebPPicture, decltype(&WebPPictureFree)> planes(&picture, &WebPPictureFree);
  picture.use_argb = 1;
  picture.width = settings.width;
  picture.height = settings.height;
  picture.writer = WebPMemoryWrite;
  picture.custom_ptr = &writer;
  const auto take_texels = settings.channels == 4 ? WebPPictureImportRGBA : WebPPictureImportRGB;
  if (!take_texels(&picture, texels.data(), settings.width * settings.channels) ||
      !WebPEncode(&config, &picture))
    FailToEncodeWebp(picture.error_code);
  Buffer file(writer.size);
  std::copy_n(writer.mem, writer.size, file.data());
  return file;
}

}  // namespace lintex
