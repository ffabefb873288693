#include "evidence/model_lookup.h"

#include <algorithm>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/name_pattern.h"
#include "evidence/readers.h"
#include "findings/codes.h"
#include "os/status.h"

namespace lintex {
namespace {

constexpr const char* kAnyImage = "*";  // In place of a mention.

// Parsing every model near a lone texture would take longer than converting it. So models are first only
// scanned for mentions: the plain ends of file names, which no spelling but letter case changes.
bool IsPlain(char c) { return (IsLetterOrDigit(c) && IsAscii(c)) || c == '_' || c == '-' || c == '.'; }

std::string MentionOf(std::string_view name) {
  const auto start = std::find_if_not(name.rbegin(), name.rend(), IsPlain).base();
  return ToLower({start, name.end()});
}

bool MayHaveVariables(std::string_view xml) {
  return xml.find_first_of("&{") != std::string_view::npos || xml.find("token") != std::string_view::npos;
}

// Empty where only parsing can tell: the text has escapes, placeholders or includes, is UTF-16, or has been
// cut short.
std::optional<std::set<std::string>> FindMentions(std::string_view text, std::string_view extension) {
  using namespace std::string_view_literals;
  const size_t last = text.find_last_not_of(" \t\r\n\0"sv);
  if (extension != ".mtl" && (last == std::string_view::npos || (text[last] != '}' && text[last] != '>')))
    return std::nullopt;
  constexpr size_t kGlbHeaderBytes = 20;
  if (text.starts_with("glTF")) text.remove_prefix(std::min(text.size(), kGlbHeaderBytes));
  for (const std::string_view mark : {"%"sv, "\\u"sv, "&#"sv, "fileprefix"sv, ":include"sv, "\0"sv}) {
    if (text.find(mark) != std::string_view::npos) return std::nullopt;
  }
  if (NamesTiles(text) || (extension == ".mtlx" && MayHaveVariables(text))) return std::nullopt;
  std::set<std::string> mentions;
  for (size_t at = text.find('.'); at != std::string_view::npos; at = text.find('.', at)) {
    if (++at == text.size() || IsDigit(text[at])) continue;
    while (at < text.size() && IsPlain(text[at])) ++at;
    mentions.insert(MentionOf(text.substr(0, at)));
  }
  return mentions;
}

std::optional<std::set<std::string>> ScanModel(const fs::path& model) {
  const MaterialReader* reader = FindMaterialReader(MaterialKind::kModel, MaterialName(model));
  if (reader == nullptr || !os::IsRegularFile(model)) return std::set<std::string>();
  try {
    return FindMentions(AsText(ReadMaterialText(model, *reader).view()), LowerExtension(model));
  } catch (const Error&) {
    return std::nullopt;  // Parsing it meets the same error, and reports it.
  }
}

}  // namespace

void MergeUses(const UsesByMaterial& from, UsesByMaterial& into) {
  for (const auto& [material, uses] : from) {
    std::vector<ImageUse>& known = into[material];
    if (known.empty()) known = uses;
  }
}

void AddUsesOf(const Model& model, FolderCache& folders, UsesByImage& by_image) {
  const fs::path material = folders.RealFile(model.path);
  for (const ReferencedImage& image : model.referenced) {
    if (image.uses.empty()) continue;
    UsesByMaterial& uses = by_image[folders.RealFile(image.path)];
    uses[material] = image.uses;
    for (const fs::path& included : model.included) uses.try_emplace(folders.RealFile(included));
  }
}

const ModelLookup::Parsed& ModelLookup::Parse(const fs::path& model) {
  return parsed_.Get(model, [&] {
    Parsed parsed;
    try {
      AddUsesOf(ReadModel(model, folders_), folders_, parsed.uses);
    } catch (const Error& error) {
      parsed.warning = MakeWarning(
          FindingCode::kUnreadableMaterial,
          fmt::format("{} was passed over as a material: {}", ToUtf8(model.filename()), error.what()),
          "repair it, or pass --no-materials");
    }
    return parsed;
  });
}

void ModelLookup::Load(const fs::path& model, const std::string& mention, Index& index) {
  const Parsed& parsed = Parse(model);
  if (parsed.warning) index.warnings.emplace(mention, *parsed.warning);
  if (!index.loaded.insert(&parsed).second) return;
  for (const auto& [image, uses] : parsed.uses) MergeUses(uses, index.uses[image]);
}

std::optional<Finding> ModelLookup::Collect(const List& models, const fs::path& image, UsesByMaterial& uses) {
  if (models.empty()) return std::nullopt;
  Index& index = *indexes_.Get(&models, [&] {
    auto made = std::make_unique<Index>();
    for (const fs::path& model : models) {
      if (const auto& mentions = mentions_.Get(model, [&] { return ScanModel(model); })) {
        for (const std::string& mention : *mentions) made->unloaded[mention].push_back(&model);
      } else {
        Load(model, kAnyImage, *made);
      }
    }
    return made;
  });
  const std::lock_guard lock(index.mutex);
  const std::string mention = MentionOf(ToUtf8(image.filename()));
  if (const auto pending = index.unloaded.extract(mention)) {
    for (const fs::path* model : pending.mapped()) Load(*model, mention, index);
  }
  if (const auto found = index.uses.find(image); found != index.uses.end()) MergeUses(found->second, uses);
  auto warning = index.warnings.find(mention);
  if (warning == index.warnings.end()) warning = index.warnings.find(kAnyImage);
  return warning == index.warnings.end() ? std::nullopt : std::optional(warning->second);
}

}  // namespace lintex
