#include "plan/assemblies.h"

#include <algorithm>
#include <map>
#include <set>

#include "codecs/decode.h"
#include "os/folders.h"
#include "plan/engine_container.h"
#include "plan/environments.h"
#include "plan/make_task.h"
#include "plan/picture_order.h"

#include "options/option_table.h"
#include "options/rules_parser.h"
#include "os/paths.h"

namespace lintex {
namespace {

std::string OriginOf(const MatchedAssembly& matched) {
  return fmt::format("{}:{}", ToUtf8(matched.file), matched.rule->line);
}

class AssemblyMaker {
 public:
  AssemblyMaker(const TextureOptions& flags, const Job& job, const Plan& plan)
      : flags_(flags), job_(job), plan_(plan) {}

  // Rules apply to a pack by its own name, as if it were a file beside the one that matched.
  Task MakePack(const Task& task, const MatchedAssembly& matched) const {
    const fs::path& file = task.MainSource().path;
    const fs::path name = PairedPath(PathFromUtf8(matched.rule->output), file).filename() += file.extension();
    std::vector<PackPart> parts = matched.rule->pack;
    for (PackPart& part : parts) {
      if (part.file.empty()) continue;
      part.file = HasPlaceholder(ToUtf8(part.file)) ? PairedPath(part.file, file)
                                                    : matched.file.parent_path() / part.file;
    }
    Task pack = MakePackTask({.source = {file}, .is_named = task.is_named}, parts,
                             RulesFor(file.parent_path() / name, matched), flags_);
    SetOutput(pack, PathFromUtf8(task.output.name).parent_path() / name, matched);
    return pack;
  }

  // From one panorama, cross or strip.
  Task MakeCubeOfSheet(const Task& task, const MatchedAssembly& matched) const {
    const fs::path name = task.MainSource().Name();
    Task cube =
        JoinTasks({MakeFace(task.MainSource(), task.is_named, matched)}, {JoinedPictures::Kind::kCube});
    SetOutput(cube, PathFromUtf8(task.output.name).parent_path() / CubeName(name, matched), matched);
    return cube;
  }

  // The cube lies beside the place of its folder, and is named after that.
  Task MakeCubeOfFolder(const std::vector<const Task*>& found, const MatchedAssembly& matched) const {
    const Task& first = *found.front();
    const fs::path folder = first.MainSource().path.parent_path();
    std::vector<Task> faces;
    for (const fs::path& file : FacesIn(folder, found)) {
      Task face = MakeFace({file}, first.is_named, matched);
      if (!face.options.skip.value_or(false)) faces.push_back(std::move(face));
    }
    if (faces.empty()) faces.push_back(MakeFace(first.MainSource(), first.is_named, matched));
    const size_t count = faces.size();
    const bool is_ordered = count == 1 || OrderFacesOfFolder(faces);
    Task cube = JoinTasks(std::move(faces), {JoinedPictures::Kind::kCube});
    if (!is_ordered) {
      cube.error = fmt::format(
          "the {} at {} needs six faces named like posx and negx, or numbered, but {} holds {} images{}",
          Name(matched.rule->kind), OriginOf(matched), ToUtf8(folder), count,
          count == 6 ? " whose names do not tell their faces" : "");
    }
    fs::path as_file = os::AbsolutePath(folder) += first.MainSource().path.extension();
    SetOutput(cube, PathFromUtf8(first.output.name).parent_path().parent_path() / CubeName(as_file, matched),
              matched);
    return cube;
  }

 private:
  AppliedRules RulesFor(const fs::path& name, const MatchedAssembly& matched) const {
    AppliedRules applied = plan_.rules.For(name);
    ApplySettings(matched, applied);
    return applied;
  }

  Task MakeFace(const Source& source, bool is_named, const MatchedAssembly& matched) const {
    return MakeTask({.source = source, .is_named = is_named}, RulesFor(source.Name(), matched), flags_);
  }

