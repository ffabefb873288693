// Joining pictures into a cube, an array, an array of cubes or a volume.
#pragma once

#include <vector>

#include "pipeline/source/request.h"

namespace lintex {

// For the flags of these names. Throws UsageError if they contradict each other.
Assembly AssemblyOfFlags(bool cubemap, bool array, bool volume);

// Throws UsageError unless this many pictures make such a texture.
void CheckPictureCount(const Assembly& assembly, size_t pictures);

// Throws unless `part` can join `first`: the same shape and depth, and the same meaning of its values.
void CheckSameKind(const SourceImage& first, const SourceImage& part, Role role);

// The parts, which must be upright and of one kind, in order: six to a cube.
SourceImage Assemble(std::vector<SourceImage> parts, const JoinedPictures& joined);

}  // namespace lintex
