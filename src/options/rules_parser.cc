#include "options/rules_parser.h"

#include <toml++/toml.h>

#include "base/spelling.h"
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

class RulesParser {
 public:
  RulesParser(std::string_view file_name, bool read_as_latin1)
      : file_name_(file_name), read_as_latin1_(read_as_latin1) {}

  ParsedRules Parse(std::string_view text) const {
    toml::table root;
    try {
      root = toml::parse(PrepareToml(text, file_name_));
    } catch (const toml::parse_error& error) {
      FailAt(error.source().begin.line, fmt::format("not valid TOML: {}", error.description()));
    }
    std::vector<Rule> rules(1);
    std::vector<std::string> models;
    std::vector<AssemblyRule> assemblies;
    rules[0].globs.emplace_back("**");
    for (const auto& [key, node] : root) {
      const int64_t line = key.source().begin.line;
      if (key == "naming") {
        rules[0].settings.push_back(ReadSetting(key, node));
      } else if (key == "models") {
        for (const std::string& model : ReadValues(key, node)) models.push_back(WithForwardSlashes(model));
      } else if (key == "pack" || key == "cube") {
        if (!node.is_array_of_tables())
          FailAt(line, fmt::format("a {0} starts with [[{0}]], in double brackets", key.str()));
        for (const toml::node& table : *node.as_array())
          assemblies.push_back(ReadAssembly(*table.as_table(), /*is_pack=*/key == "pack"));
      } else if (key != "rule") {
        constexpr std::string_view kKeys[] = {"naming", "models", "rule", "pack", "cube"};
        FailAt(line, IsRuleKey(key.str()) ? fmt::format("'{}' belongs under a [[rule]] line", key.str())
                                          : UnknownKey(key.str(), kKeys));
      } else if (const toml::array* array = node.as_array()) {
        for (const toml::node& rule : *array) rules.push_back(ReadRule(rule));
      } else {
        FailAt(line, "a rule starts with [[rule]], in double brackets");
      }
    }
    return {std::move(rules), std::move(models), std::move(assemblies)};
  }

 private:
  [[noreturn]] void FailAt(int64_t line, std::string_view message) const {
    FailUsage("{}:{}: {}", file_name_, line, message);
  }

  static std::vector<std::string_view> RuleKeys() {
    std::vector<std::string_view> keys{"match"};
    for (const OptionSpec& option : OptionTable()) keys.push_back(option.name);
    return keys;
  }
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

  Rule ReadRule(const toml::node& node) const {
    if (!node.is_table()) FailAt(node.source().begin.line, "a rule starts with [[rule]]");
    Rule rule;
    for (const auto& [key, value] : *node.as_table()) {
      if (!IsRuleKey(key.str())) FailAt(key.source().begin.line, UnknownKey(key.str(), RuleKeys()));
      if (key == "match") {
        ReadMatch(key, value, rule.globs);
      } else {
        rule.settings.push_back(ReadSetting(key, value));
      }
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

  AssemblyRule ReadAssembly(const toml::table& table, bool is_pack) const {
    AssemblyRule rule;
    rule.line = table.source().begin.line;
    std::vector<std::string_view> keys = RuleKeys();
    keys.emplace_back("output");
    if (is_pack) keys.insert(keys.end(), kPackChannelNames.begin(), kPackChannelNames.end());
    for (const auto& [key, value] : table) {
      const int64_t line = key.source().begin.line;
      if (std::find(keys.begin(), keys.end(), key.str()) == keys.end())
        FailAt(line, UnknownKey(key.str(), keys));
      const auto channel =
          static_cast<size_t>(std::ranges::find(kPackChannelNames, key.str()) - kPackChannelNames.begin());
      if (key == "match") {
        ReadMatch(key, value, rule.globs, is_pack ? nullptr : &rule.folder_globs);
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
      FailAt(rule.line, fmt::format("this {} has no 'match'", is_pack ? "pack" : "cube"));
    if (is_pack && rule.output.empty())
      FailAt(rule.line, "this pack has no 'output', such as \"{base}_orm\"");
    if (is_pack) AtLine(rule.line, [&] { ValidatePack(rule.pack); });
    return rule;
  }

  std::string_view file_name_;
  bool read_as_latin1_;
};

}  // namespace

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
