#include <numeric>

#include "codecs/color_models.h"
#include "codecs/decode_findings.h"
#include "codecs/helper/programs/readers.h"
#include "codecs/helper/programs/tiff_samples.h"
#include "codecs/icc_transform.h"
#include "codecs/label.h"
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
      return;
    case PHOTOMETRIC_LOGL:
    case PHOTOMETRIC_LOGLUV:
      file.Check(TIFFSetField(file.get(), TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT) != 0);
      if (photometric == PHOTOMETRIC_LOGL) return read(1);
      read(3);
      return ConvertXyzToRgb(source);
    default:
      Fail("TIFF photometric interpretation {} is not supported; save it as RGB", photometric);
  }
}

// Mips and thumbnails are smaller; a further page is not.
bool HasFurtherPage(const TiffFile& file, const Shape& shape) {
  return TIFFReadDirectory(file.get()) && file.Tag<uint32_t>(TIFFTAG_IMAGEWIDTH) >= uint32_t(shape.width) &&
         file.Tag<uint32_t>(TIFFTAG_IMAGELENGTH) >= uint32_t(shape.height);
}

}  // namespace

SourceImage ReadTiff(ByteView bytes, const Limits& limits) {
  const TiffFile file(bytes);
  const auto width = file.Tag<uint32_t>(TIFFTAG_IMAGEWIDTH);
  const auto height = file.Tag<uint32_t>(TIFFTAG_IMAGELENGTH);
  CheckLimits(limits, width, height);
  const auto compression = file.Tag<uint16_t>(TIFFTAG_COMPRESSION);
  const auto sample_format = file.Tag<uint16_t>(TIFFTAG_SAMPLEFORMAT);
  if (!TIFFIsCODECConfigured(compression))
    Fail("TIFF compression {} is not supported by libtiff", compression);
  SourceImage source{.shape = {static_cast<int>(width), static_cast<int>(height)},
                     .file_type = "TIFF",
                     .is_lossy = compression == COMPRESSION_JPEG || compression == COMPRESSION_OJPEG,
                     .orientation = file.Tag<uint16_t>(TIFFTAG_ORIENTATION)};
  uint32_t profile_size = 0;
  const uint8_t* profile = nullptr;
  TIFFGetField(file.get(), TIFFTAG_ICCPROFILE, &profile_size, &profile);
  TagWithProfile({profile, profile_size}, source);
  if (sample_format == SAMPLEFORMAT_UINT && file.Tag<uint16_t>(TIFFTAG_BITSPERSAMPLE) > 16 && !profile) {
    // They arrive as floats, which would otherwise pass for linear light.
    source.color = {.transfer = kSrgb, .origin = "integer samples"};
  }

  ReadPixels(file, limits, source);
  source.is_signed = file.Tag<uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_INT;
  ApplyLabel(file.Tag<const char*>(TIFFTAG_SOFTWARE, ""), source);
  if ((file.Tag<uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0) {
    source.findings.push_back(FirstPictureOnly("picture, which is marked as a preview,"));
  } else if (HasFurtherPage(file, source.shape)) {
    source.findings.push_back(FirstPictureOnly("page"));
  }
  return source;
}

}  // namespace lintex
