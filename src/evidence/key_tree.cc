#include "evidence/key_tree.h"

#include <algorithm>
#include <pugixml.hpp>

#include "base/spelling.h"
#include "base/text.h"

namespace lintex {
namespace {

// Each statement's words run up to those of the next.
struct Statements {
  struct Entry {
    size_t first_word = 0;
    size_t parent = 0;
  };
  std::vector<std::string_view> words;
  std::vector<Entry> entries{1};

  size_t Add(size_t parent) {
    constexpr size_t kMaxStatements = 1 << 20;
    if (entries.size() == kMaxStatements) Fail("it has more than {} statements", kMaxStatements);
    entries.push_back({words.size(), parent});
    return entries.size() - 1;
  }
};

void CheckDepth(size_t depth) {
  if (depth > kMaxNesting) Fail("it is nested more than {} levels deep", kMaxNesting);
}

void AddElements(pugi::xml_node parent, size_t parent_index, size_t depth, Statements& out) {
  CheckDepth(depth);
  for (const pugi::xml_node element : parent.children()) {
    if (element.type() != pugi::node_element) continue;
    const size_t index = out.Add(parent_index);
    out.words.emplace_back(element.name());
    if (const std::string_view text = Trim(element.child_value()); !text.empty()) out.words.push_back(text);
    for (const pugi::xml_attribute attribute : element.attributes()) {
      out.Add(index);
      std::string_view value = attribute.value();
      if (value.starts_with('"')) value = value.substr(1, value.find('"', 1) - 1);  // X3D's lists of strings.
      out.words.insert(out.words.end(), {attribute.name(), value});
    }
    AddElements(element, index, depth + 1, out);
  }
}

class StatementParser {
 public:
  StatementParser(std::string_view text, KeyTree::LongLines long_lines, Statements& out)
      : text_(text), long_lines_(long_lines), out_(out) {}

  void Parse() {
    StartLine();
    while (at_ < text_.size()) {
      const char c = text_[at_];
      if (c == ' ' || c == '\t' || c == '=' || (c == ':' && IsSeparator(at_))) {
        ++at_;
      } else if (c == '\n' || c == ',' || c == ';') {
        ++at_;
        takes_block_ = c != '\n' ? kNone : current_ != kNone ? current_ : takes_block_;
        current_ = kNone;
        if (c == '\n') StartLine();
      } else if (c == '#' || Follows("//")) {
        SkipTo("\n");
      } else if (Follows("/*")) {
        SkipTo("*/");
        at_ += 2;
      } else if (c == '{' || c == '[' || c == '(') {
        Open(text_[at_++]);
      } else if (c == '}' || c == ']' || c == ')') {
        Close(text_[at_++]);
      } else {
        AddWord();
      }
    }
  }

 private:
  static constexpr size_t kNone = 0;  // The root is never the current statement.
  static constexpr ptrdiff_t kSectionIndent = -1;

  struct Indented {
    ptrdiff_t indent;  // Twice the column, so that a list item can lie between a key and its own contents.
    size_t statement;
  };

  bool Follows(std::string_view text) const { return text_.substr(at_).starts_with(text); }
  void SkipTo(std::string_view text) { at_ = std::min(text_.find(text, at_), text_.size()); }

  // A colon within "res://", "C:\" or "inputs:file" is part of the word.
  bool IsSeparator(size_t at) const {
    return at + 1 == text_.size() || (at > 0 && (text_[at - 1] == '"' || text_[at - 1] == '\'')) ||
           std::string_view(" \t\n\"'{[").find(text_[at + 1]) != std::string_view::npos;
  }

  void StartLine() {
    constexpr size_t kLongLineBytes = 4096;
    const size_t start = at_;
    if (long_lines_ == KeyTree::LongLines::kSkip) {
      SkipTo("\n");
      if (at_ - start > kLongLineBytes) return;
      at_ = start;
    }
    if (!brackets_.empty()) return;
    for (;; ++at_) {
      at_ = std::min(text_.find_first_not_of(" \t", at_), text_.size());
      indent_ = 2 * static_cast<ptrdiff_t>(at_ - start);
      if (!Follows("- ") && !Follows("-\n")) break;
      ++indent_;
      StartStatement();
    }
    if (Follows("[") && at_ + 1 < text_.size() && (IsLower(text_[at_ + 1]) || IsUpper(text_[at_ + 1]))) {
      ++at_;
      indent_ = kSectionIndent;
    }
  }

