// The layout follows Adobe's "Photoshop File Formats Specification".
#include "codecs/psd.h"

#include "codecs/color_models.h"
#include "codecs/decode_findings.h"
#include "codecs/exif.h"
#include "image/packed_samples.h"
#include "image/palette.h"

namespace lintex {
namespace {

enum Mode : uint16_t { kBitmap = 0, kGray = 1, kIndexed = 2, kRgb = 3, kCmyk = 4, kDuotone = 8, kLab = 9 };

class Cursor {
 public:
  explicit Cursor(ByteView bytes) : bytes_(bytes) {}

  size_t left() const { return bytes_.size() - at_; }
  ByteView Take(uint64_t size) {
    const ByteView taken = Slice(bytes_, at_, size);
    at_ += size;
    return taken;
  }
  template <typename T>
  T Read() {
    return ReadBig<T>(Take(sizeof(T)), 0);
  }
  // Bytes that follow their own length, which is `wide` in some places of a PSB.
  ByteView Section(bool wide = false) { return Take(wide ? Read<uint64_t>() : Read<uint32_t>()); }
  void SkipPadding(size_t size, size_t multiple) { at_ += std::min(RoundUp(size, multiple) - size, left()); }

 private:
  ByteView bytes_;
  size_t at_ = 0;
};

struct PsdHeader {
  bool is_psb = false;
  int channels = 0;
  uint32_t height = 0;
  uint32_t width = 0;
  int bits = 0;
  uint16_t mode = kRgb;
  std::optional<int> alpha_channel;  // Which of the stored channels is read as alpha.

