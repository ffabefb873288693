#include "materials/model.h"

#include <fstream>
#include <map>
#include <set>

#include "base/spelling.h"
#include "base/text.h"
#include "findings/codes.h"
#include "materials/reference.h"
#include "os/file.h"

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

bool IsWindowsDevice(std::string_view stem) {
  const std::string name = ToLower(stem.substr(0, stem.find('.')));
  const bool port =
      name.size() == 4 && IsDigit(name[3]) && (name.starts_with("com") || name.starts_with("lpt"));
  return port || name == "con" || name == "prn" || name == "aux" || name == "nul";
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

class ModelBuilder {
 public:
  ModelBuilder(const fs::path& path, FolderCache& folders) : model_{path}, folders_(folders) {}

  Model Build(std::vector<MaterialImage> images) {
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
    return std::move(model_);
  }

 private:
  void Warn(FindingCode code, std::string message) {
    model_.findings.push_back(MakeWarning(code, std::move(message)));
  }

  // Warns once of each reference that leads nowhere.
  const std::vector<fs::path>& Resolve(const std::string& reference) {
    const auto [entry, is_new] = resolved_.try_emplace(reference);
    if (!is_new) return entry->second;
    entry->second = ResolveReference(model_.path, reference, folders_);
    if (IsRemote(reference)) {
      Warn(FindingCode::kRemoteImage,
           fmt::format("refers to {}, but only local files are read", QuoteName(reference)));
    } else if (entry->second.empty()) {
      Warn(FindingCode::kMissingImage,
           fmt::format("refers to {}, which was not found", QuoteName(reference)));
    }
    return entry->second;
  }

  void AddReferenced(const MaterialImage& image) {
    for (const fs::path& file : Resolve(image.name)) {
      const auto [entry, is_new] = positions_.try_emplace(folders_.RealFile(file), model_.referenced.size());
      if (is_new) model_.referenced.push_back({file});
      std::vector<ImageUse>& uses = model_.referenced[entry->second].uses;
      uses.insert(uses.end(), image.uses.begin(), image.uses.end());
    }
  }

  void AddEmbedded(MaterialImage image, size_t index) {
    fs::path file = model_.path;
    if (!image.embedded->file.empty()) {
      const std::vector<fs::path>& buffers = Resolve(image.embedded->file);
      if (buffers.empty()) return;
      file = buffers.front();
    }
    std::string stem = SafeStem(image.name);
    if (stem.empty()) stem = fmt::format("image{}", index);
    while (!stems_.insert(NameKey(stem)).second) stem += fmt::format("_{}", index);
    model_.embedded.push_back({stem.append(ExtensionFor(image.media_type)), std::move(image.uses),
                               std::move(file), *std::move(image.embedded)});
  }

  Model model_;
  FolderCache& folders_;
  std::map<std::string, std::vector<fs::path>> resolved_;
  std::map<fs::path, size_t> positions_;  // In model_.referenced.
  std::set<std::string> stems_;
};

}  // namespace

Buffer EmbeddedImage::Read() const {
  std::error_code error;
  const uint64_t available = range.memory ? range.memory->size() : fs::file_size(file, error);
  if (error) Fail("cannot read its buffer: {}", ToLower(error.message()));
  if (range.offset > available || range.size > available - range.offset) {
    Fail("truncated: the image needs {} bytes at offset {}, but its buffer ends at {}", range.size,
         range.offset, available);
  }
  Buffer bytes(range.size);
  if (range.memory) {
    std::copy_n(range.memory->data() + range.offset, range.size, bytes.data());
    return bytes;
  }
  std::ifstream stream(file, std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(range.offset));
  if (!stream.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(range.size))) {
    Fail("cannot read its buffer");
  }
  return bytes;
}

bool IsModelExtension(std::string_view extension) {
  return extension == ".gltf" || extension == ".glb" || extension == ".mtl" || extension == ".mtlx";
}

Buffer ReadModelText(const fs::path& path) {
  const std::optional<uint64_t> end = GlbTextEnd(os::ReadFileStart(path, kGlbHeaderBytes).view());
  return end ? os::ReadFileStart(path, *end) : os::ReadFile(path);
}

Model ReadModel(const fs::path& path, FolderCache& folders) {
  const Buffer text = ReadModelText(path);
  if (IsLfsPointer(text.view())) {
    Fail("this is a Git LFS pointer, not the model; run `git lfs pull`");
  }
  const std::string extension = LowerExtension(path);
  const auto parse = extension == ".mtl" ? ParseMtl : extension == ".mtlx" ? ParseMaterialX : ParseGltf;
  return ModelBuilder(path, folders).Build(parse(text.view()));
}

Model ReadModel(const fs::path& path) {
  FolderCache folders;
  return ReadModel(path, folders);
}

}  // namespace lintex
