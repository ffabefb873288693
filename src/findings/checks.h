// The checks of a texture that `convert` and `check` share. findings/value_faults.h has the one of its
// values.
#pragma once

#include <vector>

#include "image/source_image.h"
#include "lintex/options.h"

namespace lintex {

// Notes a size that BC formats cannot have in Direct3D 11; it is a warning if the texture `is_bc`.
void CheckBlockSize(const Shape& shape, bool is_bc, std::vector<Finding>& findings,
                    const TextureOptions& options = {});

// For a normal map: warns if it is a source file that was saved with lossy compression.
void CheckLossyNormals(const SourceImage& source, std::vector<Finding>& findings);

// For a picture whose alpha would be coverage: warns if that is 0 everywhere. Returns true where it is then
// only the fourth byte of a TGA or BMP texel, so that the picture is opaque.
bool CheckZeroAlpha(const SourceImage& source, std::vector<Finding>& findings);

}  // namespace lintex