  int color_channels() const { return mode == kCmyk ? 4 : mode == kRgb || mode == kLab ? 3 : 1; }
  // What is decoded.
  PixelLayout layout() const {
    return {bits == 32   ? SampleType::kF32
            : bits == 16 ? SampleType::kU16
                         : SampleType::kU8,
            color_channels() + (alpha_channel ? 1 : 0)};
  }
  size_t row_bytes() const { return DivideUp<size_t>(size_t{width} * bits, 8); }
};

PsdHeader ReadPsdHeader(Cursor& file) {
  const ByteView raw = file.Take(26);
  const PsdHeader header{ReadBig<uint16_t>(raw, 4) == 2, ReadBig<uint16_t>(raw, 12),
                         ReadBig<uint32_t>(raw, 14),     ReadBig<uint32_t>(raw, 18),
                         ReadBig<uint16_t>(raw, 22),     ReadBig<uint16_t>(raw, 24)};
  if (header.mode > kCmyk && header.mode != kDuotone && header.mode != kLab) {
    Fail("the PSD is in {} mode, which has no colors; save it as RGB",
         header.mode == 7 ? "multichannel" : "an unknown");
  }
  const bool deep = header.bits == 16 || (header.bits == 32 && (header.mode == kRgb || header.mode == kGray));
  const bool known_depth =
      header.mode == kBitmap ? header.bits == 1 : header.bits == 8 || (deep && header.mode != kIndexed);
  if (!known_depth || header.channels < header.color_channels()) {
    Fail("the PSD is corrupt: mode {} cannot have {} channels of {} bits", header.mode, header.channels,
         header.bits);
  }
  return header;
}

struct Resources {
  ByteView profile;
  int orientation = 1;
  bool claims_composite = true;
  std::optional<int> transparent_index;
  std::vector<bool> is_spot_ink;  // For the channels after the colors.
};

// "DisplayInfo": for each channel a color, an opacity and, in byte 12, a kind.
std::vector<bool> ReadChannelKinds(ByteView entries, size_t entry_bytes) {
  constexpr uint8_t kSpotInk = 2;
  std::vector<bool> is_spot_ink;
  for (size_t at = 12; at < entries.size(); at += entry_bytes) is_spot_ink.push_back(entries[at] == kSpotInk);
  return is_spot_ink;
}

Resources ReadResources(Cursor section) {
  enum Id : uint16_t {
    kOldDisplayInfo = 1007,
    kIccProfile = 1039,
    kTransparentIndex = 1047,
    kVersionInfo = 1057,
    kExif = 1058,
    kDisplayInfo = 1077
  };
  Resources resources;
  while (section.left() >= 12) {
    section.Take(4);  // A signature.
    const auto id = section.Read<uint16_t>();
    section.Take(section.Read<uint8_t>() | 1);  // A name, padded to an even length with its length.
    const ByteView data = section.Section();
    section.SkipPadding(data.size(), 2);
    if (id == kIccProfile) resources.profile = data;
    if (id == kTransparentIndex) resources.transparent_index = ReadBig<uint16_t>(data, 0);
    if (id == kExif) resources.orientation = ReadExifOrientation(data);
    if (id == kOldDisplayInfo && resources.is_spot_ink.empty())
      resources.is_spot_ink = ReadChannelKinds(data, 14);
    if (id == kDisplayInfo && data.size() > 4) resources.is_spot_ink = ReadChannelKinds(data.subspan(4), 13);
    if (id == kVersionInfo) resources.claims_composite = ReadBig<uint8_t>(data, 4) != 0;
  }
  return resources;
}

// Whether the channel after the colors is the transparency of the merged layers. A negative count of layers
// says so; documents of 16 and 32 bits keep that count, or a key of their own, among the blocks that follow.
bool HasMergedTransparency(ByteView layer_section, bool is_psb) {
  if (layer_section.empty()) return false;
  Cursor section(layer_section);
  const auto is_negative = [](ByteView layers) { return !layers.empty() && layers[0] >= 128; };
  if (is_negative(section.Section(is_psb))) return true;
  if (section.left() >= 4) section.Section();  // The global mask.
  while (section.left() >= 12 && HasText(section.Take(4), 0, "8B")) {
    const std::string_view key = AsText(section.Take(4));
    if (key == "Mtrn" || key == "Mt16" || key == "Mt32") return true;
    if (key == "Layr" || key == "Lr16" || key == "Lr32") return is_negative(section.Section(is_psb));
    if (is_psb) break;  // The width of a length depends on the key, and the keys above come first.
    section.SkipPadding(section.Section().size(), 4);
  }
  return false;
}

// The first channel after the colors that is no spot ink. The list of kinds may leave out the transparency,
// which comes first, and so is counted from its end.
std::optional<int> FindAlphaChannel(const PsdHeader& header, const Resources& resources) {
  if (header.mode == kIndexed || header.mode == kBitmap) return std::nullopt;
  const std::vector<bool>& is_spot_ink = resources.is_spot_ink;
  const int first_listed =
      std::max(header.color_channels(), header.channels - static_cast<int>(is_spot_ink.size()));
  for (int channel = header.color_channels(); channel < header.channels; ++channel) {
    if (channel < first_listed || !is_spot_ink[channel - first_listed]) return channel;
  }
  return std::nullopt;
}

void UnpackBits(Cursor packed, std::span<uint8_t> row) {
  while (!row.empty()) {
    const int code = packed.Read<uint8_t>();
    if (code == 128) continue;
    const size_t count = code < 128 ? code + 1 : 257 - code;
    if (count > row.size()) Fail("the PSD is corrupt: a run does not fit its row");
    if (code < 128) {
      std::ranges::copy(packed.Take(count), row.begin());
    } else {
      std::fill_n(row.begin(), count, packed.Read<uint8_t>());
    }
    row = row.subspan(count);
  }
}

template <typename Sample>
void Interleave(ByteView plane_row, size_t step, uint8_t* to) {
  for (size_t i = 0; i < plane_row.size(); i += sizeof(Sample), to += step) {
    StoreAs(to, SwapBytes(LoadAs<Sample>(&plane_row[i])));
  }
}

void StoreRow(const PsdHeader& header, ByteView row, int channel, uint8_t* texels) {
  const size_t step = header.layout().bytes();
  if (header.bits == 8) return Interleave<uint8_t>(row, step, texels + channel);
  if (header.bits == 16) return Interleave<uint16_t>(row, step, texels + 2 * channel);
  if (header.bits == 32) return Interleave<uint32_t>(row, step, texels + 4 * channel);
  for (size_t x = 0; x < header.width; ++x) texels[x] = PackedSample(row.data(), x, 1) == 0 ? 255 : 0;
}

Image ReadComposite(Cursor& file, const PsdHeader& header) {
  const auto compression = file.Read<uint16_t>();
  if (compression > 1)
    Fail("the PSD's composite has {} compression, which is not supported",
         compression <= 3 ? "ZIP" : "an unknown");
  const bool packed = compression == 1;
  const size_t rows = size_t{header.height} * header.channels;
  Cursor sizes(file.Take(packed ? rows * (header.is_psb ? 4 : 2) : 0));
  std::vector<ByteView> stored;
  while (stored.size() < rows) {
    stored.push_back(file.Take(!packed         ? header.row_bytes()
                               : header.is_psb ? sizes.Read<uint32_t>()
                                               : sizes.Read<uint16_t>()));
  }

  Image image(static_cast<int>(header.width), static_cast<int>(header.height), header.layout());
  Bytes unpacked(header.row_bytes());
  for (int y = 0; y < image.height(); ++y) {
    for (int c = 0; c < image.layout().channels; ++c) {
      const int channel = c < header.color_channels() ? c : header.alpha_channel.value();
      const ByteView row = stored[size_t{header.height} * channel + y];
      if (packed) UnpackBits(Cursor(row), unpacked);
      StoreRow(header, packed ? unpacked : row, c, image.Row(y));
    }
  }
  return image;
}

bool HasHue(const Image& image) {
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      const Rgba texel = image.At(x, y);
      if (texel[0] != texel[1] || texel[1] != texel[2]) return true;
    }
  }
  return false;
}

