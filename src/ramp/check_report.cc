// A check's results, for people and for programs.
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/text.h"
#include "ramp/check.h"

namespace lintex::ramp {
namespace {

using OrderedJson = nlohmann::ordered_json;

template <typename T>
OrderedJson OrNull(const std::optional<T>& value) {
  return value ? OrderedJson(*value) : OrderedJson();
}

// Further digits are noise, and would differ between math libraries.
double Rounded(double value, double steps) { return std::round(value * steps) / steps; }

OrderedJson ChannelAsJson(const ChannelCheck& channel) {
  return {{"black", Rounded(channel.black, 1e6)},
          {"white", Rounded(channel.white, 1e6)},
          {"gamma", channel.gamma ? OrderedJson(Rounded(*channel.gamma, 1e3)) : OrderedJson()},
          {"gamma_error", channel.gamma ? OrderedJson(Rounded(channel.gamma_error, 1e4)) : OrderedJson()},
          {"direction", Name(channel.direction)},
          {"monotonic", channel.direction != Direction::kMixed},
          {"shades_lost", channel.shades_lost}};
}

OrderedJson FileAsJson(const CheckedFile& file) {
  OrderedJson json = {{"input", ValidUtf8(file.name)},
                      {"status", Name(file.check ? Status::kInspected : Status::kFailed)}};
  OrderedJson findings = OrderedJson::array();
  if (file.check) {
    const RampCheck& check = *file.check;
    json["format"] = Name(check.format);
    json["entries"] = OrNull(check.entries);
    json["bits"] = OrNull(check.bits);
    for (size_t c = 0; c < 3; ++c)
      json["channels"][std::string(kChannelNames[c])] = ChannelAsJson(check.channels[c]);
    for (const Verdict& verdict : check.verdicts) {
      json["apis"][std::string(verdict.api)] = {
          {"accepted", verdict.accepted},
          {"reason", verdict.reason.empty() ? OrderedJson() : OrderedJson(verdict.reason)}};
    }
    for (const Finding& finding : check.findings) {
      findings.push_back(
          {{"code", finding.code}, {"level", Name(finding.level)}, {"message", finding.message}});
    }
  }
  json["findings"] = findings;
  json["error"] = file.check ? OrderedJson() : OrderedJson(ValidUtf8(file.error));
  return json;
}

}  // namespace

std::string CheckAsText(std::string_view name, const RampCheck& check) {
  std::string out = fmt::format("{}: {}, {}{}\n", Printable(name), Name(check.format),
                                check.entries ? fmt::format("{} entries", *check.entries) : "a formula",
                                check.bits ? fmt::format(" of {} bits", *check.bits) : "");
  out += "           black    white    gamma  misfit  direction  shades lost\n";
  for (size_t c = 0; c < 3; ++c) {
    const ChannelCheck& channel = check.channels[c];
    const std::string fit = channel.gamma
                                ? fmt::format("{:8.2f} {:7.4f}", *channel.gamma, channel.gamma_error)
                                : fmt::format("{:>8} {:>7}", "-", "-");
    out += fmt::format("  {:5} {:8.4f} {:8.4f} {}  {:9}  {} of 256\n", kChannelNames[c], channel.black,
                       channel.white, fit, Name(channel.direction), channel.shades_lost);
  }
  std::vector<std::string_view> accepted;
  std::string reasons;
  for (const Verdict& verdict : check.verdicts) {
    if (verdict.accepted) accepted.push_back(verdict.api);
    if (verdict.reason.empty()) continue;
    reasons += fmt::format("  {} {}: {}\n", verdict.accepted ? "doubtful for" : "refused by", verdict.api,
                           verdict.reason);
  }
  out += fmt::format("  accepted by {}\n{}", accepted.empty() ? "none" : Join(accepted), reasons);
  for (const Finding& finding : check.findings) {
    out += fmt::format("  {}: {} [{}]\n", Name(finding.level), finding.message, finding.code);
  }
  return out;
}

std::string ChecksAsJson(std::span<const CheckedFile> files) {
  OrderedJson root = {{"schema", 1}, {"files", OrderedJson::array()}};
  for (const CheckedFile& file : files) root["files"].push_back(FileAsJson(file));
  return root.dump(2) + "\n";
}

}  // namespace lintex::ramp
