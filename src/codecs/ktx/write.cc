#include "base/version.h"
#include "codecs/ktx.h"
#include "codecs/ktx/pixel_format.h"
#include "codecs/ktx_keys.h"
#include "codecs/label.h"
#include "codecs/texels/api_formats.h"

namespace lintex {
namespace ktx {
namespace {

uint64_t RowsOfLevel(const TextureInfo& info, int level) {
  return info.LevelBytes(level) / info.RowBytes(level);
}

uint64_t PaddedLevelBytes(const TextureInfo& info, int level) {
  return RoundUp<uint64_t>(info.RowBytes(level), kAlignment) * RowsOfLevel(info, level);
}

uint32_t DeclaredSize(const TextureInfo& info, int level) {
  const uint64_t size = PaddedLevelBytes(info, level) / (CountsOneFace(info.shape) ? 6 : 1);
  if (size > UINT32_MAX)
    Fail("a level of a KTX file holds less than 4 GiB, and this has {} bytes; --container ktx2 holds it",
         size);
  return static_cast<uint32_t>(size);
}

Bytes MakeHeader(const TextureInfo& info, KtxCurve curve) {
  const TexelFormat format = WritableFormat(Api::kOpenGl, info);
  const Shape& shape = info.shape;
  const bool is_1d = shape.dimensions == Dimensions::k1d && !format.is_block();
  const bool is_3d = shape.dimensions == Dimensions::k3d;
  Bytes keys;
  AppendKtxKey(keys, kKtxOrientationKey, is_1d ? "S=r" : is_3d ? "S=r,T=d,R=i" : "S=r,T=d");
  AppendKtxKey(keys, kKtxWriterKey, fmt::format("lintex {}", Version()));
  AppendKtxKey(keys, kLabelKey, MakeSoftwareLabel(info));
  AppendTableKey(keys, info);

  Header header{};
  header.endianness = kEndianness;
  WritePixelFormat(curve == KtxCurve::kInFormat ? format : WithoutSrgb(format), header);
  header.width = shape.width;
  header.height = is_1d ? 0 : shape.height;
  header.depth = is_3d ? shape.depth : 0;
  header.layers = shape.is_array || shape.layers > 1 ? shape.layers : 0;
  header.faces = shape.faces;
  header.levels = info.levels;
  header.keys_size = static_cast<uint32_t>(keys.size());

  Bytes out;
  Append(out, kIdentifier);
  AppendLittle(out, header);
  Append(out, keys);
  return out;
}

}  // namespace
}  // namespace ktx

void CheckFitsKtx(const TextureInfo& info) {
  ktx::MakeHeader(info, KtxCurve::kInFormat);
  ktx::DeclaredSize(info, 0);
}

Bytes EncodeKtx(const Texture& texture, KtxCurve curve) {
  const TextureInfo& info = texture.info;
  Bytes file = ktx::MakeHeader(info, curve);
  size_t at = file.size(), size = at;
  for (int level = 0; level < info.levels; ++level)
    size += sizeof(uint32_t) + ktx::PaddedLevelBytes(info, level);
  file.resize(size);
  for (int level = 0; level < info.levels; ++level) {
    StoreAs(&file[at], ktx::DeclaredSize(info, level));
    at += sizeof(uint32_t);
    // Padded rows leave faces and levels with nothing more to pad.
    const size_t row_bytes = info.RowBytes(level), rows = ktx::RowsOfLevel(info, level);
    for (size_t row = 0; row < rows; ++row, at += RoundUp<size_t>(row_bytes, ktx::kAlignment))
      std::copy_n(texture.levels[level].data() + row * row_bytes, row_bytes, &file[at]);
  }
  return file;
}

}  // namespace lintex
