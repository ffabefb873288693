// What `check` says of rules, and of cooked files whose format and usage disagree.
#include "check/check_support.h"

namespace lintex::test {
namespace {

using UsageFindings = Workshop;

TEST_F(UsageFindings, ARuleAgainstASureNameAndSurePixelsIsObeyedAndToldOf) {
  Png("wall_roughness.png", Grain);
  Png("wall_normal.png", Waves);
  Png("wall_albedo.png", Leather);
  Png("wall.png", Grain);
  dir_.Write("lintex.toml", "[[rule]]\nmatch = '*'\nrole = 'color'");
  for (const char* name : {"wall_roughness.png", "wall_normal.png"}) {
    EXPECT_EQ(Checked(name)["role"], "color");
    EXPECT_THAT(Found(name), Contains("warning rule-contradicted")) << name;
  }
  EXPECT_THAT(Found("wall_albedo.png"), IsEmpty());
  EXPECT_THAT(Found("wall.png"), IsEmpty());
  EXPECT_THAT(Found("wall_roughness.png", {"--role", "color"}), IsEmpty());
  dir_.Write("lintex.toml", "[[rule]]\nmatch = '*'\nrole = 'data'");
  EXPECT_THAT(Found("wall_albedo.png"), Contains("warning rule-contradicted"));
}

TEST_F(UsageFindings, APackedMapInAnSrgbFormatGetsOneAnswer) {
  Png("p.png", [](float u, float v) {
    return Rgba{0.8F + 0.2F * Wave(u), 0.5F + 0.3F * Wave(v), u < 0.5F ? 0.0F : 1.0F, 1};
  });
  for (const auto& [name, role] : {std::pair("crate.dds", "color"), std::pair("crate_orm.dds", "data")}) {
    Convert("p.png", name, {"--role", "color", "--format", "bc7"});
    EXPECT_EQ(Json::parse(Lintex({"inspect", name, "--json"}).out)["files"][0]["role"], role);
    EXPECT_EQ(Checked(name)["role"], role);
    EXPECT_THAT(FindingOf(name, "color-tag-on-data")["message"].get<std::string>(),
                ::testing::ContainsRegex(fmt::format("^(this|it is taken as) {}", role)));
  }
}

TEST_F(UsageFindings, DdsFilesThatDoNotSaySrgbShareOneLine) {
  Png("a.png", Bark);
  for (const char* format : {"bc1", "bc2", "bc3"})
    Convert("a.png", fmt::format("game/{}_albedo.dds", format),
            {"--role", "color", "--format", format, "--dds-legacy"});
  for (const std::string& name : FilesBelow(dir_ / "game")) {
    if (!name.ends_with(".dds")) continue;
    Bytes file = ReadBytes(dir_ / "game" / name);
    std::fill_n(file.begin() + 32, 44, 0);  // The header's reserved words, where lintex leaves its tags.
    dir_.Write("game/" + name, file);
  }
  const std::string out = Lintex({"check", "game", "--ignore", "unused-alpha"}).out;
  EXPECT_THAT(out, ::testing::StartsWith("warning: 3 color maps are DDS files that do not say sRGB"));
  EXPECT_EQ(std::ranges::count(out, '\n'), 1);
}

}  // namespace
}  // namespace lintex::test
