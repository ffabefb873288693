// What a PNG says about its pixels, read and written.
#include <cmath>

#include "base/text.h"
#include "base/words.h"
#include "codecs/decode_findings.h"
#include "codecs/exif.h"
#include "codecs/label.h"
#include "codecs/png.h"
#include "codecs/png/chunks.h"
#include "codecs/png/ramp_mark.h"
#include "codecs/recorded_space.h"
#include "codecs/zlib_stream.h"
#include "color/cicp.h"
#include "color/icc.h"
#include "color/transfer.h"
#include "findings/codes.h"

namespace lintex {
namespace {

constexpr double kFixedPoint = 100000;

bool ReadCicp(ByteView data, ColorTags& tags) {
  const ByteView codes = Slice(data, 0, 4);
  const std::optional<Chromaticities> primaries = cicp::ChromaticitiesOfCode(codes[0]);
  const std::optional<Transfer> transfer = cicp::FromCode(cicp::kCurves, codes[1]);
  if (!primaries || !transfer || codes[2] != 0)
    Fail("its code points {}, {}, {} are not supported", codes[0], codes[1], codes[2]);
  tags = {.transfer = transfer,
          .chromaticities = primaries,
          .origin = "cICP chunk",
          .narrow_range = codes[3] == 0};
  return true;
}

bool ReadIccp(ByteView data, ColorTags& tags) {
  const size_t name_end = AsText(data).find('\0');
  if (name_end == std::string_view::npos || name_end + 2 > data.size()) Fail("it holds no profile");
  tags = {.icc = InflateUpTo(data.subspan(name_end + 2), kMaxSmallFileBytes), .origin = "iCCP chunk"};
  return true;
}

bool ReadSrgb(ByteView, ColorTags& tags) {
  tags = {.transfer = kSrgb, .origin = "sRGB chunk"};
  return true;
}

bool ReadChrm(ByteView data, ColorTags& tags) {
  const auto point = [&](size_t i) {
    return Xy{ReadBig<uint32_t>(data, i * 8) / kFixedPoint, ReadBig<uint32_t>(data, i * 8 + 4) / kFixedPoint};
  };
  const Chromaticities chromaticities = {point(1), point(2), point(3), point(0)};
  if (!SpansAColorSpace(chromaticities)) Fail("the primaries span no color space");
  tags.chromaticities = chromaticities;
  tags.origin = "cHRM chunk";
  return false;
}

bool ReadGama(ByteView data, ColorTags& tags) {
  const double gamma = kFixedPoint / std::max(ReadBig<uint32_t>(data, 0), 1U);
  if (gamma < 0.1 || gamma > 10) Fail("its exponent {} is absurd", gamma);
  // Programs write 1/2.2, rounded this way or that, when they mean sRGB; but not beside other primaries.
  const bool is_usual = std::abs(gamma - 2.2) < 0.025;
  const bool means_srgb =
      is_usual && (!tags.chromaticities || MatchPrimaries(*tags.chromaticities) == Primaries::kBt709);
  tags.transfer = means_srgb ? kSrgb : GammaTransfer(std::round(gamma * 1e4) / 1e4);
  tags.origin = "gAMA chunk";
  tags.trusted = is_usual;
  return true;
}

// Of the first tEXt chunk with this keyword. Empty if there is none.
std::string_view PngText(const PngFile& file, std::string_view keyword) {
  const std::string start = std::string(keyword) + '\0';
  for (const PngChunk& chunk : file.others) {
    if (chunk.type == "tEXt" && HasText(chunk.data, 0, start)) return AsText(chunk.data).substr(start.size());
  }
  return {};
}

void AppendFixedPoint(Bytes& out, std::string_view type, std::initializer_list<double> values) {
  Bytes data;
  for (const double value : values) AppendBig(data, static_cast<uint32_t>(std::lround(value * kFixedPoint)));
  AppendPngChunk(out, type, data);
}

void AppendColorChunks(Bytes& out, const TextureInfo& info, Primaries primaries) {
  const Chromaticities xy = ChromaticitiesOf(primaries);
  const bool is_bt709 = primaries == Primaries::kBt709;
  const Curve curve = info.transfer.curve;
  const std::optional<uint8_t> primaries_code = cicp::ToCode(cicp::kPrimaries, primaries);
  if (curve == Curve::kPq) {
    if (!primaries_code) Fail("PNG cannot tag PQ with {} primaries", Name(primaries));
    return AppendPngChunk(out, "cICP",
                          Bytes{*primaries_code, cicp::ToCode(cicp::kCurves, info.transfer).value(), 0, 1});
  }
  // libpng takes a cHRM with a primary past x + y = 1, as ACEScg's red is, for damage, and then drops every
  // color chunk.
  const bool fits_chrm =
      std::ranges::all_of(std::array{xy.red, xy.green, xy.blue}, [](Xy p) { return p.x + p.y <= 1; });
  if (curve == Curve::kSrgb && is_bt709) {
    AppendPngChunk(out, "sRGB", Bytes{0});
  } else if (curve != Curve::kLinear || !fits_chrm) {
    // gAMA cannot say it: near 2.2 it is taken for sRGB, and sRGB's curve is no power.
    Bytes profile;
    Append(profile, kPngKeyword);
    Append(profile, Bytes{0, 0});
    Append(profile,
           DeflatePieces(1, [&](size_t) { return MakeIccProfile(info.transfer, xy, /*gray=*/false); })[0]);
    AppendPngChunk(out, "iCCP", profile);
  }
  AppendFixedPoint(out, "gAMA", {1 / (curve == Curve::kSrgb ? 2.2 : info.transfer.gamma)});
  if (!is_bt709 && fits_chrm)
    AppendFixedPoint(
        out, "cHRM",
        {xy.white.x, xy.white.y, xy.red.x, xy.red.y, xy.green.x, xy.green.y, xy.blue.x, xy.blue.y});
}

}  // namespace

Bytes MakePngTags(const TextureInfo& info) {
  Bytes out;
  if (info.primaries) {
    AppendColorChunks(out, info, *info.primaries);
  } else if (info.role != Role::kUi) {
    AppendFixedPoint(out, "gAMA", {1});
  }
  if (const std::string label = MakePngLabel(info); !label.empty())
    AppendPngChunk(out, "tEXt", AsBytes(std::string(kPngKeyword) + '\0' + label));
  if (info.is_color_table)
    AppendPngChunk(out, "tEXt", AsBytes(std::string(kPngTableKeyword) + '\0' + std::string(kPngRampTable)));
  return out;
}

SourceImage DescribePng(const PngFile& file, Image pixels) {
  SourceImage image = {.pixels = std::move(pixels),
                       .shape = {static_cast<int>(file.header.width), static_cast<int>(file.header.height)},
                       .file_type = FileType::kPng,
                       .findings = file.findings};
  const auto tolerate = [&](std::string_view type, const auto& read) {
    try {
      return read();
    } catch (const Error& error) {
      image.findings.push_back(MakeWarning(FindingCode::kBadMetadata,
                                           fmt::format("the {} chunk is ignored: {}", type, error.what())));
      return false;
    }
  };
  // By rank. A reader returns whether the search is over.
  constexpr std::pair<std::string_view, bool (*)(ByteView, ColorTags&)> kReaders[] = {
      {"cICP", ReadCicp}, {"iCCP", ReadIccp}, {"sRGB", ReadSrgb}, {"cHRM", ReadChrm}, {"gAMA", ReadGama}};
  for (const auto& reader : kReaders) {
    const std::optional<ByteView> data = file.Find(reader.first);
    if (data && tolerate(reader.first, [&] { return reader.second(*data, image.color); })) break;
  }
  if (const auto exif = file.Find("eXIf")) image.orientation = ReadExifOrientation(*exif);
  // The still picture of an APNG is its first frame, or stands in for the animation.
  if (file.Find("acTL") && file.Find("fdAT")) image.findings.push_back(FirstPictureOnly("frame"));
  tolerate("tEXt", [&] {
    ApplyLabel(ParseLabel(PngText(file, kPngKeyword)), image);
    image.is_color_table = PngText(file, kPngTableKeyword) == kPngRampTable;
    return true;
  });
  ApplyRecordedSpace(
      {PngText(file, "Software"), PngText(file, "Exif:ImageHistory"), PngText(file, "oiio:ColorSpace")},
      image);
  return image;
}

}  // namespace lintex
