// The error of a block under an endpoint, and nearly that under a selector, is a dot product of numbers from
// the block with numbers from the codebook. This takes many such products at once.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "lintex/types.h"

namespace lintex::blocks::etc1s {

using Terms = std::array<float, 18>;

class Table {
 public:
  static constexpr size_t kGroup = 32;  // Rows come in groups, within which each term is an array.

  // A row that was never set has the product of `blank`.
  Table(size_t rows, const Terms& blank, Simd simd);

  void Set(size_t row, const Terms& terms) {
    for (size_t term = 0; term < terms.size(); ++term)
      groups_[row / kGroup][term][row % kGroup] = terms[term];
  }
  void SetTerm(size_t row, size_t term, float value) { groups_[row / kGroup][term][row % kGroup] = value; }
  void Swap(size_t a, size_t b) {
    for (size_t term = 0; term < Terms().size(); ++term)
      std::swap(groups_[a / kGroup][term][a % kGroup], groups_[b / kGroup][term][b % kGroup]);
  }

  // The first row whose product with `query` is least.
  size_t Least(const Terms& query) const { return least_(groups_.data(), groups_.size(), query, nullptr); }
  // The same among the rows at each position in a group.
  std::array<int, kGroup> LeastByPosition(const Terms& query) const {
    std::array<int, kGroup> rows{};
    least_(groups_.data(), groups_.size(), query, rows.data());
    return rows;
  }

  using Group = std::array<std::array<float, kGroup>, std::tuple_size_v<Terms>>;

 private:
  std::vector<Group> groups_;
  size_t (*least_)(const Group*, size_t, const Terms&, int*);
};

}  // namespace lintex::blocks::etc1s
