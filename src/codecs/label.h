// lintex's own label: a line of "key=value" words that says what a container's fields cannot.
#pragma once

#include <string>
#include <string_view>

#include "image/source_image.h"
#include "image/texture.h"

namespace lintex {

// OpenImageIO believes a texture's fingerprint and colors only if the name of its software starts with
// "maketx".
inline constexpr std::string_view kTxSoftwarePrefix = "maketx-compatible ";

// Each container leaves out what its own fields say.
struct Label {
  std::optional<Role> role;
  std::optional<AlphaMode> alpha;
  std::optional<Transfer> transfer;
  bool confirms_linear = false;  // PNG's gAMA of 1 is often written by mistake, and this one is not.
  std::optional<double> paper_white;
  std::optional<Primaries> primaries;
};

// "lintex alpha=straight transfer=pq paper-white=203 primaries=bt2020". EXR, TIFF, HDR and TGA store it as
// the name of the software that wrote the file, and WebP and JPEG in a private chunk, so that a program that
// edits the file drops it.
std::string MakeSoftwareLabel(const TextureInfo& info);
// For PNG's text chunk: "role=normal linear=yes". Empty if PNG's own chunks say it all.
std::string MakePngLabel(const TextureInfo& info);

inline bool IsPlainSrgb(const TextureInfo& info) {
  return info.transfer == kSrgb && info.primaries == Primaries::kBt709;
}
// For a container whose readers assume sRGB. Empty for that, for what is not color, and for PQ.
Bytes MakeProfileUnlessSrgb(const TextureInfo& info);

// Skips unknown keys, and throws for a value that it cannot read.
Label ParseLabel(std::string_view text);
// Empty if other software wrote the file.
std::optional<Label> ParseSoftwareLabel(std::string_view text);

// Fills in what the standard fields, which `source` holds already, leave open. They win where they disagree,
// since a program that tags the file anew does not know the label.
void ApplyLabel(const Label& label, SourceImage& source);

// The role of a file that lintex wrote, from its tags as they now stand. Empty for color.
std::optional<Role> CookedRole(const ColorTags& tags, bool marked_as_ui);

}  // namespace lintex
