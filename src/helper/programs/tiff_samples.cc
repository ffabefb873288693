#include "helper/programs/tiff_samples.h"

#include <cmath>
#include <cstdarg>

#include "image/packed_samples.h"

namespace lintex {
namespace {

struct LibraryMessages {
  std::string last;
  bool damaged = false;  // A decoder has warned, and then made up texels.
};

LibraryMessages& TiffMessages() {
  static LibraryMessages messages;
  return messages;
}

void OnError(const char* /*module*/, const char* format, va_list arguments) {
  std::array<char, 256> message{};
  std::vsnprintf(message.data(), message.size(), format, arguments);
  TiffMessages().last = message.data();
}

void OnWarning(const char* module, const char* format, va_list arguments) {
  const std::string_view source = module ? module : "";
  if (source != "JPEGLib" && !(source.starts_with("Fax") && source.find("Decode") < source.size())) return;
  OnError(module, format, arguments);
  TiffMessages().damaged = true;
}

// Adobe's 24-bit float: a sign, 7 bits of exponent and 16 of fraction.
float Float24(uint32_t bits) {
  const int exponent = static_cast<int>(bits >> 16 & 127);
  const uint32_t sign = bits >> 23 << 31;
  if (exponent == 127) return std::bit_cast<float>(sign | 0x7F800000U | (bits & 0xFFFF) << 7);
  const auto fraction = static_cast<float>((bits & 0xFFFF) + (exponent > 0 ? 0x10000 : 0));
  return std::ldexp(sign != 0 ? -fraction : fraction, std::max(exponent, 1) - 63 - 16);
}

class SampleCoding {
 public:
  SampleCoding(const TiffFile& file, TiffValues values)
      : bits_(file.Tag<uint16_t>(TIFFTAG_BITSPERSAMPLE)),
        format_(file.Tag<uint16_t>(TIFFTAG_SAMPLEFORMAT)),
        values_(values) {
    if (format_ == SAMPLEFORMAT_VOID) format_ = SAMPLEFORMAT_UINT;
    const bool known = format_ == SAMPLEFORMAT_IEEEFP
                           ? bits_ == 16 || bits_ == 24 || bits_ == 32 || bits_ == 64
                           : format_ <= SAMPLEFORMAT_INT && bits_ >= 1 && bits_ <= 32;
    if (!known || (values == TiffValues::kIndices && IsFloat(type()))) {
      Fail("TIFF samples that are {}-bit {} are not supported", bits_,
           format_ == SAMPLEFORMAT_IEEEFP ? "floats"
           : format_ <= SAMPLEFORMAT_INT  ? "integers"
                                          : "complex numbers");
    }
  }

  SampleType type() const {
    if (format_ == SAMPLEFORMAT_IEEEFP) return bits_ == 16 ? SampleType::kF16 : SampleType::kF32;
    if (format_ == SAMPLEFORMAT_INT || bits_ > 16) return SampleType::kF32;
    return bits_ > 8 ? SampleType::kU16 : SampleType::kU8;
  }

  // Whether the file's samples are already those of type().
  bool is_plain() const {
    return bits_ == 8 * static_cast<int>(SampleBytes(type())) &&
           IsFloat(type()) == (format_ == SAMPLEFORMAT_IEEEFP);
  }

  void Convert(const uint8_t* row, size_t index, uint8_t* to) const {
    const size_t size = bits_ / 8;
    if (is_plain()) {
      std::copy_n(row + index * size, size, to);
    } else if (bits_ == 64) {
      StoreAs(to, static_cast<float>(LoadAs<double>(row + index * size)));
    } else if (bits_ % 8 != 0) {
      Store(PackedSample(row, index, bits_), to);
    } else {
      uint32_t value = 0;  // libtiff has put whole bytes into the host's order.
      std::memcpy(&value, row + index * size, size);
      Store(value, to);
    }
  }

 private:
  void Store(uint32_t value, uint8_t* to) const {
    const uint32_t largest = UINT32_MAX >> (32 - bits_);
    if (format_ == SAMPLEFORMAT_IEEEFP) return StoreAs(to, Float24(value));
    if (format_ == SAMPLEFORMAT_INT) {
      const double number = value > largest / 2 ? value - (largest + 1.0) : value;
      return StoreAs(to, static_cast<float>(std::max(-1.0, number / std::max(largest >> 1, 1U))));
    }
    if (IsFloat(type())) return StoreAs(to, static_cast<float>(static_cast<double>(value) / largest));
    if (values_ == TiffValues::kIntensities) return StoreScaled(to, 0, type(), value, largest);
    std::memcpy(to, &value, SampleBytes(type()));
  }

