// From the format number in a GPU container's header to its row of the table in image/format.h.
#pragma once

#include "image/texture.h"

namespace lintex {

// Throws for a format that cannot be read, with its name. DXGI's TYPELESS formats count as their usual type.
TexelFormat ReadableFormat(Api api, uint32_t number);

// Whether it is one of those that ReadableFormat refuses by name.
bool IsUnreadableFormat(Api api, uint32_t number);

// Throws if the API has no format for such a texture.
TexelFormat WritableFormat(Api api, const TextureInfo& info);

}  // namespace lintex
