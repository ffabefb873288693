// Each family of modes surveys the blocks whose error is still large. A variant gets a quick trial on those
// blocks where the survey promises a gain, packed so that no lane idles, and only the winner is fitted with
// care. The modes are those of the chapter on BPTC in the Khronos Data Format Specification.
#include "blocks/bc7/encode.h"

#include <vector>

#include "blocks/bc7/search.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/bc7/encode.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "blocks/bc7/fit-inl.h"
#include "blocks/bc7/survey-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {
namespace {

using bc7::Alpha;
using bc7::Family;
using bc7::kModes;
using bc7::kSearchModes;

Alpha AlphaOf(const ByteBlock& block) {
  int all = 255, any = 0;
  for (const auto& texel : block) all &= texel[3], any |= texel[3];
  return all == 255 ? Alpha::kOpaque : any == 0 ? Alpha::kClear : Alpha::kVaries;
}

// A variant of some mode, for one block.
struct Trial {
  uint32_t block;
  int variant;
};

// The best so far.
struct Choice {
  float error = kWorstError;
  size_t entry = 0;
  int variant = 0;
};

// What the survey says of one rank of one mode, for a batch of blocks.
struct Prospects {
  std::array<float, kLanes> variants;
  std::array<float, kLanes> off_line_errors;
};

// Encodes those of the blocks that have one kind of alpha.
class Search {
 public:
  Search(std::span<const ByteBlock> blocks, Alpha alpha, const bc7::Effort& effort)
      : blocks_(blocks), alpha_(alpha), effort_(effort), choices_(blocks.size()) {}

  void Encode(std::vector<uint32_t> members, uint8_t* out) {
    for (const Family family :
         {Family::kOneLine, Family::kTwoLines, Family::kChannelApart, Family::kThreeLines})
      TryFamily(family, members);
    Finish(members, out);
    if (alpha_ != Alpha::kVaries) return;
    std::erase_if(members, [&](uint32_t i) {
      return !IsCutout(blocks_[i]) || HaveSameAlpha(blocks_[i], bc7::Decode(out + 16 * size_t{i}));
    });
    KeepCutoutsExact(members);
    Finish(members, out);
  }

 private:
  // One to kLanes. The lanes left over repeat the last.
  HWY_NOINLINE Bc7Batch Load(std::span<const Trial> trials) const {
    std::array<ByteBlock, kLanes> texels;
    std::array<float, kLanes> variants;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const Trial& trial = trials[std::min(lane, trials.size() - 1)];
      texels[lane] = blocks_[trial.block];
      variants[lane] = static_cast<float>(trial.variant);
    }
    return {LoadTexels<uint8_t>(texels), hn::LoadU(kFloats, variants.data()), alpha_};
  }

  int VariantsOf(size_t entry) const {
    const int channels = alpha_ == Alpha::kVaries ? 4 : 3;
    return std::min(effort_.VariantsOf(kSearchModes[entry]),
                    kSearchModes[entry].family == Family::kChannelApart ? channels : bc7::kMostVariants);
  }

  static std::span<const Trial> BatchAt(std::span<const Trial> trials, size_t first) {
    return trials.subspan(first, std::min(kLanes, trials.size() - first));
  }

  // Of each rank of each of `entries`, which are of one family.
  template <size_t kChannels>
  HWY_NOINLINE void FindProspects(const Texels<4>& rgba, std::span<const size_t> entries, bool is_hard,
                                  size_t batch) {
    const Survey survey = SurveyBlocks(PickChannels<kChannels>(rgba), kSearchModes[entries[0]], is_hard);
    for (const size_t entry : entries) {
      const auto ranking = RankVariants(survey, kSearchModes[entry]);
      for (int rank = 0; rank < VariantsOf(entry); ++rank) {
        Prospects& prospects = prospects_[batch][entry][rank];
        hn::StoreU(ranking.Number(rank), kFloats, prospects.variants.data());
        for (size_t lane = 0; lane < kLanes; ++lane)
          prospects.off_line_errors[lane] =
              LaneOf(survey.scatter.of[static_cast<int>(prospects.variants[lane])].across, lane);
      }
    }
  }

  void TryFamily(Family family, std::span<const uint32_t> members) {
    std::vector<size_t> entries;
    for (size_t entry = 0; entry < bc7::kSearchModeCount; ++entry) {
      if (kSearchModes[entry].family == family && kSearchModes[entry].Suits(alpha_) &&
          effort_.VariantsOf(kSearchModes[entry]) > 0)
        entries.push_back(entry);
    }
    if (entries.empty()) return;
    const bool has_partitions = kModes[kSearchModes[entries[0]].mode].subsets > 1;
    std::vector<Trial> easy, hard;
    for (const uint32_t i : members) {
      const float error = choices_[i].error;
      if (error <= effort_.good_enough.Of(family)) continue;
      (has_partitions && error > bc7::kHardError ? hard : easy).push_back({i, 0});
    }
    TryModes(entries, easy, /*is_hard=*/false);
    TryModes(entries, hard, /*is_hard=*/true);
  }

