#include "evidence/texture_name.h"

#include <algorithm>
#include <unordered_set>

#include "base/spelling.h"
#include "base/text.h"
#include "os/folders.h"

namespace lintex {
namespace {

bool IsTextureExtension(std::string_view without_dot) {
  static const std::unordered_set<std::string_view> extensions = {
      "png",  "jpg", "jpeg", "tga", "bmp", "tif",   "tiff", "psd",    "exr", "hdr",
      "webp", "gif", "avif", "pfm", "ppm", "pgm",   "pcx",  "tx",     "dds", "ktx",
      "ktx2", "crn", "astc", "pvr", "vtf", "basis", "tex",  "texture"};
  return without_dot.size() >= 2 && without_dot.size() <= 7 && IsLetterOrDigit(without_dot[0]) &&
         !IsDigit(without_dot[0]) && extensions.contains(ToLower(without_dot));
}

}  // namespace

bool HasTextureExtension(std::string_view name) {
  const size_t dot = name.rfind('.');
  return dot != std::string_view::npos && dot > 0 && IsTextureExtension(name.substr(dot + 1));
}

bool MentionsTextureFile(std::string_view text) {
  for (size_t dot = text.find('.'); dot != std::string_view::npos; dot = text.find('.', dot + 1)) {
    const std::string_view rest = text.substr(dot + 1, 8);
    if (IsTextureExtension({rest.begin(), std::find_if_not(rest.begin(), rest.end(), IsLetterOrDigit)}))
      return true;
  }
  return false;
}

bool IsSidecarOfFloats(std::string_view name) {
  return IsListed(ExtensionOf(StemOf(name)), ".exr .hdr .pfm");
}

std::string TextureStem(std::string_view file_name) {
  while (HasTextureExtension(file_name)) file_name = StemOf(file_name);  // Also "wall.png.dds".
  return NameKey(file_name);
}

TextureName ParseTextureName(std::string_view reference) {
  const std::string text = WithForwardSlashes(PercentDecode(Trim(reference)));
  std::string_view path = text;
  TextureName name;
  // What comes before a colon is a scheme, a drive or the name of a package.
  if (const size_t colon = path.rfind(':'); colon != std::string_view::npos) {
    name.is_foreign = colon == 1 || path.starts_with("file:");
    name.is_godots = path.starts_with("res://");
    name.is_rooted = true;
    path.remove_prefix(colon + 1);
  }
  name.is_rooted |= path.starts_with('/');
  name.is_foreign |= path.starts_with("/home/") || path.starts_with("/Users/");
  for (const std::string_view part : Split(path, '/')) {
    // "$(root)" and "@assets@" are variables that hold a root.
    if (part.starts_with('$') || (part.starts_with('@') && part.ends_with('@'))) {
      name.parts.clear();
      name.is_rooted = true;
    } else if (!part.empty() && part != ".") {
      name.parts.push_back(NameKey(part));
    }
  }
  if (!name.parts.empty()) name.parts.back() = TextureStem(name.parts.back());
  return name;
}

}  // namespace lintex
