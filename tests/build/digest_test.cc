#include "state/digest.h"

#include <random>

#include "build/build_support.h"

namespace lintex::test {
namespace {

TEST(PiecewiseDigest, IsTheSameHoweverTheFileIsCutAndShowsAnyChange) {
  constexpr size_t kUnwritten = 20'000;
  const TempDir dir;
  std::mt19937 random(3);
  Bytes file(600'001);
  std::generate(file.begin() + kUnwritten, file.end(), [&] { return static_cast<uint8_t>(random()); });
  const auto of_file = [&](const Bytes& bytes) { return PiecewiseDigest::OfFile(dir.Write("file", bytes)); };
  const Digest expected = of_file(file);
  EXPECT_EQ(DigestOfFile(dir / "file"), DigestOf(file));
  for (const size_t longest : {100, 9000, 50'000, 900'000}) {
    std::vector<std::pair<size_t, size_t>> pieces;
    for (size_t at = kUnwritten; at < file.size(); at += pieces.back().second)
      pieces.emplace_back(at, std::min<size_t>(random() % longest, file.size() - at));
    std::shuffle(pieces.begin(), pieces.end(), random);
    PiecewiseDigest digest;
    for (const auto& [at, size] : pieces) digest.Add(at, ByteView(file).subspan(at, size));
    EXPECT_EQ(digest.Finish(file.size()), expected) << longest;
  }

  std::vector<Bytes> changed(4, file);
  changed[0].front() ^= 1;
  changed[1].back() ^= 0x80;
  changed[2].push_back(0);
  std::swap_ranges(&changed[3][1 << 16], &changed[3][2 << 16], &changed[3][2 << 16]);
  for (const Bytes& bytes : changed) EXPECT_NE(of_file(bytes), expected);
}

}  // namespace
}  // namespace lintex::test
