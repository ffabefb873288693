#include "codecs/jpeg.h"

#include <csetjmp>
#include <cstdio>
#include <cstdlib>

// jpeglib.h needs <cstdio>, and jerror.h needs jpeglib.h.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include <utility>
#include "codecs/color_models.h"
#include "codecs/decode_findings.h"
#include "codecs/exif.h"
#include "color/transfer.h"
#include "findings/codes.h"

namespace lintex {
namespace {

constexpr int kExifMarker = JPEG_APP0 + 1;
constexpr int kIccMarker = JPEG_APP0 + 2;
// Encoders write about ten. Each one is a pass over the image, so a small file could otherwise take hours.
constexpr int kMaxScans = 500;

// CIPA DC-007, "Multi-Picture Format". Cameras list their previews there too, which are no loss.
bool ListsFurtherPictures(ByteView segment) {
  constexpr uint16_t kPictureCount = 0xB001;
  constexpr uint16_t kEntries = 0xB002;
  constexpr uint32_t kThumbnailClass = 1;
  if (segment.empty() || ReadTiffTag(segment.subspan(1), kPictureCount).value_or(1) < 2) return false;
  constexpr uint32_t kWordsOfAnEntry = 4;
  const std::optional<uint32_t> second = ReadTiffTag(segment.subspan(1), kEntries, kWordsOfAnEntry);
  return second && (*second >> 16 & 255) != kThumbnailClass;
}

class Decompressor {
 public:
  Decompressor() {
    info_.err = jpeg_std_error(&errors_);
    info_.client_data = this;
    errors_.error_exit = [](j_common_ptr common) { Of(common).Abort(); };
    errors_.emit_message = [](j_common_ptr common, int level) {
      if (level < 0) Of(common).OnWarning();
    };
    progress_.progress_monitor = [](j_common_ptr common) {
      if (Of(common).info_.input_scan_number > kMaxScans) Of(common).Abort();
    };
    Run([&] { jpeg_create_decompress(&info_); });
    info_.progress = &progress_;
  }
  ~Decompressor() { jpeg_destroy_decompress(&info_); }
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;

  const jpeg_decompress_struct& ReadHeader(ByteView bytes) {
    Run([&] {
      jpeg_mem_src(&info_, bytes.data(), bytes.size());
      for (const int marker : {kExifMarker, kIccMarker}) jpeg_save_markers(&info_, marker, 0xFFFF);
      jpeg_read_header(&info_, TRUE);
      has_scans_ = jpeg_has_multiple_scans(&info_);
    });
    return info_;
  }

  // Such a file is held whole as 16-bit coefficients while it is read.
  bool has_scans() const { return has_scans_; }

  void ReadMetadata(SourceImage& source) {
    bool has_exif = false;
    for (jpeg_saved_marker_ptr marker = info_.marker_list; marker; marker = marker->next) {
      const ByteView data(marker->data, marker->data_length);
      if (marker->marker == kExifMarker && HasText(data, 0, "Exif") && !std::exchange(has_exif, true)) {
        source.orientation = ReadExifOrientation(data);
        if (ExifSaysAdobeRgb(data)) source.color = AdobeRgbByExif();
      }
      if (marker->marker == kIccMarker && HasText(data, 0, "MPF") && ListsFurtherPictures(data.subspan(3)))
        source.findings.push_back(FirstPictureOnly("picture, and no stereo view or gain map,"));
    }
    JOCTET* profile = nullptr;
    unsigned size = 0;
    Run([&] { jpeg_read_icc_profile(&info_, &profile, &size); });
    const std::unique_ptr<JOCTET, decltype(&std::free)> owner(profile, &std::free);
    TagWithProfile({profile, size}, source);
  }

  void ReadPixels(Image& image) {
    std::vector<JSAMPROW> rows(static_cast<size_t>(image.height()));
    for (int y = 0; y < image.height(); ++y) rows[y] = image.Row(y);
    Run([&] {
      jpeg_start_decompress(&info_);
      while (info_.output_scanline < info_.output_height) {
        jpeg_read_scanlines(&info_, &rows[info_.output_scanline],
                            info_.output_height - info_.output_scanline);
      }
      jpeg_finish_decompress(&info_);
    });
  }

