// What a material or a sidecar says about one image.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "color/spaces.h"
#include "lintex/report.h"
#include "lintex/types.h"
#include "usage/channels.h"

namespace lintex {

// What a slot of a material takes from its image.
enum class SlotKind {
  kColor,
  kNormal,
  kData,
  kCoverage,     // Opacity: the alpha of a color map, or else a mask of its own.
  kAlphaData,    // Data in alpha alone, which leaves RGB free for another slot.
  kBump,         // Heights or normals: exporters write both.
  kColorIfHued,  // Such as specular: color if it has chroma, else data.
  kNotColor,     // Data or normals: the engine reads it without the sRGB curve.
};

// How far the kind of a use can be trusted, from most to least.
enum class UseStrength {
  kSlot,        // A slot whose meaning its format defines.
  kSetSidecar,  // An import setting that someone changed from its default.
  kKey,         // A key whose words suggest a meaning, or a slot that others contradict.
  kDefault,     // An import setting left at its default, or a key that only says "texture". Always kColor.
};

// Where a slot takes roughness from.
struct RoughnessUse {
  std::optional<Channel> channel;  // Unset if the slot does not say.
  bool is_smoothness = false;      // Also called gloss: 1 - roughness.

  friend bool operator==(const RoughnessUse&, const RoughnessUse&) = default;
};

// As a shader spells them: "rgb", "ga".
constexpr ChannelSet ChannelsNamed(std::string_view letters) {
  constexpr std::string_view kLetters = "rgba";
  unsigned bits = 0;
  for (size_t i = 0; i < kLetters.size(); ++i) {
    if (letters.find(kLetters[i]) != std::string_view::npos) bits |= 1U << i;
  }
  return {bits};
}

struct ImageUse {
  SlotKind kind = SlotKind::kColor;
  std::string slot;  // For messages: "baseColorTexture of material 'Wood'".
  UseStrength strength = UseStrength::kSlot;
  std::string material;  // The name of the material file; the readers leave it empty.
  bool under_gltf = false;
  bool is_sidecar = false;
  ChannelSet channels;  // Those that the slot reads; none if that is not known.
  // A reader sets the next four only where the file says so, and they then hold whatever the strength.
  std::optional<Wrap> wrap;
  std::optional<Sampling> sampling;   // kExact for a sampler that takes the nearest texel.
  std::optional<AlphaContent> alpha;  // Unset if the material does not tell. Never kAbsent.
  std::optional<double> alpha_cutoff;
  std::optional<RoughnessUse> roughness;
  std::optional<ColorSpace> color_space;
  std::string unknown_color_space;  // A name that FindColorSpace does not know.
  bool is_tile = false;             // The material names a whole UDIM set, and the image is one of its tiles.

  // `alpha`, or else what the kind of slot implies.
  std::optional<AlphaContent> Alpha() const;

  // Sets `color_space` or `unknown_color_space`. "none" and "raw" say that the stored values are used as they
  // are.
  void SetColorSpace(std::string_view name);
};

// "map_Kd of material 'Wood' in table.mtl".
std::string Describe(const ImageUse& use);

// Every field as text, for the key of an output.
std::string Fingerprint(const ImageUse& use);

// The color space that the color uses name. Adds a warning if a name is unknown or if they disagree.
std::optional<ColorSpace> AgreedColorSpace(std::span<const ImageUse> uses, std::vector<Finding>& findings);

// The name that they all give where FindColorSpace does not know it, or "".
std::string AgreedUnknownColorSpace(std::span<const ImageUse> uses);

}  // namespace lintex
