// Getting the text of a rules file ready for toml++.
#pragma once

#include <string>
#include <string_view>

namespace lintex {

// Doubles the backslashes of Windows paths, and refuses the invalid TOML that toml++ cannot take: deep
// nesting overflows its stack, and a header without a key, a stray bracket or a character outside ASCII and
// quotes is undefined behavior.
// Throws UsageError, starting with "FILE_NAME:LINE: ".
std::string PrepareToml(std::string_view whole, std::string_view file_name);

}  // namespace lintex
