#include "api/argument.h"

#include <algorithm>

namespace lintex {

Argument PathArgument(std::string names, std::string value, std::string help, fs::path& into) {
  return {std::move(names), std::move(value), std::move(help), [&into](std::string_view text) {
            if (text.empty()) FailUsage("the path is empty");
            into = PathFromUtf8(text);
          }};
}

Argument FlagArgument(std::string names, std::string help, bool& into) {
  return {std::move(names), "", std::move(help), [&into](std::string_view) { into = true; }};
}

void AddArguments(std::vector<Argument> more, std::vector<Argument>& arguments) {
  std::ranges::move(more, std::back_inserter(arguments));
}

}  // namespace lintex
