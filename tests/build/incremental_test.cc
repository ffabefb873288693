// Converting into a folder redoes what changed, and nothing else.
#include <random>
#include <thread>

#include "base/version.h"
#include "build/build_support.h"

namespace lintex::test {
namespace {

class IncrementalRun : public Build {
 protected:
  void SetUp() override {
    Color("in/a_albedo.png");
    Normal("in/sub/b_normal.png");
    ASSERT_THAT(Redone(), ElementsAre("a_albedo.ktx2", "sub/b_normal.ktx2"));
  }

  // The outputs that a run writes. Its report must say the same, and its outputs be those of a first run.
  FileNames Redone(std::string_view options = "") const {
    FileNames reported;
    FileNames written = WrittenBy("out", [&] {
      for (const nlohmann::json& file : Files(fmt::format("convert in -o out{}", options))) {
        if (file["status"] == "converted") reported.push_back(file["output"].get<std::string>().substr(4));
      }
    });
    EXPECT_THAT(reported, testing::UnorderedElementsAreArray(written));
    fs::remove_all(dir / "fresh");
    Files(fmt::format("convert in -o fresh{}", options));
    ExpectSameOutputs("out", "fresh");
    return written;
  }

  // Keeps the file's size, identity and modification time.
  void FlipLastByte(std::string_view name) const {
    Do(
        fmt::format("f={}; touch -r $f time; printf '\\125' | dd of=$f bs=1 seek=$(($(wc -c <$f) - 1)) "
                    "conv=notrunc; touch -r time $f",
                    name));
  }
};

TEST_F(IncrementalRun, RedoesNothingThenTheEditedFileThenAllByForce) {
  EXPECT_THAT(Redone(), IsEmpty());
  Noise("in/a_albedo.png", 4);
  EXPECT_THAT(Redone(), ElementsAre("a_albedo.ktx2"));
  EXPECT_THAT(Redone(" --force"), ElementsAre("a_albedo.ktx2", "sub/b_normal.ktx2"));
  EXPECT_THAT(Redone(), IsEmpty());
}

TEST_F(IncrementalRun, GoesByContentAndNotByTime) {
  dir.Write("in/c_albedo.ppm", "P6 1 1 255\nabc");
  std::this_thread::sleep_for(std::chrono::milliseconds(50));  // Old enough for its times to be trusted.
  EXPECT_THAT(Redone(), ElementsAre("c_albedo.ktx2"));
  FlipLastByte("in/c_albedo.ppm");
  EXPECT_THAT(Redone(), ElementsAre("c_albedo.ktx2"));
  Do("touch in/*.* && touch -d 2001-01-01 in/sub/*");
  EXPECT_THAT(Redone(), IsEmpty());
}

TEST_F(IncrementalRun, SurvivesACopyOfTheWholeTree) {
  Do("mkdir copy && cp -r in out copy");
  for (const nlohmann::json& file : Files("convert copy/in -o copy/out"))
    EXPECT_EQ(file["status"], "unchanged");
  EXPECT_THAT(WrittenBy("out", [&] { Do("cd in/sub && $lintex convert .. -o $OLDPWD/out"); }), IsEmpty());
}

TEST_F(IncrementalRun, FollowsOptionsThatShapeTheOutput) {
  EXPECT_THAT(Redone(" --threads 1 --simd scalar --memory 1M --ignore nan"), IsEmpty());
  EXPECT_EQ(Redone(" --mips 2").size(), 2);
  EXPECT_THAT(Redone(" --mips 2"), IsEmpty());
  EXPECT_EQ(Redone().size(), 2);
  EXPECT_EQ(Files("convert in -o out --limit-side 2", 1)[0]["status"], "failed");
}

TEST_F(IncrementalRun, FollowsOnlyTheRulesThatApply) {
  const std::string rule = "[[rule]]\nmatch = 'sub/*'\nflip-green = true\n";
  dir.Write("in/lintex.toml", rule);
  EXPECT_THAT(Redone(), ElementsAre("sub/b_normal.ktx2"));
  dir.Write("in/lintex.toml", "# A comment.\n[[rule]]\nmatch = 'other/*'\nmips = 1\n" + rule);
  EXPECT_THAT(Redone(), IsEmpty());
  dir.Write("in/sub/lintex.toml", "");
  EXPECT_THAT(Redone(), ElementsAre("sub/b_normal.ktx2"));
}

TEST_F(IncrementalRun, FollowsMaterials) {
  Gray("in/sub/plain.png");
  Redone();
  dir.Write("in/m.mtl", "newmtl M\nmap_Pr sub/plain.png\n");
  EXPECT_THAT(Redone(), ElementsAre("sub/plain.ktx2"));
  dir.Write("in/m.mtl", "newmtl M\nKd 1 0 0\nmap_Pr sub/plain.png\n");
  EXPECT_THAT(Redone(), IsEmpty());
  dir.Write("in/m.mtl", "newmtl M\nmap_Kd sub/plain.png\n");
  EXPECT_THAT(Redone(), ElementsAre("sub/plain.ktx2"));
  fs::remove(dir / "in/m.mtl");
  EXPECT_THAT(Redone(), ElementsAre("sub/plain.ktx2"));
}

TEST_F(IncrementalRun, FollowsSidecarsAndEngineMaterialsAsItsDepfileDoes) {
  Png("in/sub/plain.png", Image8(4, 4, 3, {200, 90, 40}));
  Redone();
  for (const auto& [file, text] :
       {std::pair("in/sub/plain.png.meta",
                  "fileFormatVersion: 2\nguid: 0123456789abcdef0123456789abcdef\nTextureImporter:\n  "
                  "mipmaps:\n    sRGBTexture: 0\n  textureType: 0\n"),
        {"in/wall.vmt", "\"LightmappedGeneric\"\n{\n\"$envmapmask\" \"sub/plain\"\n}\n"}}) {
    dir.Write(file, text);
    EXPECT_THAT(Redone(" --depfile deps.d"), ElementsAre("sub/plain.ktx2")) << file;
    EXPECT_THAT(ReadText(dir / "deps.d"), HasSubstr(fmt::format("\n  {}", file)));
    fs::remove(dir / file);
    EXPECT_THAT(Redone(), ElementsAre("sub/plain.ktx2")) << file;
  }
}

TEST_F(IncrementalRun, FollowsSiblings) {
  Gray("in/wall_d.png");
  Redone();
  Color("in/floor_basecolor.png");
  EXPECT_THAT(Redone(), ElementsAre("floor_basecolor.ktx2"));
  Color("in/wall_basecolor.png");
  EXPECT_THAT(Redone(), ElementsAre("wall_basecolor.ktx2", "wall_d.ktx2"));
}

TEST_F(IncrementalRun, FollowsAPairedNormalMap) {
  Gray("in/sub/b_roughness.png");
  dir.Write("in/lintex.toml", "[[rule]]\nmatch = 'sub/*'\nroughness-from = '{base}_normal.png'\n");
  Redone();
  EXPECT_THAT(Redone(), IsEmpty());
  Png("in/sub/b_normal.png", Image8(4, 4, 3, {204, 128, 230, 51, 128, 230}));
  EXPECT_THAT(Redone(), ElementsAre("sub/b_normal.ktx2", "sub/b_roughness.ktx2"));
}

TEST_F(IncrementalRun, FollowsTheImagesInAModel) {
  const auto write_model = [&](std::string_view buffer) {
    dir.Write(
        "in/m.gltf",
        fmt::format(R"({{"asset": {{"version": "2.0"}}, "buffers": [{{"uri": "m.bin", "byteLength": {0}}}],
      "bufferViews": [{{"buffer": 0, "byteLength": {0}}}], "images": [{{"name": "skin_albedo", "bufferView": 0, "mimeType": "image/png"}}]}})",
                    fs::file_size(dir / buffer)));
  };
  Noise("in/m.bin", 8, 1);
  write_model("in/m.bin");
  EXPECT_THAT(Redone(), ElementsAre("m/skin_albedo.ktx2"));
  EXPECT_THAT(Redone(), IsEmpty());
  Noise("in/m.bin", 8, 2);
  write_model("in/m.bin");
  EXPECT_THAT(Redone(), ElementsAre("m/skin_albedo.ktx2"));
  dir.Write("in/m.gltf", R"({"asset": {"version": "2.0"}})");
  EXPECT_THAT(Redone(" --prune"), IsEmpty());
}

