#include "base/version.h"

#include <fmt/format.h>
#include <lcms2.h>
#include <zstd.h>

namespace lintex {

std::string_view Version() { return LINTEX_VERSION; }

const std::string& BuildIdentity() {
  // Raise it whenever a hash in testdata/pinned changes.
  constexpr int kOutputRevision = 2;
  static const std::string identity =
      fmt::format("lintex {}, outputs {}, sources {}, lcms2 {}, zstd {}, {}", Version(), kOutputRevision,
                  SourceDigest(), cmsGetEncodedCMMversion(), ZSTD_versionString(), LibrariesBuiltWith());
  return identity;
}

const OptionalLibrary kOpenImageIo = {"OpenImageIO", "--ocio, AVIF, HEIC, GIF or other rare formats",
                                      LINTEX_HAS_OPENIMAGEIO};

std::string OptionalLibrary::Lack(std::string_view need) const {
  return fmt::format("{} needs {}, and this lintex was built without it", need, name);
}

}  // namespace lintex
