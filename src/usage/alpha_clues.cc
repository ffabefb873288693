#include "usage/alpha_clues.h"

#include <algorithm>

#include "base/folder.h"
#include "base/text.h"
#include "image/pixel_facts.h"
#include "usage/alpha_pixels.h"
#include "usage/clues.h"

namespace lintex {
namespace {

// Plants, hair, what has holes, what is seen through, what is stuck on, and effects.
constexpr std::string_view kSeeThroughThings =
    "leaf leave foliage grass plant tree bush bushe branch branche twig fern flower weed ivy vine reed palm "
    "pine billboard impostor "
    "hair fur feather lash lashe eyelash eyelashe fence grate grid grill grille chain net wire lattice web "
    "cobweb curtain "
    "glass window water decal splat stain crack graffiti blood logo sign text font sprite icon cursor button "
    "particle smoke fire flame flare spark glow halo cloud fog dust explosion shadow beam trail splash";
// Those that mostly keep their sense as the start or the end of a longer word, as "text" and "hair" do not.
constexpr std::string_view kPartsOfCompounds =
    "leaf foliage grass tree bush fern flower glass decal particle smoke fire flame flare spark glow cloud "
    "explosion splash";
constexpr std::string_view kOpacityWords = "alpha opacity transparent translucent trans cutout";
constexpr std::string_view kTintWords = "team teamcolor teamcolour playercolor playercolour tintmask";

bool IsSeeThroughCompound(std::string_view word) {
  const std::string_view singular = word.substr(0, word.size() - (word.ends_with('s') ? 1 : 0));
  return std::ranges::any_of(Split(kPartsOfCompounds, ' '), [&](std::string_view part) {
    return word.starts_with(part) || word.ends_with(part) || singular.ends_with(part);
  });
}

void AddNameClues(const Evidence& evidence, AlphaClues& clues) {
  using enum AlphaClue;
  const std::vector<std::string> words = WordsOfName(StemOf(evidence.file_name));
  const auto says = [&](std::string_view list) { return AnyIsAmong(words, list) ? 1.0F : 0.0F; };
  clues[kSeeThroughThing] = says(kSeeThroughThings);
  clues[kSeeThroughCompound] =
      clues[kSeeThroughThing] == 0 && std::ranges::any_of(words, IsSeeThroughCompound) ? 1 : 0;
  clues[kOpacityWord] = says(kOpacityWords);
  clues[kTintWord] = says(kTintWords);
  clues[kSpecularWord] =
      evidence.name.term.meaning == Meaning::kColorIfHued && evidence.name.is_suffix ? 1 : 0;
}

void AddSurroundings(const Evidence& evidence, AlphaClues& clues) {
  using enum AlphaClue;
  const Siblings& siblings = evidence.siblings;
  clues[kSetHasOtherMaps] = siblings.derived_map.empty() && siblings.other_map.empty() ? 0 : 1;
  clues[kFirstOfNumberedSet] = siblings.number_use == NumberUse::kFirst ? 1 : 0;
  clues[kPictureFolder] =
      NamesInterfaceFolder(evidence.folder_name) || NamesPictureFolder(SetKey(evidence.folder_name)) ? 1 : 0;
  for (const ImageUse& hint : evidence.hints) {
    if (hint.strength == UseStrength::kDefault) continue;
    if (hint.alpha == AlphaContent::kOpacity || hint.kind == SlotKind::kCoverage) clues[kKeyForOpacity] = 1;
    if (hint.alpha == AlphaContent::kData || hint.kind == SlotKind::kAlphaData) clues[kKeyForData] = 1;
  }
}

}  // namespace

AlphaClues FindAlphaClues(const Evidence& evidence, const SourceImage& source, const TexelSample& sample,
                          std::optional<AlphaContent> own_mips) {
  AlphaClues clues;
  clues[AlphaClue::kAlways] = 1;
  AddPixelClues(sample, SamplePositions(source.pixels), SampleTexels(source, Probe::kAlphaPatches), clues);
  AddNameClues(evidence, clues);
  AddSurroundings(evidence, clues);
  clues[AlphaClue::kPlainOwnMips] = own_mips == AlphaContent::kData ? 1 : 0;
  return clues;
}

}  // namespace lintex
