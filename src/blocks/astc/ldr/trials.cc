#include "blocks/astc/ldr/trials.h"

#include <numeric>

namespace lintex::blocks::astc {
namespace {

// For each block, the trials with the least errors, in order.
class BestTrials {
 public:
  BestTrials(size_t blocks, int most) : most_(most), trials_(blocks * most), counts_(blocks) {}

  void Offer(const Trial& trial) {
    Trial* const best = trials_.data() + trial.block * most_;
    size_t at = counts_[trial.block];
    counts_[trial.block] = static_cast<uint8_t>(std::min(at + 1, most_));
    for (; at > 0 && trial.error < best[at - 1].error; --at) {
      if (at < most_) best[at] = best[at - 1];
    }
    if (at < most_) best[at] = trial;
  }

  void DropFirst(uint32_t block, size_t count) {
    Trial* const best = trials_.data() + block * most_;
    counts_[block] = static_cast<uint8_t>(
        std::shift_left(best, best + counts_[block], static_cast<ptrdiff_t>(count)) - best);
  }

  std::span<const Trial> Of(uint32_t block) const { return {trials_.data() + block * most_, counts_[block]}; }
  bool IsFull(uint32_t block) const { return counts_[block] == most_; }

 private:
  size_t most_;
  std::vector<Trial> trials_;
  std::vector<uint8_t> counts_;
};

class TrialSearch {
 public:
  TrialSearch(const Task& task, Workshop& workshop)
      : task_(task),
        effort_(task.effort),
        workshop_(workshop),
        texels_(static_cast<float>(task.footprint.texels())),
        winners_(task.members.back() + 1),
        estimated_(winners_.size(), effort_.trials),
        tried_(winners_.size(), effort_.finalists),
        of_last_family_(winners_.size()) {}

  void Run(uint8_t* out) {
    for (int family = 0; family < kFamilies; ++family) {
      Survey(static_cast<Family>(family));
      // A true error tells far better than an estimate whether more subsets are worth their time.
      if (family > 0) TryBest(1, 1);
    }
    for (int count = 2, done = 0; done < effort_.trials; done += count, count *= 2)
      TryBest(count, effort_.doubt);
    FitFinalists();
    for (const uint32_t block : task_.members) Pack(winners_[block].block, out + size_t{kBlockBytes} * block);
  }

 private:
  template <typename Work>
  void InBatches(std::span<Trial> trials, const Work& work) const {
    const size_t lanes = workshop_.lanes();
    for (size_t first = 0; first < trials.size(); first += lanes)
      work(trials.subspan(first, std::min(lanes, trials.size() - first)));
  }

  // The least that a block is known to have, or before any trial is expected to.
  float ErrorOf(uint32_t block) const {
    const std::span<const Trial> best = estimated_.Of(block);
    return winners_[block].error == kUnknownError && !best.empty() ? best[0].error : winners_[block].error;
  }

  // The blocks that a family may do better for, each with the error that its shapes must promise to beat.
  std::vector<Trial> OpenTo(Family family) const {
    const FamilyEffort& effort = effort_.families[static_cast<size_t>(family)];
    std::vector<Trial> open;
    if (effort.shapes == 0) return open;
    for (const uint32_t block : task_.members) {
      const float best = ErrorOf(block);
      if (best <= effort.least_error * texels_) continue;
      if (SubsetsOf(family) > 2 && of_last_family_[block] > best * effort_.more_subsets) continue;
      open.push_back({block, best * effort.promise, family});
    }
    return open;
  }

  // What an estimate must beat to have a chance of a trial. Before any trial, the best may prove far worse.
  float BoundOf(uint32_t block) const {
    const float bound =
        ErrorOf(block) * effort_.doubt * (winners_[block].error == kUnknownError ? 2.0F : 1.0F);
    return estimated_.IsFull(block) ? std::min(bound, estimated_.Of(block).back().error) : bound;
  }

