#include "pipeline/mips/survey.h"

#include "base/parallel.h"

namespace lintex {
namespace {

constexpr int kBandRows = 64;

struct SurveyedBand {
  ValueFaults faults;
  std::array<Range, 4> ranges;
};

ValueBounds BoundsOf(const Recipe& recipe, const RowReader& reader) {
  const bool gamut_changed = recipe.color.matrix || !recipe.color.icc.empty();
  // A matrix leaves white a little off 1, and so does dividing by a rounded alpha.
  const float slack = gamut_changed ? 1e-3F : recipe.alpha.unpremultiply != Unpremultiply::kNo ? 1e-2F : 0;
  return {reader.Holds(0), reader.Holds(reader.planes().alpha()), slack, gamut_changed,
          FlagToStore(Format::kF32, recipe)};
}

void CountRow(const PlaneMap& planes, PlaneRow row, int width, int y, ValueFaults& faults) {
  std::array<float, 3> colors{};
  for (int x = 0; x < width; ++x) {
    for (int c = 0; c < planes.colors; ++c) colors[c] = row[c][x];
    faults.Count(std::span(colors).first(planes.colors), planes.has_alpha ? row[planes.alpha()][x] : 1,
                 {x, y});
  }
}

void Extend(Range& range, Range by) { range = {std::min(range.low, by.low), std::max(range.high, by.high)}; }

}  // namespace

std::array<Range, 4> Survey(const RowSource& pixels, const Recipe& recipe, const RowReader& reader,
                            const kernels::RowKernels& kernels, std::vector<Finding>& findings) {
  if (!NeedsRepair(pixels.layout(), recipe)) return {};
  const int planes = reader.planes().stored();
  SurveyedBand all = {ValueFaults(BoundsOf(recipe, reader))};
  std::vector<SurveyedBand> bands(static_cast<size_t>(DivideUp(pixels.height(), kBandRows)), all);
  ParallelFor(bands.size(), [&](size_t index) {
    SurveyedBand& band = bands[index];
    PlaneRows row(pixels.width(), reader.planes().count());
    const int first = static_cast<int>(index) * kBandRows;
    for (int y = first; y < std::min(first + kBandRows, pixels.height()); ++y) {
      reader.ReadUnrepaired(y, row[0]);
      bool is_sound = true;
      for (int c = 0; c < planes; ++c) {
        const kernels::Extent extent = kernels.extent(row[0][c], static_cast<size_t>(pixels.width()));
        const Range holds = reader.Holds(c);
        is_sound = is_sound && !extent.has_nan && extent.low >= holds.low && extent.high <= holds.high;
        Extend(band.ranges[c], {std::max(extent.low, holds.low), std::min(extent.high, holds.high)});
      }
      if (!is_sound) CountRow(reader.planes(), row[0], pixels.width(), y, band.faults);
    }
  });

  for (const SurveyedBand& band : bands) {
    for (int c = 0; c < planes; ++c) Extend(all.ranges[c], band.ranges[c]);
    all.faults.Append(band.faults);
  }
  for (Finding& finding : all.faults.Findings(Severity::kWarning)) findings.push_back(std::move(finding));
  return all.ranges;
}

}  // namespace lintex
