#include <zstd.h>

#include <numeric>

#include "base/parallel.h"
#include "base/version.h"
#include "codecs/ktx2.h"
#include "codecs/ktx2/basislz.h"
#include "codecs/ktx2/descriptor.h"
#include "codecs/ktx2/pattern.h"
#include "codecs/ktx2/spec.h"
#include "codecs/ktx_keys.h"
#include "codecs/texels/api_formats.h"

namespace lintex {
namespace ktx2 {
namespace {

constexpr int kZstdLevel = 6;

bool Is1d(const TextureInfo& info) {
  return info.shape.dimensions == Dimensions::k1d && !InfoOf(info.format).is_block();
}

Bytes MakeKeys(const TexelFormat& format, const TextureInfo& info, bool is_pattern) {
  Bytes out;
  const auto put = [&](std::string_view key, std::string_view value) { AppendKtxKey(out, key, value); };
  // In the order of their bytes, as the specification asks.
  put(kKtxOrientationKey, Is1d(info) ? "r" : info.shape.dimensions == Dimensions::k3d ? "rdi" : "rd");
  // Basis Universal stores one channel as gray, and KHR_texture_basisu allows no swizzle.
  if (format.fields[1].bits == 0 && !format.is_basis()) put(kKtxSwizzleKey, "rrr1");
  put(kKtxWriterKey, fmt::format("lintex {}", Version()));
  if (format.is_basis()) return out;  // glTF's validators take no other keys.
  // Validators warn of custom keys, and the alpha of normal and data maps never weighs anything anyway.
  const bool is_picture = info.role == Role::kColor || info.role == Role::kUi;
  if (is_picture && info.alpha == AlphaMode::kChannel) put(kAlphaKey, Name(info.alpha));
  if (info.transfer.curve == Curve::kGamma) put(kGammaKey, fmt::format("{}", info.transfer.gamma));
  if (info.transfer.curve == Curve::kPq) put(kPaperWhiteKey, fmt::format("{}", info.paper_white));
  if (is_pattern) put(kPatternKey, "yes");
  if (info.role == Role::kUi) put(kRoleKey, Name(info.role));
  AppendTableKey(out, info);
  return out;
}

// The size of the words whose bytes a big-endian machine must swap: a channel, or a packed texel.
uint32_t TypeSize(const TexelFormat& format) {
  if (format.is_block()) return 1;
  return format.bits() % 8 == 0 ? format.bits() / 8 : format.block_bytes;
}

// All that comes before the texels, with the level index left zero.
Bytes MakeHeader(const TextureInfo& info, Scheme scheme, bool is_pattern = false) {
  const TexelFormat format = WritableFormat(Api::kVulkan, info);
  const Bytes descriptor = MakeDescriptor(format, info);
  const Bytes keys = MakeKeys(format, info, is_pattern);
  const Shape& shape = info.shape;
  const size_t descriptor_offset = kLevelIndexOffset + sizeof(LevelEntry) * info.levels;

  Header header{};
  header.vk_format = format.number(Api::kVulkan).value();
  header.type_size = TypeSize(format);
  header.width = shape.width;
  header.height = Is1d(info) ? 0 : shape.height;
  header.depth = shape.dimensions == Dimensions::k3d ? shape.depth : 0;
  header.layers = shape.is_array || shape.layers > 1 ? shape.layers : 0;
  header.faces = shape.faces;
  header.levels = info.levels;
  header.scheme = scheme;
  header.descriptor_offset = static_cast<uint32_t>(descriptor_offset);
  header.descriptor_size = static_cast<uint32_t>(descriptor.size());
  header.keys_offset = header.descriptor_offset + header.descriptor_size;
  header.keys_size = static_cast<uint32_t>(keys.size());

  Bytes out;
  Append(out, kIdentifier);
  AppendLittle(out, header);
  out.resize(descriptor_offset);
  Append(out, descriptor);
  Append(out, keys);
  return out;
}

void SetLevelEntry(Bytes& header, int level, const LevelEntry& entry) {
  StoreAs(header.data() + kLevelIndexOffset + sizeof(LevelEntry) * level, entry);
}

// One frame for the level: some loaders stop after the first.
Bytes CompressLevel(ByteView level) {
  Buffer scratch(ZSTD_compressBound(level.size()));
  const size_t size = ZSTD_compress(scratch.data(), scratch.size(), level.data(), level.size(), kZstdLevel);
  if (ZSTD_isError(size) != 0) Fail("Zstandard failed: {}", ZSTD_getErrorName(size));
  return {scratch.data(), scratch.data() + size};
}

FileLayout LayOutLevels(const TextureInfo& info, bool is_pattern) {
  FileLayout layout{MakeHeader(info, Scheme::kNone, is_pattern)};
  layout.offsets.resize(info.levels);
  layout.size = layout.header.size();
  const uint64_t alignment = std::lcm(info.BlockBytes(), size_t{4});
  for (int level = info.levels - 1; level >= 0; --level) {
    layout.size = RoundUp(layout.size, alignment);
    SetLevelEntry(layout.header, level, {layout.size, info.LevelBytes(level), info.LevelBytes(level)});
    for (int picture = 0; picture < info.shape.AtLevel(level).pictures(); ++picture) {
      layout.offsets[level].push_back(layout.size);
      layout.size += info.PictureBytes(level);
    }
  }
  return layout;
}

}  // namespace

FileLayout LayOutPattern(const TextureInfo& info) { return LayOutLevels(info, /*is_pattern=*/true); }

}  // namespace ktx2

FileLayout LayOutKtx2(const TextureInfo& info) { return ktx2::LayOutLevels(info, /*is_pattern=*/false); }

Bytes EncodeKtx2Zstd(const Texture& texture) {
  const TextureInfo& info = texture.info;
  Bytes file = ktx2::MakeHeader(info, ktx2::Scheme::kZstd);
  std::vector<Bytes> frames(info.levels);
  ParallelFor(frames.size(),
              [&](size_t level) { frames[level] = ktx2::CompressLevel(texture.levels[level].view()); });
  for (int level = info.levels - 1; level >= 0; --level) {
    ktx2::SetLevelEntry(file, level, {file.size(), frames[level].size(), info.LevelBytes(level)});
    Append(file, frames[level]);
  }
  return file;
}

Bytes EncodeKtx2BasisLz(const Texture& texture) {
  const ktx2::BasisLz coded = ktx2::WriteBasisLz(texture);
  Bytes file = ktx2::MakeHeader(texture.info, ktx2::Scheme::kBasisLz);
  file.resize(RoundUp<size_t>(file.size(), 8));
  StoreAs(file.data() + ktx2::kIdentifier.size() + offsetof(ktx2::Header, global_data_offset),
          std::array<uint64_t, 2>{file.size(), coded.global_data.size()});
  Append(file, coded.global_data);
  for (int level = texture.info.levels - 1; level >= 0; --level) {
    ktx2::SetLevelEntry(file, level, {file.size(), coded.levels[level].size(), 0});
    Append(file, coded.levels[level]);
  }
  return file;
}

}  // namespace lintex
