#include "codecs/hdr.h"

#include <cmath>

#include "base/text.h"
#include "codecs/color_models.h"
#include "codecs/label.h"
#include "codecs/stb.h"
#include "findings/codes.h"
#include "image/orient.h"

namespace lintex {
namespace {

struct HdrHeader {
  uint64_t width = 0;  // Of a stored scan line, which may be a column of the picture.
  uint64_t height = 0;
  int orientation = 1;
  bool is_xyz = false;
  double exposure = 1;
  std::optional<Chromaticities> primaries;
  std::string_view software;
  size_t size = 0;
};

std::vector<std::string_view> WordsOf(std::string_view line) {
  std::vector<std::string_view> words = Split(line, ' ');
  std::erase(words, "");
  return words;
}

std::optional<Chromaticities> ParsePrimaries(std::string_view text) {
  std::vector<double> v;
  for (const std::string_view word : WordsOf(text)) v.push_back(ParseDouble(word).value_or(0));
  // Some programs write eight zeros.
  if (v.size() != 8) return std::nullopt;
  const Chromaticities primaries{{v[0], v[1]}, {v[2], v[3]}, {v[4], v[5]}, {v[6], v[7]}};
  return SpansAColorSpace(primaries) ? std::optional(primaries) : std::nullopt;
}

void ParseResolution(std::string_view line, HdrHeader& header) {
  // In the order of Exif's orientations.
  constexpr std::string_view kAxes[] = {"-Y+X", "-Y-X", "+Y-X", "+Y+X", "+X-Y", "-X-Y", "-X+Y", "+X+Y"};
  std::vector<std::string_view> words = WordsOf(line);
  words.resize(4);
  const auto* axes = std::ranges::find(kAxes, std::string(words[0]).append(words[2]));
  const int64_t height = ParseInteger(words[1]).value_or(-1);
  const int64_t width = ParseInteger(words[3]).value_or(-1);
  if (axes == std::end(kAxes) || width < 0 || height < 0) Fail("the HDR header does not end in a size");
  header.width = width;
  header.height = height;
  header.orientation = static_cast<int>(axes - kAxes) + 1;
}

HdrHeader ReadHdrHeader(ByteView bytes) {
  HdrHeader header;
  const auto next_line = [&] {
    const std::string_view rest = AsText(bytes).substr(header.size);
    const size_t length = rest.find('\n');
    if (length == std::string_view::npos) Fail("truncated: the HDR file ends in its header");
    header.size += length + 1;
    return Trim(rest.substr(0, length));
  };
  for (std::string_view line = next_line(); !line.empty(); line = next_line()) {
    const std::string_view value = Trim(line.substr(line.find('=') + 1));
    if (line.starts_with("FORMAT=")) {
      header.is_xyz = value == "32-bit_rle_xyze";
      if (!header.is_xyz && value != "32-bit_rle_rgbe") Fail("unknown HDR format \"{}\"", Printable(value));
    }
    if (line.starts_with("EXPOSURE=")) header.exposure *= ParseDouble(value).value_or(1);
    if (line.starts_with("PRIMARIES=")) header.primaries = ParsePrimaries(value);
    if (line.starts_with("SOFTWARE=")) header.software = value;
  }
  ParseResolution(next_line(), header);
  return header;
}

// The scan line that starts at `offset`. Throws unless it is whole and sound.
ByteView FindScanLine(ByteView bytes, size_t offset, uint64_t width) {
  const ByteView start = Slice(bytes, offset, 4);
  if (width < 8 || width >= 32768 || start[0] != 2 || start[1] != 2 || start[2] >= 128) {
    const ByteView flat = Slice(bytes, offset, 4 * width);
    for (size_t i = 4; i < flat.size(); i += 4) {
      if (HasText(flat, i, "\1\1\1"))
        Fail("the HDR file has the run-length coding of before 1991; save it anew");
    }
    return flat;
  }
  size_t end = offset + 4;
  for (int channel = 0; channel < 4; ++channel) {
    for (uint64_t left = width; left > 0;) {
      const auto code = ReadLittle<uint8_t>(bytes, end);
      const uint64_t count = code > 128 ? code - 128 : code;
      if (count == 0 || count > left)
        Fail("the HDR file is corrupt: a run at byte {} does not fit its row", end);
      end += code > 128 ? 2 : 1 + count;
      left -= count;
    }
  }
  return Slice(bytes, offset, end - offset);
}

// stb_image_write truncates, so it is handed values that the format holds exactly.
void RoundToRgbe(float* rgb) {
  constexpr float kLargest = 255 * 0x1p119F;
  for (int c = 0; c < 3; ++c) rgb[c] = rgb[c] > 0 ? std::min(rgb[c], kLargest) : 0;
  const float top = std::max({rgb[0], rgb[1], rgb[2]});
  int exponent = 0;
  if (std::frexp(top, &exponent) * 256 >= 255.5F) ++exponent;
  const double step = std::ldexp(1.0, exponent - 8);
  for (int c = 0; c < 3; ++c) rgb[c] = static_cast<float>(std::floor(rgb[c] / step + 0.5) * step);
}

}  // namespace

bool IsHdr(ByteView bytes) { return HasText(bytes, 0, "#?"); }

SourceImage DecodeHdr(ByteView bytes, const DecodeOptions& options) {
  const HdrHeader header = ReadHdrHeader(bytes);
  CheckLimits(options.limits, header.width, header.height);
  std::vector<ByteView> lines;
  for (size_t offset = header.size; lines.size() < header.height; offset += lines.back().size()) {
    lines.push_back(FindScanLine(bytes, offset, header.width));
  }

  SourceImage source{.shape = {static_cast<int>(header.width), static_cast<int>(header.height)},
                     .file_type = FileType::kHdr,
                     .orientation = header.orientation};
  source.pixels = Image(source.shape.width, source.shape.height, {SampleType::kF32, 3});
  // A line at a time: stb_image stops at 2 GiB, and starts over at a flat line among coded ones.
  const std::string plain = fmt::format("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X {}\n", header.width);
  for (int y = 0; y < source.shape.height; ++y) {
    std::copy_n(DecodeWithStb(AsBytes(plain), lines[y]).Row(0), source.pixels.row_bytes(),
                source.pixels.Row(y));
  }
  MakeUpright(source);

  if (header.is_xyz) {
    ConvertXyzToRgb(source);
  } else if (header.primaries) {
    source.color = {.transfer = kLinear, .chromaticities = header.primaries, .origin = "PRIMARIES line"};
  }
  if (const std::optional<Label> label = ParseSoftwareLabel(header.software)) ApplyLabel(*label, source);
  if (header.exposure != 1) {
    source.findings.push_back(MakeNote(
        FindingCode::kHdrExposure,
        fmt::format("the values are used as stored, with an EXPOSURE of {:g} in them", header.exposure)));
  }
  return source;
}

DecodedSize EstimateHdrSize(ByteView bytes) {
  const HdrHeader header = ReadHdrHeader(bytes);
  return {header.width * header.height, 3 * sizeof(float)};
}

Bytes EncodeHdr(const Texture& texture) {
  const TextureInfo& info = texture.info;
  std::vector<float> rgb(3 * info.shape.texels());
  std::memcpy(rgb.data(), texture.levels[0].data(), rgb.size() * sizeof(float));
  for (size_t i = 0; i < rgb.size(); i += 3) RoundToRgbe(&rgb[i]);
  Bytes out = EncodeHdrWithStb(info.shape.width, info.shape.height, rgb.data());

  std::string lines = fmt::format("SOFTWARE={}\n", MakeSoftwareLabel(info));
  if (info.primaries) {
    const auto [r, g, b, w] = ChromaticitiesOf(*info.primaries);
    lines += fmt::format("PRIMARIES={} {} {} {} {} {} {} {}\n", r.x, r.y, g.x, g.y, b.x, b.y, w.x, w.y);
  }
  // After the FORMAT line, which some readers look for only near the start.
  const size_t blank_line = AsText(out).find("\n\n") + 1;
  out.insert(out.begin() + static_cast<ptrdiff_t>(blank_line), lines.begin(), lines.end());
  return out;
}

}  // namespace lintex
