#include "options/rules_parser.h"

#include <toml++/toml.h>

#include "base/spelling.h"
#include "base/words.h"
#include "image/container.h"
#include "options/pack_parts.h"
#include "options/toml_text.h"

namespace lintex {
namespace {

// Detects text in a code page other than Latin-1, such as GBK or Shift JIS. Read as Latin-1 it becomes long
// runs of accented letters, where Western words have at most two in a row.
bool HasRunOfAccents(std::string_view utf8) {
  constexpr int kBytesOfThree = 6;
  return std::search_n(utf8.begin(), utf8.end(), kBytesOfThree, false,
                       [](char c, bool is_ascii) { return IsAscii(c) == is_ascii; }) != utf8.end();
}

// Why a rule cannot make this option depend on a texture's role, or "".
std::string_view ObjectionToRoles(const OptionSpec& option) {
  if (option.is_path) return "the files that a texture takes are settled before its role is";
  if (IsListed(option.name, "container engine keep-extension skip"))
    return "outputs are named before their roles are known";
  if (IsListed(option.name, "role default-role naming no-materials height-to-normal"))
    return "the role follows from it";
  return "";
}

class RulesParser {
 public:
  RulesParser(std::string_view file_name, bool read_as_latin1)
      : file_name_(file_name), read_as_latin1_(read_as_latin1) {}

  ParsedRules Parse(std::string_view text) && {
    toml::table root;
    try {
      root = toml::parse(PrepareToml(text, file_name_));
    } catch (const toml::parse_error& error) {
      FailAt(error.source().begin.line, fmt::format("not valid TOML: {}", error.description()));
    }
    if (const toml::node* targets = root.get("target")) ReadTargets(*targets);
    std::vector<Rule> rules(1);
    std::vector<std::string> models;
    std::vector<AssemblyRule> assemblies;
    rules[0].globs.emplace_back("**");
    for (const auto& [key, node] : root) {
      const int64_t line = key.source().begin.line;
      if (key == "target") continue;
      if (key == "naming") {
        rules[0].settings.push_back(ReadSetting(key, node));
      } else if (key == "models") {
        for (const std::string& model : ReadValues(key, node)) models.push_back(WithForwardSlashes(model));
      } else if (std::ranges::count(Names<AssemblyRule::Kind>(), key.str()) > 0) {
        if (!node.is_array_of_tables())
          FailAt(line, fmt::format("{0} {1} starts with [[{1}]], in double brackets",
                                   key == "envmap" ? "an" : "a", key.str()));
        for (const toml::node& table : *node.as_array())
          assemblies.push_back(ReadAssembly(*table.as_table(), ParseWord<AssemblyRule::Kind>(key.str())));
      } else if (key != "rule") {
        constexpr std::string_view kKeys[] = {"naming", "models", "rule", "pack", "cube", "envmap", "target"};
        FailAt(line, IsRuleKey(key.str()) ? fmt::format("'{}' belongs under a [[rule]] line", key.str())
                                          : UnknownKey(key.str(), kKeys));
      } else if (const toml::array* array = node.as_array()) {
        for (const toml::node& rule : *array) rules.push_back(ReadRule(rule));
      } else {
        FailAt(line, "a rule starts with [[rule]], in double brackets");
      }
    }
    return {std::move(rules), std::move(models), std::move(assemblies), std::move(targets_)};
  }

 private:
  [[noreturn]] void FailAt(int64_t line, std::string_view message) const {
    FailUsage("{}:{}: {}", file_name_, line, message);
  }

  static std::vector<std::string_view> OptionsAnd(std::vector<std::string_view> keys) {
    for (const OptionSpec& option : OptionTable()) keys.push_back(option.name);
    return keys;
  }
  static std::vector<std::string_view> RuleKeys() { return OptionsAnd({"match", "targets", "roles"}); }
  static bool IsRuleKey(std::string_view key) {
    const std::vector<std::string_view> keys = RuleKeys();
    return std::find(keys.begin(), keys.end(), key) != keys.end();
  }
  static std::string UnknownKey(std::string_view key, std::span<const std::string_view> keys) {
    return fmt::format("unknown key {}{}", QuoteName(key), DidYouMean(key.substr(0, 64), keys));
  }

  // A value or a list of values, each as the command line would have it.
  std::vector<std::string> ReadValues(const toml::key& key, const toml::node& node) const {
    const auto text_of = [&](const toml::node& value) {
      if (const auto* text = value.as_string()) return text->get();
      if (const auto* integer = value.as_integer()) return fmt::format("{}", integer->get());
      if (const auto* number = value.as_floating_point()) return fmt::format("{}", number->get());
      if (const auto* flag = value.as_boolean()) return fmt::format("{}", flag->get());
      FailAt(key.source().begin.line, fmt::format("'{}' takes text, a number, true or false", key.str()));
    };
    if (!node.is_array()) return {text_of(node)};
    std::vector<std::string> values;
    for (const toml::node& value : *node.as_array()) values.push_back(text_of(value));
    return values;
  }

