// A line of text that says what an output holds, for containers whose own fields cannot say all of it. It is
// stored as the name of the software that wrote the file, so that a program that edits the file replaces it.
#pragma once

#include <string>
#include <string_view>

#include "image/source_image.h"
#include "image/texture.h"

namespace lintex {

// Such as "lintex alpha=straight transfer=pq paper-white=203 primaries=bt2020".
std::string MakeLabel(const TextureInfo& info);

// If `text` is such a label, it replaces the color tags and alpha mode of `source`. Unknown keys are skipped.
void ApplyLabel(std::string_view text, SourceImage& source);

}  // namespace lintex
