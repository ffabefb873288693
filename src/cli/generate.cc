// The man page and the shell completions, made from the commands' own definitions.
#include <memory>

#include "base/text.h"
#include "base/version.h"
#include "base/words.h"
#include "cli/commands.h"
#include "cli/print.h"

namespace lintex::cli {
namespace {

struct Node {
  std::string path;  // Such as "lintex ramp make".
  const Command* command;
};

void Flatten(const Command& command, const std::string& path, std::vector<Node>& nodes) {
  nodes.push_back({path, &command});
  for (const Command& child : command.subcommands) Flatten(child, path + ' ' + child.name, nodes);
}

bool IsOption(const Argument& argument) { return argument.names.starts_with('-'); }

std::string Replace(std::string_view text, char from, std::string_view to) {
  return Join(Split(text, from), to);
}

// The choices that can be typed as they stand, unlike "gamma:G".
std::string ChoiceWords(const Argument& argument) {
  std::vector<std::string_view> words = argument.choices;
  std::erase_if(words, [](std::string_view word) { return word.find(':') != std::string_view::npos; });
  return Join(words, " ");
}

bool TakesPath(const Argument& argument) {
  if (!IsOption(argument)) return argument.choices.empty();
  return argument.value == "FILE" || argument.value == "DIR" || argument.names.ends_with("--output");
}

// A word for bash or zsh.
std::string Quote(std::string_view text) { return '\'' + Replace(text, '\'', "'\\''") + '\''; }

std::string Roff(std::string_view text) { return "\\&" + Replace(Replace(text, '\\', "\\e"), '-', "\\-"); }

std::string ManSection(const Node& node) {
  const Command& command = *node.command;
  std::string usage;
  std::string list;
  for (const Argument& argument : command.arguments) {
    if (!IsOption(argument)) usage += ' ' + argument.names + (argument.repeated ? "..." : "");
    if (IsOption(argument) && argument.required)
      usage += fmt::format(" {} {}", Split(argument.names, ',')[0], argument.value);
    list += fmt::format(
        ".TP\n\\fB{}\\fR{}\n{}\n", Roff(Replace(argument.names, ',', ", ")),
        argument.value.empty() ? "" : " \\fI" + Roff(argument.value) + "\\fR",
        Roff(argument.choices.empty() ? argument.help : argument.help + ": " + Join(argument.choices)));
  }
  std::string text = fmt::format(".SS {}\n{}\n{}", Roff(node.path + usage), Roff(command.summary), list);
  if (command.examples.empty()) return text;
  text += ".PP\n.EX\n";
  for (const std::string& example : command.examples) text += Roff(example) + '\n';
  return text + ".EE\n";
}

std::string ManPage(const std::vector<Node>& nodes) {
  std::string text = fmt::format(
      ".TH LINTEX 1 \"\" \"lintex {}\"\n.nh\n.ad l\n.SH NAME\nlintex \\- {}\n"
      ".SH SYNOPSIS\n\\fBlintex\\fR \\fICOMMAND\\fR [\\fIARGUMENT\\fR...]\n.br\n"
      "\\fBlintex\\fR [\\fICOMMAND\\fR] \\fB\\-\\-help\\fR\n.br\n\\fBlintex \\-\\-version\\fR\n.SH "
      "COMMANDS\n",
      Version(), Roff(nodes[0].command->summary));
  for (const Node& node : nodes) {
    if (node.command->subcommands.empty()) text += ManSection(node);
  }
  return text + R"(.SH EXIT STATUS
.TP
0
All was done.
.TP
1
A file failed, or a check found an error. The other files were still done.
.TP
2
The command line or a rules file cannot be understood. Nothing was written.
.SH ENVIRONMENT
.TP
.B NO_COLOR
If set, messages have no color.
.SH FILES
.TP
.I lintex.toml
Rules for the textures at and below its folder.
.TP
.I OUT/.lintex/
How the files of an output folder were made. Deleting it costs a rebuild.
)";
}

// The commands' paths as the alternatives of a shell's `case`.
std::string AnyCommand(const std::vector<Node>& nodes) {
  std::string pattern;
  for (const Node& node : nodes) pattern += (pattern.empty() ? "" : " | ") + Quote(node.path);
  return pattern;
}

std::string BashCompletion(const std::vector<Node>& nodes) {
  std::string cases;
  for (const auto& [path, command] : nodes) {
    std::string options = command == nodes[0].command ? "--help --version" : "--help";
    std::string words;
    for (const Command& child : command->subcommands) words += child.name + ' ';
    for (const Argument& argument : command->arguments) {
      if (!IsOption(argument)) words += ChoiceWords(argument);
      if (IsOption(argument)) options += ' ' + Replace(argument.names, ',', " ");
      if (argument.value.empty()) continue;
      for (const std::string_view name : Split(argument.names, ','))
        cases += fmt::format("    '{}:{}') words={} ;;\n", path, name, Quote(ChoiceWords(argument)));
    }
    cases += fmt::format("    '{}:'*) options={} words={} ;;\n", path, Quote(options), Quote(Trim(words)));
  }
  return fmt::format(R"(_lintex() {{
  local path=lintex word options='' words='' typed=${{COMP_WORDS[COMP_CWORD]}}
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    case "$path $word" in {}) path+=" $word" ;; *) break ;; esac
  done
  case $path:${{COMP_WORDS[COMP_CWORD-1]}} in
{}  esac
  [[ $typed != -* ]] || words=$options
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}}
complete -o default -F _lintex lintex
)",
                     AnyCommand(nodes), cases);
}