TEST_F(IncrementalRun, FollowsTheVersionOfTheProgram) {
  std::string program = ReadText(LintexPath());
  const std::string version(Version());
  for (size_t at = program.find(version + '\0'); at != std::string::npos;
       at = program.find(version + '\0', at + 1)) {
    // Not the ends of longer strings, such as the names of symbol versions.
    if (std::isalnum(static_cast<unsigned char>(program[at - 1])) == 0 && program[at - 1] != '_' &&
        program[at - 1] != '.')
      program[at] = '9';
  }
  dir.Write("newer", program);
  ASSERT_THAT(Do("chmod +x newer && ./newer --version"), HasSubstr("lintex 9"));
  EXPECT_EQ(WrittenBy("out", [&] { Do("./newer convert in -o out"); }).size(), 2);
  EXPECT_EQ(Redone().size(), 2);
  Do("$lintex fingerprint in -o prints; $lintex convert in -o out --shard 1/2 --report s1.json");
  EXPECT_EQ(WrittenBy("prints", [&] { Do("./newer fingerprint in -o prints"); }).size(), 2);
  EXPECT_THAT(Shell("./newer convert in -o out --shard 2/2 --report s2.json; $lintex merge s?.json -o -").err,
              HasSubstr("not of one job"));
}

TEST_F(IncrementalRun, FollowsTheTablesOfAColorConfigAsItsDepfileDoes) {
  dir.Write("c.ocio", R"(ocio_profile_version: 2
search_path: luts
roles: {scene_linear: work, default: work}
displays: {screen: [!<View> {name: plain, colorspace: work}]}
colorspaces:
  - !<ColorSpace> {name: work, aliases: [lin_rec709_scene]}
  - !<ColorSpace> {name: shot, to_scene_reference: !<FileTransform> {src: shot.cube, interpolation: linear}}
)");
  const std::string_view flags = " --ocio c.ocio --input-colorspace shot --depfile deps.d";
  for (const char* white : {"1 1 1", "2 2 2"}) {
    dir.Write("luts/shot.cube", fmt::format("LUT_1D_SIZE 2\n0 0 0\n{}\n", white));
    EXPECT_THAT(Redone(flags), testing::Contains("a_albedo.ktx2"));
    EXPECT_THAT(Redone(flags), IsEmpty());
  }
  EXPECT_THAT(ReadText(dir / "deps.d"), HasSubstr("luts/shot.cube"));
}

