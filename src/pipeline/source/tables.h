// Grading tables and ramp textures as sources: which pictures are tables, and which edits spoil one.
#pragma once

#include <optional>
#include <string>

#include "image/source_image.h"
#include "lintex/options.h"
#include "usage/evidence.h"

namespace lintex {

// Under --volume. If the picture is a grading table, it is made a volume, and the result says why.
std::optional<std::string> RestackIfTable(SourceImage& source, const Evidence& evidence);

// Call it before the edits are made. It adds to the source's findings.
void WarnOfEditedTable(SourceImage& source, const TextureOptions& options);

}  // namespace lintex