// For _arguments.
std::vector<std::string> ZshSpecs(const Command& command) {
  std::vector<std::string> specs = {"--help[Show the help]"};
  for (const Argument& argument : command.arguments) {
    const std::string words = ChoiceWords(argument);
    const std::string action = !words.empty() ? '(' + words + ')' : TakesPath(argument) ? "_files" : " ";
    if (!IsOption(argument)) {
      specs.push_back(fmt::format("{}:{}:{}", argument.repeated ? "*" : "", argument.names, action));
      continue;
    }
    const std::string help = Replace(Replace(argument.help, '[', "\\["), ']', "\\]");
    const std::string value =
        argument.value.empty() ? "" : ':' + Replace(argument.value, ':', "\\:") + ':' + action;
    for (const std::string_view name : Split(argument.names, ','))
      specs.push_back(fmt::format("{}[{}]{}", name, help, value));
  }
  return specs;
}

std::string ZshCompletion(const std::vector<Node>& nodes) {
  std::string cases;
  for (const auto& [path, command] : nodes) {
    std::string items;
    for (const Command& child : command->subcommands)
      items += "\n      " + Quote(child.name + ':' + child.summary);
    if (!items.empty()) {
      cases += fmt::format("  '{}')\n    local -a names=({})\n    _describe command names ;;\n", path, items);
      continue;
    }
    for (const std::string& spec : ZshSpecs(*command)) items += " \\\n      " + Quote(spec);
    cases += fmt::format("  '{}')\n    _arguments{} ;;\n", path, items);
  }
  return fmt::format(R"(#compdef lintex
local named=lintex
while ((CURRENT > 2)); do
  case "$named $words[2]" in {}) named+=" $words[2]" ;; *) break ;; esac
  shift words
  ((CURRENT--))
done
case $named in
{}esac
)",
                     AnyCommand(nodes), cases);
}

std::string FishCompletion(const std::vector<Node>& nodes) {
  const auto quote = [](std::string_view text) {
    return '\'' + Replace(Replace(text, '\\', "\\\\"), '\'', "\\'") + '\'';
  };
  std::string paths;
  std::string rules;
  for (const auto& [path, command] : nodes) {
    paths += ' ' + quote(path);
    const std::string start = fmt::format("complete -c lintex -n '__lintex_at {}'", path);
    rules += start + " -l help -d 'Show the help'\n";
    for (const Command& child : command->subcommands)
      rules += fmt::format("{} -f -a {} -d {}\n", start, child.name, quote(child.summary));
    for (const Argument& argument : command->arguments) {
      if (!IsOption(argument) && TakesPath(argument)) continue;
      rules += start;
      for (const std::string_view name : Split(argument.names, ',')) {
        if (IsOption(argument))
          rules += fmt::format(" -{} {}", name[1] == '-' ? 'l' : 's', name.substr(name[1] == '-' ? 2 : 1));
      }
      if (!argument.value.empty()) rules += TakesPath(argument) ? " -r" : " -x";
      if (!argument.choices.empty()) rules += " -f -a " + quote(ChoiceWords(argument));
      rules += " -d " + quote(argument.help) + '\n';
    }
  }
  return fmt::format(R"(function __lintex_at
    set -l path lintex
    for word in (commandline -opc)[2..]
        contains -- "$path $word"{}; or break
        set path "$path $word"
    end
    test "$path" = "$argv"
end
{})",
                     paths, rules);
}

}  // namespace

Command GenerateCommand(const Command& root) {
  static constexpr std::string_view kKinds[] = {"man", "bash", "zsh", "fish"};
  static constexpr std::array kWriters = {ManPage, BashCompletion, ZshCompletion, FishCompletion};
  const auto kind = std::make_shared<size_t>();
  const auto run = [kind, &root] {
    std::vector<Node> nodes;
    Flatten(root, root.name, nodes);
    PrintResult(kWriters[*kind](nodes));
    return ExitCode::kDone;
  };
  return {.name = "generate",
          .summary = "Print the man page, or the completions for a shell",
          .examples = {"lintex generate man | man -l -", "source <(lintex generate bash)"},
          .arguments = {{.names = "KIND",
                         .help = "What to print",
                         .set = [kind](std::string_view text) { *kind = FindWord(text, kKinds); },
                         .choices = {std::begin(kKinds), std::end(kKinds)},
                         .required = true}},
          .run = run};
}

}  // namespace lintex::cli
