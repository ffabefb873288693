#include "blocks/rdo/search.h"

#include <cfloat>

namespace lintex::blocks::rdo {

WordSearch::WordSearch(const WordFormat& format, const SearchEffort& effort, Simd simd, RateModel& rate)
    : format_(format),
      effort_(effort),
      kernels_(KernelsFor(simd)),
      rate_(rate),
      wholes_(effort.wholes.remembered, kernels_),
      heads_(effort.heads.remembered, kernels_),
      tails_(effort.tails.remembered, kernels_) {}

Word WordSearch::Choose(const Problem& problem, const Word& fresh, std::span<const Donor> nearby) {
  problem_ = &problem;
  best_ = {.cost = FLT_MAX};
  Offer(fresh, nullptr, nullptr, {});
  if (format_.rivals_of != nullptr) TryRivals();
  for (const Donor& donor : nearby) Offer(donor.word, &donor, nullptr, {.is_copy = true});
  TryWholes();
  const uint32_t head_slot = format_.palette_of != nullptr ? TryHeads() : kNoSlot;
  if (format_.shares_of != nullptr) TryTails(head_slot);
  Remember();
  return best_.word;
}

void WordSearch::Offer(const Word& word, const Donor* head, const Donor* tail, const Origin& origin,
                       std::optional<float> error) {
  if (error && *error >= best_.cost) return;
  const Parse parse = rate_.ParseOf(word, format_.bytes, problem_->position, head, tail);
  float cost = problem_->lambda * parse.bits;
  if (cost >= best_.cost) return;
  cost += error ? *error : kernels_.error_of(problem_->target, format_.decode(word));
  if (cost < best_.cost) best_ = {word, parse, cost, origin};
}

// What a dictionary's estimate must stay below for a word with one match and that many literals to win.
float WordSearch::Limit(size_t literals) const {
  constexpr float kFewestBitsOfLiteral = 6;
  constexpr float kFewestBitsOfMatch = 4;
  return best_.cost -
         problem_->lambda * (kFewestBitsOfMatch + kFewestBitsOfLiteral * static_cast<float>(literals));
}

// Moves from the fresh word to its best rival, for as long as that gains.
void WordSearch::TryRivals() {
  constexpr int kMostSteps = 3;
  const Target& target = problem_->target;
  float least = kernels_.error_of(target, format_.decode(best_.word));
  Word word = best_.word;
  for (int step = 0; step < kMostSteps && least > 0; ++step) {
    const Rivals rivals = format_.rivals_of(word, problem_->spread.mean);
    const float before = least;
    Palette palette;
    for (const Word& rival : std::span(rivals.words).first(rivals.count)) {
      format_.palette_of(rival, palette);
      const float error = kernels_.fit_palette(target, palette, nullptr);
      if (error < least) least = error, word = rival;
    }
    if (least == before) break;
    IndexPlanes indices;
    format_.palette_of(word, palette);
    kernels_.fit_palette(target, palette, &indices);
    Offer(format_.with_indices(word, indices), nullptr, nullptr, {}, least);
  }
}

void WordSearch::TryWholes() {
  const Problem& problem = *problem_;
  const auto found = wholes_.Find(WholeFeaturesOf(problem.target.values, format_.channels), problem.opacity,
                                  problem.position, problem.lambda, effort_.wholes.tried, Limit(0));
  for (const uint32_t slot : found.view()) {
    const Whole& whole = wholes_[slot];
    Offer(whole.word, &whole, nullptr, {.whole = slot, .is_copy = true},
          kernels_.error_of(problem.target, whole.decoded));
  }
}

// Returns the slot of the head that suits best, whether or not it wins.
uint32_t WordSearch::TryHeads() {
  const Problem& problem = *problem_;
  // Features tell less of a head than of the rest, so none is ruled out by them.
  const auto found = heads_.Find(HeadFeaturesOf(problem.spread), problem.opacity, problem.position,
                                 problem.lambda, effort_.heads.tried, FLT_MAX);
  uint32_t best_slot = kNoSlot;
  float least = FLT_MAX;
  for (const uint32_t slot : found.view()) {
    constexpr float kUsualBitsOfLiteral = 7.5F;
    const Head& head = heads_[slot];
    const float bits = rate_.MatchBits(problem.position - head.position, /*starts_word=*/true) +
                       kUsualBitsOfLiteral * static_cast<float>(format_.bytes - head.bytes);
    const float cost = kernels_.fit_palette(problem.target, head.palette, nullptr) + problem.lambda * bits;
    if (cost < least) least = cost, best_slot = slot;
  }
  if (best_slot == kNoSlot) return kNoSlot;
  const Head& head = heads_[best_slot];
  IndexPlanes indices;
  const float error = kernels_.fit_palette(problem.target, head.palette, &indices);
  if (error >= best_.cost) return kNoSlot;
  Offer(format_.with_indices(head.word, indices), &head, nullptr, {.head = best_slot}, error);
  return best_slot;
}

// Each tail is tried with endpoints of its own, and behind the best head.
void WordSearch::TryTails(uint32_t head_slot) {
  const Problem& problem = *problem_;
  const Head* head =
      head_slot != kNoSlot && format_.shares_of(heads_[head_slot].word) ? &heads_[head_slot] : nullptr;
  const size_t head_bytes = format_.bytes - format_.tail_bytes;
  // No line comes nearer than the texels lie to their axis.
  const float off_axis = (problem.spread.variation - problem.spread.along) * problem.opacity;
  const float limit = Limit(head != nullptr ? 1 : head_bytes) - off_axis;
  if (limit <= 0) return;
  // Even a flat block must tell the entries from the empty slots.
  const float scale = std::max(problem.spread.along * problem.opacity, 0.01F);
  const auto found = tails_.Find(WantedTail(problem.spread, format_), scale, problem.position, problem.lambda,
                                 effort_.tails.tried, limit);
  for (const uint32_t slot : found.view()) {
    const Tail& tail = tails_[slot];
    Offer(format_.with_endpoints(tail.word, BestEndsFor(problem.target, problem.spread, tail.shares)), head,
          &tail, {.tail = slot});
    if (head == nullptr) continue;
    Word joined = tail.word;
    std::copy_n(head->word.begin(), head_bytes, joined.begin());
    Offer(joined, head, &tail, {.head = head_slot, .tail = slot});
  }
}

void WordSearch::Remember() {
  const Donor donor = {best_.word, problem_->position};
  const Origin& origin = best_.origin;
  rate_.Add(donor.word, best_.parse);
  if (origin.whole != kNoSlot) wholes_.Renew(origin.whole, donor);
  if (origin.is_copy) return;
  const Planes decoded = format_.decode(donor.word);
  wholes_.Add({donor, decoded}, WholeFeaturesOf(decoded, format_.channels));
  if (origin.head != kNoSlot) {
    heads_.Renew(origin.head, donor);
  } else if (format_.palette_of != nullptr) {
    Head head = {donor, {}};
    head.bytes = format_.palette_of(donor.word, head.palette);
    heads_.Add(head, HeadFeaturesOf(SpreadOf(decoded, format_.channels)));
  }
  if (origin.tail != kNoSlot) {
    tails_.Renew(origin.tail, donor);
  } else if (const auto shares =
                 format_.shares_of != nullptr ? format_.shares_of(donor.word) : std::nullopt) {
    tails_.Add({donor, *shares}, TailFeaturesOf(*shares));
  }
}

}  // namespace lintex::blocks::rdo
