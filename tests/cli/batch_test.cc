// Finding inputs, placing outputs, failing well.
#include "cli/cli_support.h"

namespace lintex::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

TEST_F(Cli, MirrorsAFolderAndSummarizesByRole) {
  Color("in/T_Wall_D.png");
  Normal("in/deep/壁 ü/T_Wall_N.PNG");
  Png("in/T_Wall_MRO.png", Image8(4, 4, 3, {0, 128, 255}));
  dir.Write("in/notes.txt", "not a texture");
  dir.Write("in/._T_Wall_D.png", "a resource fork");
  MakeLink(dir / "in", dir / "in/deep/loop");
  const RunResult run = Lintex("convert in/ -o in/out");
  EXPECT_EQ(run.exit_code, 0) << run.err;
  EXPECT_EQ(run.out, "");
  EXPECT_THAT(run.err, AllOf(HasSubstr("3 converted (1 color, 1 normal, 1 data)"), Not(HasSubstr("\x1b")),
                             Not(HasSubstr("\r"))));
  EXPECT_THAT(Outputs("in/out"), ElementsAre("T_Wall_D.ktx2", "T_Wall_MRO.ktx2", "deep/壁 ü/T_Wall_N.ktx2"));
  EXPECT_EQ(Files("convert in -o in/out").size(), 3) << "the output folder is never searched";
}

TEST_F(Cli, NamedFilesLandDirectlyOrBelowTheRoot) {
  Color("in/a/x_albedo.png");
  Color("in/b/y_albedo.png");
  Files("convert in/a/x_albedo.png in/b/y_albedo.png ./in/a/x_albedo.png -o out --container dds");
  EXPECT_THAT(Outputs(), ElementsAre("x_albedo.dds", "y_albedo.dds"));
  EXPECT_EQ(
      Lintex("convert --files-from - --root in -o rooted", "\xEF\xBB\xBFin\\a\\x_albedo.png\r\n\r\nin/b \r\n")
          .exit_code,
      0);
  EXPECT_THAT(Outputs("rooted"), ElementsAre("a/x_albedo.ktx2", "b/y_albedo.ktx2"));
  EXPECT_THAT(Lintex("convert in/a --root in/b -o other").err, HasSubstr("not below --root"));
}

TEST_F(Cli, ReportHasTheDesignedShape) {
  Normal("wall_n.png");
  const nlohmann::json report = nlohmann::json::parse(Lintex("inspect wall_n.png -o out --json").out);
  EXPECT_EQ(report["schema"], 1);
  const nlohmann::json expected = nlohmann::json::parse(
      R"({"input": "wall_n.png", "output": "out/wall_n.ktx2", "status": "inspected", "role": "normal",
      "confidence": "high", "input_transfer": "linear", "format": "u8", "width": 4, "height": 4, "levels": 3, "findings": [], "error": null})");
  for (const auto& item : expected.items())
    EXPECT_EQ(report["files"][0].at(item.key()), item.value()) << item.key();
  EXPECT_THAT(report["files"][0]["reason"].get<std::string>(), HasSubstr("_n"));
  EXPECT_THAT(Lintex("inspect wall_n.png").out, testing::ContainsRegex("wall_n.png +normal +high +4x4"));
  EXPECT_THAT(FilesBelow(dir.path()), ElementsAre("wall_n.png"));
}

TEST_F(Cli, AnyNameStaysText) {
  Color("in/a\"\\\n\x1b[2J\xFF_albedo.png");
  const RunResult run = Lintex("convert in -o out --report - --verbose");
  EXPECT_EQ(nlohmann::json::parse(run.out)["files"][0]["input"], "in/a\"\\\n\x1b[2J\xEF\xBF\xBD_albedo.png");
  EXPECT_THAT(run.err, Not(HasSubstr("\x1b")));
  EXPECT_EQ(Outputs().size(), 1);
}

TEST_F(Cli, BadFilesFailAloneAndKeepTheirEarlierOutput) {
  Color("in/bad_albedo.png");
  Color("in/good_albedo.png");
  Files("convert in/bad_albedo.png -o out");
  const Bytes earlier = ReadBytes(dir / "out/bad_albedo.ktx2");
  fs::resize_file(dir / "in/bad_albedo.png", 50);
  dir.Write("in/lfs.png", "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n");
  const RunResult run = Lintex("convert in missing.png -o out --quiet");
  EXPECT_EQ(run.exit_code, 1);
  EXPECT_THAT(run.err,
              AllOf(HasSubstr("bad_albedo.png: truncated"), HasSubstr("lfs.png: this is a Git LFS pointer"),
                    HasSubstr("missing.png: cannot open")));
  EXPECT_THAT(Outputs(), ElementsAre("bad_albedo.ktx2", "good_albedo.ktx2"));
  EXPECT_EQ(ReadBytes(dir / "out/bad_albedo.ktx2"), earlier);
}

