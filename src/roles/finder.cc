#include "roles/finder.h"

#include "base/text.h"
#include "base/words.h"
#include "materials/material_index.h"

namespace lintex {
namespace {

std::string FileName(const RoleQuery& query) {
  return query.embedded ? query.embedded->name : ToUtf8(query.path.filename());
}

template <typename Enum>
std::string_view NameIfSet(const std::optional<Enum>& value) {
  return value ? Name(*value) : "";
}

std::string Fingerprint(const ImageUse& use) {
  const Transfer transfer = use.transfer.value_or(Transfer{.gamma = 0});
  return fmt::format("{} in {}|{}|{}|{}|{}|{}|{}:{}\n", use.slot, use.material, static_cast<int>(use.kind),
                     use.reads_beyond_red, NameIfSet(use.wrap), NameIfSet(use.alpha),
                     use.alpha_cutoff.value_or(0), static_cast<int>(transfer.curve), transfer.gamma);
}

}  // namespace

struct RoleFinder::State {
  explicit State(std::span<const Model> models) : materials(models, folders) {}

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
      for (const auto& [material, uses] : found.uses) {
        used.push_back(material);
        context.uses.insert(context.uses.end(), uses.begin(), uses.end());
      }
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

RoleFinder::RoleFinder(std::span<const Model> models) : state_(std::make_unique<State>(models)) {}
RoleFinder::~RoleFinder() = default;

RoleContext RoleFinder::Gather(const RoleQuery& query) const {
  std::vector<fs::path> materials;
  return state_->Gather(query, materials);
}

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
