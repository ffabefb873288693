#include "cli/command.h"

#include <CLI/CLI.hpp>

#include "base/text.h"
#include "cli/peer_hints.h"
#include "cli/print.h"

namespace lintex::cli {
namespace {

void Declare(CLI::App& app, const Argument& argument) {
  const std::string name = argument.names.substr(argument.names.rfind(',') + 1);
  const auto set = [&argument, name](const std::vector<std::string>& values) {
    for (const std::string& value : values) {
      try {
        argument.set(value);
      } catch (const UsageError& error) {
        if (const std::string hint = HintForPeerValue(value, name, argument.choices); !hint.empty())
          FailUsage("{}: unknown value '{}'; {}", name, value, hint);
        FailUsage("{}: {}", name, error.what());
      }
    }
    return true;
  };
  const std::string heading(argument.heading.empty() ? "Options" : argument.heading);
  if (argument.names.starts_with('-') && argument.value.empty()) {
    // Flags act in the order given, so that the later of --zstd and --no-zstd wins.
    app.add_flag_callback(
           argument.names, [set] { set({"true"}); }, argument.help)
        ->disable_flag_override()
        ->trigger_on_parse()
        ->group(heading);
    return;
  }
  const std::string choices = argument.choices.empty() ? "" : fmt::format(": {}", Join(argument.choices));
  CLI::Option* option = app.add_option(argument.names, CLI::callback_t(set), argument.help + choices);
  option->type_name(argument.value)->required(argument.required)->group(heading);
  if (argument.repeated && argument.value.empty()) option->expected(1, -1)->allow_extra_args();
  option->multi_option_policy(argument.repeated ? CLI::MultiOptionPolicy::TakeAll
                                                : CLI::MultiOptionPolicy::TakeLast);
}

// Declares only the commands that `words` lead to: declaring all would slow every start.
const Command& Declare(CLI::App& app, const Command& command, std::span<const std::string> words) {
  std::string footer = command.examples.empty() ? "" : "Examples:";
  for (const std::string& example : command.examples) footer.append("\n  ").append(example);
  app.footer(footer);
  for (const Argument& argument : command.arguments) Declare(app, argument);

  const Command* named = &command;
  std::vector<std::string_view> names;
  for (const Command& child : command.subcommands) {
    names.push_back(child.name);
    CLI::App& child_app = *app.add_subcommand(child.name, child.summary);
    if (!words.empty() && child.name == words[0]) named = &Declare(child_app, child, words.subspan(1));
  }
  if (named == &command && !names.empty() && !words.empty() && !words[0].starts_with('-')) {
    FailUsage("unknown command '{}'{} (one of: {})", words[0], DidYouMean(words[0], names), Join(names));
  }
  return *named;
}

// CLI11 only lists what it did not expect. This adds the lintex way to do it, or the option that was
// probably meant.
void RefuseUnknownOptions(const CLI::App& app, const Command& command, std::span<const std::string> words) {
  std::vector<std::string_view> names;
  for (const Argument& argument : command.arguments) {
    for (const std::string_view name : Split(argument.names, ',')) names.push_back(name);
  }
  // From the words as typed, since CLI11 takes a flag such as -srgbi apart into letters.
  for (const std::string_view word : words) {
    if (word == "--") break;
    const std::string_view flag = Split(word, '=')[0];
    if (std::find(names.begin(), names.end(), flag) != names.end()) continue;
    if (const std::string hint = HintForPeerFlag(flag, names); !hint.empty())
      FailUsage("unknown option '{}'; {}", flag, hint);
  }
  for (const std::string& extra : app.remaining(/*recurse=*/true)) {
    if (extra.size() <= 2 || !extra.starts_with("--")) continue;
    const std::string guess = DidYouMean(Split(extra, '=')[0], names);
    FailUsage("unknown option '{}'{}", extra, guess.empty() ? "; see --help" : guess);
  }
}

// Such a value would be taken for an input, and fail only after all the others were done.
void RefuseValuesOfSwitches(const Command& command, std::span<const std::string> words) {
  for (size_t at = 0; at + 1 < words.size() && words[at] != "--"; ++at) {
    const auto argument = std::ranges::find(command.arguments, words[at], &Argument::names);
    if (argument == command.arguments.end() || !argument->names.starts_with('-') || !argument->value.empty())
      continue;
    if (const std::string hint = HintForValueOfSwitch(words[at], words[at + 1]); !hint.empty())
      FailUsage("{} takes no value, and there is no input '{}'; {}", words[at], words[at + 1], hint);
  }
}

ExitCode ParseAndRun(const Command& root, const std::string& version, std::span<const std::string> words) {
  CLI::App app(root.summary, root.name);
  app.set_version_flag("--version", version,
                       "Print the version, the instruction set in use, and what this build lacks");
  app.allow_windows_style_options(false);  // "/art" is a path.
  const Command& command = Declare(app, root, words);
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));  // CLI11 takes them from the back.
  } catch (const CLI::Success& done) {
    app.exit(done);
    return ExitCode::kDone;
  } catch (const CLI::ParseError& error) {
    RefuseUnknownOptions(app, command, words);
    FailUsage("{}; see --help", error.what());
  }
  RefuseValuesOfSwitches(command, words);
  if (command.run) return command.run();
  PrintStatus(app.help());
  return ExitCode::kUsage;
}

}  // namespace

ExitCode Run(const Command& root, const std::string& version, std::span<const std::string> words) {
  try {
    return ParseAndRun(root, version, words);
  } catch (const UsageError& error) {
    PrintMessage(Severity::kError, error.what());
    return ExitCode::kUsage;
  } catch (const std::bad_alloc&) {
    PrintMessage(Severity::kError, "out of memory");
  } catch (const std::exception& error) {
    PrintMessage(Severity::kError, error.what());
  }
  return ExitCode::kFailed;
}

}  // namespace lintex::cli
