#include "helper/ocio_files.h"

#include "base/text.h"
#include "helper/reader_programs.h"

namespace lintex {

const std::vector<fs::path>& OcioFiles::Of(const fs::path& config) {
  return files_.Get(config, [&] {
    try {
      return ReaderPrograms().ListOcioFiles(config);
    } catch (const Error&) {
      return std::vector<fs::path>();
    }
  });
}

std::string OcioFiles::SpaceOf(const fs::path& config, const fs::path& picture) {
  try {
    return ReaderPrograms().OcioSpaceOfFile(config, picture);
  } catch (const Error&) {
    return {};
  }
}

}  // namespace lintex
