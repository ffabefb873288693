// The Source engine's materials. Names lack their extension and start at the game's materials folder, which
// the folder of sources mirrors.
#include <map>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/key_tree.h"
#include "evidence/known_slot.h"
#include "evidence/material.h"
#include "evidence/slot_key.h"

namespace lintex {
namespace {

// From the Valve Developer Community's list of shader parameters.
constexpr KnownSlot kVmtSlots[] = {
    {"$basetexture", SlotKind::kColor, "ccc?"},
    {"$basetexture2 $texture2 $hdrbasetexture $iris $selfillumtexture $emissiveblendbasetexture %tooltexture",
     SlotKind::kColor, ""},
    // Alpha masks the highlights or the reflection.
    {"$bumpmap $bumpmap2 $normalmap $normalmap2 $bumpcompress $bumpstretch", SlotKind::kNormal, "nnnd"},
    {"$phongexponenttexture", SlotKind::kData, "dd-d"},
    {"$blendmodulatetexture $flowmap", SlotKind::kData, "dd--"},
    {"$mraotexture", SlotKind::kData, "drd-"},
    {"$ambientoccltexture $dudvmap $flow_noise_texture $tintmasktexture", SlotKind::kData, ""},
    {"$envmapmask $envmapmask2 $selfillummask", SlotKind::kColorIfHued, "cccd"}};

using VmtParameters = std::map<std::string, std::string_view>;  // By their names in lower case.

bool IsVmtFlagOn(const VmtParameters& parameters, const char* name) {
  const auto found = parameters.find(name);
  return found != parameters.end() && ParseDouble(found->second) != 0;
}

// In the order of CBaseShader::TextureIsTranslucent.
AlphaSetting AlphaOfBaseTexture(std::string_view shader, const VmtParameters& parameters) {
  const auto is_on = [&](const char* name) { return IsVmtFlagOn(parameters, name); };
  if (is_on("$basealphaenvmapmask") || (is_on("$selfillum") && !is_on("$selfillummask")))
    return {AlphaContent::kData};
  if (is_on("$translucent")) return {AlphaContent::kOpacity};
  if (is_on("$alphatest")) {
    const auto reference = parameters.find("$alphatestreference");
    constexpr double kDefaultReference = 0.7;  // Of the shader API's default state.
    const double given = reference == parameters.end() ? 0 : ParseDouble(reference->second).value_or(0);
    return AlphaSetting::Cutout(given > 0 ? given : kDefaultReference);
  }
  if (is_on("$basemapalphaphongmask") || is_on("$blendtintbybasealpha")) return {AlphaContent::kData};
  // Other shaders, such as those of sprites and decals, blend without being asked.
  const bool is_plain =
      IsListed(shader, "lightmappedgeneric vertexlitgeneric unlitgeneric worldvertextransition");
  return is_plain && !is_on("$vertexalpha") && !is_on("$additive") ? AlphaSetting{AlphaContent::kUnread}
                                                                   : AlphaSetting();
}

// Calls `visit` with each name, in lower case, and its value.
template <typename Visit>
void ForEachVmtParameter(const KeyTree& tree, const Visit& visit) {
  for (const KeyTree::Node& node : tree.nodes()) {
    for (size_t i = 0; i + 1 < node.words.size(); i += 2) visit(ToLower(node.words[i]), node.words[i + 1]);
  }
}

std::vector<MaterialImage> ParseVmt(const MaterialSource& source) {
  const KeyTree tree(source.bytes);
  const std::string shader = tree.nodes().size() > 1 ? ToLower(tree.nodes()[1].key()) : "";
  VmtParameters parameters;
  ForEachVmtParameter(
      tree, [&](const std::string& key, std::string_view value) { parameters.emplace(key, value); });
  std::vector<MaterialImage> images;
  ForEachVmtParameter(tree, [&](const std::string& key, std::string_view name) {
    if (const KnownSlot* slot = FindKnownSlot(kVmtSlots, key)) {
      ImageUse use = UseOfKnownSlot(*slot, QuoteName(key));
      if (slot->LeavesAlphaOpen()) AlphaOfBaseTexture(shader, parameters).ApplyTo(use);
      // A self-shadowing bump map holds the light from three directions, and no vector.
      if (use.kind == SlotKind::kNormal && IsVmtFlagOn(parameters, "$ssbump")) use.kind = SlotKind::kData;
      images.push_back({std::string(name), {std::move(use)}});
    } else if (const SlotKey guess = ReadSlotKey(key); guess.kind && guess.says_texture) {
      images.push_back({std::string(name), {{*guess.kind, QuoteName(key), UseStrength::kKey}}});
    }
  });
  return images;
}

}  // namespace

extern const MaterialReader kVmtReader = {MaterialKind::kEngine, ".vmt", 1 << 20, ParseVmt};

}  // namespace lintex
