// glTF 2.0, as text and as GLB, with the extensions of the Khronos registry that have textures.
#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "base/spelling.h"
#include "base/text.h"
#include "evidence/known_slot.h"
#include "evidence/material.h"
#include "gltf/data_uri.h"
#include "gltf/document.h"

namespace lintex {
namespace {

using nlohmann::json;

// From the specification, and from those of the KHR_, ADOBE_, MSFT_ and VRMC_ extensions.
constexpr KnownSlot kGltfSlots[] = {
    {"baseColorTexture diffuseTexture", SlotKind::kColor, "ccc?"},
    {"emissiveTexture clearcoatTintTexture shadeMultiplyTexture rimMultiplyTexture matcapTexture",
     SlotKind::kColor, "ccc-"},
    {"specularGlossinessTexture", SlotKind::kColor, "cccs"},
    {"normalTexture", SlotKind::kNormal, "nnn-"},
    {"occlusionTexture bumpTexture clearcoatTexture transmissionTexture iridescenceTexture "
     "shadingShiftTexture",
     SlotKind::kData, "d---"},
    {"thicknessTexture iridescenceThicknessTexture outlineWidthMultiplyTexture", SlotKind::kData, "-d--"},
    {"uvAnimationMaskTexture", SlotKind::kData, "--d-"},
    {"metallicRoughnessTexture", SlotKind::kData, "-rd-"},
    {"clearcoatRoughnessTexture coatRoughnessTexture", SlotKind::kData, "-r--"},
    {"anisotropyTexture coatAnisotropyTexture", SlotKind::kData, "ddd-"},
    {"occlusionRoughnessMetallicTexture", SlotKind::kData, "drd-"},
    {"roughnessMetallicOcclusionTexture", SlotKind::kData, "rdd-"},
    // A normal's X and Y, then roughness and metal. Only as data are all four sure to stay as they are.
    {"normalRoughnessMetallicTexture", SlotKind::kData, "ddrd"},
    // Drafts and vendors' extensions, whose channels may yet change.
    {"clearcoatIorTexture clearcoatSpecularTexture coatTexture diffuseRoughnessTexture fuzzTexture",
     SlotKind::kData, "dddd"},
    {"specularTexture sheenRoughnessTexture fuzzRoughnessTexture diffuseTransmissionTexture",
     SlotKind::kAlphaData, "---d"}};

const KnownSlot* FindGltfSlot(std::string_view name) {
  if (name.ends_with("ColorTexture") && name != "baseColorTexture") name = "emissiveTexture";
  if (name.ends_with("NormalTexture")) name = "normalTexture";
  return name.ends_with("Texture") ? FindKnownSlot(kGltfSlots, name) : nullptr;
}

// These give null or nothing for what is absent or of another type, so that lookups can be chained.
const json& Null() {
  static const json null;
  return null;
}
const json& Member(const json& object, std::string_view key) {
  const auto found = object.find(key);
  return found == object.end() ? Null() : *found;
}
std::optional<double> AsNumber(const json& value) {
  if (value.is_string()) return ParseDouble(value.get_ref<const std::string&>());
  return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
}
std::optional<uint64_t> AsCount(const json& value) {
  const double number = AsNumber(value).value_or(-1);  // Some exporters write 1 as 1.0.
  return number >= 0 && number < 1e15 ? std::optional(static_cast<uint64_t>(number)) : std::nullopt;
}
const json& Element(const json& array, const json& index) {
  const std::optional<uint64_t> at = AsCount(index);
  return array.is_array() && at && *at < array.size() ? array[*at] : Null();
}
std::string_view Text(const json& value) {
  return value.is_string() ? value.get_ref<const std::string&>() : std::string_view();
}

EmbeddedRange InMemory(std::string_view data_uri) {
  const auto memory = std::make_shared<const Bytes>(DecodeDataUri(data_uri));
  return {memory, "", 0, memory->size()};
}

std::optional<Wrap> WrapOf(const json& sampler) {
  constexpr uint64_t kRepeat = 10497;
  constexpr uint64_t kClampToEdge = 33071;
  constexpr uint64_t kMirroredRepeat = 33648;
  const uint64_t mode = AsCount(Member(sampler, "wrapS")).value_or(kRepeat);
  if (mode != AsCount(Member(sampler, "wrapT")).value_or(kRepeat)) return std::nullopt;
  return mode == kClampToEdge ? Wrap::kClamp : mode == kMirroredRepeat ? Wrap::kMirror : Wrap::kRepeat;
}

// A sampler that leaves the magnification open is judged by how it minifies.
Sampling SamplingOf(const json& sampler) {
  constexpr uint64_t kNearest = 9728;
  const json& filter = Member(sampler, sampler.contains("magFilter") ? "magFilter" : "minFilter");
  return AsCount(filter) == kNearest ? Sampling::kExact : Sampling::kFiltered;
}

// `owner` is the part of the material that has the base color.
AlphaSetting AlphaOfBaseColor(const json& owner, const json& material, const std::string& label) {
  const std::string_view written = Text(Member(material, "alphaMode"));
  const std::string mode = ToLower(Trim(written));
  if (mode.empty() || mode == "opaque") return {AlphaContent::kUnread};
  if (mode == "blend") return {AlphaContent::kOpacity};
  if (mode != "mask")
    Fail("the alphaMode of material {} is {}, not OPAQUE, MASK or BLEND", label, QuoteName(written));
  const double cutoff = AsNumber(Member(material, "alphaCutoff")).value_or(0.5);
  if (cutoff == 0) return {AlphaContent::kUnread};  // Every texel passes the test.
  const json& color = Member(owner, owner.contains("diffuseFactor") ? "diffuseFactor" : "baseColorFactor");
  return AlphaSetting::Cutout(cutoff, AsNumber(Element(color, 3)).value_or(1));
}

class GltfReader {
 public:
  // `binary_chunk` is where a GLB's own buffer starts.
  GltfReader(const json& root, std::optional<uint64_t> binary_chunk)
      : root_(root), binary_chunk_(binary_chunk) {}

