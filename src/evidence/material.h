// The interface of the material readers: bytes in, the images that they name out. No reader opens a file.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.h"
#include "usage/image_use.h"

namespace lintex {

// Where the bytes of an embedded image lie.
struct EmbeddedRange {
  std::shared_ptr<const Bytes> memory;  // A decoded data URI. Without it they are in a file:
  std::string file;                     // a buffer's, as written, or if this is empty the material's own.
  uint64_t offset = 0;
  uint64_t size = 0;
};

// No path is this long; a reference that is counts as missing.
inline constexpr size_t kMaxReferenceBytes = 4096;

struct MaterialImage {
  // As written: a path or URI, or any text for an embedded image. Empty if the file gives no source for it.
  std::string name;
  std::vector<ImageUse> uses;
  std::string asset_id;         // Where the engine knows images by an ID and not by a path.
  bool is_only_beside = false;  // The name is so vague that it means a file only in the material's folder.
  std::optional<EmbeddedRange> embedded;
  std::string media_type;
  std::optional<size_t> alternative_to;  // The position of an image that holds the same picture.
};

struct MaterialSource {
  ByteView bytes;
  std::string_view name;  // The file's name, after that of its folder and a slash.
  // Gives the bytes of an included file, by its path from the material's folder. Gives nothing for a file
  // that is missing or was included before. May be empty.
  std::function<std::optional<Bytes>(const std::string& path)> include;
};

enum class MaterialKind {
  // A standard format that names its images by their paths. It can be an input, its slots settle a role, and
  // a fault in it is reported.
  kModel,
  // An engine's material, which names images in its project's own way. A fault in it is passed over.
  kEngine,
  // The import settings of the image whose name it extends: "wall.png.meta". Gives at most one image.
  kSidecar,
};

struct MaterialReader {
  MaterialKind kind;
  std::string_view extensions;  // In lower case with their dots, separated by spaces.
  uint64_t max_bytes;
  std::vector<MaterialImage> (*parse)(const MaterialSource&);  // Throws Error on bad content.

  // The rest are optional.
  // For an extension that several formats use: whether a file that starts with this text is of this one.
  bool (*recognizes)(std::string_view start) = nullptr;
  // Takes files with other extensions too, by MaterialSource::name in lower case.
  bool (*takes_name)(std::string_view name) = nullptr;
  // For a format that keeps bulk data after its text: how many bytes `parse` needs, given the first ones.
  std::optional<uint64_t> (*text_end)(ByteView start) = nullptr;
  bool is_general = false;  // It takes files that are mostly no materials, such as all JSON.
};

}  // namespace lintex
