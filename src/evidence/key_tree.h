// One tolerant parser for the text formats of engines, which all come down to nested keys and values.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.h"

namespace lintex {

// A tree of statements, each a list of words: its key, then its values, without quotes, ":" or "=".
// - JSON, Lua and other braces: a bracket makes what it holds the children of the statement before it.
// - YAML: indentation does that, outside all brackets. Each "- " item is a statement of no words.
// - INI: so does a [section], whose words are those within its brackets.
// - XML: an element is its tag and its text, and its attributes are children.
// It checks no syntax, since an engine's own parser may take more than a standard allows.
class KeyTree {
 public:
  struct Node {
    std::span<const std::string_view> words;
    const Node* parent = nullptr;  // Null only for the root, which has no words.
    const Node* first_child = nullptr;
    const Node* next_sibling = nullptr;

    std::string_view key() const { return words.empty() ? std::string_view() : words[0]; }
    std::string_view value() const { return words.size() < 2 ? std::string_view() : words[1]; }
    // The word that follows `word`, or "".
    std::string_view After(std::string_view word) const;
    // The value of the first child with this key, or "".
    std::string_view ValueOf(std::string_view child_key) const;
  };

  enum class LongLines { kKeep, kSkip };  // Scene formats keep their meshes on lines of many kilobytes.

  // Throws Error for what is not text, for broken XML, and for too many levels or statements.
  explicit KeyTree(ByteView bytes, LongLines long_lines = LongLines::kKeep);
  ~KeyTree();
  KeyTree(const KeyTree&) = delete;
  KeyTree& operator=(const KeyTree&) = delete;

  // In the order of the text, parents before their children. The first is the root.
  std::span<const Node> nodes() const { return nodes_; }

  // The value of the first statement with this key, at any depth, or "".
  std::string_view Find(std::string_view key) const;

 private:
  struct Storage;
  std::unique_ptr<Storage> storage_;
  std::vector<Node> nodes_;
};

}  // namespace lintex
