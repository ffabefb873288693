// Each family of shapes estimates its options for the blocks whose error is still expected to be large. A
// block's few best estimates get a quick trial, sorted by grid so that no lane idles, and the winner is
// fitted with care.
#include "blocks/astc/ldr/encode.h"

#include <vector>

#include "blocks/astc/block.h"
#include "blocks/astc/ldr/trials.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/astc/ldr/encode.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "blocks/astc/ldr/fit-inl.h"
#include "blocks/astc/ldr/propose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {
namespace astc_ldr {
namespace {

// The lanes left over repeat the last trial.
const Trial& InLane(std::span<const Trial> trials, size_t lane) {
  return trials[std::min(lane, trials.size() - 1)];
}

HWY_INLINE Floats ErrorsOf(std::span<const Trial> trials) {
  Floats errors;
  for (size_t lane = 0; lane < kLanes; ++lane) SetFloat(errors, lane, InLane(trials, lane).error);
  return errors;
}

class LaneWork final : public Workshop {
 public:
  explicit LaneWork(const Task& task) : task_(task), catalog_(CatalogOf(task.footprint)) {
    batch_.texels = task.footprint.texels();
    batch_.channels = task.has_alpha ? 4 : 3;
  }

  size_t lanes() const override { return kLanes; }

  void Propose(std::span<const Trial> blocks, const FamilyCatalog& choices, const FamilyEffort& effort,
               std::vector<Trial>& shapes) override {
    Load(blocks);
    const Family family = blocks[0].family;
    Proposals proposals;
    if (family == Family::kTwoPlanes) {
      (task_.has_alpha ? ProposeChannels<4> : ProposeChannels<3>)(batch_, ErrorsOf(blocks),
                                                                  task_.effort.model, proposals);
    } else {
      (task_.has_alpha ? ProposePartitions<4>
                       : ProposePartitions<3>)(batch_, choices.patterns, SubsetsOf(family), effort.partitions,
                                               ErrorsOf(blocks), task_.effort.model, proposals);
    }
    for (int rank = 0; rank < std::min(effort.shapes, kMostShapes); ++rank) {
      for (size_t lane = 0; lane < blocks.size(); ++lane) {
        if (proposals.ErrorOf(rank, lane) < blocks[lane].error)
          shapes.push_back(
              {blocks[lane].block, proposals.ErrorOf(rank, lane), family, proposals.NumberOf(rank, lane)});
      }
    }
  }

  void Estimate(std::span<const Trial> shapes, const FamilyCatalog& choices,
                std::vector<Trial>& trials) override {
    LoadShapes(shapes, choices);
    Estimates estimates;
    EstimateOptions(batch_, shape_, catalog_, choices, task_.effort.model, ErrorsOf(shapes), estimates);
    for (size_t lane = 0; lane < shapes.size(); ++lane) {
      Trial trial = shapes[lane];
      for (int rank = 0; rank < std::min(task_.effort.trials, kOptionsPerShape); ++rank) {
        trial.error = estimates.options.ErrorOf(rank, lane);
        if (trial.error >= shapes[lane].error) break;
        trial.option = estimates.options.NumberOf(rank, lane);
        trial.modes =
            static_cast<uint16_t>(LaneOf(estimates.modes[choices.options[trial.option].budget], lane));
        trials.push_back(trial);
      }
    }
  }

  void Fit(std::span<Trial> trials, const FamilyCatalog& choices, const Care& care,
           std::span<Winner> winners) override {
    LoadShapes(trials, choices);
    FitOptions options;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const Trial& trial = InLane(trials, lane);
      const Option& option = choices.options[trial.option];
      options.weight_scale.SetRange(lane, option.weight_range);
      SetFloat(options.endpoint_range, lane, static_cast<float>(option.endpoint_range));
      SetFloat(options.may_mix, lane, option.may_mix ? 1 : 0);
      for (int subset = 0; subset < kMostSubsets; ++subset)
        SetFloat(options.modes[subset], lane, static_cast<float>(trial.modes >> 4 * subset & 15));
    }
    const Grid& grid = catalog_.grids[choices.options[trials[0].option].grid];
    Encoding encoding;
    Fitter(batch_, shape_, catalog_, grid, options, task_.is_srgb).Fit(care, encoding);
    for (size_t lane = 0; lane < trials.size(); ++lane) {
      Trial& trial = trials[lane];
      trial.error = LaneOf(encoding.error, lane);
      Winner& winner = winners[trial.block];
      if (trial.error >= winner.error) continue;
      winner.error = trial.error;
      Describe(trial, choices, grid, winner.block);
      TakeLane(encoding, lane, winner.block);
    }
  }

