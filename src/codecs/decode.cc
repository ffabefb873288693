#include "codecs/decode.h"

#include "base/text.h"
#include "codecs/png.h"

namespace lintex {
namespace {

struct Decoder {
  std::string_view name;
  std::string_view extensions;  // Separated by spaces.
  // Null for a format that has no signature, which is then told by its extension.
  bool (*has_signature)(ByteView);
  SourceImage (*decode)(ByteView, const DecodeOptions&);
  uint64_t (*estimate_bytes)(ByteView);  // May throw.
};

constexpr Decoder kDecoders[] = {
    // The decoder checks the rest of the signature, and says what damaged it.
    {"PNG", ".png", [](ByteView bytes) { return HasText(bytes, 1, "PNG"); }, DecodePng, EstimatePngBytes},
};

const Decoder* ByExtension(std::string_view extension) {
  for (const Decoder& decoder : kDecoders) {
    for (const std::string_view known : Split(decoder.extensions, ' ')) {
      if (known == extension) return &decoder;
    }
  }
  return nullptr;
}

const Decoder& FindDecoder(ByteView bytes, std::string_view extension) {
  if (bytes.empty()) Fail("the file is empty");
  if (HasText(bytes, 0, "version https://git-lfs"))
    Fail("this is a Git LFS pointer, not the image; run `git lfs pull`");
  for (const Decoder& decoder : kDecoders) {
    if (decoder.has_signature != nullptr && decoder.has_signature(bytes)) return decoder;
  }
  const Decoder* named = ByExtension(extension);
  if (named == nullptr) Fail("not an image in a format that lintex reads");
  if (named->has_signature != nullptr)
    Fail("not an image: it has no {} signature, nor any other that lintex knows", named->name);
  return *named;
}

}  // namespace

bool IsImageExtension(std::string_view extension) { return ByExtension(extension) != nullptr; }

SourceImage DecodeImage(ByteView bytes, std::string_view extension, const DecodeOptions& options) {
  return FindDecoder(bytes, extension).decode(bytes, options);
}

uint64_t EstimateDecodedBytes(ByteView bytes, std::string_view extension) {
  try {
    return FindDecoder(bytes, extension).estimate_bytes(bytes);
  } catch (const Error&) {
    return 0;
  }
}

}  // namespace lintex
