#include "plan/footprint.h"

#include "os/file.h"
#include "os/status.h"
#include "pipeline/footprint.h"

namespace lintex {
namespace {

constexpr uint64_t kHeaderBytes = 4096;

InputSize ReadInputSize(const Source& source, const Limits& limits) {
  const std::string extension = LowerExtension(source.Name());
  try {
    const Buffer start = source.IsFile() ? os::ReadFileStart(source.path, kHeaderBytes) : source.Read(limits);
    const uint64_t size = start.size() == kHeaderBytes ? os::SizeOf(source.path).value_or(0) : start.size();
    DecodedSize pixels = EstimateDecodedSize(start.view(), extension);
    // TIFF and JPEG can keep their dimensions far into the file.
    if (pixels.texels <= 1 && size > start.size())
      pixels = EstimateDecodedSize(source.Read(limits).view(), extension);
    // Only OpenImageIO can read the header of a rare format, so this guesses at its compression.
    if (pixels.texels == 0) pixels = {4 * size, 8};
    pixels.texels = std::min(pixels.texels, uint64_t{1} << 40);
    pixels.texel_bytes = std::min<uint64_t>(pixels.texel_bytes, 256);
    return {size, pixels};
  } catch (const std::exception&) {
    return {};  // Converting it will fail as quickly.
  }
}

}  // namespace

DecodedSize PeekAtHeader(const Source& source, const Limits& limits) {
  return source.IsFile() && !os::IsRegularFile(source.path) ? DecodedSize()
                                                            : ReadInputSize(source, limits).pixels;
}

uint64_t EstimateFootprint(const Task& task, const Limits& limits) {
  std::vector<InputSize> sizes;
  sizes.reserve(task.inputs.size());
  for (const NodeInput& input : task.inputs) sizes.push_back(ReadInputSize(input.source, limits));
  return EstimateMemory(sizes, task.assembly, task.options);
}

}  // namespace lintex
