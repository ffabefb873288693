#include "usage/name_hint.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "base/spelling.h"
#include "base/text.h"
#include "options/glob.h"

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
    const bool by_digit =
        (begin > 0 && IsDigit(stem[begin - 1])) || (end < stem.size() && IsDigit(stem[end]));
    const bool unit = word == "k" || word == "x" || word == "v" || word == "px" || word == "bit";
    // "sky_3D", but not "Rock03D".
    const bool dimensions = word == "d" && begin > 0 && (stem[begin - 1] == '2' || stem[begin - 1] == '3') &&
                            (begin == 1 || !IsDigit(stem[begin - 2]));
    if (!IsDigit(word[0]) && !(by_digit && unit) && !dimensions)
      tokens.push_back({std::move(word), begin, end});
  }
  return tokens;
}

// A letter or two that clings to digits is part of a hash or a part number, unless it is a capital at the
// end.
bool IsInCode(std::string_view stem, const Token& token) {
  if (token.word.size() > 2 || token.begin == 0 || !IsDigit(stem[token.begin - 1])) return false;
  return IsLower(stem[token.begin]) || (token.end < stem.size() && IsDigit(stem[token.end]));
}

// Gives each word its term, joining those that make one ("Base Color") and dropping fillers.
std::vector<Token> ReadTerms(std::string_view stem, Naming naming) {
  const std::vector<Token> words = SplitWords(stem);
  std::vector<Token> tokens;
  for (size_t i = 0; i < words.size(); ++i) {
    Token token = words[i];
    // A change of case splits "sRGB" and "ACEScg".
    const auto joins = [&](const std::string& next) {
      return IsFiller(token.word + next) || (token.word.size() > 2 && FormOneTerm(token.word, next));
    };
    if (i + 1 < words.size() && joins(words[i + 1].word)) {
      token.word += words[++i].word;
      token.end = words[i].end;
    }
    if (IsFiller(token.word)) continue;
    if (!IsInCode(stem, token)) token.term = LookUpTerm(token.word, naming);
    const std::string ending(token.term.meaning == Meaning::kNone ? GluedTerm(token.word) : "");
    if (!ending.empty()) token = {ending, token.end - ending.size(), token.end, LookUpTerm(ending, naming)};
    tokens.push_back(std::move(token));
  }
  return tokens;
}

// Exporters name a packed image after its sources, red first: "chair_ao-chair_albedo".
std::optional<size_t> FirstOfJoinedNames(std::string_view stem, const std::vector<Token>& tokens) {
  for (size_t i = 1; i + 2 < tokens.size(); ++i) {
    const bool ends_part = stem[tokens[i + 1].begin - 1] == '-';
    if (ends_part && tokens[i].term.firm && tokens[i + 1].word == tokens[0].word) return i;
  }
  return std::nullopt;
}

// Of two role words in a row, the first names RGB and the second alpha: "albedo_height".
bool LeadsPair(const std::vector<Token>& tokens, size_t i) {
  if (i + 1 == tokens.size() || tokens[i + 1].word.size() == 1 || IsPackedWord(tokens[i + 1].word))
    return false;
  const Meaning first = tokens[i].term.meaning;
  const Meaning second = tokens[i + 1].term.meaning;
  return (first == Meaning::kColor || first == Meaning::kNormal) &&
         (tokens[i].term.firm || tokens[i].word.starts_with("colo")) &&
         (second == Meaning::kData || second == Meaning::kOpacity || second == Meaning::kColorIfHued);
}

