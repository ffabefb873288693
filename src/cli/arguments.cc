#include "cli/arguments.h"

#include "base/text.h"
#include "os/paths.h"

namespace lintex::cli {

Argument PathArgument(std::string names, std::string value, std::string help, fs::path& into) {
  return {std::move(names), std::move(value), std::move(help), [&into](std::string_view text) {
            if (text.empty()) FailUsage("the path is empty");
            into = PathFromUtf8(text);
          }};
}

Argument PathsArgument(std::string name, std::string help, std::vector<fs::path>& into) {
  return {.names = std::move(name),
          .help = std::move(help),
          .set =
              [&into](std::string_view text) {
                std::ranges::move(os::ExpandWildcards(PathFromUtf8(text)), std::back_inserter(into));
              },
          .repeated = true};
}

Argument FlagArgument(std::string names, std::string help, bool& into) {
  return {std::move(names), "", std::move(help), [&into](std::string_view) { into = true; }};
}

Argument Required(Argument argument) {
  argument.required = true;
  return argument;
}

}  // namespace lintex::cli
