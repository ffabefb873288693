// One flag or positional argument, as plain data. The command line and the C interface both read these.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text.h"

namespace lintex {

struct Argument {
  std::string names;  // "-o,--output", or "INPUT" for a positional argument.
  std::string value;  // What help calls the value, such as "FILE". Empty for a flag and a positional.
  std::string help;
  // Called once for each value, or with "true" for a flag. Throws UsageError to refuse it.
  std::function<void(std::string_view)> set;
  std::vector<std::string_view> choices;  // Shown to the user; `set` does the checking.
  bool required = false;
  bool repeated = false;
  std::string_view heading;  // Under which help lists it; empty for the general options.
};

// What these set must outlive them. `value` is empty for a positional argument.
Argument PathArgument(std::string names, std::string value, std::string help, fs::path& into);
Argument FlagArgument(std::string names, std::string help, bool& into);

void AddArguments(std::vector<Argument> more, std::vector<Argument>& arguments);

}  // namespace lintex
