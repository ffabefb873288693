#include "roles/name_hint.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "base/text.h"
#include "roles/spelling.h"

namespace lintex {
namespace {

struct Token {
  std::string word;  // In lower case.
  size_t begin = 0;
  size_t end = 0;
  Term term;
};

// Between "wall|Normal", "wall|2", "2|wall" and "AO|Map"; but "ORMs" and "ORDp" stay whole.
bool StartsWord(std::string_view stem, size_t i) {
  const char before = stem[i - 1];
  const char c = stem[i];
  if (IsDigit(before) != IsDigit(c) || IsAscii(before) != IsAscii(c)) return true;
  if (!IsUpper(c)) return false;
  return IsLower(before) || (i + 2 < stem.size() && IsLower(stem[i + 1]) && IsLower(stem[i + 2]));
}

// The words of a name, without numbers and without the letters that cling to them: "4k", "512x512", "v2".
std::vector<Token> SplitWords(std::string_view stem) {
  std::vector<Token> tokens;
  for (size_t begin = 0, end = 1; begin < stem.size(); begin = end++) {
    if (!IsLetterOrDigit(stem[begin])) continue;
    while (end < stem.size() && IsLetterOrDigit(stem[end]) && !StartsWord(stem, end)) ++end;
    std::string word = FoldCase(stem.substr(begin, end - begin));
    const bool by_digit = (begin > 0 && IsDigit(stem[begin - 1])) || (end < stem.size() && IsDigit(stem[end]));
    const bool unit = word == "k" || word == "x" || word == "v" || word == "px" || word == "bit";
    if (!IsDigit(word[0]) && !(by_digit && unit)) tokens.push_back({std::move(word), begin, end});
  }
  return tokens;
}

// Gives each word its term, joining those that make one ("Base Color") and dropping fillers.
std::vector<Token> ReadTerms(std::string_view stem, Naming naming) {
  const std::vector<Token> words = SplitWords(stem);
  std::vector<Token> tokens;
  for (size_t i = 0; i < words.size(); ++i) {
    Token token = words[i];
    token.term = LookUpTerm(token.word, naming);
    if (i + 1 < words.size()) {
      // A term that takes any ending would swallow the next word, so the pair must need its second half.
      const std::string pair = token.word + words[i + 1].word;
      const Term joined = LookUpTerm(pair, naming);
      if (joined.firm && token.word.size() > 2 && !LookUpTerm(token.word + "?", naming).firm) {
        token = {pair, token.begin, words[++i].end, joined};
      }
    }
    if (token.term.meaning == Meaning::kNone) {
      if (IsFiller(token.word)) continue;
      if (const std::string ending(GluedTerm(token.word)); !ending.empty()) {
        token = {ending, token.end - ending.size(), token.end, LookUpTerm(ending, naming)};
      }
    }
    // A letter or two within a run of digits is part of a hash or a part number.
    const bool in_code = token.word.size() <= 2 && token.begin > 0 && IsDigit(stem[token.begin - 1]) &&
                         (IsLower(stem[token.begin]) || (token.end < stem.size() && IsDigit(stem[token.end])));
    if (in_code) token.term = {};
    tokens.push_back(std::move(token));
  }
  return tokens;
}

bool IsData(Meaning meaning) {
  return meaning == Meaning::kData || meaning == Meaning::kOpacity || meaning == Meaning::kBump ||
         meaning == Meaning::kColorIfHued;
}

// Exporters name a packed image after its sources, red first: "chair_ao-chair_albedo".
std::optional<size_t> FirstOfJoinedNames(std::string_view stem, const std::vector<Token>& tokens) {
  for (size_t i = 1; i + 2 < tokens.size(); ++i) {
    const bool ends_part = stem.substr(tokens[i].end, tokens[i + 1].begin - tokens[i].end).ends_with('-');
    if (ends_part && tokens[i].term.firm && tokens[i + 1].word == tokens[0].word) return i;
  }
  return std::nullopt;
}

// The last word if it has a meaning, since suffixes are the rule; else the last firm one, wherever it is.
std::optional<size_t> FindRoleWord(const std::vector<Token>& tokens, Naming naming) {
  const Token& last = tokens.back();
  if (last.term.firm) return tokens.size() - 1;
  // "color" is the one plain word that outranks an earlier firm one: "metallic_paint_color".
  if (last.term.meaning == Meaning::kColor && last.word.size() > 2) return tokens.size() - 1;
  for (size_t i = tokens.size(); i-- > 0;) {
    // A convention speaks of suffixes only.
    const bool firm = naming == Naming::kAuto ? tokens[i].term.firm : LookUpTerm(tokens[i].word, Naming::kAuto).firm;
    // A short suffix still wins over a word further off, as in "T_Metallic_Crate_D".
    if (firm && (last.term.meaning == Meaning::kNone || i + 2 == tokens.size())) return i;
  }
  if (last.term.meaning != Meaning::kNone) return tokens.size() - 1;
  return std::nullopt;
}

}  // namespace

std::string SetKey(std::string_view text) {
  std::string key = FoldCase(text);
  std::erase_if(key, [](char c) { return !IsLetterOrDigit(c); });
  return key;
}

NameHint ReadName(std::string_view stem, Naming naming) {
  const std::vector<Token> tokens = ReadTerms(stem, naming);
  if (tokens.empty()) return {};
  const std::optional<size_t> joined = FirstOfJoinedNames(stem, tokens);
  size_t at = joined ? *joined : FindRoleWord(tokens, naming).value_or(tokens.size() - 1);

  // Of two role words in a row, the first names RGB and the second alpha.
  const auto leads = [&](size_t i) {
    const Token& token = tokens[i];
    const bool color = token.term.meaning == Meaning::kColor;
    const bool clear = token.term.firm || (color && token.word.starts_with("colo"));
    return clear && (color || token.term.meaning == Meaning::kNormal) && i + 1 < tokens.size() &&
           IsData(tokens[i + 1].term.meaning) && tokens[i + 1].word.size() > 1;
  };
  if (!joined && at > 0 && leads(at - 1)) --at;

  const Token& token = tokens[at];
  NameHint hint{token.term, token.word, SetKey(stem.substr(0, token.begin))};
  if (!joined && leads(at)) {
    hint.second_word = tokens[at + 1].word;
    hint.alpha_is_data = tokens[at + 1].term.meaning != Meaning::kOpacity && hint.second_word != "mask";
  }
  if (token.word.find("gloss") != std::string::npos || token.word.ends_with("smoothness")) {
    hint.alpha_is_data = true;
  }
  // Away from the end, "metallic" is as likely to describe the picture: "metallic_paint".
  if (token.word.starts_with("metal") && token.word.ends_with("ic") && !joined && at + 1 < tokens.size()) {
    hint.term.firm = false;
  }
  // A letter that is the whole name is no suffix.
  if (token.word.size() == 1 && hint.set.empty()) hint.term = {};
  return hint;
}

}  // namespace lintex
