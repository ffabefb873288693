// TIFF 6.0, with Adobe's technical notes 2 (deflate) and 3 (floating point) and Pixar's texture tags.
#include "codecs/tiff.h"

#include <map>

#include "codecs/deflated_blocks.h"
#include "codecs/exif.h"
#include "codecs/label.h"
#include "codecs/tx_metadata.h"
#include "color/icc.h"

namespace lintex {
namespace {

constexpr int kStripRows = 32;
// libdeflate's level, chosen for speed: the predictor does most of the saving.
constexpr int kTiffEffort = 2;

enum Tag : uint16_t {
  kWidth = 256,
  kHeight = 257,
  kBitsPerSample = 258,
  kCompression = 259,
  kPhotometric = 262,
  kDescription = 270,
  kStripOffsets = 273,
  kSamplesPerPixel = 277,
  kRowsPerStrip = 278,
  kStripByteCounts = 279,
  kPlanarConfiguration = 284,
  kSoftware = 305,
  kPredictor = 317,
  kTileWidth = 322,
  kTileHeight = 323,
  kTileOffsets = 324,
  kTileByteCounts = 325,
  kExtraSamples = 338,
  kSampleFormat = 339,
  kTextureFormat = 33302,
  kWrapModes = 33303,
  kFieldOfView = 33304,
  kExifDirectory = 34665,
  kIccProfile = 34675,
  kExifColorSpace = 40961,
};

struct Field {
  enum Type : uint16_t { kAscii = 2, kShort = 3, kLong = 4, kUndefined = 7, kFloat = 11, kLong8 = 16 };
  Type type = kLong;
  uint64_t count = 0;
  Bytes values;
};
using Directory = std::map<Tag, Field>;

Field Shorts(int value, int count = 1) {
  Field field{Field::kShort, static_cast<uint64_t>(count)};
  for (int i = 0; i < count; ++i) AppendLittle(field.values, static_cast<uint16_t>(value));
  return field;
}

Field Long(int value) {
  Field field{Field::kLong, 1};
  AppendLittle(field.values, value);
  return field;
}

Field Text(std::string_view text) {
  Field field{Field::kAscii, text.size() + 1, Bytes(text.begin(), text.end())};
  field.values.push_back(0);
  return field;
}

PixelLayout LayoutOf(const TextureInfo& info) {
  return {InfoOf(info.format).sample.value_or(SampleType::kU8), info.channels};
}

Directory Describe(const TextureInfo& info, int level, bool tiled) {
  const SampleType type = LayoutOf(info).type;
  Directory fields;
  fields[kWidth] = Long(info.shape.AtLevel(level).width);
  fields[kHeight] = Long(info.shape.AtLevel(level).height);
  fields[kBitsPerSample] = Shorts(8 * static_cast<int>(SampleBytes(type)), info.channels);
  fields[kCompression] = Shorts(8);                           // Deflate.
  fields[kPhotometric] = Shorts(info.channels == 1 ? 1 : 2);  // Black is zero, or RGB.
  fields[kSamplesPerPixel] = Shorts(info.channels);
  fields[kPlanarConfiguration] = Shorts(1);  // Interleaved.
  fields[kSoftware] = Text(MakeSoftwareLabel(info));
  fields[kPredictor] = Shorts(IsFloat(type) ? 3 : 2);
  fields[kSampleFormat] = Shorts(IsFloat(type) ? 3 : 1, info.channels);
  if (info.channels == 4) {
    // Unrelated data would be 0, "unspecified", but some readers then drop the channel.
    fields[kExtraSamples] = Shorts(info.alpha == AlphaMode::kPremultiplied ? 1 : 2);
  }
  if (tiled) {
    fields[kTileWidth] = fields[kTileHeight] = Long(kTileSide);
    fields[kTextureFormat] = Text("Plain Texture");
    fields[kWrapModes] = Text(WrapModes(info.wrap));
  } else {
    fields[kRowsPerStrip] = Long(kStripRows);
  }
  if (level == 0 && info.primaries && info.role != Role::kUi && IccCanHold(info.transfer)) {
    const Bytes profile =
        MakeIccProfile(info.transfer, ChromaticitiesOf(*info.primaries), info.channels == 1);
    fields[kIccProfile] = {Field::kUndefined, profile.size(), profile};
  }
  return fields;
}

void DescribeAsTx(const TextureInfo& info, const std::string& description, Directory& fields) {
  fields[kDescription] = Text(description);
  fields[kSoftware] = Text(std::string(kTxSoftwarePrefix) + MakeSoftwareLabel(info));
  Field& aspect = fields[kFieldOfView] = {Field::kFloat, 1};
  AppendLittle(aspect.values, static_cast<float>(info.shape.width) / static_cast<float>(info.shape.height));
  // OpenImageIO multiplies the colors by an unassociated alpha, and leaves them alone beside an unspecified
  // one.
  if (info.channels == 4 && info.alpha == AlphaMode::kChannel) fields[kExtraSamples] = Shorts(0);
}

class FileBuilder {
 public:
  explicit FileBuilder(uint64_t most_bytes) : word_(most_bytes > UINT32_MAX ? 8 : 4) {
    out_.reserve(most_bytes);
    Append(out_, word_ == 8 ? std::string_view("II+\0\x08\0\0\0", 8) : std::string_view("II*\0", 4));
    link_ = out_.size();
    AppendWord(out_, 0);
  }

