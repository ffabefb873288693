#include "blocks/astc_hdr/fit.h"

#include "blocks/astc_hdr/quantize.h"

namespace lintex::blocks::astc_hdr {
namespace {

using astc::EndpointMode;
using Rows = RowFit::Matrix;

Rows RowsOf(const PerTexel<float>& values, int side) {
  Rows rows{};
  for (int y = 0; y < side; ++y) std::copy_n(&values[y * side], side, rows[y].begin());
  return rows;
}

// Applies a matrix of a RowFit along each row.
Rows AlongRows(const Rows& rows, const Rows& matrix, int side) {
  Rows result;
  for (int y = 0; y < side; ++y) {
    std::array<float, 8> sum{};
    for (int x = 0; x < side; ++x) {
      for (size_t k = 0; k < sum.size(); ++k) sum[k] += rows[y][x] * matrix[x][k];
    }
    result[y] = sum;
  }
  return result;
}

// Row `row` of what the matrix gives along each column.
std::array<float, 8> AlongColumns(const Rows& rows, const Rows& matrix, int side, int row) {
  std::array<float, 8> sum{};
  for (int y = 0; y < side; ++y) {
    for (size_t k = 0; k < sum.size(); ++k) sum[k] += matrix[y][row] * rows[y][k];
  }
  return sum;
}

// Adds the squared error that each grid leaves, with weights of any precision.
void AddErrorsOfGrids(const Tables& tables, const Plane& plane, std::span<float> errors) {
  const int side = tables.side();
  const Rows weights = RowsOf(plane.weights, side), costs = RowsOf(plane.costs, side);
  Rows across;
  for (size_t number = 0; number < tables.grids().size(); ++number) {
    const Grid& grid = tables.grids()[number];
    if (number == 0 || grid.width != tables.grids()[number - 1].width)
      across = AlongRows(weights, tables.FitBy(grid.width).to_texels, side);
    std::array<float, 8> sums{};
    for (int y = 0; y < side; ++y) {
      const std::array<float, 8> row = AlongColumns(across, tables.FitBy(grid.height).to_texels, side, y);
      for (size_t x = 0; x < sums.size(); ++x)
        sums[x] += (row[x] - weights[y][x]) * (row[x] - weights[y][x]) * costs[y][x];
    }
    for (int x = 0; x < side; ++x) errors[number] += sums[x];
  }
}

using WeightErrors = std::array<float, astc::kWeightRanges>;

// The squared error of rounding a weight for each texel to each range.
WeightErrors ErrorsOfRounding(const Source& source, const Shape& shape) {
  WeightErrors errors{};
  for (int plane = 0; plane < shape.plane_count(); ++plane) {
    const auto& [weights, costs] = shape.planes[plane];
    for (size_t range = 0; range < errors.size(); ++range) {
      const WeightRounder& round = WeightRounder::Of(static_cast<astc::Range>(range));
      for (int i = 0; i < source.tables.texels(); ++i) {
        const float miss = weights[i] - static_cast<float>(round(weights[i]));
        errors[range] += miss * miss * costs[i];
      }
    }
  }
  return errors;
}

void Keep(const Candidate& candidate, size_t wanted, std::vector<Candidate>& best) {
  if (best.size() == wanted) best.pop_back();
  best.insert(std::ranges::upper_bound(best, candidate.error, {}, &Candidate::error), candidate);
}

}  // namespace

// The errors of the line, the grid, the rounded weights and the rounded endpoints are taken to add up.
void Predict(const Source& source, const Shape& shape, size_t wanted, std::vector<Candidate>& best) {
  constexpr float kLeftOfWeightError = 0.7F;        // Once the endpoints are fitted to the rounded weights.
  constexpr float kChannelsOfEndpointError = 1.3F;  // Fewer than 3, since the weights make up for some of it.
  const auto bound = [&] {
    return best.size() < wanted ? std::numeric_limits<float>::max() : best.back().error;
  };
  const std::span<const SubsetShape> subsets = std::span(shape.of_subset).first(shape.subsets);
  float across = 0;
  for (const SubsetShape& subset : subsets) across += subset.across;
  if (across >= bound()) return;

  std::array<float, (kMostSide - 1) * (kMostSide - 1)> of_grids{};
  for (int plane = 0; plane < shape.plane_count(); ++plane)
    AddErrorsOfGrids(source.tables, shape.planes[plane], of_grids);
  const WeightErrors of_rounding = ErrorsOfRounding(source, shape);
  // Gray subsets share one mode, since telling two apart takes bits.
  const bool is_narrow_gray = source.mode == EndpointMode::kHdrGrayWide &&
                              std::ranges::all_of(subsets, [](const SubsetShape& subset) {
                                return subset.ends[1][0] - subset.ends[0][0] <= kReachOfNarrowGray;
                              });
  const EndpointMode full_mode = is_narrow_gray ? EndpointMode::kHdrGrayNarrow : source.mode;
  // Each bit of `scaled` gives one subset the mode with a scale, which is shorter.
  const bool may_scale = source.mode == EndpointMode::kHdrRgb && !shape.channel_apart;
  for (int scaled = 0; scaled < (may_scale ? 1 << shape.subsets : 1); ++scaled) {
    Candidate candidate = {.shape = &shape};
    std::array<int, kMostSubsets> classes{};
    float of_lines = 0, of_step = 0;
    for (int s = 0; s < shape.subsets; ++s) {
      const bool has_scale = (scaled >> s & 1) != 0;
      candidate.modes[s] = has_scale ? EndpointMode::kHdrRgbScale : full_mode;
      classes[s] = astc::ClassOf(candidate.modes[s]);
      const float step = StepNear(subsets[s].ends, candidate.modes[s]);
      of_lines += has_scale ? subsets[s].tint : subsets[s].across;
      const float of_alpha = classes[s] == 3 ? kUnitsOfAlphaCode * kUnitsOfAlphaCode : 0;
      of_step += (step * step * kChannelsOfEndpointError + of_alpha) * subsets[s].count;
    }
    float limit = bound();
    if (of_lines >= limit) continue;
    for (const ModeOption& option :
         source.tables.OptionsFor(std::span(classes).first(shape.subsets), shape.channel_apart.has_value())) {
      const float of_weights =
          of_rounding[static_cast<size_t>(option.mode.range)] * source.tables.grids()[option.grid].noise;
      candidate.error = of_lines + of_grids[option.grid] + of_weights * kLeftOfWeightError +
                        of_step * option.endpoint_noise;
      if (candidate.error >= limit) continue;
      candidate.option = &option;
      Keep(candidate, wanted, best);
      limit = bound();
    }
  }
}

Fit::Fit(const Source& source, const Candidate& candidate, float spread)
    : source_(&source), candidate_(&candidate), grid_(&source.tables.grids()[candidate.option->grid]) {
  const Shape& shape = *candidate.shape;
  const Tables& tables = source.tables;
  block_ = {candidate.option->mode, shape.subsets, shape.seed, shape.channel_apart.value_or(0)};
  const WeightRounder& round = WeightRounder::Of(block_.mode.range);
  const int side = tables.side(), count = grid_->width * grid_->height;
  for (int plane = 0; plane < shape.plane_count(); ++plane) {
    const Rows across =
        AlongRows(RowsOf(shape.planes[plane].weights, side), tables.FitBy(grid_->width).to_weights, side);
    PerTexel<float> exact{};
    for (int y = 0; y < grid_->height; ++y) {
      const std::array<float, 8> row = AlongColumns(across, tables.FitBy(grid_->height).to_weights, side, y);
      std::copy_n(row.begin(), grid_->width, &exact[y * grid_->width]);
    }
    // A coarse grid reaches past the texels' own weights, or falls short of them.
    const auto [low, high] = std::ranges::minmax(std::span(exact).first(count));
    const float middle = (low + high) / 2, scale = spread * astc::kFullWeight / std::max(high - low, 1.0F);
    Plane wanted = shape.planes[plane];
    const auto stretch = [middle, scale](float weight) {
      return (weight - middle) * scale + astc::kFullWeight / 2.0F;
    };
    for (int k = 0; k < count; ++k) weights_[plane][k] = round(stretch(exact[k]));
    for (int i = 0; i < tables.texels(); ++i) wanted.weights[i] = stretch(wanted.weights[i]);
    Infill(plane);
    if (count < tables.texels()) ImproveWeights(plane, wanted);
  }
}

void Fit::Infill(int plane) {
  const GridWeights& weights = weights_[plane];
  for (size_t i = 0; i < grid_->infill.size(); ++i) {
    const astc::InfillTaps& taps = grid_->infill[i];
    const auto tap = [&](int at) { return taps.shares[at] * weights[taps.indices[at]]; };
    infilled_[plane][i] = static_cast<float>((tap(0) + tap(1) + tap(2) + tap(3) + 8) >> 4);
  }
}

// Each weight in turn moves to where it serves its texels best. Returns their squared error.
float Fit::ImproveWeights(int plane, const Plane& wanted) {
  const WeightRounder& round = WeightRounder::Of(block_.mode.range);
  const int texels = source_->tables.texels();
  PerTexel<float> misses;
  for (int i = 0; i < texels; ++i) misses[i] = wanted.weights[i] - infilled_[plane][i];
  size_t begin = 0;
  for (size_t k = 0; k < grid_->ends_of_uses.size(); begin = grid_->ends_of_uses[k++]) {
    const std::span<const Grid::Use> uses =
        std::span(grid_->uses).subspan(begin, grid_->ends_of_uses[k] - begin);
    float pull = 0, stiffness = 1e-12F;
    for (const auto [texel, share] : uses) {
      const float cost = wanted.costs[texel] * share;
      pull += cost * misses[texel];
      stiffness += cost * share;
    }
    const uint8_t before = weights_[plane][k], after = round(static_cast<float>(before) + pull / stiffness);
    if (after == before) continue;
    weights_[plane][k] = after;
    for (const auto [texel, share] : uses) misses[texel] -= share * static_cast<float>(after - before);
  }
  Infill(plane);
  float error = 0;
  for (int i = 0; i < texels; ++i) {
    const float miss = wanted.weights[i] - infilled_[plane][i];
    error += miss * miss * wanted.costs[i];
  }
  return error;
}

// By least squares, for the present weights.
Line Fit::SolveLine(int subset) const {
  const Shape& shape = *candidate_->shape;
  const Color origin = shape.of_subset[subset].ends[0];  // Small numbers cancel less.
  const Color of_first = shape.ChannelsOf(0) * (1.0F / astc::kFullWeight),
              of_second = shape.ChannelsOf(1) * (1.0F / astc::kFullWeight);
  Color colors, weights, squares, products;
  for (int i = 0; i < source_->tables.texels(); ++i) {
    if (shape.subset_of[i] != subset) continue;
    const Color color = source_->texels[i] - origin,
                weight = of_first * infilled_[0][i] + of_second * infilled_[1][i];
    colors += color;
    weights += weight;
    squares += weight * weight;
    products += weight * color;
  }
  const float count = shape.of_subset[subset].count;
  const Color mean_weight = weights * (1 / count), variance = squares - weights * mean_weight;
  Color slope = products - colors * mean_weight;
  for (int c = 0; c < 4; ++c) slope[c] = variance[c] > 1e-4F ? slope[c] / variance[c] : 0;
  if (candidate_->modes[subset] == EndpointMode::kHdrRgbScale)
    slope = Color{{1, 1, 1, 0}} * std::max(GrayOf(slope), 0.0F);
  const Color first = origin + colors * (1 / count) - slope * mean_weight;
  constexpr float kLeastCost = 0.05F;
  const float sum = GrayOf(weights), square = GrayOf(squares);
  return {{first, first + slope}, count - 2 * sum + square + kLeastCost, sum - square, square + kLeastCost};
}

bool Fit::Refine() {
  const Shape& shape = *candidate_->shape;
  std::array<StoredLine, kMostSubsets> lines;
  std::array<std::array<Color, 2>, kMostSubsets> ends;
  for (int s = 0; s < shape.subsets; ++s) {
    lines[s] = Quantize(SolveLine(s), candidate_->modes[s], candidate_->option->endpoint_range);
    ends[s] = lines[s].ends;
  }
  std::array<Plane, 2> planes;
  float error = Project(*source_, shape, ends, planes);
  for (int plane = 0; plane < shape.plane_count(); ++plane) error += ImproveWeights(plane, planes[plane]);
  if (error >= error_) return false;
  error_ = error;
  for (int s = 0; s < shape.subsets; ++s) {
    block_.endpoint_modes[s] = candidate_->modes[s];
    block_.endpoints[s] = lines[s].values;
  }
  for (int k = 0; k < block_.mode.weights(); ++k)
    block_.weights[k] = weights_[k % shape.plane_count()][k / shape.plane_count()];
  return true;
}

}  // namespace lintex::blocks::astc_hdr