TEST_F(IncrementalRun, ReplacesAMissingOrAlteredOutput) {
  Noise("in/large_albedo.png", 512);  // Its output is written in many pieces.
  Redone();
  fs::remove(dir / "out/a_albedo.ktx2");
  EXPECT_THAT(Redone(), ElementsAre("a_albedo.ktx2"));
  for (const std::string name : {"a_albedo.ktx2", "large_albedo.ktx2"}) {
    FlipLastByte("out/" + name);
    EXPECT_THAT(Redone(), ElementsAre(name));
    fs::resize_file(dir / "out" / name, 100);
    EXPECT_THAT(Redone(), ElementsAre(name));
  }
}

TEST_F(IncrementalRun, AnUnchangedFileKeepsItsReportAndItsWarnings) {
  Gray("in/guess\t%41.png");
  nlohmann::json first = Files("convert in -o out --preset desktop");
  for (nlohmann::json& file : first) file["status"] = "unchanged";
  EXPECT_EQ(Files("convert in -o out --preset desktop"), first);
  const nlohmann::json strict = Files("convert in -o out --preset desktop --strict", 1);
  EXPECT_EQ(strict[1]["status"], "failed");
  EXPECT_THAT(Codes(strict[1]), testing::Contains("role-guessed"));
}

TEST_F(IncrementalRun, AFailedFileFailsEveryTime) {
  dir.Write("in/a_albedo.png", "broken");
  for (int run = 0; run < 2; ++run) EXPECT_EQ(Files("convert in -o out", 1)[0]["status"], "failed");
}

