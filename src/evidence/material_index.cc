#include "evidence/material_index.h"

#include <algorithm>
#include <mutex>
#include <set>

#include "base/text.h"
#include "evidence/engine_lookup.h"
#include "evidence/model_lookup.h"
#include "evidence/search_area.h"
#include "findings/codes.h"
#include "os/status.h"

namespace lintex {
namespace {

// A game's materials disagree all the time: a white placeholder sits in every slot, and a slot keeps its
// texture when its shader changes. That must not fail a file, so the name and the pixels get a say.
void LowerContradictions(std::vector<ImageUse>& uses) {
  const auto has = [&](SlotKind kind, UseStrength at_least = UseStrength::kSetSidecar) {
    return std::any_of(uses.begin(), uses.end(),
                       [&](const ImageUse& use) { return use.kind == kind && use.strength <= at_least; });
  };
  // The engine makes the normal map from these heights.
  const auto is_set_to_data = [](const ImageUse& use) {
    return use.kind == SlotKind::kData && use.strength == UseStrength::kSetSidecar;
  };
  if (std::any_of(uses.begin(), uses.end(), is_set_to_data))
    std::erase_if(uses, [](const ImageUse& use) { return use.kind == SlotKind::kNormal; });
  const bool color_and_more = has(SlotKind::kColor) && (has(SlotKind::kNormal) || has(SlotKind::kData) ||
                                                        has(SlotKind::kBump) || has(SlotKind::kNotColor));
  if (!color_and_more && !(has(SlotKind::kNormal) && has(SlotKind::kData))) return;
  for (ImageUse& use : uses) use.strength = std::max(use.strength, UseStrength::kKey);
}

MaterialEvidence ToEvidence(const UsesByMaterial& by_material) {
  MaterialEvidence evidence;
  for (const auto& [material, uses] : by_material) {
    evidence.files.push_back(material);
    evidence.uses.insert(evidence.uses.end(), uses.begin(), uses.end());
  }
  return evidence;
}

Finding SearchWasCutShort() {
  Finding warning =
      MakeWarning(FindingCode::kUnreadableMaterial,
                  "its project is too large to search, so a material may have been missed",
                  "run `lintex init` on the project, which reads every material, or pass --no-materials");
  warning.cause = "files lie in a project that is too large to search for materials";
  warning.group_fix = warning.fix;
  return warning;
}

}  // namespace

struct MaterialIndex::State {
  explicit State(FolderCache& cache)
      : folders(cache), areas(cache), unlimited_areas(cache, kNoSearchBudget), models(cache) {}

  FolderCache& folders;
  SearchAreas areas;
  SearchAreas unlimited_areas;
  ModelLookup models;
  EngineLookup engines;
  UsesByImage given;
  const SearchArea* whole_tree = nullptr;

  // For Consulted.
  std::mutex mutex;
  std::set<const Folder*> near_folders;
  std::set<const SearchArea*> searched;
  std::set<const ModelLookup::List*> lists;
  std::set<fs::path> used;
};

MaterialIndex::MaterialIndex(std::span<const Model> models, FolderCache& folders, const fs::path& whole_tree)
    : state_(std::make_unique<State>(folders)) {
  for (const Model& model : models) AddUsesOf(model, folders, state_->given);
  if (!whole_tree.empty()) state_->whole_tree = &state_->unlimited_areas.Below(folders.Get(whole_tree));
}

MaterialIndex::~MaterialIndex() = default;

MaterialEvidence MaterialIndex::Find(const fs::path& image, const std::vector<fs::path>* listed_models) {
  State& state = *state_;
  const Folder& own = state.folders.Get(image.parent_path());
  const Folder& above = state.folders.GetByRealPath(own.path.parent_path());
  const fs::path real = own.path / PathFromUtf8(state.folders.NameAsListed(own, ToUtf8(image.filename())));

  UsesByMaterial uses;
  if (const auto found = state.given.find(real); found != state.given.end()) uses = found->second;
  if (listed_models != nullptr) state.models.Collect(*listed_models, real, uses);
  std::vector<Finding> findings;
  for (const Folder* folder : {&above, &own}) {
    if (auto warning = state.models.Collect(state.areas.ModelsIn(*folder), real, uses))
      findings.push_back(*std::move(warning));
    if (&above == &own) break;  // The root.
  }
  MaterialEvidence evidence = ToEvidence(uses);
  std::vector<const SearchArea*> areas;
  const auto is_slot = [](const ImageUse& use) { return use.strength == UseStrength::kSlot; };
  if (std::none_of(evidence.uses.begin(), evidence.uses.end(), is_slot)) {
    areas = state.areas.For(own);
    if (state.whole_tree != nullptr) areas.push_back(state.whole_tree);
    for (const SearchArea* area : areas) state.models.Collect(area->models, real, uses);
    // A far model counts as it does among the inputs: without the engines' materials.
    evidence = ToEvidence(uses);
    if (std::none_of(evidence.uses.begin(), evidence.uses.end(), is_slot)) {
      MergeUses(state.engines.Find(real, state.areas.SidecarsIn(own), areas), uses);
      evidence = ToEvidence(uses);
    }
    LowerContradictions(evidence.uses);
    if (state.whole_tree == nullptr && state.areas.IsCutShort(own)) findings.push_back(SearchWasCutShort());
  }
  evidence.findings = std::move(findings);

  const std::lock_guard lock(state.mutex);
  state.near_folders.insert({&own, &above});
  if (listed_models != nullptr) state.lists.insert(listed_models);
  state.searched.insert(areas.begin(), areas.end());
  state.used.insert(evidence.files.begin(), evidence.files.end());
  return evidence;
}

std::vector<fs::path> MaterialIndex::Consulted() const {
  const std::lock_guard lock(state_->mutex);
  std::set<fs::path> paths = state_->used;
  for (const Folder* folder : state_->near_folders) {
    const std::vector<fs::path>& models = state_->areas.ModelsIn(*folder);
    paths.insert(models.begin(), models.end());
    paths.insert(folder->path);
  }
  for (const ModelLookup::List* list : state_->lists) {
    for (const fs::path& model : *list) {
      if (os::Exists(model)) paths.insert(state_->folders.RealFile(model));
    }
  }
  for (const SearchArea* area : state_->searched) {
    paths.insert(area->models.begin(), area->models.end());
    paths.insert(area->materials.begin(), area->materials.end());
    for (const Folder* folder : area->folders) paths.insert(folder->path);
  }
  return {paths.begin(), paths.end()};
}

}  // namespace lintex
