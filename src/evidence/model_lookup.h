// Finds the models that use an image, parsing only those that mention its name.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/once_map.h"
#include "evidence/model.h"
#include "os/folders.h"

namespace lintex {

// By the material's real path, which makes the order the same on every run. A file that a material includes
// has an entry with no uses.
using UsesByMaterial = std::map<std::filesystem::path, std::vector<ImageUse>>;
using UsesByImage = std::map<std::filesystem::path, UsesByMaterial>;  // By the image's real path.

void MergeUses(const UsesByMaterial& from, UsesByMaterial& into);
void AddUsesOf(const Model& model, FolderCache& folders, UsesByImage& by_image);

// Thread-safe. Each model is scanned once and parsed at most once, in however many lists it is.
class ModelLookup {
 public:
  using List = std::vector<std::filesystem::path>;

  explicit ModelLookup(FolderCache& folders) : folders_(folders) {}

  // Adds what `models` say about the image at this real path; the list must live as long as this object.
  // Returns a warning if one of them cannot be read and might have used the image.
  std::optional<Finding> Collect(const List& models, const std::filesystem::path& image,
                                 UsesByMaterial& uses);

 private:
  struct Parsed {
    UsesByImage uses;
    std::optional<Finding> warning;
  };
  struct Index {
    std::mutex mutex;
    std::map<std::string, std::vector<const std::filesystem::path*>> unloaded;  // By mention.
    std::set<const Parsed*> loaded;
    UsesByImage uses;
    std::map<std::string, Finding> warnings;  // By mention.
  };

  const Parsed& Parse(const std::filesystem::path& model);
  void Load(const std::filesystem::path& model, const std::string& mention, Index& index);

  FolderCache& folders_;
  OnceMap<std::filesystem::path, std::optional<std::set<std::string>>> mentions_;
  OnceMap<std::filesystem::path, Parsed> parsed_;
  OnceMap<const List*, std::unique_ptr<Index>> indexes_;
};

}  // namespace lintex
