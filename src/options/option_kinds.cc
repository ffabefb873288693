#include "options/option_kinds.h"

#include <algorithm>
#include <limits>

#include "color/transfer.h"
#include "findings/codes.h"
#include "options/switches.h"

namespace lintex::option_kinds {
namespace {

template <typename T>
std::string Plain(const T& value) {
  return fmt::format("{}", value);
}

void CheckCount(int count) {
  if (count < 1) FailUsage("{} is not a whole number from 1", count);
}

int ParseLevels(std::string_view text) {
  constexpr int kMoreThanAnyChain = 32;
  if (ToLower(text) == "none") return 1;
  if (ToLower(text) == "full") return kMoreThanAnyChain;
  const std::optional<int64_t> count = ParseInteger(text);
  if (!count || *count < 1) FailUsage("'{}' is not auto, none, full, keep or a count of levels from 1", text);
  return static_cast<int>(std::min<int64_t>(*count, kMoreThanAnyChain));
}

void CheckFindingCode(std::string_view code) {
  std::vector<std::string_view> codes;
  for (const FindingKind& known : AllFindingKinds()) codes.push_back(known.code);
  if (std::find(codes.begin(), codes.end(), code) == codes.end())
    FailUsage("unknown code '{}'{}", code, DidYouMean(code, codes));
}

}  // namespace

OptionSpec Switch(std::string_view name, Field<bool> field, std::string_view help) {
  OptionSpec spec{name, "", help};
  spec.negation = NegationOf(name);
  return Bind(spec, field, {ParseSwitch, [](bool) {}, Plain<bool>});
}

OptionSpec Number(std::string_view name, std::string_view value, Field<double> field, double low, double high,
                  std::string_view help) {
  const auto parse = [=](std::string_view text) { return ParseDoubleIn(text, low, high); };
  const auto check = [=](double number) {
    const bool is_within = number >= low && number <= high;  // Not for NaN.
    if (!is_within) FailUsage("{} is not a number from {} to {}", number, low, high);
  };
  return Bind({name, value, help}, field, {parse, check, Plain<double>});
}

OptionSpec Count(std::string_view name, Field<int> field, std::string_view help) {
  const auto parse = [](std::string_view text) {
    return static_cast<int>(ParseIntegerIn(text, 1, std::numeric_limits<int>::max()));
  };
  return Bind({name, "N", help}, field, {parse, CheckCount, Plain<int>});
}

OptionSpec Levels(std::string_view name, Field<int> field, std::string_view help) {
  const auto parse = [](std::string_view text) {
    return ToLower(text) == "keep" ? kKeepMips : ParseLevels(text);
  };
  const auto check = [](const int& levels) {
    if (levels != kKeepMips) CheckCount(levels);
  };
  const auto print = [](const int& levels) { return levels == kKeepMips ? "keep" : Plain(levels); };
  return Bind({name, "N", help, {"auto", "none", "full", "keep"}, true}, field, {parse, check, print});
}

OptionSpec CurveOption(std::string_view name, Field<Transfer> field,
                       const std::vector<std::string_view>& choices, std::string_view help) {
  const auto parse = [choices](std::string_view text) {
    if (!ToLower(text).starts_with("gamma:")) FindWord(text, choices);
    return ParseTransfer(text);
  };
  // The valid curves are those that have a spelling which `parse` takes.
  const auto check = [parse](const Transfer& transfer) {
    if (transfer.curve < Curve::kLinear || transfer.curve > Curve::kHlg)
      FailUsage("{} is not a curve", static_cast<int>(transfer.curve));
    parse(TransferName(transfer));
  };
  return Bind({name, "CURVE", help, choices, true}, field,
              {parse, check, [](const Transfer& value) { return TransferName(value); }});
}

OptionSpec NameOption(std::string_view name, Field<std::string> field, std::string_view help) {
  const auto copy = [](std::string_view text) { return std::string(text); };
  const auto check = [](const std::string& text) {
    if (text.empty()) FailUsage("the name is empty");
  };
  return Bind({.name = name, .value = "NAME", .help = help, .has_auto = true}, field, {copy, check, copy});
}

OptionSpec PathOption(std::string_view name, Field<fs::path> field, std::string_view help) {
  const auto check = [](const fs::path& path) {
    if (path.empty()) FailUsage("the path is empty");
  };
  return Bind({.name = name, .value = "FILE", .help = help, .is_path = true}, field,
              {PathFromUtf8, check, ToUtf8});
}

OptionSpec FindingCodes(std::string_view name, std::set<std::string> TextureOptions::*field,
                        std::string_view help) {
  OptionSpec spec{.name = name, .value = "CODE,...", .help = help, .adds_up = true};
  spec.parse = [field](TextureOptions& options, std::string_view text) {
    for (const std::string_view word : Split(text, ',')) {
      const std::string code = ToLower(Trim(word));
      if (code.empty()) continue;
      CheckFindingCode(code);
      (options.*field).insert(code);
    }
  };
  spec.validate = [field](const TextureOptions& options) {
    for (const std::string& code : options.*field) CheckFindingCode(code);
  };
  spec.copy = [field](TextureOptions& to, const TextureOptions& from) {
    (to.*field).insert((from.*field).begin(), (from.*field).end());
  };
  spec.print = [field](const TextureOptions& options) {
    const std::vector<std::string_view> codes((options.*field).begin(), (options.*field).end());
    return codes.empty() ? std::nullopt : std::optional(Join(codes, ","));
  };
  return spec;
}

}  // namespace lintex::option_kinds
