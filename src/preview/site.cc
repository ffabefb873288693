#include "preview/site.h"

#include <chrono>
#include <vector>

#include "os/file.h"
#include "os/status.h"
#include "preview/blobs.h"
#include "preview/page.h"

namespace lintex::preview {
namespace {

constexpr std::string_view kScriptEnding = ".js";

std::string StartOfScript(std::string_view name) { return fmt::format("lintexBlob(\"{}\",\"", name); }

bool FileStartsWith(const fs::path& file, std::string_view start) {
  try {
    return os::IsRegularFile(file) && HasText(os::ReadFileStart(file, start.size()).view(), 0, start);
  } catch (const Error&) {
    return false;
  }
}

bool MayReplace(const fs::path& file, std::string_view own_start) {
  return !os::Exists(file) || (os::IsRegularFile(file) && os::IsEmpty(file)) ||
         FileStartsWith(file, own_start);
}

}  // namespace

Site::Site(fs::path folder) : folder_(std::move(folder)) {
  const fs::path pictures = folder_ / kSitePictures;
  for (const fs::path& path : {pictures.parent_path(), pictures}) {
    if (os::Exists(path) && !os::IsFolder(path))
      FailUsage("-o {}: {} is a file, and must be a folder", ToUtf8(folder_), ToUtf8(path));
  }
  CheckPage();
}

void Site::CheckPage() const {
  const fs::path page = folder_ / kSitePage;
  if (!MayReplace(page, kPageStart))
    FailUsage("will not write {}, which is not a preview's page; choose another -o, or remove it",
              ToUtf8(page));
}

std::string Site::Keep(ByteView blob) {
  std::string name = NameOfBlob(blob);
  const fs::path file = folder_ / kSitePictures / (name + std::string(kScriptEnding));
  const std::string start = StartOfScript(name);
  if (!MayReplace(file, start))
    Fail("will not write {}, which is not a preview's picture; choose another -o, or remove it",
         ToUtf8(file));
  os::WriteFile(file, AsBytes(start + ToBase64(blob) + "\");\n"));
  const std::lock_guard lock(mutex_);
  kept_.insert(name);
  return name;
}

void Site::Finish(std::string_view page) {
  CheckPage();
  os::WriteFile(folder_ / kSitePage, AsBytes(page));
  const fs::path pictures = folder_ / kSitePictures;
  std::vector<std::string> unused;
  os::ForEachEntry(pictures, [&](std::string_view file_name, bool) {
    if (!file_name.ends_with(kScriptEnding)) return;
    std::string name(file_name.substr(0, file_name.size() - kScriptEnding.size()));
    if (!kept_.contains(name)) unused.push_back(std::move(name));
  });
  for (const std::string& name : unused) {
    const fs::path file = pictures / PathFromUtf8(name + std::string(kScriptEnding));
    if (os::IsLink(file) || !FileStartsWith(file, StartOfScript(name))) continue;
    if (const std::error_code error = os::Remove(file))
      Fail("cannot remove {}: {}", ToUtf8(file), ToLower(error.message()));
  }
  os::RemoveTempFiles(pictures, std::chrono::hours(1));
}

}  // namespace lintex::preview
