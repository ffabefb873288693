#include "report/groups.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "base/text.h"
#include "findings/codes.h"
#include "report/budget.h"
#include "report/text.h"

namespace lintex {
namespace {

// A group names this many files. Where grouping would hide what each message says, as many stay apart.
constexpr size_t kFilesNamed = 3;

struct Occurrence {
  const FileReport* file;
  const Finding* finding;
  bool is_in_all_targets = false;  // It then stands for its likes in the other targets.

  std::string FileName() const { return is_in_all_targets ? ToUtf8(file->input) : NameInTarget(*file); }
};
using SameCause = std::vector<Occurrence>;

bool AllShare(const SameCause& group, std::string Finding::*field) {
  return std::all_of(group.begin(), group.end(), [&](const Occurrence& each) {
    return each.finding->*field == group[0].finding->*field;
  });
}

// A file's findings are next to each other.
std::vector<std::string> FilesOf(const SameCause& group) {
  std::vector<std::string> files;
  for (size_t i = 0; i < group.size(); ++i) {
    if (i == 0 || group[i].file != group[i - 1].file) files.push_back(group[i].FileName());
  }
  return files;
}

// "a.png, b.png, c.png and 409 more"
std::string NameSome(const std::vector<std::string>& files) {
  std::string names;
  for (size_t i = 0; i < std::min(files.size(), kFilesNamed); ++i) names += (i > 0 ? ", " : "") + files[i];
  return files.size() > kFilesNamed ? fmt::format("{} and {} more", names, files.size() - kFilesNamed)
                                    : names;
}

// What every target finds of a source is told once.
void JoinTargets(SameCause& group, const std::set<std::string_view>& targets) {
  using Said = std::pair<std::string, std::string_view>;
  const auto said_by = [](const Occurrence& each) {
    return Said(ToUtf8(each.file->input), each.finding->message);
  };
  std::map<Said, std::set<std::string_view>> found_in;
  for (const Occurrence& each : group) found_in[said_by(each)].insert(each.file->target);
  for (Occurrence& each : group) each.is_in_all_targets = found_in[said_by(each)] == targets;
  std::erase_if(group, [&](const Occurrence& each) {
    return each.is_in_all_targets && each.file->target != *targets.begin();
  });
}

// The table's summary of the code, to stand inside a sentence.
std::string SummaryOf(const Finding& finding) {
  for (const FindingKind& kind : AllFindingKinds()) {
    if (kind.code != finding.code) continue;
    const std::string summary(kind.summary);
    const bool starts_with_acronym = summary.size() > 1 && ToLower(summary)[1] != summary[1];
    return starts_with_acronym ? summary : ToLower(summary.substr(0, 1)) + summary.substr(1);
  }
  return finding.message;
}

std::string DescribeGroup(const SameCause& group) {
  const Finding& first = *group[0].finding;
  const std::vector<std::string> files = FilesOf(group);
  const bool is_one_message = AllShare(group, &Finding::message);
  std::string text = !first.cause.empty() ? fmt::format("{} {}", files.size(), first.cause)
                                          : fmt::format("{}: {}", Counted(files.size(), "file"),
                                                        is_one_message ? first.message : SummaryOf(first));
  text += fmt::format(" ({})", NameSome(files));
  const std::string fix = !first.group_fix.empty()         ? first.group_fix
                          : AllShare(group, &Finding::fix) ? first.fix
                                                           : "";
  if (!fix.empty()) text += "; " + fix;
  if (first.cause.empty() && !is_one_message) text += "; --verbose tells each";
  return fmt::format("{} [{}]", text, first.code);
}

bool StaysApart(const SameCause& group) {
  const Finding& first = *group[0].finding;
  if (group.size() == 1 || first.level == Severity::kError) return true;
  if (!first.cause.empty()) return FilesOf(group).size() == 1;
  return group.size() <= kFilesNamed &&
         !(AllShare(group, &Finding::message) && AllShare(group, &Finding::fix));
}

}  // namespace

std::vector<FindingLine> GroupFindings(
    const Report& report, const std::function<bool(const FileReport&, const Finding&)>& is_shown) {
  std::vector<SameCause> groups;
  std::map<std::tuple<std::string_view, std::string_view, Severity>, size_t> index_of;
  for (const FileReport& file : report.files) {
    for (const Finding& finding : file.findings) {
      if (!is_shown(file, finding)) continue;
      const auto [entry, is_new] =
          index_of.try_emplace({finding.code, finding.cause, finding.level}, groups.size());
      if (is_new) groups.emplace_back();
      groups[entry->second].push_back({&file, &finding});
    }
  }
  std::vector<FindingLine> lines;
  const std::set<std::string_view> targets = TargetsOf(report);
  for (SameCause& group : groups) {
    JoinTargets(group, targets);
    const Severity level = group[0].finding->level;
    if (StaysApart(group)) {
      for (const Occurrence& each : group)
        lines.push_back({level, DescribeFinding(each.FileName(), *each.finding)});
    } else {
      lines.push_back({level, DescribeGroup(group)});
    }
  }
  return lines;
}

}  // namespace lintex
