#include "state/marks.h"

#include "codecs/png.h"
#include "gltf/rewrite.h"
#include "image/container.h"
#include "pipeline/lighting/harmonics.h"

namespace lintex {
namespace {

using namespace std::string_view_literals;

bool HasLintexHeader(const fs::path& path) {
  constexpr size_t kDdsReservedWords = 32;
  const Buffer start = os::ReadFileStart(path, 4096);
  if (HasText(start.view(), 0, "DDS ")) return HasText(start.view(), kDdsReservedWords, "LNTX");
  return HasText(start.view(), 1, "KTX ") &&
         AsText(start.view()).find("KTXwriter\0lintex "sv) != std::string_view::npos;
}

// A PNG of sRGB color bears no label. So this writes the file again, with its own color chunks, and compares.
// No other program would have compressed it into the same bytes.
bool IsPngByLintex(ByteView file) {
  constexpr size_t kHeaderEnd = 33;  // The signature and IHDR.
  constexpr size_t kLengthBytes = 4;
  const size_t pixels = AsText(file).find("IDAT", kHeaderEnd);
  if (pixels == std::string_view::npos || pixels <= kHeaderEnd + kLengthBytes) return false;
  const ByteView chunks = file.subspan(kHeaderEnd, pixels - kLengthBytes - kHeaderEnd);
  return std::ranges::equal(EncodePng(DecodePng(file, {}).pixels, chunks), file);
}

bool HasLintexMarks(const fs::path& path) {
  try {
    if (IsCookedFile(path)) return HasLintexHeader(path);
    if (gltf::IsModelFile(path)) return gltf::IsRewritten(os::ReadFile(path).view());
    if (LowerExtension(path) == ".json") return IsHarmonicsFile(os::ReadFileStart(path, 64).view());
    if (!ContainerOfExtension(LowerExtension(path))) return false;
    const Buffer file = os::ReadFile(path);
    if (HasText(file.view(), 0, kPngSignature)) return IsPngByLintex(file.view());
    return AsText(file.view()).find("lintex alpha=") != std::string_view::npos;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

bool IsCookedFile(const fs::path& path) {
  const std::optional<Container> container = ContainerOfExtension(LowerExtension(path));
  return container && IsGpuContainer(*container);
}

bool IsKnownByItsHeader(const fs::path& path) {
  return IsCookedFile(path) && ContainerOfExtension(LowerExtension(path)) != Container::kAstc;
}

bool WasWrittenByLintex(const fs::path& path, const Record* record) {
  // An editor may keep lintex's label, so the record alone tells whether such a file was painted over.
  const bool goes_by_marks = record == nullptr || record->is_announcement() || IsCookedFile(path);
  return (goes_by_marks && HasLintexMarks(path)) ||
         (record != nullptr && IsRecordedOrAnnounced(*record, path));
}

}  // namespace lintex
