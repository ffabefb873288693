// The Source engine's materials. Names lack their extension and start at the game's materials folder, which
// the folder of sources mirrors.
#include "base/spelling.h"
#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/material.h"
#include "evidence/slot_key.h"

namespace lintex {
namespace {

// From the Valve Developer Community's list of shader parameters.
constexpr std::pair<SlotKind, std::string_view> kVmtParameters[] = {
    {SlotKind::kColor,
     "$basetexture $basetexture2 $texture2 $hdrbasetexture $iris $selfillumtexture "
     "$emissiveblendbasetexture %tooltexture"},
    {SlotKind::kNormal, "$bumpmap $bumpmap2 $normalmap $normalmap2 $bumpcompress $bumpstretch"},
    {SlotKind::kData,
     "$phongexponenttexture $blendmodulatetexture $ambientoccltexture $dudvmap $flowmap "
     "$flow_noise_texture $tintmasktexture $mraotexture"},
    {SlotKind::kColorIfHued, "$envmapmask $envmapmask2 $selfillummask"}};

std::vector<MaterialImage> ParseVmt(const MaterialSource& source) {
  const KeyTree tree(source.bytes);
  std::vector<MaterialImage> images;
  bool is_self_shadowed = false;
  for (const KeyTree::Node& node : tree.nodes()) {
    for (size_t i = 0; i + 1 < node.words.size(); i += 2) {
      const std::string key = ToLower(node.words[i]);
      const std::string_view name = node.words[i + 1];
      is_self_shadowed |= key == "$ssbump" && name != "0";
      std::optional<ImageUse> use;
      const SlotKey guess = ReadSlotKey(key);
      if (guess.kind && guess.says_texture) use = ImageUse{*guess.kind, QuoteName(key), UseStrength::kKey};
      for (const auto& [kind, keys] : kVmtParameters) {
        if (IsListed(key, keys)) use = ImageUse{kind, QuoteName(key)};
      }
      if (use) images.push_back({std::string(name), {*use}});
    }
  }
  // A self-shadowing bump map holds the light from three directions, and no vector.
  for (MaterialImage& image : images) {
    if (is_self_shadowed && image.uses[0].kind == SlotKind::kNormal) image.uses[0].kind = SlotKind::kData;
  }
  return images;
}

}  // namespace

extern const MaterialReader kVmtReader = {MaterialKind::kEngine, ".vmt", 1 << 20, ParseVmt};

}  // namespace lintex