  void TryModes(std::span<const size_t> entries, std::span<const Trial> open, bool is_hard) {
    prospects_.resize(std::max(prospects_.size(), DivideUp(open.size(), kLanes)));
    for (size_t first = 0; first < open.size(); first += kLanes) {
      const Bc7Batch batch = Load(BatchAt(open, first));
      alpha_ == Alpha::kVaries ? FindProspects<4>(batch.texels, entries, is_hard, first / kLanes)
                               : FindProspects<3>(batch.texels, entries, is_hard, first / kLanes);
    }
    for (int rank = 0; rank < bc7::kMostVariants; ++rank) {
      for (const size_t entry : entries) {
        if (rank < VariantsOf(entry)) Try(entry, Promising(open, entry, rank));
      }
    }
  }

  std::vector<Trial> Promising(std::span<const Trial> surveyed, size_t entry, int rank) const {
    std::vector<Trial> trials(surveyed.size());
    size_t count = 0;
    for (size_t i = 0; i < surveyed.size(); ++i) {
      const Prospects& prospects = prospects_[i / kLanes][entry][rank];
      const float asked =
          kSearchModes[entry].scale * prospects.off_line_errors[i % kLanes] + kSearchModes[entry].floor;
      trials[count] = {surveyed[i].block, static_cast<int>(prospects.variants[i % kLanes])};
      count += effort_.threshold_scale * asked < choices_[surveyed[i].block].error ? 1 : 0;
    }
    trials.resize(count);
    return trials;
  }

  void Try(size_t entry, std::span<const Trial> all) {
    for (size_t first = 0; first < all.size(); first += kLanes) {
      const std::span<const Trial> trials = BatchAt(all, first);
      Bc7Fit fit;
      FitMode(Load(trials), kSearchModes[entry], effort_.trial, fit);
      for (size_t lane = 0; lane < trials.size(); ++lane) {
        Choice& choice = choices_[trials[lane].block];
        if (LaneOf(fit.error, lane) < choice.error)
          choice = {LaneOf(fit.error, lane), entry, trials[lane].variant};
      }
    }
  }

  // Alpha that is apart, and only 0 or 255, has no error.
  void KeepCutoutsExact(std::span<const uint32_t> members) {
    std::vector<Trial> trials;
    for (const uint32_t i : members) {
      choices_[i] = {};
      trials.push_back({i, bc7::kAlphaChannel});
    }
    for (size_t entry = 0; entry < bc7::kSearchModeCount; ++entry) {
      if (kSearchModes[entry].family == Family::kChannelApart && effort_.VariantsOf(kSearchModes[entry]) > 0)
        Try(entry, trials);
    }
  }

  void Finish(std::span<const uint32_t> members, uint8_t* out) const {
    std::array<std::vector<Trial>, bc7::kSearchModeCount> winners;
    for (const uint32_t i : members) winners[choices_[i].entry].push_back({i, choices_[i].variant});
    for (size_t entry = 0; entry < bc7::kSearchModeCount; ++entry) {
      for (size_t first = 0; first < winners[entry].size(); first += kLanes) {
        const std::span<const Trial> trials = BatchAt(winners[entry], first);
        const Bc7Batch batch = Load(trials);
        Bc7Fit fit;
        FitMode(batch, kSearchModes[entry], effort_.winner, fit);
        for (size_t lane = 0; lane < trials.size(); ++lane)
          bc7::Pack(BlockOf(batch, kSearchModes[entry], fit, lane), out + 16 * size_t{trials[lane].block});
      }
    }
  }

  std::span<const ByteBlock> blocks_;
  Alpha alpha_;
  bc7::Effort effort_;
  std::vector<Choice> choices_;  // By block.
  // By batch of the last survey, mode and rank.
  std::vector<std::array<std::array<Prospects, bc7::kMostVariants>, bc7::kSearchModeCount>> prospects_;
};

void EncodeBc7(std::span<const ByteBlock> blocks, Quality quality, uint8_t* out) {
  std::array<std::vector<uint32_t>, 3> by_alpha;
  for (uint32_t i = 0; i < blocks.size(); ++i) by_alpha[static_cast<int>(AlphaOf(blocks[i]))].push_back(i);
  for (const Alpha alpha : {Alpha::kOpaque, Alpha::kClear, Alpha::kVaries}) {
    std::vector<uint32_t>& members = by_alpha[static_cast<int>(alpha)];
    if (!members.empty()) Search(blocks, alpha, bc7::EffortOf(quality)).Encode(std::move(members), out);
  }
}

}  // namespace
}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::blocks {

void bc7::Encode(std::span<const ByteBlock> blocks, Quality quality, Simd simd, uint8_t* out) {
  LINTEX_DISPATCH(simd, EncodeBc7)(blocks, quality, out);
}

}  // namespace lintex::blocks
#endif
