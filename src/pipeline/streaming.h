// Converting a large PNG or JPEG file while it is decoded. The stages are those of any other file.
#pragma once

#include "pipeline/stages.h"

namespace lintex {

// Starts on the usage and the recipe that the first rows suggest, and settles both again once all rows have
// passed. If the recipe then differs, it converts the file a second time.
//
// Returns nothing, with `report` as it was, where the file is better decoded whole: it is small or irregular,
// a stage needs all of it, or a better format must be tried. If it has read the input, it leaves the bytes in
// `request`, so that they are read only once.
std::optional<Recipe> CookAsStream(CookRequest& request, ByteSink& sink, FileReport& report);

}  // namespace lintex
