// Walking an input folder.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <vector>

#include "options/glob.h"
#include "os/file.h"
#include "plan/inputs.h"

namespace lintex {

// The globs of --exclude.
class Exclusions {
 public:
  // Throws UsageError.
  explicit Exclusions(const std::vector<std::string>& globs);

  // By the path below its input. A glob with a slash may also match `path`, which starts with that input.
  bool Match(const fs::path& path, const fs::path& relative_path) const;

 private:
  std::vector<Glob> names_;
  std::vector<Glob> paths_;
};

// It follows links, and passes over the job's output folder and what is excluded.
class FolderSearch {
 public:
  using OnFile = std::function<void(const fs::path& file, const fs::path& relative_path)>;

  // The folders that it lists or passes over go into `inputs`.
  FolderSearch(const Job& job, OutputFolders output_folders, const Exclusions& exclusions, Inputs& inputs);

  // Calls `on_file` for each file at any depth, in natural order, with its path below `folder`.
  void Run(const fs::path& folder, const OnFile& on_file);

 private:
  struct Visits {
    int count = 0;
    bool is_in_cycle = false;
    bool was_reported = false;
  };

  void Enter(const fs::path& folder, const fs::path& relative_path, const OnFile& on_file);
  void EnterSubfolder(const fs::path& folder, const fs::path& relative_path, const OnFile& on_file);
  bool ShouldEnter(const fs::path& folder, bool is_link);

  OutputFolders output_folders_;
  const Exclusions& exclusions_;
  Inputs& inputs_;
  std::optional<os::FileId> output_id_;
  std::vector<os::FileId> ancestors_;
  std::map<os::FileId, Visits> visits_;
  int links_above_ = 0;  // On the way from the input to the current folder.
};

}  // namespace lintex
