#include "base/text.h"

#include <gmock/gmock.h>

#include "base/words.h"
#include "support/paths.h"

namespace lintex {
namespace {

using namespace std::string_view_literals;
using testing::HasSubstr;

TEST(DecodeText, EveryWayOfSavingGivesTheSameText) {
  for (const std::string_view saved :
       {"a\xC3\xA9\nb"sv,
        "\xEF\xBB\xBF"
        "a\xC3\xA9\r\nb"sv,
        "a\xE9\rb"sv,
        "\xFF\xFE"
        "a\0\xE9\0\r\0\n\0b\0"sv,
        "\xFE\xFF\0a\0\xE9\0\n\0b"sv, "a\0\xE9\0\n\0b\0"sv, "\0a\0\xE9\0\n\0b"sv}) {
    EXPECT_EQ(DecodeText(AsBytes(saved)), "a\xC3\xA9\nb");
  }
}

TEST(DecodeText, JoinsSurrogatePairs) {
  EXPECT_EQ(DecodeText(AsBytes("\xFF\xFE\x3D\xD8\x00\xDE"sv)), "\xF0\x9F\x98\x80");
}

TEST(Printable, DisarmsControlCharactersAndBadBytes) {
  EXPECT_EQ(Printable("a\x1b[2J\n\xFF"), "a\\x1b[2J\\x0a\xEF\xBF\xBD");
}

TEST(Numbers, MustBeWholeAndFinite) {
  EXPECT_EQ(ParseDouble("+1.5e1"), 15);
  for (const char* bad : {"", "1,5", "1x", "nan", "inf", "+-1", "1e999"})
    EXPECT_FALSE(ParseDouble(bad)) << bad;
  EXPECT_THROW(ParseIntegerIn("9", 1, 8), UsageError);
}

TEST(Words, AMisspellingNamesTheNearest) {
  EXPECT_EQ(ParseWord<Wrap>("Repeat"), Wrap::kRepeat);
  EXPECT_THAT(test::ErrorOf([] { ParseWord<Wrap>("repaet"); }), HasSubstr("did you mean 'repeat'"));
}

}  // namespace
}  // namespace lintex
