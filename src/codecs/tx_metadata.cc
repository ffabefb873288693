#include "codecs/tx_metadata.h"

#include "base/parallel.h"
#include "codecs/label.h"

namespace lintex {
namespace {

constexpr size_t kSha1BlockBytes = 64;

// FIPS 180-4, section 6.1.2.
void HashBlock(const uint8_t* block, std::array<uint32_t, 5>& hash) {
  std::array<uint32_t, 80> words{};
  for (size_t t = 0; t < 16; ++t) words[t] = SwapBytes(LoadAs<uint32_t>(block + 4 * t));
  for (size_t t = 16; t < 80; ++t)
    words[t] = std::rotl(words[t - 3] ^ words[t - 8] ^ words[t - 14] ^ words[t - 16], 1);
  auto [a, b, c, d, e] = hash;
  for (size_t t = 0; t < 80; ++t) {
    constexpr uint32_t kConstants[] = {0x5A827999, 0x6ED9EBA1, 0x8F1BBCDC, 0xCA62C1D6};
    const uint32_t mixed = t < 20        ? (b & c) ^ (~b & d)
                           : t / 20 == 2 ? (b & c) ^ (b & d) ^ (c & d)
                                         : b ^ c ^ d;
    const uint32_t next = std::rotl(a, 5) + mixed + e + kConstants[t / 20] + words[t];
    e = d;
    d = c;
    c = std::rotl(b, 30);
    b = a;
    a = next;
  }
  hash = {hash[0] + a, hash[1] + b, hash[2] + c, hash[3] + d, hash[4] + e};
}

// Of all levels, so that textures that differ only in their mips are not taken for one. The tiles are hashed
// by themselves first, which can be done in parallel.
std::string TxFingerprint(const TextureInfo& info, std::span<const DeflatedBlock> tiles) {
  std::vector<std::string> hashes(tiles.size());
  ParallelFor(tiles.size(), [&](size_t i) { hashes[i] = Sha1(tiles[i].deflated); });
  std::string all = fmt::format("{} {}x{}x{} {} ", MakeSoftwareLabel(info), info.shape.width,
                                info.shape.height, info.channels, Name(info.format));
  for (const std::string& hash : hashes) all += hash;
  return Sha1(AsBytes(all));
}

// OpenImageIO multiplies the stored values by a straight alpha as it reads them, and keeps their type.
float Associated(float value, float alpha, SampleType type) {
  std::array<uint8_t, sizeof(float)> rounded{};
  StoreSample(rounded.data(), type, value * alpha);
  return LoadSample(rounded.data(), type);
}

// Of the values as OpenImageIO reads them, with no curve undone, as in maketx.
std::string AverageColor(const Texture& texture) {
  const TextureInfo& info = texture.info;
  const SampleType type = InfoOf(info.format).sample.value();
  const size_t row_bytes = info.RowBytes(0);
  const size_t texel_bytes = info.BlockBytes();
  const bool is_straight = info.channels == 4 && info.alpha == AlphaMode::kStraight;
  std::vector<std::array<double, 4>> rows(info.shape.height);
  ParallelFor(rows.size(), [&](size_t y) {
    const uint8_t* texel = texture.levels[0].data() + y * row_bytes;
    const auto sample = [&](int c) { return LoadSample(texel + c * SampleBytes(type), type); };
    for (int x = 0; x < info.shape.width; ++x, texel += texel_bytes) {
      const float alpha = is_straight ? sample(3) : 1;
      for (int c = 0; c < info.channels; ++c)
        rows[y][c] += c < 3 && alpha != 1 ? Associated(sample(c), alpha, type) : sample(c);
    }
  });
  std::string text;
  for (int c = 0; c < info.channels; ++c) {
    double sum = 0;
    for (const auto& row : rows) sum += row[c];
    text += fmt::format("{}{}", c > 0 ? "," : "",
                        static_cast<float>(sum / static_cast<double>(info.shape.texels())));
  }
  return text;
}

}  // namespace

std::string Sha1(ByteView message) {
  std::array<uint32_t, 5> hash = {0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476, 0xC3D2E1F0};
  const size_t whole = message.size() / kSha1BlockBytes * kSha1BlockBytes;
  for (size_t at = 0; at < whole; at += kSha1BlockBytes) HashBlock(&message[at], hash);
  Bytes tail;
  Append(tail, message.subspan(whole));
  tail.push_back(0x80);
  tail.resize(RoundUp(tail.size() + 8, kSha1BlockBytes) - 8);
  AppendBig<uint64_t>(tail, 8 * message.size());
  for (size_t at = 0; at < tail.size(); at += kSha1BlockBytes) HashBlock(&tail[at], hash);
  return fmt::format("{:08X}{:08X}{:08X}{:08X}{:08X}", hash[0], hash[1], hash[2], hash[3], hash[4]);
}

std::string MakeTxDescription(const Texture& texture, std::span<const DeflatedBlock> tiles) {
  const ByteView level = texture.levels[0].view();
  const size_t texel = texture.info.BlockBytes();
  const bool is_constant = std::ranges::equal(level.subspan(texel), level.first(level.size() - texel));
  const std::string average = AverageColor(texture);
  return fmt::format("oiio:SHA-1={}{} oiio:AverageColor={}", TxFingerprint(texture.info, tiles),
                     is_constant ? " oiio:ConstantColor=" + average : "", average);
}

}  // namespace lintex
