// The two sides that the page compares: a texture's source, and what a reader finds in its output.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pipeline/recipe/recipe.h"
#include "pipeline/source/identify.h"

namespace lintex::preview {

struct SideLevel {
  Shape shape;
  Image pixels;  // With the pictures stacked.
};

// Texels as they are stored, and what they mean.
struct Side {
  std::vector<SideLevel> levels;
  // Those that it has: "l" (gray), "la", "rg", "rgb" or "rgba". Its images may hold more, which are constant.
  std::string channels;
  Role role = Role::kData;
  Transfer transfer;
  double paper_white = kReferenceWhite;
  std::optional<Matrix3> to_bt709;
  AlphaMode alpha = AlphaMode::kNone;
  NormalEncoding normal;
  std::string format;         // "BC7_SRGB", or "u16" outside a GPU container.
  std::array<int, 4> bits{};  // Of red, green, blue and alpha, where the file has fewer than the images.
  std::string note;           // Says so where the values are not those of the file.

  PixelLayout layout() const { return levels.front().pixels.layout(); }
  bool Has(char channel) const { return channels.find(channel) != std::string::npos; }
  bool HasOpacity() const {
    return Has('a') && (alpha == AlphaMode::kStraight || alpha == AlphaMode::kPremultiplied);
  }
  // Where its normals lie. Z is left out unless the side has it.
  VectorChannels Vector() const;
};

// Level 0 is the whole source at its own size, and where possible in its own depth, curve and primaries. The
// further levels are those of `made`, if there is one, filtered from the source and nothing more.
Side SourceSide(const Identified& texture, const CookRequest& request, const Recipe* made);

// Color is read by the file's own tags, so that a wrong one shows.
Side ResultSide(ByteView file, const Recipe& made, const CookRequest& request);

}  // namespace lintex::preview
