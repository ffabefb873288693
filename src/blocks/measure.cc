#include "blocks/measure.h"

namespace lintex::blocks {

ErrorMetric MetricOf(const TextureInfo& plain, Visibility visibility, int stored_channels) {
  const SampleType sample = InfoOf(plain.format).sample.value();
  for (int c = stored_channels; c < 4; ++c) visibility.channels[c] = false;
  if (stored_channels < 3) visibility.vector.blue_is_z = false;
  if (stored_channels < 4) visibility.vector.x = 0;
  const bool holds_normals = plain.role == Role::kNormal && !IsFloat(sample) && stored_channels > 1;
  visibility.alpha_is_opacity &=
      visibility.channels[3] && plain.channels == 4 && !holds_normals && sample == SampleType::kU8;
  return {visibility, sample, holds_normals};
}

LevelMeasure::LevelMeasure(const Shape& shape, Footprint footprint, const ErrorMetric& metric, size_t runs)
    : shape_(shape),
      footprint_(footprint),
      metric_(metric),
      of_runs_(runs),
      of_blocks_(BlockCount(shape, footprint)) {}

void LevelMeasure::AddRun(size_t number, const BlockRun& run, const DistinctBlocks& distinct,
                          const uint8_t* source, const uint8_t* decoded) {
  const size_t row_bytes = 4 * SampleBytes(metric_.sample) * footprint_.width;
  ErrorSum sum(metric_);
  const auto add = [&](size_t block, int y, int texels, int times) {
    const size_t at = (block * footprint_.height + y) * row_bytes;
    return static_cast<float>(sum.Add({source + at, decoded + at, texels, times}));
  };
  // Whole blocks are measured once for all their uses, and those at the edges row by row.
  constexpr float kWhole = -1;
  const std::span<float> errors = std::span(of_blocks_).subspan(run.first, run.count);
  std::vector<int> whole_uses(distinct.count);
  size_t at = 0;
  ForEachArea(footprint_, shape_, run, [&](const BlockArea& area) {
    const size_t block = distinct.place_of[at];
    if (area.width == footprint_.width && area.height == footprint_.height) {
      ++whole_uses[block];
      errors[at] = kWhole;
    } else {
      for (int y = 0; y < area.height; ++y) errors[at] += add(block, y, area.width, 1);
    }
    ++at;
  });
  std::vector<float> of_whole(distinct.count);
  for (size_t block = 0; block < distinct.count; ++block) {
    if (whole_uses[block] > 0) of_whole[block] = add(block, 0, footprint_.texels(), whole_uses[block]);
  }
  for (at = 0; at < run.count; ++at) {
    if (errors[at] == kWhole) errors[at] = of_whole[distinct.place_of[at]];
  }
  of_runs_[number] = sum;
}

// A tile that the edge cuts short counts as if the rest had no error, so that a sliver cannot be the worst by
// chance.
ErrorSum LevelMeasure::Sum() const {
  ErrorSum sum(metric_);
  for (const ErrorSum& more : of_runs_) sum.Add(more);
  const int tile_width = TileSide(footprint_.width), tile_height = TileSide(footprint_.height);
  const size_t columns = DivideUp(shape_.width, footprint_.width),
               rows = DivideUp(shape_.height, footprint_.height);
  const size_t tile_columns = tile_width / footprint_.width, tile_rows = tile_height / footprint_.height;
  for (size_t picture = 0; picture < of_blocks_.size(); picture += columns * rows) {
    for (size_t top = 0; top < rows; top += tile_rows) {
      for (size_t left = 0; left < columns; left += tile_columns) {
        double tile = 0;
        for (size_t y = top; y < std::min(top + tile_rows, rows); ++y) {
          for (size_t x = left; x < std::min(left + tile_columns, columns); ++x)
            tile += of_blocks_[picture + y * columns + x];
        }
        sum.AddTile(tile / (tile_width * tile_height));
      }
    }
  }
  return sum;
}

}  // namespace lintex::blocks
