// What a material file says about images. Bytes in, no files.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.h"
#include "lintex/types.h"

namespace lintex {

// What a slot of a material takes from its image.
enum class SlotKind {
  kColor,
  kNormal,
  kData,
  kCoverage,     // Opacity: the alpha of a color map, or else a mask of its own.
  kAlphaData,    // Data in alpha alone, which leaves RGB free for another slot.
  kBump,         // Heights or normals: exporters write both.
  kColorIfHued,  // Such as specular: color if it has chroma, else data.
};

struct ImageUse {
  SlotKind kind = SlotKind::kColor;
  std::string slot;      // For messages: "baseColorTexture of material 'Wood'".
  std::string material;  // The name of the material file; the parsers leave it empty.
  bool under_gltf = false;
  bool reads_beyond_red = false;
  std::optional<Wrap> wrap;
  std::optional<AlphaMode> alpha;
  std::optional<double> alpha_cutoff;
  std::optional<Transfer> transfer;
};

// Where the bytes of an embedded image lie.
struct EmbeddedRange {
  std::shared_ptr<const Bytes> memory;  // A decoded data URI. Without it they are in a file:
  std::string file;                     // a buffer's, as written, or if this is empty the material's own.
  uint64_t offset = 0;
  uint64_t size = 0;
};

// No path is this long; a reference that is counts as missing.
inline constexpr size_t kMaxReferenceBytes = 4096;
// In a reference it stands for the four digits of each tile.
inline constexpr std::string_view kUdim = "<UDIM>";

struct MaterialImage {
  // As written: a path or URI, or any text for an embedded image. Empty if the file gives no source for it.
  std::string name;
  std::optional<EmbeddedRange> embedded;
  std::string media_type;
  std::vector<ImageUse> uses;
};

// These throw Error on bad content.
std::vector<MaterialImage> ParseGltf(ByteView bytes);
std::vector<MaterialImage> ParseMtl(ByteView bytes);
std::vector<MaterialImage> ParseMaterialX(ByteView bytes);

// ParseGltf also reads a binary glTF, of which it needs only the start. Given at least its first
// kGlbHeaderBytes, this says how much; it is empty if the file is not binary.
inline constexpr size_t kGlbHeaderBytes = 20;
std::optional<uint64_t> GlbTextEnd(ByteView header);

}  // namespace lintex
