#include "preview/error_map.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "blocks/error_sum.h"
#include "image/normal.h"

namespace lintex::preview {
namespace {

// Leaves the unit vector, on the scale of codes, in the first three planes, and other data in the last.
void ToDirections(const Side& side, PlaneRow row, size_t width) {
  const VectorChannels vector = side.Vector();
  const bool is_signed = side.normal.range == NormalRange::kSigned;
  for (size_t i = 0; i < width; ++i) {
    const auto component = [&](Channel channel) {
      const float value = row[static_cast<int>(channel)][i];
      return is_signed ? value : 2 * value - 1;
    };
    const float x = component(vector.x), y = component(vector.y);
    const float z = vector.z ? component(*vector.z) : RebuildZ(x, y);
    const float scale = 0.5F / std::max(std::sqrt(x * x + y * y + z * z), 1e-6F);
    if (UsesAlpha(side.normal.layout)) row[3][i] = 1;
    row[0][i] = x * scale;
    row[1][i] = y * scale;
    row[2][i] = z * scale;
  }
}

void ToCompared(const Side& side, const Comparison& comparison, const kernels::RowKernels& kernels,
                PlaneRow row, size_t width) {
  if (side.role == Role::kNormal) return ToDirections(side, row, width);
  if (side.to_bt709) {
    std::array<float, 9> matrix{};
    for (size_t i = 0; i < matrix.size(); ++i) matrix[i] = static_cast<float>((*side.to_bt709)[i / 3][i % 3]);
    kernels.transform(matrix, row.First(3), width);
  }
  for (int c = 0; c < 3; ++c) {
    if (side.alpha == AlphaMode::kPremultiplied) kernels.divide(row[c], row[3], row[c], width);
    if (comparison.is_hdr) {
      for (float& value : std::span(row[c], width)) value /= 1 + std::abs(value);
    } else if (side.role == Role::kColor) {
      kernels.encode_srgb(row[c], row[c], width);
    }
    kernels.clamp(row[c], -1, 1, row[c], width);
  }
  kernels.clamp(row[3], 0, 1, row[3], width);
}

bool ExceedsOne(const Side& side, const kernels::RowKernels& kernels) {
  if (!IsFloat(side.layout().type))
    return side.transfer.curve == Curve::kPq || side.transfer.curve == Curve::kHlg;
  const Shape& shape = side.levels.front().shape;
  PlaneRows row(shape.width, 4);
  for (int index = 0; index < shape.pictures(); ++index) {
    const ValueRows rows({side, 0, index}, kernels);
    for (int y = 0; y < shape.height; ++y) {
      rows.Read(y, row[0]);
      for (int c = 0; c < 3; ++c) {
        const kernels::Extent extent = kernels.extent(row[0][c], shape.width);
        if (std::max(extent.high, -extent.low) > 1.01F) return true;
      }
    }
  }
  return false;
}

double SumOf(std::span<const float> values) { return std::accumulate(values.begin(), values.end(), 0.0); }

}  // namespace

Comparison ChooseComparison(const Side& source, const Side& result, const Visibility& visibility,
                            const kernels::RowKernels& kernels) {
  Comparison comparison = {
      {true, result.Has('g'), result.Has('b'), result.Has('a') && result.alpha != AlphaMode::kNone},
      ExceedsOne(source, kernels)};
  for (size_t c = 0; c < 4; ++c) comparison.channels[c] = comparison.channels[c] && visibility.channels[c];
  if (result.role == Role::kNormal) std::fill_n(comparison.channels.begin(), 3, true);
  return comparison;
}

bool Place::HasError() const {
  constexpr double kQuarterOfACode = 0.25 / 255;
  return error > kQuarterOfACode * kQuarterOfACode;
}

bool Place::IsWorseThan(const Place& other) const {
  return HasError() || other.HasError() ? error > other.error : contrast > other.contrast;
}

ErrorMap::ErrorMap(const Picture& source, const Picture& result, Size content, const Comparison& comparison,
                   const kernels::RowKernels& kernels)
    : grid_{std::max(source.width(), content.width), std::max(source.height(), content.height)} {
  constexpr int kMostCellsASide = 512, kLargestCell = 16;
  while (cell_ < kLargestCell && std::max(grid_.width, grid_.height) > cell_ * kMostCellsASide) cell_ *= 2;
  cells_ = {DivideUp(grid_.width, cell_), DivideUp(grid_.height, cell_)};
  errors_.resize(static_cast<size_t>(cells_.width) * cells_.height);
  contrasts_.resize(errors_.size());
  row_.resize(static_cast<size_t>(cells_.width) * cell_);
  // A direction has two degrees of freedom, and so counts as two channels.
  color_channels_ =
      result.side.role == Role::kNormal
          ? 2
          : static_cast<int>(std::count(&comparison.channels[0], &comparison.channels[3], true));

  StretchedRows before(source, {source.width(), source.height()}, grid_, kernels);
  StretchedRows after(result, content, grid_, kernels);
  PlaneRows rows(std::max(grid_.width, result.width()), 4, 2);
  for (int y = 0; y < grid_.height; ++y) {
    before.Read(y, rows[0]);
    after.Read(y, rows[1]);
    ToCompared(source.side, comparison, kernels, rows[0], grid_.width);
    ToCompared(result.side, comparison, kernels, rows[1], grid_.width);
    AddRow(y, rows[0], rows[1], comparison, result.side.HasOpacity());
  }
}

void ErrorMap::AddRow(int y, PlaneRow source, PlaneRow result, const Comparison& comparison,
                      bool is_weighted) {
  const std::span<float> row(row_.data(), grid_.width);
  const std::span<const float> alpha(source[3], row.size());
  const auto add_squares = [&](const float* one, const float* other, size_t count) {
    for (size_t x = 0; x < count; ++x) row[x] += (one[x] - other[x]) * (one[x] - other[x]);
  };
  const auto weigh = [&] {
    if (is_weighted) std::ranges::transform(row, alpha, row.begin(), std::multiplies());
  };
  // Returns the sum of the whole row, and clears it.
  const auto move_into = [&](std::vector<float>& cells) {
    double sum = 0;
    for (int x = 0; x < cells_.width; ++x) {
      const float* first = &row_[x * cell_];
      const float of_cell = std::accumulate(first, first + cell_, 0.0F);
      cells[static_cast<size_t>(y / cell_) * cells_.width + x] += of_cell;
      sum += of_cell;
    }
    std::ranges::fill(row, 0.0F);
    return sum;
  };

  for (int c = 0; c < 3; ++c) {
    if (comparison.channels[c]) add_squares(source[c], result[c], row.size());
  }
  weigh();
  color_squares_ += move_into(errors_);
  opacity_ += is_weighted ? SumOf(alpha) : grid_.width;
  if (comparison.channels[3]) {
    add_squares(source[3], result[3], row.size());
    alpha_squares_ += move_into(errors_);
    uses_alpha_ = uses_alpha_ || std::ranges::any_of(alpha, [](float a) { return a < 1; });
  }
  for (int c = 0; c < 4; ++c) add_squares(source[c], source[c] + 1, row.size() - 1);
  weigh();
  move_into(contrasts_);
}

double ErrorMap::MeanSquare() const {
  const double color = opacity_ > 0 ? color_squares_ / opacity_ : 0;
  return (color + alpha_squares_ / grid_.width / grid_.height) /
         std::max(1, color_channels_ + (uses_alpha_ ? 1 : 0));
}

// Each sum stands at the window's top left cell.
std::vector<float> ErrorMap::SumsOfWindows(const std::vector<float>& cells, Size window) const {
  std::vector<float> across(cells.size()), sums(cells.size());
  for (size_t i = 0; i < static_cast<size_t>(window.width); ++i)
    std::transform(cells.data() + i, cells.data() + cells.size(), across.data(), across.data(), std::plus());
  for (size_t i = 0; i < static_cast<size_t>(window.height); ++i) {
    std::transform(across.data() + i * cells_.width, across.data() + across.size(), sums.data(), sums.data(),
                   std::plus());
  }
  return sums;
}

std::vector<Place> ErrorMap::WorstPlaces(int count, int side) const {
  const Size size = {std::min(side, grid_.width), std::min(side, grid_.height)};
  const Size window = {DivideUp(size.width, cell_), DivideUp(size.height, cell_)};
  const std::vector<float> errors = SumsOfWindows(errors_, window);
  const std::vector<float> contrasts = SumsOfWindows(contrasts_, window);
  const double samples =
      1.0 * size.width * size.height * std::max(1, color_channels_ + (uses_alpha_ ? 1 : 0));
  std::vector<Place> places;
  const auto lies_apart = [&](const Region& region) {
    return std::ranges::all_of(places, [&](const Place& place) {
      return std::max(std::abs(place.region.x - region.x), std::abs(place.region.y - region.y)) >= 2 * side;
    });
  };
  while (std::ssize(places) < count) {
    std::optional<Place> worst;
    for (int y = 0; y + window.height <= cells_.height; ++y) {
      for (int x = 0; x + window.width <= cells_.width; ++x) {
        const size_t at = static_cast<size_t>(y) * cells_.width + x;
        const Place place = {{std::min(x * cell_, grid_.width - size.width),
                              std::min(y * cell_, grid_.height - size.height), size.width, size.height},
                             errors[at] / samples,
                             contrasts[at]};
        if ((!worst || place.IsWorseThan(*worst)) && lies_apart(place.region)) worst = place;
      }
    }
    if (!worst || (!places.empty() && !worst->HasError() && worst->contrast == 0)) break;
    places.push_back(*worst);
  }
  return places;
}

Side ErrorMap::AsPicture(float& largest) const {
  const auto samples = static_cast<float>(cell_ * cell_ * std::max(1, color_channels_));
  largest = std::sqrt(std::ranges::max(errors_) / samples);
  Image image(cells_.width, cells_.height, {SampleType::kF32, 1});
  uint8_t* out = image.Row(0);
  for (const float error : errors_) {
    StoreAs(out, largest > 0 ? std::sqrt(error / samples) / largest : 0.0F);
    out += sizeof(float);
  }
  return {.levels = {{{cells_.width, cells_.height}, image}}, .channels = "l"};
}

double PsnrOf(double mean_square) {
  return mean_square > 0 ? std::min(-10 * std::log10(mean_square), kExactPsnr) : kExactPsnr;
}

}  // namespace lintex::preview
