#include "gltf/buffers.h"

namespace lintex::gltf {
namespace {

constexpr uint64_t kAlignment = 8;  // The most that glTF and its extensions ask of an offset.

// A buffer view, or an extension of one that has bytes of its own, as meshopt's has.
struct Range {
  size_t buffer;
  uint64_t offset;
  uint64_t size;
  Json* owner;
};

std::vector<Range> RangesOf(Json& root, const std::map<size_t, ByteView>& replaced) {
  std::vector<Range> ranges;
  const size_t buffers = ListIn(root, "buffers").size();
  const auto add = [&](Json& owner) {
    ranges.push_back({IndexIn(owner, "buffer", buffers),
                      owner.contains("byteOffset") ? NumberIn(owner, "byteOffset") : 0,
                      NumberIn(owner, "byteLength"), &owner});
  };
  const std::span<Json> views = ListIn(root, "bufferViews");
  for (size_t at = 0; at < views.size(); ++at) {
    if (!replaced.contains(at)) add(views[at]);
    if (ExtensionsOf(views[at]).empty()) continue;
    for (Json& extension : views[at]["extensions"]) {
      if (extension.contains("buffer")) add(extension);
    }
  }
  std::ranges::stable_sort(ranges, {},
                           [](const Range& range) { return std::pair(range.buffer, range.offset); });
  return ranges;
}

void PointAt(Json& owner, uint64_t offset) {
  owner["buffer"] = 0;
  owner["byteOffset"] = offset;
}

// A run of bytes that goes from an old buffer into the joined one.
struct Copy {
  size_t buffer;
  uint64_t from;
  uint64_t size;
  uint64_t to;
};

uint64_t EndOf(std::span<const Copy> copies) {
  return copies.empty() ? 0 : copies.back().to + copies.back().size;
}

// Ranges that overlap go on sharing their bytes.
void PlaceRanges(std::span<const Range> ranges, std::vector<Copy>& copies) {
  constexpr uint64_t kMostJoinedBytes = uint64_t{1} << 60;  // So that no sum overflows.
  for (const Range& range : ranges) {
    if (&range == ranges.data() || range.offset > copies.back().from + copies.back().size) {
      const uint64_t end = EndOf(copies);
      if (end > kMostJoinedBytes) Fail("its buffer views are larger than any file");
      copies.push_back({range.buffer, range.offset, 0, end + (range.offset - end) % kAlignment});
    }
    Copy& copy = copies.back();
    PointAt(*range.owner, copy.to + (range.offset - copy.from));
    copy.size = std::max(copy.size, range.offset + range.size - copy.from);
  }
}

// Leaves what is the buffer's own beside its bytes. A loader may skip a buffer that is marked as meshopt's
// fallback, which the joined one is not.
void EraseContent(Json& buffer) {
  for (const char* key : {"uri", "byteLength"}) buffer.erase(key);
  for (const char* name : {"EXT_meshopt_compression", "KHR_meshopt_compression"}) {
    if (!ExtensionsOf(buffer).contains(name)) continue;
    buffer["extensions"].erase(name);
    if (buffer["extensions"].empty()) buffer.erase("extensions");
  }
}

// Points the views at buffer 0, and returns the new list of buffers.
Json PlaceBuffers(Json& root, const BufferContents& contents, const std::vector<Range>& ranges,
                  std::vector<Copy>& copies) {
  const std::span<Json> buffers = ListIn(root, "buffers");
  Json kept = Json::array({nullptr});
  auto first = ranges.begin();
  for (size_t at = 0; at < buffers.size(); ++at) {
    const auto last =
        std::find_if(first, ranges.end(), [&](const Range& range) { return range.buffer != at; });
    const std::span<const Range> own(std::exchange(first, last), last);
    Json buffer = buffers[at];
    if (!contents.exists(at)) {
      for (const Range& range : own) (*range.owner)["buffer"] = kept.size();
      kept.push_back(std::move(buffer));
      continue;
    }
    PlaceRanges(own, copies);
    EraseContent(buffer);
    if (kept[0].is_null()) {
      kept[0] = std::move(buffer);
    } else if (!buffer.empty()) {  // Its name, extras and extensions stay, on a buffer of one byte.
      buffer.update({{"uri", "data:application/octet-stream;base64,AA=="}, {"byteLength", 1}});
      kept.push_back(std::move(buffer));
    }
  }
  return kept;
}

}  // namespace

Pieces JoinBuffers(Json& root, const BufferContents& contents, const std::map<size_t, ByteView>& replaced,
                   bool is_for_glb) {
  std::vector<Copy> copies;
  Json buffers = PlaceBuffers(root, contents, RangesOf(root, replaced), copies);
  if (is_for_glb && EndOf(copies) > kMaxGlbBytes) FailOnGlbSize();
  Pieces joined;
  for (const Copy& copy : copies) {
    joined.PadTo(copy.to);
    joined.Borrow(Slice(contents.load(copy.buffer), copy.from, copy.size));
  }

  std::map<const uint8_t*, uint64_t> offsets;
  for (const auto& [at, bytes] : replaced) {
    const auto [entry, is_new] = offsets.try_emplace(bytes.data(), RoundUp(joined.size(), kAlignment));
    if (is_new) {
      joined.PadTo(entry->second);
      joined.Borrow(bytes);
    }
    Json& view = root["bufferViews"][at];
    PointAt(view, entry->second);
    view["byteLength"] = bytes.size();
  }
  if (joined.size() == 0 && ListIn(root, "buffers").empty()) return joined;
  if (joined.size() == 0) joined.PadTo(1);  // No buffer may be empty.
  buffers[0]["byteLength"] = joined.size();
  root["buffers"] = std::move(buffers);
  return joined;
}

}  // namespace lintex::gltf
