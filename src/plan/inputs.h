// Finding the images that a job's inputs stand for.
#pragma once

#include <set>
#include <vector>

#include "lintex/convert.h"
#include "plan/source.h"

namespace lintex {

struct Input {
  Source source;
  fs::path relative_path;  // Below the output folder, with the source's extension. It never leads out of it.
  bool is_named = false;   // It, or its model, is one of the job's inputs and was not found in a folder.
  bool is_excluded = false;
  // Where it lies below the output folder, if a search of that folder found it; else empty.
  fs::path found_in_output;
};

// Where a job takes its sources from. All paths but the last are absolute.
struct InputScope {
  struct Folder {
    fs::path path;
    fs::path output_prefix;  // Its outputs lie below this, in the output folder.
    bool has_sources = false;
  };
  std::vector<Folder> folders;
  std::set<fs::path> folders_of_named;  // Those that hold the files and models named by the job,
  fs::path named_in;                    // and the nearest that holds them all.
  std::vector<fs::path> missing;        // The inputs that do not exist.
};

// Whether files lie in the job's input folders, by their spelling or once links are resolved. A model that
// was merely found in a folder does not widen the job to files outside them.
class InputFolders {
 public:
  explicit InputFolders(const InputScope& scope);
  bool Hold(const fs::path& file, FolderCache& folders) const;

 private:
  std::vector<fs::path> spelled_;
  std::vector<fs::path> real_;
};

// A file that a model refers to, spelled like the model, unless a link on the way makes that another file.
fs::path SpelledLike(const fs::path& model, const fs::path& file);

struct Inputs {
  std::vector<Model> models;        // Sources point into these.
  std::vector<Input> model_inputs;  // One for each of them.
  std::vector<Input> images;        // In the order given; a folder's are sorted, with numbers by value.
  // Inputs that are no texture but have something to report: an unreadable folder, a model with a warning.
  std::vector<FileReport> others;
  std::vector<fs::path> searched;  // The folders and models that were searched for images.
  InputScope scope;
};

// What a search does with the outputs in a folder that lintex has converted into, unless the job names it.
// The last also takes .ktx and .astc files, there and elsewhere.
enum class OutputFolders { kPassOver, kSearch, kSearchForEngine };

// Throws UsageError for an input outside the job's root, or a glob that cannot be understood.
Inputs FindInputs(const Job& job, OutputFolders output_folders);

}  // namespace lintex
