// AVIF and HEIC, on libheif. OpenImageIO 2.4 reads them at 8 bits only, and tells nothing of their color.
#include <libheif/heif.h>

#include <memory>

#include "codecs/decode_findings.h"
#include "color/cicp.h"
#include "helper/programs/readers.h"
#include "image/packed_samples.h"

namespace lintex {
namespace {

template <typename T>
using Owned = std::unique_ptr<T, void (*)(const T*)>;

void CheckHeif(const heif_error& error) {
  if (error.code == heif_error_Memory_allocation_error && error.subcode == heif_suberror_Unspecified)
    throw std::bad_alloc();
  if (error.code != heif_error_Ok)
    Fail("cannot decode it as HEIF, and it may be truncated: {}", error.message);
}

// libheif turns and crops the picture as the file says.
Image DecodeHeifPixels(const heif_image_handle* handle) {
  const bool has_alpha = heif_image_handle_has_alpha_channel(handle) != 0;
  const bool is_deep = heif_image_handle_get_luma_bits_per_pixel(handle) > 8;
  const heif_chroma chroma =
      is_deep ? (has_alpha ? heif_chroma_interleaved_RRGGBBAA_LE : heif_chroma_interleaved_RRGGBB_LE)
              : (has_alpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB);
  heif_image* decoded = nullptr;
  CheckHeif(heif_decode_image(handle, &decoded, heif_colorspace_RGB, chroma, nullptr));
  const Owned<heif_image> owner(decoded, heif_image_release);

  constexpr heif_channel kPlane = heif_channel_interleaved;
  int stride = 0;
  const uint8_t* plane = heif_image_get_plane_readonly(decoded, kPlane, &stride);
  const int bits = heif_image_get_bits_per_pixel_range(decoded, kPlane);
  if (plane == nullptr || (is_deep && (bits <= 8 || bits > 16))) Fail("libheif gave no picture");
  Image image(heif_image_get_width(decoded, kPlane), heif_image_get_height(decoded, kPlane),
              {is_deep ? SampleType::kU16 : SampleType::kU8, has_alpha ? 4 : 3});
  for (int y = 0; y < image.height(); ++y, plane += stride) {
    if (!is_deep) std::copy_n(plane, image.row_bytes(), image.Row(y));
    for (size_t i = 0; is_deep && i < image.row_bytes() / 2; ++i)
      StoreScaled(image.Row(y), i, SampleType::kU16, LoadAs<uint16_t>(plane + 2 * i), (1U << bits) - 1);
  }
  return image;
}

// The content of the first property box that starts with `name`. They all lie before the coded pictures.
ByteView FindHeifProperty(ByteView file, std::string_view name) {
  const size_t list = AsText(file).find("ipco");
  if (list == std::string_view::npos || list < 4) return {};
  const ByteView boxes = Slice(file, list - 4, ReadBig<uint32_t>(file, list - 4));
  for (size_t at = 8; at < boxes.size();) {
    const ByteView box = Slice(boxes, at, std::max(ReadBig<uint32_t>(boxes, at), 8U));
    if (HasText(box, 4, name)) return box.subspan(4 + name.size());
    at += box.size();
  }
  return {};
}

// How the coded planes stand for colors, by ITU-T H.273.
struct HeifCoding {
  int matrix = 6;
  bool is_full_range = true;
};

HeifCoding CodingOf(ByteView file) {
  const ByteView codes = FindHeifProperty(file, "colrnclx");
  if (codes.empty()) return {};
  return {ReadBig<uint16_t>(codes, 4), (ReadBig<uint8_t>(codes, 6) & 0x80) != 0};
}

// libheif 1.15 gets the colors of these wrong, and does not hand over their planes.
void RefuseRareCodings(HeifCoding coding) {
  constexpr int kIdentity = 0, kYcgco = 8, kBt2020 = 9, kFromPrimaries = 12;
  const auto refuse = [](std::string_view name) {
    Fail("its colors are coded as {}, which lintex cannot read; export it as YCbCr", name);
  };
  if (coding.matrix == kYcgco) refuse("YCgCo");
  if (coding.matrix == kIdentity && !coding.is_full_range) refuse("RGB of limited range");
  if (coding.matrix > kBt2020 && coding.matrix != kFromPrimaries)
    refuse(fmt::format("matrix {} of H.273", coding.matrix));
}

// libheif 1.15 leaves gray in its limited range, where black is 16 and white 235 in 8-bit terms. So this
// takes it from the coded plane, if the picture is gray.
void TakeLimitedGray(const heif_image_handle* handle, Image& image) {
  heif_image* decoded = nullptr;
  CheckHeif(heif_decode_image(handle, &decoded, heif_colorspace_undefined, heif_chroma_undefined, nullptr));
  const Owned<heif_image> owner(decoded, heif_image_release);
  if (heif_image_get_chroma_format(decoded) != heif_chroma_monochrome) return;
  int stride = 0;
  const uint8_t* plane = heif_image_get_plane_readonly(decoded, heif_channel_Y, &stride);
  const int bits = heif_image_get_bits_per_pixel_range(decoded, heif_channel_Y);
  if (plane == nullptr || bits < 8 || bits > 16 ||
      heif_image_get_width(decoded, heif_channel_Y) != image.width() ||
      heif_image_get_height(decoded, heif_channel_Y) != image.height())
    Fail("libheif gave no picture");
  for (int y = 0; y < image.height(); ++y, plane += stride) {
    for (int x = 0; x < image.width(); ++x) {
      const int code = bits == 8 ? plane[x] : LoadAs<uint16_t>(plane + 2 * x);
      const float gray = (static_cast<float>(code) / static_cast<float>(1 << (bits - 8)) - 16) / 219;
      image.Set(x, y, {gray, gray, gray, image.At(x, y)[3]});
    }
  }
}

// From the boxes themselves: libheif has no answer for a picture made of tiles, nor for a code that it does
// not know.
void ReadHeifColor(ByteView file, SourceImage& source) {
  for (const std::string_view name : {"colrprof", "colrrICC"}) {
    if (const ByteView profile = FindHeifProperty(file, name); !profile.empty())
      return TagWithProfile(profile, source);
  }
  const ByteView codes = FindHeifProperty(file, "colrnclx");
  if (codes.empty()) return;
  const int primaries = ReadBig<uint16_t>(codes, 0), curve = ReadBig<uint16_t>(codes, 2);
  ColorTags& color = source.color;
  color = {.transfer = cicp::FromCode(cicp::kCurves, curve),
           .chromaticities = cicp::ChromaticitiesOfCode(primaries)};
  if (color.transfer || color.chromaticities) color.origin = "nclx box";
  if (!color.chromaticities && primaries != cicp::kUnspecified)
    source.findings.push_back(UnknownColorSpace(fmt::format("set of primaries {}", primaries), "nclx box"));
  if (!color.transfer && curve != cicp::kUnspecified)
    source.findings.push_back(UnknownColorSpace(fmt::format("curve {}", curve), "nclx box"));
}

}  // namespace

SourceImage ReadHeif(const ReadRequest& request) {
  const std::unique_ptr<heif_context, void (*)(heif_context*)> context(heif_context_alloc(),
                                                                       heif_context_free);
  CheckHeif(heif_context_read_from_memory_without_copy(context.get(), request.bytes.data(),
                                                       request.bytes.size(), nullptr));
  heif_image_handle* handle = nullptr;
  CheckHeif(heif_context_get_primary_image_handle(context.get(), &handle));
  const Owned<heif_image_handle> owner(handle, heif_image_handle_release);

  CheckLimits(request.limits, std::max(heif_image_handle_get_width(handle), 0),
              std::max(heif_image_handle_get_height(handle), 0));
  const HeifCoding coding = CodingOf(request.bytes);
  RefuseRareCodings(coding);
  SourceImage source{.pixels = DecodeHeifPixels(handle), .file_type = FileType::kHeif, .is_lossy = true};
  if (!coding.is_full_range) TakeLimitedGray(handle, source.pixels);
  if (heif_image_handle_is_premultiplied_alpha(handle) != 0) source.alpha = AlphaMode::kPremultiplied;
  ReadHeifColor(request.bytes, source);
  if (HasText(request.bytes, 4, "ftypavis") || heif_context_get_number_of_top_level_images(context.get()) > 1)
    source.findings.push_back(FirstPictureOnly("picture"));
  // Depth maps, gain maps and mattes.
  if (const int others =
          heif_image_handle_get_number_of_auxiliary_images(handle, LIBHEIF_AUX_IMAGE_FILTER_OMIT_ALPHA);
      others > 0)
    source.findings.push_back(DroppedChannels(others));
  return source;
}

}  // namespace lintex
