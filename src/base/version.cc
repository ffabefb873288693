#include "base/version.h"

#include <fmt/format.h>

namespace lintex {

std::string_view Version() { return LINTEX_VERSION; }

const OptionalLibrary kAstcenc = {"astcenc", "ASTC", LINTEX_HAS_ASTCENC};
const OptionalLibrary kOpenImageIo = {"OpenImageIO", "--ocio, AVIF, HEIC, GIF or other rare formats",
                                      LINTEX_HAS_OPENIMAGEIO};

std::string OptionalLibrary::Lack(std::string_view need) const {
  return fmt::format("{} needs {}, and this lintex was built without it", need, name);
}

}  // namespace lintex
