#include "findings/value_faults.h"

#include <fmt/format.h>
#include <cmath>
#include <utility>

#include "findings/codes.h"
#include "image/half.h"

namespace lintex {
namespace {

constexpr size_t kPositionsShown = 3;

}  // namespace

void ValueFaults::Tally::Add(uint64_t count, std::span<const LevelPosition> more) {
  texels += count;
  for (size_t i = 0; i < more.size() && positions.size() < kPositionsShown; ++i) positions.push_back(more[i]);
}

std::string ValueFaults::Tally::Describe() const {
  std::string where;
  for (const auto& [x, y, level] : positions) {
    where += fmt::format("{}({}, {})", where.empty() ? "" : ", ", x, y);
    if (level > 0) where += fmt::format(" of mip {}", level);
  }
  return fmt::format("{} texel{} (at {}{})", texels, texels == 1 ? "" : "s", where,
                     texels > kPositionsShown ? ", ..." : "");
}

void ValueFaults::Count(std::span<const float> colors, float alpha, LevelPosition position) {
  std::array<bool, kKinds> has{};
  const auto count = [&](float value, bool as_color) {
    if (!std::isfinite(value)) {
      has[std::isnan(value) ? kNotANumber : kInfinite] = true;
    } else if (as_color) {
      has[kTooHigh] |= value > bounds_.color.high + bounds_.slack;
      has[kTooLow] |= value < bounds_.color.low - bounds_.slack;
    } else {
      has[kAlphaOutside] |= value > bounds_.alpha.high || value < bounds_.alpha.low;
    }
  };
  for (const float value : colors) count(value, /*as_color=*/true);
  count(alpha, /*as_color=*/bounds_.alpha == bounds_.color);
  // Beyond FP16 on either side is one fault.
  if (bounds_.color.low == -kMaxHalf && std::exchange(has[kTooLow], false)) has[kTooHigh] = true;
  for (size_t kind = 0; kind < kKinds; ++kind) {
    if (has[kind]) tallies_[kind].Add(1, {&position, 1});
  }
}

void ValueFaults::Append(const ValueFaults& later) {
  for (size_t kind = 0; kind < kKinds; ++kind)
    tallies_[kind].Add(later.tallies_[kind].texels, later.tallies_[kind].positions);
}

Finding ValueFaults::Describe(Kind kind, Severity of_non_finite) const {
  const Tally& tally = tallies_[kind];
  const auto make = [&](FindingCode code, std::string_view what, std::string_view outcome,
                        const std::string& fix) {
    return MakeFinding(code, kind == kNotANumber || kind == kInfinite ? of_non_finite : Severity::kWarning,
                       fmt::format("{} in {}, which converting {}", what, tally.Describe(), outcome), fix,
                       tally.texels);
  };
  if (kind == kNotANumber) return make(FindingCode::kNan, "NaN", "makes 0", "repair the source");
  if (kind == kInfinite) return make(FindingCode::kInfinity, "infinity", "clamps", "repair the source");
  if (kind == kAlphaOutside)
    return make(FindingCode::kClipped, "alpha outside 0..1", "clips", "repair the source");
  if (kind == kTooHigh && bounds_.color.high == kMaxHalf)
    return make(FindingCode::kFp16Overflow, "values beyond FP16's 65504", "to it clamps",
                bounds_.flag_for_floats + " keeps them");
  const std::string side = kind == kTooHigh ? fmt::format("above {}", bounds_.color.high)
                                            : fmt::format("below {}", bounds_.color.low);
  if (bounds_.gamut_changed) {
    return make(FindingCode::kOutOfGamut, fmt::format("colors outside the output's gamut ({})", side),
                "clips", bounds_.flag_for_floats + " keeps them, as may wider primaries");
  }
  return make(FindingCode::kClipped, "values " + side, "clips", bounds_.flag_for_floats + " keeps them");
}

std::vector<Finding> ValueFaults::Findings(Severity of_non_finite) const {
  std::vector<Finding> findings;
  for (const Kind kind : {kNotANumber, kInfinite, kTooHigh, kTooLow, kAlphaOutside}) {
    if (tallies_[kind].texels > 0) findings.push_back(Describe(kind, of_non_finite));
  }
  return findings;
}

}  // namespace lintex
