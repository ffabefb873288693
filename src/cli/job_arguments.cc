#include "cli/job_arguments.h"

#include "base/words.h"
#include "cli/print.h"
#include "options/job_checks.h"
#include "options/option_table.h"
#include "options/pack_parts.h"
#include "os/file.h"
#include "plan/file_list.h"
#include "report/json.h"
#include "store/protection.h"

namespace lintex::cli {
namespace {

std::vector<fs::path> ReadList(const fs::path& list) {
  try {
    return ReadFileList(list);
  } catch (const Error& error) {
    FailUsage("--files-from {}: {}", ToUtf8(list), error.what());
  }
}

Argument Count(std::string names, std::string help, uint64_t& into) {
  return {std::move(names), "N", std::move(help),
          [&into](std::string_view text) { into = ParseIntegerIn(text, 1, INT64_MAX); }};
}

void DeclareOption(const OptionSpec& option, TextureOptions& into, std::vector<Argument>& arguments) {
  arguments.push_back({.names = fmt::format("--{}", option.name),
                       .value = std::string(option.value),
                       .help = std::string(option.help),
                       .set = [&into, &option](std::string_view text) { SetOption(into, option, text); },
                       .choices = option.choices,
                       .repeated = option.adds_up,
                       .heading = HeadingOf(option.purpose)});
  if (option.negation.empty()) return;
  arguments.push_back({.names = "--" + option.negation,
                       .help = fmt::format("Undo --{}, or a rule that sets it", option.name),
                       .set = [&into, &option](std::string_view) { SetOption(into, option, "false"); },
                       .heading = HeadingOf(option.purpose)});
}

}  // namespace

Job JobArguments::Finish() const {
  if (job.inputs.empty() && files_from.empty() && job.pack.empty())
    FailUsage("no input is given; see --help");
  Job whole = job;
  if (files_from.empty()) return whole;
  for (fs::path& path : ReadList(files_from)) whole.inputs.push_back(std::move(path));
  return whole;
}

Plan JobArguments::PlanJob(const Job& whole, const fs::path& other_file, OutputFolders output_folders,
                           RuleAssemblies rule_assemblies) const {
  Plan plan = MakePlan(whole, output_folders, rule_assemblies);
  CheckSideFiles(std::array{report, other_file}, std::array{files_from, job.rules}, plan);
  return plan;
}

JobPlan JobArguments::PlanAllTargets(const Job& whole, const fs::path& other_file) const {
  JobPlan planned = PlanTargets(whole);
  for (const TargetPlan& target : planned.targets)
    CheckSideFiles(std::array{report, other_file}, std::array{files_from, job.rules}, target.plan);
  return planned;
}

void JobArguments::SaveReport(const Report& done, const std::optional<ShardPart>& part) const {
  if (report == "-") return PrintResult(ReportToJson(done, part));
  if (!report.empty()) os::WriteFile(report, AsBytes(ReportToJson(done, part)));
}

std::vector<Argument> DeclareJob(JobArguments& into, JobScope scope) {
  Job& job = into.job;
  std::vector<Argument> arguments = {
      PathsArgument("INPUT", "Images, folders (searched recursively) and models", job.inputs),
      PathArgument("--files-from", "FILE", "More inputs, one on each line; - is standard input",
                   into.files_from),
      {.names = "--exclude",
       .value = "GLOB",
       .help = "Leave out the files and folders that match; may be repeated",
       .set = [&job](std::string_view text) { job.exclude.emplace_back(text); },
       .repeated = true},
      PathArgument("--rules", "FILE", "Use these rules instead of the nearest lintex.toml", job.rules),
  };
  for (const OptionSpec& option : OptionTable()) {
    if (scope == JobScope::kOutputs || option.about_source) DeclareOption(option, job.options, arguments);
  }
  if (scope == JobScope::kOutputs) {
    arguments.push_back({.names = "--target",
                         .value = "NAME,...",
                         .help = "Build these targets of the rules file, or all, each into OUT/NAME/",
                         .set =
                             [&job](std::string_view text) {
                               for (const std::string_view name : Split(text, ','))
                                 job.targets.emplace_back(Trim(name));
                             },
                         .repeated = true});
    arguments.push_back(PathArgument("--root", "DIR", "Keep every input's path below this folder", job.root));
    arguments.push_back(FlagArgument(
        "--cubemap", "Make a cube of six inputs (+X -X +Y -Y +Z -Z), or of one panorama, cross or strip",
        job.cubemap));
    arguments.push_back(FlagArgument("--array", "Join the inputs into an array", job.array));
    arguments.push_back(
        FlagArgument("--volume", "Join the inputs as the slices of a 3D texture", job.volume));
  }
  const std::vector<Argument> rest = {
      PathArgument("--report", "FILE", "Write a JSON report; - is standard output", into.report),
      FlagArgument("--strict", "Let a warning fail its file", job.strict),
      {"--threads", "N", "How many threads to use (default: all cores)",
       [&job](std::string_view text) {
         job.threads = static_cast<int>(ParseIntegerIn(text, 1, kMaxThreads));
       }},
      {"--simd", "WORD", "The instruction set",
       [&job](std::string_view text) { job.simd = ParseWord<Simd>(text); }, Names<Simd>()},
      {"--memory", "SIZE", "Memory for the textures in flight, such as 512M (default 2G)",
       [&job](std::string_view text) { job.memory = ParseByteSize(text); }},
      Count("--limit-side", "Refuse images with a longer side (default 32768)", job.limits.side),
      Count("--limit-texels", "Refuse images with more texels (default 536870912)", job.limits.texels),
      {"-q,--quiet", "", "Print only errors",
       [&into](std::string_view) { into.verbosity = Verbosity::kQuiet; }},
      {"-v,--verbose", "",
       scope == JobScope::kOutputs ? "Print a line for each file and each finding, notes too"
                                   : "Print a line for each texture, and group no findings",
       [&into](std::string_view) { into.verbosity = Verbosity::kVerbose; }},
  };
  arguments.insert(arguments.end(), rest.begin(), rest.end());
  return arguments;
}

void DeclarePack(Job& into, std::vector<Argument>& arguments) {
  for (size_t channel = 0; channel < kPackChannelNames.size(); ++channel) {
    arguments.push_back(
        {.names = fmt::format("--{}", kPackChannelNames[channel]),
         .value = "FILE[:r|g|b|a]|N",
         .help = fmt::format("The {} of a pack: a file's first or named channel, or a constant from 0 to 1",
                             kPackChannelNames[channel]),
         .set = [&into,
                 channel](std::string_view text) { SetPackPart(into.pack, channel, ParsePackPart(text)); },
         .heading = "Pack"});
  }
}

}  // namespace lintex::cli