TEST_F(IncrementalRun, ASingleOutputFileHasNoState) {
  for (int run = 0; run < 2; ++run)
    EXPECT_EQ(Files("convert in/a_albedo.png -o one/a.ktx2")[0]["status"], "converted");
  EXPECT_THAT(FilesBelow(dir / "one"), ElementsAre("a.ktx2"));
}

TEST_F(IncrementalRun, DamagedStateOnlyCostsARebuild) {
  std::mt19937 random(7);
  for (int round = 0; round < 12; ++round) {
    Files("convert in -o out --force");  // It leaves one line for each output, so any damage loses a record.
    Bytes state = ReadBytes(dir / "out/.lintex/state-3");
    if (round % 3 == 0) state.resize(random() % state.size());
    if (round % 3 == 1) state[random() % state.size()] ^= 4;
    if (round % 3 == 2) std::shuffle(state.begin(), state.end(), random);
    dir.Write("out/.lintex/state-3", state);
    EXPECT_THAT(Redone(" --prune"), Not(IsEmpty()));
    EXPECT_THAT(WrittenBy("out", [&] { Files("convert in -o out"); }), IsEmpty());
  }
}

TEST_F(IncrementalRun, StateThatCannotBeSavedIsAWarning) {
  Do("rm -r out/.lintex && touch out/.lintex");
  const RunResult run = Lintex("convert in -o out");
  EXPECT_EQ(run.exit_code, 0);
  EXPECT_THAT(run.err, testing::AllOf(HasSubstr("state-not-saved"), HasSubstr("2 converted")));
}

TEST_F(IncrementalRun, StateDoesNotGrowWithTheRuns) {
  const uintmax_t size = fs::file_size(dir / "out/.lintex/state-3");
  for (int run = 0; run < 6; ++run) Files("convert in -o out --force");
  EXPECT_LT(fs::file_size(dir / "out/.lintex/state-3"), 2 * size);
}

TEST_F(IncrementalRun, ConcurrentRunsLeaveTrueState) {
  ManyTextures(40);
  // They disagree about every output, and whichever wins each, the state must say so.
  Do("for mips in 1 2 3 1; do $lintex convert in -o out --mips $mips -q & jobs+=($!); done\n"
     "for job in ${jobs[@]}; do wait $job; done");
  Redone(" --mips 2");
  Do("rm -r out; for k in 1 2 3 4; do $lintex convert in -o out --shard $k/4 -q & done; wait");
  EXPECT_THAT(Redone(), IsEmpty());
}

TEST_F(IncrementalRun, AKilledRunKeepsWhatItFinished) {
  ManyTextures(5);
  // It stands still after one file, because its messages go to a full pipe.
  Do(R"(mkfifo full; exec 9<>full; dd if=/dev/zero of=full bs=4096 oflag=nonblock || true
        $lintex convert in -o out -v --threads 1 2>&9 &
        until grep -q in/set out/.lintex/state-3 || ((SECONDS > 60)); do sleep 0.01; done
        kill -KILL $!; wait $! || ((SECONDS <= 60)))");
  EXPECT_EQ(Redone().size(), 4);
}

TEST_F(IncrementalRun, AKillAtAnyMomentDoesNoHarm) {
  ManyTextures(30);
  Do("for ms in 04 06 08 10 12 15 20 25 30; do timeout --foreground -s KILL 0.0$ms $lintex convert in -o out "
     "--mips "
     "$((10#$ms % 3 + 1)) --force -q || true; done\n"
     "touch -c -d '2 days ago' $(find out -name '.lintex-*.tmp') none");
  Redone(" --prune");
}

}  // namespace
}  // namespace lintex::test
