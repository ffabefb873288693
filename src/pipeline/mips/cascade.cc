#include "pipeline/mips/cascade.h"

#include <mutex>

#include "base/parallel.h"
#include "pipeline/mips/cube_cascade.h"
#include "pipeline/mips/taps.h"

namespace lintex {
namespace {

constexpr size_t kMostRowsMixed = 16;  // Wider filters add their rows up in several goes.
constexpr int64_t kBandTexels = 1 << 19;
constexpr int64_t kStreamedBandTexels = 1 << 17;  // Its rows are still in the cache from decoding.

// Of one face of one layer.
int RowsOf(const Shape& shape) { return shape.height * shape.depth; }

struct Resampling {
  Shape from;
  Shape to;
  Taps across;
  Taps down;
  Taps deep;
};

// The steps that are made together. The last is kept whole, as the input of the next stage.
struct Stage {
  int first = 0;  // The step that it starts from.
  std::vector<Resampling> resamplings;
  int halo = 0;  // Rows of the first step that neighboring bands both compute.
  RowStream* stream = nullptr;
  PlaneRows* input = nullptr;
  PlaneRows* output = nullptr;
};

Stage PlanStage(const Cascade& cascade, int first) {
  Stage stage = {first};
  for (size_t step = first; step + 1 < cascade.steps.size(); ++step) {
    const Shape& from = cascade.steps[step];
    const Shape& to = cascade.steps[step + 1];
    const Shape& content = step == 0 ? cascade.content.value_or(to) : to;
    Taps down(cascade.filter, from.height, content.height, to.height - content.height);
    const int overlap = down.count() - from.height / to.height;
    // The halo doubles with each step, and in a volume whole slices would be recomputed.
    if (stage.resamplings.size() >= (stage.halo + overlap > 0 ? 2 : 3)) break;
    stage.halo += overlap * (cascade.steps[first].height / from.height);
    stage.resamplings.push_back({from, to,
                                 Taps(cascade.filter, from.width, content.width, to.width - content.width),
                                 std::move(down), Taps(cascade.filter, from.depth, to.depth)});
    if (from.depth > 1) break;
  }
  return stage;
}

// The rows of one step that were used last.
class RowCache {
 public:
  RowCache(int width, int planes, size_t slots) : rows_(width, planes, slots), slots_(slots) {}

  void Clear() { std::fill(slots_.begin(), slots_.end(), Slot{}); }

  // The place of row `y`, and whether it holds that row already.
  std::pair<PlaneRow, bool> Claim(int y) {
    auto slot = std::find_if(slots_.begin(), slots_.end(), [y](const Slot& s) { return s.y == y; });
    const bool held = slot != slots_.end();
    if (!held)
      slot = std::min_element(slots_.begin(), slots_.end(),
                              [](const Slot& a, const Slot& b) { return a.used < b.used; });
    *slot = {y, ++clock_};
    return {rows_[static_cast<size_t>(slot - slots_.begin())], held};
  }

 private:
  struct Slot {
    int y = -1;
    uint64_t used = 0;
  };
  PlaneRows rows_;
  std::vector<Slot> slots_;
  uint64_t clock_ = 0;
};

// Runs the bands of one stage, one at a time. `depth` counts steps from the stage's first.
class BandRunner {
 public:
  BandRunner(const Cascade& cascade, const Stage& stage, const kernels::RowKernels& kernels,
             std::unique_ptr<RowWorker> worker)
      : cascade_(cascade), stage_(stage), kernels_(kernels), worker_(std::move(worker)) {
    for (const Resampling& resampling : stage.resamplings) {
      const size_t slots =
          std::min<size_t>(kMostRowsMixed, resampling.down.count() * resampling.deep.count());
      const int margin = RoundUp(resampling.across.count(), static_cast<int>(kernels::kPlanePadding));
      steps_.push_back({RowCache(resampling.from.width, cascade.planes, slots), margin,
                        PlaneRows(resampling.from.width + 3 * margin, cascade.planes)});
    }
    steps_.push_back({RowCache(ShapeAt(stage.resamplings.size()).width, cascade.planes, 1)});
  }

