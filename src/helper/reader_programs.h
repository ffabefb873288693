// The Helper that runs lintex-read and lintex-read-oiio (programs/). So lintex starts without loading their
// libraries, and outlives their crashes.
#pragma once

#include "codecs/helper.h"

namespace lintex {

// It starts no program until one is needed.
const Helper& ReaderPrograms();

}  // namespace lintex
