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
#include "codecs/label.h"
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
      jpeg_mem_src(&info_, bytes.data(), static_cast<unsigned long>(bytes.size()));
      for (const int marker : {kExifMarker, kIccMarker, kJpegLabelMarker})
        jpeg_save_markers(&info_, marker, 0xFFFF);
      jpeg_read_header(&info_, TRUE);
      has_scans_ = jpeg_has_multiple_scans(&info_);
    });
    return info_;
  }

  PixelLayout layout() const { return {SampleType::kU8, info_.num_components}; }
  // Such a file is held whole as 16-bit coefficients while it is read.
  bool has_scans() const { return has_scans_; }

  void ReadMetadata(SourceImage& source) {
    bool has_exif = false;
    std::optional<Label> label;
    for (jpeg_saved_marker_ptr marker = info_.marker_list; marker; marker = marker->next) {
      const ByteView data(marker->data, marker->data_length);
      if (marker->marker == kExifMarker && HasText(data, 0, "Exif") && !std::exchange(has_exif, true)) {
        source.orientation = ReadExifOrientation(data);
        if (ExifSaysAdobeRgb(data)) source.color = AdobeRgbByExif();
      }
      if (marker->marker == kJpegLabelMarker && !label) label = ParseSoftwareLabel(AsText(data));
      if (marker->marker == kIccMarker && HasText(data, 0, "MPF") && ListsFurtherPictures(data.subspan(3)))
        source.findings.push_back(FirstPictureOnly("picture, and no stereo view or gain map,"));
    }
    JOCTET* profile = nullptr;
    unsigned size = 0;
    Run([&] { jpeg_read_icc_profile(&info_, &profile, &size); });
    const std::unique_ptr<JOCTET, decltype(&std::free)> owner(profile, &std::free);
    TagWithProfile({profile, size}, source);
    if (label)
      ApplyLabel({.role = label->role,
                  .transfer = label->transfer,
                  .paper_white = label->paper_white,
                  .primaries = label->primaries},
                 source);
  }

  void ReadRows(uint8_t* first, size_t stride, int count) {
    std::vector<JSAMPROW> rows(static_cast<size_t>(count));
    for (size_t y = 0; y < rows.size(); ++y) rows[y] = first + y * stride;
    Run([&] {
      if (info_.output_scanline == 0) jpeg_start_decompress(&info_);
      for (size_t done = 0; done < rows.size();)
        done += jpeg_read_scanlines(&info_, &rows[done], static_cast<JDIMENSION>(rows.size() - done));
      if (info_.output_scanline == info_.output_height) jpeg_finish_decompress(&info_);
    });
  }

  bool has_stray_bytes() const { return stray_bytes_; }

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

// Leaves `decompressor` at the first row.
SourceImage DescribeJpeg(ByteView bytes, const Limits& limits, Decompressor& decompressor) {
  const jpeg_decompress_struct& header = decompressor.ReadHeader(bytes);
  CheckLimits(limits, header.image_width, header.image_height);
  if (header.out_color_space == JCS_UNKNOWN) {
    Fail("a JPEG of {} components is neither gray, RGB nor CMYK", header.num_components);
  }
  SourceImage source{.shape = {static_cast<int>(header.image_width), static_cast<int>(header.image_height)},
                     .file_type = FileType::kJpeg,
                     .is_lossy = true};
  decompressor.ReadMetadata(source);
  return source;
}

class JpegRows : public RowDecoder {
 public:
  JpegRows(ByteView bytes, const Limits& limits, const Shape& size, PixelLayout texel)
      : RowDecoder(size, texel, 0), bytes_(bytes), limits_(limits) {}

  SourceImage Describe(Image pixels) const override {
    Decompressor decompressor;
    SourceImage source = DescribeJpeg(bytes_, limits_, decompressor);
    source.pixels = std::move(pixels);
    decompressor.ReportTolerated(source.findings);
    return source;
  }

  void Rewind() override { decompressor_.emplace().ReadHeader(bytes_); }

  void Read(uint8_t* rows, int count) override {
    decompressor_->ReadRows(rows, stride(), count);
    if (decompressor_->has_stray_bytes()) GiveUp();  // Describe could not tell of them.
  }

  void Finish(uint8_t*, int) override {}

 private:
  ByteView bytes_;
  Limits limits_;
  std::optional<Decompressor> decompressor_;
};

}  // namespace

bool IsJpeg(ByteView bytes) { return HasText(bytes, 0, "\xFF\xD8\xFF"); }

std::unique_ptr<RowDecoder> OpenJpegRows(ByteView bytes, const DecodeOptions& options) {
  Decompressor decompressor;
  const Shape shape = DescribeJpeg(bytes, options.limits, decompressor).shape;
  if (decompressor.has_scans() || decompressor.layout().channels == 4) return nullptr;
  return std::make_unique<JpegRows>(bytes, options.limits, shape, decompressor.layout());
}

SourceImage DecodeJpeg(ByteView bytes, const DecodeOptions& options) {
  Decompressor decompressor;
  SourceImage source = DescribeJpeg(bytes, options.limits, decompressor);
  source.pixels = Image(source.shape.width, source.shape.height, decompressor.layout());
  decompressor.ReadRows(source.pixels.Row(0), source.pixels.stride(), source.shape.height);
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