 private:
  HWY_NOINLINE void Load(std::span<const Trial> trials) {
    Ints blocks;
    for (size_t lane = 0; lane < kLanes; ++lane) SetLane(blocks, lane, InLane(trials, lane).block);
    LoadBatch(task_.rgba.data(), blocks, batch_);
  }

  HWY_NOINLINE void LoadShapes(std::span<const Trial> trials, const FamilyCatalog& choices) {
    Load(trials);
    Ints variants;
    for (size_t lane = 0; lane < kLanes; ++lane) SetLane(variants, lane, InLane(trials, lane).variant);
    MakeShape(batch_, trials[0].family, choices.patterns, variants, shape_);
  }

  static void Describe(const Trial& trial, const FamilyCatalog& choices, const Grid& grid, Block& block) {
    block.mode = {static_cast<uint8_t>(grid.width), static_cast<uint8_t>(grid.height),
                  choices.options[trial.option].weight_range, PlanesOf(trial.family) == 2};
    block.subsets = SubsetsOf(trial.family);
    if (block.subsets > 1) block.seed = choices.patterns.seeds[trial.variant];
    if (block.mode.has_two_planes) block.second_plane_channel = trial.variant;
  }

  static HWY_NOINLINE void TakeLane(const Encoding& encoding, size_t lane, Block& block) {
    for (int subset = 0; subset < block.subsets; ++subset) {
      const RoundedEnds& ends = encoding.ends[subset];
      block.endpoint_modes[subset] = static_cast<EndpointMode>(ByteOf(ends.mode, lane));
      for (size_t pair = 0; pair < 4; ++pair)
        StoreAs(&block.endpoints[subset][2 * pair], static_cast<uint16_t>(LaneOf(ends.pairs[pair], lane)));
    }
    const int planes = block.mode.has_two_planes ? 2 : 1,
              count = block.mode.grid_width * block.mode.grid_height;
    for (int plane = 0; plane < planes; ++plane) {
      for (int i = 0; i < count; ++i)
        block.weights[i * planes + plane] = ByteOf(encoding.weights[plane][i], lane);
    }
  }

  Batch batch_;
  Shape shape_;
  const Task& task_;
  const Catalog& catalog_;
};

}  // namespace
}  // namespace astc_ldr

void SearchAstcInLanes(const astc::Task& task, uint8_t* out) {
  astc_ldr::LaneWork work(task);
  astc::Search(task, work, out);
}

}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::blocks {

void astc::Encode(std::span<const uint8_t> rgba, Footprint footprint, Profile profile, const Effort& effort,
                  Simd simd, uint8_t* out) {
  const size_t bytes = 4 * static_cast<size_t>(footprint.texels());
  const auto search = LINTEX_DISPATCH(simd, SearchAstcInLanes);
  std::array<std::vector<uint32_t>, 2> by_alpha;
  for (uint32_t block = 0; block < rgba.size() / bytes; ++block) {
    const uint8_t* texels = &rgba[block * bytes];
    uint32_t all = ~0U, any = 0;
    for (size_t at = 0; at < bytes; at += 4)
      all &= LoadAs<uint32_t>(texels + at), any |= LoadAs<uint32_t>(texels + at);
    if (all == any) {
      FlatBlock flat;
      for (int c = 0; c < 4; ++c) flat.rgba[c] = static_cast<uint16_t>(texels[c] * 257);
      Pack(flat, out + size_t{kBlockBytes} * block);
    } else {
      by_alpha[all >> 24 == 255 ? 0 : 1].push_back(block);
    }
  }
  for (const bool has_alpha : {false, true}) {
    const std::vector<uint32_t>& members = by_alpha[has_alpha ? 1 : 0];
    if (!members.empty())
      search({rgba, members, footprint, has_alpha, profile == Profile::kSrgbUnorm, effort}, out);
  }
}

}  // namespace lintex::blocks
#endif
