#include "evidence/model.h"

#include <algorithm>
#include <fstream>
#include <map>
#include <set>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/name_pattern.h"
#include "evidence/readers.h"
#include "evidence/reference.h"
#include "evidence/texture_name.h"
#include "findings/codes.h"
#include "os/file.h"
#include "os/status.h"

namespace lintex {
namespace {

std::string_view ExtensionFor(std::string_view media_type) {
  constexpr std::pair<std::string_view, std::string_view> kTypes[] = {
      {"jpeg", ".jpg"}, {"jpg", ".jpg"},   {"webp", ".webp"}, {"ktx2", ".ktx2"},
      {"dds", ".dds"},  {"avif", ".avif"}, {"tga", ".tga"}};
  for (const auto& [type, extension] : kTypes) {
    if (media_type.ends_with(type)) return extension;
  }
  return ".png";  // Decoders go by content.
}

// What is left of `name` once nothing in it can mean anything to a file system; "" if nothing is.
std::string SafeStem(std::string_view name) {
  constexpr size_t kMaxBytes = 120;
  name.remove_prefix(name.find_last_of("/\\") + 1);
  for (const char* extension :
       {".png", ".jpg", ".jpeg", ".webp", ".ktx2", ".dds", ".tga", ".tif", ".tiff", ".bmp", ".psd"}) {
    if (ExtensionOf(name) == extension) name = StemOf(name);
  }
  std::string stem = ValidUtf8(name.substr(0, kMaxBytes));
  for (char& c : stem) {
    if (!IsLetterOrDigit(c) && std::string_view(" .-+()").find(c) == std::string_view::npos) c = '_';
  }
  stem.erase(0, stem.find_first_not_of(" .-"));
  stem.erase(stem.find_last_not_of(" .") + 1);
  return IsWindowsDevice(stem) ? "_" + stem : stem;
}

// The lower, the better. A JPEG fallback is mostly the original that the others were made from.
int RankAsSource(const fs::path& file) {
  const std::string extension = LowerExtension(file);
  return IsListed(extension, ".jpg .jpeg")    ? 1
         : IsListed(extension, ".webp .avif") ? 2
         : IsListed(extension, ".dds .ktx2")  ? 3
                                              : 0;
}

// "red" for "../red/albedo.png", and "" for a bare name.
std::string FolderNamedBy(const TextureName& name) {
  return name.parts.size() > 1 ? name.parts[name.parts.size() - 2] : "";
}

// A path on the artist's machine is expected to lie elsewhere now, and subfolders often get flattened. But a
// path out of the model's folder means another's file: "../red/albedo.png" is hardly the one in "blue".
bool LeadsToAnotherFolder(const TextureName& name, const fs::path& found) {
  return !name.is_rooted && name.parts.size() > 1 && name.parts.front() == ".." &&
         FolderNamedBy(name) != NameKey(ToUtf8(found.parent_path().filename()));
}

class ModelBuilder {
 public:
  ModelBuilder(const fs::path& path, FolderCache& folders) : model_{path}, folders_(folders) {}

  Model Build(const MaterialReader& reader, ByteView text) && {
    bytes_left_ = reader.max_bytes - std::min<uint64_t>(text.size(), reader.max_bytes);
    const auto include = [&](const std::string& reference) { return Include(reference); };
    std::vector<MaterialImage> images = reader.parse({text, MaterialName(model_.path), include});
    GroupAlternatives(images);
    const std::string material = ToUtf8(model_.path.filename());
    for (size_t index = 0; index < images.size(); ++index) {
      MaterialImage& image = images[index];
      for (ImageUse& use : image.uses) use.material = material;
      if (image.embedded) {
        AddEmbedded(std::move(image), index);
      } else if (image.name.empty()) {
        Warn(FindingCode::kMissingImage,
             fmt::format("image {} has neither a URI nor a valid buffer view", index));
      } else {
        AddReferenced(image);
      }
    }
    TellOfGuesses();
    return std::move(model_);
  }

 private:
  void Warn(FindingCode code, std::string message) {
    model_.findings.push_back(MakeWarning(code, std::move(message)));
  }

  void WarnOfMissing(const std::string& reference) {
    if (IsRemote(reference)) {
      Warn(FindingCode::kRemoteImage,
           fmt::format("refers to {}, but only local files are read", QuoteName(reference)));
    } else {
      Warn(FindingCode::kMissingImage,
           fmt::format("refers to {}, which was not found", QuoteName(reference)));
    }
  }

  void TellOfGuess(const std::string& reference, const fs::path& file, Severity level) {
    const fs::path shown =
        model_.path.has_parent_path() ? file.lexically_relative(model_.path.parent_path()) : file;
    model_.findings.push_back(
        MakeFinding(FindingCode::kGuessedImage, level,
                    fmt::format("refers to {}, which was not found; {} is taken for it", QuoteName(reference),
                                QuoteName(ToUtf8(shown.empty() ? file.filename() : shown))),
                    "correct the path in the material"));
  }

  // A guess is also doubtful where one file would serve references to different folders.
  void TellOfGuesses() {
    std::map<fs::path, std::set<std::string>> folders_by_file;
    for (const auto& [reference, found] : resolved_) {
      if (!found.files.empty())
        folders_by_file[found.files.front()].insert(FolderNamedBy(ParseTextureName(reference)));
    }
    for (const auto& [reference, found] : resolved_) {
      if (!found.is_moved && !found.is_open) continue;
      const fs::path& file = found.files.front();
      const bool is_doubtful =
          folders_by_file[file].size() > 1 || LeadsToAnotherFolder(ParseTextureName(reference), file);
      TellOfGuess(reference, file, is_doubtful ? Severity::kWarning : Severity::kNote);
    }
  }

