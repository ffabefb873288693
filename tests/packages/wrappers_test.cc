// The Python module, the script for npm, the hook and the action, on this build. scripts/test-ports.sh tries
// the real packages.
#include <set>

#include "codecs/decode.h"
#include "packages/package_support.h"

namespace lintex::test {
namespace {

class Wrappers : public Packaged {
 protected:
  void SetUp() override { SKIP_IF_SANITIZED(); }

  // The first Python that has these modules.
  std::string PythonWith(std::string_view modules) const {
    std::string found = Do(fmt::format(
        "for python in /usr/bin/python3 python3; do ! $python -c 'import {}' || exec printf $python; done",
        modules));
    if (found.empty()) StopForWantOf(fmt::format("Python with {}", modules));
    return found;
  }
};

TEST_F(Wrappers, ThePythonModulePassesItsTestsAndRunsTheManualsRecipe) {
  const std::string out = InProject(fmt::format(R"(mkdir site; cp -R "$checkout/packages/python/lintex" site/
    ln -s "$built" site/lintex/native; export PYTHONPATH=$PWD/site
    {0} -B "$checkout/tests/packages/python_test.py"; recipe 'From Python' python | {0})",
                                                PythonWith("numpy")));
  EXPECT_THAT(out, testing::AllOf(HasSubstr("cooked/brick/brick_normal.ktx2 normal bc5\n"),
                                  testing::EndsWith(" data\n")));
}

TEST_F(Wrappers, NpxRunsTheProgramWithItsStreamsItsStatusAndItsSignals) {
  REQUIRE_TOOL("npm");
  InProject(
      R"sh(export HOME=$PWD npm_config_offline=true npm_config_audit=false npm_config_update_notifier=false
    mkdir -p build package/native/other-system; echo {} >package.json; touch package/native/other-system/lintex
    cp "$checkout"/packages/npm/* package/; tar -czf build/lintex-0.tgz package
    recipe 'From npm' sh >recipe.sh; sed 1q recipe.sh | sh -e)sh");
  EXPECT_THAT(Shell("node_modules/.bin/lintex").err, HasSubstr("has lintex for other-system, but not for "));
  EXPECT_EQ(InProject(R"sh(export HOME=$PWD npm_config_offline=true npm_config_update_notifier=false
    ln -s "$built" "node_modules/lintex/native/$(node -p 'process.platform + "-" + process.arch')"
    sed 1d recipe.sh | sh -e
    wrapped=node_modules/.bin/lintex albedo=assets/brick/brick_albedo.png
    $wrapped convert - --name $albedo -o - --preset web <$albedo | cmp - cooked/brick/brick_albedo.ktx2
    $wrapped convert --wrong || echo $?
    mkfifo list; $wrapped check --files-from list & exec 3>list
    kill $!; wait $! || echo $?
    (echo x >&3) || echo nobody reads)sh"),
            "2\n143\nnobody reads\n");
}

TEST_F(Wrappers, PreCommitChecksOnlyImages) {
  for (const char* tool : {"git", "pre-commit"}) REQUIRE_TOOL(tool);
  Color("game/-wall_albedo.PNG");
  dir.Write("game/notes.png.txt", "no image");
  const std::string start = R"(export PRE_COMMIT_HOME=$PWD/home GIT_{AUTHOR,COMMITTER}_{NAME,EMAIL}=a
    commit() { git add -A; git -c commit.gpgsign=false commit -qm message 2>&1; }
    )";
  EXPECT_THAT(
      InProject(
          start +
          R"(git init -qb main lintex; cp "$checkout/.pre-commit-hooks.yaml" lintex/; (cd lintex; commit)
    cd game; git init -q; recipe 'Before a commit' yaml >.pre-commit-config.yaml; pre-commit install; commit)"),
      testing::ContainsRegex("lintex check\\.+Passed"));
  dir.Write("game/bad.tga", "no image");
  EXPECT_THAT(InProject(start + "cd game; ! commit"),
              testing::AllOf(HasSubstr("Failed"), HasSubstr("bad.tga")));
}

TEST(Hook, TakesTheExtensionsThatAFolderIsSearchedFor) {
  const std::string hooks = ReadText(SourceDir() / ".pre-commit-hooks.yaml");
  const size_t start = hooks.rfind('(') + 1;
  std::set<std::string> listed, known;
  for (const std::string_view name :
       Split(std::string_view(hooks).substr(start, hooks.rfind(')') - start), '|'))
    listed.insert(fmt::format(".{}", Trim(name)));
  // The candidates are the words in quotes of the two tables of formats.
  for (const char* table : {"src/codecs/decode.cc", "src/codecs/helper_formats.cc"}) {
    std::string text = ReadText(SourceDir() / table);
    std::ranges::replace(text, '"', ' ');
    for (const std::string_view word : Split(text, ' ')) {
      if (word.starts_with('.') && IsImageExtension(word)) known.emplace(word);
    }
  }
  EXPECT_EQ(listed, known);
}

TEST_F(Wrappers, TheActionsStepsPassTheirTests) {
  REQUIRE_TOOL("git");
  InProject(fmt::format(R"({} -B "$checkout/tests/packages/action_test.py")", PythonWith("yaml")));
}

}  // namespace
}  // namespace lintex::test
