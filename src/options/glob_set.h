#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "options/glob.h"

namespace lintex {

// Matches a path against many globs in about the time of those that match. Each glob is filed under a piece
// of literal text that all its matches contain, and is tried only on paths that hold that text.
class GlobSet {
 public:
  GlobSet() : trie_(1) {}
  explicit GlobSet(std::vector<Glob> globs);

  // The positions of the globs that match, in rising order.
  std::vector<size_t> Matching(std::string_view path) const;

  // The positions of the globs that Matching tries.
  std::vector<size_t> Candidates(const std::u32string& normalized_path) const;

 private:
  struct TrieNode {
    std::map<char32_t, size_t> children;
    std::vector<size_t> globs;  // Filed under the text that ends here. At the root, under no text.
  };

  void Insert(const std::u32string& text, size_t glob);

  std::vector<Glob> globs_;
  std::vector<TrieNode> trie_;
};

}  // namespace lintex
