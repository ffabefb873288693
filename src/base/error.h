// Throwing lintex's errors with a formatted message.
#pragma once

#include <fmt/format.h>

#include <string_view>
#include <utility>

#include "lintex/error.h"

namespace lintex {

// Messages start in lower case and end without a period: the caller puts the file's name in front.
template <typename... Args>
[[noreturn]] void Fail(fmt::format_string<Args...> format, Args&&... args) {
  throw Error(fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
[[noreturn]] void FailUsage(fmt::format_string<Args...> format, Args&&... args) {
  throw UsageError(fmt::format(format, std::forward<Args>(args)...));
}

// Runs `action`. If that throws an Error, throws one of the same type whose message starts with `context`,
// such as a file's name.
template <typename Action>
auto WithErrorContext(std::string_view context, const Action& action) {
  try {
    return action();
  } catch (const UsageError& error) {
    FailUsage("{}: {}", context, error.what());
  } catch (const Error& error) {
    Fail("{}: {}", context, error.what());
  }
}

}  // namespace lintex
