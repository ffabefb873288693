#include "plan/rules.h"

#include <gmock/gmock.h>

#include <random>

#include "options/glob_set.h"
#include "support/paths.h"

namespace lintex::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string Repeated(std::string_view text, int count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

TEST(Glob, MatchesAsDocumented) {
  const struct {
    const char* pattern;
    const char* yes;
    const char* no;
  } cases[] = {
      {"*.png", "a.png", "sub/a.png"},
      {"**/*.png", "a.png", "a.jpg"},
      {"**/a.png", "x/y/a.png", "x/ba.png"},
      {"foliage/**/*_albedo.*", "foliage/oak_albedo.tga", "rocks/foliage/oak_albedo.tga"},
      {"ui/**", "ui/a/b.png", "ui2/b.png"},
      {"ui/", "ui/a/b.png", "ui.png"},
      {"./a.png", "a.png", "x/a.png"},
      {"a?b", "aéb", "a/b"},
      {"t[0-9x].png", "t7.png", "t-.png"},
      {"t[!0-9]a", "txa", "t/a"},
      {"[]*]", "*", "a"},
      {"*.{png,tif{,f}}", "a.tiff", "a.tifff"},
      {"{a/**,b}/c", "a/x/y/c", "b/x/c"},
      {"a,b}", "a,b}", "a"},
      {"tile[1].png", "tile[1].png", "tile2.png"},
      {"Trees\\**\\*.PNG", "trees/Oak/a.png", "trees.png"},
      {"ÉTÉ/Стена*", "été/стена_1.png", "ete/стена_1.png"},
      {"my%20wall%5B*", "my wall[1].png", "mywall[1].png"},
  };
  for (const auto& [pattern, yes, no] : cases) {
    EXPECT_TRUE(Glob(pattern).Matches(yes)) << pattern;
    EXPECT_FALSE(Glob(pattern).Matches(no)) << pattern;
  }
}

TEST(Glob, DoesNotBacktrack) {
  EXPECT_FALSE(Glob(Repeated("**a*{a,a}", 60) + "b").Matches(Repeated("a", 200)));
}

TEST(GlobSet, AgreesWithEachGlobAlone) {
  std::mt19937 random(1);
  const auto compose = [&](const std::vector<std::string_view>& pieces) {
    std::string text;
    for (auto count = 1 + random() % 4; count > 0; --count) text += pieces[random() % pieces.size()];
    return text;
  };
  std::vector<Glob> globs;
  globs.reserve(200);
  for (int i = 0; i < 200; ++i)
    globs.emplace_back(
        compose({"a", "B", "ab", "/", "*", "**", "**/", "?", "[ab]", "{a,b/}", "{,b}", "{a*,{b,c}}"}));
  const GlobSet set(globs);
  size_t matches = 0;
  for (int i = 0; i < 200; ++i) {
    const std::string path = compose({"a", "b", "A", "c", "/", "[ab]"});
    std::vector<size_t> expected;
    for (size_t at = 0; at < globs.size(); ++at) {
      if (globs[at].Matches(path)) expected.push_back(at);
    }
    EXPECT_EQ(set.Matching(path), expected) << path;
    matches += expected.size();
  }
  EXPECT_GT(matches, 1000);
}

TEST(GlobSet, TriesOnlyTheGlobsThatNameTheFile) {
  for (const char* form : {"**/t{}.png", "textures/environment/**/t{}.*", "**/{{t{0},u{0}}}.{{png,tga}}"}) {
    std::vector<Glob> globs;
    for (int i = 1000; i < 1400; ++i) globs.emplace_back(fmt::format(fmt::runtime(form), i));
    EXPECT_THAT(GlobSet(globs).Candidates(U"textures/environment/t1007.png"), testing::ElementsAre(7))
        << form;
  }
}

TEST(Glob, RefusesWhatIsNotClosed) {
  EXPECT_THROW(Glob("a[b"), UsageError);
  EXPECT_THROW(Glob("a{b,c"), UsageError);
  EXPECT_THROW(Glob(Repeated("{", 100000)), UsageError);
}

constexpr std::string_view kRules = R"(naming = "o3de"
[[rule]]
match = "foliage/**/*_albedo.*"
role = "color"
alpha-coverage = 0.5
mips = 3

[[rule]]
match = ["**/mask_*", "**/old_*"]
role = "data"
naming = "unreal"
flip-green = true

[[rule]]
match = "**/old_*"
role = "auto"
)";

