#include "gltf/buffers.h"

namespace lintex::gltf {
namespace {

constexpr size_t kAlignment = 8;  // The most that glTF and its extensions ask of an offset.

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

void PointAt(Json& owner, size_t offset) {
  owner["buffer"] = 0;
  owner["byteOffset"] = offset;
}

// Ranges that overlap go on sharing their bytes.
void CopyRanges(std::span<const Range> ranges, ByteView content, Bytes& joined) {
  uint64_t copied = 0;  // How far into `content` the end of `joined` has come.
  for (const Range& range : ranges) {
    Slice(content, range.offset, range.size);
    if (&range == ranges.data() || range.offset > copied) {
      joined.resize(joined.size() + (range.offset - joined.size()) % kAlignment);
      copied = range.offset;
    }
    PointAt(*range.owner, joined.size() - (copied - range.offset));
    const uint64_t end = std::max(range.offset + range.size, copied);
    Append(joined, content.subspan(copied, end - copied));
    copied = end;
    if (joined.size() > UINT32_MAX) Fail("its buffers hold more than 4 GiB");
  }
}

}  // namespace

Bytes JoinBuffers(Json& root, const std::function<std::optional<ByteView>(size_t)>& content_of,
                  const std::map<size_t, ByteView>& replaced) {
  const std::span<Json> buffers = ListIn(root, "buffers");
  const std::vector<Range> ranges = RangesOf(root, replaced);
  Bytes joined;
  Json kept = Json::array({nullptr});
  auto first = ranges.begin();
  for (size_t at = 0; at < buffers.size(); ++at) {
    const auto last =
        std::find_if(first, ranges.end(), [&](const Range& range) { return range.buffer != at; });
    const std::span<const Range> own(std::exchange(first, last), last);
    const std::optional<ByteView> content = content_of(at);
    Json& buffer = buffers[at];
    if (!content) {
      for (const Range& range : own) (*range.owner)["buffer"] = kept.size();
      kept.push_back(buffer);
      continue;
    }
    CopyRanges(own, *content, joined);
    for (const char* key : {"uri", "byteLength"}) buffer.erase(key);
    if (kept[0].is_null()) {
      kept[0] = buffer;
    } else if (!buffer.empty()) {  // Its name, extras and extensions stay, on a buffer of one byte.
      buffer.update({{"uri", "data:application/octet-stream;base64,AA=="}, {"byteLength", 1}});
      kept.push_back(buffer);
    }
  }

  std::map<const uint8_t*, size_t> offsets;
  for (const auto& [at, bytes] : replaced) {
    const auto [entry, is_new] = offsets.try_emplace(bytes.data(), RoundUp(joined.size(), kAlignment));
    if (is_new) {
      joined.resize(entry->second);
      Append(joined, bytes);
    }
    Json& view = root["bufferViews"][at];
    PointAt(view, entry->second);
    view["byteLength"] = bytes.size();
  }
  if (joined.empty() && buffers.empty()) return joined;
  if (joined.empty()) joined.resize(1);  // No buffer may be empty.
  kept[0]["byteLength"] = joined.size();
  root["buffers"] = std::move(kept);
  return joined;
}

}  // namespace lintex::gltf
