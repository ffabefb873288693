#include "codecs/astc_file.h"
#include "codecs/ktx.h"
#include "codecs/ktx/pixel_format.h"
#include "codecs/ktx_keys.h"
#include "codecs/label.h"
#include "findings/codes.h"

namespace lintex {
namespace ktx {
namespace {

struct File {
  Header header;
  std::endian order = std::endian::little;
  TexelStorage storage;
};

File ReadHeader(ByteView bytes, const Limits& limits) {
  if (!IsKtx(bytes)) Fail("not a KTX file");
  File file{};
  auto words = ReadLittle<std::array<uint32_t, sizeof(Header) / 4>>(bytes, kIdentifier.size());
  if (words[0] == SwapBytes(kEndianness)) {
    file.order = std::endian::big;
    for (uint32_t& word : words) word = SwapBytes(word);
  }
  const Header& header = file.header = std::bit_cast<Header>(words);
  if (header.endianness != kEndianness) Fail("its mark of endianness is {:#x}, which is neither", words[0]);
  file.storage.format = ReadPixelFormat(header);
  file.storage.swizzle = DefaultSwizzle(file.storage.format);
  // Some writers give 0 faces for a flat texture, and 1 for the depth of one.
  file.storage.shape =
      CheckedKtxShape(limits, header.width, header.height, header.depth > 1 ? header.depth : 0,
                      std::max(header.faces, 1U), header.layers);
  return file;
}

// The ways in which writers lay out the levels. Only the first is the specification's.
struct Dialect {
  std::string_view oddity;
  uint64_t row_alignment = kAlignment;
  uint64_t level_alignment = kAlignment;  // Of faces too.
  // What the size of a level counts.
  bool counts_all_faces = false;
  bool counts_row_padding = true;
};
constexpr Dialect kDialects[] = {
    {},
    {.oddity = "its rows are not padded to 4 bytes", .row_alignment = 1},
    {.oddity = "its rows and levels are not padded to 4 bytes", .row_alignment = 1, .level_alignment = 1},
    {.oddity = "the size of a level leaves out the padding of its rows", .counts_row_padding = false},
    {.oddity = "the size of a level counts all six faces", .counts_all_faces = true},
    {.oddity = "its rows are not padded to 4 bytes, and the size of a level counts all six faces",
     .row_alignment = 1,
     .counts_all_faces = true}};

struct FoundLevels {
  std::vector<LevelBytes> levels;
  std::string fault;  // Why the next level is not where the dialect has it.
  bool ends_with_file = false;
};

FoundLevels FindLevelsIn(const Dialect& dialect, ByteView bytes, const File& file, int count) {
  const TexelFormat& format = file.storage.format;
  FoundLevels found;
  uint64_t at = kKeysOffset + file.header.keys_size;
  for (int level = 0; level < count; ++level) {
    const Shape shape = file.storage.shape.AtLevel(level);
    const uint64_t row_stride = RoundUp(format.RowBytes(shape.width), dialect.row_alignment);
    const uint64_t rows = DivideUp(shape.height, format.block_height) * shape.depth;
    const uint64_t face_bytes = row_stride * rows, faces = shape.faces * shape.layers;
    const uint64_t face_stride =
        CountsOneFace(shape) ? RoundUp(face_bytes, dialect.level_alignment) : face_bytes;
    const uint64_t counted = dialect.counts_row_padding ? face_bytes : format.RowBytes(shape.width) * rows;
    const uint64_t size = dialect.counts_all_faces ? face_stride * faces
                          : CountsOneFace(shape)   ? counted
                                                   : counted * faces;
    const uint64_t end = at + 4 + face_stride * (faces - 1) + face_bytes;
    if (at + 4 <= bytes.size()) {
      const auto declared =
          file.order == std::endian::little ? ReadLittle<uint32_t>(bytes, at) : ReadBig<uint32_t>(bytes, at);
      if (declared != size) {
        found.fault =
            fmt::format("level {} declares {} bytes, but its size and format need {}", level, declared, size);
        return found;
      }
    }
    if (end > bytes.size()) {
      found.fault =
          fmt::format("truncated: level {} needs {} bytes, but the file has {}", level, end, bytes.size());
      return found;
    }
    found.levels.push_back({bytes.subspan(at + 4, end - at - 4), row_stride, face_stride});
    // Writers pad for the size that they have declared.
    const uint64_t padded = dialect.counts_row_padding ? end - at : size;
    at = end + RoundUp(padded, dialect.level_alignment) - padded;
  }
  found.ends_with_file = at == bytes.size();
  return found;
}

// A dialect is taken only if the size of every level bears it out, since a wrong stride would scramble the
// rows. Two may differ in nothing but the padding of a cube's last level, and then the end of the file tells.
std::vector<LevelBytes> FindLevels(ByteView bytes, const File& file, std::vector<Finding>& findings) {
  const Shape& shape = file.storage.shape;
  const auto count = static_cast<int>(std::clamp<uint32_t>(file.header.levels, 1, shape.FullChainLevels()));
  const Dialect* dialect = kDialects;
  FoundLevels best = FindLevelsIn(*dialect, bytes, file, count);
  for (const Dialect& other : std::span(kDialects).subspan(1)) {
    FoundLevels found = FindLevelsIn(other, bytes, file, count);
    if (std::pair(found.levels.size(), found.ends_with_file) <=
        std::pair(best.levels.size(), best.ends_with_file))
      continue;
    best = std::move(found);
    dialect = &other;
  }
  if (!best.fault.empty()) Fail("{}", best.fault);
  if (!dialect->oddity.empty())
    findings.push_back(MakeNote(FindingCode::kOddKtxHeader, std::string(dialect->oddity)));
  if (file.header.levels > static_cast<uint32_t>(count)) {
    findings.push_back(MakeNote(FindingCode::kOddKtxHeader,
                                fmt::format("it declares {} levels, but {}x{} has at most {}",
                                            file.header.levels, shape.width, shape.height, count)));
  }
  return best.levels;
}

Image ReadLevel(const File& file, int level, LevelBytes stored, std::vector<Finding>& findings) {
  const uint32_t word = WordBytes(file.storage.format, file.header);
  Bytes swapped;
  if (file.order == std::endian::big && word > 1) {
    swapped.assign(stored.bytes.begin(), stored.bytes.end());
    for (size_t at = 0; at + word <= swapped.size(); at += word)
      std::reverse(swapped.data() + at, swapped.data() + at + word);
    stored.bytes = swapped;
  }
  return UnpackLevel(file.storage, level, stored, findings);
}

}  // namespace
}  // namespace ktx

bool IsKtx(ByteView bytes) { return HasText(bytes, 0, ktx::kIdentifier); }

SourceImage DecodeKtx(ByteView bytes, const DecodeOptions& options) {
  ktx::File file = ktx::ReadHeader(bytes, options.limits);
  const KtxKeys keys(Slice(bytes, ktx::kKeysOffset, file.header.keys_size), file.order);
  keys.ReadSwizzleAndOrientation(file.storage);
  std::vector<Finding> findings;
  const std::vector<LevelBytes> levels = ktx::FindLevels(bytes, file, findings);
  file.storage.format = AstcFormatOfBlocks(file.storage.format, levels[0].bytes);

  SourceImage image = DescribeStorage(file.storage, FileType::kKtx);
  image.findings.insert(image.findings.end(), findings.begin(), findings.end());
  image.stored_levels = static_cast<int>(levels.size());
  image.is_big_endian = file.order == std::endian::big;
  image.has_filament_type = file.header.type == ktx::kFilamentType;
  image.pixels = ktx::ReadLevel(file, 0, levels[0], image.findings);
  for (int level = 1; options.stored_mips && level < image.stored_levels; ++level)
    image.mips.push_back(ktx::ReadLevel(file, level, levels[level], image.findings));
  if (const std::optional<Label> label = ParseSoftwareLabel(keys.Value(ktx::kLabelKey)))
    ApplyLabel(*label, image);
  image.is_color_table = keys.MarksColorTable(image.shape);
  return image;
}

DecodedSize EstimateKtxSize(ByteView bytes) {
  return EstimateSizeOf(ktx::ReadHeader(bytes, kNoLimits).storage);
}

}  // namespace lintex
