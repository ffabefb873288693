// The one table that describes each storage format.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "base/words.h"
#include "image/image.h"

namespace lintex {

// A format's numbers in Vulkan and DXGI; 0 where it has none.
struct ApiNumbers {
  uint32_t vulkan = 0;
  uint32_t dxgi = 0;
};

struct FormatInfo {
  Format format;
  std::string_view name;
  // Set for the plain formats, which store any number of channels, a sample each.
  std::optional<SampleType> sample;
  int block_bytes = 0;  // Of a texel or block, for the others.
  int block_width = 1;
  int block_height = 1;
  int channels = 4;  // The most that it stores.
  // The values that its color channels can hold.
  float low = 0;
  float high = 1;
  ApiNumbers linear;  // With all its channels.
  ApiNumbers srgb;
  ApiNumbers one_channel;

  bool is_block() const { return block_width > 1; }
  bool is_astc() const { return name.starts_with("astc"); }
};

// Every format but kAuto and kSrgb8, which are requests and not storage.
std::span<const FormatInfo> AllFormats();
const FormatInfo& InfoOf(Format format);

Words<Format> WordsFor(Format);
Words<Quality> WordsFor(Quality);

}  // namespace lintex
