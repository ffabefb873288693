// What speaks for an alpha being opacity, or other data, where no material tells.
#pragma once

#include <array>

#include "usage/evidence.h"
#include "usage/texel_sample.h"

namespace lintex {

// Each has a weight in alpha_weights.inc, which scripts/fit_alpha.py writes. A texel is clear at alpha 0, and
// see-through below 0.9.
enum class AlphaClue {
  kAlways,

  // Nobody paints what is never seen, so a cutout has one plain color, or a smear, where it is clear.
  kEmptyBackground,
  kEvenUnderLowAlpha,
  kPaintedUnderClear,   // As far as the border is not clear.
  kPaintedAroundShape,  // As far as it is: a photograph that was cut out.
  kPaintedUnderHalfTones,
  kPaintedUnderFlatAlpha,  // One half tone over an area, as a mask is filled in.
  kMarkedInsideShape,      // See-through parts of a solid shape, colored unlike its clear surround.
  kPaintedAndMostlyClear,
  kNothingClear,
  kColorFollowsAlphaEdges,  // A mask is drawn along the edges of what it marks.
  kGrayUnderLowAlpha,       // In a hued picture. What will be tinted is painted gray.
  kBrightWhereAlphaIs,      // From -1 to 1. Gloss and heights are often made from the color.

  // The looks of particles, plants and sprites.
  kFadesToClearBorder,
  kSoftPuff,  // Alpha slopes gently, inside a clear border, and little is solid.
  kAlphaShadesFlatColor,
  kGray,
  kGreen,
  kTiny,
  kPowerOfTwo,

  // The name, the folder, the siblings and the keys of unknown materials.
  kSeeThroughThing,
  kSeeThroughCompound,  // Such as "smokepuff" or "deadtree".
  kOpacityWord,
  kSpecularWord,
  kTintWord,
  kPictureFolder,
  kSetHasOtherMaps,  // Which then need no room in this alpha.
  kFirstOfNumberedSet,
  kKeyForOpacity,
  kKeyForData,

  kPlainOwnMips,

  kCount
};

// How far each clue holds, up to 1.
struct AlphaClues {
  std::array<float, static_cast<size_t>(AlphaClue::kCount)> values{};

  // The picture is a bare shape, a ramp, a test pattern or white noise, or is very small: no painted surface,
  // whose alpha could be a mask.
  bool is_no_surface = false;
  bool is_blank_where_clear = false;  // Mostly black or white there.

  float& operator[](AlphaClue clue) { return values[static_cast<size_t>(clue)]; }
  float operator[](AlphaClue clue) const { return values[static_cast<size_t>(clue)]; }
};

// `sample` is that of `source`, and `own_mips` is AlphaByOwnMips of it. Every system gives the same values.
AlphaClues FindAlphaClues(const Evidence& evidence, const SourceImage& source, const TexelSample& sample,
                          std::optional<AlphaContent> own_mips);

}  // namespace lintex
