#include "options/rules_parser.h"

#include <toml++/toml.h>
#include <utf8proc.h>

#include <cctype>

#include "base/spelling.h"

namespace lintex {
namespace {

// Whether TOML's escape at the start of `text` is one that a path could need.
bool IsWantedEscape(std::string_view text) {
  if (text.starts_with("\\\\") || text.starts_with("\\\"")) return true;
  const size_t digits = text.starts_with("\\u") ? 4 : text.starts_with("\\U") ? 8 : 0;
  const auto is_hex = [](unsigned char c) { return std::isxdigit(c) != 0; };
  return digits > 0 && text.size() >= 2 + digits &&
         std::all_of(text.begin() + 2, text.begin() + 2 + digits, is_hex);
}

// Moves one character to a string in double quotes. toml++ 3.3 asks whether characters are white space, which
// is undefined for many outside ASCII, so it is given those as escapes.
void MoveCharacter(std::string_view& text, std::string& out) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t size = utf8proc_iterate(AsBytes(text).data(), std::ssize(text), &code);
  if (text[0] == '\\' || text[0] == '"') out += '\\';
  out += size > 1 ? fmt::format("\\U{:08X}", code) : std::string(1, text[0]);
  text.remove_prefix(size > 1 ? size : 1);
}

// Whether `text`, which starts with a table's header, goes on with a key. toml++ 3.3 takes that for granted.
bool HeaderHasKey(std::string_view text) {
  text.remove_prefix(text.starts_with("[[") ? 2 : 1);
  const size_t first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos || !IsAscii(text[first])) return false;
  return std::isalnum(text[first]) != 0 ||
         std::string_view("_-\"'").find(text[first]) != std::string_view::npos;
}

// Moves the string at the start of `text` to `out`, in double quotes. Other backslashes are doubled: in
// "trees\bark\*.png" they part folders, and TOML would read a backspace and an error.
void MoveString(std::string_view& text, std::string& out) {
  const char quote = text[0];
  const size_t quotes = text.starts_with(std::string(3, quote)) ? 3 : 1;
  // Quotes just before the closing three still belong to a multi-line string.
  const auto is_at_end = [&] {
    const size_t run = std::min(text.substr(0, 4).find_first_not_of(quote), std::min<size_t>(text.size(), 4));
    return quotes == 1 ? run > 0 : run == 3;
  };
  out.append(quotes, '"');
  text.remove_prefix(quotes);
  while (!text.empty() && !is_at_end()) {
    if (quote == '"' && (IsWantedEscape(text) || text.starts_with("\\\n"))) {
      out += text.substr(0, 2);
      text.remove_prefix(2);
    } else {
      MoveCharacter(text, out);
    }
  }
  if (text.empty()) return;
  text.remove_prefix(quotes);
  out.append(quotes, '"') += ' ';  // So that it cannot join the quotes of another string.
}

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
      root = toml::parse(Prepare(text));
    } catch (const toml::parse_error& error) {
      FailAt(error.source().begin.line, fmt::format("not valid TOML: {}", error.description()));
    }
    std::vector<Rule> rules(1);
    std::vector<std::string> models;
    rules[0].globs.emplace_back("**");
    for (const auto& [key, node] : root) {
      const int64_t line = key.source().begin.line;
      if (key == "naming") {
        rules[0].settings.push_back(ReadSetting(key, node));
      } else if (key == "models") {
        for (const std::string& model : ReadValues(key, node)) models.push_back(WithForwardSlashes(model));
      } else if (key != "rule") {
        constexpr std::string_view kKeys[] = {"naming", "models", "rule"};
        FailAt(line, IsRuleKey(key.str()) ? fmt::format("'{}' belongs under a [[rule]] line", key.str())
                                          : UnknownKey(key.str(), kKeys));
      } else if (const toml::array* array = node.as_array()) {
        for (const toml::node& rule : *array) rules.push_back(ReadRule(rule));
      } else {
        FailAt(line, "a rule starts with [[rule]], in double brackets");
      }
    }
    return {std::move(rules), std::move(models)};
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

  // Doubles the backslashes of Windows paths, and refuses the invalid TOML that toml++ cannot take: deep
  // nesting overflows its stack, and a header without a key or a character outside ASCII and quotes is
  // undefined behavior.
  std::string Prepare(const std::string_view whole) const {
    std::string out;
    int brackets = 0;
    int dots = 0;
    bool in_value = false;
    for (std::string_view text = whole; !text.empty();) {
      const char c = text[0];
      const auto fail = [&](std::string_view cause) {
        FailAt(LineAt(whole, whole.size() - text.size()), cause);
      };
      if (!IsAscii(c)) fail("not valid TOML: outside straight quotes, only ASCII is allowed");
      if (c == '[' && brackets == 0 && !in_value && !HeaderHasKey(text))
        fail("not valid TOML: a rule starts with [[rule]]");
      in_value = c == '=' || (in_value && (c != '\n' || brackets > 0));
      if (c == '"' || c == '\'') {
        MoveString(text, out);
      } else if (c == '#') {
        text.remove_prefix(std::min(text.find('\n'), text.size()));
      } else {
        if (c == '[' || c == '{') ++brackets;
        if (c == ']' || c == '}') brackets = std::max(0, brackets - 1);
        if (c == '.') ++dots;
        if ((c == '\n' && brackets == 0) || (c == '{' && brackets == 2)) dots = 0;
        if (brackets + dots > kMaxNesting)
          fail(fmt::format("TOML is nested more than {} levels deep", kMaxNesting));
        out += c;
        text.remove_prefix(1);
      }
    }
    return out;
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

  Rule ReadRule(const toml::node& node) const {
    if (!node.is_table()) FailAt(node.source().begin.line, "a rule starts with [[rule]]");
    Rule rule;
    for (const auto& [key, value] : *node.as_table()) {
      if (!IsRuleKey(key.str())) FailAt(key.source().begin.line, UnknownKey(key.str(), RuleKeys()));
      if (key != "match") {
        rule.settings.push_back(ReadSetting(key, value));
        continue;
      }
      if (!value.is_string() && !(value.is_array() && value.is_homogeneous<std::string>())) {
        FailAt(key.source().begin.line, "'match' takes a glob in quotes, or a list of them");
      }
      for (const std::string& pattern : ReadValues(key, value)) {
        if (read_as_latin1_ && HasRunOfAccents(pattern))
          FailAt(key.source().begin.line,
                 "this glob is in a code page that cannot be told; save the file as UTF-8");
        try {
          rule.globs.emplace_back(pattern);
        } catch (const UsageError& error) {
          FailAt(key.source().begin.line, error.what());
        }
      }
    }
    if (rule.globs.empty())
      FailAt(node.source().begin.line, "this rule has no 'match'; match = \"**\" takes every file");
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
