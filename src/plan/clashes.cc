#include "plan/clashes.h"

#include <map>

#include "base/spelling.h"
#include "findings/codes.h"
#include "os/folders.h"
#include "state/marks.h"

namespace lintex {
namespace {

struct Claim {
  Node* node;
  const Output* output;
};
using Clash = std::vector<Claim>;

template <typename KeyOf>
std::vector<Clash> GroupClaims(const Clash& claims, const KeyOf& key_of) {
  std::map<std::string, Clash> groups;
  for (const Claim& claim : claims) groups[key_of(claim)].push_back(claim);
  std::vector<Clash> clashes;
  for (auto& [key, group] : groups) {
    if (group.size() > 1) clashes.push_back(std::move(group));
  }
  return clashes;
}

std::vector<Clash> FindClashes(Plan& plan, FolderCache& folders, const std::function<bool()>& folds_case) {
  Clash all;
  for (Node* node : plan.Nodes()) {
    if (node->is_transient) continue;
    all.push_back({node, &node->output});
    for (const Output& file : node->side_files) all.push_back({node, &file});
  }
  // By the real path, since two folders below the output folder may be one.
  const auto path_of = [&](const Claim& claim) { return ToUtf8(folders.RealFile(claim.output->path)); };
  std::optional<bool> ignores_case;
  std::vector<Clash> found;
  for (const Clash& alike : GroupClaims(all, [&](const Claim& claim) { return NameKey(path_of(claim)); })) {
    std::vector<Clash> clashes = GroupClaims(alike, path_of);
    if (clashes.size() != 1 || clashes[0].size() != alike.size()) {
      if (!ignores_case) ignores_case = folds_case();
      if (*ignores_case) clashes = {alike};
    }
    found.insert(found.end(), clashes.begin(), clashes.end());
  }
  return found;
}

class ClashAvoider {
 public:
  explicit ClashAvoider(Plan& plan) : plan_(plan) {}

  void Run(const std::function<bool()>& folds_case) {
    for (const Clash& clash : FindClashes(plan_, folders_, folds_case)) Avoid(clash);
    if (passed_over_.empty()) return;
    std::vector<Task> kept;
    for (Task& task : plan_.tasks) {
      if (!passed_over_.contains(&task)) kept.push_back(std::move(task));
    }
    plan_.tasks = std::move(kept);
  }

 private:
  static bool IsCooked(const Node* node) { return IsCookedFile(node->MainSource().Name()); }
  fs::path FileOf(const Node* node) { return folders_.RealFile(node->MainSource().Name()); }

  void Avoid(const Clash& clash) {
    std::vector<const Node*> left;
    for (const Claim& claim : clash) left.push_back(claim.node);
    for (const Claim& claim : clash) {
      const Node* better = BetterSourceInModel(claim.node, left);
      if (better == nullptr) better = SourceBeside(claim.node, left);
      if (better != nullptr) {
        PassOver(*claim.node, *better);
        std::erase(left, claim.node);
      } else if (claim.node->origin.embedded != nullptr && claim.node->options.keep_extension == true) {
        AddExtensionOfModel(*claim.node);
      }
    }
  }

  // "m/paint.png.ktx2" becomes "m_glb/paint.png.ktx2". The name "m.glb" may be that of the new model.
  static void AddExtensionOfModel(Node& node) {
    const std::string suffix = '_' + LowerExtension(node.origin.path).substr(1);
    const auto moved = [&](const fs::path& file) {
      return (file.parent_path() += PathFromUtf8(suffix)) / file.filename();
    };
    node.output = {moved(node.output.path), ToUtf8(moved(PathFromUtf8(node.output.name)))};
  }

  const Node* BetterSourceInModel(const Node* node, std::span<const Node* const> rivals) {
    if (!better_sources_) better_sources_ = ListBetterSources();
    for (const Node* other : rivals) {
      if (better_sources_->contains({FileOf(node), FileOf(other)})) return other;
    }
    return nullptr;
  }

  using FilePairs = std::set<std::pair<fs::path, fs::path>>;

  FilePairs ListBetterSources() {
    FilePairs pairs;
    for (const Model& model : plan_.models) {
      for (const std::vector<fs::path>& best_first : model.alternatives) {
        for (size_t worse = 1; worse < best_first.size(); ++worse) {
          for (size_t better = 0; better < worse; ++better)
            pairs.emplace(folders_.RealFile(best_first[worse]), folders_.RealFile(best_first[better]));
        }
      }
    }
    std::erase_if(pairs, [](const auto& pair) { return pair.first == pair.second; });
    return pairs;
  }

  const Node* SourceBeside(const Node* node, std::span<const Node* const> rivals) {
    if (!IsCooked(node)) return nullptr;
    for (const Node* other : rivals) {
      if (!IsCooked(other) && FileOf(other).parent_path() == FileOf(node).parent_path()) return other;
    }
    return nullptr;
  }

  void PassOver(const Node& node, const Node& better) {
    passed_over_.insert(&node);
    plan_.passed_over.push_back(node.MainSource().path);
    const std::string message = fmt::format("it is taken for a copy of {}, which is converted instead",
                                            ToUtf8(better.MainSource().Name().filename()));
    plan_.others.push_back(
        {.input = node.MainSource().Name(),
         .status = Status::kInspected,
         .findings = {MakeNote(FindingCode::kPassedOver, message, "--keep-extension converts both")}});
  }

  Plan& plan_;
  FolderCache folders_;
  std::set<const Node*> passed_over_;
  // Pairs of a file and a better source of the same glTF texture. Listed on first need.
  std::optional<FilePairs> better_sources_;
};

std::string_view HowToKeepApart(const Source& one, const Source& other, FolderCache& folders) {
  if (LowerExtension(one.path) != LowerExtension(other.path) ||
      LowerExtension(one.Name()) != LowerExtension(other.Name()))
    return "keep both with --keep-extension";
  return folders.RealFile(one.Name()).parent_path() != folders.RealFile(other.Name()).parent_path()
             ? "keep their folders apart with --root"
             : "rename one";
}

}  // namespace

void AvoidClashes(Plan& plan, const std::function<bool()>& folds_case) { ClashAvoider(plan).Run(folds_case); }

void RefuseClashes(Plan& plan, const std::function<bool()>& folds_case) {
  FolderCache folders;
  for (const Clash& clash : FindClashes(plan, folders, folds_case)) {
    for (size_t i = 0; i < clash.size(); ++i) {
      const auto& [node, output] = clash[i];
      const Source& other = clash[(i + 1) % clash.size()].node->MainSource();
      node->error = fmt::format("{} would also be written from {}; {}, or leave one out with --exclude",
                                ToUtf8(output->path), ToUtf8(other.Name()),
                                HowToKeepApart(node->MainSource(), other, folders));
    }
  }
}

}  // namespace lintex