TEST(Rules, LaterRulesWin) {
  const TempDir dir;
  dir.Write("lintex.toml", kRules);
  const RuleBook book;
  const AppliedRules oak = book.For(dir / "foliage/trees/oak_albedo.png");
  EXPECT_EQ(oak.options.role, Role::kColor);
  EXPECT_EQ(oak.options.alpha_coverage, 0.5);
  EXPECT_EQ(oak.options.naming, Naming::kO3de);
  EXPECT_EQ(oak.role_origin, "lintex.toml:4");
  EXPECT_TRUE(fs::equivalent(oak.file, dir / "lintex.toml"));

  const AppliedRules mask = book.For(dir / "foliage/mask_albedo.png");
  EXPECT_EQ(mask.options.role, Role::kData);
  EXPECT_EQ(mask.options.mips, 3);
  EXPECT_EQ(mask.options.naming, Naming::kUnreal);
  EXPECT_EQ(mask.options.flip_green, true);
  EXPECT_EQ(mask.role_origin, "lintex.toml:10");

  EXPECT_EQ(book.For(dir / "foliage/old_albedo.png").options.role, std::nullopt);
  EXPECT_EQ(book.For(dir / "foliage/old_albedo.png").role_origin, "");
}

TEST(Rules, OnlyTheNearestFileCounts) {
  const TempDir dir;
  dir.Write("lintex.toml", "[[rule]]\nmatch = '**'\nmips = 2");
  dir.Write("ui/lintex.toml", "[[rule]]\nmatch = 'icons/*'\nrole = 'ui'");
  const AppliedRules icon = RuleBook().For(dir / "ui/icons/../icons/save.png");
  EXPECT_EQ(icon.options.role, Role::kUi);
  EXPECT_EQ(icon.options.mips, std::nullopt);
}

TEST(Rules, TheFileIsFoundInAnyLetterCase) {
  for (const char* name : {"Lintex.toml", "LINTEX.TOML", "linTex.Toml"}) {
    const TempDir dir;
    dir.Write(name, "[[rule]]\nmatch = '**'\nrole = 'ui'");
    EXPECT_EQ(RuleBook().For(dir / "icons/a.png").options.role, Role::kUi) << name;
  }
}

TEST(Rules, AGivenFileReplacesTheSearchAndIsRelativeToItself) {
  const TempDir dir;
  dir.Write("art/lintex.toml", "not even TOML");
  const RuleBook book(dir.Write(
      "config/r.toml", "rule = [{match = '../art/*', role = 'ui'}, {match = '**/*.png', mips = 2}]"));
  EXPECT_EQ(book.For(dir / "art/a.png").options.role, Role::kUi);
  EXPECT_EQ(book.For(dir / "art/a.png").options.mips, 2);
  EXPECT_THROW(RuleBook(dir / "absent.toml"), UsageError);
}