  // A face that is named alone still makes the whole cube.
  static std::vector<fs::path> FacesIn(const fs::path& folder, const std::vector<const Task*>& found) {
    std::vector<fs::path> files;
    if (found.front()->is_named && found.size() < 6) {
      for (const std::string& name : ListFolder(folder.empty() ? "." : folder).names) {
        if (IsImageExtension(ExtensionOf(name)) && !name.starts_with('.'))
          files.push_back(folder / PathFromUtf8(name));
      }
    }
    for (size_t i = 0, count = files.empty() ? found.size() : 0; i < count; ++i)
      files.push_back(found[i]->MainSource().path);
    const auto is_late = [](const fs::path& file) { return IsLateExtension(LowerExtension(file)); };
    if (!std::ranges::all_of(files, is_late)) std::erase_if(files, is_late);
    std::sort(files.begin(), files.end());
    return files;
  }

  static fs::path CubeName(const fs::path& file, const MatchedAssembly& matched) {
    if (matched.rule->output.empty()) return file.filename();
    return PairedPath(PathFromUtf8(matched.rule->output), file).filename() += file.extension();
  }

  void SetOutput(Task& task, const fs::path& relative_path, const MatchedAssembly& matched) const {
    task.title = fmt::format("the {} {}", Name(matched.rule->kind), ToUtf8(relative_path.stem()));
    task.kind = OutputKind::kByRule;
    if (matched.rule->kind == AssemblyRule::Kind::kEnvironment)
      return TurnIntoEnvironment(task, relative_path, job_.output);
    task.output.path = job_.output;
    if (plan_.output_is_file) return;
    SettleContainer(job_, *plan_.finder, task);
    NameOutput(task, relative_path, job_.output);
  }

  const TextureOptions& flags_;
  const Job& job_;
  const Plan& plan_;
};

struct CubeFolder {
  MatchedAssembly matched;
  std::vector<const Task*> faces;
};

}  // namespace

void AddAssemblies(const TextureOptions& flags, const Job& job, Plan& plan) {
  using enum AssemblyRule::Kind;
  const AssemblyMaker maker(flags, job, plan);
  std::vector<Task> made;
  std::vector<bool> is_face(plan.tasks.size());
  // By the folder of the outputs, that of the faces, and what is made of them.
  std::map<std::tuple<fs::path, fs::path, AssemblyRule::Kind>, CubeFolder> folders;
  std::set<std::pair<std::string, std::vector<fs::path>>> packs;
  for (size_t i = 0; i < plan.tasks.size(); ++i) {
    const Task& task = plan.tasks[i];
    if (task.rules.empty() || task.is_excluded || task.MainSource().embedded != nullptr) continue;
    std::set<AssemblyRule::Kind> taken_into;
    for (const MatchedAssembly& matched : plan.rules.AssembliesFor(task.MainSource().path)) {
      const AssemblyRule::Kind kind = matched.rule->kind;
      if (plan.output_is_file && (kind != kCube || matched.is_by_folder)) continue;
      if (job.envmap && kind != kEnvironment) continue;
      // A rule may well skip the parts of a pack, so that only the pack is made.
      if (kind == kPack) {
        Task pack = maker.MakePack(task, matched);
        std::vector<fs::path> files;
        for (const NodeInput& input : pack.inputs) files.push_back(input.source.path);
        std::sort(files.begin(), files.end());
        // Several of its parts may match.
        if (packs.emplace(pack.output.name + OriginOf(matched), std::move(files)).second)
          made.push_back(std::move(pack));
      } else if (!task.options.skip.value_or(false) && taken_into.insert(kind).second) {
        is_face[i] = true;
        if (!matched.is_by_folder) {
          made.push_back(maker.MakeCubeOfSheet(task, matched));
          continue;
        }
        const std::tuple key(PathFromUtf8(task.output.name).parent_path(),
                             task.MainSource().path.parent_path(), kind);
        folders.try_emplace(key, CubeFolder{matched}).first->second.faces.push_back(&task);
      }
    }
  }
  for (const auto& [key, folder] : folders)
    made.push_back(maker.MakeCubeOfFolder(folder.faces, folder.matched));
  if (made.empty()) return;
  std::vector<Task> all;
  for (size_t i = 0; i < plan.tasks.size(); ++i) {
    is_face[i] ? plan.NoteUnmade(plan.tasks[i]) : all.push_back(std::move(plan.tasks[i]));
  }
  std::move(made.begin(), made.end(), std::back_inserter(all));
  plan.tasks = std::move(all);
}

}  // namespace lintex
