// The report as JSON. Keys may be added, never removed.
#pragma once

#include <string>

#include "report/shards.h"

namespace lintex {

std::string ReportToJson(const Report& report, const std::optional<ShardPart>& part = {});
// One entry of its "files", on one line.
std::string FileToJson(const FileReport& file);
// Throws the cause if the text is not the report of a shard.
ShardReport ShardReportFromJson(std::string_view text);

// What a file's report says beside its paths, on one line. Reading throws Error if it cannot be understood.
std::string OutcomeToJson(const FileReport& file);
FileReport OutcomeFromJson(std::string_view text);

}  // namespace lintex
