#include "ramp/marks.h"

#include <algorithm>
#include <cstddef>

#include "base/text.h"
#include "codecs/cube.h"
#include "codecs/dds.h"
#include "codecs/dds/spec.h"
#include "codecs/ktx2.h"
#include "codecs/ktx2/pattern.h"
#include "codecs/ktx2/spec.h"
#include "codecs/ktx_keys.h"
#include "codecs/png.h"
#include "codecs/png/ramp_mark.h"
#include "os/file.h"
#include "os/status.h"

namespace lintex::ramp {
namespace {

constexpr size_t kDdsTagsOffset = sizeof(uint32_t) + offsetof(dds::Header, reserved);

bool HasOwnMark(ByteView start) {
  const auto has_pair = [&](std::string_view key, std::string_view value) {
    return AsText(start).find(std::string(key) + '\0' + std::string(value)) != std::string_view::npos;
  };
  if (IsKtx2(start)) return has_pair(kKtxTableKey, kKtxRampTable) || has_pair(ktx2::kPatternKey, "");
  if (HasText(start, 0, kPngSignature)) return has_pair(kPngTableKeyword, kPngRampTable);
  if (!IsDds(start) || start.size() < kDdsTagsOffset + sizeof(dds::Tags))
    return HasText(start, 0, kShaderMark);
  const auto tags = LoadAs<dds::Tags>(start.data() + kDdsTagsOffset);
  return tags.signature == dds::Tags::kSignature &&
         (tags.table == dds::Tags::kRampTable || tags.table == dds::Tags::kPattern);
}

}  // namespace

Bytes EncodeMarkedPattern(const Texture& texture, Container container) {
  const bool is_dds = container == Container::kDds;
  FileLayout layout = is_dds ? LayOutDds(texture.info) : ktx2::LayOutPattern(texture.info);
  Bytes file = std::move(layout.header);
  file.resize(layout.size);
  if (is_dds) StoreAs(file.data() + kDdsTagsOffset + offsetof(dds::Tags, table), dds::Tags::kPattern);
  std::ranges::copy(texture.levels[0].view(), file.data() + layout.offsets[0][0]);
  return file;
}

void RefuseToReplaceUnmarked(const std::filesystem::path& path) {
  constexpr uint64_t kMarkedWithin = 1024;  // Bytes from the start.
  if (!os::IsRegularFile(path) || os::IsEmpty(path)) return;
  WithErrorContext(ToUtf8(path), [&] {
    if (!HasOwnMark(os::ReadFileStart(path, kMarkedWithin).view()))
      Fail("a file is there that is not marked as a ramp or a pattern of lintex's; --force replaces it");
  });
}

void RefuseToReplaceGradingTable(const std::filesystem::path& path) {
  constexpr uint64_t kKeywordsWithin = 1 << 20;  // Bytes from the start.
  if (LowerExtension(path) != ".cube" || !os::IsRegularFile(path)) return;
  WithErrorContext(ToUtf8(path), [&] {
    const std::string start = DecodeText(os::ReadFileStart(path, kKeywordsWithin).view());
    if (EstimateCubeSize(AsBytes(start)).texels > 0)
      Fail("a color grading table is there, which a ramp cannot stand for; --force replaces it");
  });
}

}  // namespace lintex::ramp
