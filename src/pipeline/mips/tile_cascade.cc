#include "pipeline/mips/tile_cascade.h"

#include <algorithm>
#include <deque>

namespace lintex {
namespace {

// Reads a neighbor's rows into the planes of the tile that is filtered, which may be gray where it is not, or
// the other way around, and likewise for alpha.
class NeighborReader {
 public:
  NeighborReader(const NeighborTile& tile, const PlaneMap& wanted, const kernels::RowKernels& kernels)
      : tile_(tile),
        wanted_(wanted),
        kernels_(kernels),
        rows_(tile.pixels),
        reader_(rows_, tile.recipe, kernels) {}

  bool IsAt(int right, int down) const { return tile_.right == right && tile_.down == down; }

  void Read(int y, PlaneRow scratch, PlaneRow out) const {
    const PlaneMap& own = reader_.planes();
    const auto width = static_cast<size_t>(rows_.width());
    reader_.Read(y, scratch);
    for (int c = 0; c < own.stored() && IsFloat(rows_.layout().type); ++c)
      kernels_.clamp(scratch[c], -kLargestFiltered, kLargestFiltered, scratch[c], width);
    if (tile_.recipe.alpha.use == AlphaUse::kWeight)
      kernels_.weigh(scratch.First(own.stored()), own.colors, width);
    constexpr int kNearestToGray = 1;  // Green.
    for (int c = 0; c < wanted_.colors; ++c)
      std::copy_n(scratch[own.colors == 1 ? 0 : wanted_.colors == 1 ? kNearestToGray : c], width, out[c]);
    if (wanted_.has_alpha && own.has_alpha) std::copy_n(scratch[own.alpha()], width, out[wanted_.alpha()]);
    if (wanted_.has_alpha && !own.has_alpha) std::fill_n(out[wanted_.alpha()], width, 1.0F);
    if (wanted_.has_rebuilt_z) std::copy_n(scratch[own.vector[2]], width, out[wanted_.vector[2]]);
  }

 private:
  const NeighborTile& tile_;
  const PlaneMap& wanted_;
  const kernels::RowKernels& kernels_;
  RowSource rows_;
  RowReader reader_;
};

// The rectangle of tiles that is filtered as one picture. It goes on past each side that has a neighbor.
class Mosaic {
 public:
  Mosaic(std::span<const NeighborTile> neighbors, const PlaneMap& planes,
         const kernels::RowKernels& kernels) {
    for (const NeighborTile& tile : neighbors) readers_.emplace_back(tile, planes, kernels);
    own_column_ = At(-1, 0) != nullptr ? 1 : 0;
    own_row_ = At(0, -1) != nullptr ? 1 : 0;
    columns_ = own_column_ + (At(1, 0) != nullptr ? 2 : 1);
    rows_ = own_row_ + (At(0, 1) != nullptr ? 2 : 1);
  }

  int columns() const { return columns_; }
  int own_column() const { return own_column_; }
  int own_row() const { return own_row_; }
  Shape ShapeFor(const Shape& tile) const { return {columns_ * tile.width, rows_ * tile.height}; }

  // Row `y` of any cell but the tile's own. An empty corner mirrors the tile beside that one.
  void Read(int column, int row, int y, int height, PlaneRow scratch, PlaneRow out) const {
    const int right = column - own_column_;
    if (const NeighborReader* reader = At(right, row - own_row_)) return reader->Read(y, scratch, out);
    At(right, 0)->Read(height - 1 - y, scratch, out);
  }

 private:
  const NeighborReader* At(int right, int down) const {
    const auto found = std::ranges::find_if(
        readers_, [&](const NeighborReader& reader) { return reader.IsAt(right, down); });
    return found == readers_.end() ? nullptr : &*found;
  }

  std::deque<NeighborReader> readers_;
  int own_column_ = 0;
  int own_row_ = 0;
  int columns_ = 1;
  int rows_ = 1;
};

// Shows another worker only its own tile.
class MosaicWorker : public RowWorker {
 public:
  MosaicWorker(const Cascade& tile, const Mosaic& mosaic, std::unique_ptr<RowWorker> worker)
      : tile_(tile),
        mosaic_(mosaic),
        worker_(std::move(worker)),
        scratch_(std::max(tile.steps[0].width, tile.steps[1].width), kMostPlanes) {}

  void Load(int y, bool owned, PlaneRow row) override {
    const Shape& shape = tile_.steps[0];
    const int cell_row = y / shape.height;
    for (int column = 0; column < mosaic_.columns(); ++column) {
      if (column == mosaic_.own_column() && cell_row == mosaic_.own_row()) {
        worker_->Load(y % shape.height, owned, scratch_[0]);
        Copy(scratch_[0], shape.width, CellOf(row, column, shape));
      } else {
        mosaic_.Read(column, cell_row, y % shape.height, shape.height, scratch_[0],
                     CellOf(row, column, shape));
      }
    }
  }

  void Take(int step, int y, PlaneRow row) override {
    const Shape& shape = tile_.steps[step];
    if (y / shape.height != mosaic_.own_row()) return;
    Copy(CellOf(row, mosaic_.own_column(), shape), shape.width, scratch_[0]);
    worker_->Take(step, y % shape.height, scratch_[0]);
  }

  void EndBand() override { worker_->EndBand(); }

 private:
  static constexpr int kMostPlanes = 5;  // Color, alpha and a rebuilt Z.

  static PlaneRow CellOf(PlaneRow row, int column, const Shape& shape) {
    return {row.data + static_cast<ptrdiff_t>(column) * shape.width, row.pitch};
  }

  void Copy(PlaneRow from, int width, PlaneRow to) const {
    for (int plane = 0; plane < tile_.planes; ++plane) std::copy_n(from[plane], width, to[plane]);
  }

  const Cascade& tile_;
  const Mosaic& mosaic_;
  std::unique_ptr<RowWorker> worker_;
  PlaneRows scratch_;  // The kernels take only rows that start a plane.
};

}  // namespace

void RunTileCascade(const Cascade& cascade, std::span<const NeighborTile> neighbors, const PlaneMap& planes,
                    const kernels::RowKernels& kernels,
                    const std::function<std::unique_ptr<RowWorker>()>& make_worker) {
  const Mosaic mosaic(neighbors, planes, kernels);
  Cascade whole = cascade;
  for (Shape& step : whole.steps) step = mosaic.ShapeFor(step);
  RunCascade(whole, kernels, [&] { return std::make_unique<MosaicWorker>(cascade, mosaic, make_worker()); });
}

}  // namespace lintex
