#include "codecs/dds.h"
#include "codecs/dds/legacy_format.h"
#include "codecs/label.h"
#include "codecs/texels/api_formats.h"
#include "codecs/texels/color_codes.h"
#include "findings/codes.h"
#include "image/grading_table.h"

namespace lintex {
namespace dds {
namespace {

constexpr size_t kPaletteBytes = 256 * 4;
constexpr uint32_t kMostLevels = 31;

struct File {
  Header header;
  std::optional<Dx10Header> dx10;
  LegacyFormat legacy;
  TexelStorage storage;
  ByteView palette;
  ByteView texels;
  int levels = 1;  // As many as each face has in the file, which may be more than its size allows.
  uint64_t row_alignment = 1;
  std::vector<Finding> findings;

  template <typename... Args>
  void Tolerate(fmt::format_string<Args...> format, Args&&... args) {
    findings.push_back(
        MakeWarning(FindingCode::kOddDdsHeader, fmt::format(format, std::forward<Args>(args)...)));
  }

  uint64_t RowStride(int level) const {
    return RoundUp(storage.format.RowBytes(storage.shape.AtLevel(level).width), row_alignment);
  }
  // Of the first `count` levels of one face.
  uint64_t ChainBytes(int count) const {
    uint64_t bytes = 0;
    for (int level = 0; level < count; ++level) {
      const Shape shape = storage.shape.AtLevel(level);
      bytes += RowStride(level) * DivideUp(shape.height, storage.format.block_height) * shape.depth;
    }
    return bytes;
  }
  uint64_t TotalBytes() const { return ChainBytes(levels) * storage.shape.layers * storage.shape.faces; }
};

void ReadDx10Shape(File& file, const Dx10Header& dx10, const Limits& limits) {
  const Header& header = file.header;
  if (dx10.dimension > Dx10Header::k3d) Fail("the resource dimension {} is not known", dx10.dimension);
  if (dx10.dimension < Dx10Header::k1d)
    file.Tolerate("the resource dimension is {}; read as 2D", dx10.dimension);
  const bool is_volume = dx10.dimension == Dx10Header::k3d;
  const bool is_1d = dx10.dimension == Dx10Header::k1d && header.height <= 1;
  const bool is_cube =
      !is_volume && ((dx10.flags & Dx10Header::kCube) != 0 || (header.caps2 & Header::kCube) != 0);
  Shape& shape = file.storage.shape;
  shape =
      CheckedShape(limits, header.width, is_1d ? 1 : header.height,
                   is_volume ? std::max(header.depth, 1U) : 1, is_cube ? 6 : 1, std::max(dx10.layers, 1U));
  if (!is_cube) shape.dimensions = is_volume ? Dimensions::k3d : is_1d ? Dimensions::k1d : Dimensions::k2d;
}

void ReadLegacyShape(File& file, const Limits& limits) {
  const Header& header = file.header;
  const bool is_volume = (header.caps2 & Header::kVolume) != 0 || (header.flags & Header::kDepth) != 0;
  int faces = (header.caps2 & Header::kCube) != 0 ? std::popcount(header.caps2 & Header::kAllFaces) : 1;
  if (faces == 0) faces = 6;
  if (faces > 1 && faces < 6) file.Tolerate("the cube has only {} faces; read as an array", faces);
  file.storage.shape =
      CheckedShape(limits, header.width, header.height, is_volume ? std::max(header.depth, 1U) : 1,
                   faces == 6 ? 6 : 1, faces == 6 ? 1 : faces);
}

File ReadHeaders(ByteView bytes, const Limits& limits) {
  if (!IsDds(bytes)) Fail("not a DDS file");
  File file{ReadLittle<Header>(bytes, kMagic.size())};
  const Header& header = file.header;
  if (header.size != sizeof(Header) || header.format.size != sizeof(PixelFormat)) {
    if (header.size != sizeof(Header) && header.size != 24)
      Fail("the header's size is {}, not 124", header.size);
    file.Tolerate("the header's size fields are {} and {}, not 124 and 32", header.size, header.format.size);
  }
  size_t offset = kMagic.size() + sizeof(Header);
  if (header.format.four_cc == FourCc("DX10")) {
    const auto dx10 = ReadLittle<Dx10Header>(bytes, offset);
    offset += sizeof(Dx10Header);
    file.dx10 = dx10;
    file.legacy.format = ReadableFormat(Api::kDxgi, dx10.dxgi_format);
    file.legacy.swizzle = DefaultSwizzle(file.legacy.format);
    ReadDx10Shape(file, dx10, limits);
  } else {
    file.legacy = ReadLegacyFormat(header);
    ReadLegacyShape(file, limits);
  }
  file.storage.format = file.legacy.format;
  file.storage.swizzle = file.legacy.swizzle;
  if (file.legacy.encoding == Encoding::kPalette) file.palette = Slice(bytes, offset, kPaletteBytes);
  file.texels = bytes.subspan(offset + file.palette.size());
  return file;
}

// Headers misstate the counts and the pitch in known ways, and only the size of the file tells. Each mistake
// is assumed only if the size then matches to the byte, since a wrong stride would scramble the faces.
bool MatchSize(File& file) {
  Shape& shape = file.storage.shape;
  const auto matches = [&] { return file.TotalBytes() == file.texels.size(); };
  if (matches()) return true;

  file.row_alignment = 4;
  if (matches()) {
    file.Tolerate("the rows are padded to 4 bytes");
    return true;
  }
  file.row_alignment = 1;

  if (shape.faces == 6 && shape.layers % 6 == 0) {
    shape.layers /= 6;
    if (matches()) {
      shape.is_array = shape.layers > 1;
      file.Tolerate("the array size counts faces, not cubes");
      return true;
    }
    shape.layers *= 6;
  }

  const int declared = file.levels;
  while (--file.levels > 0) {
    if (matches()) return true;
  }
  file.levels = declared;
  return false;
}

void FindLevels(File& file) {
  const Shape& shape = file.storage.shape;
  const uint32_t declared = std::max(file.header.levels, 1U);
  file.levels = static_cast<int>(std::min(declared, kMostLevels));
  if (!MatchSize(file)) {
    file.levels = std::min(file.levels, shape.FullChainLevels());
    // Level 0 of a single chain is where it is, however many levels follow.
    while (shape.layers * shape.faces == 1 && file.levels > 1 && file.TotalBytes() > file.texels.size())
      --file.levels;
    if (file.TotalBytes() > file.texels.size()) {
      Fail("truncated: the texels need {} bytes, but the file has {}", file.TotalBytes(), file.texels.size());
    }
  }
  const int usable = std::min(file.levels, shape.FullChainLevels());
  if (static_cast<uint32_t>(usable) != declared) {
    file.Tolerate("the header declares {} levels, but the file has {}", declared, usable);
  }
}

void CheckPitch(File& file) {
  const uint64_t pitch = file.header.pitch;
  const uint64_t level = file.ChainBytes(1);
  // Writers mix up the two meanings of the field, and many leave it 0.
  if (pitch == 0 || pitch == file.RowStride(0) || pitch == level || pitch == level / file.storage.shape.depth)
    return;
  if ((file.header.flags & (Header::kPitch | Header::kLinearSize)) != 0) {
    file.Tolerate("the pitch {} does not fit the size and format; ignored", pitch);
  }
}

std::optional<AlphaMode> AlphaOfCode(uint32_t code) {
  constexpr AlphaMode kModes[] = {AlphaMode::kStraight, AlphaMode::kPremultiplied, AlphaMode::kNone,
                                  AlphaMode::kChannel};
  if (code < kStraightAlpha || code > kCustomAlpha) return std::nullopt;
  return kModes[code - kStraightAlpha];
}

void ReadTags(const File& file, SourceImage& image) {
  if (file.dx10) image.alpha = AlphaOfCode(file.dx10->alpha_code & 7);
  if (file.legacy.is_premultiplied) image.alpha = AlphaMode::kPremultiplied;
  const auto tags = LoadAs<Tags>(reinterpret_cast<const uint8_t*>(file.header.reserved));
  if (tags.signature != Tags::kSignature) return;

  image.is_by_lintex = true;
  image.premultiplied_in_light = true;
  image.is_color_table = (tags.table == Tags::kGradingTable && CanBeGradingTable(image.shape)) ||
                         (tags.table == Tags::kRampTable && CanBeRampTexture(image.shape));
  if (!image.alpha) image.alpha = AlphaOfCode(tags.alpha_code);
  ColorTags& color = image.color;
  color.chromaticities = ChromaticitiesOfCode(tags.primaries_code);
  if (color.transfer) return;  // An sRGB format.
  color.transfer = TransferOfCode(tags.transfer_code);
  const bool is_pq = color.transfer && color.transfer->curve == Curve::kPq;
  if ((is_pq || tags.transfer_code == Tags::kPower) && !IsPlausibleParameter(tags.parameter)) {
    Fail("the curve's parameter in the reserved words is out of range");
  }
  if (is_pq) color.paper_white = tags.parameter;
  if (tags.transfer_code == Tags::kPower) color.transfer = GammaTransfer(tags.parameter);
  if (color.transfer || color.chromaticities) color.origin = "lintex's tag in the DDS header";
  image.cooked_role = CookedRole(color, /*marked_as_ui=*/!color.transfer);
}

Image ReadLevel(const File& file, int level, std::vector<Finding>& findings) {
  const LevelBytes stored{file.texels.subspan(file.ChainBytes(level)), file.RowStride(level),
                          file.ChainBytes(file.levels)};
  return UndoEncoding(UnpackLevel(file.storage, level, stored, findings), file.legacy, file.palette);
}

}  // namespace
}  // namespace dds

bool IsDds(ByteView bytes) { return HasText(bytes, 0, dds::kMagic); }

SourceImage DecodeDds(ByteView bytes, const DecodeOptions& options) {
  dds::File file = dds::ReadHeaders(bytes, options.limits);
  dds::FindLevels(file);
  dds::CheckPitch(file);
  SourceImage image = DescribeStorage(file.storage, FileType::kDds);
  image.has_legacy_header = !file.dx10;
  image.was_rearranged |= file.legacy.encoding != dds::Encoding::kPlain;
  image.stored_levels = std::min(file.levels, image.shape.FullChainLevels());
  dds::ReadTags(file, image);
  image.findings.insert(image.findings.end(), file.findings.begin(), file.findings.end());
  if (file.legacy.has_ambiguous_masks) {
    image.findings.push_back(
        MakeNote(FindingCode::kAmbiguousDdsMasks,
                 "writers disagree on the red and blue masks of 10:10:10:2; read as D3DX writes them"));
  }
  image.pixels = dds::ReadLevel(file, 0, image.findings);
  const int levels = options.stored_mips ? image.stored_levels : 1;
  for (int level = 1; level < levels; ++level)
    image.mips.push_back(dds::ReadLevel(file, level, image.findings));
  return image;
}

DecodedSize EstimateDdsSize(ByteView bytes) {
  return EstimateSizeOf(dds::ReadHeaders(bytes, kNoLimits).storage);
}

}  // namespace lintex