  Setting ReadSetting(const toml::key& key, const toml::node& node) const {
    const std::vector<std::string> values = ReadValues(key, node);
    const OptionSpec& option = FindOption(key.str());
    Setting setting{&option, Join(std::vector<std::string_view>(values.begin(), values.end()), ","),
                    key.source().begin.line};
    if (option.is_path) setting.value = WithForwardSlashes(setting.value);
    try {
      TextureOptions trial;
      SetOption(trial, option, setting.value);
    } catch (const Error& error) {
      FailAt(setting.line, fmt::format("{}: {}", key.str(), error.what()));
    }
    return setting;
  }

  // With `folders`, a pattern that ends in a slash goes there, as a glob for the folder itself.
  void ReadMatch(const toml::key& key, const toml::node& value, std::vector<Glob>& globs,
                 std::vector<Glob>* folders = nullptr) const {
    const int64_t line = key.source().begin.line;
    if (!value.is_string() && !(value.is_array() && value.is_homogeneous<std::string>()))
      FailAt(line, "'match' takes a glob in quotes, or a list of them");
    for (const std::string& pattern : ReadValues(key, value)) {
      if (read_as_latin1_ && HasRunOfAccents(pattern))
        FailAt(line, "this glob is in a code page that cannot be told; save the file as UTF-8");
      const bool is_folder = folders != nullptr && WithForwardSlashes(pattern).ends_with('/');
      try {
        (is_folder ? *folders : globs)
            .emplace_back(std::string_view(pattern).substr(0, pattern.size() - (is_folder ? 1 : 0)));
      } catch (const UsageError& error) {
        FailAt(line, error.what());
      }
    }
  }

  void CheckTargetName(const toml::key& key) const {
    const std::string_view name = key.str();
    const int64_t line = key.source().begin.line;
    constexpr size_t kMostLetters = 64;
    const auto is_fit = [](char c) { return IsLetterOrDigit(c) || c == '-' || c == '_'; };
    if (name.empty() || name.size() > kMostLetters || !std::ranges::all_of(name, is_fit) ||
        IsWindowsDevice(name))
      FailAt(line,
             fmt::format("the target {} cannot name a folder on every system; use letters, digits, - and _",
                         QuoteName(name)));
    if (ToLower(name) == kAllTargets) FailAt(line, "'all' stands for every target, and cannot name one");
    for (const TargetRule& other : targets_) {
      if (NameKey(other.name) == NameKey(name))
        FailAt(line,
               fmt::format("the targets '{}' and '{}' would share a folder where letter case does not count",
                           other.name, name));
    }
  }

  void ReadTargets(const toml::node& node) {
    constexpr std::string_view kForm = "a target starts with [target.NAME], in single brackets";
    if (!node.is_table()) FailAt(node.source().begin.line, kForm);
    const std::vector<std::string_view> keys = OptionsAnd({"budget"});
    for (const auto& [name, table] : *node.as_table()) {
      if (!table.is_table()) FailAt(name.source().begin.line, kForm);
      CheckTargetName(name);
      TargetRule target = {std::string(name.str())};
      for (const auto& [key, value] : *table.as_table()) {
        const int64_t line = key.source().begin.line;
        if (std::ranges::count(keys, key.str()) == 0) FailAt(line, UnknownKey(key.str(), keys));
        if (key == "budget") {
          const std::string size = ReadOneValue(key, value);
          AtLine(line, [&] { target.budget = ParseByteSize(size); });
        } else {
          target.settings.push_back(ReadSetting(key, value));
        }
      }
      targets_.push_back(std::move(target));
    }
  }

  // The words of a list, or of one text with commas, as a flag would have them.
  std::vector<std::string> ReadWords(const toml::key& key, const toml::node& node) const {
    std::vector<std::string> words;
    for (const std::string& value : ReadValues(key, node)) {
      for (const std::string_view word : Split(value, ',')) words.emplace_back(Trim(word));
    }
    if (words.empty())
      FailAt(key.source().begin.line,
             fmt::format("'{}' is empty; without it a rule counts for all", key.str()));
    return words;
  }

  std::vector<std::string> ReadTargetNames(const toml::key& key, const toml::node& node) const {
    std::vector<std::string_view> known;
    known.reserve(targets_.size());
    for (const TargetRule& target : targets_) known.push_back(target.name);
    std::vector<std::string> names = ReadWords(key, node);
    for (const std::string& name : names) {
      if (std::ranges::count(known, name) == 0)
        FailAt(key.source().begin.line, fmt::format("this file has no target {}{}", QuoteName(name),
                                                    DidYouMean(name.substr(0, 64), known)));
    }
    return names;
  }

  std::vector<Role> ReadRoles(const toml::key& key, const toml::node& node) const {
    std::vector<Role> roles;
    for (const std::string& word : ReadWords(key, node))
      AtLine(key.source().begin.line, [&] { roles.push_back(ParseWord<Role>(word)); });
    return roles;
  }

