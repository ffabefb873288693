#include "pipeline/mips/survey.h"

#include <cmath>

#include "base/parallel.h"
#include "findings/codes.h"

namespace lintex {
namespace {

constexpr size_t kPositionsShown = 3;
constexpr int kBandRows = 64;

enum Repair { kNan, kInfinite, kTooHigh, kTooLow, kAlphaOutside, kRepairKinds };

struct Tally {
  uint64_t texels = 0;
  std::vector<std::pair<int, int>> positions;

  void Add(uint64_t count, std::span<const std::pair<int, int>> more) {
    texels += count;
    for (size_t i = 0; i < more.size() && positions.size() < kPositionsShown; ++i)
      positions.push_back(more[i]);
  }
};

struct Band {
  std::array<Range, 4> ranges;
  std::array<Tally, kRepairKinds> tallies;
};

// `slack` is how far out a value may lie before its clamping is worth a word.
void CountRow(const RowReader& reader, PlaneRow row, int width, int y, float slack, Band& band) {
  for (int x = 0; x < width; ++x) {
    std::array<bool, kRepairKinds> needs{};
    for (int c = 0; c < reader.planes().stored(); ++c) {
      const float value = row[c][x];
      if (!std::isfinite(value)) {
        needs[std::isnan(value) ? kNan : kInfinite] = true;
      } else if (c == reader.planes().alpha() && reader.Holds(c) != reader.Holds(0)) {
        needs[kAlphaOutside] |= value > reader.Holds(c).high || value < reader.Holds(c).low;
      } else {
        needs[kTooHigh] |= value > reader.Holds(c).high + slack;
        needs[kTooLow] |= value < reader.Holds(c).low - slack;
      }
    }
    const std::pair<int, int> position(x, y);
    for (size_t kind = 0; kind < kRepairKinds; ++kind) {
      if (needs[kind]) band.tallies[kind].Add(1, {&position, 1});
    }
  }
}

Finding Describe(Repair kind, const Tally& tally, const Recipe& recipe, Range holds) {
  std::string where;
  for (const auto& [x, y] : tally.positions)
    where += fmt::format("{}({}, {})", where.empty() ? "" : ", ", x, y);
  const std::string texels = fmt::format("{} texel{} (at {}{})", tally.texels, tally.texels == 1 ? "" : "s",
                                         where, tally.texels > kPositionsShown ? ", ..." : "");
  const auto warn = [&](FindingCode code, const std::string& what, const char* fix) {
    return MakeWarning(code, fmt::format("{} in {}", what, texels), fix, tally.texels);
  };
  const Format format = recipe.output.format;
  if (kind == kNan) return warn(FindingCode::kNan, "NaN became 0", "");
  if (kind == kInfinite) return warn(FindingCode::kInfinity, "infinity was clamped", "");
  if (kind == kAlphaOutside) return warn(FindingCode::kClipped, "alpha outside 0..1 was clipped", "");
  if (kind == kTooHigh && format == Format::kF16)
    return warn(FindingCode::kFp16Overflow, "values above 65504 were clamped", "--format f32 keeps them");
  const std::string side =
      kind == kTooHigh ? fmt::format("above {}", holds.high) : fmt::format("below {}", holds.low);
  if (recipe.color.matrix || !recipe.color.icc.empty()) {
    return warn(FindingCode::kOutOfGamut,
                fmt::format("colors outside the output's gamut were clipped ({})", side),
                "--format f16 keeps them, as may wider --primaries");
  }
  return warn(FindingCode::kClipped, fmt::format("values {} were clipped", side), "--format f32 keeps them");
}

}  // namespace

std::array<Range, 4> Survey(const Image& pixels, const Recipe& recipe, const RowReader& reader,
                            const kernels::RowKernels& kernels, std::vector<Finding>& findings) {
  if (!reader.NeedsRepair()) return {};
  // Arithmetic leaves white a little off 1.
  const float slack = recipe.color.matrix || !recipe.color.icc.empty()      ? 1e-3F
                      : recipe.alpha.unpremultiply == Unpremultiply::kLight ? 1e-2F
                                                                            : 0;
  const int planes = reader.planes().stored();
  std::vector<Band> bands(static_cast<size_t>(DivideUp(pixels.height(), kBandRows)));
  ParallelFor(bands.size(), [&](size_t index) {
    Band& band = bands[index];
    PlaneRows row(pixels.width(), planes);
    const int first = static_cast<int>(index) * kBandRows;
    for (int y = first; y < std::min(first + kBandRows, pixels.height()); ++y) {
      reader.ReadUnrepaired(y, row[0]);
      bool is_sound = true;
      for (int c = 0; c < planes; ++c) {
        const kernels::Extent extent = kernels.extent(row[0][c], static_cast<size_t>(pixels.width()));
        const Range holds = reader.Holds(c);
        is_sound = is_sound && !extent.has_nan && extent.low >= holds.low && extent.high <= holds.high;
        band.ranges[c] = {std::min(band.ranges[c].low, std::max(extent.low, holds.low)),
                          std::max(band.ranges[c].high, std::min(extent.high, holds.high))};
      }
      if (!is_sound) CountRow(reader, row[0], pixels.width(), y, slack, band);
    }
  });

  Band all;
  for (const Band& band : bands) {
    for (int c = 0; c < planes; ++c)
      all.ranges[c] = {std::min(all.ranges[c].low, band.ranges[c].low),
                       std::max(all.ranges[c].high, band.ranges[c].high)};
    for (size_t kind = 0; kind < kRepairKinds; ++kind)
      all.tallies[kind].Add(band.tallies[kind].texels, band.tallies[kind].positions);
  }
  for (const Repair kind : {kNan, kInfinite, kTooHigh, kTooLow, kAlphaOutside}) {
    if (all.tallies[kind].texels > 0)
      findings.push_back(Describe(kind, all.tallies[kind], recipe, reader.Holds(0)));
  }
  return all.ranges;
}

}  // namespace lintex
