// floor plain|tuned IN OUT BYTES: the least that converting a texture can cost. It inflates a PNG or decodes
// a JPEG, then writes BYTES bytes, and does nothing else: no checksum, no unfiltering, no texel is looked at.
// The tuned floor also takes lintex's shortcuts through the kernel: huge pages and reserved space. For Linux,
// and for sound 8-bit files that are not interlaced.
#include <fcntl.h>
#include <libdeflate.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <span>

// jpeglib.h needs <cstdio>.
#include <jpeglib.h>

namespace {

using Memory = std::span<uint8_t>;

bool is_tuned = false;

void Require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "floor: cannot %s\n", what);
  std::exit(1);
}

Memory Allocate(size_t size) {
  constexpr size_t kHugePage = size_t{2} << 20;
  const size_t rounded = (size / kHugePage + 1) * kHugePage;
  void* memory = std::aligned_alloc(kHugePage, rounded);
  Require(memory != nullptr, "allocate");
  if (is_tuned) madvise(memory, rounded, MADV_HUGEPAGE);
  return {static_cast<uint8_t*>(memory), size};
}

size_t BigEndian(const uint8_t* at) { return size_t{at[0]} << 24 | at[1] << 16 | at[2] << 8 | at[3]; }

Memory Inflate(Memory png) {
  constexpr size_t kChannels[] = {1, 0, 3, 1, 2, 0, 4};
  const Memory rows = Allocate((BigEndian(&png[16]) * kChannels[png[25]] + 1) * BigEndian(&png[20]));
  size_t joined = 0;
  for (size_t at = 8; at < png.size();) {
    const size_t length = BigEndian(&png[at]);
    if (std::memcmp(&png[at + 4], "IDAT", 4) == 0) {
      std::memmove(&png[joined], &png[at + 8], length);
      joined += length;
    }
    at += length + 12;
  }
  Require(libdeflate_deflate_decompress(libdeflate_alloc_decompressor(), &png[2], joined - 2, rows.data(),
                                        rows.size(), nullptr) == LIBDEFLATE_SUCCESS,
          "inflate");
  return rows;
}

Memory DecodeJpeg(Memory jpeg) {
  jpeg_decompress_struct info{};
  jpeg_error_mgr errors{};
  info.err = jpeg_std_error(&errors);
  jpeg_create_decompress(&info);
  jpeg_mem_src(&info, jpeg.data(), jpeg.size());
  jpeg_read_header(&info, TRUE);
  jpeg_start_decompress(&info);
  const size_t row_bytes = size_t{info.output_width} * info.output_components;
  const Memory rows = Allocate(row_bytes * info.output_height);
  while (info.output_scanline < info.output_height) {
    JSAMPROW row = &rows[row_bytes * info.output_scanline];
    jpeg_read_scanlines(&info, &row, 1);
  }
  return rows;
}

}  // namespace

int main(int argc, char** argv) {
  Require(argc == 5, "run without plain|tuned IN OUT BYTES");
  is_tuned = std::strcmp(argv[1], "tuned") == 0;
  const int in = open(argv[2], O_RDONLY);
  struct stat status {};
  Require(fstat(in, &status) == 0, "open the input");
  const Memory file = Allocate(status.st_size);
  Require(read(in, file.data(), file.size()) == status.st_size, "read");
  const Memory rows = file[0] == 0x89 ? Inflate(file) : DecodeJpeg(file);

  const int out = open(argv[3], O_WRONLY | O_CREAT | O_EXCL, 0666);
  size_t left = std::strtoull(argv[4], nullptr, 10);
  Require(!is_tuned || fallocate(out, 0, 0, static_cast<off_t>(left)) == 0, "reserve the output");
  while (left > 0) {
    const ssize_t written = write(out, rows.data(), std::min({left, rows.size(), size_t{1} << 20}));
    Require(written > 0, "write");
    left -= written;
  }
  return 0;
}