  // Warns once of each reference that leads nowhere.
  const Resolution& Resolve(const std::string& reference) {
    const auto [entry, is_new] = resolved_.try_emplace(reference);
    if (!is_new) return entry->second;
    Resolution found = FindReferenced(model_.path, reference, folders_);
    if (found.files.empty()) WarnOfMissing(reference);
    return entry->second = std::move(found);
  }

  const std::optional<fs::path>& ResolveBuffer(const std::string& reference) {
    const auto [entry, is_new] = buffers_.try_emplace(reference);
    if (!is_new) return entry->second;
    entry->second = ResolveExactly(model_.path, reference, folders_);
    if (!entry->second) WarnOfMissing(reference);
    return entry->second;
  }

  // The limit on a file's size is for it and its includes together.
  std::optional<Bytes> Include(const std::string& reference) {
    const std::vector<fs::path> files = ResolveReference(model_.path, reference, folders_);
    if (files.empty()) {
      // Mostly a library of node definitions, which an application finds on its search path.
      model_.findings.push_back(MakeNote(
          FindingCode::kBadMaterial, fmt::format("includes {}, which was not found", QuoteName(reference))));
      return std::nullopt;
    }
    const fs::path real = folders_.RealFile(files[0]);
    if (real == folders_.RealFile(model_.path) || !included_.insert(real).second) return std::nullopt;
    model_.included.push_back(files[0]);
    const Buffer bytes =
        WithErrorContext(QuoteName(reference), [&] { return os::ReadFile(files[0], bytes_left_); });
    bytes_left_ -= bytes.size();
    return Bytes(bytes.view().begin(), bytes.view().end());
  }

  void GroupAlternatives(const std::vector<MaterialImage>& images) {
    std::map<size_t, std::vector<fs::path>> groups;
    const auto add = [&](const MaterialImage& image, std::vector<fs::path>& group) {
      if (image.embedded || image.name.empty()) return;
      const std::vector<fs::path>& files = Resolve(image.name).files;
      if (files.size() == 1) group.push_back(files[0]);
    };
    for (const MaterialImage& image : images) {
      if (image.alternative_to) add(image, groups[*image.alternative_to]);
    }
    for (auto& [first, group] : groups) {
      add(images[first], group);
      std::sort(group.begin(), group.end(), [](const fs::path& a, const fs::path& b) {
        return std::pair(RankAsSource(a), a) < std::pair(RankAsSource(b), b);
      });
      group.erase(std::unique(group.begin(), group.end()), group.end());
      if (group.size() > 1) model_.alternatives.push_back(std::move(group));
    }
  }

  void AddReferenced(MaterialImage& image) {
    const Resolution& found = Resolve(image.name);
    for (ImageUse& use : image.uses) {
      use.is_tile = NamesTiles(image.name);
      if (found.is_open) use.strength = std::max(use.strength, UseStrength::kKey);
    }
    for (const fs::path& file : found.files) {
      const auto [entry, is_new] = positions_.try_emplace(folders_.RealFile(file), model_.referenced.size());
      if (is_new) model_.referenced.push_back({file});
      std::vector<ImageUse>& uses = model_.referenced[entry->second].uses;
      uses.insert(uses.end(), image.uses.begin(), image.uses.end());
    }
  }

  void AddEmbedded(MaterialImage image, size_t index) {
    fs::path file = model_.path;
    if (!image.embedded->file.empty()) {
      const std::optional<fs::path>& buffer = ResolveBuffer(image.embedded->file);
      if (!buffer) return;
      file = *buffer;
    }
    std::string stem = SafeStem(image.name);
    if (stem.empty()) stem = fmt::format("image{}", index);
    while (!stems_.insert(NameKey(stem)).second) stem += fmt::format("_{}", index);
    model_.embedded.push_back({stem.append(ExtensionFor(image.media_type)), std::move(image.uses),
                               std::move(file), *std::move(image.embedded)});
  }

  Model model_;
  FolderCache& folders_;
  std::map<std::string, Resolution> resolved_;
  std::map<std::string, std::optional<fs::path>> buffers_;
  std::map<fs::path, size_t> positions_;  // In model_.referenced.
  std::set<std::string> stems_;
  std::set<fs::path> included_;
  uint64_t bytes_left_ = 0;
};

}  // namespace

Buffer EmbeddedImage::Read() const {
  const std::optional<uint64_t> size = range.memory ? range.memory->size() : os::SizeOf(file);
  if (!size) Fail("cannot read its buffer");
  const uint64_t available = *size;
  if (range.offset > available || range.size > available - range.offset) {
    Fail("truncated: the image needs {} bytes at offset {}, but its buffer ends at {}", range.size,
         range.offset, available);
  }
  Buffer bytes(range.size);
  if (range.memory) {
    std::copy_n(range.memory->data() + range.offset, range.size, bytes.data());
    return bytes;
  }
  std::ifstream stream(os::SystemPath(file), std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(range.offset));
  if (!stream.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(range.size))) {
    Fail("cannot read its buffer");
  }
  return bytes;
}

bool IsModelExtension(std::string_view extension) {
  return FindMaterialReader(MaterialKind::kModel, extension) != nullptr;
}

Model ReadModel(const fs::path& path, FolderCache& folders) {
  const MaterialReader* reader = FindMaterialReader(MaterialKind::kModel, MaterialName(path));
  if (reader == nullptr) Fail("its extension is not that of a model");
  const Buffer text = ReadMaterialText(path, *reader);
  if (IsLfsPointer(text.view())) {
    Fail("this is a Git LFS pointer, not the model; run `git lfs pull`");
  }
  return ModelBuilder(path, folders).Build(*reader, text.view());
}

Model ReadModel(const fs::path& path) {
  FolderCache folders;
  return ReadModel(path, folders);
}

}  // namespace lintex
