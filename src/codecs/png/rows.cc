#include "codecs/png/rows.h"

#include <libdeflate.h>

#include <atomic>
#include <thread>

#include "base/parallel.h"
#include "codecs/zlib_stream.h"
#include "kernels/unfilter.h"

namespace lintex {
namespace {

constexpr size_t kBestDeflateRatio = 1032;  // A match of 258 bytes in 2 bits.
// Less is not worth a second thread.
constexpr size_t kLeastPrefaultedBytes = size_t{32} << 20;
constexpr size_t kLeastSplitBytes = size_t{2} << 20;

// Unfilters a pass from the top. A thread that joins takes the right part of the rows from there on, and
// keeps just behind the leader, who never waits for it.
class PassUnfilterer {
 public:
  PassUnfilterer(const PngHeader& header, const PngPass& pass, Simd simd, uint8_t* data)
      : pass_(pass),
        simd_(simd),
        data_(data + pass.offset),
        texel_bytes_(header.RowBytes(1)),
        row_bytes_(pass.stride - 1),
        split_(row_bytes_ / texel_bytes_ * 15 / 32 * texel_bytes_),  // The leader has the checksum too.
        zeros_(pass.stride),
        first_shared_(pass.height) {
    if (const std::optional<size_t> y = FindBadFilterType(data_, pass.stride, pass.height))
      Fail("invalid PNG filter type {} in row {}", data_[*y * pass.stride], *y);
  }

  // Continues `checksum` over the filtered bytes, a group of rows at a time while they are in the cache.
  void Lead(uint32_t& checksum) {
    for (uint32_t y = 0; y < pass_.height; y += kernels::kUnfilterGroup) {
      if (has_follower_ && y < first_shared_) first_shared_ = y;
      const kernels::FilteredRows rows = GroupAt(y);
      checksum = libdeflate_adler32(checksum, rows.data, rows.count * pass_.stride);
      kernels::Unfilter(simd_, rows, {0, y < first_shared_ ? row_bytes_ : split_});
      led_rows_ = y + rows.count;
    }
  }

  void Follow() {
    has_follower_ = true;
    for (uint32_t y = 0; y < pass_.height; y += kernels::kUnfilterGroup) {
      while (led_rows_ <= y) std::this_thread::yield();
      if (y >= first_shared_) kernels::Unfilter(simd_, GroupAt(y), {split_, row_bytes_});
    }
  }

 private:
  kernels::FilteredRows GroupAt(uint32_t y) const {
    uint8_t* rows = data_ + y * pass_.stride;
    return {rows, y == 0 ? zeros_.data() : rows - row_bytes_, row_bytes_,
            static_cast<int>(std::min<uint32_t>(kernels::kUnfilterGroup, pass_.height - y)),
            static_cast<int>(texel_bytes_)};
  }

  const PngPass& pass_;
  Simd simd_;
  uint8_t* data_;
  size_t texel_bytes_;
  size_t row_bytes_;
  size_t split_;
  Bytes zeros_;
  std::atomic<bool> has_follower_ = false;
  std::atomic<uint32_t> first_shared_;
  std::atomic<uint32_t> led_rows_ = 0;
};

void RunShared(bool is_worth_it, const std::function<void()>& lead, const std::function<void()>& help) {
  is_worth_it ? RunWithHelper(lead, help) : lead();
}

}  // namespace

std::vector<PngPass> PassesOf(const PngHeader& header) {
  const std::vector<PngPass> grids =
      header.interlaced ? std::vector<PngPass>{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4},
                                               {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}
                        : std::vector<PngPass>{{0, 0, 1, 1}};
  std::vector<PngPass> passes;
  for (PngPass pass : grids) {
    if (header.width <= pass.left || header.height <= pass.top) continue;
    pass.width = DivideUp(header.width - pass.left, pass.step_x);
    pass.height = DivideUp(header.height - pass.top, pass.step_y);
    pass.offset = passes.empty() ? 0 : passes.back().end();
    pass.stride = header.RowBytes(pass.width) + 1;
    passes.push_back(pass);
  }
  return passes;
}

std::optional<size_t> FindBadFilterType(const uint8_t* rows, size_t stride, size_t count) {
  for (size_t y = 0; y < count; ++y) {
    if (rows[y * stride] > static_cast<uint8_t>(kernels::PngFilter::kPaeth)) return y;
  }
  return std::nullopt;
}

size_t CheckDataCanFill(const PngFile& file, size_t row_bytes) {
  size_t size = 0;
  for (const ByteView part : file.pixel_data) size += part.size();
  if (row_bytes / kBestDeflateRatio > size) Fail("the compressed data ends before the image does");
  return size;
}

void SwapSampleBytes(std::span<uint8_t> row) {
  for (size_t i = 0; i < row.size(); i += 2) std::swap(row[i], row[i + 1]);
}

Buffer ReadPngRows(const PngFile& file, const std::vector<PngPass>& passes, Simd simd) {
  const size_t size = CheckDataCanFill(file, passes.back().end());
  ByteView stream = file.pixel_data.front();
  Buffer joined;
  if (stream.size() != size) {
    joined = Buffer(size);
    uint8_t* to = joined.data();
    for (const ByteView part : file.pixel_data) to = std::copy(part.begin(), part.end(), to);
    stream = joined.view();
  }
  Buffer rows(passes.back().end());
  uint32_t declared = 0;
  RunShared(
      rows.size() >= kLeastPrefaultedBytes,
      [&] {
        declared = InflateUnchecked(stream, {rows.data(), rows.size()});
      },
      [&] { rows.Prefault(); });
  uint32_t checksum = 1;
  for (const PngPass& pass : passes) {
    PassUnfilterer unfilterer(file.header, pass, simd, rows.data());
    RunShared(
        pass.stride * pass.height >= kLeastSplitBytes, [&] { unfilterer.Lead(checksum); },
        [&] { unfilterer.Follow(); });
  }
  if (checksum != declared) Fail("the compressed data fails its Adler-32 checksum");
  return rows;
}

}  // namespace lintex
