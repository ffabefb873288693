// Standard input and output. Only the last tests need a shell, so the others also show that Windows keeps the
// bytes.
#include "packages/package_support.h"

namespace lintex::test {
namespace {

class Piped : public Packaged {
 protected:
  std::string Text(std::string_view name) const { return ReadText(dir / name); }

  // The standard output of a run that must succeed.
  std::string Through(std::string_view line, std::string_view input = "") const {
    const RunResult run = Lintex(line, input);
    EXPECT_EQ(run.exit_code, 0) << line << "\n" << run.err;
    return run.out;
  }

  void ExpectRefusal(std::string_view line, const std::string& cause, int exit_code = 2) const {
    const RunResult run = Lintex(line, Text("a.png"));
    EXPECT_EQ(run.exit_code, exit_code) << line;
    EXPECT_THAT(run.err, HasSubstr(cause)) << line;
    EXPECT_EQ(run.out.size(), 0) << line;
  }
};

TEST_F(Piped, GiveTheBytesThatFilesDo) {
  Noise("wall_albedo.png", 160);  // Several blocks of input, with every value of a byte.
  const std::string png = Text("wall_albedo.png");
  for (const std::string type : {"ktx2", "dds", "png", "exr"}) {
    Through("convert wall_albedo.png -o wanted." + type);
    const std::string wanted = Text("wanted." + type);
    EXPECT_TRUE(Through("convert - --name wall_albedo.png -o - --container " + type, png) == wanted) << type;
    EXPECT_TRUE(Through("convert wall_albedo.png -o - --container " + type) == wanted) << type;
  }
  Through("convert - --name elsewhere/wall_albedo.png -o file.ktx2", png);
  Through("convert - --name elsewhere/wall_albedo.png -o out", png);
  EXPECT_TRUE(Text("file.ktx2") == Text("wanted.ktx2"));
  EXPECT_TRUE(Text("out/wall_albedo.ktx2") == Text("wanted.ktx2"));
  EXPECT_FALSE(fs::exists(dir / "-"));
}

TEST_F(Piped, TakeAJoinedTextureAndAPack) {
  Noise("a_albedo.png", 8, 1);
  Noise("b_albedo.png", 8, 2);
  Through("convert a_albedo.png b_albedo.png --array -o array.ktx2");
  EXPECT_TRUE(Through("convert a_albedo.png - --name c_albedo.png --array -o -", Text("b_albedo.png")) ==
              Text("array.ktx2"));
  Through("pack --red a_albedo.png --green b_albedo.png:g -o pack.ktx2");
  EXPECT_TRUE(Through("pack --red a_albedo.png --green b_albedo.png:g -o -") == Text("pack.ktx2"));
}

TEST_F(Piped, TheNameBringsRulesAndMaterialsButNotItsFile) {
  Gray("small.png");
  dir.Write("art/x.png", "an earlier version");
  dir.Write("art/wall.mtl", "newmtl wall\nmap_Pr x.png\n");
  dir.Write("art/lintex.toml", R"([[rule]]
    match = "x.png"
    container = "dds"
    max-size = 2
    [[pack]]
    match = "x.png"
    output = "packed"
    red = "{stem}.png")");
  const std::string dds = Through("convert - --name art/x.png -o - --report r.json", Text("small.png"));
  const nlohmann::json file = nlohmann::json::parse(Text("r.json"))["files"].at(0);
  EXPECT_THAT(dds, testing::StartsWith("DDS "));
  EXPECT_EQ(file["bytes"], dds.size());
  EXPECT_EQ(file["input"], "art/x.png");
  EXPECT_EQ(file["output"], "-");
  EXPECT_EQ(file["width"], 2);
  EXPECT_THAT(file["reason"].get<std::string>(), HasSubstr("wall.mtl"));
  EXPECT_THAT(Lintex("convert - --name art/x.png -o art/x.png", Text("small.png")).err,
              HasSubstr("will not"));
  EXPECT_EQ(Text("art/x.png"), "an earlier version");
}

TEST_F(Piped, NeitherTheStateNorTheCacheTakesThemForTheNamedFile) {
  Noise("a_albedo.png", 8, 1);
  Noise("new/a_albedo.png", 8, 2);
  const std::string of_old = Through("convert a_albedo.png -o -"),
                    of_new = Through("convert new/a_albedo.png -o -");
  const std::string png = Text("new/a_albedo.png");
  Through("convert a_albedo.png -o out --cache cache");
  for (const char* hits : {"0 of 1 from the cache", "1 of 1 from the cache"}) {
    const RunResult run = Lintex("convert - --name a_albedo.png -o - --cache cache", png);
    EXPECT_TRUE(run.out == of_new);
    EXPECT_THAT(run.err, HasSubstr(hits));
  }
  Through("convert - --name a_albedo.png -o out", png);
  EXPECT_TRUE(Text("out/a_albedo.ktx2") == of_new);
  Through("convert a_albedo.png -o out --cache cache");
  EXPECT_TRUE(Text("out/a_albedo.ktx2") == of_old);
}

TEST_F(Piped, InspectAndCheckReadThemToo) {
  Normal("wall_normal.png");
  for (const std::string command : {"inspect", "check"}) {
    const std::string of_file = Through(command + " --json wall_normal.png"), png = Text("wall_normal.png");
    fs::remove(dir / "wall_normal.png");
    EXPECT_EQ(Through(command + " --json - --name wall_normal.png", png), of_file);
    dir.Write("wall_normal.png", png);
  }
}

TEST_F(Piped, AFailureWritesNothing) {
  Noise("a.png", 160);
  ExpectRefusal("convert - --name a.png -o - --format bc1 --strict", "under --strict", 1);
  ExpectRefusal("convert - --name a.png -o - --budget 1K", "budget", 1);
  ExpectRefusal("convert - --name a.png -o - --report a.png/r.json", "a.png/r.json", 1);
  dir.Write("a.png", Text("a.png").substr(0, 70000));
  ExpectRefusal("convert - --name cut.png -o -", "cut.png: ", 1);
  dir.Write("a.png", "");
  ExpectRefusal("convert - --name x.png -o -", "x.png: standard input is empty", 1);
}

TEST_F(Piped, RefuseWhatIsNotOneTextureOnEachStream) {
  Color("a.png");
  Color("in/b.png");
  dir.Write("lintex.toml", "[target.pc]\n[target.phone]\n");
  ExpectRefusal("convert - -o -", "needs --name");
  ExpectRefusal("convert a.png --name b.png -o -", "no input is -");
  ExpectRefusal("convert - --name in -o -", "is a folder");
  ExpectRefusal("convert - - --name x.png --array -o -", "given 2 times");
  ExpectRefusal("convert - a.png --name a.png --array -o -", "another of the inputs");
  ExpectRefusal("convert - a.png --name x.png -o out", "there are 2 inputs");
  ExpectRefusal("convert a.png in/b.png -o -", "there are 2 inputs");
  ExpectRefusal("convert in -o -", "in is a folder");
  ExpectRefusal("convert - --name m.glb -o -", "m.glb is a model");
  ExpectRefusal("convert a.png -o - --target all", "one target");
  ExpectRefusal("convert a.png -o - --skip", "the job has 0");
  ExpectRefusal("convert - --name x.png -o out --prune", "--prune");
  ExpectRefusal("convert - --name x.png -o x.ktx2 --depfile x.d", "--depfile");
  ExpectRefusal("convert - --name x.png -o - --files-from -", "both want standard input");
  ExpectRefusal("convert a.png -o - --report -", "both want standard output");
  EXPECT_FALSE(fs::exists(dir / "out"));
}

TEST_F(Piped, RefuseATerminal) {
  REQUIRE_PRESENT(RunTool(dir.path(), {"script", "-qec", "true", "/dev/null"}).exit_code == 0,
                  "a pseudo-terminal");
  Color("a.png");
  for (const char* arguments : {"a.png -o -", "- --name a.png -o a.ktx2"}) {
    const RunResult run = Shell(fmt::format(R"(script -qec "'$lintex' convert {}" /dev/null)", arguments));
    EXPECT_EQ(run.exit_code, 2);
    EXPECT_THAT(run.out, HasSubstr("is a terminal"));
  }
}

TEST_F(Piped, AFileThatIsRedirectedIntoThemIsNotOverwritten) {
  Color("a.png");
  const std::string before = Text("a.png");
  const RunResult run = Shell("$lintex convert - --name art/wall.png -o a.png --max-size 2 --force <a.png");
  EXPECT_EQ(run.exit_code, 1);
  EXPECT_THAT(run.err, HasSubstr("inputs are never overwritten"));
  EXPECT_EQ(Text("a.png"), before);
}

TEST_F(Piped, AnEndlessStreamAndAFullDiskFail) {
  Color("a.png");
  EXPECT_THAT(Shell("$lintex convert - --name a.png -o - </dev/zero").err, HasSubstr("not an image"));
  const RunResult full = Shell("$lintex convert a.png -o - >/dev/full");
  EXPECT_EQ(full.exit_code, 1);
  EXPECT_THAT(full.err, HasSubstr("cannot write to standard output"));
}

TEST_F(Piped, TheManualsRecipeWorks) {
  InProject(R"(recipe 'In a pipe' sh | sh -e
    lintex convert assets --preset desktop -o cooked; cmp wall.ktx2 cooked/brick/brick_normal.ktx2)");
}

}  // namespace
}  // namespace lintex::test
