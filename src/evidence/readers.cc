#include "evidence/readers.h"

#include <algorithm>

#include "os/file.h"
#include "os/folders.h"
#include "os/status.h"

namespace lintex {

// Each is defined in a file of its own in readers/.
extern const MaterialReader kGltfReader, kMtlReader, kMaterialXReader;
extern const MaterialReader kUnityMetaReader, kGodotImportReader;
extern const MaterialReader kUnityMaterialReader, kGodotTextReader, kGodotBinaryReader, kUsdReader,
    kIdTechReader, kVmtReader, kBedrockReader, kEngineMtlReader, kGeneralReader;

namespace {

constexpr const MaterialReader* kReaders[] = {
    // Models.
    &kGltfReader, &kMtlReader, &kMaterialXReader,
    // Sidecars.
    &kUnityMetaReader, &kGodotImportReader,
    // Engines' materials. The general reader comes last, since it takes what the others leave.
    &kUnityMaterialReader, &kGodotTextReader, &kGodotBinaryReader, &kUsdReader, &kIdTechReader, &kVmtReader,
    &kBedrockReader, &kEngineMtlReader, &kGeneralReader};

constexpr uint64_t kStartBytes = 512;
constexpr uint64_t kSmallestHeaderBytes = 20;
// Below this, reading a file whole costs no more than looking at its start first.
constexpr uint64_t kSmallMaterialBytes = 64 << 10;

}  // namespace

std::span<const MaterialReader* const> MaterialReaders() { return kReaders; }

const MaterialReader* FindMaterialReader(MaterialKind kind, std::string_view name,
                                         std::optional<ByteView> start) {
  const std::string lower = ToLower(name);
  const std::string_view file = std::string_view(lower).substr(lower.rfind('/') + 1);
  const std::string_view extension = file.substr(StemOf(file).size());
  for (const MaterialReader* reader : kReaders) {
    if (reader->kind != kind) continue;
    if (!IsListed(extension, reader->extensions) &&
        (reader->takes_name == nullptr || !reader->takes_name(lower)))
      continue;
    if (!start || reader->recognizes == nullptr ||
        reader->recognizes(DecodeText(start->first(std::min<size_t>(start->size(), kStartBytes)))))
      return reader;
  }
  return nullptr;
}

std::string MaterialName(const fs::path& path) {
  return ToUtf8(path.parent_path().filename()) + '/' + ToUtf8(path.filename());
}

uint64_t MaterialTextSize(const fs::path& path, const MaterialReader& reader) {
  const uint64_t size = os::SizeOf(path).value_or(0);  // Reading it gives the cause of a failure.
  if (size < kSmallestHeaderBytes || reader.text_end == nullptr) return size;
  return std::min(size, reader.text_end(os::ReadFileStart(path, kStartBytes).view()).value_or(size));
}

Buffer ReadMaterialText(const fs::path& path, const MaterialReader& reader) {
  const uint64_t size = MaterialTextSize(path, reader);
  if (size <= kSmallMaterialBytes) return os::ReadFileStart(path, size);
  if (size > reader.max_bytes)
    Fail("has {} bytes; the limit for such a file is {} MiB", size, reader.max_bytes >> 20);
  // No format starts so, not even in UTF-16.
  if (ReadLittle<uint32_t>(os::ReadFileStart(path, kStartBytes).view(), 0) == 0)
    Fail("it starts with zeros, not with text");
  return os::ReadFileStart(path, size);
}

}  // namespace lintex