TEST(Rules, ReadTheSameHoweverTheyWereSaved) {
  const std::string plain = "[[rule]]\nmatch = \"trees/new bark/*.png\"\nrole = \"data\"\n";
  std::string utf16 = "\xFF\xFE";
  for (const char c : plain) utf16 += {c, '\0'};
  for (const std::string& text :
       {plain, utf16, "\xEF\xBB\xBF" + plain,
        std::string("[[rule]]\r\nmatch = 'Trees\\New%20Bark\\*.PNG' # it's here\r\nrole = 'Data'\r\n"),
        std::string(R"(rule = [{match = "trees\new bark\*.png", role = "data"}])"),
        std::string(R"(rule = [{match = "trees\\new\u0020bark\\*.png", role = """data"""}])")}) {
    const TempDir dir;
    dir.Write("lintex.toml", text);
    EXPECT_EQ(RuleBook().For(dir / "trees/new bark/a.png").options.role, Role::kData) << text;
  }
}

// The pairs are Unicode's composed and decomposed forms.
TEST(Rules, MatchHoweverAccentsAreStored) {
  const std::pair<const char*, const char*> names[] = {
      {"B\u00E9ton", "BE\u0301TON"},
      {"Vi\u1EC7t", "Vie\u0323\u0302t"},
      {"\u0441\u043B\u043E\u0439", "\u0441\u043B\u043E\u0438\u0306"},
      {"\u30AC\u30E9", "\u30AB\u3099\u30E9"},
      {"\u0532\u1E62", "\u0562s\u0323"},  // Armenian and Yoruba, in another case too.
      {"\uBCBD", "\u1107\u1167\u11A8"}};
  const auto matches = [](std::string_view glob, std::string_view name) {
    const TempDir dir;
    dir.Write("lintex.toml", fmt::format("[[rule]]\nmatch = '{}'\nrole = 'data'", glob));
    return RuleBook().For(dir / name).options.role == Role::kData;
  };
  for (const auto& [composed, decomposed] : names) {
    EXPECT_TRUE(matches(composed, decomposed)) << composed;
    EXPECT_TRUE(matches(decomposed, composed)) << composed;
  }
  EXPECT_TRUE(matches("cal\xE7\xE3o", "cal\u00E7\u00E3o"));  // Saved as Latin-1.
  EXPECT_FALSE(matches("Beton", "Be\u0301ton"));
}

std::string ErrorIn(std::string_view text) {
  const TempDir dir;
  try {
    const RuleBook book(dir.Write("r.toml", text));
  } catch (const UsageError& error) {
    return error.what();
  }
  return "";
}

TEST(Rules, ErrorsGiveTheLineAndTheNearestWord) {
  const std::string rule = "[[rule]]\nmatch = '*'\n";
  const auto at = [](int line, const char* text) {
    return AllOf(HasSubstr(fmt::format("r.toml:{}: ", line)), HasSubstr(text));
  };
  EXPECT_THAT(ErrorIn(rule + "rol = 'data'"), at(3, "did you mean 'role'"));
  EXPECT_THAT(ErrorIn(rule + "alpha_coverage = 0.5"), at(3, "did you mean 'alpha-coverage'"));
  EXPECT_THAT(ErrorIn(rule + "\nrole = 'colour'"), at(4, "did you mean 'color'"));
  EXPECT_THAT(ErrorIn(rule + "role = {a = 1}"), at(3, "takes text"));
  EXPECT_THAT(ErrorIn(rule + "role = data"), at(3, "not valid TOML"));
  EXPECT_THAT(ErrorIn(rule + "r\u00F4le = 'data'"), at(3, "only ASCII"));
  EXPECT_THAT(ErrorIn(rule + "role = \u201Cdata\u201D"), at(3, "straight quotes"));
  EXPECT_THAT(ErrorIn(rule + "role = \"\"\"\\\n  \u00F4\"\"\""), at(3, "\u00F4"));
  EXPECT_THAT(ErrorIn(rule + "ignore = ['nan', }"), at(3, "closes nothing"));
  EXPECT_THAT(ErrorIn(rule + "[[*.png]]"), at(3, "starts with [[rule]]"));
  EXPECT_THAT(ErrorIn("naming = 'unrael'"), at(1, "did you mean 'unreal'"));
  EXPECT_THAT(ErrorIn("\n[[rules]]\nmatch = '*'"), at(2, "did you mean 'rule'"));
  EXPECT_THAT(ErrorIn("[rule]\nmatch = '*'"), at(1, "double brackets"));
  EXPECT_THAT(ErrorIn("role = 'data'"), at(1, "belongs under a [[rule]]"));
  EXPECT_THAT(ErrorIn(rule + "[[rule]]\nrole = 'data'"), at(3, "no 'match'"));
  EXPECT_THAT(ErrorIn("[[rule]]\nmatch = '\xCE\xC6\xC0\xED/*'"), at(2, "save the file as UTF-8"));  // GBK.
  EXPECT_THAT(ErrorIn("[[rule]]\nmatch = 3"), at(2, "glob in quotes"));
  EXPECT_THAT(ErrorIn("[[rule]]\nmatch = 'a{b'"), at(2, "not closed"));
}

TEST(Rules, DeepNestingIsRefused) {
  const std::string keys = Repeated("a.", 200000) + "a";
  for (const std::string& text :
       {keys + " = 1", "[" + keys + "]", "a = " + Repeated("[", 200000), "a = '''x'''' \n" + keys + " = 1",
        "a = {b = \"\\\\\", " + keys + " = 1}", "a = " + Repeated("{" + Repeated("a.", 200) + "a = ", 200)}) {
    EXPECT_THAT(ErrorIn(text), HasSubstr("256 levels")) << text.substr(0, 20);
  }
  EXPECT_EQ(ErrorIn("# " + keys + "\n[[rule]]\nmatch = '" + Repeated("a.", 300) + "'"), "");
}

TEST(Rules, SurviveTruncationAtEveryLength) {
  for (size_t size = 0; size < kRules.size(); ++size) {
    const std::string error = ErrorIn(kRules.substr(0, size));
    EXPECT_TRUE(error.empty() || error.find("r.toml:") != std::string::npos) << error;
  }
}

}  // namespace
}  // namespace lintex::test
