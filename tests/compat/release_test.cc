// What each release took and wrote, as scripts/testdata/release.py recorded it. All goes through the program.
// The first two releases both called themselves 0.1.0, so the second is named after its commit.
#include "cli/cli_support.h"

namespace lintex::test {
namespace {

using Json = nlohmann::json;
using testing::ElementsAre;

class Release : public Cli {
 protected:
  explicit Release(const std::string& name) {
    fs::copy(SourceDir() / "testdata" / ("release-" + name), dir.path(), fs::copy_options::recursive);
  }

  // Each line's first word, and the rest of it.
  std::vector<std::pair<std::string, std::string>> Index(std::string_view name) const {
    std::vector<std::pair<std::string, std::string>> rows;
    const std::string text = ReadText(dir / name);
    for (const std::string_view line : Split(Trim(text), '\n'))
      rows.emplace_back(line.substr(0, line.find(' ')), line.substr(line.find(' ') + 1));
    return rows;
  }

  Json Recorded(std::string_view name) const { return Json::parse(ReadText(dir / "reports" / name)); }
};

struct Release010 : Release {
  Release010() : Release("0.1.0") {}
};

struct SecondRelease : Release {
  SecondRelease() : Release("d242cd0") {}
};

struct EveryRelease : Release, testing::WithParamInterface<const char*> {
  EveryRelease() : Release(GetParam()) {}
};

// The command lines are split by their command, so that they can run side by side.
struct ReleasedCommand : Release, testing::WithParamInterface<std::tuple<const char*, const char*>> {
  ReleasedCommand() : Release(std::get<0>(GetParam())) {}
};

const auto kReleases = testing::Values("0.1.0", "d242cd0");

std::string AsTestName(std::string name) {
  std::ranges::replace(name, '.', '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Of, EveryRelease, kReleases,
                         [](const auto& each) { return AsTestName(each.param); });
INSTANTIATE_TEST_SUITE_P(Of, ReleasedCommand,
                         testing::Combine(kReleases,
                                          testing::Values("convert", "inspect", "preview", "others")),
                         [](const auto& each) {
                           return AsTestName(std::get<0>(each.param)) + '_' + std::get<1>(each.param);
                         });

TEST_P(ReleasedCommand, TakesEveryFlagAndValueWithTheSameExitCode) {
  int count = 0;
  for (const auto& [exit_code, line] : Index("exit-codes.txt")) {
    const std::string command = line.substr(0, line.find(' '));
    const bool is_large = command == "convert" || command == "inspect" || command == "preview";
    if (std::get<1>(GetParam()) != (is_large ? command : "others")) continue;
    for (const char* folder : {"out", "faces", "site"}) fs::remove_all(dir / folder);
    const RunResult run = Lintex(line);
    EXPECT_EQ(std::to_string(run.exit_code), exit_code) << line << "\n" << run.err;
    ++count;
  }
  EXPECT_GT(count, 50);
}

// Such as "/files/[]/width: number". Null stands in for any type, so it is left out.
void AddKeys(const Json& value, const std::string& path, std::set<std::string>& keys) {
  keys.insert(path);
  if (!value.is_null()) keys.insert(path + ": " + value.type_name());
  if (!value.is_structured()) return;
  for (const auto& item : value.items())
    AddKeys(item.value(), path + "/" + (value.is_array() ? "[]" : item.key()), keys);
}

TEST_P(EveryRelease, ReportsKeepEveryKeyAndItsType) {
  for (const auto& [name, line] : Index("reports/index.txt")) {
    std::set<std::string> before;
    std::set<std::string> now;
    AddKeys(Recorded(name), "", before);
    fs::remove_all(dir / "out");
    const Json printed = Json::parse(Lintex(line).out);
    AddKeys(printed, "", now);
    EXPECT_THAT(now, testing::IsSupersetOf(before)) << line;
    EXPECT_EQ(printed.value("schema", 0), Recorded(name).value("schema", 0)) << line;
  }
}

TEST_P(EveryRelease, ItsShardReportsMerge) {
  const Json merged =
      Json::parse(Lintex("merge reports/shard-2.json reports/shard-1.json -o -").out).flatten();
  const Json recorded = Recorded("merge.json").flatten();
  for (const auto& item : recorded.items()) EXPECT_EQ(merged.at(item.key()), item.value()) << item.key();
}

TEST_P(EveryRelease, ItsRulesMeanTheSame) {
  const Json files = Files("inspect art --rules rules.toml");
  const Json recorded = Recorded("rules.json").at("files");
  ASSERT_EQ(files.size(), recorded.size());
  for (size_t i = 0; i < files.size(); ++i) {
    for (const char* key :
         {"input", "role", "input_transfer", "output_transfer", "format", "width", "levels"})
      EXPECT_EQ(files[i].at(key), recorded[i].at(key)) << i << " " << key;
  }
}

// Each was made from one flat color, which must come back whatever its curve, primaries and alpha became.
TEST_P(EveryRelease, ItsTexturesAreReadByTheirLabels) {
  for (const auto& [name, rest] : Index("textures/index.txt")) {
    SCOPED_TRACE(fmt::format("{} {}", name, rest));
    const std::vector<std::string_view> words = Split(rest, ' ');
    // In 0.1.0 a label said "ui" or "not color", and left color to be worked out.
    const Json file = Files(fmt::format("convert textures/{} -o back.dds --format u8 --mips none{}", name,
                                        words[0] == "color" ? " --role color" : ""))[0];
    EXPECT_EQ(file.at("role"), words[0]);
    const Bytes back = ReadBytes(dir / "back.dds");
    // In RGBE the small channels share the large one's exponent.
    const bool has_five_bits =
        IsListed(words.back(), "bc1a bc2 etc1s") || rest.find("bc1 ") != std::string::npos;
    const int tolerance = has_five_bits || name.ends_with(".hdr") ? 4 : 1;
    for (size_t c = 0; c < 4; ++c)
      EXPECT_NEAR(back[back.size() - 4 + c], std::stoi(std::string(words[1 + c])), tolerance) << c;
  }
}

TEST_P(EveryRelease, ItsRampsAreRead) {
  for (const std::string& name : FilesBelow(dir / "ramps")) {
    if (!name.starts_with("gamma.")) continue;
    const Json file = Json::parse(Lintex("ramp check --json ramps/" + name).out).at("files").at(0);
    for (const char* channel : {"red", "green", "blue"})
      EXPECT_NEAR(file.at("channels").at(channel).at("gamma").get<double>(), 1.2, 0.01) << name;
  }
}

TEST_P(EveryRelease, ItsStateTellsWhatToPrune) {
  fs::remove(dir / "art/wall_normal.png");
  fs::remove(dir / "art/wall_roughness.png");
  dir.Write("cooked/wall_roughness.ktx2", "an artist's work");
  EXPECT_EQ(Lintex("convert art -o cooked").exit_code, 0);
  EXPECT_EQ(Outputs("cooked").size(), 3);
  EXPECT_EQ(Lintex("convert art -o cooked --prune").exit_code, 0);
  EXPECT_THAT(Outputs("cooked"), ElementsAre("wall_albedo.ktx2", "wall_roughness.ktx2"));
}

TEST_F(Release010, ItsStateIsMigratedWholeEvenByAJobThatTakesOneFile) {
  Files("inspect art -o cooked");
  EXPECT_THAT(FilesBelow(dir / "cooked/.lintex"), ElementsAre("state-1"));
  Files("convert art/wall_albedo.png -o cooked");
  EXPECT_THAT(FilesBelow(dir / "cooked/.lintex"), ElementsAre("lock", "state-3"));
  fs::remove(dir / "art/wall_normal.png");
  Files("convert art/wall_albedo.png -o cooked --prune");
  EXPECT_THAT(Outputs("cooked"), ElementsAre("wall_albedo.ktx2", "wall_roughness.ktx2"));
}

TEST_P(EveryRelease, ItsStateTellsOutputsFromSources) {
  const Json files = Files("convert together -o together --container tga");
  ASSERT_EQ(files.size(), 1);
  EXPECT_EQ(files[0].at("input"), "together/sign_albedo.png");
}

TEST_F(SecondRelease, ItsPacksAndCubesMeanTheSame) {
  const Json files = Files("inspect tree");
  const Json recorded = Recorded("tree.json").at("files");
  ASSERT_EQ(files.size(), recorded.size());
  for (size_t i = 0; i < files.size(); ++i) {
    for (const char* key : {"input", "role", "format", "width", "height", "levels"})
      EXPECT_EQ(files[i].at(key), recorded[i].at(key)) << i << " " << key;
  }
}

TEST_F(SecondRelease, ItsModelsAreReadAndReplacedAsLintexsOwn) {
  for (const std::string name : {"outputs/crate.glb", "outputs/crate.gltf"}) {
    const Json files = Files("inspect " + name);
    ASSERT_EQ(files.size(), 2);
    EXPECT_EQ(files[0].at("role"), "color");
    EXPECT_EQ(files[1].at("role"), "normal");
    EXPECT_EQ(Files("convert tree/crate.gltf -o " + name).back().at("status"), "converted");
  }
}

TEST_F(SecondRelease, ItsFolderIsTakenOverWithItsOrphans) {
  for (const char* name : {"tree/crate.gltf", "tree/crate_normal.png", "tree/wall_ao.png"})
    fs::remove(dir / name);
  const std::vector<std::string> before = Outputs("shipped");
  EXPECT_THAT(Lintex("convert tree -o shipped --models").err, testing::HasSubstr("orphaned-output"));
  EXPECT_EQ(Outputs("shipped"), before);
  Files("convert tree -o shipped --models --prune");
  EXPECT_THAT(Outputs("shipped"), ElementsAre("crate_albedo.ktx2", "sky.ktx2"));
}

TEST_F(Release010, AProgramWrittenForItsHeadersBuildsAndRuns) {
  const RunResult run = RunTool(dir.path(), {ProgramPath("program_for_0_1_0")});
  EXPECT_EQ(run.exit_code, 0) << run.out << run.err;
  EXPECT_THAT(Outputs(), ElementsAre("art/wall_albedo.dds"));
}

}  // namespace
}  // namespace lintex::test
