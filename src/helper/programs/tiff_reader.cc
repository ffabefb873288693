#include <numeric>
#include <utility>

#include "codecs/color_models.h"
#include "codecs/decode_findings.h"
#include "codecs/exif.h"
#include "codecs/label.h"
#include "codecs/recorded_space.h"
#include "color/transfer.h"
#include "helper/programs/readers.h"
#include "helper/programs/tiff_samples.h"
#include "image/palette.h"

namespace lintex {
namespace {

std::span<const uint16_t> ExtraSamples(const TiffFile& file) {
  uint16_t count = 0;
  const uint16_t* kinds = nullptr;
  TIFFGetField(file.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
  return {kinds, count};
}

// The colors, and as alpha the first sample that is declared to be alpha, or else the one after the colors.
void ReadColorsAndAlpha(const TiffFile& file, int colors, const Limits& limits, SourceImage& source) {
  const int stored = file.Tag<uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  if (stored < colors) Fail("the TIFF has {} samples a texel, but its color model needs {}", stored, colors);
  std::vector<int> samples(std::min(stored, colors + 1));
  std::iota(samples.begin(), samples.end(), 0);
  const std::span<const uint16_t> extras = ExtraSamples(file);
  const auto alpha =
      std::ranges::find_if(extras, [](uint16_t kind) { return kind != EXTRASAMPLE_UNSPECIFIED; });
  if (const int index = stored - static_cast<int>(extras.end() - alpha); index >= colors && index < stored) {
    samples.back() = index;
    source.alpha = *alpha == EXTRASAMPLE_ASSOCALPHA ? AlphaMode::kPremultiplied : AlphaMode::kStraight;
  }
  if (stored > colors + 1) source.findings.push_back(DroppedChannels(stored - colors - 1));
  source.pixels = ReadTiffSamples(file, samples, TiffValues::kIntensities, limits);
}

void InvertGray(Image& image) {
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      Rgba texel = image.At(x, y);
      texel[0] = 1 - texel[0];
      image.Set(x, y, texel);
    }
  }
}

void ReadIndexed(const TiffFile& file, const Limits& limits, SourceImage& source) {
  const Image indices = ReadTiffSamples(file, {0}, TiffValues::kIndices, limits);
  std::array<const uint16_t*, 3> map{};
  file.Check(TIFFGetField(file.get(), TIFFTAG_COLORMAP, &map[0], &map[1], &map[2]) != 0);
  const size_t count = size_t{3} << file.Tag<uint16_t>(TIFFTAG_BITSPERSAMPLE);
  std::vector<uint16_t> entries(count);
  for (size_t i = 0; i < count; ++i) entries[i] = map[i % 3][i / 3];
  // Palettes have 16 bits, but nearly all hold 8: repeated, shifted, or (against the rules) as they are.
  const auto all = [&](const auto& test) { return std::ranges::all_of(entries, test); };
  const bool unshifted = all([](int entry) { return entry < 256; });
  const bool narrow = unshifted || all([](int entry) { return entry % 257 == 0 || entry % 256 == 0; });
  Image palette(static_cast<int>(count / 3), 1, {narrow ? SampleType::kU8 : SampleType::kU16, 3});
  if (!narrow) std::memcpy(palette.Row(0), entries.data(), 2 * count);
  for (size_t i = 0; narrow && i < count; ++i) {
    palette.Row(0)[i] = static_cast<uint8_t>(entries[i] >> (unshifted ? 0 : 8));
  }
  source.pixels = ExpandPalette(indices, palette);
  const int stored = file.Tag<uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  if (stored > 1) source.findings.push_back(DroppedChannels(stored - 1));
}

// libtiff undoes subsampling and the matrix only on its way to 8-bit RGBA.
Image ReadYCbCr(const TiffFile& file, const Shape& shape) {
  Image image(shape.width, shape.height, {SampleType::kU8, 4});
  file.Check(TIFFReadRGBAImageOriented(file.get(), shape.width, shape.height,
                                       reinterpret_cast<uint32_t*>(image.Row(0)),
                                       file.Tag<uint16_t>(TIFFTAG_ORIENTATION), /*stop_on_error=*/1) != 0);
  return image;
}

std::string_view NameOfPhotometric(int photometric) {
  constexpr int kLinearRaw = 34892;  // DNG's.
  if (photometric == PHOTOMETRIC_MASK) return "a transparency mask";
  if (photometric == PHOTOMETRIC_ITULAB) return "the Lab color of fax machines";
  return photometric == PHOTOMETRIC_CFA || photometric == kLinearRaw ? "camera raw data"
                                                                     : "an unknown color model";
}

void ReadPixels(const TiffFile& file, const Limits& limits, SourceImage& source) {
  const int stored = file.Tag<uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  const int photometric = file.Tag<uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  const auto read = [&](int colors) { ReadColorsAndAlpha(file, colors, limits, source); };
  const auto require_integers = [&] {
    if (IsFloat(source.pixels.layout().type))
      Fail("TIFF in CMYK or Lab is supported up to 16 bits, unsigned");
  };
  switch (photometric) {
    case PHOTOMETRIC_MINISBLACK:
      // Scientific and map software stores any three bands as gray with unspecified extras.
      return read(stored >= 3 && (ExtraSamples(file).empty() || ExtraSamples(file)[0] == 0) ? 3 : 1);
    case PHOTOMETRIC_MINISWHITE:
      read(1);
      return InvertGray(source.pixels);
    case PHOTOMETRIC_RGB:
      return read(3);
    case PHOTOMETRIC_PALETTE:
      return ReadIndexed(file, limits, source);
    case PHOTOMETRIC_SEPARATED:
      if (file.Tag<uint16_t>(TIFFTAG_INKSET, INKSET_CMYK) != INKSET_CMYK)
        Fail("the TIFF holds inks other than CMYK, which have no colors; save it as RGB");
      read(4);
      require_integers();
      return ConvertCmykToRgb(Inks::kPlain, source);
    case PHOTOMETRIC_CIELAB:
    case PHOTOMETRIC_ICCLAB:
      read(3);
      require_integers();
      return ConvertLabToRgb(photometric == PHOTOMETRIC_CIELAB ? LabAxes::kSigned : LabAxes::kOffset, source);
    case PHOTOMETRIC_YCBCR:
      source.pixels = ReadYCbCr(file, source.shape);
      source.alpha = AlphaMode::kNone;
      if (stored > 3) source.findings.push_back(DroppedChannels(stored - 3));
      return;
    case PHOTOMETRIC_LOGL:
    case PHOTOMETRIC_LOGLUV:
      file.Check(TIFFSetField(file.get(), TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT) != 0);
      if (photometric == PHOTOMETRIC_LOGL) return read(1);
      read(3);
      return ConvertXyzToRgb(source);
    default:
      Fail("the TIFF holds {} (photometric interpretation {}), which is not supported; save it as RGB",
           NameOfPhotometric(photometric), photometric);
  }
}

// The pixels of the current directory, converted to RGB where they are in another model.
SourceImage ReadDirectory(const TiffFile& file, const Limits& limits, ByteView profile) {
  const auto width = file.Tag<uint32_t>(TIFFTAG_IMAGEWIDTH);
  const auto height = file.Tag<uint32_t>(TIFFTAG_IMAGELENGTH);
  CheckLimits(limits, width, height);
  const auto compression = file.Tag<uint16_t>(TIFFTAG_COMPRESSION);
  if (!TIFFIsCODECConfigured(compression)) {
    const TIFFCodec* codec = TIFFFindCODEC(compression);
    Fail("the TIFF has {} compression (number {}), which this libtiff lacks",
         codec != nullptr ? codec->name : "an unknown", compression);
  }
  const auto sample_format = file.Tag<uint16_t>(TIFFTAG_SAMPLEFORMAT);
  const auto bits = file.Tag<uint16_t>(TIFFTAG_BITSPERSAMPLE);
  SourceImage source{.shape = {static_cast<int>(width), static_cast<int>(height)},
                     .file_type = FileType::kTiff,
                     .is_lossy = compression == COMPRESSION_JPEG || compression == COMPRESSION_OJPEG,
                     .has_wide_integers = sample_format == SAMPLEFORMAT_UINT && bits > 16,
                     .orientation = file.Tag<uint16_t>(TIFFTAG_ORIENTATION)};
  TagWithProfile(profile, source);
  ReadPixels(file, limits, source);
  source.is_signed = file.Tag<uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_INT;  // LogLuv has changed it.
  if (bits > 24 && (bits == 64 || sample_format != SAMPLEFORMAT_IEEEFP))
    source.findings.push_back(NarrowedToFloats(fmt::format("{}-bit samples", bits)));
  if (file.Tag<uint32_t>(TIFFTAG_IMAGEDEPTH, 1) > 1) source.findings.push_back(FirstPictureOnly("slice"));
  return source;
}

// The fields of TIFF 6.0, section 20, and the Exif mark. A profile outranks them.
void ReadColorimetry(const TiffFile& file, ByteView bytes, SourceImage& source) {
  if (!source.color.origin.empty()) return;
  const float* rgb = nullptr;
  const float* white = nullptr;
  if (TIFFGetField(file.get(), TIFFTAG_PRIMARYCHROMATICITIES, &rgb) != 0) {
    const bool has_white = TIFFGetField(file.get(), TIFFTAG_WHITEPOINT, &white) != 0;
    const Chromaticities stated{
        {rgb[0], rgb[1]}, {rgb[2], rgb[3]}, {rgb[4], rgb[5]}, has_white ? Xy{white[0], white[1]} : kD65};
    if (SpansAColorSpace(stated))
      source.color = {.chromaticities = stated, .origin = "PrimaryChromaticities field"};
  }
  if (ExifSaysAdobeRgb(bytes)) source.color = AdobeRgbByExif();
  std::array<const uint16_t*, 3> tables{};
  if (TIFFGetField(file.get(), TIFFTAG_TRANSFERFUNCTION, &tables[0], &tables[1], &tables[2]) != 0)
    source.findings.push_back(UnappliedColorData("TransferFunction table"));
}

void ReadLabel(const TiffFile& file, SourceImage& source) {
  const std::optional<Label> label = ParseSoftwareLabel(file.Tag<const char*>(TIFFTAG_SOFTWARE, ""));
  if (!label) return;
  // ExtraSamples tells only whether alpha is premultiplied. While it agrees, the label says more.
  if ((source.alpha == AlphaMode::kPremultiplied) == (label->alpha == AlphaMode::kPremultiplied))
    source.alpha.reset();
  ApplyLabel(*label, source);
}

// The directories after the first are mips as long as each halves the one before. Others are thumbnails if
// they are marked as reduced, and else further pages.
void ReadFurtherDirectories(const TiffFile& file, const ReadRequest& request, ByteView profile,
                            SourceImage& source) {
  const bool is_texture = file.Tag<const char*>(TIFFTAG_PIXAR_TEXTUREFORMAT) != nullptr;
  while (TIFFLastDirectory(file.get()) == 0) {
    if (TIFFReadDirectory(file.get()) == 0) {
      // Some programs leave a stray link after their only picture. A texture, though, has lost its mips.
      file.Check(!is_texture);
      return source.findings.push_back(FirstPictureOnly("page, after which the file is damaged,"));
    }
    const Shape next = source.shape.AtLevel(source.stored_levels);
    const auto width = file.Tag<uint32_t>(TIFFTAG_IMAGEWIDTH);
    const bool is_mip = source.stored_levels < source.shape.FullChainLevels() &&
                        std::cmp_equal(width, next.width) &&
                        std::cmp_equal(file.Tag<uint32_t>(TIFFTAG_IMAGELENGTH), next.height);
    const bool is_reduced = (file.Tag<uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0;
    if (is_mip && (is_texture || (is_reduced && TIFFIsTiled(file.get()) != 0))) {
      ++source.stored_levels;
      if (!request.stored_mips) continue;
      source.mips.push_back(ReadDirectory(file, request.limits, profile).pixels);
      if (source.mips.back().layout() != source.pixels.layout())
        Fail("the TIFF's mips differ in their channels");
    } else if (is_texture || !is_reduced) {
      return source.findings.push_back(is_texture ? UnreadMips() : FirstPictureOnly("page"));
    }
  }
}

}  // namespace

SourceImage ReadTiff(const ReadRequest& request) {
  const TiffFile file(request.bytes);
  uint32_t profile_size = 0;
  const uint8_t* stored_profile = nullptr;
  TIFFGetField(file.get(), TIFFTAG_ICCPROFILE, &profile_size, &stored_profile);
  const Bytes profile(stored_profile, stored_profile + profile_size);  // It outlives the directory.
  SourceImage source = ReadDirectory(file, request.limits, profile);
  ReadColorimetry(file, request.bytes, source);
  ReadLabel(file, source);
  ApplyRecordedSpace({.software = file.Tag<const char*>(TIFFTAG_SOFTWARE, "")}, source);
  if ((file.Tag<uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0) {
    source.findings.push_back(FirstPictureOnly("picture, which is marked as a preview,"));
  } else {
    ReadFurtherDirectories(file, request, profile, source);
  }
  return source;
}

}  // namespace lintex
