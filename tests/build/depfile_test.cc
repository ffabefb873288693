// Depfiles, as Make and Ninja read them.
#include "build/build_support.h"

namespace lintex::test {
namespace {

class Depfile : public Build {
 protected:
  // Whether `tool` runs lintex. The pause lets the clock tick, so that any later change is newer.
  bool Runs(std::string_view tool) const {
    return Do(fmt::format("{}; sleep 0.02", tool)).find("converting") != std::string::npos;
  }
  void Touch(const std::string& name) const {
    ASSERT_EQ(RunTool(dir.path(), {"touch", "--", name}).exit_code, 0);
  }

  void WriteBuildFiles() const {
    const std::string command = fmt::format(
        "echo converting && '{}' convert in -o out --depfile deps.d --depfile-target stamp && touch stamp",
        LintexPath());
    dir.Write("Makefile", fmt::format("stamp:\n\t@{}\n-include deps.d\n", command));
    dir.Write("build.ninja",
              fmt::format("rule lintex\n  command = {}\n  depfile = deps.d\nbuild stamp: lintex\n", command));
  }

  void ExpectToFollow(std::string_view tool, const FileNames& stems) const {
    WriteBuildFiles();
    for (const std::string& stem : stems) Color("in/" + stem + "_albedo.png");
    ASSERT_TRUE(Runs(tool));
    for (const std::string& stem : stems) {
      ASSERT_FALSE(Runs(tool)) << ReadText(dir / "deps.d");
      Touch("in/" + stem + "_albedo.png");
      EXPECT_TRUE(Runs(tool)) << stem;
    }
    for (const std::string& stem : stems) {
      fs::remove(dir / ("in/" + stem + "_albedo.png"));
      EXPECT_TRUE(Runs(tool)) << stem;
    }
    Color("in/new_albedo.png");
    EXPECT_TRUE(Runs(tool));
    EXPECT_FALSE(Runs(tool));
  }
};

TEST_F(Depfile, ListsSourceRulesMaterialAndPairedMap) {
  Gray("in/sub/plain.png");
  Normal("in/n.png");
  dir.Write("in/lintex.toml", "[[rule]]\nmatch = 'sub/*'\nroughness-from = 'n.png'\n");
  dir.Write("in/m.mtl", "newmtl M\nmap_Pr sub/plain.png\n");
  dir.Write("in/other.mtl", "newmtl M\n");
  const std::string expected =
      "out/n.ktx2: \\\n  in/lintex.toml \\\n  in/n.png\n"
      "out/sub/plain.ktx2: \\\n  in/lintex.toml \\\n  in/m.mtl \\\n  in/n.png \\\n  in/sub/plain.png\n"
      "in/lintex.toml:\nin/m.mtl:\nin/n.png:\nin/sub/plain.png:\n";
  for (const char* status : {"converted", "unchanged"}) {
    EXPECT_EQ(Files("convert in -o out --depfile deps.d")[0]["status"], status);
    EXPECT_EQ(ReadText(dir / "deps.d"), expected);
  }
}

TEST_F(Depfile, ListsAPairedMapJustWhereItWasRead) {
  Png("in/a_normal.png", Image8(4, 4, 4, {128, 128, 255, 90}));
  Color("in/b_albedo.png");
  Normal("n.png");
  for (const char* output : {"a.ktx2", "out", "out"}) {
    Files(fmt::format(
        "convert in/a_normal.png -o {} --roughness-from n.png --roughness-channel a --depfile deps.d",
        output));
    EXPECT_THAT(ReadText(dir / "deps.d"), HasSubstr("\n  n.png"));
    Files(fmt::format("convert in/b_albedo.png -o {} --roughness-from n.png --depfile deps.d", output));
    EXPECT_THAT(ReadText(dir / "deps.d"), Not(HasSubstr("n.png")));
  }
}

TEST_F(Depfile, WithOneTargetFollowsAMaterialAboveTheInput) {
  REQUIRE_TOOL("make");
  WriteBuildFiles();
  Gray("in/plain.png");
  for (const char* material : {"", "newmtl M\n", "newmtl M\nmap_Pr in/plain.png\n"}) {
    if (*material != '\0') Do(fmt::format("printf '{}' >m.mtl", material));
    EXPECT_TRUE(Runs("make")) << material;
    EXPECT_FALSE(Runs("make")) << material;
  }
}

TEST_F(Depfile, MakeTakesNoNameForAPatternOrAnArchive) {
  REQUIRE_TOOL("make");
  ExpectToFollow("make", {"t1", "t[1]", "wood (1)/a"});
  Color("in/t1.png");
  Color("in/t[1].png");
  Do("$lintex convert in -o out --depfile each.d; sleep 0.02");
  dir.Write("each.mk", "out/%.ktx2:\n\t@echo 'converting $@'\ninclude each.d\n");
  Touch("in/t[1].png");
  EXPECT_THAT(Do("make -f each.mk 'out/t[1].ktx2'"), HasSubstr("converting out/t[1].ktx2"));

  dir.Write("list (2)", "in/t1.png\n");
  EXPECT_THAT(Shell("$lintex convert --files-from 'list (2)' -o out --depfile deps.d").err,
              HasSubstr("list (2): Make"));
}

TEST_F(Depfile, AFingerprintIsRewrittenOnlyWhenItsOutputIsOutOfDate) {
  Color("in/a_albedo.png");
  Gray("in/plain.png");
  const auto rewritten = [&](std::string_view change) {
    return WrittenBy("f", [&] { Do(fmt::format("{}; $lintex fingerprint in -o f", change)); });
  };
  EXPECT_THAT(rewritten("true"), ElementsAre("a_albedo.ktx2.txt", "plain.ktx2.txt"));
  EXPECT_THAT(rewritten("echo newmtl M >in/m.mtl"), IsEmpty());
  EXPECT_THAT(rewritten("echo map_Pr plain.png >>in/m.mtl"), ElementsAre("plain.ktx2.txt"));
  EXPECT_THAT(rewritten("touch -d 2001-01-01 in/a_*"), ElementsAre("a_albedo.ktx2.txt"));
  dir.Write("f/plain.ktx2.txt", "my notes");
  EXPECT_EQ(Lintex("fingerprint in -o f").exit_code, 1);
  EXPECT_EQ(ReadText(dir / "f/plain.ktx2.txt"), "my notes");
}

TEST_F(Depfile, EscapesNames) {
  Color("a b#c$d:e.png");
  Do("$lintex convert a*.png -o 'x y.ktx2' --depfile deps.d");
  EXPECT_EQ(ReadText(dir / "deps.d"), "x\\ y.ktx2: \\\n  a\\ b\\#c$$d\\:e.png\na\\ b\\#c$$d\\:e.png:\n");
}

TEST_F(Depfile, IsRefusedOverATextureAndLeftOutByInspect) {
  Color("a_albedo.png");
  EXPECT_EQ(Lintex("convert a_albedo.png -o a.ktx2 --depfile a_albedo.png").exit_code, 2);
  EXPECT_EQ(Lintex("convert a_albedo.png -o a.ktx2 --depfile-target stamp").exit_code, 2);
  EXPECT_EQ(Lintex("inspect a_albedo.png -o out --depfile deps.d --force").exit_code, 0);
  EXPECT_THAT(FilesBelow(dir.path()), ElementsAre("a_albedo.png"));
}

TEST_F(Depfile, MakeFollowsOddNames) {
  REQUIRE_TOOL("make");
  ExpectToFollow("make", {"a b", "#1", "$(shell touch ran)", "c:d", "50%", "e=f", "g;touch ran", "h|i",
                          "j\\k", "l\nm", "n\to", "it's", "[1]", "p*", "(2)", "q&r", "стена"});
  EXPECT_FALSE(fs::exists(dir / "ran"));
}

TEST_F(Depfile, NinjaFollowsOddNames) {
  REQUIRE_TOOL("ninja");
  ExpectToFollow("ninja --quiet",
                 {"a b", "#1", "$x", "c:d", "50%", "[1]", "(2)", "{3}", "a+b,c@!~", "стена"});
}

TEST_F(Depfile, NinjaMissesNoChangeToANameThatItCannotRead) {
  REQUIRE_TOOL("ninja");
  WriteBuildFiles();
  const FileNames names = {"in/it's.png", "in/a&b.png",  "in/c=d.png",
                           "in/e\nf.png", "in/g\\h.png", "in/i\"j.png"};
  for (const std::string& name : names) Color(name);
  ASSERT_TRUE(Runs("ninja --quiet"));
  for (const std::string& name : names) {
    Touch(name);
    EXPECT_TRUE(Runs("ninja --quiet")) << name;
  }
}

}  // namespace
}  // namespace lintex::test