TEST_F(Cli, AFullDiskLeavesTheEarlierOutputAndNothingElse) {
  Png("a_albedo.png", NoiseImage(256, 256, {SampleType::kU8, 3}, 1));
  for (const std::string name : {"a.ktx2", "a.exr"}) {
    dir.Write("out/" + name, "earlier");
    const RunResult run = RunTool(
        dir.path(),
        {"sh", "-c", R"(ulimit -f 64; exec "$0" convert a_albedo.png -o "$1")", LintexPath(), "out/" + name});
    EXPECT_EQ(run.exit_code, 1);
    EXPECT_THAT(run.err, HasSubstr("cannot write out/" + name));
    EXPECT_EQ(ReadText(dir / "out" / name), "earlier");
  }
  EXPECT_THAT(Outputs(), ElementsAre("a.exr", "a.ktx2"));
}

TEST_F(Cli, ASignalWhileWritingLeavesTheEarlierOutputAndNothingElse) {
  Png("a_albedo.png", Image8(4096, 2048, 1, {1, 200, 77}));
  dir.Write("out/a.ktx2", "earlier");
  // Signals the run as soon as it holds a file open in the output folder.
  constexpr const char* kScript =
      R"(set -m; "$0" convert a_albedo.png -o out/a.ktx2 --simd scalar --threads 1 --filter kaiser --output-transfer pq &
      until ls -l /proc/$!/fd | grep -q /out/; do kill -0 $! || exit 9; done; kill -$1 $!; wait $!)";
  for (const int signal : {2, 9}) {
    EXPECT_EQ(RunTool(dir.path(), {"bash", "-c", kScript, LintexPath(), std::to_string(signal)}).exit_code,
              128 + signal);
    EXPECT_THAT(Outputs(), ElementsAre("a.ktx2"));
    EXPECT_EQ(ReadText(dir / "out/a.ktx2"), "earlier");
  }
}

TEST_F(Cli, RivalsForOneOutputBothFail) {
  Color("in/a_albedo.png");
  Color("in/a_albedo.tga");
  const nlohmann::json files = Files("convert in -o out", 1);
  EXPECT_THAT(files[0]["error"].get<std::string>(), HasSubstr("in/a_albedo.tga"));
  EXPECT_THAT(files[1]["error"].get<std::string>(), HasSubstr("in/a_albedo.png"));
  EXPECT_THAT(Outputs(), IsEmpty());
}

TEST_F(Cli, AnInputIsNeverOverwritten) {
  Color("in/a_albedo.png");
  const Bytes source = ReadBytes(dir / "in/a_albedo.png");
  MakeLink("in", dir / "link");
  for (const char* line : {"in/a_albedo.png -o in/a_albedo.png", "in -o link --container png"}) {
    EXPECT_EQ(Lintex(fmt::format("convert {}", line)).exit_code, 1) << line;
    EXPECT_EQ(ReadBytes(dir / "in/a_albedo.png"), source) << line;
  }
}

TEST_F(Cli, WhatCannotBeUnderstoodExitsTwoAndWritesNothing) {
  Color("a_albedo.png");
  for (const auto& [flags, hint] : {std::pair("--wrap repaet", "did you mean 'repeat'"),
                                    {"--fromat f16", "did you mean '--format'"},
                                    {"--container png --format f16", "can store srgb8, u8, u16"},
                                    {"--format xr-bias", "cannot store xr-bias"},
                                    {"--container dds --zstd", "ktx2"},
                                    {"--container tga --mips 2", "one level"},
                                    {"--mips 0", "--mips"},
                                    {"--threads 0", "--threads"},
                                    {"--memory lots", "512M"},
                                    {"--input-transfer gamma:0", "--input-transfer"},
                                    {"--preset mobile --container dds", "astc"},
                                    {"--dds-legacy", "--container dds"},
                                    {"--cubemap", ".ktx2"},
                                    {"--rules none.toml", "none.toml"}}) {
    const RunResult run = Lintex(fmt::format("convert a_albedo.png -o out {}", flags));
    EXPECT_EQ(run.exit_code, 2) << flags;
    EXPECT_THAT(run.err, HasSubstr(hint));
  }
  for (const char* line :
       {"convert a_albedo.png", "convert -o out", "convrt", "convert a_albedo.png -o a.png --container dds"})
    EXPECT_EQ(Lintex(line).exit_code, 2) << line;
  EXPECT_THAT(FilesBelow(dir.path()), ElementsAre("a_albedo.png"));
}

