#include "os/module.h"

#include <dlfcn.h>
#ifdef __APPLE__
#include <mach-o/loader.h>
#else
#include <link.h>
#endif

#include <algorithm>

#include "base/text.h"

namespace lintex::os {

#ifdef __APPLE__

namespace {

Dl_info ThisModule() {
  static constexpr char kInThisModule = 0;
  Dl_info info{};
  dladdr(&kInThisModule, &info);
  return info;
}

}  // namespace

fs::path ModuleFolder() {
  std::error_code ignored;
  return fs::canonical(ThisModule().dli_fname, ignored).parent_path();
}

ByteView ModuleBuildId() {
  const auto* header = static_cast<const mach_header_64*>(ThisModule().dli_fbase);
  const auto* at = reinterpret_cast<const uint8_t*>(header + 1);
  for (uint32_t i = 0; i < header->ncmds; ++i) {
    const auto command = LoadAs<load_command>(at);
    if (command.cmd == LC_UUID) return {at + sizeof(command), sizeof(uuid_command::uuid)};
    at += command.cmdsize;
  }
  return {};
}

#else

fs::path ModuleFolder() {
  static constexpr char kInThisModule = 0;
  Dl_info info{};
  link_map* module = nullptr;
  dladdr1(&kInThisModule, &info, reinterpret_cast<void**>(&module), RTLD_DL_LINKMAP);
  const bool is_library = module && module->l_name[0] != '\0';
  std::error_code ignored;
  return fs::canonical(is_library ? module->l_name : "/proc/self/exe", ignored).parent_path();
}

ByteView ModuleBuildId() {
  const auto visit = [](dl_phdr_info* module, size_t, void* id) {
    const std::span segments(module->dlpi_phdr, module->dlpi_phnum);
    const auto holds_this_code = [&](const ElfW(Phdr) & segment) {
      return reinterpret_cast<uintptr_t>(&ModuleBuildId) - module->dlpi_addr - segment.p_vaddr <
             segment.p_memsz;
    };
    if (std::none_of(segments.begin(), segments.end(), holds_this_code)) return 0;
    for (const ElfW(Phdr) & segment : segments) {
      if (segment.p_type != PT_NOTE) continue;
      // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers.
      const ByteView notes(reinterpret_cast<const uint8_t*>(module->dlpi_addr + segment.p_vaddr),
                           segment.p_memsz);
      const size_t align = std::max<size_t>(segment.p_align, 4);
      for (size_t at = 0; at + sizeof(ElfW(Nhdr)) <= notes.size();) {
        const auto note = LoadAs<ElfW(Nhdr)>(&notes[at]);
        const size_t text = RoundUp(at + sizeof(note) + note.n_namesz, align);
        if (note.n_type == NT_GNU_BUILD_ID) *static_cast<ByteView*>(id) = notes.subspan(text, note.n_descsz);
        at = RoundUp(text + note.n_descsz, align);
      }
    }
    return 1;
  };
  ByteView id;
  dl_iterate_phdr(visit, &id);
  return id;
}

#endif

}  // namespace lintex::os
