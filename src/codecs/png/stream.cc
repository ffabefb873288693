// libdeflate, which reads the other PNG files, inflates only a whole stream at once. ISA-L can pause.
#include "codecs/png.h"

#ifdef LINTEX_HAS_ISAL
#include <isa-l/igzip_lib.h>
#include <libdeflate.h>

#include "codecs/png/rows.h"
#include "codecs/zlib_stream.h"
#include "kernels/unfilter.h"

namespace lintex {
namespace {

// Inflates the zlib stream that the IDAT chunks make together. Its checksum is left to another thread. The
// members return false for a stream that is not sound, and the reader of whole images then says why.
class PieceInflater {
 public:
  explicit PieceInflater(std::span<const ByteView> chunks) : chunks_(chunks) { isal_inflate_init(&state_); }

  bool Begin() {
    TakeInput();
    if (!HasZlibHeader({state_.next_in, state_.avail_in})) return false;
    state_.next_in += kZlibHeaderBytes;
    state_.avail_in -= kZlibHeaderBytes;
    return true;
  }

  bool Fill(std::span<uint8_t> out) { return Inflate(out) == out.size(); }

  bool End() {
    std::array<uint8_t, 1> more{};
    return Inflate(more) == size_t{0};
  }

 private:
  // Each call of ISA-L copies its window, so small chunks are joined up to this.
  static constexpr size_t kLeastInputBytes = size_t{1} << 17;

  std::optional<size_t> Inflate(std::span<uint8_t> out) {
    if (out.size() > UINT32_MAX) return std::nullopt;
    state_.next_out = out.data();
    state_.avail_out = static_cast<uint32_t>(out.size());
    while (state_.avail_out > 0 && state_.block_state != ISAL_BLOCK_FINISH) {
      if (state_.avail_in == 0) TakeInput();
      const auto before = std::tuple(state_.avail_in, state_.avail_out, state_.block_state);
      if (isal_inflate(&state_) != ISAL_DECOMP_OK ||
          before == std::tuple(state_.avail_in, state_.avail_out, state_.block_state))
        return std::nullopt;
    }
    return out.size() - state_.avail_out;
  }

  void TakeInput() {
    joined_.clear();
    ByteView input;
    while (input.size() < kLeastInputBytes && !chunks_.empty()) {
      const ByteView chunk = chunks_.front();
      if (chunk.size() >= kLeastInputBytes && !input.empty()) break;
      if (chunk.size() < kLeastInputBytes) Append(joined_, chunk);
      input = chunk.size() < kLeastInputBytes ? joined_ : chunk;
      chunks_ = chunks_.subspan(1);
    }
    state_.next_in = const_cast<uint8_t*>(input.data());
    state_.avail_in = static_cast<uint32_t>(input.size());  // A chunk's length has 32 bits.
  }

  std::span<const ByteView> chunks_;
  Bytes joined_;
  inflate_state state_{};
};

// A stream with anything after its checksum seems to fail it, and is left to the reader of whole images.
uint32_t DeclaredChecksum(std::span<const ByteView> chunks) {
  uint32_t last_four = 0;
  for (const ByteView chunk : chunks) {
    for (const uint8_t byte : chunk.last(std::min<size_t>(chunk.size(), 4)))
      last_four = last_four << 8 | byte;
  }
  return last_four;
}

class PngRows : public RowDecoder {
 public:
  PngRows(PngFile file, Simd simd)
      : RowDecoder({static_cast<int>(file.header.width), static_cast<int>(file.header.height)},
                   {file.header.depth == 16 ? SampleType::kU16 : SampleType::kU8, file.header.channels()}, 1),
        file_(std::move(file)),
        simd_(simd) {}

  SourceImage Describe(Image pixels) const override { return DescribePng(file_, std::move(pixels)); }

  void Rewind() override {
    if (!inflater_.emplace(file_.pixel_data).Begin()) GiveUp();
    rows_left_ = rows_unsummed_ = shape.height;
    checksum_ = 1;
    above_.assign(stride() - 1, 0);
  }

  void Read(uint8_t* rows, int count) override {
    rows_left_ -= count;
    if (!inflater_->Fill({rows, count * stride()}) || (rows_left_ == 0 && !inflater_->End())) GiveUp();
  }

  void Finish(uint8_t* rows, int count) override {
    const size_t row_bytes = above_.size();
    checksum_ = libdeflate_adler32(checksum_, rows, count * stride());
    rows_unsummed_ -= count;
    if (rows_unsummed_ == 0 && checksum_ != DeclaredChecksum(file_.pixel_data)) return GiveUp();
    if (FindBadFilterType(rows, stride(), count)) return GiveUp();
    kernels::Unfilter(simd_, {rows, above_.data(), row_bytes, count, static_cast<int>(layout.bytes())},
                      {0, row_bytes});
    std::copy_n(rows + count * stride() - row_bytes, row_bytes, above_.begin());
    for (int y = 0; y < count && layout.type == SampleType::kU16; ++y)
      SwapSampleBytes({rows + y * stride() + 1, row_bytes});
  }

 private:
  PngFile file_;
  Simd simd_;
  std::optional<PieceInflater> inflater_;
  int rows_left_ = 0;
  int rows_unsummed_ = 0;
  uint32_t checksum_ = 1;
  Bytes above_;  // The last row that was unfiltered.
};

}  // namespace

std::unique_ptr<RowDecoder> OpenPngRows(ByteView bytes, const DecodeOptions& options) {
  const PngHeader header = ReadPngHeader(bytes);
  CheckLimits(options.limits, header.width, header.height);
  if (header.interlaced || header.depth < 8 || header.color_type == PngColorType::kPalette) return nullptr;
  PngFile file = ReadPngChunks(bytes);
  if (file.Find("tRNS")) return nullptr;
  CheckDataCanFill(file, (header.RowBytes(header.width) + 1) * header.height);
  return std::make_unique<PngRows>(std::move(file), options.simd);
}

}  // namespace lintex

#else

std::unique_ptr<lintex::RowDecoder> lintex::OpenPngRows(ByteView, const DecodeOptions&) { return nullptr; }

#endif
