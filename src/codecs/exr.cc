// The layout follows "OpenEXR File Layout", in OpenEXR's documentation.
#include "codecs/exr.h"

#include "codecs/deflated_blocks.h"
#include "codecs/label.h"

namespace lintex {
namespace {

constexpr std::string_view kSignature = "\x76\x2F\x31\x01";
constexpr int kZipRows = 16;
// libdeflate's level. Higher ones cost much more time than they save bytes on floats.
constexpr int kExrEffort = 2;

template <typename T>
Bytes Values(std::initializer_list<T> values) {
  Bytes bytes;
  for (const T value : values) AppendLittle(bytes, value);
  return bytes;
}

void AppendAttribute(Bytes& out, std::string_view name, std::string_view type, ByteView value) {
  for (const std::string_view text : {name, type}) {
    Append(out, text);
    out.push_back(0);
  }
  AppendLittle(out, static_cast<uint32_t>(value.size()));
  Append(out, value);
}

// Channels are stored in alphabetical order, which is the reverse of ours.
Bytes ChannelList(const TextureInfo& info) {
  const std::string_view names = info.channels == 1 ? "Y" : info.channels == 3 ? "BGR" : "ABGR";
  const uint32_t type = info.format == Format::kF16 ? 1 : 2;
  Bytes list;
  for (const char name : names) {
    Append(list, Values<char>({name, 0}));
    Append(list, Values<uint32_t>({type, 0, 1, 1}));  // No flags; a sample for every texel.
  }
  list.push_back(0);
  return list;
}

Bytes ExrHeader(const TextureInfo& info) {
  constexpr uint32_t kVersion = 2;
  constexpr uint32_t kTiledFlag = 0x200;
  constexpr uint8_t kZipCompression = 3;
  constexpr uint8_t kMipsRoundedDown = 1;
  Bytes out;
  Append(out, kSignature);
  AppendLittle(out, kVersion | (info.levels > 1 ? kTiledFlag : 0));
  const Bytes window = Values<int32_t>({0, 0, info.shape.width - 1, info.shape.height - 1});
  AppendAttribute(out, "channels", "chlist", ChannelList(info));
  AppendAttribute(out, "compression", "compression", Values({kZipCompression}));
  AppendAttribute(out, "dataWindow", "box2i", window);
  AppendAttribute(out, "displayWindow", "box2i", window);
  AppendAttribute(out, "lineOrder", "lineOrder", Values<uint8_t>({0}));
  AppendAttribute(out, "pixelAspectRatio", "float", Values<float>({1}));
  AppendAttribute(out, "screenWindowCenter", "v2f", Values<float>({0, 0}));
  AppendAttribute(out, "screenWindowWidth", "float", Values<float>({1}));
  AppendAttribute(out, "Software", "string", AsBytes(MakeSoftwareLabel(info)));
  if (info.primaries) {
    const Chromaticities primaries = ChromaticitiesOf(*info.primaries);
    Bytes value;
    for (const Xy xy : {primaries.red, primaries.green, primaries.blue, primaries.white}) {
      Append(value, Values({static_cast<float>(xy.x), static_cast<float>(xy.y)}));
    }
    AppendAttribute(out, "chromaticities", "chromaticities", value);
  }
  if (info.levels > 1) {
    Bytes tiles = Values<uint32_t>({kTileSide, kTileSide});
    tiles.push_back(kMipsRoundedDown);
    AppendAttribute(out, "tiles", "tiledesc", tiles);
    AppendAttribute(out, "textureformat", "string", AsBytes("Plain Texture"));
    AppendAttribute(out, "wrapmodes", "string", AsBytes(WrapModes(info.wrap)));
  }
  out.push_back(0);
  return out;
}

// A block holds each row channel by channel. ZIP then takes its even bytes, followed by its odd bytes.
template <size_t kSampleBytes, size_t kChannels>
void SplitRow(const uint8_t* __restrict row, size_t width, uint8_t* __restrict even,
              uint8_t* __restrict odd) {
  constexpr size_t kPairs = kSampleBytes / 2;
  for (size_t c = 0; c < kChannels; ++c) {
    const uint8_t* from = row + (kChannels - 1 - c) * kSampleBytes;
    for (size_t x = 0; x < width; ++x) {
      for (size_t pair = 0; pair < kPairs; ++pair) {
        const auto bytes = LoadAs<uint16_t>(from + x * kChannels * kSampleBytes + 2 * pair);
        even[(c * width + x) * kPairs + pair] = static_cast<uint8_t>(bytes);
        odd[(c * width + x) * kPairs + pair] = static_cast<uint8_t>(bytes >> 8);
      }
    }
  }
}

template <size_t kSampleBytes>
auto RowSplitter(int channels) {
  return channels == 1   ? SplitRow<kSampleBytes, 1>
         : channels == 3 ? SplitRow<kSampleBytes, 3>
                         : SplitRow<kSampleBytes, 4>;
}

void SplitBlock(const Texture& texture, const DeflatedBlock& block, Bytes& out) {
  const TextureInfo& info = texture.info;
  const auto split =
      info.format == Format::kF16 ? RowSplitter<2>(info.channels) : RowSplitter<4>(info.channels);
  const size_t half_row = block.width * info.BlockBytes() / 2;
  out.resize(2 * half_row * block.height);
  for (int y = 0; y < block.height; ++y) {
    split(block.Row(texture, y), block.width, &out[y * half_row], &out[(block.height + y) * half_row]);
  }
}

// Each byte becomes its difference from the one before, plus 128.
void Predict(Bytes& bytes) {
  uint8_t* const data = bytes.data();
  for (size_t i = bytes.size() - 1; i > 0; --i) data[i] = static_cast<uint8_t>(data[i] - data[i - 1] + 128);
}

// Readers take a block that is no smaller than its texels to be uncompressed.
Bytes Uncompressed(const Texture& texture, const DeflatedBlock& block) {
  Bytes split;
  SplitBlock(texture, block, split);
  Bytes plain(split.size());
  for (size_t i = 0; i < plain.size(); ++i) plain[i] = split[i / 2 + i % 2 * (split.size() / 2)];
  return plain;
}

}  // namespace

Bytes EncodeExr(const Texture& texture) {
  const TextureInfo& info = texture.info;
  if (info.levels > 1 && info.levels != info.shape.FullChainLevels()) {
    Fail("EXR holds one level or all {}, not {}; change --mips", info.shape.FullChainLevels(), info.levels);
  }
  std::vector<DeflatedBlock> blocks =
      DeflateBlocks(info, info.levels > 1 ? std::nullopt : std::optional(kZipRows), kExrEffort,
                    [&](const DeflatedBlock& block, Bytes& plain) {
                      SplitBlock(texture, block, plain);
                      Predict(plain);
                    });

  const auto position = [&](const DeflatedBlock& block) {
    return info.levels > 1 ? Values({block.x / kTileSide, block.y / kTileSide, block.level, block.level})
                           : Values({block.y});
  };
  Bytes out = ExrHeader(info);
  uint64_t offset = out.size() + blocks.size() * sizeof(offset);
  for (DeflatedBlock& block : blocks) {
    if (block.deflated.size() >= block.plain_size) block.deflated = Uncompressed(texture, block);
    AppendLittle(out, offset);
    offset += position(block).size() + sizeof(uint32_t) + block.deflated.size();
  }
  out.reserve(offset);
  for (DeflatedBlock& block : blocks) {
    Append(out, position(block));
    AppendLittle(out, static_cast<uint32_t>(block.deflated.size()));
    Append(out, Bytes(std::move(block.deflated)));
  }
  return out;
}

bool IsExr(ByteView bytes) { return HasText(bytes, 0, kSignature); }

DecodedSize EstimateExrSize(ByteView bytes) {
  constexpr std::string_view kAttribute("displayWindow\0box2i\0\x10\0\0\0", 24);
  const size_t at = AsText(bytes).find(kAttribute);
  if (at == std::string_view::npos) return {};
  const auto side = [&](size_t axis) -> uint64_t {
    const size_t low = at + kAttribute.size() + 4 * axis;
    return ReadLittle<uint32_t>(bytes, low + 8) - ReadLittle<uint32_t>(bytes, low) + 1;
  };
  // Half RGBA, once in each process.
  return {side(0) * side(1), 16};
}

}  // namespace lintex