  // Releases the blocks' bytes as it goes.
  void AddLevel(Directory fields, std::span<DeflatedBlock> blocks) {
    const bool tiled = fields.contains(kTileWidth);
    Field& offsets = fields[tiled ? kTileOffsets : kStripOffsets];
    Field& sizes = fields[tiled ? kTileByteCounts : kStripByteCounts];
    offsets = sizes = {word_ == 8 ? Field::kLong8 : Field::kLong, blocks.size()};
    for (DeflatedBlock& block : blocks) {
      AppendWord(sizes.values, block.deflated.size());
      AppendWord(offsets.values, AppendAligned(Bytes(std::move(block.deflated))));
    }

    const uint64_t offset = AddDirectory(fields);
    std::memcpy(&out_[link_], &offset, word_);
    link_ = out_.size() - word_;
  }

  // A directory outside the chain of levels. Returns the field that points to it.
  Field AddSubdirectory(const Directory& fields) {
    Field pointer = {word_ == 8 ? Field::kLong8 : Field::kLong, 1};
    AppendWord(pointer.values, AddDirectory(fields));
    return pointer;
  }

  Bytes Finish() { return std::move(out_); }

 private:
  // Returns its offset. Its last word, which links to a next one, is zero.
  uint64_t AddDirectory(const Directory& fields) {
    Bytes table;
    AppendLittle<uint64_t>(table, fields.size());
    table.resize(word_ == 8 ? 8 : 2);
    for (const auto& [tag, field] : fields) {
      AppendLittle(table, tag);
      AppendLittle(table, field.type);
      AppendWord(table, field.count);
      if (field.values.size() > word_) {
        AppendWord(table, AppendAligned(field.values));
      } else {
        Append(table, field.values);
        table.resize(table.size() + word_ - field.values.size());
      }
    }
    AppendWord(table, 0);
    return AppendAligned(table);
  }

  void AppendWord(Bytes& to, uint64_t value) const {
    if (word_ == 8) return AppendLittle(to, value);
    AppendLittle(to, static_cast<uint32_t>(value));
  }

  uint64_t AppendAligned(ByteView bytes) {
    out_.resize(RoundUp<size_t>(out_.size(), 2));
    Append(out_, bytes);
    return out_.size() - bytes.size();
  }

