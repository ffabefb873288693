#include "evidence/reference.h"

#include <algorithm>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/material.h"
#include "evidence/name_pattern.h"
#include "evidence/texture_name.h"
#include "os/status.h"

namespace lintex {
namespace {

using Parts = std::span<const std::string_view>;

class Resolver {
 public:
  // What a last part may hold, beside the name itself.
  enum class Placeholders { kNone, kTiles, kTilesAndVariables };

  Resolver(const fs::path& material, Placeholders placeholders, FolderCache& folders)
      : material_(material), placeholders_(placeholders), folders_(folders) {}

  std::vector<fs::path> AsWritten(std::string_view path) const {
    // "//" starts the name of a network share, which is not ours to open.
    if (path.starts_with("//")) return {};
    const std::string root = ToUtf8(PathFromUtf8(path).root_path());  // "/", or on Windows also "C:/".
    return Walk(root.empty() ? material_.parent_path() : PathFromUtf8(root),
                Split(path.substr(root.size()), '/'));
  }

  // Paths from the artist's machine mostly keep their last folders, or just the name.
  std::vector<fs::path> Moved(std::string_view path) const {
    constexpr size_t kMostParts = 4;
    std::vector<std::string_view> parts = Split(path, '/');
    std::erase_if(parts, [](std::string_view part) { return part.empty() || part == "." || part == ".."; });
    if (parts.empty()) return {};
    for (size_t count = std::min(parts.size(), kMostParts); count > 0; --count) {
      std::vector<fs::path> files = Walk(material_.parent_path(), Parts(parts).last(count));
      if (!files.empty()) return files;
    }
    const std::string own = ToUtf8(material_.stem());
    for (const std::string_view folder :
         {own.c_str(), "textures", "texture", "tex", "maps", "images", "../textures"}) {
      std::vector<std::string_view> guess = Split(folder, '/');
      guess.push_back(parts.back());
      std::vector<fs::path> files = Walk(material_.parent_path(), guess);
      if (!files.empty()) return files;
    }
    return {};
  }

 private:
  std::vector<fs::path> Walk(fs::path path, Parts parts) const {
    for (const std::string_view& part : parts) {
      if (part.empty() || part == ".") continue;
      if (part == ".." && path.has_filename() && path.filename() != ".." && path.filename() != "." &&
          !os::IsLink(path)) {
        path = path.parent_path();
      } else {
        fs::path next = path / PathFromUtf8(folders_.NameAsListed(folders_.Get(path), part));
        if (!os::Exists(next)) return &part == &parts.back() ? Matches(path, part) : std::vector<fs::path>();
        path = std::move(next);
      }
    }
    if (!os::IsRegularFile(path)) return {};
    return {path};
  }

  std::vector<fs::path> Matches(const fs::path& folder, std::string_view name) const {
    const NamePattern pattern(name, placeholders_ == Placeholders::kTilesAndVariables);
    std::vector<fs::path> files;
    if (placeholders_ == Placeholders::kNone || pattern.IsPlain()) return files;
    for (const std::string_view other : folders_.NamesStartingWith(folders_.Get(folder), pattern.Start())) {
      if (HasTextureExtension(other) && pattern.Matches(other)) files.push_back(folder / PathFromUtf8(other));
    }
    return files;
  }

  const fs::path& material_;
  Placeholders placeholders_;
  FolderCache& folders_;
};

// The paths that a reference may mean, the likeliest first.
std::vector<std::string> SpellingsOf(const fs::path& material, std::string_view reference) {
  if (IsRemote(reference) || reference.size() >= kMaxReferenceBytes) return {};
  if (!SchemeOf(reference).empty()) reference.remove_prefix(std::string_view("file://").size());
  // glTF encodes its URIs and the other formats do not, but exporters mix that up.
  std::vector<std::string> spellings{WithForwardSlashes(PercentDecode(reference)),
                                     WithForwardSlashes(reference)};
  if (!LowerExtension(material).starts_with(".gl")) std::swap(spellings[0], spellings[1]);
  if (spellings[0] == spellings[1]) spellings.pop_back();
  // The system would cut such a name short, and open another file.
  std::erase_if(spellings, [](const std::string& path) { return path.find('\0') != std::string::npos; });
  return spellings;
}

}  // namespace

Resolution FindReferenced(const fs::path& material, std::string_view reference, FolderCache& folders) {
  const std::vector<std::string> spellings = SpellingsOf(material, reference);
  const bool has_variables = LowerExtension(material) == ".mtlx";
  const Resolver resolver(
      material, has_variables ? Resolver::Placeholders::kTilesAndVariables : Resolver::Placeholders::kTiles,
      folders);
  for (const auto find : {&Resolver::AsWritten, &Resolver::Moved}) {
    for (const std::string& path : spellings) {
      std::vector<fs::path> files = (resolver.*find)(path);
      if (files.empty()) continue;
      const std::string_view name = std::string_view(path).substr(path.rfind('/') + 1);
      const bool is_open = NamePattern(name, has_variables).HasUnknownVariable() &&
                           NameKey(name) != NameKey(ToUtf8(files.front().filename()));
      return {std::move(files), find == &Resolver::Moved, is_open};
    }
  }
  return {};
}

std::vector<fs::path> ResolveReference(const fs::path& material, std::string_view reference,
                                       FolderCache& folders) {
  return FindReferenced(material, reference, folders).files;
}

std::optional<fs::path> ResolveExactly(const fs::path& material, std::string_view reference,
                                       FolderCache& folders) {
  const Resolver resolver(material, Resolver::Placeholders::kNone, folders);
  for (const std::string& path : SpellingsOf(material, reference)) {
    std::vector<fs::path> files = resolver.AsWritten(path);
    if (!files.empty()) return std::move(files.front());
  }
  return std::nullopt;
}

}  // namespace lintex
