// Makers of the option table's rows, one for each kind of value. Only the table includes this.
#pragma once

#include <type_traits>

#include "base/words.h"
#include "options/option_table.h"

namespace lintex::option_kinds {

template <typename T>
using Field = std::optional<T> TextureOptions::*;

// How values of one type are read, checked and written. `parse` and `check` throw UsageError. Text from the
// command line and typed values from the library pass the same `check`.
template <typename T>
struct ValueSyntax {
  std::function<T(std::string_view)> parse;
  std::function<void(const T&)> check;
  std::function<std::string(const T&)> print;
};

template <typename T>
OptionSpec Bind(OptionSpec spec, Field<T> field, const std::type_identity_t<ValueSyntax<T>>& syntax) {
  spec.parse = [field, parse = syntax.parse, check = syntax.check](TextureOptions& options,
                                                                   std::string_view text) {
    T value = parse(text);
    check(value);
    options.*field = std::move(value);
  };
  spec.validate = [field, check = syntax.check](const TextureOptions& options) {
    if (options.*field) check(*(options.*field));
  };
  spec.copy = [field](TextureOptions& to, const TextureOptions& from) { to.*field = from.*field; };
  spec.print = [field, print = syntax.print](const TextureOptions& options) {
    return options.*field ? std::optional(print(*(options.*field))) : std::nullopt;
  };
  return spec;
}

enum class Auto { kNo, kYes };

template <typename Enum>
OptionSpec Choice(std::string_view name, Field<Enum> field, Auto has_auto, std::string_view help) {
  OptionSpec spec{name, "WORD", help, Names<Enum>(), has_auto == Auto::kYes};
  if (spec.has_auto) spec.choices.insert(spec.choices.begin(), "auto");
  const auto parse = [choices = spec.choices](std::string_view text) {
    return ParseWord<Enum>(choices[FindWord(text, choices)]);
  };
  return Bind(spec, field,
              {parse, CheckEnumerator<Enum>, [](const Enum& value) { return std::string(Name(value)); }});
}

template <typename Enum>
OptionSpec List(std::string_view name, Field<std::vector<Enum>> field, std::string_view help) {
  const auto parse = [](std::string_view text) {
    std::vector<Enum> values;
    for (const std::string_view word : Split(text, ',')) values.push_back(ParseWord<Enum>(Trim(word)));
    return values;
  };
  const auto check = [](const std::vector<Enum>& values) {
    for (const Enum value : values) CheckEnumerator(value);
  };
  const auto print = [](const std::vector<Enum>& values) {
    std::string text;
    for (const Enum value : values) text.append(text.empty() ? "" : ",").append(Name(value));
    return text;
  };
  return Bind({name, "WORD,...", help, Names<Enum>()}, field, {parse, check, print});
}

OptionSpec Switch(std::string_view name, Field<bool> field, std::string_view help);
OptionSpec Number(std::string_view name, std::string_view value, Field<double> field, double low, double high,
                  std::string_view help);
// A whole number from 1.
OptionSpec Count(std::string_view name, Field<int> field, std::string_view help);
// A count, "none", "full" or "keep".
OptionSpec Levels(std::string_view name, Field<int> field, std::string_view help);
OptionSpec CurveOption(std::string_view name, Field<Transfer> field,
                       const std::vector<std::string_view>& choices, std::string_view help);
// Any name: which are valid depends on other options, and CheckOptions judges that.
OptionSpec NameOption(std::string_view name, Field<std::string> field, std::string_view help);
OptionSpec PathOption(std::string_view name, Field<fs::path> field, std::string_view help);
OptionSpec FindingCodes(std::string_view name, std::set<std::string> TextureOptions::*field,
                        std::string_view help);

inline OptionSpec AboutSource(OptionSpec spec) {
  spec.about_source = true;
  return spec;
}

}  // namespace lintex::option_kinds
