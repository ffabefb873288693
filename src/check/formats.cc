#include "check/formats.h"

#include <algorithm>
#include <array>
#include <functional>
#include <nlohmann/json.hpp>

#include "base/markup.h"
#include "base/version.h"
#include "base/words.h"
#include "findings/codes.h"
#include "report/groups.h"
#include "report/text.h"

namespace lintex {
namespace {

using Json = nlohmann::ordered_json;

// In SARIF, the rule that a file breaks by being unreadable. It is no finding, as it cannot be ignored.
constexpr FindingKind kUnreadable = {.code = "unreadable",
                                     .summary = "The file cannot be read, or cannot be given a role"};

bool Fails(const Finding& finding, bool strict) {
  return finding.level >= (strict ? Severity::kWarning : Severity::kError);
}

std::string Line(const FileReport& file, const Finding& finding) {
  return fmt::format("{}: {}", Name(finding.level), DescribeFinding(file, finding));
}

// Relative where the path is, since servers resolve it against the checkout.
std::string UriOf(const fs::path& path) {
  const std::string text = ToUtf8(path.lexically_normal());
  std::string uri = !path.is_absolute() ? "" : text.starts_with('/') ? "file://" : "file:///";
  for (const char c : text) {
    const bool is_plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                          std::string_view("-._~/").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return uri;
}

Json SarifRule(const FindingKind& known) {
  Json rule;
  rule["id"] = known.code;
  rule["shortDescription"]["text"] = known.summary;
  return rule;
}

// In a message, {0} is a placeholder, and a plain brace is doubled (SARIF 2.1.0, 3.11.5).
std::string SarifText(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped.append(c == '{' || c == '}' ? 2 : 1, c);
  return escaped;
}

struct SarifEntry {
  const FileReport* file;
  Finding finding;
};

std::vector<SarifEntry> SarifEntries(const Report& report) {
  std::vector<SarifEntry> entries;
  for (const FileReport& file : report.files) {
    if (file.status == Status::kFailed)
      entries.push_back({&file, {std::string(kUnreadable.code), Severity::kError, file.error}});
    for (const Finding& finding : file.findings) entries.push_back({&file, finding});
  }
  return entries;
}

// Cuts the list down to `most`, the least severe and latest first. Returns a sentence on what was cut, or "".
std::string KeepMostSevere(std::vector<SarifEntry>& entries, size_t most) {
  if (entries.size() <= most) return "";
  std::ranges::stable_sort(entries, std::greater(),
                           [](const SarifEntry& entry) { return entry.finding.level; });
  const auto first_cut = entries.begin() + static_cast<ptrdiff_t>(most);
  const auto cut = [&](Severity level) {
    const auto is_of_level = [&](const SarifEntry& entry) { return entry.finding.level == level; };
    return Counted(static_cast<size_t>(std::count_if(first_cut, entries.end(), is_of_level)), Name(level));
  };
  std::string text = fmt::format(
      "the SARIF log holds the {} most severe results, and leaves out {}, {} and {}; --report writes all",
      most, cut(Severity::kError), cut(Severity::kWarning), cut(Severity::kNote));
  entries.erase(first_cut, entries.end());
  return text;
}

Json SarifResult(const FileReport& file, const Finding& finding) {
  Json result;
  result["ruleId"] = finding.code;
  result["level"] = Name(finding.level);
  result["message"]["text"] =
      SarifText(finding.fix.empty() ? finding.message : finding.message + "; " + finding.fix);
  Json& location = result["locations"][0]["physicalLocation"];
  location["artifactLocation"]["uri"] = UriOf(file.input);
  location["region"]["startLine"] = 1;  // An image has no lines, but GitHub refuses a result without one.
  result["properties"]["count"] = finding.count;
  return result;
}

std::string JunitCase(const FileReport& file, bool strict) {
  std::string failures;
  std::string others;
  const Finding* first = nullptr;
  for (const Finding& finding : file.findings) {
    if (first == nullptr && Fails(finding, strict)) first = &finding;
    (Fails(finding, strict) ? failures : others) += EscapeMarkup(Line(file, finding)) + '\n';
  }
  std::string xml = fmt::format("    <testcase classname=\"lintex.check\" name=\"{}\">\n",
                                EscapeMarkup(ToUtf8(file.input)));
  if (file.status == Status::kFailed) {
    xml += fmt::format("      <error type=\"{}\" message=\"{}\">{}</error>\n", kUnreadable.code,
                       EscapeMarkup(file.error), failures);
  } else if (first != nullptr) {
    xml += fmt::format("      <failure type=\"{}\" message=\"{}\">{}</failure>\n", first->code,
                       EscapeMarkup(first->message), failures);
  }
  if (!others.empty()) xml += fmt::format("      <system-out>{}</system-out>\n", others);
  return xml + "    </testcase>\n";
}

size_t CountFailing(const Report& report, bool strict) {
  return static_cast<size_t>(std::count_if(report.files.begin(), report.files.end(),
                                           [&](const FileReport& file) { return Fails(file, strict); }));
}

}  // namespace

bool Fails(const FileReport& file, bool strict) {
  return file.status == Status::kFailed ||
         std::any_of(file.findings.begin(), file.findings.end(),
                     [&](const Finding& finding) { return Fails(finding, strict); });
}

std::string SummarizeCheck(const Report& report, bool strict) {
  if (report.files.empty()) return "no textures found";
  std::array<size_t, 3> by_level{};
  for (const FileReport& file : report.files) {
    by_level[static_cast<size_t>(Severity::kError)] += file.status == Status::kFailed ? 1 : 0;
    for (const Finding& finding : file.findings) ++by_level[static_cast<size_t>(finding.level)];
  }
  const auto counted = [&](Severity level) {
    return Counted(by_level[static_cast<size_t>(level)], Name(level));
  };
  return fmt::format("{} checked, {} failed: {}, {}, {}", Counted(report.files.size(), "file"),
                     CountFailing(report, strict), counted(Severity::kError), counted(Severity::kWarning),
                     counted(Severity::kNote));
}

std::string CheckToText(const Report& report, Severity least, bool is_verbose) {
  std::string text;
  if (!is_verbose) {
    const auto is_shown = [&](const FileReport&, const Finding& finding) { return finding.level >= least; };
    for (const FindingLine& line : GroupFindings(report, is_shown))
      text += Printable(fmt::format("{}: {}", Name(line.level), line.text)) + '\n';
    return text;
  }
  for (const FileReport& file : report.files) {
    if (file.role)
      text += Printable(fmt::format("{}: {} ({})", ToUtf8(file.input), Name(*file.role), file.reason)) + '\n';
    for (const Finding& finding : file.findings) {
      if (finding.level >= least) text += Printable(Line(file, finding)) + '\n';
    }
  }
  return text;
}

SarifLog CheckToSarif(const Report& report, size_t most_results) {
  Json run;
  Json& driver = run["tool"]["driver"];
  driver["name"] = "lintex";
  driver["version"] = Version();
  for (const FindingKind& known : AllFindingKinds()) driver["rules"].push_back(SarifRule(known));
  driver["rules"].push_back(SarifRule(kUnreadable));
  std::vector<SarifEntry> entries = SarifEntries(report);
  std::string left_out = KeepMostSevere(entries, most_results);
  if (!left_out.empty()) {
    Json& invocation = run["invocations"][0];
    invocation["executionSuccessful"] = true;
    invocation["toolExecutionNotifications"][0] = {{"level", "warning"}, {"message", {{"text", left_out}}}};
  }
  Json& results = run["results"] = Json::array();
  for (const auto& [file, finding] : entries) results.push_back(SarifResult(*file, finding));
  Json log;
  log["$schema"] = "https://json.schemastore.org/sarif-2.1.0.json";
  log["version"] = "2.1.0";
  log["runs"].push_back(std::move(run));
  return {log.dump(2, ' ', false, Json::error_handler_t::replace) + '\n', std::move(left_out)};
}

std::string CheckToJunit(const Report& report, bool strict) {
  std::string cases;
  size_t errors = 0;
  for (const FileReport& file : report.files) {
    cases += JunitCase(file, strict);
    errors += file.status == Status::kFailed ? 1 : 0;
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "  <testsuite name=\"lintex check\" tests=\"{}\" failures=\"{}\" errors=\"{}\">\n{}  "
      "</testsuite>\n</testsuites>\n",
      report.files.size(), CountFailing(report, strict) - errors, errors, cases);
}

}  // namespace lintex
