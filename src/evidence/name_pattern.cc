#include "evidence/name_pattern.h"

#include <algorithm>
#include <set>

#include "base/spelling.h"
#include "base/text.h"

namespace lintex {
namespace {

constexpr size_t kUdimDigits = 4;
constexpr int kFirstUdim = 1001;

size_t CountDigits(std::string_view text) {
  return static_cast<size_t>(std::ranges::find_if_not(text, IsDigit) - text.begin());
}

struct TilePlace {
  int u;
  int v;
  size_t length;
};

std::optional<TilePlace> UdimAtStart(std::string_view text) {
  if (CountDigits(text) != kUdimDigits) return std::nullopt;
  const int index = static_cast<int>(ParseInteger(text.substr(0, kUdimDigits)).value_or(0)) - kFirstUdim;
  if (index < 0) return std::nullopt;
  return TilePlace{index % kTilesInRow, index / kTilesInRow, kUdimDigits};
}

std::optional<TilePlace> UvTileAtStart(std::string_view text) {
  size_t at = 0;
  const auto number_after = [&](std::string_view mark) -> std::optional<int> {
    if (ToLower(text.substr(at, mark.size())) != mark) return std::nullopt;
    const size_t digits = std::min(CountDigits(text.substr(at += mark.size())), kUdimDigits);
    const std::optional<int64_t> number = ParseInteger(text.substr((at += digits) - digits, digits));
    return number ? std::optional(static_cast<int>(*number) - 1) : std::nullopt;
  };
  const std::optional<int> u = number_after("u");
  const std::optional<int> v = u ? number_after("_v") : std::nullopt;
  if (!u || !v) return std::nullopt;
  return TilePlace{*u, *v, at};
}

}  // namespace

bool NamesTiles(std::string_view reference) {
  if (reference.find('<') == std::string_view::npos) return false;
  const std::string lower = ToLower(reference);
  return lower.find(kUdim) != std::string::npos || lower.find(kUvTile) != std::string::npos;
}

std::optional<TileName> ParseTileName(std::string_view file_name) {
  for (size_t at = file_name.size(); at-- > 0;) {
    // Numbers from 2000 on would be a hundred rows up, and are sizes or years.
    const bool may_be_udim = file_name[at] == '1' && (at == 0 || !IsDigit(file_name[at - 1]));
    const std::string_view rest = file_name.substr(at);
    if (const std::optional<TilePlace> place = may_be_udim ? UdimAtStart(rest) : UvTileAtStart(rest)) {
      return TileName{file_name.substr(0, at), rest.substr(place->length), may_be_udim ? kUdim : kUvTile,
                      place->u, place->v};
    }
  }
  return std::nullopt;
}

NamePattern::NamePattern(std::string_view name, bool has_variables) : parts_{{Gap::kNothing, 0, ""}} {
  constexpr size_t kMaxParts = 8;
  const std::string lower = NameKey(name);
  for (std::string_view rest = lower; !rest.empty();) {
    const size_t end = rest[0] == '<' ? rest.find('>') : rest[0] == '{' ? rest.find('}') : rest.npos;
    const std::string_view token = rest.substr(0, end == rest.npos ? 1 : end + 1);
    rest.remove_prefix(token.size());
    const bool is_tile = token == kUdim || token == kUvTile;
    if (parts_.size() == kMaxParts || !(is_tile || (has_variables && token.size() > 1))) {
      parts_.back().text += token;
    } else if (is_tile) {
      parts_.push_back({token == kUdim ? Gap::kUdimNumber : Gap::kUvPair, 0, ""});
    } else if (const size_t digits = CountDigits(token.substr(1)); token.substr(1 + digits) == "frame}") {
      parts_.push_back(
          {Gap::kFrame, static_cast<size_t>(ParseInteger(token.substr(1, digits)).value_or(1)), ""});
    } else {
      parts_.push_back({Gap::kAnyText, 0, ""});
    }
  }
}

bool NamePattern::HasUnknownVariable() const {
  return std::ranges::count(parts_, Gap::kAnyText, &Part::gap) > 0;
}

bool NamePattern::Fills(const Part& part, std::string_view value) {
  if (part.gap == Gap::kNothing) return value.empty();
  if (part.gap == Gap::kAnyText) return !value.empty();
  if (part.gap == Gap::kFrame) return CountDigits(value) == value.size() && value.size() >= part.least_digits;
  const std::optional<TilePlace> place =
      part.gap == Gap::kUdimNumber ? UdimAtStart(value) : UvTileAtStart(value);
  return place && place->length == value.size();
}

bool NamePattern::Matches(std::string_view file_name) const {
  const std::string name = NameKey(file_name);
  if (!name.ends_with(parts_.back().text)) return false;
  std::set<size_t> ends = {0};  // Of the ways in which the parts so far match the start of the name.
  for (const Part& part : parts_) {
    std::set<size_t> next;
    for (size_t at = name.find(part.text); at != std::string::npos; at = name.find(part.text, at + 1)) {
      const auto fills = [&](size_t end) {
        return Fills(part, std::string_view(name).substr(end, at - end));
      };
      if (std::any_of(ends.begin(), ends.upper_bound(at), fills)) next.insert(at + part.text.size());
    }
    ends = std::move(next);
  }
  return ends.contains(name.size());
}

}  // namespace lintex
