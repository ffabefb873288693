// The rows of each engine's table of slots, and the uses that they make.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "evidence/material.h"

namespace lintex {

struct KnownSlot {
  std::string_view names;  // Separated by spaces.
  SlotKind kind;
  // One letter each for red, green, blue and alpha, or nothing if the engine does not say:
  //   c  color      n  a normal's component    r  roughness    s  smoothness    d  other data
  //   o  opacity    ?  left to the settings of the material                     -  not read
  std::string_view reads;

  bool LeavesAlphaOpen() const { return reads.ends_with('?'); }
};

const KnownSlot* FindKnownSlot(std::span<const KnownSlot> table, std::string_view name);

ImageUse UseOfKnownSlot(const KnownSlot& slot, std::string description);

// What a material's settings do with the alpha of its main color.
struct AlphaSetting {
  std::optional<AlphaContent> content;  // Unset if they do not tell.
  std::optional<double> cutoff;

  // A material tests the texture's alpha times that of a constant color, which is `factor`.
  static AlphaSetting Cutout(double threshold, double factor = 1);
  void ApplyTo(ImageUse& use) const;
};

// For a slot whose material chooses the channels. With none, or with alpha among others, alpha stays open.
void ReadOnlyChannels(ChannelSet channels, ImageUse& use);
inline void ReadOnlyChannel(Channel channel, ImageUse& use) { ReadOnlyChannels(SetOf({channel}), use); }

struct UseInMaterial {
  std::string place;  // Equal for the uses of one image in one material.
  ImageUse* use;
};
// A material that blends by an image's alpha hides the clear texels in all its slots. So where its other
// slots take the same image, they are no sign that the color under those texels is seen.
void YieldToOpacity(std::span<const UseInMaterial> uses);
// The same for the images of one material.
void YieldToOpacity(std::span<MaterialImage> images);

}  // namespace lintex
