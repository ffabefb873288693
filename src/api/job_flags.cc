#include "api/job_flags.h"

#include "base/words.h"
#include "options/job_checks.h"
#include "options/option_table.h"
#include "options/pack_parts.h"
#include "os/paths.h"
#include "plan/shard.h"

namespace lintex {
namespace {

Argument LimitArgument(std::string names, std::string help, uint64_t& into) {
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

std::vector<Argument> SearchFlags(Job& into) {
  return {
      {.names = "--exclude",
       .value = "GLOB",
       .help = "Leave out the files and folders that match; may be repeated",
       .set = [&into](std::string_view text) { into.exclude.emplace_back(text); },
       .repeated = true},
      PathArgument("--rules", "FILE", "Use these rules instead of the nearest lintex.toml", into.rules),
  };
}

std::vector<Argument> RunFlags(Job& into) {
  return {
      FlagArgument("--strict", "Let a warning fail its file", into.strict),
      {"--threads", "N", "How many threads to use (default: all cores)",
       [&into](std::string_view text) {
         into.threads = static_cast<int>(ParseIntegerIn(text, 1, kMaxThreads));
       }},
      {"--simd", "WORD", "The instruction set",
       [&into](std::string_view text) { into.simd = ParseWord<Simd>(text); }, Names<Simd>()},
      LimitArgument("--limit-side", "Refuse images with a longer side (default 32768)", into.limits.side),
      LimitArgument("--limit-texels", "Refuse images with more texels (default 536870912)",
                    into.limits.texels),
  };
}

}  // namespace

std::vector<Argument> JobFlags(Job& into, JobScope scope) {
  std::vector<Argument> arguments;
  if (scope != JobScope::kMemory) arguments = SearchFlags(into);
  for (const OptionSpec& option : OptionTable()) {
    if (scope != JobScope::kSources || option.about_source) DeclareOption(option, into.options, arguments);
  }
  if (scope == JobScope::kOutputs) {
    arguments.push_back({.names = "--target",
                         .value = "NAME,...",
                         .help = "Build these targets of the rules file, or all, each into OUT/NAME/",
                         .set =
                             [&into](std::string_view text) {
                               for (const std::string_view name : Split(text, ','))
                                 into.targets.emplace_back(Trim(name));
                             },
                         .repeated = true});
    arguments.push_back(
        PathArgument("--root", "DIR", "Keep every input's path below this folder", into.root));
  }
  if (scope != JobScope::kSources) {
    arguments.push_back(FlagArgument(
        "--cubemap", "Make a cube of six inputs (+X -X +Y -Y +Z -Z), or of one panorama, cross or strip",
        into.cubemap));
    arguments.push_back(FlagArgument("--array", "Join the inputs into an array", into.array));
    arguments.push_back(
        FlagArgument("--volume", "Make a 3D texture of slices, or of a grading strip", into.volume));
  }
  AddArguments(RunFlags(into), arguments);
  if (scope != JobScope::kMemory) {
    arguments.push_back({"--memory", "SIZE", "Memory for the textures in flight, such as 512M (default 2G)",
                         [&into](std::string_view text) { into.memory = ParseByteSize(text); }});
  }
  return arguments;
}

Argument OutputFlag(Job& into, std::string value, std::string help) {
  return PathArgument("-o,--output", std::move(value), std::move(help), into.output);
}

std::vector<Argument> BuildFlags(Job& into, bool& no_cache) {
  into.cache = os::PathFromEnvironment("LINTEX_CACHE");
  return {FlagArgument("--force",
                       "Convert even what is up to date, and overwrite files that lintex did not write",
                       into.force),
          FlagArgument("--prune", "Remove the outputs whose source or rule is gone", into.prune),
          FlagArgument("--models",
                       "Also write the glTF models, with their textures in KTX2; implies --preset web",
                       into.models),
          FlagArgument("--keep-fallback", "Keep the original images too in each model that is written",
                       into.keep_fallback),
          FlagArgument("--no-loose-copies",
                       "Write the images that a model holds only into it, and not beside it too",
                       into.no_loose_copies),
          {"--budget", "SIZE", "Fail if the outputs need more GPU memory than this, such as 256M",
           [&into](std::string_view text) { into.budget = ParseByteSize(text); }},
          PathArgument("--cache", "DIR",
                       "Share finished outputs through this folder (default: $LINTEX_CACHE)", into.cache),
          {"--cache-size", "SIZE",
           "Keep the cache within this, by dropping what was used longest ago (default 5G)",
           [&into](std::string_view text) { into.cache_size = ParseByteSize(text); }},
          FlagArgument("--no-cache", "Use no cache, whatever --cache and LINTEX_CACHE say", no_cache),
          {"--shard", "K/N", "Take only part K (from 1) of N; every machine splits the job the same way",
           [&into](std::string_view text) { into.shard = ParseShard(text); }}};
}

std::vector<Argument> PackFlags(Job& into) {
  std::vector<Argument> arguments;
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
  return arguments;
}

Argument EngineToCheckFlag(Job& job) {
  return {"--engine", "WORD", "Also judge whether this engine loads the cooked files, and reads them rightly",
          [&job](std::string_view text) { SetOption(job.options, FindOption("engine"), text); },
          Names<Engine>()};
}

}  // namespace lintex
