#include "report/json.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/json.h"
#include "base/text.h"
#include "base/words.h"
#include "color/transfer.h"
#include "image/format.h"
#include "report/text.h"

namespace lintex {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kSchema = 1;

constexpr std::pair<const char*, uint64_t ModelSizes::*> kModelSizes[] = {
    {"download_before", &ModelSizes::download_before},
    {"download_after", &ModelSizes::download_after},
    {"gpu_before", &ModelSizes::gpu_before},
    {"gpu_after", &ModelSizes::gpu_after}};

Json TextOrNull(std::string_view text) { return text.empty() ? Json() : Json(text); }

Json Rounded(std::optional<double> value) { return value ? Json(std::round(*value * 1000) / 1000) : Json(); }

Json ToJson(const Finding& finding) {
  return {{"code", finding.code},
          {"level", Name(finding.level)},
          {"message", finding.message},
          {"count", finding.count},
          {"fix", TextOrNull(finding.fix)},
          {"cause", TextOrNull(finding.cause)},
          {"group_fix", TextOrNull(finding.group_fix)}};
}

Json ToJson(const StoredTexture& stored) {
  return {{"format", stored.format},
          {"transfer", TextOrNull(stored.transfer ? TransferName(*stored.transfer) : "")},
          {"width", stored.width},
          {"height", stored.height},
          {"depth", stored.depth},
          {"levels", stored.levels},
          {"faces", stored.faces},
          {"layers", stored.layers}};
}

Json ToJson(const std::optional<UsagePart>& part) {
  if (!part) return {};
  return {
      {"value", part->value}, {"confidence", Name(part->confidence)}, {"reason", TextOrNull(part->reason)}};
}

Json ToJson(const FileReport& file) {
  Json findings = Json::array();
  for (const Finding& finding : file.findings) findings.push_back(ToJson(finding));
  Json json = {
      {"input", ToUtf8(file.input)},
      {"output", TextOrNull(ToUtf8(file.output))},
      {"status", Name(file.status)},
      {"role", TextOrNull(file.role ? Name(*file.role) : "")},
      {"confidence", TextOrNull(file.role ? Name(file.confidence) : "")},
      {"reason", TextOrNull(file.reason)},
      {"input_transfer", TextOrNull(InputCurveName(file))},
      {"output_transfer", TextOrNull(file.output_transfer ? TransferName(*file.output_transfer) : "")},
      {"format", TextOrNull(file.format ? Name(*file.format) : "")},
      {"width", file.width},
      {"height", file.height},
      {"levels", file.levels},
      {"psnr", Rounded(file.psnr)},
      {"mean_angle", Rounded(file.mean_angle)},
      {"findings", std::move(findings)},
      {"error", TextOrNull(file.error)},
      {"stored", file.stored ? ToJson(*file.stored) : Json()},
      {"alpha", ToJson(file.alpha)},
      {"sampling", ToJson(file.sampling)},
      {"normal_layout", TextOrNull(file.normal_layout ? Name(*file.normal_layout) : "")},
      {"channels", file.channels.empty() ? Json() : Json(file.channels)},
      {"bytes", file.bytes},
      {"gpu_bytes", file.gpu_bytes},
      {"visible_psnr", Rounded(file.visible_psnr)},
      {"target", TextOrNull(file.target)}};
  if (file.model) {
    for (const auto& [key, size] : kModelSizes) json["model"][key] = (*file.model).*size;
  }
  return json;
}

std::string Dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

std::string TextAt(const nlohmann::json& object, const char* key) {
  const nlohmann::json& value = object.at(key);
  return value.is_null() ? "" : value.get<std::string>();
}

// For a key that the reports of release 0.1.0 lack.
std::string LaterTextAt(const nlohmann::json& object, const char* key) {
  return object.contains(key) ? TextAt(object, key) : "";
}

std::optional<double> NumberAt(const nlohmann::json& object, const char* key) {
  const nlohmann::json& value = object.at(key);
  return value.is_null() ? std::nullopt : std::optional(value.get<double>());
}

template <typename Enum>
std::optional<Enum> WordAt(const nlohmann::json& object, const char* key) {
  const std::string text = TextAt(object, key);
  return text.empty() ? std::nullopt : std::optional(ParseWord<Enum>(text));
}

std::optional<Transfer> TransferAt(const nlohmann::json& object, const char* key) {
  const std::string text = TextAt(object, key);
  return text.empty() || text == "icc" || text.starts_with(kOcioPrefix) ? std::nullopt
                                                                        : std::optional(ParseTransfer(text));
}

StoredTexture StoredFromJson(const nlohmann::json& json) {
  const auto count = [&](const char* key) { return json.at(key).get<int>(); };
  return {TextAt(json, "format"), TransferAt(json, "transfer"),
          count("width"),         count("height"),
          count("depth"),         count("levels"),
          count("faces"),         count("layers")};
}

// False for a key that is null, or that an earlier release did not write.
bool Has(const nlohmann::json& object, const char* key) {
  return object.contains(key) && !object.at(key).is_null();
}

std::optional<UsagePart> UsagePartAt(const nlohmann::json& object, const char* key) {
  if (!Has(object, key)) return std::nullopt;
  const nlohmann::json& part = object.at(key);
  return UsagePart{TextAt(part, "value"), ParseWord<Confidence>(TextAt(part, "confidence")),
                   TextAt(part, "reason")};
}

// The inverse of ToJson. A key that is missing here is lost from unchanged files and from merged reports.
FileReport FileFromJson(const nlohmann::json& json) {
  FileReport file = {.input = PathFromUtf8(TextAt(json, "input")),
                     .output = PathFromUtf8(TextAt(json, "output")),
                     .status = ParseWord<Status>(TextAt(json, "status")),
                     .role = WordAt<Role>(json, "role"),
                     .confidence = WordAt<Confidence>(json, "confidence").value_or(Confidence::kLow),
                     .reason = TextAt(json, "reason"),
                     .input_transfer = TransferAt(json, "input_transfer"),
                     .output_transfer = TransferAt(json, "output_transfer"),
                     .format = WordAt<Format>(json, "format"),
                     .width = json.at("width").get<int>(),
                     .height = json.at("height").get<int>(),
                     .levels = json.at("levels").get<int>(),
                     .psnr = NumberAt(json, "psnr"),
                     .mean_angle = NumberAt(json, "mean_angle"),
                     .error = TextAt(json, "error")};
  if (const std::string curve = TextAt(json, "input_transfer"); curve.starts_with(kOcioPrefix))
    file.ocio_space = curve.substr(kOcioPrefix.size());
  if (Has(json, "stored")) file.stored = StoredFromJson(json.at("stored"));
  file.alpha = UsagePartAt(json, "alpha");
  file.sampling = UsagePartAt(json, "sampling");
  if (Has(json, "normal_layout")) file.normal_layout = WordAt<NormalLayout>(json, "normal_layout");
  if (Has(json, "channels")) json.at("channels").get_to(file.channels);
  file.bytes = json.value("bytes", uint64_t{0});
  file.gpu_bytes = json.value("gpu_bytes", uint64_t{0});
  if (Has(json, "visible_psnr")) file.visible_psnr = NumberAt(json, "visible_psnr");
  file.target = LaterTextAt(json, "target");
  if (json.contains("model")) {
    ModelSizes& sizes = file.model.emplace();
    for (const auto& [key, size] : kModelSizes) sizes.*size = json.at("model").at(key).get<uint64_t>();
  }
  for (const nlohmann::json& finding : json.at("findings")) {
    file.findings.push_back({TextAt(finding, "code"), ParseWord<Severity>(TextAt(finding, "level")),
                             TextAt(finding, "message"), finding.at("count").get<uint64_t>(),
                             TextAt(finding, "fix"), LaterTextAt(finding, "cause"),
                             LaterTextAt(finding, "group_fix")});
  }
  return file;
}

ShardReport ShardFromJson(const nlohmann::json& json) {
  if (json.at("schema") != kSchema) Fail("its schema is not {}", kSchema);
  if (!json.contains("shard")) Fail("it is not the report of a shard, which takes --shard K/N");
  const nlohmann::json& shard = json.at("shard");
  ShardReport read = {.part = {{shard.at("index").get<int>(), shard.at("count").get<int>()},
                               TextAt(shard, "job"),
                               shard.at("positions").get<std::vector<size_t>>()}};
  if (Has(shard, "budget")) read.part.budgets[""] = shard.at("budget").get<uint64_t>();
  if (Has(shard, "budgets")) shard.at("budgets").get_to(read.part.budgets);
  for (const nlohmann::json& file : json.at("files")) read.report.files.push_back(FileFromJson(file));
  if (!IsValid(read.part.shard))
    Fail("there is no shard {}/{}", read.part.shard.index, read.part.shard.count);
  if (read.part.positions.size() > read.report.files.size()) Fail("some of its files are missing");
  return read;
}

template <typename Read>
auto ReadReport(std::string_view text, const Read& read) {
  try {
    return read(ParseJson(text));
  } catch (const nlohmann::json::exception& error) {
    const std::string_view cause = error.what();
    Fail("it is not a report of lintex: {}", cause.substr(cause.find(' ') + 1));
  } catch (const UsageError& error) {
    Fail("it is not a report of this lintex: {}", error.what());
  }
}

}  // namespace

std::string ReportToJson(const Report& report, const std::optional<ShardPart>& part) {
  Json json = {{"schema", kSchema}, {"files", Json::array()}};
  for (const FileReport& file : report.files) json["files"].push_back(ToJson(file));
  if (part) {
    json["shard"] = {{"index", part->shard.index},
                     {"count", part->shard.count},
                     {"job", part->job},
                     {"positions", part->positions}};
    for (const auto& [target, budget] : part->budgets)
      (target.empty() ? json["shard"]["budget"] : json["shard"]["budgets"][target]) = budget;
  }
  return Dump(json, 2) + '\n';
}

std::string FileToJson(const FileReport& file) { return Dump(ToJson(file), -1); }

ShardReport ShardReportFromJson(std::string_view text) { return ReadReport(text, ShardFromJson); }

std::string OutcomeToJson(const FileReport& file) {
  Json json = ToJson(file);
  json["input"] = json["output"] = json["target"] = nullptr;
  return Dump(json, -1);
}

FileReport OutcomeFromJson(std::string_view text) { return ReadReport(text, FileFromJson); }

}  // namespace lintex
