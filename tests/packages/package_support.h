#pragma once

#include "build/build_support.h"

namespace lintex::test {

class Packaged : public Build {
 protected:
  // As Do, in a project like that of docs/integrations.md: with "assets", lintex on the PATH, and the command
  // `recipe HEADING LANGUAGE`. $built is the build folder, which is laid out as a package is.
  std::string InProject(std::string_view code) const {
    return Do(fmt::format(R"(set -o pipefail; built=${{lintex%/bin/*}}; PATH=$built/bin:$PATH
      recipe() {{ "$checkout/tests/packages/recipe.sh" "$@"; }}
      [ -d assets ] || cp -R "$checkout/testdata/sample" assets
      {})",
                          code));
  }
};

}  // namespace lintex::test
