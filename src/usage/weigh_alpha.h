// The alpha of a color map that nobody has spoken for: its clues, weighed together.
#pragma once

#include "usage/usage.h"

namespace lintex {

struct WeighedAlpha {
  Judged<AlphaContent> alpha;
  bool changes_mips = false;  // The other answer would give visibly other mips.
};

WeighedAlpha WeighAlpha(const Evidence& evidence, const SourceImage& source);

}  // namespace lintex
