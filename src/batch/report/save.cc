#include "batch/report/save.h"

#include "base/text.h"
#include "codecs/decode.h"
#include "materials/model.h"
#include "os/file.h"

namespace lintex {

void CheckPathForAbout(const fs::path& path, std::span<const fs::path> inputs) {
  if (path.empty() || path == "-") return;
  const std::string extension = LowerExtension(path);
  if (IsImageExtension(extension) || IsModelExtension(extension) || extension == ".toml")
    FailUsage("will not write a report or depfile to {}, which is named like an input", ToUtf8(path));
  const std::optional<os::FileId> id = os::IdOf(path);
  for (const fs::path& input : inputs) {
    if (id && os::IdOf(input) == id) FailUsage("will not write {}: it is one of the inputs", ToUtf8(path));
  }
}

void SaveAbout(const Report& report, const fs::path& path, std::string_view text) {
  if (const std::optional<os::FileId> id = os::IdOf(path)) {
    for (const FileReport& file : report.files) {
      for (const fs::path* texture : {&file.input, &file.output}) {
        if (texture->filename() == path.filename() && os::IdOf(*texture) == id)
          Fail("cannot write {}: it is one of the textures", ToUtf8(path));
      }
    }
  }
  os::WriteFile(path, AsBytes(text));
}

}  // namespace lintex