  // Rows begin..end of the last step of picture group `group`, and their share of each earlier step.
  void Run(int group, int64_t begin, int64_t end) {
    group_ = group;
    const int last_rows = RowsOf(ShapeAt(steps_.size() - 1));
    for (size_t depth = 0; depth < steps_.size(); ++depth) {
      Step& step = steps_[depth];
      step.cache.Clear();
      step.first_owned = static_cast<int>(begin * RowsOf(ShapeAt(depth)) / last_rows);
      step.is_due.assign(static_cast<size_t>(end * RowsOf(ShapeAt(depth)) / last_rows - step.first_owned),
                         true);
    }
    for (size_t depth = steps_.size(); depth-- > 0;) {
      const Step& step = steps_[depth];
      for (size_t i = 0; i < step.is_due.size(); ++i) {
        if (step.is_due[i]) Row(depth, step.first_owned + static_cast<int>(i));
      }
    }
    worker_->EndBand();
  }

 private:
  struct Step {
    RowCache cache;
    int margin = 0;
    PlaneRows mixed;  // One row of the next step, not yet narrowed, with a margin on each side.
    int first_owned = 0;
    std::vector<bool> is_due;  // The band's own rows that the worker has yet to see.
  };

  const Shape& ShapeAt(size_t depth) const { return cascade_.steps[stage_.first + depth]; }

  // Valid until as many other rows of that step have been asked for as its cache holds.
  PlaneRow Row(size_t depth, int y) {
    const int stacked = group_ * RowsOf(ShapeAt(depth)) + y;
    if (depth == 0 && stage_.input != nullptr) return (*stage_.input)[stacked];
    Step& step = steps_[depth];
    const auto [row, held] = step.cache.Claim(y);
    if (held) return row;
    const auto own = static_cast<size_t>(y - step.first_owned);
    const bool owned = own < step.is_due.size() && step.is_due[own];
    if (owned) step.is_due[own] = false;
    if (depth == 0) {
      worker_->Load(stacked, owned, row);
      return row;
    }
    MixDown(depth - 1, y);
    for (int plane = 0; plane < cascade_.planes; ++plane) Narrow(depth - 1, plane, row[plane]);
    if (owned) worker_->Take(stage_.first + static_cast<int>(depth), stacked, row);
    if (depth + 1 == steps_.size() && stage_.output != nullptr)
      std::copy(row[0], row[cascade_.planes], (*stage_.output)[stacked][0]);
    return row;
  }

  // Adds up the rows of step `depth` that make row `y` of the next.
  void MixDown(size_t depth, int y) {
    const Resampling& resampling = stage_.resamplings[depth];
    const PlaneRow mixed = {steps_[depth].mixed[0].data + steps_[depth].margin, steps_[depth].mixed[0].pitch};
    std::array<PlaneRow, kMostRowsMixed> rows;
    std::array<float, kMostRowsMixed> weights{};
    size_t count = 0;
    const auto add_up = [&] {
      std::array<const float*, kMostRowsMixed> planes{};
      for (int plane = 0; plane < cascade_.planes; ++plane) {
        for (size_t i = 0; i < count; ++i) planes[i] = rows[i][plane];
        kernels_.mix({planes.data(), count}, weights.data(), mixed[plane],
                     static_cast<size_t>(resampling.from.width));
      }
      rows[0] = mixed;
      weights[0] = 1;
      count = 1;
    };
    const int slice = y / resampling.to.height;
    y %= resampling.to.height;
    for (int z = 0; z < resampling.deep.count(); ++z) {
      const int top = WrapIndex(resampling.deep.First(slice) + z, resampling.from.depth, cascade_.wrap) *
                      resampling.from.height;
      for (int tap = 0; tap < resampling.down.count(); ++tap) {
        const float weight = resampling.deep.Weight(slice, z) * resampling.down.Weight(y, tap);
        if (weight == 0) continue;
        if (count == kMostRowsMixed) add_up();
        weights[count] = weight;
        rows[count++] = Row(
            depth, top + WrapIndex(resampling.down.First(y) + tap, resampling.from.height, cascade_.wrap));
      }
    }
    add_up();
  }

  void Narrow(size_t depth, int plane, float* out) {
    const Resampling& resampling = stage_.resamplings[depth];
    const Taps& taps = resampling.across;
    const int width = resampling.from.width;
    float* in = steps_[depth].mixed[0][plane] + steps_[depth].margin;
    for (int x = taps.First(0); x < 0; ++x) in[x] = in[WrapIndex(x, width, cascade_.wrap)];
    for (int x = width; x < taps.First(resampling.to.width - 1) + taps.count(); ++x)
      in[x] = in[WrapIndex(x, width, cascade_.wrap)];
    taps.Apply(kernels_, in, out);
  }