  size_t word_;      // The bytes of an offset.
  size_t link_ = 0;  // Where the offset of the next directory goes.
  Bytes out_;
};

// Each sample becomes its difference from the same channel of the texel before.
template <typename Sample>
void Difference(ByteView row, size_t channels, uint8_t* __restrict to) {
  const uint8_t* const from = row.data();
  const size_t step = channels * sizeof(Sample);
  std::copy_n(from, step, to);
  for (size_t i = step; i < row.size(); i += sizeof(Sample)) {
    StoreAs(to + i, static_cast<Sample>(LoadAs<Sample>(from + i) - LoadAs<Sample>(from + i - step)));
  }
}

void PredictRow(ByteView row, PixelLayout layout, Bytes& scratch, uint8_t* to) {
  if (layout.type == SampleType::kU16) return Difference<uint16_t>(row, layout.channels, to);
  if (IsFloat(layout.type)) {
    // Floats are first taken apart into planes of bytes, the most significant first.
    const size_t planes = SampleBytes(layout.type);
    const size_t samples = row.size() / planes;
    scratch.resize(row.size());
    for (size_t plane = 0; plane < planes; ++plane) {
      uint8_t* const bytes = &scratch[plane * samples];
      for (size_t i = 0; i < samples; ++i) bytes[i] = row[i * planes + planes - 1 - plane];
    }
    row = scratch;
  }
  Difference<uint8_t>(row, layout.channels, to);
}

// Tiles are always whole, with zeros past the picture's edge.
void PredictBlock(const Texture& texture, const DeflatedBlock& block, bool tiled, Bytes& plain) {
  const PixelLayout layout = LayoutOf(texture.info);
  Bytes row((tiled ? kTileSide : block.width) * layout.bytes());
  Bytes scratch;
  plain.assign(row.size() * (tiled ? kTileSide : block.height), 0);
  for (int y = 0; y < block.height; ++y) {
    std::copy_n(block.Row(texture, y), block.width * layout.bytes(), row.data());
    PredictRow(row, layout, scratch, &plain[y * row.size()]);
  }
}

Bytes EncodeLevels(const Texture& texture, bool is_tx) {
  const bool tiled = is_tx || texture.info.levels > 1;
  std::vector<DeflatedBlock> blocks = DeflateBlocks(
      texture.info, tiled ? std::nullopt : std::optional(kStripRows), kTiffEffort,
      [&](const DeflatedBlock& block, Bytes& plain) { PredictBlock(texture, block, tiled, plain); });
  const std::string description = is_tx ? MakeTxDescription(texture, blocks) : "";
  constexpr uint64_t kMostPerLevel = 2048;
  constexpr uint64_t kMostPerBlock = 17;
  uint64_t most_bytes = kMostPerLevel * texture.info.levels;
  for (const DeflatedBlock& block : blocks) most_bytes += kMostPerBlock + block.deflated.size();

  FileBuilder file(most_bytes);
  std::span<DeflatedBlock> rest = blocks;
  for (int level = 0; level < texture.info.levels; ++level) {
    const auto count = std::ranges::count(rest, level, &DeflatedBlock::level);
    Directory fields = Describe(texture.info, level, tiled);
    if (is_tx) DescribeAsTx(texture.info, description, fields);
    // OpenImageIO ignores the profile, and knows sRGB only by this field.
    constexpr int kExifSrgb = 1;
    if (IsPlainSrgb(texture.info))
      fields[kExifDirectory] = file.AddSubdirectory({{kExifColorSpace, Shorts(kExifSrgb)}});
    file.AddLevel(std::move(fields), rest.first(count));
    rest = rest.subspan(count);
  }
  return file.Finish();
}

}  // namespace

Bytes EncodeTiff(const Texture& texture) { return EncodeLevels(texture, /*is_tx=*/false); }

Bytes EncodeTx(const Texture& texture) { return EncodeLevels(texture, /*is_tx=*/true); }

bool IsTiff(ByteView bytes) {
  using namespace std::string_view_literals;
  return std::ranges::any_of(std::array{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv},
                             [&](std::string_view signature) { return HasText(bytes, 0, signature); });
}

DecodedSize EstimateTiffSize(ByteView bytes) {
  const auto tag = [&](Tag number) -> uint64_t { return ReadTiffTag(bytes, number).value_or(1); };
  // Once in each process.
  constexpr uint64_t kFloatSamples = 3;
  return {.texels = tag(kWidth) * tag(kHeight),
          .texel_bytes = 2 * tag(kSamplesPerPixel) * DivideUp<uint64_t>(tag(kBitsPerSample), 8),
          .has_floats = tag(kSampleFormat) == kFloatSamples};
}

}  // namespace lintex