TEST_F(Cli, AGuessWarnsAndStrictFailsIt) {
  Png("thing.png", NoiseImage(16, 16, {SampleType::kU8, 1}, 1));
  EXPECT_EQ(Files("convert thing.png -o out --strict", 1)[0]["confidence"], "low");
  EXPECT_THAT(Outputs(), IsEmpty());
  EXPECT_THAT(Lintex("convert thing.png -o out").err, HasSubstr("warning: thing.png"));
  EXPECT_EQ(Files("convert thing.png -o out --strict --role data")[0]["reason"], "--role data");
}

TEST_F(Cli, FlagsWinOverRulesEvenAsAuto) {
  Color("in/a_albedo.png");
  dir.Write("in/lintex.toml", "[[rule]]\nmatch = '*.png'\nrole = 'data'\nmips = 2\n");
  EXPECT_EQ(Files("inspect in")[0]["role"], "data");
  const nlohmann::json file = Files("inspect in --role auto")[0];
  EXPECT_EQ(file["role"], "color");
  EXPECT_EQ(file["levels"], 2);
}

TEST_F(Cli, LimitsAndMemoryAreObeyed) {
  for (const char* name : {"in/a_albedo.png", "in/b_albedo.png", "in/c_albedo.png"}) Color(name);
  EXPECT_THAT(Files("convert in -o out --limit-side 3", 1)[0]["error"].get<std::string>(),
              HasSubstr("--limit-side"));
  EXPECT_THAT(Files("convert in -o out --limit-texels 15", 1)[0]["error"].get<std::string>(),
              HasSubstr("--limit-texels"));
  Files("convert in -o out --memory 1 --threads 8");
  EXPECT_EQ(Outputs().size(), 3) << "a texture larger than --memory runs alone";
}

TEST_F(Cli, ATerminalGetsAProgressBar) {
  REQUIRE_PRESENT(RunTool(dir.path(), {"script", "-qec", "true", "/dev/null"}).exit_code == 0,
                  "a pseudo-terminal");
  Color("in/a_albedo.png");
  Color("in/b_albedo.png");
  EXPECT_THAT(RunTool(dir.path(), {"env", "LINTEX=" + LintexPath(), "script", "-qec",
                                   "\"$LINTEX\" convert in -o out", "/dev/null"})
                  .out,
              HasSubstr("] 1/2"));
}

TEST_F(Cli, AModelBringsItsImagesAndNoneEscapes) {
  Normal("textures/up.png");
  Color("model/wood.png");
  dir.Write("model/pixels.bin", ReadBytes(dir / "model/wood.png"));
  const auto size = fs::file_size(dir / "model/pixels.bin");
  nlohmann::json model = nlohmann::json::parse(R"({"asset": {"version": "2.0"},
      "images": [{"uri": "wood.png"}, {"uri": "../textures/up.png"}, {"name": "../../in", "bufferView": 0, "mimeType": "image/png"}, {"uri": "gone.png"}],
      "textures": [{"source": 0}, {"source": 1}, {"source": 2}, {"source": 3}],
      "materials": [{"occlusionTexture": {"index": 0}, "normalTexture": {"index": 1}, "emissiveTexture": {"index": 2}}, {"emissiveTexture": {"index": 3}}]})");
  model["buffers"][0] = {{"uri", "pixels.bin"}, {"byteLength", size}};
  model["bufferViews"][0] = {{"buffer", 0}, {"byteLength", size}};
  dir.Write("model/crate.gltf", model.dump());
  const nlohmann::json files = Files("convert model/crate.gltf -o deep/out");
  EXPECT_THAT(Outputs("deep/out"),
              ElementsAre(testing::MatchesRegex(R"(crate/\w*in.ktx2)"), "textures/up.ktx2", "wood.ktx2"));
  ASSERT_EQ(files.size(), 4);
  EXPECT_THAT((std::array<std::string, 3>{files[0]["role"], files[1]["role"], files[2]["role"]}),
              ElementsAre("color", "data", "normal"));
  EXPECT_THAT(files[3]["findings"][0]["message"].get<std::string>(), HasSubstr("gone.png"));
}

TEST_F(Cli, TheSampleSetConvertsCleanly) {
  const RunResult run =
      RunLintex(dir, {"convert", ToUtf8(SourceDir() / "testdata/sample"), "-o", "out", "--strict"});
  EXPECT_EQ(run.exit_code, 0) << run.err;
  EXPECT_THAT(Outputs(), Contains("brick/brick_albedo.ktx2"));
}

}  // namespace
}  // namespace lintex::test
