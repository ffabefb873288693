#include <OpenImageIO/color.h>

#include "base/text.h"
#include "helper/programs/readers.h"

namespace lintex {
namespace {

[[noreturn]] void FailWithOcioError(OIIO::ColorConfig& config) {
  const std::string cause = config.geterror();
  Fail("{}", cause.empty() ? "OpenColorIO cannot do it" : Trim(Split(cause, '\n').front()));
}

// The last one is kept, since a batch seldom has two. A long-lived program may change the file between jobs.
OIIO::ColorConfig& LoadOcioConfig(const fs::path& path) {
  static std::pair<fs::path, fs::file_time_type> loaded;
  static std::unique_ptr<OIIO::ColorConfig> config;
  if (!OIIO::ColorConfig::supportsOpenColorIO()) Fail("this OpenImageIO was built without OpenColorIO");
  // OpenImageIO would fall back on its own few spaces.
  if (std::error_code error; !fs::is_regular_file(path, error)) Fail("there is no such file");
  if (const std::pair wanted(path, fs::last_write_time(path)); !config || wanted != loaded) {
    auto fresh = std::make_unique<OIIO::ColorConfig>(ToUtf8(path));
    if (fresh->has_error()) FailWithOcioError(*fresh);
    config = std::move(fresh);
    loaded = wanted;
  }
  return *config;
}

}  // namespace

std::vector<OcioSpace> ReadOcioSpaces(const fs::path& path) {
  const OIIO::ColorConfig& config = LoadOcioConfig(path);
  std::vector<OcioSpace> spaces;
  for (const std::string& name : config.getColorSpaceNames()) {
    OcioSpace& space = spaces.emplace_back(OcioSpace{name, config.getAliases(name)});
    for (const std::string& role : config.getRoles()) {
      const char* target = config.getColorSpaceNameByRole(role);
      if (target != nullptr && target == name) space.other_names.push_back(role);
    }
  }
  return spaces;
}

void ApplyOcio(const OcioConversion& conversion, std::span<float> rgb) {
  OIIO::ColorConfig& config = LoadOcioConfig(conversion.config);
  const OIIO::ColorProcessorHandle processor = config.createColorProcessor(conversion.from, conversion.to);
  if (!processor || config.has_error()) FailWithOcioError(config);
  constexpr OIIO::stride_t kSample = sizeof(float);
  const auto count = static_cast<int>(rgb.size() / 3);
  processor->apply(rgb.data(), count, 1, 3, kSample, 3 * kSample, 3 * kSample * count);
}

}  // namespace lintex
