// What the format of a cooked file, and the mark that lintex leaves in its outputs, say about the role.
#pragma once

#include "image/source_image.h"
#include "usage/name_hint.h"
#include "usage/verdict.h"

namespace lintex {

// Takes the verdict from the name, the siblings and the pixels, and confirms or overrules it.
Verdict WeighStoredFormat(const Verdict& apparent, const NameHint& name, const SourceImage& source);

// Whether it is a cube that is named as tools name a prefiltered environment map, as "sky_specular" is.
bool IsNamedAsLighting(const SourceImage& source, std::string_view file_name);

}  // namespace lintex
