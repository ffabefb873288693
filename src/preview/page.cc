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
                                              {"bytes", facts.result_bytes},
                                              {"gpuBytes", file.gpu_bytes}};
  // A report's figure is of the compression alone, and so says nothing of a smaller size or depth.
  const std::optional<double> psnr =
      file.visible_psnr && !facts.is_resampled ? file.visible_psnr : facts.pictures.psnr;
  if (psnr) result["psnr"] = ToHundredths(*psnr);
  if (file.psnr) result["formatPsnr"] = ToHundredths(*file.psnr);
  if (file.mean_angle) result["meanAngle"] = ToHundredths(*file.mean_angle);
}

nlohmann::json EntryToJson(const FileReport& file, const EntryFacts& facts, const fs::path& name) {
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
  if (const std::optional<Shape>& shape = facts.source_shape)
    entry["source"] = {{"width", shape->width}, {"height", shape->height}, {"bytes", facts.source_bytes}};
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
                           {"entries", nlohmann::json::array()}};
  for (size_t i = 0; i < report.files.size(); ++i) {
    const FileReport& file = report.files[i];
    review["entries"].push_back(
        EntryToJson(file, facts[i], os::AbsolutePath(file.input).lexically_proximate(folder)));
  }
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
