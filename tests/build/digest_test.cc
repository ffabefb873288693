#include "batch/digest.h"

#include <zlib.h>

#include <random>

#include "build/build_support.h"

namespace lintex::test {
namespace {

TEST(PiecewiseDigest, IsTheSameHoweverTheFileIsCutAndShowsAnyChange) {
  const TempDir dir;
  std::mt19937 random(3);
  Bytes file(600'001);
  std::generate(file.begin() + 100, file.end(), [&] { return static_cast<uint8_t>(random()); });
  // zlib inverts the CRC before and after.
  const Digest expected =
      file.size() << 32 | static_cast<uint32_t>(~crc32_z(0xFFFFFFFF, file.data(), file.size()));
  for (int round = 0; round < 5; ++round) {
    std::vector<std::pair<size_t, size_t>> pieces;
    for (size_t at = 100; at < file.size(); at += pieces.back().second)  // The zeros are never written.
      pieces.emplace_back(at, std::min<size_t>(random() % 50'000, file.size() - at));
    std::shuffle(pieces.begin(), pieces.end(), random);
    PiecewiseDigest digest(file.size());
    for (const auto& [at, size] : pieces) digest.Add(at, ByteView(file).subspan(at, size));
    EXPECT_EQ(digest.Finish(), expected);
  }
  const Digest whole = DigestOf(file);
  for (const Digest digest : {expected, whole}) EXPECT_TRUE(FileHasDigest(dir.Write("file", file), digest));
  file[300'000] ^= 1;
  for (const Digest digest : {expected, whole}) EXPECT_FALSE(FileHasDigest(dir.Write("file", file), digest));
}

}  // namespace
}  // namespace lintex::test
