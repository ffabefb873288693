#include "options/option_table.h"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "lintex/convert.h"
#include "support/run.h"

namespace lintex::test {
namespace {

using testing::HasSubstr;
using testing::Not;

// One gray texel.
constexpr std::string_view kPicture = "P2 1 1 255 128\n";

TEST(Library, RefusesWhatTheCommandLineRefuses) {
  const std::pair<const char*, std::function<void(Job&)>> faults[] = {
      {"mips", [](Job& job) { job.options.mips = 0; }},
      {"max-size", [](Job& job) { job.options.max_size = 0; }},
      {"gamma", [](Job& job) { job.options.gamma = 0; }},
      {"contrast", [](Job& job) { job.options.contrast = NAN; }},
      {"paper-white", [](Job& job) { job.options.paper_white = INFINITY; }},
      {"alpha-coverage", [](Job& job) { job.options.alpha_coverage = -1; }},
      {"format", [](Job& job) { job.options.format = static_cast<Format>(999); }},
      {"container", [](Job& job) { job.options.container = static_cast<Container>(-1); }},
      {"dither-roles", [](Job& job) { job.options.dither_roles = std::vector{static_cast<Role>(9)}; }},
      {"input-transfer",
       [](Job& job) {
         job.options.input_transfer = Transfer{Curve::kGamma, 0};
       }},
      {"input-transfer", [](Job& job) { job.options.input_transfer = Transfer{static_cast<Curve>(99)}; }},
      {"output-transfer", [](Job& job) { job.options.output_transfer = Transfer{Curve::kHlg}; }},
      {"roughness-from", [](Job& job) { job.options.roughness_from = ""; }},
      {"role-guessed", [](Job& job) { job.options.ignore = {"role-gessed"}; }},
      {"'role'", [](Job& job) { job.options.automatic = {"rol"}; }},
      {"threads", [](Job& job) { job.threads = -1; }},
      {"memory", [](Job& job) { job.memory = 0; }},
      {"limit", [](Job& job) { job.limits.side = 0; }},
      {"enumerator", [](Job& job) { job.simd = static_cast<Simd>(77); }},
      {"0/2", [](Job& job) {
         job.shard = Shard{0, 2};
       }}};
  const TempDir dir;
  const Job valid = {.inputs = {dir.Write("a.pgm", kPicture)}, .output = dir / "out"};
  for (const auto& [name, spoil] : faults) {
    Job job = valid;
    spoil(job);
    EXPECT_THAT([&] { Convert(job); }, testing::ThrowsMessage<UsageError>(HasSubstr(name)));
    EXPECT_THROW(Inspect(job), UsageError) << name;
  }
  EXPECT_FALSE(fs::exists(dir / "out"));
  EXPECT_EQ(Convert(valid).files.at(0).status, Status::kConverted);
}

TEST(OptionTable, EachChoiceIsAValidValue) {
  for (const OptionSpec& option : OptionTable()) {
    for (const std::string_view choice : option.choices) {
      TextureOptions options;
      SetOption(options, option, choice == "gamma:G" ? "gamma:2" : choice);
      EXPECT_NO_THROW(ValidateOptions(options)) << option.name << '=' << choice;
    }
  }
}

TEST(Switches, EachHasAFlagThatUndoesIt) {
  const std::string help = RunLintex(TempDir(), {"convert", "--help"}).out;
  for (const OptionSpec& option : OptionTable()) {
    if (option.value.empty()) {
      EXPECT_THAT(help, HasSubstr(fmt::format("--{} ", option.negation))) << option.name;
    }
  }
}

TEST(Switches, AFlagUndoesARuleAndTheLaterFlagWins) {
  const TempDir dir;
  dir.Write("a.pgm", kPicture);
  dir.Write("m.mtl", "map_Pr a.pgm");
  dir.Write("lintex.toml", "[[rule]]\nmatch = '*'\nno-materials = true");
  const auto reason = [&](std::vector<std::string> flags) {
    flags.insert(flags.begin(), {"inspect", "a.pgm"});
    return RunLintex(dir, flags).out;
  };
  EXPECT_THAT(reason({}), Not(HasSubstr("map_Pr")));
  EXPECT_THAT(reason({"--materials"}), HasSubstr("map_Pr"));
  EXPECT_THAT(reason({"--no-materials", "--materials"}), HasSubstr("map_Pr"));
  EXPECT_THAT(reason({"--materials", "--no-materials"}), Not(HasSubstr("map_Pr")));

  dir.Write("lintex.toml", "[[rule]]\nmatch = '*'\nzstd = true");
  EXPECT_EQ(RunLintex(dir, {"convert", "a.pgm", "-o", "a.dds"}).exit_code, 2);
  EXPECT_EQ(RunLintex(dir, {"convert", "a.pgm", "-o", "a.dds", "--no-zstd"}).exit_code, 0);
}

TEST(Help, CheckListsOnlyTheOptionsAboutSources) {
  const std::string help = RunLintex(TempDir(), {"check", "--help"}).out;
  EXPECT_THAT(help, HasSubstr("--input-alpha"));
  EXPECT_THAT(help, Not(HasSubstr("--output-alpha")));
}

}  // namespace
}  // namespace lintex::test
