#include "base/version.h"

namespace lintex {

std::string_view Version() { return LINTEX_VERSION; }

}  // namespace lintex
