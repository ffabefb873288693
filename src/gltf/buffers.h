// Joining a model's buffers into one, while every buffer view keeps its index.
#pragma once

#include <functional>
#include <map>

#include "gltf/document.h"
#include "gltf/pieces.h"

namespace lintex::gltf {

struct BufferContents {
  std::function<bool(size_t buffer)> exists;    // Meshopt's fallback, for one, may have no bytes.
  std::function<ByteView(size_t buffer)> load;  // Called only once the result is known to fit.
};

// The views in `replaced` get those bytes in place of their own. Returns the new buffer 0, which has no URI
// yet. It holds only what a view refers to, and is empty if the model needs no buffer.
Pieces JoinBuffers(Json& root, const BufferContents& contents, const std::map<size_t, ByteView>& replaced,
                   bool is_for_glb);

}  // namespace lintex::gltf
