// Godot's binary materials, which it writes when it imports a model. The format has no specification; this
// layout is that of files which Godot 3 and 4 wrote. All numbers are 32 bits and little-endian.
//   "RSRC", five numbers, the class, 64 reserved bytes, the names of properties, the external resources (each
//   a class and a path), and then the properties: the index of a name, a tag and a value.
// A string is its length and its bytes, which end in a zero.
#include <zstd.h>

#include "evidence/material.h"
#include "evidence/readers/godot_property.h"

namespace lintex {
namespace {

constexpr uint32_t kMaxGodotBytes = 1 << 20;

// "RSCC", the method, the size of a block, the whole size, each block's packed size, the blocks.
Bytes UnpackGodotResource(ByteView bytes) {
  constexpr uint32_t kZstandard = 2;
  const auto block = ReadLittle<uint32_t>(bytes, 8);
  const auto size = ReadLittle<uint32_t>(bytes, 12);
  if (ReadLittle<uint32_t>(bytes, 4) != kZstandard || block == 0 || size > kMaxGodotBytes)
    Fail("it is compressed in an unknown way, or too large");
  Bytes unpacked(size);
  uint64_t from = 16 + 4 * (uint64_t{size} / block + 1);
  for (uint64_t i = 0, to = 0; to < size; ++i, to += block) {
    const ByteView packed = Slice(bytes, from, ReadLittle<uint32_t>(bytes, 16 + 4 * i));
    from += packed.size();
    if (ZSTD_isError(ZSTD_decompress(&unpacked[to], size - to, packed.data(), packed.size())) != 0)
      Fail("a compressed block is damaged");
  }
  return unpacked;
}

std::vector<MaterialImage> ReadGodotResource(ByteView bytes) {
  uint64_t at = 20;
  const auto number = [&] { return ReadLittle<uint32_t>(bytes, (at += 4) - 4); };
  const auto text = [&] {
    const uint32_t size = number();
    const std::string_view with_zero = AsText(Slice(bytes, (at += size) - size, size));
    return with_zero.substr(0, with_zero.find('\0'));
  };
  const std::string_view type = text();
  // Godot 4 has flags here. With this one, each external resource also has a 64-bit ID.
  constexpr uint32_t kHasIds = 2;
  const bool has_ids = (ReadLittle<uint32_t>(bytes, at + 8) & kHasIds) != 0;
  at += 64;
  std::vector<std::string_view> names;
  for (uint32_t count = number(); count > 0; --count) names.push_back(text());
  std::vector<std::string_view> paths;
  for (uint32_t count = number(); count > 0; --count) {
    const bool is_texture = text().find("Texture") != std::string_view::npos;
    const std::string_view path = text();
    paths.push_back(is_texture && path.size() < kMaxReferenceBytes ? path : "");
    if (has_ids) at += 8;
  }
  // Values have many sizes. Rather than know them all, look for the tags of "object" and "external, by
  // index".
  constexpr uint64_t kExternalObject = uint64_t{3} << 32 | 24;
  std::vector<MaterialImage> images;
  for (; at + 16 <= bytes.size(); ++at) {
    if (LoadAs<uint64_t>(&bytes[at + 4]) != kExternalObject) continue;
    const auto name = LoadAs<uint32_t>(&bytes[at]);
    const auto path = LoadAs<uint32_t>(&bytes[at + 12]);
    if (name >= names.size() || path >= paths.size() || paths[path].empty()) continue;
    if (const std::optional<ImageUse> use = UseOfGodotProperty(type, names[name].substr(0, 256)))
      images.push_back({std::string(paths[path]), {*use}});
  }
  return images;
}

std::vector<MaterialImage> ParseGodotBinary(const MaterialSource& source) {
  if (HasText(source.bytes, 0, "RSCC")) return ReadGodotResource(UnpackGodotResource(source.bytes));
  if (!HasText(source.bytes, 0, "RSRC")) Fail("not a Godot resource");
  return ReadGodotResource(source.bytes.subspan(4));
}

bool IsGodotBinary(std::string_view start) { return start.starts_with("RSRC") || start.starts_with("RSCC"); }

}  // namespace

extern const MaterialReader kGodotBinaryReader = {MaterialKind::kEngine, ".material", kMaxGodotBytes,
                                                  ParseGodotBinary, IsGodotBinary};

}  // namespace lintex
