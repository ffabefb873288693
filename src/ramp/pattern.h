// Pictures for judging a display by eye. They must be shown unscaled.
#pragma once

#include "base/words.h"
#include "image/image.h"

namespace lintex::ramp {

enum class PatternKind { kGamma, kSteps, kBlacks, kWhites, kGradient, kAll };
Words<PatternKind> WordsFor(PatternKind);

struct PatternSize {
  int width = 1280;
  int height = 720;
};

// "WxH". Throws UsageError.
PatternSize ParsePatternSize(std::string_view text);

struct Pattern {
  Image image;              // 8-bit RGB, all gray.
  int labels_left_out = 0;  // For lack of room.
};

Pattern DrawPattern(PatternKind kind, PatternSize size);

}  // namespace lintex::ramp
