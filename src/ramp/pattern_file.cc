#include "codecs/png.h"
#include "image/container.h"
#include "ramp/marks.h"
#include "ramp/pattern.h"

namespace lintex::ramp {

Bytes EncodePattern(const Pattern& pattern, Container container) {
  const Image& image = pattern.image;
  const SampleType type = image.layout().type;
  const bool is_pq = type == SampleType::kU16;
  // With no tag, a viewer is the least likely to change the codes.
  if (container == Container::kPng && !is_pq) return EncodePng(image);
  Texture texture({.format = InfoOf(type).format,
                   .channels = InfoOf(container).ChannelsFor(3),
                   .shape = {image.width(), image.height()},
                   .transfer = is_pq ? Transfer{Curve::kPq} : kSrgb,
                   .primaries = is_pq ? Primaries::kBt2020 : Primaries::kBt709,
                   .alpha = AlphaMode::kNone});
  uint8_t* to = texture.levels[0].data();
  std::fill_n(to, texture.levels[0].size(), UINT8_MAX);  // For alpha.
  const size_t from_bytes = image.layout().bytes();
  const size_t to_bytes = texture.info.BlockBytes();
  for (int y = 0; y < image.height(); ++y) {
    for (size_t at = 0; at < image.row_bytes(); at += from_bytes, to += to_bytes)
      std::copy_n(image.Row(y) + at, from_bytes, to);
  }
  return container == Container::kPng ? EncodePng(texture) : EncodeMarkedPattern(texture, container);
}

}  // namespace lintex::ramp
