#include "plan/clashes.h"

#include <map>

#include "base/spelling.h"
#include "findings/codes.h"
#include "os/folders.h"
#include "store/own_outputs.h"

namespace lintex {
namespace {

using Clash = std::vector<Task*>;

template <typename Key>
std::vector<Clash> GroupTasks(const Clash& tasks, const Key& key_of) {
  std::map<std::string, Clash> groups;
  for (Task* task : tasks) groups[key_of(*task)].push_back(task);
  std::vector<Clash> clashes;
  for (auto& [key, group] : groups) {
    if (group.size() > 1) clashes.push_back(std::move(group));
  }
  return clashes;
}

bool IsCooked(const Task* task) { return IsCookedFile(task->MainSource().Name()); }

class ClashSettler {
 public:
  explicit ClashSettler(Plan& plan) : plan_(plan) {}

  void Run(const std::function<bool()>& folds_case) {
    Clash all;
    for (Task& task : plan_.tasks) all.push_back(&task);
    // By the real path, since two folders below the output folder may be one.
    const auto output_of = [&](const Task& task) { return ToUtf8(folders_.RealFile(task.output)); };
    std::optional<bool> ignores_case;
    for (const Clash& alike : GroupTasks(all, [&](const Task& task) { return NameKey(output_of(task)); })) {
      std::vector<Clash> clashes = GroupTasks(alike, output_of);
      if (clashes.size() != 1 || clashes[0] != alike) {
        if (!ignores_case) ignores_case = folds_case();
        if (*ignores_case) clashes = {alike};
      }
      for (const Clash& clash : clashes) Settle(clash);
    }
    std::vector<Task> kept;
    for (Task& task : plan_.tasks) {
      if (!passed_over_.contains(&task)) kept.push_back(std::move(task));
    }
    plan_.tasks = std::move(kept);
  }

 private:
  fs::path FileOf(const Task* task) { return folders_.RealFile(task->MainSource().Name()); }
  fs::path FolderOf(const Task* task) { return FileOf(task).parent_path(); }

  void Settle(Clash clash) {
    for (const Task* task : Clash(clash)) {
      const Task* better = BetterSourceInModel(task, clash);
      if (better == nullptr) better = SourceBeside(task, clash);
      if (better == nullptr) continue;
      PassOver(*task, *better);
      std::erase(clash, task);
    }
    for (size_t i = 0; i < clash.size() && clash.size() > 1; ++i)
      Refuse(*clash[i], *clash[(i + 1) % clash.size()]);
  }

  const Task* BetterSourceInModel(const Task* task, const Clash& clash) {
    if (!better_sources_) ListBetterSources();
    for (const Task* other : clash) {
      if (better_sources_->contains({FileOf(task), FileOf(other)})) return other;
    }
    return nullptr;
  }

  void ListBetterSources() {
    auto& pairs = better_sources_.emplace();
    for (const Model& model : plan_.models) {
      for (const std::vector<fs::path>& best_first : model.alternatives) {
        for (size_t worse = 1; worse < best_first.size(); ++worse) {
          for (size_t better = 0; better < worse; ++better)
            pairs.emplace(folders_.RealFile(best_first[worse]), folders_.RealFile(best_first[better]));
        }
      }
    }
    std::erase_if(pairs, [](const auto& pair) { return pair.first == pair.second; });
  }

  const Task* SourceBeside(const Task* task, const Clash& clash) {
    if (!IsCooked(task)) return nullptr;
    for (const Task* other : clash) {
      if (!IsCooked(other) && FolderOf(other) == FolderOf(task)) return other;
    }
    return nullptr;
  }

  void PassOver(const Task& task, const Task& better) {
    passed_over_.insert(&task);
    plan_.passed_over.push_back(task.MainSource().path);
    const std::string message = fmt::format("it is taken for a copy of {}, which is converted instead",
                                            ToUtf8(better.MainSource().Name().filename()));
    plan_.others.push_back(
        {.input = task.MainSource().Name(),
         .status = Status::kInspected,
         .findings = {MakeNote(FindingCode::kPassedOver, message, "--keep-extension converts both")}});
  }

  void Refuse(Task& task, const Task& other) {
    const fs::path name = other.MainSource().Name();
    const bool extensions_differ = LowerExtension(name) != LowerExtension(task.MainSource().Name());
    const char* keep_apart = extensions_differ                     ? "keep both with --keep-extension"
                             : FolderOf(&task) != FolderOf(&other) ? "keep their folders apart with --root"
                                                                   : "rename one";
    task.error = fmt::format("{} would also be written from {}; {}, or leave one out with --exclude",
                             ToUtf8(task.output), ToUtf8(name), keep_apart);
  }

  Plan& plan_;
  FolderCache folders_;
  std::set<const Task*> passed_over_;
  // Pairs of a file and a better source of the same glTF texture. Listed on first need.
  std::optional<std::set<std::pair<fs::path, fs::path>>> better_sources_;
};

}  // namespace

void SettleClashes(Plan& plan, const std::function<bool()>& folds_case) {
  ClashSettler(plan).Run(folds_case);
}

}  // namespace lintex
