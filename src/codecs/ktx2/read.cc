#include <libdeflate.h>
#include <zstd.h>

#include <memory>

#include "base/text.h"
#include "codecs/decode_findings.h"
#include "codecs/ktx2.h"
#include "codecs/ktx2/basislz.h"
#include "codecs/ktx2/spec.h"
#include "codecs/ktx_keys.h"
#include "codecs/label.h"
#include "codecs/texels/api_formats.h"
#include "codecs/texels/color_codes.h"
#include "codecs/texels/unpack.h"
#include "findings/codes.h"

namespace lintex {
namespace ktx2 {
namespace {

// The fourth word of the descriptor. The rest of it follows from the Vulkan format.
struct ColorWord {
  uint8_t model, primaries, transfer, flags;
};

struct File {
  Header header;
  ColorWord color;
  KtxKeys keys;
  TexelStorage storage;
};

// `descriptor` may be empty where the format has a Vulkan number.
TexelFormat ReadFormat(const Header& header, ByteView descriptor) {
  constexpr uint8_t kLastUastcHdrModel = 168;
  const ColorWord color = descriptor.empty() ? ColorWord{} : ReadLittle<ColorWord>(descriptor, 12);
  if (header.vk_format == 0 && color.model > kUastcModel && color.model <= kLastUastcHdrModel)
    Fail("the HDR forms of UASTC are not supported; convert its source, or run `ktx transcode` on it first");
  const bool is_basis = header.vk_format == 0 && (color.model == kEtc1sModel || color.model == kUastcModel);
  if ((is_basis && color.model == kEtc1sModel) != (header.scheme == Scheme::kBasisLz))
    Fail("ETC1S and BasisLZ only go together, and it declares one without the other");
  if (!is_basis) return ReadableFormat(Api::kVulkan, header.vk_format);

  const size_t samples = (std::max<size_t>(ReadLittle<uint16_t>(descriptor, 10), 24) - 24) / 16;
  const auto channel = [&](size_t sample) { return ReadLittle<uint8_t>(descriptor, 31 + 16 * sample) & 15; };
  for (const BasisLayout& basis : kBasisLayouts) {
    if (basis.model != color.model || samples != (basis.second_channel ? 2 : 1) ||
        channel(0) != basis.channel || (basis.second_channel && channel(1) != basis.second_channel))
      continue;
    for (const TexelFormat& row : AllTexelFormats()) {
      if (row.layout == basis.layout && row.is_srgb() == (color.transfer == TransferCode(kSrgb))) return row;
    }
  }
  Fail("its descriptor gives channels that Basis Universal does not have");
}

Shape ReadShape(const Header& header, const Limits& limits) {
  const Shape shape =
      CheckedKtxShape(limits, header.width, header.height, header.depth, header.faces, header.layers);
  if (header.levels > static_cast<uint32_t>(shape.FullChainLevels())) {
    Fail("declares {} levels, but {}x{} has at most {}", header.levels, shape.width, shape.height,
         shape.FullChainLevels());
  }
  return shape;
}

File ReadFile(ByteView bytes, const Limits& limits) {
  if (!IsKtx2(bytes)) Fail("not a KTX2 file");
  File file{ReadLittle<Header>(bytes, kIdentifier.size())};
  const Header& header = file.header;
  const ByteView descriptor = Slice(bytes, header.descriptor_offset, header.descriptor_size);
  if (!descriptor.empty()) file.color = ReadLittle<ColorWord>(descriptor, 12);
  if (header.scheme > Scheme::kZlib) {
    Fail("its supercompression (scheme {}) is neither Zstandard, zlib nor BasisLZ, and is not supported",
         static_cast<uint32_t>(header.scheme));
  }
  file.storage.format = ReadFormat(header, descriptor);
  file.storage.shape = ReadShape(header, limits);
  file.keys = KtxKeys(Slice(bytes, header.keys_offset, header.keys_size));
  file.keys.ReadSwizzleAndOrientation(file.storage);
  return file;
}

std::optional<double> PositiveValue(const File& file, std::string_view key) {
  if (file.keys.Value(key).empty()) return std::nullopt;
  const std::optional<double> value = ParseDouble(file.keys.Value(key));
  if (!value || !IsPlausibleParameter(*value)) Fail("the value of {} is out of range", key);
  return value;
}

void ReadTags(const File& file, SourceImage& image) {
  ColorTags& color = image.color;
  if (!color.transfer) {  // An sRGB format outranks the descriptor, as it does on a GPU.
    const std::optional<double> gamma = PositiveValue(file, kGammaKey);
    color.transfer =
        gamma && file.color.transfer == 0 ? GammaTransfer(*gamma) : TransferOfCode(file.color.transfer);
    if (!color.transfer && file.color.transfer != 0) {
      image.findings.push_back(
          MakeWarning(FindingCode::kUnknownTransfer,
                      fmt::format("{} of the descriptor is not supported, and was ignored",
                                  TransferCodeName(file.color.transfer)),
                      "--input-transfer says how to read it"));
    }
  }
  color.chromaticities = ChromaticitiesOfCode(file.color.primaries);
  if (!color.chromaticities && file.color.primaries != 0)
    image.findings.push_back(
        UnknownColorSpace(fmt::format("set of primaries {}", file.color.primaries), "descriptor"));
  if (color.transfer && color.transfer->curve == Curve::kPq)
    color.paper_white = PositiveValue(file, kPaperWhiteKey);
  if (color.origin.empty() && (color.transfer || color.chromaticities)) color.origin = "KTX2 descriptor";
  image.is_by_lintex = file.keys.Value(kKtxWriterKey).starts_with("lintex ");
  const bool marked_as_ui = file.keys.Value(kRoleKey) == Name(Role::kUi);
  if (image.is_by_lintex || marked_as_ui) image.cooked_role = CookedRole(color, marked_as_ui);
  image.is_color_table = file.keys.MarksColorTable(image.shape);

  if (!file.storage.DecodedLayout().has_alpha()) return;
  image.premultiplied_in_light = image.is_by_lintex;
  image.alpha = (file.color.flags & kPremultipliedFlag) != 0              ? AlphaMode::kPremultiplied
                : file.keys.Value(kAlphaKey) == Name(AlphaMode::kChannel) ? AlphaMode::kChannel
                                                                          : AlphaMode::kStraight;
}

Buffer Inflate(Scheme scheme, ByteView stream, uint64_t size, int level) {
  // The most that a byte can become: a run of 128 KiB in 4 bytes, or 258 bytes in 2 bits.
  if (size / (scheme == Scheme::kZstd ? 32768 : 1032) > stream.size()) {
    Fail("level {} cannot inflate from {} bytes to the declared {}", level, stream.size(), size);
  }
  Buffer out(size);
  if (scheme == Scheme::kZstd) {
    const size_t result = ZSTD_decompress(out.data(), size, stream.data(), stream.size());
    if (result != size) {
      Fail("level {} does not inflate to the declared {} bytes (Zstandard: {})", level, size,
           ZSTD_isError(result) != 0 ? ZSTD_getErrorName(result) : "the stream ends early");
    }
    return out;
  }
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  if (libdeflate_zlib_decompress(inflater.get(), stream.data(), stream.size(), out.data(), size, nullptr) !=
      LIBDEFLATE_SUCCESS) {
    Fail("level {} does not inflate to the declared {} bytes (zlib)", level, size);
  }
  return out;
}

std::optional<BasisLzReader> ReadGlobalData(ByteView bytes, const File& file, int levels) {
  const Header& header = file.header;
  if (header.scheme != Scheme::kBasisLz) return std::nullopt;
  const ByteView data = Slice(bytes, std::bit_cast<uint64_t>(header.global_data_offset),
                              std::bit_cast<uint64_t>(header.global_data_size));
  return BasisLzReader(data, file.storage.shape, levels, file.storage.format.block_bytes / 8);
}

SourceImage Describe(const File& file) {
  SourceImage image = DescribeStorage(file.storage, FileType::kKtx2);
  image.stored_levels = static_cast<int>(std::max(file.header.levels, 1U));
  image.supercompression = static_cast<Supercompression>(file.header.scheme);
  ReadTags(file, image);
  return image;
}

Image ReadLevel(ByteView bytes, const File& file, const std::optional<BasisLzReader>& basis_lz, int level,
                std::vector<Finding>& findings) {
  const TexelFormat& format = file.storage.format;
  const Shape shape = file.storage.shape.AtLevel(level);
  const uint64_t face_bytes = format.PictureBytes(shape.width, shape.height) * shape.depth;
  const uint64_t size = face_bytes * shape.faces * shape.layers;

  const auto entry = ReadLittle<LevelEntry>(bytes, kLevelIndexOffset + sizeof(LevelEntry) * level);
  const bool is_plain = file.header.scheme == Scheme::kNone;
  if (const uint64_t declared = is_plain ? entry.size : entry.inflated_size; declared != size && !basis_lz) {
    Fail("level {} declares {} bytes, but its size and format need {}", level, declared, size);
  }
  const ByteView stored = Slice(bytes, entry.offset, entry.size);
  const Buffer inflated = is_plain   ? Buffer()
                          : basis_lz ? basis_lz->ReadLevel(level, stored)
                                     : Inflate(file.header.scheme, stored, size, level);
  return UnpackLevel(file.storage, level,
                     {is_plain ? stored : inflated.view(), format.RowBytes(shape.width), face_bytes},
                     findings);
}

}  // namespace
}  // namespace ktx2

bool IsKtx2(ByteView bytes) { return HasText(bytes, 0, ktx2::kIdentifier); }

SourceImage DecodeKtx2(ByteView bytes, const DecodeOptions& options) {
  const ktx2::File file = ktx2::ReadFile(bytes, options.limits);
  SourceImage image = ktx2::Describe(file);
  const std::optional<ktx2::BasisLzReader> basis_lz = ktx2::ReadGlobalData(bytes, file, image.stored_levels);
  image.pixels = ktx2::ReadLevel(bytes, file, basis_lz, 0, image.findings);
  for (int level = 1; options.stored_mips && level < image.stored_levels; ++level) {
    image.mips.push_back(ktx2::ReadLevel(bytes, file, basis_lz, level, image.findings));
  }
  return image;
}

SourceImage DescribeKtx2(ByteView bytes) { return ktx2::Describe(ktx2::ReadFile(bytes, kNoLimits)); }

DecodedSize EstimateKtx2Size(ByteView bytes) {
  const auto header = ReadLittle<ktx2::Header>(bytes, ktx2::kIdentifier.size());
  // The descriptor, which tells the formats of Basis Universal apart, may lie past these bytes.
  const TexelFormat format =
      header.vk_format == 0 ? InfoOf(Format::kUastc).texel : ReadableFormat(Api::kVulkan, header.vk_format);
  DecodedSize size = EstimateSizeOf({format, DefaultSwizzle(format), ktx2::ReadShape(header, kNoLimits)});
  if (header.scheme != ktx2::Scheme::kNone) size.texel_bytes *= 2;
  return size;
}

}  // namespace lintex
