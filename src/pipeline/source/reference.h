// What the file of --like tells about a source, before any recipe: that it is a cube, and where its normals
// go.
#pragma once

#include <optional>

#include "pipeline/source/identified.h"
#include "pipeline/source/request.h"

namespace lintex {

// The file of --like, with the mips that tell of its alpha. Empty if no role is stored like it, or if it
// cannot be read, which is an error only once the texture's own role asks for it.
std::optional<SourceImage> PeekAtReference(const CookRequest& request);

// Whether a flat picture holds the faces of a cube that is to replace `reference`. A strip always does.
// Crosses and panoramas have the proportions of ordinary pictures, so their faces must also have the
// reference's size.
bool IsSheetFor(const Shape& picture, const SourceImage& reference, const TextureOptions& options);

// Moves a normal map's vectors to the channels in which the game will read them: those of `reference`, the
// file of --like, or else those that the source's own file has.
void ArrangeNormalsLike(const SourceImage* reference, Identified& texture, const CookRequest& request);

}  // namespace lintex
