#include "evidence/engine_lookup.h"

#include <algorithm>
#include <functional>
#include <span>
#include <tuple>
#include <unordered_set>

#include "base/spelling.h"
#include "evidence/name_pattern.h"
#include "evidence/readers.h"
#include "evidence/texture_name.h"

namespace lintex {
namespace {

// Whether a material's bytes may hold one of these lower-case texts. It errs towards yes where escapes,
// UTF-16 or compression could hide them.
bool MayHold(std::string_view bytes, std::span<const std::string> needles) {
  using namespace std::string_view_literals;
  for (const std::string_view mark : {"\0"sv, "\\u00"sv, "&#"sv, "%4"sv, "%5"sv, "%6"sv, "%7"sv}) {
    if (bytes.find(mark) != std::string_view::npos) return true;
  }
  const std::string lower = ToLower(bytes);
  return std::any_of(needles.begin(), needles.end(), [&](const std::string& needle) {
    return std::search(lower.begin(), lower.end(),
                       std::boyer_moore_horspool_searcher(needle.begin(), needle.end())) != lower.end();
  });
}

// The longest run of ASCII letters in a stem, which every spelling of it holds. Runs of one or two letters do
// not count, since a reference to a sky leaves out the side: "sky" for "sky_ft".
std::string NeedleFor(std::string_view stem) {
  std::string_view longest;
  for (auto at = stem.begin(); at != stem.end();) {
    const auto end = std::find_if_not(at, stem.end(), IsLower);
    if (end - at > std::max<ptrdiff_t>(2, std::ssize(longest))) longest = {at, end};
    at = end == stem.end() ? end : end + 1;
  }
  return std::string(longest);
}

// With `needles`, a file that holds none of them is not parsed.
std::vector<MaterialImage> ReadQuietly(const fs::path& path, MaterialKind kind,
                                       std::span<const std::string> needles = {}) {
  const std::string name = MaterialName(path);
  try {
    const Buffer text = ReadMaterialText(path, *FindMaterialReader(kind, name));
    if (!needles.empty() && !MayHold(AsText(text.view()), needles)) return {};
    const MaterialReader* reader = FindMaterialReader(kind, name, text.view());
    if (reader == nullptr || text.size() > reader->max_bytes) return {};
    std::vector<MaterialImage> images = reader->parse({text.view(), name});
    for (MaterialImage& image : images) {
      for (ImageUse& use : image.uses) {
        use.material = name.substr(name.rfind('/') + 1);
        use.is_sidecar = kind == MaterialKind::kSidecar;
        use.is_tile = NamesTiles(image.name);
      }
    }
    return images;
  } catch (const Error&) {
    return {};  // It may well be no material, and the engine is the one to report a fault.
  }
}

std::string JoinParts(std::span<const std::string> parts) {
  std::string text;
  for (const std::string& part : parts) text.append("/").append(part);
  return text;
}

std::string KeyOfFolder(const fs::path& folder) { return NameKey(ToUtf8(folder)); }

// "wall", and for the tile "wall.1001" also "wall.<udim>".
std::vector<std::string> StemsOfImage(std::string_view file_name) {
  std::vector<std::string> stems = {
      TextureStem(HasTextureExtension(file_name) ? file_name : StemOf(file_name))};
  if (const std::optional<TileName> tile = ParseTileName(stems[0])) stems.push_back(tile->Pattern());
  return stems;
}

// Whether they differ only in where they stand and in the value of their cutoffs.
bool AreOfOneSort(const ImageUse& a, const ImageUse& b) {
  const auto sort = [](const ImageUse& use) {
    return std::tie(use.kind, use.channels, use.wrap, use.sampling, use.alpha, use.roughness, use.color_space,
                    use.is_tile);
  };
  return sort(a) == sort(b) && a.alpha_cutoff.has_value() == b.alpha_cutoff.has_value();
}

}  // namespace

class EngineLookup::IndexBuilder {
 public:
  explicit IndexBuilder(const SearchArea& area) {
    for (const Folder* folder : area.folders) {
      folders_.emplace(KeyOfFolder(folder->path), folder);
      if (std::ranges::count(folder->names, "project.godot") > 0)
        godot_roots_.insert(KeyOfFolder(folder->path));
    }
  }

  void Add(const fs::path& material, const std::vector<MaterialImage>& images) {
    const std::string folder = images.empty() ? "" : KeyOfFolder(material.parent_path());
    for (const MaterialImage& image : images) {
      const auto file = [&](Claims& claims, const std::string& key, UseStrength at_most) {
        for (const ImageUse& use : image.uses)
          AddClaim({&material, &use, std::max(use.strength, at_most)}, claims[key]);
      };
      if (!image.asset_id.empty()) file(index_.by_asset_id, image.asset_id, UseStrength::kSlot);
      if (image.name.empty() || image.name.size() >= kMaxReferenceBytes) continue;
      TextureName name = ParseTextureName(image.name);
      if (name.parts.empty()) continue;
      if (const std::optional<std::string> start = StartOf(name, folder)) {
        const std::string local = FolderOf(name.parts, *start);
        file(index_.by_path, local + '/' + name.parts.back(), UseStrength::kSlot);
        if (image.is_only_beside || Holds(local, name.parts.back())) continue;
      }
      std::erase(name.parts, "..");
      const std::span<const std::string> parts = name.parts;
      file(index_.by_ending, JoinParts(parts), parts.size() > 1 ? UseStrength::kSlot : UseStrength::kKey);
      if (parts.size() > 2) file(index_.by_last_parts, JoinParts(parts.last(2)), UseStrength::kKey);
      if (parts.size() > 1 && name.is_foreign)
        file(index_.by_last_parts, JoinParts(parts.last(1)), UseStrength::kKey);
    }
  }

