#include "codecs/stb.h"

#include <climits>

namespace lintex {
namespace {

// What stb_image has allocated on this thread. Its result becomes an Image from here without being copied.
std::vector<Buffer>& Allocations() {
  thread_local std::vector<Buffer> allocations;
  return allocations;
}

void* Allocate(size_t size) { return Allocations().emplace_back(size).data(); }

Buffer Take(const void* memory) {
  Buffer taken;
  for (Buffer& buffer : Allocations()) {
    if (buffer.data() == memory) std::swap(taken, buffer);
  }
  return taken;
}

}  // namespace
}  // namespace lintex

#define STBI_MALLOC(size) lintex::Allocate(size)
#define STBI_FREE(memory) static_cast<void>(lintex::Take(memory))
#define STBI_REALLOC(memory, size) nullptr  // Only the formats that are left out grow their buffers.
#define STBI_ONLY_TGA
#define STBI_ONLY_BMP
#define STBI_ONLY_HDR
#define STBI_NO_STDIO
#define STBI_FAILURE_USERMSG
#define STB_IMAGE_STATIC
#define STB_IMAGE_IMPLEMENTATION
#include <stb_image.h>

#define STB_IMAGE_WRITE_STATIC
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb_image_write.h>

namespace lintex {
namespace {

struct Input {
  std::array<ByteView, 2> parts;

  // Skips the bytes if `to` is null.
  int Read(char* to, int wanted) {
    int done = 0;
    for (ByteView& part : parts) {
      const size_t count = std::min<size_t>(part.size(), wanted - done);
      if (to) std::copy_n(AsText(part).data(), count, to + done);
      part = part.subspan(count);
      done += static_cast<int>(count);
    }
    return done;
  }
};

constexpr stbi_io_callbacks kCallbacks = {
    [](void* input, char* to, int size) { return static_cast<Input*>(input)->Read(to, size); },
    [](void* input, int size) { static_cast<Input*>(input)->Read(nullptr, size); },
    [](void* input) -> int { return static_cast<Input*>(input)->parts[1].empty(); }};

void Collect(void* out, void* data, int size) {
  Append(*static_cast<Bytes*>(out), ByteView(static_cast<const uint8_t*>(data), size));
}

void CheckAddressable(int width, int height, int channels) {
  if (int64_t{width} * (height - 1) * channels > INT_MAX) {
    Fail("{}x{} is too large for this container; choose another with --container", width, height);
  }
}

}  // namespace

Image DecodeWithStb(ByteView header, ByteView body) {
  Input input{{header, body}};
  int width = 0;
  int height = 0;
  PixelLayout layout{HasText(header, 0, "#?") ? SampleType::kF32 : SampleType::kU8};
  const void* texels = nullptr;
  if (layout.type == SampleType::kF32) {
    texels = stbi_loadf_from_callbacks(&kCallbacks, &input, &width, &height, &layout.channels, 0);
  } else {
    texels = stbi_load_from_callbacks(&kCallbacks, &input, &width, &height, &layout.channels, 0);
  }
  Buffer storage = Take(texels);
  Allocations().clear();
  if (!texels) Fail("cannot decode the image: {}", stbi_failure_reason());
  return {width, height, layout, std::move(storage), 0, width * layout.bytes()};
}

Bytes EncodeTgaWithStb(int width, int height, int channels, const uint8_t* texels) {
  CheckAddressable(width, height, channels);
  Bytes out;
  stbi_write_tga_to_func(Collect, &out, width, height, channels, texels);
  return out;
}

Bytes EncodeHdrWithStb(int width, int height, const float* rgb) {
  CheckAddressable(width, height, 3);
  Bytes out;
  stbi_write_hdr_to_func(Collect, &out, width, height, 3, rgb);
  return out;
}

}  // namespace lintex
