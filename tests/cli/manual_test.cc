// The manual says what the program does.
#include <regex>

#include "base/spelling.h"
#include "cli/cli_support.h"
#include "options/option_table.h"

namespace lintex::test {
namespace {

std::vector<std::string> MatchesIn(const std::string& text, const char* pattern) {
  std::vector<std::string> found;
  const std::regex expression(pattern);
  for (auto match = std::sregex_iterator(text.begin(), text.end(), expression);
       match != std::sregex_iterator(); ++match)
    found.push_back((*match)[1]);
  return found;
}

std::string Page(std::string_view name) { return ReadText(SourceDir() / name); }

using Manual = Cli;

TEST_F(Manual, TheCommandsOfGettingStartedWork) {
  fs::copy(SourceDir() / "testdata/sample", dir / "assets", fs::copy_options::recursive);
  dir.Write("model.gltf",
            R"({"asset": {"version": "2.0"}, "images": [{"uri": "assets/brick/brick_albedo.png"}],
    "textures": [{"source": 0}], "materials": [{"emissiveTexture": {"index": 0}}]})");
  const std::vector<std::string> commands =
      MatchesIn(Page("docs/getting-started.md"), R"(\nlintex ([a-z]+ [^\n]*(?:-o|assets)[^\n]*))");
  ASSERT_GE(commands.size(), 12);
  for (const std::string& command : commands) {
    const RunResult run = RunTool(dir.path(), {"sh", "-c", "\"$0\" " + command, LintexPath()});
    ASSERT_EQ(run.exit_code, 0) << command << "\n" << run.err;
  }
  EXPECT_EQ(Files("inspect mod/brick/brick_normal.dds")[0]["stored"]["format"], "BC5_UNORM");
  EXPECT_THAT(ReadText(dir / "small.glb"), testing::HasSubstr("KHR_texture_basisu"));
  EXPECT_EQ(Outputs("tx").size(), Outputs("cooked").size());
}

TEST_F(Manual, TheReadmeShowsWhatInspectPrints) {
  EXPECT_THAT(Page("README.md"),
              testing::HasSubstr(RunTool(SourceDir() / "testdata", {LintexPath(), "inspect", "sample"}).out));
}

TEST_F(Manual, TheTableOfOptionsIsThatOfTheCode) {
  const std::string page = Page("docs/options.md");
  const std::string table = page.substr(0, page.find("## Of a run"));
  std::map<std::string, std::string> rows;  // By flag.
  for (const std::string_view line : Split(table, '\n')) {
    if (!line.starts_with("| `--")) continue;
    for (const std::string& flag : MatchesIn(std::string(Split(line, '|')[1]), "`--([a-z0-9-]+)`"))
      rows[flag] = line;
  }
  for (const OptionSpec& option : OptionTable()) {
    const auto row = rows.extract(std::string(option.name));
    ASSERT_FALSE(row.empty()) << option.name;
    if (row.mapped().find("| the same |") != std::string::npos || option.adds_up || option.name == "naming" ||
        option.name.ends_with("colorspace") || option.name == "dither-roles")
      continue;
    for (const std::string_view choice : option.choices) {
      if (!choice.starts_with("astc")) {
        EXPECT_THAT(row.mapped(), testing::HasSubstr(fmt::format("`{}", choice))) << option.name;
      }
    }
  }
  EXPECT_THAT(rows, testing::IsEmpty());
}

TEST_F(Manual, EveryLinkLeadsToAPageAndAHeading) {
  std::vector<std::string> pages = FilesBelow(SourceDir() / "docs");
  pages.emplace_back("../README.md");
  for (const std::string& name : pages) {
    const fs::path page = SourceDir() / "docs" / name;
    if (page.extension() != ".md") continue;
    for (const std::string& link : MatchesIn(ReadText(page), R"(\]\(([^):]+)\))")) {
      const std::vector<std::string_view> parts = Split(link, '#');
      const fs::path target = parts[0].empty() ? page : page.parent_path() / parts[0];
      ASSERT_TRUE(fs::exists(target)) << name << ": " << link;
      if (parts.size() == 1) continue;
      std::vector<std::string> anchors = MatchesIn(FoldCase(ReadText(target)), R"(\n#+ ([^\n]+))");
      for (std::string& anchor : anchors) {
        std::erase_if(anchor,
                      [](char c) { return std::string_view("`',.:()").find(c) != std::string_view::npos; });
        std::ranges::replace(anchor, ' ', '-');
      }
      EXPECT_THAT(anchors, testing::Contains(parts[1])) << name << ": " << link;
    }
  }
}

}  // namespace
}  // namespace lintex::test
