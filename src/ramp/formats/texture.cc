// Ramps as textures.
#include "codecs/decode.h"
#include "pipeline/output/sink.h"
#include "ramp/formats/formats.h"

namespace lintex::ramp {

RampFile ReadRowTexture(ByteView bytes) {
  const Image image = DecodeImage(bytes, "", {.limits = {.side = 1 << 16, .texels = 1 << 22}}).pixels;
  for (int y = 1; y < image.height(); ++y) {
    if (!std::equal(image.Row(0), image.Row(0) + image.row_bytes(), image.Row(y)))
      Fail("its {} rows differ, but a ramp is one row of a texture", image.height());
  }
  if (image.width() < 2) Fail("it is one texel wide; a ramp needs at least 2 entries");
  const SampleType type = image.layout().type;
  RampFile file;
  if (!IsFloat(type)) file.bits = static_cast<int>(8 * SampleBytes(type));
  file.ramp = Tabulate(static_cast<size_t>(image.width()), [&](size_t c, size_t x) {
    const double value = image.At(static_cast<int>(x), 0)[c];
    if (!(std::abs(value) <= kMaxTableValue)) Fail("texel {}: {:g} is not a usable value", x, value);
    // The float only carries the code.
    return file.bits ? Quantize(value, *file.bits) / static_cast<double>(MaxCode(*file.bits)) : value;
  });
  return file;
}

Bytes WriteRowTexture(std::span<const Ramp> frames, FileFormat format, int bits) {
  const bool is_png = format == FileFormat::kPng;
  // WebGPU and OpenGL ES filter half floats, and have no 16-bit UNORM.
  const SampleType type = is_png ? SampleType::kU16 : bits == 16 ? SampleType::kF16 : SampleType::kF32;
  // Under the role ui no reader takes the values for light, or puts a curve on them.
  Texture texture({.format = InfoOf(type).format,
                   .channels = is_png ? 3 : 4,
                   .shape = {static_cast<int>(frames[0].entries()), static_cast<int>(frames.size())},
                   .role = Role::kUi,
                   .transfer = kLinear,
                   .alpha = AlphaMode::kNone,
                   .is_color_table = true});
  uint8_t* to = texture.levels[0].data();
  for (const Ramp& frame : frames) {
    for (size_t x = 0; x < frame.entries(); ++x) {
      for (int c = 0; c < texture.info.channels; ++c, to += SampleBytes(type)) {
        const double value = c < 3 ? frame.channels[c].outputs[x] : 1;
        if (is_png) {
          StoreAs(to, static_cast<uint16_t>(Quantize(value, 16)));
        } else {
          StoreSample(to, type, static_cast<float>(value));
        }
      }
    }
  }
  const Container container = is_png                       ? Container::kPng
                              : format == FileFormat::kDds ? Container::kDds
                                                           : Container::kKtx2;
  return TextureToBytes(texture, {.container = container});
}

}  // namespace lintex::ramp
