// glTF 2.0, as text and as GLB.
#include <map>
#include <nlohmann/json.hpp>

#include "base/json.h"
#include "base/spelling.h"
#include "base/text.h"
#include "materials/material.h"

namespace lintex {
namespace {

using nlohmann::json;

struct Slot {
  std::string_view name;
  SlotKind kind;
  bool reads_beyond_red = true;
  bool alpha_is_coverage = false;
};

// The core specification and the KHR_materials extensions.
constexpr Slot kSlots[] = {
    {"baseColorTexture", SlotKind::kColor, true, true},
    {"diffuseTexture", SlotKind::kColor, true, true},
    {"emissiveTexture", SlotKind::kColor},
    {"specularGlossinessTexture", SlotKind::kColor},
    {"specularColorTexture", SlotKind::kColor},
    {"sheenColorTexture", SlotKind::kColor},
    {"diffuseTransmissionColorTexture", SlotKind::kColor},
    {"normalTexture", SlotKind::kNormal},
    {"clearcoatNormalTexture", SlotKind::kNormal},
    {"occlusionTexture", SlotKind::kData, false},
    {"clearcoatTexture", SlotKind::kData, false},
    {"transmissionTexture", SlotKind::kData, false},
    {"iridescenceTexture", SlotKind::kData, false},
    {"metallicRoughnessTexture", SlotKind::kData},
    {"clearcoatRoughnessTexture", SlotKind::kData},
    {"thicknessTexture", SlotKind::kData},
    {"iridescenceThicknessTexture", SlotKind::kData},
    {"anisotropyTexture", SlotKind::kData},
    {"specularTexture", SlotKind::kAlphaData},
    {"sheenRoughnessTexture", SlotKind::kAlphaData},
    {"diffuseTransmissionTexture", SlotKind::kAlphaData},
};

// These give null or nothing for what is absent or of another type, so that lookups can be chained.
const json& Null() {
  static const json null;
  return null;
}
const json& Member(const json& object, std::string_view key) {
  const auto found = object.find(key);
  return found == object.end() ? Null() : *found;
}
std::optional<double> Number(const json& value) {
  if (value.is_string()) return ParseDouble(value.get_ref<const std::string&>());
  return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
}
std::optional<uint64_t> Count(const json& value) {
  const double number = Number(value).value_or(-1);  // Some exporters write 1 as 1.0.
  return number >= 0 && number < 1e15 ? std::optional(static_cast<uint64_t>(number)) : std::nullopt;
}
const json& Element(const json& array, const json& index) {
  const std::optional<uint64_t> at = Count(index);
  return array.is_array() && at && *at < array.size() ? array[*at] : Null();
}
std::string_view Text(const json& value) {
  return value.is_string() ? value.get_ref<const std::string&>() : std::string_view();
}

bool IsDataUri(std::string_view uri) { return ToLower(uri.substr(0, 5)) == "data:"; }

Bytes DecodeDataUri(std::string_view uri) {
  const size_t comma = uri.find(',');
  if (comma == std::string_view::npos) Fail("a data URI has no comma");
  const std::string payload = PercentDecode(uri.substr(comma + 1));
  if (!uri.substr(0, comma).ends_with("base64")) return {payload.begin(), payload.end()};
  Bytes bytes;
  uint32_t bits = 0;
  int count = 0;
  for (const char c : payload) {
    if (c == '=' || c == ' ' || c == '\n' || c == '\r') continue;
    const int value = IsUpper(c)             ? c - 'A'
                      : IsLower(c)           ? c - 'a' + 26
                      : IsDigit(c)           ? c - '0' + 52
                      : c == '+' || c == '-' ? 62
                      : c == '/' || c == '_' ? 63
                                             : -1;
    if (value < 0) Fail("a data URI is not valid base64");
    bits = bits << 6 | static_cast<uint32_t>(value);
    count += 6;
    if (count >= 8) bytes.push_back(static_cast<uint8_t>(bits >> (count -= 8)));
  }
  return bytes;
}

EmbeddedRange InMemory(std::string_view data_uri) {
  const auto memory = std::make_shared<const Bytes>(DecodeDataUri(data_uri));
  return {memory, "", 0, memory->size()};
}

std::optional<Wrap> WrapOf(const json& sampler) {
  constexpr uint64_t kRepeat = 10497;
  constexpr uint64_t kClampToEdge = 33071;
  constexpr uint64_t kMirroredRepeat = 33648;
  const uint64_t mode = Count(Member(sampler, "wrapS")).value_or(kRepeat);
  if (mode != Count(Member(sampler, "wrapT")).value_or(kRepeat)) return std::nullopt;
  return mode == kClampToEdge ? Wrap::kClamp : mode == kMirroredRepeat ? Wrap::kMirror : Wrap::kRepeat;
}

enum class Blending { kOpaque, kMask, kBlend };

Blending BlendingOf(const json& material, const std::string& label) {
  const std::string_view written = Text(Member(material, "alphaMode"));
  const std::string mode = ToLower(Trim(written));
  if (mode == "mask") return Blending::kMask;
  if (mode == "blend") return Blending::kBlend;
  if (mode.empty() || mode == "opaque") return Blending::kOpaque;
  Fail("the alphaMode of material {} is {}, not OPAQUE, MASK or BLEND", label, QuoteName(written));
}

class GltfReader {
 public:
  // `binary_chunk` is where a GLB's own buffer starts.
  GltfReader(const json& root, std::optional<uint64_t> binary_chunk)
      : root_(root), binary_chunk_(binary_chunk) {}

