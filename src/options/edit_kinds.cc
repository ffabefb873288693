#include "options/edit_kinds.h"

#include <algorithm>
#include <array>

namespace lintex::option_kinds {
namespace {

constexpr int kLongestSide = 1 << 30;

// In the order of SizeRounding::Kind, whose last enumerator is spelled as a number.
constexpr std::array<std::string_view, 5> kRoundings = {"none", "block", "pow2", "pow2-up", "pow2-down"};

void CheckSide(int side) {
  if (side < 1 || side > kLongestSide) FailUsage("{} is not from 1 to {}", side, kLongestSide);
}

// A letter for each enumerator, in their order. Commas are allowed, since a list in a rules file has them.
template <typename Enum>
ValueSyntax<std::vector<Enum>> Letters(std::string_view letters, bool may_repeat) {
  const auto parse = [letters](std::string_view text) {
    std::vector<Enum> values;
    for (const char c : ToLower(text)) {
      if (c == ',' || c == ' ') continue;
      if (letters.find(c) == std::string_view::npos)
        FailUsage("'{}' must be made of the letters {}", text, letters);
      values.push_back(static_cast<Enum>(letters.find(c)));
    }
    return values;
  };
  const auto check = [letters, may_repeat](const std::vector<Enum>& values) {
    if (values.empty() || values.size() > 4) FailUsage("takes one to four of the letters {}", letters);
    for (const Enum value : values) {
      if (static_cast<size_t>(value) >= letters.size())
        FailUsage("{} is not a channel", static_cast<int>(value));
      if (!may_repeat && std::count(values.begin(), values.end(), value) > 1)
        FailUsage("names {} twice", letters[static_cast<size_t>(value)]);
    }
  };
  const auto print = [letters](const std::vector<Enum>& values) {
    std::string text;
    for (const Enum value : values) text += letters[static_cast<size_t>(value)];
    return text;
  };
  return {parse, check, print};
}

}  // namespace

OptionSpec SizeOption(std::string_view name, Field<Size> field, std::string_view help) {
  const auto parse = [](std::string_view text) {
    const std::string lower = ToLower(text);
    const std::vector<std::string_view> sides = Split(lower, 'x');
    if (sides.size() != 2)
      FailUsage("'{}' is not WIDTHxHEIGHT, such as 512x256; --max-size takes one number", text);
    return Size{static_cast<int>(ParseIntegerIn(Trim(sides[0]), 1, kLongestSide)),
                static_cast<int>(ParseIntegerIn(Trim(sides[1]), 1, kLongestSide))};
  };
  const auto check = [](const Size& size) {
    CheckSide(size.width);
    CheckSide(size.height);
  };
  return Bind({.name = name, .value = "WxH", .help = help, .has_auto = true}, field,
              {parse, check, [](const Size& size) { return fmt::format("{}x{}", size.width, size.height); }});
}

OptionSpec RoundingOption(std::string_view name, Field<SizeRounding> field, std::string_view help) {
  using Kind = SizeRounding::Kind;
  const auto parse = [](std::string_view text) {
    if (ParseInteger(text))
      return SizeRounding{Kind::kMultiple, static_cast<int>(ParseIntegerIn(text, 1, kLongestSide))};
    return SizeRounding{static_cast<Kind>(FindWord(text, kRoundings))};
  };
  const auto check = [](const SizeRounding& rounding) {
    if (static_cast<size_t>(rounding.kind) > kRoundings.size())
      FailUsage("{} is not a way to round", static_cast<int>(rounding.kind));
    CheckSide(rounding.multiple);
  };
  const auto print = [](const SizeRounding& rounding) {
    return rounding.kind == Kind::kMultiple ? std::to_string(rounding.multiple)
                                            : std::string(kRoundings[static_cast<size_t>(rounding.kind)]);
  };
  return Bind({name, "WORD|N", help, {kRoundings.begin(), kRoundings.end()}}, field, {parse, check, print});
}

OptionSpec SwizzleOption(std::string_view name, Field<std::vector<ChannelSelector>> field,
                         std::string_view help) {
  return Bind({.name = name, .value = "LETTERS", .help = help, .has_auto = true}, field,
              Letters<ChannelSelector>("rgba01", /*may_repeat=*/true));
}

OptionSpec ChannelsOption(std::string_view name, Field<std::vector<Channel>> field, std::string_view help) {
  return Bind({.name = name, .value = "LETTERS", .help = help, .has_auto = true}, field,
              Letters<Channel>("rgba", /*may_repeat=*/false));
}

OptionSpec AlphaOption(std::string_view name, Field<AlphaMode> field,
                       const std::vector<std::string_view>& choices, std::string_view help) {
  const auto parse = [choices](std::string_view text) {
    return ParseWord<AlphaMode>(choices[FindWord(text, choices)]);
  };
  const auto check = [parse](const AlphaMode& mode) {
    CheckEnumerator(mode);
    parse(Name(mode));
  };
  return Bind({name, "WORD", help, choices, true}, field,
              {parse, check, [](const AlphaMode& mode) { return std::string(Name(mode)); }});
}

}  // namespace lintex::option_kinds
