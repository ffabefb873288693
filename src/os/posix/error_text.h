#pragma once

#include <string>
#include <system_error>

#include "base/text.h"

namespace lintex::os {

// An errno value in words, to stand inside a sentence.
inline std::string Describe(int error) { return ToLower(std::generic_category().message(error)); }

}  // namespace lintex::os
