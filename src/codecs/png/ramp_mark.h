// The tEXt chunk that marks a PNG file as a ramp texture.
#pragma once

#include <string_view>

namespace lintex {

inline constexpr std::string_view kPngTableKeyword = "lintexTable";
inline constexpr std::string_view kPngRampTable = "ramp";

}  // namespace lintex
