// Targets of a rules file, and rules that count only for some targets or roles.
#include "plan/targets.h"
#include "build/model_support.h"
#include "pipeline/source/load.h"

namespace lintex::test {
namespace {

constexpr std::string_view kThreeTargets = R"(
[target.pc]
preset = "desktop"
container = "dds"

[target.phone]
preset = "mobile"
max-size = 16

[target.web]
preset = "web"
mips = 2
)";

class Targets : public Build {
 protected:
  void SetUp() override {
    Noise("in/props/crate_albedo.png", 32);
    Normal("in/props/crate_normal.png");
    Noise("in/wall_albedo.png", 24, 2);
    Rules("");
  }

  void Rules(std::string_view more) const {
    dir.Write("in/lintex.toml", fmt::format("{}\n{}", kThreeTargets, more));
  }

  // "TARGET NAME" of each texture, with that key of its report.
  std::map<std::string, nlohmann::json> Column(std::string_view line, const char* key) const {
    std::map<std::string, nlohmann::json> column;
    for (const nlohmann::json& file : Files(line)) {
      const std::string stem = ToUtf8(PathFromUtf8(file["input"].get<std::string>()).stem());
      column[file["target"].is_null() ? stem : file["target"].get<std::string>() + " " + stem] = file[key];
    }
    return column;
  }

  FileNames Redone(std::string_view line) const {
    FileNames names;
    for (const auto& [name, status] : Column(line, "status")) {
      if (status != "unchanged") names.push_back(name);
    }
    return names;
  }

