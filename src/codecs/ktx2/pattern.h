// The KTX2 file of a calibration pattern.
#pragma once

#include "codecs/file_layout.h"
#include "image/texture.h"

namespace lintex::ktx2 {

// As LayOutKtx2, with the key that says that `lintex pattern` wrote the file.
FileLayout LayOutPattern(const TextureInfo& info);

}  // namespace lintex::ktx2
