#include "evidence/finder.h"

#include <algorithm>

#include "base/text.h"
#include "evidence/folder_kind.h"
#include "evidence/material_index.h"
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

}  // namespace

struct EvidenceFinder::State {
  State(std::span<const Model> models, const fs::path& whole_tree) : materials(models, folders, whole_tree) {}

  // Adds the materials that use the image to `used`.
  Evidence Gather(const EvidenceQuery& query, std::vector<fs::path>& used) {
    Evidence context = ContextOfName(FileName(query), query.naming);
    context.forced = query.forced;
    context.normal_range = query.normal_range;
    if (query.embedded) {
      if (query.use_materials) context.uses = query.embedded->uses;
      return context;
    }
    if (query.use_materials) {
      MaterialEvidence found = materials.Find(query.path, query.listed_models);
      used = std::move(found.files);
      for (ImageUse& use : found.uses)
        (use.strength == UseStrength::kSlot ? context.uses : context.hints).push_back(std::move(use));
      if (context.uses.empty() && !query.forced) context.findings = std::move(found.findings);
    }
    if (std::ranges::none_of(context.uses, SettlesAll)) AddSiblings(query, context);
    return context;
  }

  void AddSiblings(const EvidenceQuery& query, Evidence& context) {
    const NameHint& name = context.name;
    const bool is_firm = name.term.firm && name.is_suffix;
    const Folder& folder = folders.Get(query.path.parent_path());
    const std::string_view stem = StemOf(context.file_name);
    if (std::string own = ToUtf8(folder.path.filename()); FolderNameTells(own))
      context.folder_name = std::move(own);
    context.is_in_minecraft_pack = name.word == "s" && IsInMinecraftPack(folder.path);
    // A firm suffix is in doubt only if it is part of a thing's name. Specular is open whatever the siblings.
    const bool is_role_open =
        context.uses.empty() && !query.forced && (!is_firm || name.term.meaning == Meaning::kColorIfHued);
    context.siblings = is_role_open ? siblings.Find(folder, stem, name, query.naming)
                                    : siblings.FindSets(folder, stem, name, query.naming);
    // The habits of the whole folder speak only of a name that says nothing. All evidence is in the key, so
    // an unrelated new file must not change it for the others.
    context.siblings.folder_names_maps &= !name.term.NamesRole();
  }

  FolderCache folders;
  SiblingIndex siblings;
  MaterialIndex materials;
};

EvidenceFinder::EvidenceFinder(std::span<const Model> models, const fs::path& whole_tree)
    : state_(std::make_unique<State>(models, whole_tree)) {}
EvidenceFinder::~EvidenceFinder() = default;

Evidence EvidenceFinder::Gather(const EvidenceQuery& query) const {
  std::vector<fs::path> materials;
  return state_->Gather(query, materials);
}

std::vector<fs::path> EvidenceFinder::Consulted() const { return state_->materials.Consulted(); }

EvidenceDependencies EvidenceFinder::DependenciesOf(const EvidenceQuery& query) const {
  std::vector<fs::path> materials;
  const Evidence context = state_->Gather(query, materials);
  return {std::move(materials), Fingerprint(context)};
}

}  // namespace lintex
