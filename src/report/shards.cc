#include "report/shards.h"

#include <map>

#include "base/text.h"
#include "os/file.h"
#include "report/budget.h"
#include "report/json.h"

namespace lintex {
namespace {

struct NamedReport {
  std::string name;
  ShardReport content;
};

// About 400,000 files, whose entries take 600 bytes or so.
constexpr uint64_t kMaxReportBytes = 256 << 20;

NamedReport ReadShard(const fs::path& file) {
  return WithErrorContext(ToUtf8(file), [&]() -> NamedReport {
    if (!Trim(DecodeText(os::ReadFileStart(file, 4096).view())).starts_with('{'))
      Fail("it is not a report of lintex");
    return {ToUtf8(file), ShardReportFromJson(DecodeText(os::ReadFile(file, kMaxReportBytes).view()))};
  });
}

void RequireAll(const std::map<int, NamedReport>& shards, int count) {
  constexpr int kMostNamed = 20;
  std::string names;
  int missing = 0;
  for (int index = 1; index <= count; ++index) {
    if (!shards.contains(index) && ++missing <= kMostNamed)
      names += fmt::format("{}{}/{}", names.empty() ? "" : ", ", index, count);
  }
  if (missing == 1) Fail("the report of shard {} is missing", names);
  if (missing > 1)
    Fail("the reports of {} shards are missing: {}{}", missing, names, missing > kMostNamed ? ", ..." : "");
}

std::map<int, NamedReport> ReadShards(const std::vector<fs::path>& files) {
  if (files.empty()) FailUsage("no report is given");
  std::map<int, NamedReport> shards;
  for (const fs::path& file : files) {
    NamedReport next = ReadShard(file);
    const Shard shard = next.content.part.shard;
    if (!shards.empty()) {
      const NamedReport& first = shards.begin()->second;
      if (first.content.part.shard.count != shard.count || first.content.part.job != next.content.part.job) {
        Fail(
            "{} and {} are not of one job: their inputs, materials, options, builds of lintex or numbers of "
            "shards "
            "differ",
            first.name, next.name);
      }
    }
    if (shards.contains(shard.index))
      Fail("{} and {} are both shard {}/{}", shards[shard.index].name, next.name, shard.index, shard.count);
    shards.emplace(shard.index, std::move(next));
  }
  RequireAll(shards, shards.begin()->second.content.part.shard.count);
  return shards;
}

}  // namespace

Report MergeReports(const std::vector<fs::path>& files) {
  // Positions repeat only if the shards had their inputs in different orders.
  std::multimap<size_t, FileReport> by_position;
  // By target and output. Every shard that shares a folder may see them.
  std::map<std::string, std::map<std::string, FileReport>> orphans;
  std::map<std::string, uint64_t> budgets;
  for (auto& [index, named] : ReadShards(files)) {
    auto& [report, part] = named.content;
    budgets = part.budgets;
    for (size_t i = 0; i < report.files.size(); ++i) {
      if (i < part.positions.size()) {
        by_position.emplace(part.positions[i], std::move(report.files[i]));
      } else {
        orphans[report.files[i].target].emplace(ToUtf8(report.files[i].output), report.files[i]);
      }
    }
  }
  Report whole;
  for (auto& [position, file] : by_position) whole.files.push_back(std::move(file));
  for (const auto& [target, budget] : budgets) orphans[target];
  for (auto& [target, by_output] : orphans) {
    for (auto& [output, file] : by_output) whole.files.push_back(std::move(file));
    if (!budgets.contains(target)) continue;
    if (std::optional<FileReport> excess = JudgeBudget(EntriesOf(whole, target), budgets[target])) {
      excess->target = target;
      whole.files.push_back(std::move(*excess));
    }
  }
  return whole;
}

}  // namespace lintex
