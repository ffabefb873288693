#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string_view>

namespace lintex {

// Parses one JSON document; a file's bytes go through DecodeText first.
// Throws Error, with the line, for bad syntax and for more than kMaxNesting levels of nesting.
nlohmann::json ParseJson(std::string_view utf8);

}  // namespace lintex
