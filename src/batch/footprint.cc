#include "batch/footprint.h"

#include "codecs/decode.h"
#include "codecs/encode.h"
#include "os/file.h"

namespace lintex {
namespace {

struct Decoding {
  uint64_t file = 0;
  uint64_t pixels = 0;
};

Decoding EstimateDecoding(const Source& source) {
  const std::string extension = LowerExtension(source.Name());
  constexpr uint64_t kHeaderBytes = 4096;
  try {
    const Buffer start =
        source.embedded != nullptr ? source.Read() : os::ReadFileStart(source.path, kHeaderBytes);
    const uint64_t size = start.size() == kHeaderBytes ? fs::file_size(source.path) : start.size();
    uint64_t pixels = EstimateDecodedBytes(start.view(), extension);
    // TIFF and JPEG can keep their dimensions far into the file.
    if (pixels == 0 && size > start.size()) pixels = EstimateDecodedBytes(source.Read().view(), extension);
    return {size, std::min(pixels, uint64_t{1} << 48)};
  } catch (const std::exception&) {
    return {};  // Converting it will fail as quickly.
  }
}

bool MayCompress(const TextureOptions& options) {
  for (const auto& format :
       {options.format, options.color_format, options.normal_format, options.data_format}) {
    if (format && format != Format::kAuto && format != Format::kSrgb8 && InfoOf(*format).is_block())
      return true;
  }
  return options.preset.value_or(Preset::kNone) != Preset::kNone;
}

}  // namespace

uint64_t EstimateFootprint(const Task& task) {
  const TextureOptions& options = task.options;
  std::vector<Source> sources = task.sources;
  if (options.roughness_from) sources.push_back({*options.roughness_from});
  const bool is_streamed = !MayCompress(options) && IsLaidOut({options.container.value_or(Container::kKtx2),
                                                               options.zstd.value_or(false)});
  // In quarters of the decoded pixels: those, the rows in flight, and what else the options hold whole.
  const uint64_t quarters = 5 + (options.filter.value_or(Filter::kBox) != Filter::kBox ? 2 : 0) +
                            (options.bleed.value_or(false) ? 8 : 0) + (is_streamed ? 0 : 24);
  uint64_t bytes = 0;
  for (const Source& source : sources) {
    const Decoding decoding = EstimateDecoding(source);
    bytes += 2 * decoding.file + decoding.pixels * quarters / 4;
  }
  return bytes;
}

}  // namespace lintex
