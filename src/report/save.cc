#include "report/save.h"

#include "base/text.h"
#include "os/file.h"

namespace lintex {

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
