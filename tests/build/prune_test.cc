// Outputs whose source is gone.
#include "build/build_support.h"
#include "state/digest.h"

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

TEST_F(Prune, TakesOnlyWhatCameFromItsOwnInputs) {
  Color("more/b_albedo.png");
  Color("in/named/c_albedo.png");
  Files("convert in/named/c_albedo.png -o out");
  Do("mv in unmounted");
  for (const char* input : {"more", "more/b_albedo.png", "--root . more"}) {
    Files(fmt::format("convert {} -o out --prune --force --strict", input));
    EXPECT_THAT(Outputs(), testing::IsSupersetOf({"a_albedo.ktx2", "c_albedo.ktx2", "sub/gone_albedo.ktx2"}));
  }
  Do("mv unmounted in; rm -r in/named");
  Files("convert in -o out --prune");
  EXPECT_THAT(Outputs(),
              ElementsAre("a_albedo.ktx2", "b_albedo.ktx2", "c_albedo.ktx2", "more/b_albedo.ktx2"));
}

TEST_F(Prune, FollowsAGlobAListAndAnotherSpellingOfItsFolder) {
  for (const char* name : {"art/a/1.png", "art/a/2.png", "art/b/3.png", "art/c/4.png"}) Color(name);
  const std::string both =
      "$lintex convert art/a/* -o glob --prune; find art -type f | $lintex convert --files-from - --root art "
      "-o list --prune";
  Do(both + "; rm -r art/a/2.png art/b; " + both);
  EXPECT_THAT(Outputs("glob"), ElementsAre("1.ktx2"));
  EXPECT_THAT(Outputs("list"), ElementsAre("a/1.ktx2", "c/4.ktx2"));
  Do("ln -s in link; $lintex convert $PWD/link/ -o new/../out --prune");
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2"));
}

TEST_F(Prune, NeedsForceForAnInputWithNoSource) {
  Color("more/b_albedo.png");
  Do("rm -r in/*; touch in/lost+found");
  for (const char* inputs : {"in", "in more"}) {
    const RunResult run = Lintex(fmt::format("convert {} -o out --prune", inputs));
    EXPECT_THAT(run.err, testing::AllOf(HasSubstr("warning"), HasSubstr("--prune --force")));
    EXPECT_THAT(Outputs(), testing::IsSupersetOf({"a_albedo.ktx2", "sub/gone_albedo.ktx2"}));
  }
  Files("convert in -o out --prune --force");
  EXPECT_THAT(Outputs(), ElementsAre("b_albedo.ktx2"));
}

TEST_F(Prune, NeedsForceForAnEmptyList) {
  Color("art/b_albedo.png");
  Do("$lintex convert art/* -o out; rm art/*");
  EXPECT_THAT(Lintex("convert --files-from - -o out --prune").err, HasSubstr("--prune --force"));
  EXPECT_EQ(Outputs().size(), 3);
  Files("convert --files-from - -o out --prune --force");
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2", "sub/gone_albedo.ktx2"));
}

TEST_F(Prune, TakesWhatCameThroughALinkThatIsGoneButNotThroughADeadOne) {
  Color("volume/v_albedo.png");
  Do("ln -s ../volume in/link; $lintex convert in -o out --prune; mv volume unmounted");
  for (const char* change : {"true", "mkdir volume"}) {
    Do(change);
    EXPECT_THAT(Lintex("convert in -o out --prune").err, HasSubstr("in/link holds no source"));
    EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2", "link/v_albedo.ktx2"));
  }
  Do("mv unmounted/* volume; rm in/link");
  EXPECT_THAT(Lintex("convert in -o out").err, HasSubstr("orphaned-output"));
  Files("convert in -o out --prune");
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2"));
}

TEST_F(Prune, KnowsLargeOutputsAfterATarFile) {
  for (const char* name : {"in/kept_albedo.png", "in/lost_albedo.png"}) Noise(name, 400);
  Do("$lintex convert in -o out; tar cf cache.tar out; rm -r out in/lost*; tar xf cache.tar");
  EXPECT_THAT(Lintex("convert in -o out --prune").err,
              testing::AllOf(HasSubstr("2 unchanged"), HasSubstr("2 pruned")));
}

TEST_F(Prune, LeavesWhatIsExcludedAndWhatLiesAmongTheSources) {
  Files("convert in -o out --prune --exclude a_*");
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2"));
  Color("in/b_albedo.png");
  Do("$lintex convert in -o in; $lintex convert in/*.png -o in/out; rm in/b_albedo.png");
  EXPECT_THAT(Lintex("convert in -o in --prune --force").err, HasSubstr("remove it yourself"));
  EXPECT_TRUE(fs::exists(dir / "in/b_albedo.ktx2"));
  Files("convert in/a_albedo.png -o in/out --prune");
  EXPECT_THAT(Outputs("in/out"), ElementsAre("a_albedo.ktx2"));
}

TEST_F(Prune, KnowsALargeOutputInTheFirstLayoutByItsSizeAndTime) {
  std::string state;
  for (const char* name : {"same", "edited"}) {
    const os::FileStamp stamp = *os::StampOf(dir.Write(fmt::format("out/{}.ktx2", name), "large"));
    Bytes size_and_time;
    for (const uint64_t number : {stamp.size, static_cast<uint64_t>(stamp.modified.count())})
      AppendLittle(size_and_time, number);
    const std::string fields = fmt::format("\t{0}.ktx2\t../in/{0}.png\t\t1\t1\t1\t0\t0\t1\t0\t{1:x}\t{{}}",
                                           name, DigestOf(size_and_time));
    state += fmt::format("\n{:x}{}", DigestOf(fields), fields);
  }
  dir.Write("out/.lintex/state-1", state);
  Do("$lintex convert in -o out; echo >>out/edited.ktx2; $lintex convert in -o out --prune");
  EXPECT_THAT(Outputs(), ElementsAre("a_albedo.ktx2", "edited.ktx2"));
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

TEST_F(Prune, RemovesOldTemporaryFiles) {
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

TEST_F(InPlace, AnOutputWhoseSourceIsGoneBecomesASource) {
  Color("old/a_albedo.png");
  Do("$lintex convert old -o in --container tga; rm -r old");
  for (const char* flags : {" --container tga", "", ""})
    Files(fmt::format("convert in -o in --prune --strict{}", flags));
  EXPECT_THAT(Outputs("in"), ElementsAre("a_albedo.ktx2", "a_albedo.tga"));
}

TEST_F(InPlace, ShardsAgreeThoughEachAddsSiblings) {
  for (const char* name : {"in/wall.png", "in/wall_n.png", "in/wall_d.png", "in/wall_albedo.png"})
    Color(name);
  Do("for k in 1 2; do $lintex convert in -o in --shard $k/2 --report s$k.json; done; $lintex merge s?.json "
     "-o -");
  EXPECT_THAT(WrittenBy("in", [&] { Files("convert in -o in"); }), IsEmpty());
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