  const Cascade& cascade_;
  const Stage& stage_;
  const kernels::RowKernels& kernels_;
  std::unique_ptr<RowWorker> worker_;
  std::vector<Step> steps_;
  int group_ = 0;
};

// The rows of the stage's first step that BandRunner::Run reads for rows begin..end of its last, in one 2D
// picture.
RowRange RowsRead(const Stage& stage, Wrap wrap, int64_t begin, int64_t end) {
  RowRange rows = {static_cast<int>(begin), static_cast<int>(end)};
  for (size_t depth = stage.resamplings.size(); depth-- > 0;) {
    const Resampling& resampling = stage.resamplings[depth];
    const int height = resampling.from.height, last_rows = stage.resamplings.back().to.height;
    RowRange read = {static_cast<int>(begin * height / last_rows),
                     static_cast<int>(end * height / last_rows)};
    for (int y = rows.begin; y < rows.end; ++y) {
      for (int tap = 0; tap < resampling.down.count(); ++tap) {
        const int row = WrapIndex(resampling.down.First(y) + tap, height, wrap);
        if (resampling.down.Weight(y, tap) != 0)
          read = {std::min(read.begin, row), std::max(read.end, row + 1)};
      }
    }
    rows = read;
  }
  return rows;
}

void RunStage(const Cascade& cascade, const Stage& stage, const kernels::RowKernels& kernels,
              const std::function<std::unique_ptr<RowWorker>()>& make_worker) {
  const Shape& first = cascade.steps[stage.first];
  const int64_t last_rows = RowsOf(cascade.steps[stage.first + stage.resamplings.size()]);
  const int64_t band_rows = std::max<int64_t>(
      DivideUp<int64_t>(stage.stream != nullptr && !cascade.has_slow_rows ? kStreamedBandTexels : kBandTexels,
                        first.width),
      int64_t{8} * stage.halo);
  // A step that enlarges has more work than its input.
  const auto texels = [&](size_t step) {
    return static_cast<int64_t>(cascade.steps[step].width) * RowsOf(cascade.steps[step]);
  };
  const int64_t enlarged_bands = stage.resamplings.empty() ? 1 : texels(stage.first + 1) / (2 * kBandTexels);
  const int64_t bands =
      std::min(std::max(DivideUp<int64_t>(RowsOf(first), band_rows), enlarged_bands), last_rows);

  // Runners hold buffers, so they are handed from band to band: there are as many as threads at work.
  std::mutex mutex;
  std::vector<std::unique_ptr<BandRunner>> idle;
  const auto start_of = [&](int64_t band) { return band * last_rows / bands; };
  const auto run_band = [&](size_t index) {
    std::unique_ptr<BandRunner> runner;
    if (const std::lock_guard lock(mutex); !idle.empty()) {
      runner = std::move(idle.back());
      idle.pop_back();
    }
    if (!runner) runner = std::make_unique<BandRunner>(cascade, stage, kernels, make_worker());
    const auto band = static_cast<int64_t>(index) % bands;
    runner->Run(static_cast<int>(index / bands), start_of(band), start_of(band + 1));
    const std::lock_guard lock(mutex);
    idle.push_back(std::move(runner));
  };
  if (stage.stream == nullptr)
    return ParallelFor(static_cast<size_t>(bands * first.layers * first.faces), run_band);
  std::vector<RowRange> needs(static_cast<size_t>(bands));
  for (int64_t band = 0; band < bands; ++band)
    needs[band] = RowsRead(stage, cascade.wrap, start_of(band), start_of(band + 1));
  stage.stream->Feed(needs, run_band);
}

}  // namespace

void RunCascade(const Cascade& cascade, const kernels::RowKernels& kernels,
                const std::function<std::unique_ptr<RowWorker>()>& make_worker, RowStream* stream) {
  if (cascade.crosses_seams && cascade.steps.size() > 1) return RunCubeCascade(cascade, kernels, make_worker);
  PlaneRows input;
  for (size_t first = 0;;) {
    Stage stage = PlanStage(cascade, static_cast<int>(first));
    if (first == 0) stage.stream = stream;
    if (first > 0) stage.input = &input;
    first += stage.resamplings.size();
    if (first + 1 == cascade.steps.size()) return RunStage(cascade, stage, kernels, make_worker);
    const Shape& kept = cascade.steps[first];
    PlaneRows output(kept.width, cascade.planes, static_cast<size_t>(kept.height) * kept.pictures());
    stage.output = &output;
    RunStage(cascade, stage, kernels, make_worker);
    input = std::move(output);
  }
}

}  // namespace lintex
