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

}  // namespace lintex::os
