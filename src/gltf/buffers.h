// Joining a model's buffers into one, while every buffer view keeps its index.
#pragma once

#include <functional>
#include <map>

#include "gltf/document.h"

namespace lintex::gltf {

// `content_of` gives the bytes of a buffer, or nothing for one that has none, such as meshopt's fallback.
// The views in `replaced` get those bytes in place of their own. Returns the new buffer 0, which has no URI
// yet. It holds only what a view refers to, and is empty if the model needs no buffer.
Bytes JoinBuffers(Json& root, const std::function<std::optional<ByteView>(size_t)>& content_of,
                  const std::map<size_t, ByteView>& replaced);

}  // namespace lintex::gltf
