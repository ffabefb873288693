#include "os/module.h"

#include "os/paths.h"
#include "os/windows/win32.h"

extern "C" IMAGE_DOS_HEADER __ImageBase;  // The linker puts it at the start of each module.

namespace lintex::os {

std::filesystem::path ModuleFolder() {
  return RealPath(FilledText([](wchar_t* buffer, DWORD size) {
           return GetModuleFileNameW(reinterpret_cast<HMODULE>(&__ImageBase), buffer, size);
         }))
      .parent_path();
}

// The file header holds the time of linking or, in a reproducible build, a hash of the module.
ByteView ModuleBuildId() {
  const auto* start = reinterpret_cast<const uint8_t*>(&__ImageBase);
  return {start + __ImageBase.e_lfanew + offsetof(IMAGE_NT_HEADERS, FileHeader), sizeof(IMAGE_FILE_HEADER)};
}

}  // namespace lintex::os
