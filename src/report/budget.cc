#include "report/budget.h"

#include <set>

#include "base/text.h"
#include "findings/codes.h"

namespace lintex {
namespace {

bool IsLoadedTexture(const FileReport* file) { return file->role && file->status != Status::kFailed; }

}  // namespace

Totals AddUp(std::span<const FileReport* const> files) {
  std::set<fs::path> models;
  for (const FileReport* file : files) {
    if (file->model) models.insert(file->output);
  }
  Totals totals;
  for (const FileReport* file : files) {
    const bool is_written = file->status == Status::kConverted || file->status == Status::kUnchanged;
    // A texture that is only in its model has that for its output.
    if (is_written && (file->model || !models.contains(file->output))) totals.bytes += file->bytes;
    if (IsLoadedTexture(file)) totals.gpu_bytes += file->gpu_bytes;
  }
  return totals;
}

std::optional<FileReport> JudgeBudget(std::span<const FileReport* const> files, uint64_t budget) {
  constexpr size_t kMostNamed = 5;
  const uint64_t needed = AddUp(files).gpu_bytes;
  if (needed <= budget) return std::nullopt;
  std::vector<const FileReport*> textures;
  std::ranges::copy_if(files, std::back_inserter(textures), IsLoadedTexture);
  std::ranges::sort(textures, [](const FileReport* a, const FileReport* b) {
    return std::tie(b->gpu_bytes, a->input) < std::tie(a->gpu_bytes, b->input);
  });
  std::string largest;
  for (size_t i = 0; i < std::min(textures.size(), kMostNamed); ++i)
    largest += fmt::format("{}{} ({})", i > 0 ? ", " : "", ToUtf8(textures[i]->input),
                           DescribeBytes(textures[i]->gpu_bytes));
  const std::string excess =
      fmt::format("the outputs need {} of GPU memory, {} more than the budget of {}", DescribeBytes(needed),
                  DescribeBytes(needed - budget), DescribeBytes(budget));
  return FileReport{.input = "--budget",
                    .status = Status::kFailed,
                    .findings = {MakeNote(FindingCode::kOverBudget, excess,
                                          "--smallest, --max-size or a preset lowers it", needed - budget)},
                    .error = fmt::format("{}; the largest are {}", excess, largest)};
}

std::set<std::string_view> TargetsOf(const Report& report) {
  std::set<std::string_view> targets;
  for (const FileReport& file : report.files) targets.insert(file.target);
  if (targets.empty()) targets.insert("");
  return targets;
}

std::vector<const FileReport*> EntriesOf(const Report& report, std::string_view target) {
  std::vector<const FileReport*> files;
  for (const FileReport& file : report.files) {
    if (file.target == target) files.push_back(&file);
  }
  return files;
}

std::string DescribeBytes(uint64_t bytes) {
  const auto count = static_cast<double>(bytes);
  return bytes < 1'000'000 ? fmt::format("{:.1f} kB", count / 1e3) : fmt::format("{:.1f} MB", count / 1e6);
}

}  // namespace lintex
