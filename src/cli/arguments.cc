#include "cli/arguments.h"

#include "base/text.h"
#include "os/paths.h"

namespace lintex::cli {

Argument PathsArgument(std::string name, std::string help, std::vector<fs::path>& into) {
  return {.names = std::move(name),
          .help = std::move(help),
          .set =
              [&into](std::string_view text) {
                std::ranges::move(os::ExpandWildcards(PathFromUtf8(text)), std::back_inserter(into));
              },
          .repeated = true};
}

Argument Required(Argument argument) {
  argument.required = true;
  return argument;
}

}  // namespace lintex::cli
