#include "report/json.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/text.h"
#include "color/transfer.h"
#include "image/format.h"

namespace lintex {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kSchema = 1;

Json TextOrNull(std::string_view text) { return text.empty() ? Json() : Json(text); }

Json Rounded(std::optional<double> value) { return value ? Json(std::round(*value * 1000) / 1000) : Json(); }

Json ToJson(const Finding& finding) {
  return {{"code", finding.code},
          {"level", Name(finding.level)},
          {"message", finding.message},
          {"count", finding.count},
          {"fix", TextOrNull(finding.fix)}};
}

Json ToJson(const FileReport& file) {
  Json findings = Json::array();
  for (const Finding& finding : file.findings) findings.push_back(ToJson(finding));
  // A recipe without an input transfer reads through an ICC profile.
  const std::string input_transfer = file.input_transfer    ? TransferName(*file.input_transfer)
                                     : file.output_transfer ? "icc"
                                                            : "";
  return {{"input", ToUtf8(file.input)},
          {"output", TextOrNull(ToUtf8(file.output))},
          {"status", Name(file.status)},
          {"role", TextOrNull(file.role ? Name(*file.role) : "")},
          {"confidence", TextOrNull(file.role ? Name(file.confidence) : "")},
          {"reason", TextOrNull(file.reason)},
          {"input_transfer", TextOrNull(input_transfer)},
          {"output_transfer", TextOrNull(file.output_transfer ? TransferName(*file.output_transfer) : "")},
          {"format", TextOrNull(file.format ? Name(*file.format) : "")},
          {"width", file.width},
          {"height", file.height},
          {"levels", file.levels},
          {"psnr", Rounded(file.psnr)},
          {"mean_angle", Rounded(file.mean_angle)},
          {"findings", std::move(findings)},
          {"error", TextOrNull(file.error)}};
}

}  // namespace

std::string ReportToJson(const Report& report) {
  Json files = Json::array();
  for (const FileReport& file : report.files) files.push_back(ToJson(file));
  return Json{{"schema", kSchema}, {"files", std::move(files)}}.dump(2, ' ', false,
                                                                     Json::error_handler_t::replace) +
         '\n';
}

}  // namespace lintex
