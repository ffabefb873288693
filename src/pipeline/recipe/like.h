// --format same and --like: a texture stored as another file is.
#pragma once

#include "image/source_image.h"
#include "lintex/options.h"
#include "usage/usage.h"

namespace lintex {

bool AsksForSameFormat(const TextureOptions& options, Role role);

// The layout of normals that a file's format stands for, as Doom 3's RXGB does. Its decoder has undone it.
std::optional<NormalLayout> LayoutOfFormat(const SourceImage& file);

// Sets the format, and whatever else `options` leaves open, to that of `reference`: the curve, the primaries,
// the kind of alpha, the levels and the kind of DDS header. Returns the reference's texel format where the
// output is to have exactly that. Throws if lintex cannot write it.
std::optional<TexelFormat> ExpandSameFormat(const SourceImage& reference, const SourceImage& source,
                                            const Usage& usage, TextureOptions& options,
                                            std::vector<Finding>& findings);

}  // namespace lintex
