// Outputs whose source is gone.
#include "build/build_support.h"

namespace lintex::test {
namespace {

class Prune : public Build {
 protected:
  void SetUp() override {
    Color("in/a_albedo.png");
    Color("in/sub/gone_albedo.png");
    Files("convert in -o out");
    fs::remove(dir / "in/sub/gone_albedo.png");
  }
};

TEST_F(Prune, AnOrphanIsReportedUntilItIsPruned) {
  for (const char* line : {"convert in -o out", "convert in -o out --force", "inspect in -o out --prune"}) {
    const nlohmann::json orphan = Files(line).at(1);
    EXPECT_EQ(orphan["input"], "in/sub/gone_albedo.png");
    EXPECT_EQ(orphan["output"], "out/sub/gone_albedo.ktx2");
    EXPECT_THAT(Codes(orphan), ElementsAre("orphaned-output"));
  }
  EXPECT_THAT(Lintex("convert in -o out").err,
              HasSubstr("out/sub/gone_albedo.ktx2 remains; --prune removes it"));
  EXPECT_EQ(Lintex("convert in -o out --strict").exit_code, 1);
  EXPECT_THAT(Lintex("convert in -o out --prune --strict").err, HasSubstr("1 pruned"));
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2"));
  EXPECT_EQ(Files("convert in -o out").size(), 1);
}

TEST_F(Prune, NeverRemovesWhatLintexDidNotWrite) {
  dir.Write("out/notes.txt", "mine");
  fs::copy_file(dir / "out/a_albedo.ktx2", dir / "out/copy.ktx2");
  dir.Write("out/sub/gone_albedo.ktx2", "mine too");
  EXPECT_THAT(Lintex("convert in -o out --prune").err, HasSubstr("no longer the file that lintex wrote"));
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2", "copy.ktx2", "notes.txt", "sub/gone_albedo.ktx2"));
}

TEST_F(Prune, TellsALargeOutputFromItsReplacement) {
  for (const char* name : {"in/kept_albedo.png", "in/lost_albedo.png"}) Noise(name, 512);
  Files("convert in -o out");
  Do("rm in/kept* in/lost*; printf x | dd of=out/kept_albedo.ktx2 bs=1 seek=9999 conv=notrunc");
  Files("convert in -o out --prune");
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2", "kept_albedo.ktx2"));
}

TEST_F(Prune, LeavesTheOutputsOfOtherJobs) {
  Color("more/b_albedo.png");
  Files("convert more -o out --prune");
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2", "b_albedo.ktx2"));
}

TEST_F(Prune, WaitsWhileAnInputIsMissing) {
  fs::rename(dir / "in", dir / "unmounted");
  EXPECT_EQ(Lintex("convert in -o out --prune").exit_code, 1);
  EXPECT_EQ(Outputs().size(), 2);
}

TEST_F(Prune, KeepsAnOutputThatAnotherSourceTookOver) {
  Color("in/sub/gone_albedo.tga");
  EXPECT_EQ(Files("convert in -o out --prune").size(), 2);
  EXPECT_EQ(Outputs().size(), 2);
}

TEST_F(Prune, RemovesOldDrafts) {
  Do("touch out/.lintex-1-0-a.tmp; touch -d '2 days ago' out/.lintex-2-0-b.tmp out/old.tmp");
  Files("convert in -o out --prune");
  EXPECT_THAT(Outputs(), ElementsAre(".lintex-1-0-a.tmp", "a_albedo.ktx2", "old.tmp"));
}

TEST_F(Prune, NeedsAnOutputFolder) {
  EXPECT_EQ(Lintex("convert in/a_albedo.png -o a.ktx2 --prune").exit_code, 2);
}

using InPlace = Build;

TEST_F(InPlace, OutputsAreNotTakenForSources) {
  Color("in/a_albedo.png");
  Files("convert in -o in");
  EXPECT_THAT(WrittenBy("in", [&] { EXPECT_EQ(Files("convert in -o in").size(), 1); }), IsEmpty());
  fs::remove_all(dir / "in/.lintex");
  EXPECT_EQ(Files("convert in -o in").size(), 1);
}

TEST_F(InPlace, AnOutputThatWasPaintedOverIsNotOverwritten) {
  dir.Write("in/a_albedo.ppm", "P6 1 1 255\nabc");
  Files("convert in -o in --container png");
  EXPECT_EQ(Files("convert in -o in --container png").size(), 1);
  Color("in/a_albedo.png");
  EXPECT_THAT(WrittenBy("in", [&] { Files("convert in -o in --container png", 1); }), IsEmpty());
}

}  // namespace
}  // namespace lintex::test
