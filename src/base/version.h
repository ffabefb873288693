// What this build of lintex is.
#pragma once

#include <string>
#include <string_view>

namespace lintex {

// Such as "1.2.0".
std::string_view Version();

// One line that is the same for two builds only if they write the same bytes. It belongs in every key. The
// program and the library of one build have the same.
const std::string& BuildIdentity();

// Two of its parts, which cmake/build_identity.cmake generates: a digest of lintex's sources, with those of
// the reader programs, and the versions of the libraries that cannot be asked for theirs.
std::string_view SourceDigest();
std::string_view LibrariesBuiltWith();

// One that a build may lack.
struct OptionalLibrary {
  std::string_view name;
  std::string_view gives;
  bool is_built_in;

  // Why `need`, such as a format, cannot be served without it.
  std::string Lack(std::string_view need) const;
};
extern const OptionalLibrary kOpenImageIo;

}  // namespace lintex
