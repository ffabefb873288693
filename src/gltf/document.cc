#include "gltf/document.h"

#include <algorithm>
#include <cmath>

#include "base/json.h"
#include "base/text.h"

namespace lintex::gltf {
namespace {

using namespace std::string_view_literals;

constexpr size_t kHeaderBytes = 12, kChunkHeaderBytes = 8;
constexpr std::string_view kMagic = "glTF", kBinaryChunk = "BIN\0"sv;

ByteView ChunkAt(ByteView file, uint64_t at) {
  return Slice(file, at + kChunkHeaderBytes, ReadLittle<uint32_t>(file, at));
}

ByteView JsonOfGlb(ByteView file) {
  const auto version = ReadLittle<uint32_t>(file, kMagic.size());
  if (version != 2) Fail("this is GLB version {}; only version 2 is read", version);
  if (AsText(Slice(file, kHeaderBytes + 4, 4)) != "JSON") Fail("the first chunk of the GLB is not JSON");
  ByteView text = ChunkAt(file, kHeaderBytes);
  // Some exporters pad with zeros where the specification wants spaces.
  while (!text.empty() && text.back() == 0) text = text.first(text.size() - 1);
  return text;
}

}  // namespace

std::optional<uint64_t> JsonEnd(ByteView start) {
  if (!HasText(start, 0, kMagic)) return std::nullopt;
  return kHeaderBytes + kChunkHeaderBytes + uint64_t{ReadLittle<uint32_t>(start, kHeaderBytes)};
}

std::optional<uint64_t> BinaryStart(ByteView start) {
  const std::optional<uint64_t> end = JsonEnd(start);
  return end ? std::optional(*end + kChunkHeaderBytes) : std::nullopt;
}

Json ReadRoot(ByteView file) {
  const ByteView text = HasText(file, 0, kMagic) ? JsonOfGlb(file) : file;
  // A parsed value takes many times the bytes of its text. Data URIs, which make real files large, hold none.
  constexpr ptrdiff_t kMaxValues = 16 << 20;
  if (std::count(text.begin(), text.end(), ',') > kMaxValues)
    Fail("its JSON has more than {} values", kMaxValues);
  Json root = ParseJson(DecodeText(text));
  if (!root.is_object()) Fail("not glTF: the JSON is not an object");
  return root;
}

Chunks ReadChunks(ByteView file) {
  if (!HasText(file, 0, kMagic)) return {};
  file = Slice(file, 0, ReadLittle<uint32_t>(file, 8));
  Chunks chunks{.others =
                    file.subspan(kHeaderBytes + kChunkHeaderBytes + ChunkAt(file, kHeaderBytes).size())};
  if (HasText(chunks.others, 4, kBinaryChunk)) {
    const ByteView binary = ChunkAt(chunks.others, 0);
    chunks = {binary, chunks.others.subspan(kChunkHeaderBytes + binary.size())};
  }
  if (chunks.others.size() < kChunkHeaderBytes) chunks.others = {};  // Only padding.
  return chunks;
}

std::span<Json> ListIn(Json& owner, std::string_view key) {
  const auto found = owner.find(key);
  if (found == owner.end()) return {};
  if (!found->is_array()) Fail("not valid glTF: {} is no array", key);
  return found->get_ref<Json::array_t&>();
}

const Json& ExtensionsOf(const Json& owner) {
  static const Json none = Json::object();
  const auto found = owner.find("extensions");
  return found != owner.end() && found->is_object() ? *found : none;
}

uint64_t NumberIn(const Json& owner, std::string_view key) {
  const auto found = owner.find(key);
  const double number = found != owner.end() && found->is_number() ? found->get<double>() : -1;
  if (number < 0 || number > 1e15 || number != std::floor(number))
    Fail("not valid glTF: a {} is missing, or no whole number", key);
  return static_cast<uint64_t>(number);
}

size_t IndexIn(const Json& owner, std::string_view key, size_t count) {
  const uint64_t index = NumberIn(owner, key);
  if (index >= count) Fail("not valid glTF: a {} is {}, and there are only {}", key, index, count);
  return index;
}

}  // namespace lintex::gltf
