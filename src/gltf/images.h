// The types of image file that a model can hold.
#pragma once

#include "base/bytes.h"

namespace lintex::gltf {

struct ImageType {
  size_t offset;
  std::string_view signature;
  const char* media_type;
  std::string_view file_extension;
  const char* texture_extension;  // Through which a texture names it. Null for PNG and JPEG, which need none.
  bool is_written;                // Whether lintex converts a model's images to it.
};

inline constexpr const char* kBasisExtension = "KHR_texture_basisu";

std::span<const ImageType> ImageTypes();

// Both are null if glTF has no such type.
const ImageType* TypeOfImage(ByteView file);
const ImageType* TypeOfExtension(std::string_view file_extension);

// Throws unless a model may refer to this file. KHR_texture_basisu takes only some KTX2 files.
void CheckImage(ByteView file);

}  // namespace lintex::gltf
