// The search for one word of each block of a window.
#pragma once

#include "blocks/rdo/dictionary.h"
#include "blocks/rdo/features.h"

namespace lintex::blocks::rdo {

// How many of each kind are remembered, and how many of the nearest are tried.
struct Reach {
  size_t remembered;
  size_t tried;
};
struct SearchEffort {
  Reach wholes;
  Reach heads;
  Reach tails;
};

// One word to be chosen.
struct Problem {
  Target target;
  Spread spread;
  float opacity = 1;  // The least weight of color.
  uint32_t position = 0;
  float lambda = 0;
};

class WordSearch {
 public:
  WordSearch(const WordFormat& format, const SearchEffort& effort, Simd simd, RateModel& rate);

  // Returns the word with the least error plus lambda for each bit: `fresh`, which was made for these
  // texels; a copy of one of `nearby`; or one that repeats an earlier word, its head or its tail.
  Word Choose(const Problem& problem, const Word& fresh, std::span<const Donor> nearby);

 private:
  struct Whole : Donor {
    Planes decoded;
  };
  struct Head : Donor {
    Palette palette;
    size_t bytes = 0;
  };
  struct Tail : Donor {
    Plane shares;
  };
  static constexpr uint32_t kNoSlot = UINT32_MAX;
  // The entries that a word repeats.
  struct Origin {
    uint32_t whole = kNoSlot;
    uint32_t head = kNoSlot;
    uint32_t tail = kNoSlot;
    bool is_copy = false;
  };
  struct Candidate {
    Word word{};
    Parse parse;
    float cost = 0;
    Origin origin;
  };

  void Offer(const Word& word, const Donor* head, const Donor* tail, const Origin& origin,
             std::optional<float> error = std::nullopt);
  float Limit(size_t literals) const;
  void TryRivals();
  void TryWholes();
  uint32_t TryHeads();
  void TryTails(uint32_t head_slot);
  void Remember();

  const WordFormat& format_;
  SearchEffort effort_;
  Kernels kernels_;
  RateModel& rate_;
  Dictionary<Whole, std::tuple_size_v<WholeFeatures>> wholes_;
  Dictionary<Head, std::tuple_size_v<HeadFeatures>> heads_;
  Dictionary<Tail, kTexels> tails_;
  const Problem* problem_ = nullptr;
  Candidate best_;
};

}  // namespace lintex::blocks::rdo
