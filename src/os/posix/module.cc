#include "os/module.h"

#include <dlfcn.h>
#ifndef __APPLE__
#include <link.h>
#endif

#include "base/text.h"

namespace lintex::os {

fs::path ModuleFolder() {
  static constexpr char kInThisModule = 0;
  Dl_info info{};
#ifdef __APPLE__
  dladdr(&kInThisModule, &info);
  const char* file = info.dli_fname;
#else
  link_map* module = nullptr;
  dladdr1(&kInThisModule, &info, reinterpret_cast<void**>(&module), RTLD_DL_LINKMAP);
  const bool is_library = module && module->l_name[0] != '\0';
  const char* file = is_library ? module->l_name : "/proc/self/exe";
#endif
  std::error_code ignored;
  return fs::canonical(file, ignored).parent_path();
}

}  // namespace lintex::os
