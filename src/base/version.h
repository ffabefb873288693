// What this build of lintex is.
#pragma once

#include <string>
#include <string_view>

namespace lintex {

// Such as "1.2.0".
std::string_view Version();

// One that a build may lack.
struct OptionalLibrary {
  std::string_view name;
  std::string_view gives;
  bool is_built_in;

  // Why `need`, such as a format, cannot be served without it.
  std::string Lack(std::string_view need) const;
};
extern const OptionalLibrary kAstcenc;
extern const OptionalLibrary kOpenImageIo;

}  // namespace lintex
