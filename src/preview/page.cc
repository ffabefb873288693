#include "preview/page.h"

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "base/markup.h"
#include "options/option_table.h"
#include "os/paths.h"
#include "preview/page_assets.h"
#include "preview/site.h"
#include "report/text.h"
#include "usage/describe.h"

namespace lintex::preview {
namespace {

std::string Legible(std::string_view text) { return Printable(ValidUtf8(text)); }

double ToHundredths(double value) { return std::round(100 * value) / 100; }

void AddUsage(const FileReport& file, nlohmann::json& entry) {
  if (!file.role) return;
  entry["role"] = Name(*file.role);
  entry["isGuess"] = file.confidence == Confidence::kLow;
  entry["reason"] = Legible(file.reason);
  if (const std::string usage = DescribeUsage(file); !usage.empty()) entry["usage"] = Legible(usage);
  if (file.output_transfer && file.role == Role::kColor)
    entry["curves"] =
        Legible(fmt::format("{} to {}", InputCurveName(file), TransferName(*file.output_transfer)));
}

// A report's figure is of the compression alone, and so says nothing of a smaller size, depth or range.
bool LosesMoreThanReported(const FileReport& file, const EntryFacts& facts) {
  constexpr double kDbOfRounding = 1;
  return facts.is_resampled || (file.visible_psnr && facts.pictures.psnr &&
                                *facts.pictures.psnr < *file.visible_psnr - kDbOfRounding);
}

// Each file has a number, by which totals count it once.
using FileNumbers = std::map<fs::path, size_t>;

void AddSource(const EntryFacts& facts, FileNumbers& numbers, nlohmann::json& entry) {
  if (!facts.source_shape) return;
  nlohmann::json files = nlohmann::json::array();
  uint64_t total = 0;
  for (const auto& [path, bytes] : facts.source_bytes) {
    files.push_back({numbers.try_emplace(path, numbers.size()).first->second, bytes});
    total += bytes;
  }
  entry["source"] = {{"width", facts.source_shape->width},
                     {"height", facts.source_shape->height},
                     {"bytes", total},
                     {"files", std::move(files)}};
}

void AddResult(const FileReport& file, const EntryFacts& facts, nlohmann::json& entry) {
  if (!facts.result_shape) return;
  const Shape& shape = *facts.result_shape;
  nlohmann::json& result = entry["result"] = {{"format", file.format ? Name(*file.format) : ""},
                                              {"width", shape.width},
                                              {"height", shape.height},
                                              {"depth", shape.depth},
                                              {"faces", shape.faces},
                                              {"layers", shape.layers},
                                              {"levels", file.levels},
                                              {"isResampled", facts.is_resampled},
                                              {"isPadded", facts.is_padded},
                                              {"bytes", facts.result_bytes},
                                              {"gpuBytes", file.gpu_bytes}};
  const bool loses_more = LosesMoreThanReported(file, facts);
  const std::optional<double> psnr =
      file.visible_psnr && !loses_more ? file.visible_psnr : facts.pictures.psnr;
  result["isAgainstSource"] = loses_more;
  if (psnr) result["psnr"] = ToHundredths(*psnr);
  if (file.psnr) result["formatPsnr"] = ToHundredths(*file.psnr);
  if (file.mean_angle) result["meanAngle"] = ToHundredths(*file.mean_angle);
}

nlohmann::json EntryToJson(const FileReport& file, const EntryFacts& facts, const fs::path& folder,
                           FileNumbers& numbers) {
  fs::path name = os::AbsolutePath(file.input).lexically_proximate(folder);
  if (facts.is_named_by_output) name.replace_filename(PathFromUtf8(facts.output_name).filename());
  nlohmann::json entry = {{"name", Legible(ToUtf8(name))},
                          {"target", Legible(file.target)},
                          {"output", Legible(facts.output_name)},
                          {"blob", facts.pictures.blob},
                          {"findings", nlohmann::json::array()}};
  if (file.status == Status::kFailed) entry["failure"] = Legible(file.error);
  for (const Finding& finding : file.findings) {
    entry["findings"].push_back({{"level", Name(finding.level)},
                                 {"code", finding.code},
                                 {"message", Legible(finding.message)},
                                 {"fix", Legible(finding.fix)}});
  }
  AddSource(facts, numbers, entry);
  AddUsage(file, entry);
  AddResult(file, facts, entry);
  return entry;
}

// "targets pc, phone", "preset desktop" or "no preset".
std::string DescribeSettings(const Report& report, std::span<const EntryFacts> facts) {
  std::set<std::string_view> targets, presets;
  for (const FileReport& file : report.files) targets.insert(file.target);
  for (const EntryFacts& each : facts) presets.insert(Name(each.preset));
  targets.erase("");
  presets.erase(Name(Preset::kNone));
  if (targets.empty() && presets.empty()) return "no preset";
  const std::set<std::string_view>& names = targets.empty() ? presets : targets;
  return fmt::format("{}{} {}", targets.empty() ? "preset" : "target", names.size() > 1 ? "s" : "",
                     Join(std::vector(names.begin(), names.end())));
}

// Without a "<", nothing in it can end the element that holds it.
std::string ToScriptText(const nlohmann::json& data) {
  std::string text;
  for (const char c : data.dump()) c == '<' ? text += "\\u003c" : text += c;
  return text;
}

constexpr std::string_view kPageHead = R"(<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'{}">
<link rel="icon" href="data:,">
<title>{} · {} · lintex preview</title>
<style>
{}</style>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="review">{}</script>
)";

}  // namespace

std::string RenderPage(const Report& report, std::span<const EntryFacts> facts, const fs::path& folder,
                       const Blobs* blobs) {
  const std::string title = ToUtf8(folder.has_filename() ? folder.filename() : folder);
  const std::string settings = DescribeSettings(report, facts);
  nlohmann::json review = {{"folder", Legible(title)},
                           {"settings", Legible(settings)},
                           {"pictures", blobs == nullptr ? kSitePictures : ""},
                           {"entries", nlohmann::json::array()},
                           {"missedBudgets", nlohmann::json::array()}};
  FileNumbers numbers;
  for (size_t i = 0; i < facts.size(); ++i)
    review["entries"].push_back(EntryToJson(report.files[i], facts[i], folder, numbers));
  for (const FileReport& missed : std::span(report.files).subspan(facts.size()))
    review["missedBudgets"].push_back(Legible(fmt::format("Target {}: {}.", missed.target, missed.error)));
  std::string html(kPageStart);
  html += fmt::format(kPageHead, blobs == nullptr ? " 'self' file:" : "", EscapeMarkup(title),
                      EscapeMarkup(settings), PageStyle(), ToScriptText(review));
  if (blobs != nullptr) {
    for (const auto& [name, blob] : *blobs)
      html += fmt::format("<script type=\"text/plain\" id=\"{}\">{}</script>\n", name, ToBase64(blob));
  }
  return html.append(fmt::format("<script type=\"module\">\n{}</script>\n", PageScript()));
}

}  // namespace lintex::preview
