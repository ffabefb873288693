#include "options/glob_set.h"

#include <algorithm>

namespace lintex {

GlobSet::GlobSet(std::vector<Glob> globs) : globs_(std::move(globs)), trie_(1) {
  std::map<std::u32string, size_t> users;
  for (const Glob& glob : globs_) {
    for (const Glob::AnyOf& texts : glob.required()) {
      for (const std::u32string& text : texts) ++users[text];
    }
  }
  // Text that few globs share sorts them best; of such, long text is in few paths.
  const auto cost = [&](const Glob::AnyOf& texts) {
    size_t most_users = 0;
    size_t shortest = SIZE_MAX;
    for (const std::u32string& text : texts) {
      most_users = std::max(most_users, users[text]);
      shortest = std::min(shortest, text.size());
    }
    return std::pair(most_users, SIZE_MAX - shortest);
  };
  for (size_t i = 0; i < globs_.size(); ++i) {
    const std::vector<Glob::AnyOf>& required = globs_[i].required();
    const auto best = std::min_element(required.begin(), required.end(),
                                       [&](const auto& a, const auto& b) { return cost(a) < cost(b); });
    for (const std::u32string& text : best == required.end() ? Glob::AnyOf(1) : *best) Insert(text, i);
    Insert(globs_[i].literal(), i);
  }
}

void GlobSet::Insert(const std::u32string& text, size_t glob) {
  constexpr size_t kMaxDepth = 64;  // Any end of the text will do, and the end tells file names apart.
  size_t node = 0;
  for (const char32_t c : text.substr(text.size() - std::min(text.size(), kMaxDepth))) {
    node = trie_[node].children.try_emplace(c, trie_.size()).first->second;
    if (node == trie_.size()) trie_.emplace_back();
  }
  trie_[node].globs.push_back(glob);
}

std::vector<size_t> GlobSet::Candidates(const std::u32string& normalized_path) const {
  std::vector<size_t> found = trie_[0].globs;
  for (size_t start = 0; start < normalized_path.size(); ++start) {
    const TrieNode* node = trie_.data();
    for (size_t at = start; at < normalized_path.size(); ++at) {
      const auto child = node->children.find(normalized_path[at]);
      if (child == node->children.end()) break;
      node = &trie_[child->second];
      found.insert(found.end(), node->globs.begin(), node->globs.end());
    }
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<size_t> GlobSet::Matching(std::string_view path) const {
  const std::u32string text = Glob::Normalize(path);
  std::vector<size_t> found = Candidates(text);
  std::erase_if(found, [&](size_t i) { return !globs_[i].MatchesNormalized(text); });
  return found;
}

}  // namespace lintex
