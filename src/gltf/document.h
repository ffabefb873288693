// The JSON of a glTF 2.0 file, and the GLB around it.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "base/bytes.h"

namespace lintex::gltf {

using Json = nlohmann::json;

// Where the JSON chunk of a GLB ends, and where the bytes of its own buffer start, given the first 20 bytes
// of the file. Both are empty for text.
std::optional<uint64_t> JsonEnd(ByteView start);
std::optional<uint64_t> BinaryStart(ByteView start);

// Of a GLB, `file` needs to hold only the first chunk.
Json ReadRoot(ByteView file);

// What follows the JSON in a GLB.
struct Chunks {
  std::optional<ByteView> binary;
  ByteView others;  // With their headers.
};
Chunks ReadChunks(ByteView file);

// The elements of a member that is an array; none if it is absent. Throws if it is anything else.
std::span<Json> ListIn(Json& owner, std::string_view key);

// The extensions of an object, or an empty object.
const Json& ExtensionsOf(const Json& owner);

// Both throw unless the member is a whole number, which some exporters write as 1.0.
uint64_t NumberIn(const Json& owner, std::string_view key);
size_t IndexIn(const Json& owner, std::string_view key, size_t count);

// Runs `action`, and turns the JSON library's exceptions, for members that are missing or of another type,
// into ours.
template <typename Action>
auto WithJsonErrors(const Action& action) {
  try {
    return action();
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    Fail("not valid glTF: {}", cause.substr(cause.find(' ') + 1));
  }
}

}  // namespace lintex::gltf