  size_t StartStatement() {
    if (!brackets_.empty()) return out_.Add(brackets_.back());
    while (!indents_.empty() && indents_.back().indent >= indent_) indents_.pop_back();
    const size_t statement = out_.Add(indents_.empty() ? 0 : indents_.back().statement);
    indents_.push_back({indent_, statement});
    CheckDepth(indents_.size());
    return statement;
  }

  void Open(char bracket) {
    // A brace on a line of its own belongs to the statement above.
    const size_t owner = current_ != kNone ? current_ : bracket == '{' ? takes_block_ : kNone;
    brackets_.push_back(owner != kNone ? owner : StartStatement());
    CheckDepth(brackets_.size());
    current_ = takes_block_ = kNone;
  }

  void Close(char bracket) {
    current_ = takes_block_ = kNone;
    if (brackets_.empty()) return;
    if (bracket == ')') takes_block_ = brackets_.back();  // As in `Material(name) {`.
    brackets_.pop_back();
  }

  std::string_view TakeQuoted() {
    const char quote = text_[at_++];
    const size_t start = at_;
    const auto goes_on = [&](size_t at) { return at < text_.size() && text_[at] != '\n'; };
    for (; goes_on(at_) && text_[at_] != quote; ++at_) {
      if (text_[at_] == '\\' && goes_on(at_ + 1)) ++at_;
    }
    const std::string_view word = text_.substr(start, at_ - start);
    if (goes_on(at_)) ++at_;
    return word;
  }

  std::string_view TakeBare() {
    const size_t start = at_;
    for (++at_; at_ < text_.size(); ++at_) {
      const char c = text_[at_];
      if (IsLetterOrDigit(c)) continue;
      // The index of "diffuseMap[0]" is part of its key.
      if (c == '[' && at_ + 2 < text_.size() && IsDigit(text_[at_ + 1]) && text_[at_ + 2] == ']') {
        at_ += 2;
      } else if (c == ':' ? IsSeparator(at_)
                          : std::string_view(" \t\n=,;{}[]()\"").find(c) != std::string_view::npos) {
        break;
      }
    }
    return text_.substr(start, at_ - start);
  }

  void AddWord() {
    const char c = text_[at_];
    if (current_ == kNone) current_ = StartStatement();
    // USD writes paths between at signs.
    out_.words.push_back(c == '"' || c == '\'' || c == '@' ? TakeQuoted() : TakeBare());
  }

  std::string_view text_;
  KeyTree::LongLines long_lines_;
  Statements& out_;
  size_t at_ = 0;
  size_t current_ = kNone;      // The statement that the next word joins.
  size_t takes_block_ = kNone;  // The statement that has just ended, if a brace may still follow it.
  ptrdiff_t indent_ = 0;
  std::vector<size_t> brackets_;
  std::vector<Indented> indents_;
};

}  // namespace

struct KeyTree::Storage {
  std::string text;
  pugi::xml_document xml;
  Statements statements;
};

KeyTree::KeyTree(ByteView bytes, LongLines long_lines) : storage_(std::make_unique<Storage>()) {
  auto& [text, xml, statements] = *storage_;
  text = DecodeText(bytes);
  if (text.find('\0') != std::string::npos) Fail("it is not text");
  if (Trim(text).starts_with('<')) {
    if (!xml.load_buffer_inplace(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8))
      Fail("it is not valid XML");
    AddElements(xml, 0, 0, statements);
  } else {
    StatementParser(text, long_lines, statements).Parse();
  }
  nodes_.resize(statements.entries.size());
  size_t end = statements.words.size();
  for (size_t i = nodes_.size() - 1; i > 0; --i) {
    const auto [first_word, parent] = statements.entries[i];
    nodes_[i].words = std::span(statements.words).subspan(first_word, end - first_word);
    nodes_[i].parent = &nodes_[parent];
    nodes_[i].next_sibling = nodes_[parent].first_child;
    nodes_[parent].first_child = &nodes_[i];
    end = first_word;
  }
}

KeyTree::~KeyTree() = default;

std::string_view KeyTree::Find(std::string_view key) const {
  const auto found =
      std::find_if(nodes_.begin(), nodes_.end(), [&](const Node& node) { return node.key() == key; });
  return found == nodes_.end() ? std::string_view() : found->value();
}

std::string_view KeyTree::Node::After(std::string_view word) const {
  const auto found = std::find(words.begin(), words.end(), word);
  return words.end() - found < 2 ? std::string_view() : found[1];
}

std::string_view KeyTree::Node::ValueOf(std::string_view child_key) const {
  for (const Node* child = first_child; child != nullptr; child = child->next_sibling) {
    if (child->key() == child_key) return child->value();
  }
  return {};
}

}  // namespace lintex