  int bits_;
  int format_;
  TiffValues values_;
};

// The strips or tiles of a directory, decoded one at a time.
class Blocks {
 public:
  Blocks(const TiffFile& file, const Image& image, const Limits& limits) : file_(file) {
    TIFF* const tiff = file.get();
    const bool tiled = TIFFIsTiled(tiff);
    const uint32_t width = tiled ? file.Tag<uint32_t>(TIFFTAG_TILEWIDTH) : image.width();
    const uint32_t height =
        tiled ? file.Tag<uint32_t>(TIFFTAG_TILELENGTH)
              : std::min<uint32_t>(file.Tag<uint32_t>(TIFFTAG_ROWSPERSTRIP), image.height());
    constexpr uint64_t kOrdinaryTile =
        4096;  // A tile may be larger than a small image, and than a low limit.
    if (width == 0 || height == 0 || std::max(width, height) > kOrdinaryTile)
      CheckLimits(limits, width, height);
    width_ = static_cast<int>(width);
    height_ = static_cast<int>(height);
    stride_ = tiled ? TIFFTileRowSize64(tiff) : TIFFScanlineSize64(tiff);
    file.Check(stride_ > 0);
    buffer_ = Buffer(stride_ * height);
  }

  int width() const { return width_; }
  int height() const { return height_; }
  const uint8_t* Row(int y) const { return buffer_.data() + y * stride_; }

  void Load(int x, int y, int plane, int rows) {
    TIFF* const tiff = file_.get();
    const auto sample = static_cast<uint16_t>(plane);
    const auto room = static_cast<tmsize_t>(buffer_.size());
    const tmsize_t size =
        TIFFIsTiled(tiff)
            ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, x, y, 0, sample), buffer_.data(), room)
            : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, y, sample), buffer_.data(), room);
    file_.Check(size >= static_cast<tmsize_t>(rows * stride_));
  }

 private:
  const TiffFile& file_;
  int width_ = 0;
  int height_ = 0;
  size_t stride_ = 0;
  Buffer buffer_;
};

}  // namespace

TiffFile::TiffFile(ByteView bytes) : bytes_(bytes) {
  TiffMessages() = {};
  TIFFSetErrorHandler(OnError);
  TIFFSetWarningHandler(OnWarning);
  const auto read = [](thandle_t handle, void* to, tmsize_t wanted) {
    TiffFile& file = *static_cast<TiffFile*>(handle);
    const ByteView rest = file.bytes_.subspan(std::min<uint64_t>(file.at_, file.bytes_.size()));
    const size_t count = std::min<size_t>(wanted, rest.size());
    std::copy_n(rest.data(), count, static_cast<uint8_t*>(to));
    file.at_ += count;
    return static_cast<tmsize_t>(count);
  };
  const auto seek = [](thandle_t handle, toff_t offset, int origin) -> toff_t {
    TiffFile& file = *static_cast<TiffFile*>(handle);
    return file.at_ = offset + (origin == SEEK_CUR ? file.at_ : origin == SEEK_END ? file.bytes_.size() : 0);
  };
  const auto size = [](thandle_t handle) -> toff_t { return static_cast<TiffFile*>(handle)->bytes_.size(); };
  const auto write = [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; };
  const auto close = [](thandle_t) { return 0; };
  tiff_ = TIFFClientOpen("TIFF", "r", this, read, write, seek, close, size, nullptr, nullptr);
  Check(tiff_ != nullptr);
}

TiffFile::~TiffFile() { TIFFClose(tiff_); }

void TiffFile::Check(bool success) const {
  const LibraryMessages& messages = TiffMessages();
  if (success && !messages.damaged) return;
  Fail("cannot decode the TIFF, which may be truncated: {}",
       messages.last.empty() ? "its image data is short" : messages.last);
}

Image ReadTiffSamples(const TiffFile& file, const std::vector<int>& samples, TiffValues values,
                      const Limits& limits) {
  const SampleCoding coding(file, values);
  const size_t stored = file.Tag<uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  const bool planar = stored > 1 && file.Tag<uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  const bool whole_rows = coding.is_plain() && !planar && stored == samples.size();
  Image image(static_cast<int>(file.Tag<uint32_t>(TIFFTAG_IMAGEWIDTH)),
              static_cast<int>(file.Tag<uint32_t>(TIFFTAG_IMAGELENGTH)),
              {coding.type(), static_cast<int>(samples.size())});
  const size_t texel = image.layout().bytes();
  Blocks blocks(file, image, limits);

  const auto copy_block = [&](int left, int top) {
    const size_t columns = std::min(blocks.width(), image.width() - left);
    const int rows = std::min(blocks.height(), image.height() - top);
    for (size_t c = 0; c < (whole_rows ? 1 : samples.size()); ++c) {
      if (planar || c == 0) blocks.Load(left, top, planar ? samples[c] : 0, rows);
      for (int y = 0; y < rows; ++y) {
        uint8_t* to = image.Row(top + y) + left * texel + c * SampleBytes(coding.type());
        if (whole_rows) std::copy_n(blocks.Row(y), columns * texel, to);
        for (size_t x = 0; !whole_rows && x < columns; ++x) {
          coding.Convert(blocks.Row(y), planar ? x : x * stored + samples[c], to + x * texel);
        }
      }
    }
  };
  for (int top = 0; top < image.height(); top += blocks.height()) {
    for (int left = 0; left < image.width(); left += blocks.width()) copy_block(left, top);
  }
  return image;
}

}  // namespace lintex
