// Pictures for judging a display by eye.
#pragma once

#include <optional>
#include <vector>

#include "base/bytes.h"
#include "base/words.h"
#include "image/image.h"

namespace lintex::ramp {

enum class PatternKind { kGamma, kSteps, kBlacks, kWhites, kGradient, kAll, kLogo, kPeak, kPaperWhite };
Words<PatternKind> WordsFor(PatternKind);

struct PatternSize {
  int width = 1280;
  int height = 720;
};

// "WxH". Throws UsageError.
PatternSize ParsePatternSize(std::string_view text);

struct PatternSettings {
  PatternKind kind = PatternKind::kAll;
  PatternSize size;
  // For kLogo three 8-bit codes, and for kPeak and kPaperWhite each patch's cd/m². Empty for the usual ones.
  std::vector<double> levels;
  bool has_labels = true;
  std::optional<Image> logo;
};

// "A,B,...". Throws UsageError.
std::vector<double> ParsePatternLevels(std::string_view text);

struct Pattern {
  Image image;              // RGB, all gray: 8 bits of sRGB, or 16 of PQ.
  int labels_left_out = 0;  // For lack of room.
};

// Throws UsageError if the levels or the logo do not suit the kind.
Pattern DrawPattern(const PatternSettings& settings);

// As PNG, KTX2 or DDS, with one level.
Bytes EncodePattern(const Pattern& pattern, Container container);

}  // namespace lintex::ramp
