#include "engines/platform.h"

#include "image/format.h"

namespace lintex {

Words<Preset> WordsFor(Preset) {
  static constexpr Word<Preset> kWords[] = {{"none", Preset::kNone},
                                            {"desktop", Preset::kDesktop},
                                            {"mobile", Preset::kMobile},
                                            {"gles3", Preset::kGles3},
                                            {"web", Preset::kWeb}};
  return kWords;
}

bool IsForeignToPreset(Format format, Preset preset) {
  if (!IsStorage(format) || !InfoOf(format).is_block() || InfoOf(format).is_basis()) return false;
  const TexelFormat& texel = InfoOf(format).texel;
  switch (preset) {
    case Preset::kNone:
      return false;
    case Preset::kDesktop:
      return !texel.is_bc();
    case Preset::kMobile:
      return texel.is_bc();
    case Preset::kGles3:
      return !texel.is_etc();
    case Preset::kWeb:
      break;
  }
  return true;  // A browser may run on any GPU.
}

}  // namespace lintex
