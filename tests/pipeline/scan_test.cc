// The traits of all texels, by the quick ways for integers.
#include "image/scan.h"

#include <gtest/gtest.h>

namespace lintex::test {
namespace {

TEST(TexelTraits, NoticeOneOddBitAnywhereInARow) {
  constexpr int kWidth = 35;
  for (const SampleType type : {SampleType::kU8, SampleType::kU16}) {
    for (const int channels : {3, 4}) {
      Image row(kWidth, 1, {type, channels});
      for (int x = 0; x < kWidth; ++x) {
        const float gray = static_cast<float>(x) / kWidth;
        row.Set(x, 0, {gray, gray, gray, 1});
      }
      for (size_t at = 0; at < row.row_bytes(); ++at) {
        const bool is_alpha = at / SampleBytes(type) % channels == 3;
        row.Row(0)[at] ^= 1;
        EXPECT_EQ(AllTexelsAre(row, TexelTrait::kGray), is_alpha) << at;
        EXPECT_EQ(AllTexelsAre(row, TexelTrait::kOpaque), !is_alpha) << at;
        EXPECT_EQ(AllTexelsAre(row, TexelTrait::kOpaqueOrClear), !is_alpha) << at;
        row.Row(0)[at] ^= 1;
      }
      EXPECT_TRUE(AllTexelsAre(row, TexelTrait::kGray));
    }
  }
}

}  // namespace
}  // namespace lintex::test
