#include "evidence/finder.h"

#include <algorithm>

#include "base/text.h"
#include "evidence/folder_kind.h"
#include "evidence/material_index.h"
#include "evidence/name_pattern.h"
#include "evidence/tile_index.h"
#include "usage/clues.h"
#include "usage/evidence_key.h"

namespace lintex {
namespace {

std::string FileName(const EvidenceQuery& query) {
  return query.embedded ? query.embedded->name : ToUtf8(query.path.filename());
}

// Whether a slot leaves neither the role nor the alpha to the siblings.
bool SettlesAll(const ImageUse& use) {
  return use.alpha || (use.kind != SlotKind::kColor && use.kind != SlotKind::kColorIfHued);
}

// The folder's name if that says anything, or else its parent's if that holds the art of a user interface.
std::string TellingName(const Folder& folder) {
  std::string own = ToUtf8(folder.path.filename());
  if (FolderNameTells(own)) return own;
  const std::string above = ToUtf8(folder.path.parent_path().filename());
  return NamesInterfaceFolder(above) ? above : "";
}

}  // namespace

struct EvidenceFinder::State {
  State(std::span<const Model> models, const fs::path& whole_tree) : materials(models, folders, whole_tree) {}

  // Adds the materials that use the image to `used`.
  Evidence Gather(const EvidenceQuery& query, std::vector<fs::path>& used) {
    Evidence evidence = ContextOfName(FileName(query), query.naming);
    evidence.forced = query.forced;
    evidence.normal_range = query.normal_range;
    if (query.embedded) {
      if (query.use_materials) evidence.uses = query.embedded->uses;
      return evidence;
    }
    if (query.use_materials && !query.only_uses.empty()) {
      evidence.uses.assign(query.only_uses.begin(), query.only_uses.end());
      return evidence;
    }
    if (query.use_materials) {
      MaterialEvidence found = materials.Find(query.path, query.listed_models);
      used = std::move(found.files);
      for (ImageUse& use : found.uses)
        (use.strength == UseStrength::kSlot ? evidence.uses : evidence.hints).push_back(std::move(use));
      if (evidence.uses.empty() && !query.forced) evidence.findings = std::move(found.findings);
    }
    const Folder& folder = folders.Get(query.path.parent_path());
    const auto is_tile = [](const ImageUse& use) { return use.is_tile; };
    evidence.tiles = tiles.Find(
        folder, evidence.file_name,
        std::ranges::any_of(evidence.uses, is_tile) || std::ranges::any_of(evidence.hints, is_tile));
    if (std::ranges::none_of(evidence.uses, SettlesAll)) AddSiblings(query, folder, evidence);
    return evidence;
  }

  void AddSiblings(const EvidenceQuery& query, const Folder& folder, Evidence& evidence) {
    // The tiles of a set all have the siblings of its first.
    const std::string_view stem =
        StemOf(evidence.tiles ? evidence.tiles->tiles.front().file_name : evidence.file_name);
    const NameHint name = evidence.tiles ? ReadName(stem, query.naming) : evidence.name;
    const bool is_firm = name.term.firm && name.is_suffix;
    evidence.folder_name = TellingName(folder);
    evidence.is_in_minecraft_pack = name.word == "s" && IsInMinecraftPack(folder.path);
    // A firm suffix is in doubt only if it is part of a thing's name. Specular is open whatever the siblings.
    const bool is_role_open =
        evidence.uses.empty() && !query.forced && (!is_firm || name.term.meaning == Meaning::kColorIfHued);
    evidence.siblings = is_role_open ? siblings.Find(folder, stem, name, query.naming)
                                     : siblings.FindSets(folder, stem, name, query.naming);
    // The habits of the whole folder speak only of a name that says nothing. All evidence is in the key, so
    // an unrelated new file must not change it for the others.
    evidence.siblings.folder_names_maps &= !name.term.NamesRole();
  }

  FolderCache folders;
  SiblingIndex siblings;
  TileIndex tiles;
  MaterialIndex materials;
};

EvidenceFinder::EvidenceFinder(std::span<const Model> models, const fs::path& whole_tree)
    : state_(std::make_unique<State>(models, whole_tree)) {}
EvidenceFinder::~EvidenceFinder() = default;

Evidence EvidenceFinder::Gather(const EvidenceQuery& query) const {
  std::vector<fs::path> materials;
  return state_->Gather(query, materials);
}

std::optional<TileSet> EvidenceFinder::TilesOf(const EvidenceQuery& query) const {
  if (query.embedded != nullptr || !ParseTileName(FileName(query))) return std::nullopt;
  return Gather(query).tiles;
}

std::vector<fs::path> EvidenceFinder::Consulted() const { return state_->materials.Consulted(); }

EvidenceDependencies EvidenceFinder::DependenciesOf(const EvidenceQuery& query) const {
  std::vector<fs::path> materials;
  const Evidence evidence = state_->Gather(query, materials);
  return {std::move(materials), Fingerprint(evidence)};
}

}  // namespace lintex
