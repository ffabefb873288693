// The layout follows RFC 9649, "WebP Image Format".
#include "codecs/webp.h"

#include "codecs/label.h"

namespace lintex {
namespace {

constexpr size_t kWebpFirstChunk = 12;  // After "RIFF", the size and "WEBP".
constexpr size_t kRiffChunkHeader = 8;
constexpr size_t kVp8xSize = 10;

void AppendRiffChunk(Bytes& out, std::string_view name, ByteView data) {
  Append(out, name);
  AppendLittle(out, static_cast<uint32_t>(data.size()));
  Append(out, data);
  out.resize(RoundUp<size_t>(out.size(), 2));
}

// VP8L, or VP8 after any ALPH.
ByteView WebpPictureChunks(ByteView file) {
  const size_t extended_header = HasText(file, kWebpFirstChunk, "VP8X") ? kRiffChunkHeader + kVp8xSize : 0;
  const size_t start = kWebpFirstChunk + extended_header;
  return Slice(file, start, file.size() - start);
}

bool WebpPictureHasAlpha(ByteView chunks) {
  constexpr uint32_t kLosslessUsesAlpha = 1U << 28;  // After a signature byte, and 14 bits for each side.
  if (!HasText(chunks, 0, "VP8L")) return HasText(chunks, 0, "ALPH");
  return (ReadLittle<uint32_t>(chunks, kRiffChunkHeader + 1) & kLosslessUsesAlpha) != 0;
}

Bytes MakeVp8x(const Shape& shape, bool has_profile, bool has_alpha) {
  constexpr uint32_t kProfileFlag = 0x20, kAlphaFlag = 0x10;
  Bytes data;
  AppendLittle(data, (has_profile ? kProfileFlag : 0) | (has_alpha ? kAlphaFlag : 0));
  AppendLittle(data, static_cast<uint64_t>(shape.width - 1) | static_cast<uint64_t>(shape.height - 1) << 24);
  data.resize(kVp8xSize);
  return data;
}

}  // namespace

bool IsWebp(ByteView bytes) { return HasText(bytes, 0, "RIFF") && HasText(bytes, 8, "WEBP"); }

DecodedSize EstimateWebpSize(ByteView bytes) {
  // The three kinds of first chunk each give the size in a way of their own.
  const auto side = [&](size_t offset, int shift, int bits) -> uint64_t {
    return (ReadLittle<uint32_t>(bytes, offset) >> shift & ((1U << bits) - 1)) + 1;
  };
  const uint64_t texels = HasText(bytes, kWebpFirstChunk, "VP8X")   ? side(24, 0, 24) * side(27, 0, 24)
                          : HasText(bytes, kWebpFirstChunk, "VP8L") ? side(21, 0, 14) * side(21, 14, 14)
                                                                    : side(26, 0, 14) * side(26, 16, 14);
  return {texels, 8};  // RGBA, once in each process.
}

Bytes EncodeWebp(const Texture& texture, Fidelity fidelity, Quality effort, const Helper& helper) {
  const TextureInfo& info = texture.info;
  const Buffer plain = helper.EncodeWebp(
      {info.shape.width, info.shape.height, info.channels, fidelity, effort}, texture.levels[0].view());
  const ByteView picture = WebpPictureChunks(plain.view());
  const Bytes profile = MakeProfileUnlessSrgb(info);

  Bytes out;
  Append(out, "RIFF....WEBP");
  AppendRiffChunk(out, "VP8X", MakeVp8x(info.shape, !profile.empty(), WebpPictureHasAlpha(picture)));
  if (!profile.empty()) AppendRiffChunk(out, "ICCP", profile);
  Append(out, picture);
  AppendRiffChunk(out, kWebpLabelChunk, AsBytes(MakeSoftwareLabel(info)));
  StoreAs(&out[4], static_cast<uint32_t>(out.size() - kRiffChunkHeader));
  return out;
}

}  // namespace lintex
