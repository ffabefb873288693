#pragma once

#include "build/build_support.h"
#include "gltf/pieces.h"

namespace lintex::test {

// A model whose images are its base colors, and whose buffer, if it has one, holds 12 bytes.
inline nlohmann::json ModelOf(const FileNames& images, const std::string& buffer = "") {
  nlohmann::json root = {{"asset", {{"version", "2.0"}}}};
  for (size_t i = 0; i < images.size(); ++i) {
    root["images"][i] = {{"uri", images[i]}};
    root["textures"][i] = {{"source", i}};
    root["materials"][i]["pbrMetallicRoughness"]["baseColorTexture"]["index"] = i;
  }
  if (buffer.empty()) return root;
  root["buffers"][0] = {{"uri", buffer}, {"byteLength", 12}};
  root["bufferViews"][0] = {{"buffer", 0}, {"byteLength", 12}};
  return root;
}

// Its one image, "skin", is all of its buffer.
inline nlohmann::json ModelAround(uint64_t image_bytes) {
  nlohmann::json root = ModelOf({""});
  root["images"][0] = {{"name", "skin"}, {"bufferView", 0}, {"mimeType", "image/png"}};
  root["buffers"][0] = {{"byteLength", image_bytes}};
  root["bufferViews"][0] = {{"buffer", 0}, {"byteLength", image_bytes}};
  return root;
}

inline Bytes GlbAround(ByteView png) {
  gltf::Pieces binary;
  binary.Borrow(png);
  return gltf::LayOutGlb(ModelAround(png.size()).dump(), std::move(binary), {}).Join();
}

}  // namespace lintex::test