// Photoshop stores a transparent composite as it looks over white, in stored values.
void RemoveWhiteMatte(Image& image, bool is_lab) {
  const SampleType type = image.layout().type;
  const size_t size = SampleBytes(type);
  const size_t colors = image.layout().channels - 1;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      uint8_t* texel = image.Row(y) + x * image.layout().bytes();
      const float alpha = LoadSample(texel + colors * size, type);
      if (!(alpha > 0 && alpha < 1)) continue;
      for (size_t c = 0; c < colors; ++c) {
        const float white = is_lab && c > 0 ? 0.5F : 1;
        StoreSample(texel + c * size, type, white + (LoadSample(texel + c * size, type) - white) / alpha);
      }
    }
  }
}

Image ReadPalette(ByteView planes, std::optional<int> transparent_index) {
  Image palette(256, 1, {SampleType::kU8, transparent_index ? 4 : 3});
  uint8_t* to = palette.Row(0);
  for (int i = 0; i < 256; ++i) {
    for (int c = 0; c < 3; ++c) *to++ = ReadBig<uint8_t>(planes, 256 * c + i);
    if (transparent_index) *to++ = i == *transparent_index ? 0 : 255;
  }
  return palette;
}

}  // namespace

bool IsPsd(ByteView bytes) { return HasText(bytes, 0, "8BPS"); }

SourceImage DecodePsd(ByteView bytes, const DecodeOptions& options) {
  Cursor file(bytes);
  PsdHeader header = ReadPsdHeader(file);
  CheckLimits(options.limits, header.width, header.height);
  const ByteView mode_data = file.Section();
  const Resources resources = ReadResources(Cursor(file.Section()));
  const ByteView layers = file.Section(header.is_psb);
  header.alpha_channel = FindAlphaChannel(header, resources);

  SourceImage source{.pixels = ReadComposite(file, header),
                     .shape = {static_cast<int>(header.width), static_cast<int>(header.height)},
                     .file_type = FileType::kPsd,
                     .orientation = resources.orientation};
  // In place of a composite, Photoshop stores white, with or without a notice in black. SketchBook claims
  // none and stores a real one.
  if (!resources.claims_composite && !(header.mode == kRgb && HasHue(source.pixels)))
    Fail("the PSD holds no composite picture; save it with \"Maximize Compatibility\"");
  TagWithProfile(resources.profile, source);
  const int kept = header.layout().channels;
  if (header.alpha_channel == header.color_channels() && HasMergedTransparency(layers, header.is_psb)) {
    RemoveWhiteMatte(source.pixels, header.mode == kLab);
    source.alpha = AlphaMode::kStraight;
  }
  if (header.channels > kept) source.findings.push_back(DroppedChannels(header.channels - kept));
  if (header.mode == kDuotone) source.findings.push_back(UnappliedColorData("set of duotone inks"));
  if (header.mode == kIndexed) {
    source.pixels = ExpandPalette(source.pixels, ReadPalette(mode_data, resources.transparent_index));
  }
  if (header.mode == kCmyk) ConvertCmykToRgb(Inks::kInverted, source);
  if (header.mode == kLab) ConvertLabToRgb(LabAxes::kOffset, source);
  return source;
}

DecodedSize EstimatePsdSize(ByteView bytes) {
  Cursor file(bytes);
  PsdHeader header = ReadPsdHeader(file);
  header.alpha_channel = FindAlphaChannel(header, {});
  return {.texels = uint64_t{header.width} * header.height,
          .texel_bytes = header.layout().bytes(),
          .has_floats = IsFloat(header.layout().type)};
}

}  // namespace lintex