  Rule ReadRule(const toml::node& node) const {
    if (!node.is_table()) FailAt(node.source().begin.line, "a rule starts with [[rule]]");
    Rule rule;
    for (const auto& [key, value] : *node.as_table()) {
      if (!IsRuleKey(key.str())) FailAt(key.source().begin.line, UnknownKey(key.str(), RuleKeys()));
      if (key == "match") {
        ReadMatch(key, value, rule.globs);
      } else if (key == "targets") {
        rule.targets = ReadTargetNames(key, value);
      } else if (key == "roles") {
        rule.roles = ReadRoles(key, value);
      } else {
        rule.settings.push_back(ReadSetting(key, value));
      }
    }
    for (const Setting& setting : rule.settings) {
      const std::string_view objection = ObjectionToRoles(*setting.option);
      if (!rule.roles.empty() && !objection.empty())
        FailAt(setting.line,
               fmt::format("'{}' cannot go with 'roles', since {}; match the files by name instead",
                           setting.option->name, objection));
    }
    if (rule.globs.empty())
      FailAt(node.source().begin.line, "this rule has no 'match'; match = \"**\" takes every file");
    return rule;
  }

  std::string ReadOneValue(const toml::key& key, const toml::node& node) const {
    if (node.is_array())
      FailAt(key.source().begin.line, fmt::format("'{}' takes one value, not a list", key.str()));
    return WithForwardSlashes(ReadValues(key, node)[0]);
  }

  // Runs `action`, and puts the line in front of what it throws.
  template <typename Action>
  void AtLine(int64_t line, const Action& action) const {
    WithErrorContext(fmt::format("{}:{}", file_name_, line), action);
  }

  AssemblyRule ReadAssembly(const toml::table& table, AssemblyRule::Kind kind) const {
    const bool is_pack = kind == AssemblyRule::Kind::kPack;
    AssemblyRule rule;
    rule.kind = kind;
    rule.line = table.source().begin.line;
    std::vector<std::string_view> keys = OptionsAnd({"match", "targets", "output"});
    if (is_pack) keys.insert(keys.end(), kPackChannelNames.begin(), kPackChannelNames.end());
    for (const auto& [key, value] : table) {
      const int64_t line = key.source().begin.line;
      if (std::find(keys.begin(), keys.end(), key.str()) == keys.end())
        FailAt(line, UnknownKey(key.str(), keys));
      const auto channel =
          static_cast<size_t>(std::ranges::find(kPackChannelNames, key.str()) - kPackChannelNames.begin());
      if (key == "match") {
        ReadMatch(key, value, rule.globs, is_pack ? nullptr : &rule.folder_globs);
      } else if (key == "targets") {
        rule.targets = ReadTargetNames(key, value);
      } else if (key == "output") {
        rule.output = ReadOneValue(key, value);
        if (rule.output.find('/') != std::string::npos ||
            rule.output.find_first_not_of('.') == std::string::npos)
          FailAt(line, "'output' takes a name without a folder, such as \"{base}_orm\"");
        const fs::path name = PairedPath(PathFromUtf8(rule.output), "a_b.c");
        if (ToUtf8(name).find_first_of("{}") != std::string::npos)
          FailAt(line, "'output' knows only the placeholders {stem} and {base}");
        if (ContainerOfExtension(LowerExtension(name)))
          FailAt(line, "'output' takes a name without its extension, which 'container' gives");
      } else if (channel < kPackChannelNames.size()) {
        const std::string text = ReadOneValue(key, value);
        AtLine(line, [&] { SetPackPart(rule.pack, channel, ParsePackPart(text)); });
      } else {
        rule.settings.push_back(ReadSetting(key, value));
      }
    }
    if (rule.globs.empty() && rule.folder_globs.empty())
      FailAt(rule.line, fmt::format("this {} has no 'match'", Name(kind)));
    if (is_pack && rule.output.empty())
      FailAt(rule.line, "this pack has no 'output', such as \"{base}_orm\"");
    if (is_pack) AtLine(rule.line, [&] { ValidatePack(rule.pack); });
    return rule;
  }

  std::string_view file_name_;
  bool read_as_latin1_;
  std::vector<TargetRule> targets_;
};

}  // namespace

Words<AssemblyRule::Kind> WordsFor(AssemblyRule::Kind) {
  using enum AssemblyRule::Kind;
  static constexpr Word<AssemblyRule::Kind> kWords[] = {
      {"pack", kPack}, {"cube", kCube}, {"envmap", kEnvironment}};
  return kWords;
}

std::string TomlString(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : ValidUtf8(text)) {
    const auto byte = static_cast<uint8_t>(c);
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += byte < ' ' || byte == 0x7F ? fmt::format("\\u{:04X}", byte) : std::string(1, c);
  }
  return quoted + '"';
}

ParsedRules ParseRules(ByteView bytes, std::string_view file_name) {
  const std::string_view raw = AsText(bytes);
  const bool is_utf16 = raw.find('\0') != std::string_view::npos;
  return RulesParser(file_name, !is_utf16 && ValidUtf8(raw) != raw).Parse(DecodeText(bytes));
}

}  // namespace lintex
