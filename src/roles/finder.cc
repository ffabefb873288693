#include "roles/finder.h"

#include "base/text.h"
#include "base/words.h"
#include "materials/material_index.h"

namespace lintex {
namespace {

std::string FileName(const RoleQuery& query) {
  return query.embedded ? query.embedded->name : ToUtf8(query.path.filename());
}

}  // namespace

struct RoleFinder::State {
  State(std::span<const Model> models, const fs::path& whole_tree) : materials(models, folders, whole_tree) {}

  // Adds the materials that use the image to `used`.
  RoleContext Gather(const RoleQuery& query, std::vector<fs::path>& used) {
    RoleContext context = ContextOfName(FileName(query), query.naming);
    context.forced = query.forced;
    context.normal_range = query.normal_range;
    if (query.embedded) {
      if (query.use_materials) context.uses = query.embedded->uses;
      return context;
    }
    if (query.use_materials) {
      MaterialEvidence found = materials.Find(query.path);
      used = std::move(found.files);
      context.uses = std::move(found.uses);
      // Only real slots are weighed.
      std::erase_if(context.uses, [](const ImageUse& use) { return use.strength != UseStrength::kSlot; });
      if (context.uses.empty() && !query.forced) context.findings = std::move(found.findings);
    }
    // A firm word needs no second opinion, except that "normal" is also a state of a button.
    const bool is_open = !context.name.term.firm || context.name.word == "normal";
    if (is_open && context.uses.empty() && !query.forced) {
      context.siblings = siblings.Find(folders.Get(query.path.parent_path()), StemOf(context.file_name),
                                       context.name, query.naming);
    }
    return context;
  }

  FolderCache folders;
  SiblingIndex siblings;
  MaterialIndex materials;
};

RoleFinder::RoleFinder(std::span<const Model> models, const fs::path& whole_tree)
    : state_(std::make_unique<State>(models, whole_tree)) {}
RoleFinder::~RoleFinder() = default;

RoleContext RoleFinder::Gather(const RoleQuery& query) const {
  std::vector<fs::path> materials;
  return state_->Gather(query, materials);
}

std::vector<fs::path> RoleFinder::Consulted() const { return state_->materials.Consulted(); }

RoleDependencies RoleFinder::DependenciesOf(const RoleQuery& query) const {
  std::vector<fs::path> materials;
  const RoleContext context = state_->Gather(query, materials);
  const auto& [derived_map, color_map, normal_map, left_side, other_state] = context.siblings;
  std::string text =
      fmt::format("{}|{}|{}|{}|{}\n", derived_map, color_map, normal_map, left_side, other_state);
  for (const ImageUse& use : context.uses) text += Fingerprint(use);
  for (const Finding& finding : context.findings) text += finding.message + '\n';
  return {std::move(materials), std::move(text)};
}

}  // namespace lintex
