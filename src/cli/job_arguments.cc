#include "cli/job_arguments.h"

#include <iostream>
#include <iterator>

#include "base/words.h"
#include "batch/inputs.h"
#include "batch/report/json.h"
#include "batch/report/save.h"
#include "cli/print.h"
#include "options/option_table.h"
#include "os/file.h"

namespace lintex::cli {
namespace {

std::vector<fs::path> ReadList(const fs::path& list) {
  if (list == "-") return ParseFileList(AsBytes(std::string(std::istreambuf_iterator<char>(std::cin), {})));
  try {
    return ParseFileList(os::ReadStream(list));
  } catch (const Error& error) {
    FailUsage("--files-from {}: {}", ToUtf8(list), error.what());
  }
}

Argument Count(std::string names, std::string help, uint64_t& into) {
  return {std::move(names), "N", std::move(help),
          [&into](std::string_view text) { into = ParseIntegerIn(text, 1, INT64_MAX); }};
}

}  // namespace

Argument PathArgument(std::string names, std::string value, std::string help, fs::path& into) {
  return {std::move(names), std::move(value), std::move(help), [&into](std::string_view text) {
            if (text.empty()) FailUsage("the path is empty");
            into = PathFromUtf8(text);
          }};
}

Argument FlagArgument(std::string names, std::string help, bool& into) {
  return {std::move(names), "", std::move(help), [&into](std::string_view) { into = true; }};
}

Job JobArguments::Finish() const {
  if (job.inputs.empty() && files_from.empty()) FailUsage("no input is given; see --help");
  CheckPathForAbout(report, std::array{files_from, job.rules});
  Job whole = job;
  if (files_from.empty()) return whole;
  for (fs::path& path : ReadList(files_from)) whole.inputs.push_back(std::move(path));
  return whole;
}

void JobArguments::SaveReport(const Report& done, const std::optional<ShardPart>& part) const {
  if (report == "-") return PrintResult(ReportToJson(done, part));
  if (!report.empty()) SaveAbout(done, report, ReportToJson(done, part));
}

std::vector<Argument> DeclareJob(JobArguments& into) {
  Job& job = into.job;
  std::vector<Argument> arguments = {
      {.names = "INPUT",
       .help = "Images, folders (searched recursively) and models",
       .set = [&job](std::string_view text) { job.inputs.push_back(PathFromUtf8(text)); },
       .repeated = true},
      PathArgument("--files-from", "FILE", "More inputs, one on each line; - is standard input",
                   into.files_from),
      PathArgument("--root", "DIR", "Keep every input's path below this folder", job.root),
      PathArgument("--rules", "FILE", "Use these rules instead of the nearest lintex.toml", job.rules),
  };
  for (const OptionSpec& option : OptionTable()) {
    arguments.push_back(
        {fmt::format("--{}", option.name), std::string(option.value), std::string(option.help),
         [&job, &option](std::string_view text) { SetOption(job.options, option, text); }, option.choices});
    arguments.back().repeated = option.adds_up;
  }
  const std::vector<Argument> rest = {
      FlagArgument("--cubemap", "Join six inputs (+X -X +Y -Y +Z -Z) into a cube", job.cubemap),
      FlagArgument("--array", "Join the inputs into an array", job.array),
      PathArgument("--report", "FILE", "Write a JSON report; - is standard output", into.report),
      FlagArgument("--strict", "Let a warning fail its file", job.strict),
      {"--threads", "N", "How many threads to use (default: all cores)",
       [&job](std::string_view text) { job.threads = static_cast<int>(ParseIntegerIn(text, 1, 1024)); }},
      {"--simd", "WORD", "The instruction set",
       [&job](std::string_view text) { job.simd = ParseWord<Simd>(text); }, Names<Simd>()},
      {"--memory", "SIZE", "Memory for the textures in flight, such as 512M (default 2G)",
       [&job](std::string_view text) { job.memory = ParseByteSize(text); }},
      Count("--limit-side", "Refuse images with a longer side (default 32768)", job.limits.side),
      Count("--limit-texels", "Refuse images with more texels (default 536870912)", job.limits.texels),
      {"-q,--quiet", "", "Print only errors",
       [&into](std::string_view) { into.verbosity = Verbosity::kQuiet; }},
      {"-v,--verbose", "", "Also print notes, and a line for each file",
       [&into](std::string_view) { into.verbosity = Verbosity::kVerbose; }},
  };
  arguments.insert(arguments.end(), rest.begin(), rest.end());
  return arguments;
}

}  // namespace lintex::cli
