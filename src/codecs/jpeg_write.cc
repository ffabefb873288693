#include <csetjmp>
#include <cstdio>

// jpeglib.h needs <cstdio>.
// clang-format off
#include <jpeglib.h>
// clang-format on

#include "codecs/jpeg.h"
#include "codecs/label.h"

namespace lintex {
namespace {

int JpegQualityFor(Fidelity fidelity) {
  constexpr int kLossy = 92, kNearLossless = 97, kBest = 100;
  return fidelity == Fidelity::kLossy ? kLossy : fidelity == Fidelity::kNearLossless ? kNearLossless : kBest;
}

class JpegCompressor {
 public:
  JpegCompressor() {
    info_.err = jpeg_std_error(&errors_);
    info_.client_data = this;
    errors_.error_exit = [](j_common_ptr common) { std::longjmp(Of(common->client_data).exit_, 1); };
    errors_.emit_message = [](j_common_ptr, int) {};
    destination_.init_destination = [](j_compress_ptr info) { Of(info->client_data).Grow(); };
    destination_.empty_output_buffer = [](j_compress_ptr info) -> boolean {
      Of(info->client_data).Grow();
      return TRUE;
    };
    destination_.term_destination = [](j_compress_ptr) {};
  }
  ~JpegCompressor() { jpeg_destroy_compress(&info_); }
  JpegCompressor(const JpegCompressor&) = delete;
  JpegCompressor& operator=(const JpegCompressor&) = delete;

  // libjpeg leaves by longjmp, so nothing made in here may need a destructor.
  Bytes Encode(const Texture& texture, int quality, ByteView profile, ByteView label) {
    if (setjmp(exit_) != 0) ThrowCause();
    jpeg_create_compress(&info_);
    Configure(texture.info, quality);
    jpeg_start_compress(&info_, TRUE);
    if (!profile.empty())
      jpeg_write_icc_profile(&info_, profile.data(), static_cast<unsigned>(profile.size()));
    jpeg_write_marker(&info_, kJpegLabelMarker, label.data(), static_cast<unsigned>(label.size()));
    while (info_.next_scanline < info_.image_height) {
      auto* row =
          const_cast<uint8_t*>(texture.levels[0].data() + info_.next_scanline * texture.info.RowBytes(0));
      jpeg_write_scanlines(&info_, &row, 1);
    }
    jpeg_finish_compress(&info_);
    out_.resize(out_.size() - destination_.free_in_buffer);
    return std::move(out_);
  }

 private:
  static JpegCompressor& Of(void* client_data) { return *static_cast<JpegCompressor*>(client_data); }

  void Configure(const TextureInfo& texture, int quality) {
    info_.dest = &destination_;
    info_.image_width = texture.shape.width;
    info_.image_height = texture.shape.height;
    info_.input_components = texture.channels;
    info_.in_color_space = texture.channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(&info_);
    jpeg_set_quality(&info_, quality, TRUE);
    info_.comp_info[0].h_samp_factor = info_.comp_info[0].v_samp_factor = 1;  // The chroma at full size.
    info_.optimize_coding = TRUE;
  }

  // Called when all of `out_` is full. An exception must not pass through libjpeg.
  void Grow() {
    constexpr size_t kFirstSize = size_t{1} << 16;
    const size_t used = out_.size();
    try {
      out_.resize(std::max(2 * used, kFirstSize));
    } catch (const std::bad_alloc&) {
      is_out_of_memory_ = true;
    }
    if (is_out_of_memory_) std::longjmp(exit_, 1);
    destination_.next_output_byte = &out_[used];
    destination_.free_in_buffer = out_.size() - used;
  }

  [[noreturn]] void ThrowCause() {
    if (is_out_of_memory_) throw std::bad_alloc();
    std::array<char, JMSG_LENGTH_MAX> message{};
    errors_.format_message(reinterpret_cast<j_common_ptr>(&info_), message.data());
    Fail("cannot encode the JPEG: {}", message.data());
  }

  jpeg_compress_struct info_{};
  jpeg_error_mgr errors_{};
  jpeg_destination_mgr destination_{};
  std::jmp_buf exit_{};
  Bytes out_;
  bool is_out_of_memory_ = false;
};

}  // namespace

Bytes EncodeJpeg(const Texture& texture, Fidelity fidelity) {
  return JpegCompressor().Encode(texture, JpegQualityFor(fidelity), MakeProfileUnlessSrgb(texture.info),
                                 AsBytes(MakeSoftwareLabel(texture.info)));
}

}  // namespace lintex
