#include "report/text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "base/text.h"
#include "color/transfer.h"
#include "findings/codes.h"
#include "image/format.h"
#include "report/budget.h"
#include "usage/describe.h"

namespace lintex {
namespace {

size_t Characters(std::string_view utf8) {
  return static_cast<size_t>(
      std::count_if(utf8.begin(), utf8.end(), [](char c) { return (c & 0xC0) != 0x80; }));
}

// "BC5_UNORM linear 512x512, 10 levels, 6 faces"
std::string DescribeStored(const StoredTexture& stored) {
  std::string text =
      fmt::format("{} {} {}x{}", stored.format, stored.transfer ? TransferName(*stored.transfer) : "untagged",
                  stored.width, stored.height);
  if (stored.depth > 1) text += fmt::format("x{}", stored.depth);
  text += ", " + Counted(stored.levels, "level");
  if (stored.faces > 1) text += ", " + Counted(stored.faces, "face");
  if (stored.layers > 1) text += ", " + Counted(stored.layers, "layer");
  return text;
}

// The reason for its role, and whatever else of its usage is not plain.
std::string ReasonsOf(const FileReport& file) {
  const std::string usage = DescribeUsage(file);
  return usage.empty() ? file.reason : fmt::format("{}; {}", file.reason, usage);
}

std::string DescribeSizes(const ModelSizes& sizes) {
  return fmt::format("download {} -> {}, GPU memory {} -> {}", DescribeBytes(sizes.download_before),
                     DescribeBytes(sizes.download_after), DescribeBytes(sizes.gpu_before),
                     DescribeBytes(sizes.gpu_after));
}

// Empty if there are none.
std::string SummarizeModels(std::span<const FileReport* const> files) {
  size_t count = 0;
  ModelSizes sum;
  for (const FileReport* file : files) {
    if (!file->model) continue;
    ++count;
    const ModelSizes& own = *file->model;
    sum = {sum.download_before + own.download_before, sum.download_after + own.download_after,
           sum.gpu_before + own.gpu_before, sum.gpu_after + own.gpu_after};
  }
  return count == 0 ? "" : fmt::format("{} ({})", Counted(count, "model"), DescribeSizes(sum));
}

std::string SummarizeTarget(std::span<const FileReport* const> files) {
  std::map<Status, size_t> totals;
  std::map<Status, std::map<Role, size_t>> roles;
  size_t warnings = 0;
  size_t pruned = 0;
  for (const FileReport* entry : files) {
    const FileReport& file = *entry;
    for (const Finding& finding : file.findings) {
      warnings += finding.level == Severity::kWarning;
      pruned += HasCode(finding, FindingCode::kPrunedOutput);
    }
    const bool is_budget = !file.findings.empty() && HasCode(file.findings[0], FindingCode::kOverBudget);
    if (file.role || (file.status == Status::kFailed && !is_budget)) ++totals[file.status];
    if (file.role && file.status != Status::kFailed) ++roles[file.status][*file.role];
  }
  std::vector<std::string> parts;
  for (const auto& [status, total] : totals) {
    std::vector<std::string> by_role;
    for (const auto& [role, count] : roles[status])
      by_role.push_back(fmt::format("{} {}", count, Name(role)));
    parts.push_back(fmt::format("{} {}", total, Name(status)));
    if (!by_role.empty()) parts.back() += fmt::format(" ({})", fmt::join(by_role, ", "));
  }
  if (parts.empty()) parts.emplace_back("no textures found");
  if (std::string models = SummarizeModels(files); !models.empty()) parts.push_back(std::move(models));
  const auto [bytes, gpu_bytes] = AddUp(files);
  if (bytes > 0) parts.push_back(fmt::format("{} in files", DescribeBytes(bytes)));
  if (gpu_bytes > 0) parts.push_back(fmt::format("{} on the GPU", DescribeBytes(gpu_bytes)));
  if (pruned > 0) parts.push_back(fmt::format("{} pruned", pruned));
  if (warnings > 0) parts.push_back(Counted(warnings, "warning"));
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

std::string Counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string NameInTarget(const FileReport& file) {
  return file.target.empty() ? ToUtf8(file.input) : fmt::format("{} for {}", ToUtf8(file.input), file.target);
}

std::string DescribeFinding(std::string_view file_name, const Finding& finding) {
  return fmt::format("{}: {}{}{} [{}]", file_name, finding.message, finding.fix.empty() ? "" : "; ",
                     finding.fix, finding.code);
}

std::string DescribeFinding(const FileReport& file, const Finding& finding) {
  return DescribeFinding(NameInTarget(file), finding);
}

std::string DescribeFailure(const FileReport& file) {
  return fmt::format("{}: {}", NameInTarget(file), file.error);
}

std::string DescribeOutcome(const FileReport& file) {
  if (file.model)
    return fmt::format("{} -> {}: {}", ToUtf8(file.input), ToUtf8(file.output), DescribeSizes(*file.model));
  return fmt::format("{} -> {}: {}, {}, {}x{}, {} ({})", ToUtf8(file.input), ToUtf8(file.output),
                     Name(file.role.value_or(Role::kColor)), Name(file.format.value_or(Format::kAuto)),
                     file.width, file.height, Counted(static_cast<size_t>(file.levels), "level"),
                     ReasonsOf(file));
}

std::string Summarize(const Report& report) {
  std::string text;
  for (const std::string_view target : TargetsOf(report)) {
    if (!text.empty()) text += '\n';
    if (!target.empty()) text += fmt::format("{}: ", target);
    text += SummarizeTarget(EntriesOf(report, target));
  }
  if (const std::optional<CacheUse>& cache = report.cache; cache && cache->hits + cache->misses > 0) {
    text += fmt::format("{}{} of {} from the cache", TargetsOf(report).size() > 1 ? "\n" : ", ", cache->hits,
                        cache->hits + cache->misses);
  }
  return text;
}

std::string InputCurveName(const FileReport& file) {
  if (file.input_transfer) return TransferName(*file.input_transfer);
  if (!file.ocio_space.empty()) return std::string(kOcioPrefix) + file.ocio_space;
  return file.output_transfer ? "icc" : "";
}

std::string ReportToTable(const Report& report) {
  using Row = std::array<std::string, 10>;
  std::vector<Row> rows = {
      {"FILE", "TARGET", "ROLE", "CONFIDENCE", "SIZE", "CURVE", "FORMAT", "LEVELS", "STORED", "REASON"}};
  for (const FileReport& file : report.files) {
    if (!file.role || !file.format) continue;
    rows.push_back({Printable(ToUtf8(file.input)), Printable(file.target), std::string(Name(*file.role)),
                    std::string(Name(file.confidence)), fmt::format("{}x{}", file.width, file.height),
                    Printable(InputCurveName(file)), std::string(Name(*file.format)),
                    std::to_string(file.levels), file.stored ? DescribeStored(*file.stored) : "-",
                    Printable(ReasonsOf(file))});
  }
  std::array<size_t, std::tuple_size_v<Row>> widths{};
  for (const Row& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], Characters(row[i]));
  }
  constexpr size_t kTargetColumn = 1, kStoredColumn = 8;
  const bool has_targets = !TargetsOf(report).contains("");
  const bool has_stored =
      std::ranges::any_of(report.files, [](const FileReport& file) { return file.stored.has_value(); });
  std::string table;
  for (const Row& row : rows) {
    for (size_t i = 0; i + 1 < row.size(); ++i)
      if ((i != kStoredColumn || has_stored) && (i != kTargetColumn || has_targets))
        table.append(row[i]).append(widths[i] - Characters(row[i]) + 2, ' ');
    table.append(row.back()).append("\n");
  }
  return table;
}

bool HasFailure(const Report& report) {
  return std::any_of(report.files.begin(), report.files.end(),
                     [](const FileReport& file) { return file.status == Status::kFailed; });
}

}  // namespace lintex