  void Survey(Family family) {
    std::vector<Trial> open = OpenTo(family), shapes, trials;
    std::ranges::fill(of_last_family_, kUnknownError);
    if (open.empty()) return;
    const FamilyCatalog& choices = CatalogOf(task_.footprint, family);
    choices_[static_cast<size_t>(family)] = &choices;
    if (family == Family::kOneLine) {
      shapes = std::move(open);
    } else {
      const auto hard = std::stable_partition(open.begin(), open.end(), [&](const Trial& trial) {
        return ErrorOf(trial.block) <= effort_.hard_error * texels_;
      });
      FamilyEffort effort = effort_.families[static_cast<size_t>(family)];
      const auto propose = [&](std::span<Trial> batch) { workshop_.Propose(batch, choices, effort, shapes); };
      InBatches({open.begin(), hard}, propose);
      effort.shapes += 2, effort.partitions *= 3;
      InBatches({hard, open.end()}, propose);
    }
    const float scale = effort_.model.family[static_cast<size_t>(family)];
    for (Trial& shape : shapes) shape.error = BoundOf(shape.block) / scale;
    InBatches(shapes, [&](std::span<Trial> batch) {
      trials.clear();
      workshop_.Estimate(batch, choices, trials);
      for (Trial& trial : trials) {
        trial.error *= scale;
        estimated_.Offer(trial);
        of_last_family_[trial.block] = std::min(of_last_family_[trial.block], trial.error);
      }
    });
  }

  // Up to `count` of each block's estimates.
  void TryBest(size_t count, float doubt) {
    std::vector<Trial> trials;
    for (const uint32_t block : task_.members) {
      const float bound = (winners_[block].error - effort_.least_gain * texels_) * doubt;
      size_t taken = 0;
      for (const Trial& trial : estimated_.Of(block)) {
        if (taken == count || trial.error >= bound) break;
        trials.push_back(trial);
        ++taken;
      }
      estimated_.DropFirst(block, taken);
    }
    for (const Trial& trial : Fit(trials, effort_.trial_care)) tried_.Offer(trial);
  }

  void FitFinalists() {
    std::vector<Trial> trials;
    for (const uint32_t block : task_.members) {
      const float least = winners_[block].error;
      for (const Trial& trial : tried_.Of(block)) {
        if (least > effort_.final_error * texels_ && trial.error <= least * effort_.final_doubt)
          trials.push_back(trial);
      }
    }
    Fit(trials, effort_.final_care);
  }

  // Returns the trials with their true errors. They are sorted by family and grid, which a batch must share,
  // and then by budget, which saves work where a batch shares it.
  std::vector<Trial> Fit(std::span<const Trial> trials, const Care& care) {
    if (trials.empty()) return {};
    const size_t grids = CatalogOf(task_.footprint).grids.size();
    const auto key = [&](const Trial& trial) {
      const auto family = static_cast<size_t>(trial.family);
      const Option& option = choices_[family]->options[trial.option];
      return (family * grids + option.grid) * kMostBudgets + option.budget;
    };
    std::vector<uint32_t> places(kFamilies * grids * kMostBudgets + 1);
    for (const Trial& trial : trials) ++places[key(trial) + 1];
    std::partial_sum(places.begin(), places.end(), places.begin());
    std::vector<Trial> sorted(trials.size());
    for (const Trial& trial : trials) sorted[places[key(trial)]++] = trial;
    for (size_t first = 0, last_key = kMostBudgets - 1; first < sorted.size(); last_key += kMostBudgets) {
      InBatches(std::span(sorted).subspan(first, places[last_key] - first), [&](std::span<Trial> batch) {
        workshop_.Fit(batch, *choices_[static_cast<size_t>(batch[0].family)], care, winners_);
      });
      first = places[last_key];
    }
    return sorted;
  }

  const Task& task_;
  const Effort& effort_;
  Workshop& workshop_;
  float texels_;
  std::array<const FamilyCatalog*, kFamilies> choices_{};
  // These are by block.
  std::vector<Winner> winners_;
  BestTrials estimated_;
  BestTrials tried_;
  std::vector<float> of_last_family_;  // Its best estimate.
};

}  // namespace

void Search(const Task& task, Workshop& workshop, uint8_t* out) { TrialSearch(task, workshop).Run(out); }

}  // namespace lintex::blocks::astc
