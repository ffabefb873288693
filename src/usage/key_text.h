// Values as text for the key of an output, such that different values never give the same text.
#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

namespace lintex {

template <typename Value>
std::string KeyTextOf(const Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    return fmt::format("{},", static_cast<int>(value));
  } else if constexpr (std::is_arithmetic_v<Value>) {
    return fmt::format("{},", value);
  } else {
    const std::string_view text = value;
    return fmt::format("{}:{},", text.size(), text);
  }
}

template <typename Value>
std::string KeyTextOf(const std::optional<Value>& value) {
  return value ? KeyTextOf(*value) : "unset,";
}

// Takes numbers, enumerators, strings, and optionals of those.
template <typename... Values>
std::string KeyText(const Values&... values) {
  return (KeyTextOf(values) + ...);
}

}  // namespace lintex
