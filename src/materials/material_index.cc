#include "materials/material_index.h"

#include <algorithm>
#include <set>

#include "base/spelling.h"
#include "base/text.h"
#include "findings/codes.h"

namespace lintex {
namespace {

// Parsing every material near a lone texture would take longer than converting it. So materials are first
// only searched for mentions: the plain ends of file names, which no spelling but letter case changes.
bool IsPlain(char c) { return (IsLetterOrDigit(c) && IsAscii(c)) || c == '_' || c == '-' || c == '.'; }

std::string MentionOf(std::string_view name) {
  const auto start = std::find_if_not(name.rbegin(), name.rend(), IsPlain).base();
  return ToLower({start, name.end()});
}

// Empty where only parsing can tell: the text has escapes, is UTF-16, or has been cut short.
std::optional<std::set<std::string>> FindMentions(std::string_view text, std::string_view extension) {
  using namespace std::string_view_literals;
  const size_t last = text.find_last_not_of(" \t\r\n\0"sv);
  if (extension != ".mtl" && (last == std::string_view::npos || (text[last] != '}' && text[last] != '>')))
    return std::nullopt;
  if (HasText(AsBytes(text), 0, "glTF")) text.remove_prefix(std::min(text.size(), kGlbHeaderBytes));
  for (const std::string_view mark : {"%"sv, "\\u"sv, "&#"sv, "UDIM"sv, "fileprefix"sv, "\0"sv}) {
    if (text.find(mark) != std::string_view::npos) return std::nullopt;
  }
  std::set<std::string> mentions;
  for (size_t at = text.find('.'); at != std::string_view::npos; at = text.find('.', at)) {
    if (++at == text.size() || IsDigit(text[at])) continue;
    while (at < text.size() && IsPlain(text[at])) ++at;
    mentions.insert(MentionOf(text.substr(0, at)));
  }
  return mentions;
}

void AddUses(const Model& model, FolderCache& folders, std::map<fs::path, UsesByMaterial>& by_image) {
  const fs::path material = folders.RealFile(model.path);
  for (const ReferencedImage& image : model.referenced) {
    if (!image.uses.empty()) by_image[folders.RealFile(image.path)].emplace(material, image.uses);
  }
}

}  // namespace

class MaterialIndex::FolderMaterials {
 public:
  FolderMaterials(const Folder& folder, FolderCache& folders) : folders_(folders) {
    std::set<std::string_view> names;
    for (const std::string& name : folder.names) {
      // macOS leaves "._name.gltf" files on other file systems.
      if (IsModelExtension(ExtensionOf(name)) && !name.starts_with("._")) names.insert(name);
    }
    for (const std::string_view name : names) Scan(folder.path / PathFromUtf8(name));
  }

  void Collect(const fs::path& image, MaterialEvidence& evidence) {
    const std::lock_guard lock(mutex_);
    const std::string mention = MentionOf(ToUtf8(image.filename()));
    if (const auto pending = unread_.extract(mention)) {
      for (const fs::path& material : pending.mapped()) Load(material, mention);
    }
    if (const auto found = by_image_.find(image); found != by_image_.end()) {
      evidence.uses.insert(found->second.begin(), found->second.end());
    }
    auto warning = warnings_.find(mention);
    if (warning == warnings_.end()) warning = warnings_.find(kAnyImage);
    if (warning != warnings_.end()) evidence.findings.push_back(warning->second);
  }

 private:
  static constexpr const char* kAnyImage = "*";

  void Scan(const fs::path& material) {
    std::error_code error;
    if (!fs::is_regular_file(material, error)) return;
    std::optional<std::set<std::string>> mentions;
    try {
      mentions = FindMentions(AsText(ReadModelText(material).view()), LowerExtension(material));
    } catch (const Error&) {
      // Load meets the same error, and reports it.
    }
    if (!mentions) return Load(material, kAnyImage);
    for (const std::string& mention : *mentions) unread_[mention].push_back(material);
  }

  void Load(const fs::path& material, const std::string& mention) {
    const auto [entry, is_new] = errors_.try_emplace(material);
    if (is_new) {
      try {
        AddUses(ReadModel(material, folders_), folders_, by_image_);
      } catch (const Error& error) {
        entry->second = error.what();
      }
    }
    if (entry->second.empty()) return;
    Finding warning = MakeWarning(FindingCode::kUnreadableMaterial, "");
    warning.message =
        fmt::format("{} was passed over as a material: {}", ToUtf8(material.filename()), entry->second);
    warning.fix = "repair it, or pass --no-materials";
    warnings_.emplace(mention, std::move(warning));
  }

  FolderCache& folders_;
  std::mutex mutex_;
  std::map<std::string, std::vector<fs::path>> unread_;  // By mention.
  std::map<fs::path, std::string> errors_;               // Of each material that was read; "" for none.
  std::map<std::string, Finding> warnings_;              // By mention.
  std::map<fs::path, UsesByMaterial> by_image_;
};

MaterialIndex::MaterialIndex(std::span<const Model> models, FolderCache& folders) : folders_(folders) {
  for (const Model& model : models) AddUses(model, folders, given_);
}

MaterialIndex::~MaterialIndex() = default;

MaterialEvidence MaterialIndex::Find(const fs::path& image) {
  const Folder& own = folders_.Get(image.parent_path());
  const Folder& above = folders_.Get(own.path.parent_path());
  const fs::path real = own.path / image.filename();
  MaterialEvidence evidence;
  if (const auto found = given_.find(real); found != given_.end()) evidence.uses = found->second;
  for (const Folder* folder : {&above, &own}) {
    nearby_.Get(folder, [&] { return std::make_unique<FolderMaterials>(*folder, folders_); })
        ->Collect(real, evidence);
    if (&above == &own) break;  // The root.
  }
  return evidence;
}

}  // namespace lintex
