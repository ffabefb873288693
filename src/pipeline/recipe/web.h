// What --preset web, Basis Universal, WebP and JPEG imply beyond a format.
#pragma once

#include "pipeline/recipe/storage.h"

namespace lintex {

// Whether the preset rounds each side up to a multiple of 4, as KHR_texture_basisu demands. Any option that
// settles the size wins over that.
bool RoundsForWeb(const TextureOptions& options);

// Whether the container itself has a lossy coding.
constexpr bool HasFidelity(Container container) {
  return container == Container::kWebp || container == Container::kJpeg;
}

// A loader of models makes RGBA8 with mips of a PNG, JPEG or WebP file.
constexpr uint64_t GpuBytesOfPicture(uint64_t texels) { return texels * 4 * 4 / 3; }

// With any supercompression. Throws for a curve that no transcoder of Basis Universal takes.
FileStyle ResolveFileStyle(const Usage& usage, const TextureOptions& options, const Storage& storage,
                           const Trial& trial);

}  // namespace lintex
