#pragma once

#include "image/texture.h"

namespace lintex::ktx2 {

// The data format descriptor (Khronos Data Format Specification 1.4) of a texture stored as `format`.
Bytes MakeDescriptor(const TexelFormat& format, const TextureInfo& info);

}  // namespace lintex::ktx2