  std::vector<MaterialImage> Read() {
    if (!root_.is_object()) Fail("not glTF: the JSON is not an object");
    const json& images = Member(root_, "images");
    if (images.is_object()) Fail("this is glTF 1.0; only glTF 2.0 is read");
    for (const json& image : images) images_.push_back(ReadImage(image));
    size_t index = 0;
    for (const json& material : Member(root_, "materials")) {
      const std::string_view name = Text(Member(material, "name"));
      const std::string label = name.empty() ? std::to_string(index) : QuoteName(name);
      ++index;
      ReadSlots(material, material, label);
      ReadSlots(Member(material, "pbrMetallicRoughness"), material, label);
      const json& extensions = Member(material, "extensions");
      if (!extensions.is_object()) continue;
      for (const auto& extension : extensions.items()) {
        if (extension.key().starts_with("KHR_materials_")) ReadSlots(extension.value(), material, label);
      }
    }
    return std::move(images_);
  }

 private:
  MaterialImage ReadImage(const json& image) {
    const std::string_view uri = Text(Member(image, "uri"));
    if (!uri.empty() && !IsDataUri(uri)) return {std::string(uri)};
    MaterialImage result{std::string(Text(Member(image, "name")))};
    result.media_type = Text(Member(image, "mimeType"));
    if (uri.empty()) {
      result.embedded = ReadView(Element(Member(root_, "bufferViews"), Member(image, "bufferView")));
      if (!result.embedded) result.name.clear();
    } else {
      result.embedded = InMemory(uri);
      if (result.media_type.empty()) result.media_type = uri.substr(5, uri.find_first_of(";,") - 5);
    }
    return result;
  }

  std::optional<EmbeddedRange> ReadView(const json& view) {
    const json& buffer = Element(Member(root_, "buffers"), Member(view, "buffer"));
    const std::string_view uri = Text(Member(buffer, "uri"));
    const std::optional<uint64_t> size = Count(Member(view, "byteLength"));
    if (!size || !buffer.is_object() || (uri.empty() && !binary_chunk_)) return std::nullopt;
    EmbeddedRange range{nullptr, "", Count(Member(view, "byteOffset")).value_or(0), *size};
    if (uri.empty()) {
      range.offset += *binary_chunk_;
    } else if (IsDataUri(uri)) {
      std::shared_ptr<const Bytes>& memory = decoded_[&buffer];
      if (!memory) memory = InMemory(uri).memory;
      range.memory = memory;
    } else {
      range.file = uri.substr(0, kMaxReferenceBytes);
    }
    return range;
  }

  void ReadSlots(const json& owner, const json& material, const std::string& label) {
    for (const Slot& slot : kSlots) {
      const json& texture = Element(Member(root_, "textures"), Member(Member(owner, slot.name), "index"));
      if (!texture.is_object()) continue;
      ImageUse use{slot.kind, fmt::format("{} of material {}", slot.name, label)};
      use.under_gltf = true;
      use.reads_beyond_red = slot.reads_beyond_red;
      use.wrap = WrapOf(Element(Member(root_, "samplers"), Member(texture, "sampler")));
      // An opaque material ignores alpha, which may still hold something that another tool wants.
      const Blending mode = slot.alpha_is_coverage ? BlendingOf(material, label) : Blending::kOpaque;
      use.alpha = mode == Blending::kOpaque ? AlphaMode::kChannel : AlphaMode::kStraight;
      if (mode == Blending::kMask) {
        const double value = Number(Member(material, "alphaCutoff")).value_or(0.5);
        if (value > 0 && value < 1) use.alpha_cutoff = value;
      }
      AddUse(Member(texture, "source"), use);
      // The same picture in other file formats.
      for (const char* name :
           {"EXT_texture_webp", "EXT_texture_avif", "KHR_texture_basisu", "MSFT_texture_dds"}) {
        AddUse(Member(Member(Member(texture, "extensions"), name), "source"), use);
      }
    }
  }

  void AddUse(const json& index, const ImageUse& use) {
    const std::optional<uint64_t> at = Count(index);
    if (at && *at < images_.size()) images_[*at].uses.push_back(use);
  }

  const json& root_;
  std::optional<uint64_t> binary_chunk_;
  std::vector<MaterialImage> images_;
  std::map<const json*, std::shared_ptr<const Bytes>> decoded_;
};

}  // namespace

std::optional<uint64_t> GlbTextEnd(ByteView header) {
  if (!HasText(header, 0, "glTF")) return std::nullopt;
  return kGlbHeaderBytes + uint64_t{ReadLittle<uint32_t>(header, 12)};
}

std::vector<MaterialImage> ParseGltf(ByteView bytes) {
  std::optional<uint64_t> binary_chunk;
  if (const std::optional<uint64_t> end = GlbTextEnd(bytes)) {
    const auto version = ReadLittle<uint32_t>(bytes, 4);
    if (version != 2) Fail("this is GLB version {}; only version 2 is read", version);
    if (AsText(Slice(bytes, 16, 4)) != "JSON") Fail("the first chunk of the GLB is not JSON");
    bytes = Slice(bytes, kGlbHeaderBytes, *end - kGlbHeaderBytes);
    // Some exporters pad with zeros where the specification wants spaces.
    while (!bytes.empty() && bytes.back() == 0) bytes = bytes.first(bytes.size() - 1);
    constexpr uint64_t kChunkHeaderBytes = 8;
    binary_chunk = *end + kChunkHeaderBytes;
  }
  return GltfReader(ParseJson(DecodeText(bytes)), binary_chunk).Read();
}

}  // namespace lintex
