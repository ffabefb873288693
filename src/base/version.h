#pragma once

#include <string_view>

namespace lintex {

// Such as "1.2.0".
std::string_view Version();

}  // namespace lintex
