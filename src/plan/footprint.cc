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
    return {size, {std::min(pixels.texels, uint64_t{1} << 40), std::min<uint64_t>(pixels.texel_bytes, 256)}};
  } catch (const std::exception&) {
    return {};  // Converting it will fail as quickly.
  }
}

}  // namespace

DecodedSize PeekAtHeader(const Source& source) {
  try {
    if (source.embedded != nullptr || !os::IsRegularFile(source.path)) return {};
    return EstimateDecodedSize(os::ReadFileStart(source.path, kHeaderBytes).view(),
                               LowerExtension(source.path));
  } catch (const Error&) {
    return {};
  }
}

uint64_t EstimateFootprint(const Task& task, const Limits& limits) {
  std::vector<InputSize> sizes;
  sizes.reserve(task.inputs.size());
  for (const NodeInput& input : task.inputs) sizes.push_back(ReadInputSize(input.source, limits));
  return EstimateMemory(sizes, task.assembly, task.options);
}

}  // namespace lintex
