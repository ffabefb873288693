#include "usage/describe.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace lintex {
namespace {

template <typename Value>
UsagePart PartOf(const Judged<Value>& judged) {
  return {std::string(Name(judged.value)), judged.confidence, judged.reason};
}

bool HasPlainAlpha(const Usage& usage) {
  const Judged<AlphaContent>& alpha = usage.alpha_holds;
  if (alpha.reason.empty() || alpha.value == AlphaContent::kAbsent) return true;
  return !IsPicture(usage.role) ||
         (alpha.value == AlphaContent::kOpacity && alpha.confidence == Confidence::kHigh);
}

}  // namespace

void ReportUsage(const Usage& usage, FileReport& report) {
  report.role = usage.role;
  report.confidence = usage.confidence;
  report.reason = usage.reason;
  report.alpha = HasPlainAlpha(usage) ? std::nullopt : std::optional(PartOf(usage.alpha_holds));
  report.sampling =
      usage.sampling.value == Sampling::kExact ? std::optional(PartOf(usage.sampling)) : std::nullopt;
  const bool has_layout = usage.role == Role::kNormal && usage.normal.layout != NormalLayout::kTangent;
  report.normal_layout = has_layout ? std::optional(usage.normal.layout) : std::nullopt;
  report.channels.clear();
  const bool places_roughness = usage.roughness.use && usage.roughness.use->channel;
  if (!has_layout && !places_roughness &&
      (!report.alpha || usage.alpha_holds.value == AlphaContent::kOpacity))
    return;
  for (const Content content : ContentsOf(usage)) report.channels.emplace_back(Name(content));
}

std::string DescribeUsage(const FileReport& report) {
  std::vector<std::string> parts;
  const auto add = [&](std::string_view title, const std::optional<UsagePart>& part) {
    if (part)
      parts.push_back(fmt::format("{}: {}{} ({})", title, part->value,
                                  part->confidence == Confidence::kLow ? ", a guess" : "", part->reason));
  };
  add("alpha", report.alpha);
  add("sampling", report.sampling);
  if (report.normal_layout) parts.push_back(fmt::format("layout: {}", Name(*report.normal_layout)));
  for (size_t c = 0; c < std::min<size_t>(report.channels.size(), 4); ++c) {
    const std::string& content = report.channels[c];
    if (content == Name(Content::kRoughness) || content == Name(Content::kSmoothness))
      parts.push_back(fmt::format("{}: {}", content, Name(static_cast<Channel>(c))));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

}  // namespace lintex