  void ReportTolerated(std::vector<Finding>& findings) const {
    if (stray_bytes_) {
      findings.push_back(
          MakeWarning(FindingCode::kJpegStrayBytes,
                      "the JPEG has stray bytes after its image data, which may be a sign of damage"));
    }
    if (broken_profile_) {
      findings.push_back(
          MakeWarning(FindingCode::kBrokenIccProfile, "the ICC profile has parts missing, and is ignored"));
    }
  }

 private:
  static Decompressor& Of(j_common_ptr common) { return *static_cast<Decompressor*>(common->client_data); }

  // libjpeg leaves by longjmp, so `calls` must hold nothing that needs a destructor.
  template <typename Calls>
  void Run(const Calls& calls) {
    if (setjmp(exit_) != 0) ThrowCause();
    calls();
  }

  [[noreturn]] void Abort() { std::longjmp(exit_, 1); }

  // After most warnings libjpeg would go on, and make up the texels that it could not read.
  void OnWarning() {
    switch (errors_.msg_code) {
      case JWRN_EXTRANEOUS_DATA:
        stray_bytes_ |= info_.input_scan_number > 0;  // Between the headers they are harmless.
        break;
      case JWRN_BOGUS_ICC:
        broken_profile_ = true;
        break;
      case JWRN_JFIF_MAJOR:
      case JWRN_ADOBE_XFORM:
      case JWRN_NOT_SEQUENTIAL:
        break;
      default:
        Abort();
    }
  }

  [[noreturn]] void ThrowCause() {
    if (info_.input_scan_number > kMaxScans) Fail("the JPEG has over {} scans", kMaxScans);
    if (errors_.msg_code == JWRN_JPEG_EOF) Fail("truncated: the JPEG ends before its image does");
    if (errors_.msg_code == JERR_OUT_OF_MEMORY) throw std::bad_alloc();
    std::array<char, JMSG_LENGTH_MAX> message{};
    errors_.format_message(reinterpret_cast<j_common_ptr>(&info_), message.data());
    Fail("cannot decode the JPEG: {}", message.data());
  }

  jpeg_decompress_struct info_{};
  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  std::jmp_buf exit_{};
  bool has_scans_ = false;
  bool stray_bytes_ = false;
  bool broken_profile_ = false;
};

}  // namespace

bool IsJpeg(ByteView bytes) { return HasText(bytes, 0, "\xFF\xD8\xFF"); }

SourceImage DecodeJpeg(ByteView bytes, const DecodeOptions& options) {
  Decompressor decompressor;
  const jpeg_decompress_struct& header = decompressor.ReadHeader(bytes);
  CheckLimits(options.limits, header.image_width, header.image_height);
  if (header.out_color_space == JCS_UNKNOWN) {
    Fail("a JPEG of {} components is neither gray, RGB nor CMYK", header.num_components);
  }
  SourceImage source{.shape = {static_cast<int>(header.image_width), static_cast<int>(header.image_height)},
                     .file_type = FileType::kJpeg,
                     .is_lossy = true};
  decompressor.ReadMetadata(source);
  source.pixels = Image(source.shape.width, source.shape.height, {SampleType::kU8, header.num_components});
  decompressor.ReadPixels(source.pixels);
  decompressor.ReportTolerated(source.findings);
  // Photoshop stores 255 for no ink, and other programs follow it.
  if (source.pixels.layout().channels == 4) ConvertCmykToRgb(Inks::kInverted, source);
  return source;
}

DecodedSize EstimateJpegSize(ByteView bytes) {
  Decompressor decompressor;
  const jpeg_decompress_struct& header = decompressor.ReadHeader(bytes);
  return {uint64_t{header.image_width} * header.image_height,
          static_cast<uint64_t>(header.num_components) * (decompressor.has_scans() ? 3 : 1)};
}

}  // namespace lintex