// The last word if it has a meaning, since suffixes are the rule; else the last firm one, wherever it is.
size_t FindRoleWord(const std::vector<Token>& tokens) {
  const size_t last = tokens.size() - 1;
  if (last > 0 && LeadsPair(tokens, last - 1)) return last - 1;
  const Term suffix = tokens[last].term;
  // Tools name a normal map after the picture that they made it from: "wall_diffuse_nm".
  const bool is_color_or_normal = suffix.meaning == Meaning::kColor || suffix.meaning == Meaning::kNormal;
  if (suffix.firm || (is_color_or_normal && tokens[last].word.size() > 1)) return last;
  for (size_t i = last; i-- > 0;) {
    // An engine's convention speaks of suffixes only.
    if (!tokens[i].term.firm || !LookUpTerm(tokens[i].word, Naming::kAuto).firm) continue;
    // Noise may be a thing's name, with maps of its own: "water_noise_n".
    if (IsNoiseWord(tokens[i].word) && suffix.NamesRole() && suffix.meaning != Meaning::kData) return last;
    // A short suffix wins over a word further off, "T_Metallic_Crate_D", but not over the one before it.
    return suffix.meaning == Meaning::kNone || suffix.meaning == Meaning::kLeft || i + 1 == last ? i : last;
  }
  return last;
}

}  // namespace

bool NamesPackedMap(const NameHint& name) {
  return name.term.meaning == Meaning::kData && IsPackedWord(name.word);
}

std::vector<std::string> WordsOfName(std::string_view stem) {
  std::vector<std::string> words;
  for (Token& token : SplitWords(stem)) words.push_back(std::move(token.word));
  return words;
}

std::string_view NumberSuffix(std::string_view stem) {
  const size_t before = stem.find_last_not_of("0123456789");
  if (before == std::string_view::npos || before + 1 == stem.size()) return {};
  return stem.substr(IsLetterOrDigit(stem[before]) ? before + 1 : before);
}

std::optional<std::string> GlobForSuffix(std::string_view stem, std::string_view suffix) {
  constexpr size_t kShortestAlone = 5;  // Hardly any word ends in another of this length.
  if (suffix.empty() || suffix.size() >= stem.size()) return std::nullopt;
  const char before = stem[stem.size() - suffix.size() - 1];
  std::string_view boundary;
  if (IsDigit(suffix[0])) {
    boundary = "[!0-9]";
  } else if (IsLetterOrDigit(suffix[0]) && suffix.size() < kShortestAlone) {
    if (!IsDigit(before)) return std::nullopt;
    boundary = "[0-9]";
  }
  return fmt::format("**/*{}{}.*", boundary, EscapeGlob(ValidUtf8(FoldCase(suffix))));
}

std::string SetKey(std::string_view text) {
  std::string key = FoldCase(text);
  std::erase_if(key, [](char c) { return !IsLetterOrDigit(c); });
  return key;
}

NameHint ReadName(std::string_view stem, Naming naming) {
  const std::vector<Token> tokens = ReadTerms(stem, naming);
  if (tokens.empty()) return {};
  const std::optional<size_t> joined = FirstOfJoinedNames(stem, tokens);
  const size_t at = joined ? *joined : FindRoleWord(tokens);
  const Token& token = tokens[at];

  NameHint hint{.term = token.term, .word = token.word, .set = SetKey(stem.substr(0, token.begin))};
  // A letter that is the whole name is no suffix.
  if (token.word.size() == 1 && hint.set.empty()) hint.term = {};
  if (!hint.set.empty())
    hint.suffix = stem.substr(IsLetterOrDigit(stem[token.begin - 1]) ? token.begin : token.begin - 1);
  hint.alpha_is_data = token.word.starts_with("spec") && token.word.find("color") == std::string::npos;
  hint.follows_normal = std::ranges::any_of(std::span(tokens).first(at), [](const Token& before) {
    return before.term.firm && before.term.meaning == Meaning::kNormal;
  });
  size_t end = at + 1;
  if (!joined && LeadsPair(tokens, at)) {
    const Token& second = tokens[end++];
    const bool is_opacity = second.term.meaning == Meaning::kOpacity;
    hint.alpha_is_data = !is_opacity && second.word != "mask";
    if (!is_opacity && !IsThingWord(second.word)) hint.second_word = second.word;
  }
  // Exporters number a model's images as "RoughnessDemo_img0", whatever they hold.
  const std::string rest = SetKey(stem.substr(token.end));
  const bool numbered = IsDigit(stem.back()) && (rest.starts_with("img") || rest.starts_with("image"));
  hint.is_suffix = joined || (end == tokens.size() && !numbered);
  return hint;
}

}  // namespace lintex
