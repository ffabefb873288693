// The files of page/, which cmake/embed_page.cmake puts into the program.
#pragma once

#include <string_view>

namespace lintex::preview {

std::string_view PageStyle();
std::string_view PageScript();  // All its modules as one.

}  // namespace lintex::preview
