// One image and its usage.
#pragma once

#include "usage/usage.h"

namespace lintex {

struct Identified {
  SourceImage source;  // Upright, and joined if there are several pictures.
  Usage role;
};

}  // namespace lintex