  std::vector<MaterialImage> Read() {
    const json& images = Member(root_, "images");
    if (images.is_object()) Fail("this is glTF 1.0; only glTF 2.0 is read");
    for (const json& image : images) images_.push_back(ReadImage(image));
    for (const json& texture : Member(root_, "textures")) {
      const std::vector<size_t> sources = SourcesOf(texture);
      for (size_t i = 1; i < sources.size(); ++i) images_[sources[i]].alternative_to = sources[0];
    }
    size_t index = 0;
    for (const json& material : Member(root_, "materials")) {
      const std::string_view name = Text(Member(material, "name"));
      const std::string label = name.empty() ? std::to_string(index) : QuoteName(name);
      ++index;
      ReadMaterial(material, label);
    }
    ReadMetadataTextures();
    AllowForUnknownSlots();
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
    const std::optional<uint64_t> size = AsCount(Member(view, "byteLength"));
    if (!size || !buffer.is_object() || (uri.empty() && !binary_chunk_)) return std::nullopt;
    EmbeddedRange range{nullptr, "", AsCount(Member(view, "byteOffset")).value_or(0), *size};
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

  // The positions of a texture's images: its own source, and those that extensions such as EXT_texture_webp
  // and KHR_texture_basisu give for the same picture in other file formats.
  std::vector<size_t> SourcesOf(const json& texture) const {
    constexpr size_t kMaxSources = 8;  // More than there are such extensions.
    std::vector<size_t> sources;
    const auto add = [&](const json& owner) {
      const std::optional<uint64_t> at = AsCount(Member(owner, "source"));
      if (at && *at < images_.size() && std::count(sources.begin(), sources.end(), *at) == 0)
        sources.push_back(*at);
    };
    add(texture);
    size_t count = 0;
    for (const json& extension : Member(texture, "extensions")) {
      if (++count == kMaxSources) break;
      add(extension);
    }
    return sources;
  }

  using UsesOfImages = std::vector<std::pair<size_t, ImageUse>>;  // With the positions of their images.

  void AddUse(const json& texture_info, ImageUse use, UsesOfImages& uses) const {
    const json& texture = Element(Member(root_, "textures"), Member(texture_info, "index"));
    const json& sampler = Element(Member(root_, "samplers"), Member(texture, "sampler"));
    use.under_gltf = true;
    use.wrap = WrapOf(sampler);
    if (!use.sampling) use.sampling = SamplingOf(sampler);
    for (const size_t source : SourcesOf(texture)) uses.emplace_back(source, use);
  }

  void Keep(const UsesOfImages& uses) {
    for (const auto& [image, use] : uses) images_[image].uses.push_back(use);
  }

  void NoteUnknownSlot(const json& texture_info) {
    for (const size_t image : SourcesOf(Element(Member(root_, "textures"), Member(texture_info, "index"))))
      in_unknown_slots_.insert(image);
  }

  // A slot that lintex does not know may read any channel.
  void AllowForUnknownSlots() {
    for (const size_t image : in_unknown_slots_) {
      for (ImageUse& use : images_[image].uses) {
        use.channels.set();
        if (use.alpha == AlphaContent::kUnread) use.alpha = AlphaContent::kData;
      }
    }
  }

  void ReadMaterial(const json& material, const std::string& label) {
    UsesOfImages uses;
    const auto read_slots = [&](const json& owner) {
      if (!owner.is_object()) return;
      for (const auto& member : owner.items()) {
        const KnownSlot* slot = FindGltfSlot(member.key());
        if (slot == nullptr) NoteUnknownSlot(member.value());
        if (slot == nullptr || !member.value().is_object()) continue;
        ImageUse use = UseOfKnownSlot(*slot, fmt::format("{:.80} of material {}", member.key(), label));
        if (slot->LeavesAlphaOpen()) AlphaOfBaseColor(owner, material, label).ApplyTo(use);
        AddUse(member.value(), std::move(use), uses);
      }
    };
    read_slots(material);
    read_slots(Member(material, "pbrMetallicRoughness"));
    read_slots(Member(material, "extensions"));  // Some, such as MOZ_lightmap, are a slot themselves.
    for (const json& extension : Member(material, "extensions")) read_slots(extension);
    std::vector<UseInMaterial> by_image;
    for (auto& [image, use] : uses) by_image.push_back({std::to_string(image), &use});
    YieldToOpacity(by_image);
    Keep(uses);
  }

  // The IDs and values of EXT_mesh_features and EXT_structural_metadata.
  void ReadMetadataTextures() {
    UsesOfImages uses;
    const auto add = [&](const json& texture_info, const char* slot) {
      ImageUse use = UseOfKnownSlot({"", SlotKind::kData, "dddd"}, slot);
      use.sampling = Sampling::kExact;
      AddUse(texture_info, std::move(use), uses);
    };
    const auto extension = [](const json& owner, std::string_view name) {
      return &Member(Member(owner, "extensions"), name);
    };
    for (const json& texture : Member(*extension(root_, "EXT_structural_metadata"), "propertyTextures")) {
      for (const json& property : Member(texture, "properties")) add(property, "a property texture");
    }
    for (const json& mesh : Member(root_, "meshes")) {
      for (const json& primitive : Member(mesh, "primitives")) {
        for (const json& ids : Member(*extension(primitive, "EXT_mesh_features"), "featureIds"))
          add(Member(ids, "texture"), "a feature ID texture");
      }
    }
    Keep(uses);
  }

  const json& root_;
  std::optional<uint64_t> binary_chunk_;
  std::vector<MaterialImage> images_;
  std::set<size_t> in_unknown_slots_;
  std::map<const json*, std::shared_ptr<const Bytes>> decoded_;
};

std::vector<MaterialImage> ParseGltf(const MaterialSource& source) {
  const json root = gltf::ReadRoot(source.bytes);
  return GltfReader(root, gltf::BinaryStart(source.bytes)).Read();
}

}  // namespace

extern const MaterialReader kGltfReader = {.kind = MaterialKind::kModel,
                                           .extensions = ".gltf .glb",
                                           .max_bytes = 1 << 30,
                                           .parse = ParseGltf,
                                           .text_end = gltf::JsonEnd};

}  // namespace lintex
