// What a user of another tool is told.
#include "base/version.h"
#include "cli/cli_support.h"

namespace lintex::test {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST_F(Cli, APeersFlagOrValueIsAnsweredWithTheLintexWayWhichWorks) {
  Color("a_albedo.png");
  for (const auto& [typed, way] : {std::pair("-srgbi", "--input-transfer srgb"),
                                   {"-pmalpha", "--output-alpha premultiplied"},
                                   {"--generate-mipmap", "--mips full"},
                                   {"-inverty", "--flip-green"},
                                   {"-vflip", "--flip-y"},
                                   {"-pow2", "--round-size pow2"},
                                   {"-dither", "--dither"},
                                   {"--format BC7_UNORM_SRGB", "--format bc7"},
                                   {"--color-format DXT5", "--color-format bc3"},
                                   {"--format ASTC_6x6_SRGB_BLOCK", "--format astc6x6"},
                                   {"--format R16G16B16A16_FLOAT", "--format f16"},
                                   {"--format pvrtc", "--preset mobile"},
                                   {"--wrap periodic", "--wrap repeat"}}) {
    const RunResult run = Lintex(fmt::format("convert a_albedo.png -o out {}", typed));
    EXPECT_EQ(run.exit_code, 2) << typed;
    EXPECT_THAT(run.err, HasSubstr(fmt::format("use {}", way)));
    EXPECT_EQ(Lintex(fmt::format("convert a_albedo.png -o out {}", way)).exit_code, 0) << way;
  }
  EXPECT_THAT(Lintex("convert a_albedo.png -o out --resize 4x4").err, HasSubstr("--max-size"));
}

TEST_F(Cli, AValueAfterASwitchIsRefusedBeforeAnyWork) {
  Color("a/x_albedo.png");
  for (const char* words : {"--zstd 19", "--bleed true", "--dither 0.5", "--strict 1"}) {
    const RunResult run = Lintex(fmt::format("convert a -o out {}", words));
    EXPECT_EQ(run.exit_code, 2) << words;
    EXPECT_THAT(run.err, HasSubstr(fmt::format("use {} alone", Split(words, ' ')[0])));
    EXPECT_FALSE(fs::exists(dir / "out"));
  }
  fs::rename(dir / "a", dir / "19");
  EXPECT_EQ(Lintex("convert -o out --zstd 19").exit_code, 0);
}

TEST_F(Cli, OnlyASlipGetsAGuess) {
  for (const char* line : {"convert a.png -o out --sharpen", "convert a.png -o out --filter gaussian",
                           "convert a.png -o out --format pvrtc", "check a.png --nomipmap", "compress"}) {
    const RunResult run = Lintex(line);
    EXPECT_EQ(run.exit_code, 2) << line;
    EXPECT_THAT(run.err, testing::AllOf(Not(HasSubstr("did you mean")), Not(HasSubstr("--mips"))));
  }
  EXPECT_THAT(Lintex("convert a.png -o out --alpha-cov 1").err, HasSubstr("did you mean '--alpha-coverage'"));
}

TEST_F(Cli, BracesInASarifMessageAreText) {
  dir.Write("in/m.mtl", "newmtl M\nmap_Kd {0}.png\n");
  const nlohmann::json log = nlohmann::json::parse(Lintex("check in --sarif").out);
  EXPECT_THAT(log["runs"][0]["results"][0]["message"]["text"].get<std::string>(), HasSubstr("{{0}}.png"));
}

TEST_F(Cli, ABuildSaysWhichLibraryItLacks) {
  const std::string version = Lintex("--version").out;
  EXPECT_EQ(version.find("without OpenImageIO") == std::string::npos, kOpenImageIo.is_built_in);
}

}  // namespace
}  // namespace lintex::test
