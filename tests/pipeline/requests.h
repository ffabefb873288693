// Requests to the pipeline for an image in memory.
#pragma once

#include "support/cooking.h"

namespace lintex::test {

// The role is color, unless the flags name another.
inline CookRequest RequestForImage(const SourceImage& source, std::string_view flags) {
  CookRequest request = {.inputs = {{InputSlot::kPicture, "image", [source] { return InputData(source); }}},
                         .options = OptionsOf(flags)};
  request.inputs[0].context.forced = ForcedRole{request.options.role.value_or(Role::kColor)};
  return request;
}

inline SourceImage SourceOfImage(const Image& image) { return {image, {image.width(), image.height()}}; }

struct CookedFile {
  Bytes bytes;
  FileReport report;

  // The first finding of that code, or null.
  const Finding* Find(std::string_view code) const {
    const auto found = std::ranges::find(report.findings, code, &Finding::code);
    return found == report.findings.end() ? nullptr : &*found;
  }
};

inline CookedFile CookFile(const CookRequest& request) {
  MemorySink sink;
  CookedFile file;
  lintex::Cook(request, sink, file.report);
  file.bytes = sink.Take();
  return file;
}

// Every channel is noise, and a quarter of the texels are clear.
inline Image NoisyImage(int width, int height, int channels) {
  Image image(width, height, {SampleType::kU8, channels});
  uint32_t random = 1;
  for (int y = 0; y < height; ++y) {
    for (size_t i = 0; i < image.row_bytes(); ++i) {
      random = random * 1664525 + 1013904223;
      const bool is_clear = channels == 4 && i % 4 == 3 && (random >> 20) % 4 == 0;
      image.Row(y)[i] = is_clear ? 0 : static_cast<uint8_t>(random >> 24);
    }
  }
  return image;
}

}  // namespace lintex::test