  Index Finish() && { return std::move(index_); }

  // Keeping one claim of each sort bounds the work for a name that a thousand materials use.
  static void AddClaim(const Claim& claim, std::vector<Claim>& claims) {
    constexpr size_t kMaxClaimsByCutoff = 32;  // Of the other fields, there are only so many values.
    const bool is_new = std::none_of(claims.begin(), claims.end(), [&](const Claim& other) {
      return other.strength == claim.strength && AreOfOneSort(*other.use, *claim.use) &&
             (other.use->alpha_cutoff == claim.use->alpha_cutoff || claims.size() >= kMaxClaimsByCutoff);
    });
    if (is_new) claims.push_back(claim);
  }

 private:
  // The folder that a reference starts at, if that is known. `folder` is the material's.
  std::optional<std::string> StartOf(const TextureName& name, std::string folder) const {
    if (!name.is_rooted) return folder;
    if (!name.is_godots) return std::nullopt;
    while (!godot_roots_.contains(folder)) {
      const size_t slash = folder.rfind('/');
      if (slash == std::string::npos) return std::nullopt;
      folder.resize(slash);
    }
    return folder;
  }

  static std::string FolderOf(std::span<const std::string> parts, std::string folder) {
    for (const std::string& part : parts.first(parts.size() - 1)) {
      if (part == "..") {
        folder.resize(std::min(folder.rfind('/'), folder.size()));
      } else {
        folder.append("/").append(part);
      }
    }
    return folder;
  }

  bool Holds(const std::string& folder_key, const std::string& stem) {
    const auto folder = folders_.find(folder_key);
    if (folder == folders_.end()) return false;
    const auto [stems, is_new] = stems_.try_emplace(folder->second);
    if (is_new) {
      for (const std::string& name : folder->second->names) {
        if (HasTextureExtension(name)) stems->second.insert(TextureStem(name));
      }
    }
    return stems->second.contains(stem);
  }

  std::unordered_map<std::string, const Folder*> folders_;
  std::unordered_map<const Folder*, std::unordered_set<std::string>> stems_;
  std::unordered_set<std::string> godot_roots_;
  Index index_;
};

const EngineLookup::Index& EngineLookup::IndexOf(const SearchArea& area,
                                                 const std::vector<std::string>& needles) {
  return indexes_.Get({&area, needles}, [&] {
    IndexBuilder builder(area);
    for (const fs::path& material : area.materials) {
      builder.Add(material, parsed_.Get({ToUtf8(material), needles}, [&] {
        return ReadQuietly(material, MaterialKind::kEngine, needles);
      }));
    }
    return std::move(builder).Finish();
  });
}

UsesByMaterial EngineLookup::Find(const fs::path& image, const std::set<std::string>& sidecars,
                                  const std::vector<const SearchArea*>& areas) {
  UsesByMaterial uses;
  std::vector<std::string> asset_ids;
  const std::string file_name = ToUtf8(image.filename());
  for (auto name = sidecars.lower_bound(file_name + '.');
       name != sidecars.end() && name->starts_with(file_name + '.'); ++name) {
    if (StemOf(*name) != file_name) continue;
    const fs::path sidecar = image.parent_path() / PathFromUtf8(*name);
    for (MaterialImage& described : ReadQuietly(sidecar, MaterialKind::kSidecar)) {
      uses[sidecar] = std::move(described.uses);
      if (!described.asset_id.empty()) asset_ids.push_back(std::move(described.asset_id));
    }
  }

  // A run's first image may be its only one, and then parsing every material would take longer than
  // converting it. So it gets an index of only those that mention it, which gives the same answer.
  std::call_once(has_first_image_, [&] { first_image_ = image; });
  std::vector<std::string> needles;
  if (image == first_image_) {
    needles = asset_ids;
    needles.push_back(NeedleFor(StemsOfImage(file_name)[0]));
  }
  std::vector<const Index*> indexes;
  for (const SearchArea* area : areas) {
    if (!area->materials.empty()) indexes.push_back(&IndexOf(*area, needles));
  }
  if (indexes.empty()) return uses;

  std::vector<Claim> claims;
  const auto look_up = [&](Claims Index::*table, const std::string& key) {
    for (const Index* index : indexes) {
      const auto found = (index->*table).find(key);
      if (found == (index->*table).end()) continue;
      for (const Claim& claim : found->second) IndexBuilder::AddClaim(claim, claims);
    }
  };
  const auto look_up_endings = [&](Claims Index::*table, const std::string& path) {
    for (size_t at = path.find('/'); at != std::string::npos; at = path.find('/', at + 1))
      look_up(table, path.substr(at));
  };
  for (const std::string& id : asset_ids) look_up(&Index::by_asset_id, id);
  for (const std::string& stem : StemsOfImage(file_name)) {
    const std::string path = KeyOfFolder(image.parent_path()) + '/' + stem;
    look_up(&Index::by_path, path);
    look_up_endings(&Index::by_ending, path);
    if (claims.empty()) look_up_endings(&Index::by_last_parts, path);
  }
  for (const Claim& claim : claims) uses[*claim.material].emplace_back(*claim.use).strength = claim.strength;
  return uses;
}

}  // namespace lintex
