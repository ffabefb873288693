// Godot's binary materials, which it writes when it imports a model. The format has no specification; this
// layout is that of files which Godot 3 and 4 wrote. All numbers are 32 bits and little-endian.
//   "RSRC", five numbers, the class, 64 reserved bytes, the names of properties, the external resources (each
//   a class and a path), the internal resources (each a path and an offset), and then each of those: its
//   class and its properties, each the index of a name, a tag and a value. The last is the material itself.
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

class GodotResourceReader {
 public:
  // `start` is past the magic, which a compressed file does not repeat.
  GodotResourceReader(ByteView bytes, uint64_t start) : bytes_(bytes), at_(start + kHeaderBytes) {}

  GodotObject Read() && {
    object_.type = Text();
    // Godot 4 has flags here. With the first, each external resource also has a 64-bit ID.
    constexpr uint32_t kHasIds = 2;
    const bool has_ids = (ReadLittle<uint32_t>(bytes_, at_ + 8) & kHasIds) != 0;
    at_ += kReservedBytes;
    for (uint32_t count = Number(); count > 0; --count) names_.push_back(Text().substr(0, kMaxNameBytes));
    for (uint32_t count = Number(); count > 0; --count) {
      const bool is_texture = Text().find("Texture") != std::string_view::npos;
      const std::string_view path = Text();
      paths_.push_back(is_texture && path.size() < kMaxReferenceBytes ? path : "");
      if (has_ids) at_ += sizeof(uint64_t);
    }
    FindTextures();
    try {
      object_.has_all_numbers = ReadNumbers();
    } catch (const Error&) {
      object_.has_all_numbers = false;  // The textures alone still tell their roles.
    }
    return std::move(object_);
  }

 private:
  static constexpr uint64_t kHeaderBytes = 20, kReservedBytes = 64, kMaxNameBytes = 256;
  enum Tag : uint32_t {
    kNil = 1,
    kBool,
    kInt,
    kFloat,
    kString,
    kVector2 = 10,
    kVector3 = 12,
    kColor = 20,
    kObject = 24,
    kInt64 = 40,
    kDouble = 41
  };
  static constexpr uint32_t kNoObject = 0, kExternalByIndex = 3;

  template <typename Value = uint32_t>
  Value Number() {
    return ReadLittle<Value>(bytes_, (at_ += sizeof(Value)) - sizeof(Value));
  }
  std::string_view Text() {
    const uint32_t size = Number();
    const std::string_view with_zero = AsText(Slice(bytes_, (at_ += size) - size, size));
    return with_zero.substr(0, with_zero.find('\0'));
  }

  // Values have many sizes. Rather than know them all, it looks for the tags of an external object.
  void FindTextures() {
    for (uint64_t at = at_; at + 16 <= bytes_.size(); ++at) {
      if (LoadAs<uint32_t>(&bytes_[at + 4]) != kObject ||
          LoadAs<uint32_t>(&bytes_[at + 8]) != kExternalByIndex)
        continue;
      const auto name = LoadAs<uint32_t>(&bytes_[at]);
      const auto path = LoadAs<uint32_t>(&bytes_[at + 12]);
      if (name < names_.size() && path < paths_.size() && !paths_[path].empty())
        object_.textures.emplace_back(names_[name], paths_[path]);
    }
  }

  // Returns whether the file holds only the material, and that only such values as standard materials have.
  bool ReadNumbers() {
    if (Number() != 1) return false;
    Text();
    at_ = Number<uint64_t>();
    if (at_ > bytes_.size() || Text() != object_.type) return false;
    for (uint32_t count = Number(); count > 0; --count) {
      const uint32_t name = Number();
      if (name >= names_.size()) return false;
      // The editor's own notes come last.
      if (names_[name].starts_with('_') || names_[name].starts_with("metadata/")) break;
      if (!ReadValue(names_[name])) return false;
    }
    return true;
  }

  bool ReadValue(std::string_view name) {
    const uint32_t tag = Number();
    if (tag == kBool || tag == kInt) {
      object_.numbers[name] = Number();
    } else if (tag == kFloat || tag == kColor) {
      at_ += tag == kColor ? 3 * sizeof(float) : 0;
      object_.numbers[name] = Number<float>();
    } else if (tag == kInt64) {
      object_.numbers[name] = static_cast<double>(Number<int64_t>());
    } else if (tag == kDouble) {
      object_.numbers[name] = Number<double>();
    } else if (tag == kVector2 || tag == kVector3) {
      at_ += (tag == kVector2 ? 2 : 3) * sizeof(float);
    } else if (tag == kString) {
      Text();
    } else if (tag == kObject) {
      const uint32_t form = Number();
      if (form == kExternalByIndex) Number();
      return form == kNoObject || form == kExternalByIndex;
    } else {
      return tag == kNil;
    }
    return true;
  }

  ByteView bytes_;
  uint64_t at_;
  std::vector<std::string_view> names_;
  std::vector<std::string_view> paths_;  // Empty for what is no texture.
  GodotObject object_;
};

std::vector<MaterialImage> ParseGodotBinary(const MaterialSource& source) {
  constexpr std::string_view kMagic = "RSRC";
  const bool is_packed = HasText(source.bytes, 0, "RSCC");
  if (!is_packed && !HasText(source.bytes, 0, kMagic)) Fail("not a Godot resource");
  const Bytes unpacked = is_packed ? UnpackGodotResource(source.bytes) : Bytes();
  std::vector<MaterialImage> images;
  AddImagesOfGodotObject(is_packed ? GodotResourceReader(unpacked, 0).Read()
                                   : GodotResourceReader(source.bytes, kMagic.size()).Read(),
                         images);
  return images;
}

bool IsGodotBinary(std::string_view start) { return start.starts_with("RSRC") || start.starts_with("RSCC"); }

}  // namespace

extern const MaterialReader kGodotBinaryReader = {MaterialKind::kEngine, ".material", kMaxGodotBytes,
                                                  ParseGodotBinary, IsGodotBinary};

}  // namespace lintex
