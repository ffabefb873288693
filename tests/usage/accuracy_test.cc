// The roles of public textures, labelled by the material slots that their authors used them in. The weights
// were fitted to these sets among others, so the figures guard against change; docs/roles.md has those for
// unseen trees.
#include <map>
#include <nlohmann/json.hpp>

#include "support/run.h"

namespace lintex::test {
namespace {

nlohmann::json Measure(std::string_view set, const std::vector<std::string>& flags) {
  const TempDir dir;
  std::vector<std::string> command = {"python3",
                                      ToUtf8(SourceDir() / "scripts/role_accuracy.py"),
                                      ToUtf8(SharedData(set)),
                                      "--lintex",
                                      LintexPath(),
                                      "--json"};
  command.insert(command.end(), flags.begin(), flags.end());
  const RunResult run = RunTool(dir.path(), command);
  EXPECT_EQ(run.exit_code, 0) << run.err;
  return nlohmann::json::parse(run.out);
}

void ExpectAccurate(const nlohmann::json& run, std::string_view share, double least) {
  EXPECT_GE(run.at(share).get<double>(), least) << run;
  EXPECT_LE(200 * run.at("wrong_at_high").get<int>(), run.at("high").get<int>()) << run;
  EXPECT_EQ(run.at("normals_as_color"), 0) << run;
}

TEST(RoleAccuracy, HoldsOnGameTrees) {
  REQUIRE_SHARED_DATA();
  REQUIRE_TOOL("python3");
  const nlohmann::json runs = Measure("trees", {"--runs", "materials", "images"});
  ExpectAccurate(runs.at("materials"), "right_by_tree", 0.99);
  ExpectAccurate(runs.at("images"), "right_by_tree", 0.97);
}

TEST(RoleAccuracy, HoldsOnTheImagesOfModels) {
  REQUIRE_SHARED_DATA();
  REQUIRE_TOOL("python3");
  const nlohmann::json runs = Measure("roles", {"--runs", "images", "nameless"});
  ExpectAccurate(runs.at("images"), "right", 0.97);
  ExpectAccurate(runs.at("nameless"), "right", 0.95);
}

// The JSON of a command's files, by input. A file that the command cannot read has no role.
std::map<std::string, nlohmann::json> RolesFrom(const std::string& command, const fs::path& folder) {
  const TempDir dir;
  const RunResult run = RunTool(dir.path(), {LintexPath(), command, "--json", ToUtf8(folder)});
  const nlohmann::json report = nlohmann::json::parse(run.out);
  std::map<std::string, nlohmann::json> roles;
  for (const nlohmann::json& file : report.at("files")) {
    if (!file.at("role").is_null()) roles[file.at("input")] = {file.at("role"), file.at("confidence")};
  }
  return roles;
}

TEST(RoleAccuracy, InspectAndCheckGiveEveryPublicFileTheSameRole) {
  REQUIRE_SHARED_DATA();
  const auto checked = RolesFrom("check", SharedData(""));
  const auto inspected = RolesFrom("inspect", SharedData(""));
  EXPECT_GT(inspected.size(), 700);
  for (const auto& [input, role] : inspected) {
    ASSERT_TRUE(checked.contains(input)) << input;
    EXPECT_EQ(checked.at(input), role) << input;
  }
}

}  // namespace
}  // namespace lintex::test