  std::string Refusal(std::string_view line) const {
    const RunResult run = Lintex(line);
    EXPECT_EQ(run.exit_code, 2) << line;
    EXPECT_FALSE(fs::exists(dir / "out"));
    return run.err;
  }
};

TEST_F(Targets, GiveTheBytesOfSeparateRuns) {
  Png("in/large_albedo.png", NoiseImage(1030, 1024, {SampleType::kU8, 1}, 3));  // Alone it may be streamed.
  Rules("[[rule]]\nmatch = 'large*'\nformat = 'srgb8'\n");
  Files("convert in -o out --target all");
  dir.Write("plain.toml", "[[rule]]\nmatch = '**/large*'\nformat = 'srgb8'\n");
  Files("convert in -o pc --rules plain.toml --preset desktop --container dds");
  Files("convert in -o phone --rules plain.toml --preset mobile --max-size 16");
  Files("convert in -o web --rules plain.toml --preset web --mips 2");
  for (const std::string name : {"pc", "phone", "web"}) ExpectSameOutputs("out/" + name, name);
}

TEST_F(Targets, FilterATileWithItsNeighborsAsOneRunDoes) {
  Noise("in/t_albedo.1001.png", 16, 4);
  Noise("in/t_albedo.1002.png", 16, 5);
  Files("convert in -o out --target all --filter kaiser");
  Files("convert in -o one --target pc --filter kaiser");
  ExpectSameOutputs("out/pc", "one/pc");
}

TEST_F(Targets, ReadAndDecodeEachSourceOnce) {
  const JobPlan whole = PlanTargets({.inputs = {dir / "in/wall_albedo.png"}, .targets = {"all"}});
  ASSERT_EQ(whole.targets.size(), 3);
  Twins& twins = *whole.targets[0].plan.tasks.at(0).twins;
  twins.StartKeeping();
  std::set<const uint8_t*> texels;
  for (const auto& [job, plan] : whole.targets) {
    const CookRequest request = plan.tasks.at(0).ToRequest(job, *plan.finder);
    texels.insert(LoadInput(request.inputs.at(0), request, StoredMips::kAsNeeded).pixels.Row(0));
    fs::remove(dir / "in/wall_albedo.png");
  }
  EXPECT_EQ(texels.size(), 1);
}

TEST_F(Targets, RulesWinOverThemAndFlagsOverBoth) {
  Rules("[[rule]]\nmatch = 'wall*'\nmax-size = 8\n");
  auto widths = Column("inspect in --target phone", "width");
  EXPECT_EQ(widths["phone crate_albedo"], 16);
  EXPECT_EQ(widths["phone wall_albedo"], 8);
  widths = Column("inspect in --target phone --max-size 12", "width");
  EXPECT_EQ(widths["phone crate_albedo"], 12);
  EXPECT_EQ(widths["phone wall_albedo"], 12);
  EXPECT_EQ(Column("inspect in", "width")["crate_albedo"], 32);
  EXPECT_THAT(Lintex("inspect in --target pc,web").out,
              testing::ContainsRegex("wall_albedo.png +web +color"));
}

TEST_F(Targets, ARuleCountsOnlyInItsTargetsAndForItsRoles) {
  Rules("[[rule]]\nmatch = 'props/**'\ntargets = ['pc']\nroles = ['color']\nformat = 'bc3'\n");
  auto formats = Column("inspect in --target pc --target phone", "format");
  EXPECT_EQ(formats["pc crate_albedo"], "bc3");
  EXPECT_EQ(formats["pc crate_normal"], "bc5");
  EXPECT_EQ(formats["pc wall_albedo"], "bc7");
  EXPECT_THAT(formats["phone crate_albedo"].get<std::string>(), HasSubstr("astc"));
  EXPECT_EQ(Column("inspect in --preset desktop", "format")["crate_albedo"], "bc7");
}

TEST_F(Targets, ARoleThatOnlyPixelsTellTakesItsRule) {
  Normal("in/unnamed.png");
  Rules(
      "[[rule]]\nmatch = '**'\nroles = 'normal, data'\nflip-green = true\nmips = 1\n[[rule]]\nmatch = "
      "'**'\nformat = 'u16'\n");
  EXPECT_EQ(Column("convert in -o out", "levels")["wall_albedo"], 5);
  dir.Write("none.toml", "");
  Files("convert in/unnamed.png -o want.ktx2 --rules none.toml --flip-green --mips 1 --format u16");
  EXPECT_EQ(ReadBytes(dir / "out/unnamed.ktx2"), ReadBytes(dir / "want.ktx2"));
}

TEST_F(Targets, ARuleMayNotTakeAwayTheRoleThatItIsFor) {
  Normal("in/unnamed.png");
  Rules("[[rule]]\nmatch = '**'\nroles = ['normal']\nswizzle = 'b00'\n");
  EXPECT_THAT(Files("convert in/unnamed.png -o out", 1)[0]["error"].get<std::string>(),
              HasSubstr("a rule for the role normal"));
}

TEST_F(Targets, RedoOnlyWhatChanged) {
  constexpr std::string_view kRun = "convert in -o out --target all";
  Files("convert in -o out --target pc");
  EXPECT_EQ(Redone(kRun).size(), 6);
  EXPECT_THAT(Redone(kRun), IsEmpty());
  Noise("in/wall_albedo.png", 20);
  EXPECT_THAT(Redone(kRun), ElementsAre("pc wall_albedo", "phone wall_albedo", "web wall_albedo"));
  Rules("[[rule]]\nmatch = '**'\ntargets = ['web']\nroles = ['normal']\nflip-green = true\n");
  EXPECT_THAT(Redone(kRun), ElementsAre("web crate_normal"));
  Rules("[[rule]]\nmatch = 'wall*'\ntargets = ['phone']\nskip = true\n");
  Files("convert in -o out --target all --prune");
  EXPECT_THAT(Outputs("out/phone"), Not(testing::Contains("wall_albedo.ktx2")));
  EXPECT_THAT(Outputs("out/web"), testing::Contains("wall_albedo.ktx2"));
}

TEST_F(Targets, AnOutputInAnEarlierContainerIsAnOrphan) {
  Files("convert in -o out --target pc");
  Rules("[[rule]]\nmatch = 'wall*'\ncontainer = 'ktx2'\n");
  EXPECT_THAT(Lintex("convert in -o out --target pc").err,
              HasSubstr("its output out/pc/wall_albedo.dds remains"));
  Files("convert in -o out --target pc --prune");
  EXPECT_THAT(Outputs("out/pc"),
              ElementsAre("props/crate_albedo.dds", "props/crate_normal.dds", "wall_albedo.ktx2"));
}

TEST_F(Targets, AmongTheSourcesTakeNoOutputForAnInput) {
  Files("convert in -o in --target all");
  EXPECT_EQ(Files("convert in -o in --target all").size(), 9);
  EXPECT_THAT(Redone("convert in -o in --target all"), IsEmpty());
}

TEST_F(Targets, ShardsKeepASourceTogetherAndMergeToOneRun) {
  ManyTextures(7);
  dir.Write("in/m.gltf", ModelOf({"wall_albedo.png"}).dump());
  dir.Write("in/lintex.toml",
            "[target.a]\nbudget = '1K'\n[target.b]\nmax-size = 8\nbudget = '1M'\n"
            "[[rule]]\nmatch = 'set1/'\ntargets = ['a']\nskip = true\n");
  const std::string run = "convert in -o out --target all --models";
  const RunResult single = Lintex(run + " --report -");
  EXPECT_EQ(single.exit_code, 1);
  EXPECT_THAT(single.err, HasSubstr("--budget for a: the outputs need"));
  EXPECT_THAT(single.err, Not(HasSubstr("--budget for b")));
  fs::rename(dir / "out", dir / "single");
  std::map<std::string, std::set<int>> shards_of;
  for (int k = 1; k <= 3; ++k) {
    EXPECT_EQ(Lintex(fmt::format("{0} --shard {1}/3 --report s{1}.json", run, k)).exit_code, 0);
    const nlohmann::json report = nlohmann::json::parse(ReadText(dir / fmt::format("s{}.json", k)));
    for (const nlohmann::json& file : report["files"]) shards_of[file["input"]].insert(k);
  }
  for (const auto& [input, shards] : shards_of) EXPECT_EQ(shards.size(), 1) << input;
  for (const std::string name : {"/a", "/b"}) ExpectSameOutputs("out" + name, "single" + name);
  EXPECT_EQ(Lintex("merge s1.json s2.json s3.json -o -").out, single.out);
  Files(run + " --budget 1M");
}

TEST_F(Targets, DepfilesAndFingerprintsHaveEachOutput) {
  const std::string rules = Lintex("convert in -o out --target pc,web --depfile -").out;
  for (const char* output : {"out/pc/wall_albedo.dds", "out/web/wall_albedo.ktx2"})
    EXPECT_THAT(rules, HasSubstr(fmt::format("{}: \\\n  in/lintex.toml \\\n  in/wall_albedo.png\n", output)));
  ASSERT_EQ(Lintex("fingerprint in/wall_albedo.png -o prints --target pc,web").exit_code, 0);
  EXPECT_THAT(Outputs("prints"), ElementsAre("pc/wall_albedo.dds.txt", "web/wall_albedo.ktx2.txt"));
}

TEST_F(Targets, APackMayBeForSomeOnly) {
  Rules("[[pack]]\nmatch = 'wall*'\ntargets = ['phone']\noutput = '{base}_mask'\nred = '{stem}{ext}'\n");
  Files("convert in -o out --target pc,phone");
  EXPECT_THAT(Outputs("out/phone"), testing::Contains("wall_mask.ktx2"));
  EXPECT_EQ(Outputs("out/pc").size(), 3);
}

TEST_F(Targets, AFormatOfAnotherPlatformBringsANote) {
  const auto is_noted = [&](std::string_view flags) {
    return std::ranges::count(Codes(Files(fmt::format("convert in/wall_albedo.png -o out {}", flags))[0]),
                              "foreign-format");
  };
  Rules("[[rule]]\nmatch = '**'\ncolor-format = 'bc1'\n");
  EXPECT_EQ(is_noted("--target phone"), 1);
  EXPECT_EQ(is_noted("--target phone"), 1);  // Unchanged.
  EXPECT_EQ(is_noted("--preset mobile"), 1);
  EXPECT_EQ(is_noted("--target pc"), 0);
  EXPECT_EQ(is_noted("--target phone --color-format bc1"), 0);
  Rules("[[rule]]\nmatch = '**'\ntargets = ['phone']\ncolor-format = 'bc1'\n");
  EXPECT_EQ(is_noted("--target phone"), 0);
}

TEST_F(Targets, TellOnceWhatAllFindOfASource) {
  Gray("in/thing.png");
  const std::string said = Lintex("convert in/thing.png -o out --target all").err;
  EXPECT_THAT(said, HasSubstr("in/thing.png: "));
  EXPECT_EQ(said.find("[role-guessed]"), said.rfind("[role-guessed]"));
  EXPECT_THAT(said, HasSubstr("\nphone: 1 converted"));
}

TEST_F(Targets, OneMayGoToAFile) {
  EXPECT_EQ(Files("convert in/wall_albedo.png -o wall.ktx2 --target phone")[0]["width"], 16);
  EXPECT_THAT(Refusal("convert in/wall_albedo.png -o out/wall.ktx2 --target all"), HasSubstr("one target"));
}

TEST_F(Targets, MustBeDefinedForEveryInput) {
  EXPECT_THAT(Refusal("convert in -o out --target phoen"), HasSubstr("did you mean 'phone'?"));
  EXPECT_THAT(Refusal("convert in -o out --target pc,"), HasSubstr("empty"));
  Color("other/a_albedo.png");
  EXPECT_THAT(Refusal("convert in other -o out --target all"),
              HasSubstr("other/a_albedo.png has no lintex.toml"));
  dir.Write("in/props/lintex.toml", "[target.pc]\n");
  EXPECT_THAT(Refusal("convert in -o out --target web"), HasSubstr("in/props/lintex.toml"));
}

TEST_F(Targets, MistakesInTheRulesNameTheirLine) {
  const std::pair<std::string_view, std::string_view> cases[] = {
      {"[target.'../up']", "1: the target '../up' cannot name a folder"},
      {"[target.nul]", "cannot name a folder"},
      {"[target.all]", "stands for every target"},
      {"[target.PC]\n[target.pc]", "would share a folder"},
      {"[[target]]", "[target.NAME]"},
      {"[target]\npreset = 'web'", "2: a target starts with"},
      {"[target.pc]\npresett = 'web'", "2: unknown key 'presett'; did you mean 'preset'?"},
      {"[target.pc]\nbudget = 'much'", "2: "},
      {"[target.phone]\n[[rule]]\nmatch = '*'\ntargets = ['phne']",
       "4: this file has no target 'phne'; did you"},
      {"[[rule]]\nmatch = '*'\nroles = []", "3: 'roles' is empty"},
      {"[[rule]]\nmatch = '*'\nroles = ['colr']", "3: unknown value 'colr'"},
      {"[[rule]]\nmatch = '*'\nroles = ['ui']\ncontainer = 'png'", "4: 'container' cannot go with 'roles'"}};
  for (const auto& [text, message] : cases) {
    dir.Write("in/lintex.toml", text);
    EXPECT_THAT(Refusal("convert in -o out"), HasSubstr(message)) << text;
  }
}

TEST_F(Targets, PruningKeepsTheLastOutputOfASourceThatCannotBeRead) {
  Files("convert in/wall_albedo.png -o floats/sky_color.tif --format f32");
  dir.Write("floats/lintex.toml", "[target.old]\nengine = 'godot3'\n");
  Files("convert floats -o out --target old --prune");
  ASSERT_THAT(Outputs("out/old"), ElementsAre("sky_color.hdr"));
  dir.Write("floats/sky_color.tif", "II*");
  Files("convert floats -o out --target old --prune", 1);
  EXPECT_THAT(Outputs("out/old"), ElementsAre("sky_color.hdr"));
}

TEST_F(Targets, AnEmbeddedImageUnderAnotherNameLeavesAnOrphan) {
  dir.Write("models/g.glb", GlbAround(ReadBytes(dir / "in/wall_albedo.png")));
  for (const char* keeps : {"false", "true"}) {
    dir.Write("models/lintex.toml", fmt::format("[target.pc]\nkeep-extension = {}\n", keeps));
    Files("convert models -o out --target pc --prune");
  }
  EXPECT_THAT(Outputs("out/pc"), ElementsAre("g/skin.png.ktx2"));
}

}  // namespace
}  // namespace lintex::test
