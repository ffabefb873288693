#include "options/glob.h"

#include <algorithm>

#include "base/spelling.h"
#include "base/text.h"

namespace lintex {

std::u32string Glob::Normalize(std::string_view text) { return CodePoints(NameKey(PercentDecode(text))); }

class Glob::Compiler {
 public:
  Compiler(std::string_view pattern, std::vector<Step>& steps)
      : pattern_(pattern), rest_(pattern), steps_(steps) {}

  // Returns the texts that a match of the sequence must contain.
  std::vector<AnyOf> Sequence(int depth) {
    std::vector<AnyOf> required;
    if (depth > kMaxNesting) FailUsage("braces are nested more than {} levels deep", kMaxNesting);
    const char* const special = depth == 0 ? "*?[{" : "*?[{,}";
    while (!rest_.empty() && (depth == 0 || (rest_[0] != ',' && rest_[0] != '}'))) {
      if (Take("**")) {
        AnyPath();
      } else if (Take("*")) {
        Repeat(U"//");
      } else if (Take("?")) {
        Add(Step::Kind::kOutsideSet, U"//");
      } else if (Take("[")) {
        Set();
      } else if (Take("{")) {
        if (AnyOf texts = Alternatives(depth + 1); !texts.empty()) required.push_back(std::move(texts));
      } else {
        const std::string_view literal = rest_.substr(0, rest_.find_first_of(special));
        required.push_back({Normalize(literal)});
        for (const char32_t c : required.back()[0]) Add(Step::Kind::kInSet, {c, c});
        rest_.remove_prefix(literal.size());
      }
    }
    return required;
  }

 private:
  bool Take(std::string_view text) {
    const bool found = rest_.starts_with(text);
    if (found) rest_.remove_prefix(text.size());
    return found;
  }

  size_t Add(Step::Kind kind, std::u32string ranges = {}) {
    steps_.push_back({kind, std::move(ranges)});
    return steps_.size() - 1;
  }
  void LeadHere(size_t step) { steps_[step].target = steps_.size(); }

  void Repeat(std::u32string excluded) {
    const size_t fork = Add(Step::Kind::kFork);
    Add(Step::Kind::kOutsideSet, std::move(excluded));
    steps_[Add(Step::Kind::kJump)].target = fork;
    LeadHere(fork);
  }

  void AnyPath() {
    if (!Take("/")) return Repeat({});
    const size_t fork = Add(Step::Kind::kFork);
    Repeat({});
    Add(Step::Kind::kInSet, U"//");
    LeadHere(fork);
  }

  void Set() {
    const bool outside = Take("!") || Take("^");
    const size_t end = rest_.find(']', 1);
    if (end == std::string_view::npos)
      FailUsage("the glob {} has a [ that is not closed", QuoteName(pattern_));
    const std::u32string members = Normalize(rest_.substr(0, end));
    rest_.remove_prefix(end + 1);
    std::u32string ranges = outside ? U"//" : U"";
    for (size_t i = 0; i < members.size(); ++i) {
      ranges += members[i];
      if (i + 2 < members.size() && members[i + 1] == '-') i += 2;
      ranges += members[i];
    }
    Add(outside ? Step::Kind::kOutsideSet : Step::Kind::kInSet, std::move(ranges));
  }

  // Returns texts of which a match contains one, or none if some alternative needs no text.
  AnyOf Alternatives(int depth) {
    AnyOf texts;
    bool all_need_text = true;
    std::vector<size_t> exits;
    for (bool more = true; more;) {
      const size_t fork = Add(Step::Kind::kFork);
      const std::vector<AnyOf> required = Sequence(depth);
      const auto longest =
          std::max_element(required.begin(), required.end(),
                           [](const AnyOf& a, const AnyOf& b) { return a[0].size() < b[0].size(); });
      all_need_text &= longest != required.end();
      if (all_need_text) texts.insert(texts.end(), longest->begin(), longest->end());
      exits.push_back(Add(Step::Kind::kJump));
      more = Take(",");
      steps_[fork].target = more ? steps_.size() : fork + 1;
    }
    if (!Take("}")) FailUsage("the glob {} has a {{ that is not closed", QuoteName(pattern_));
    for (const size_t exit : exits) LeadHere(exit);
    return all_need_text ? texts : AnyOf();
  }

  std::string_view pattern_;
  std::string_view rest_;
  std::vector<Step>& steps_;
};

Glob::Glob(std::string_view pattern) {
  std::string text = WithForwardSlashes(pattern);
  text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == '/' && b == '/'; }),
             text.end());
  if (text.ends_with('/')) text += "**";
  text.erase(0, text.starts_with("./") ? 2 : text.starts_with('/') ? 1 : 0);
  literal_ = Normalize(text);
  required_ = Compiler(text, steps_).Sequence(0);
}

void Glob::Follow(size_t start, std::vector<bool>& marked, std::vector<size_t>& reached) const {
  const auto reach = [&](size_t step) {
    if (!marked[step]) reached.push_back(step);
    marked[step] = true;
  };
  size_t next = reached.size();
  for (reach(start); next < reached.size(); ++next) {
    const size_t at = reached[next];
    if (at == steps_.size()) continue;
    if (steps_[at].kind == Step::Kind::kFork) reach(at + 1);
    if (steps_[at].kind == Step::Kind::kFork || steps_[at].kind == Step::Kind::kJump)
      reach(steps_[at].target);
  }
}

bool Glob::MatchesNormalized(const std::u32string& path) const {
  if (path == literal_) return true;
  std::vector<bool> marked(steps_.size() + 1);
  std::vector<size_t> reached;
  std::vector<size_t> before;
  Follow(0, marked, reached);
  for (const char32_t c : path) {
    before.swap(reached);
    reached.clear();
    for (const size_t at : before) marked[at] = false;
    for (const size_t at : before) {
      if (at == steps_.size()) continue;
      const Step& step = steps_[at];
      bool in_set = false;
      for (size_t i = 0; i < step.ranges.size(); i += 2)
        in_set |= c >= step.ranges[i] && c <= step.ranges[i + 1];
      if (step.kind == (in_set ? Step::Kind::kInSet : Step::Kind::kOutsideSet))
        Follow(at + 1, marked, reached);
    }
  }
  return marked.back();
}

std::string EscapeGlob(std::string_view text) {
  std::string escaped;
  for (const char c : ValidUtf8(text)) {
    if (c == '\\' || static_cast<unsigned char>(c) < ' ' || c == '\x7F') {
      escaped += '?';
    } else if (c == '*' || c == '?' || c == '[' || c == '{') {
      escaped += {'[', c, ']'};
    } else {
      escaped += c;
    }
  }
  return escaped;
}

}  // namespace lintex
