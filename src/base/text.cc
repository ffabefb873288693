#include "base/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/path_text.h"

namespace lintex {
namespace {

constexpr uint32_t kReplacement = 0xFFFD;

void AppendCodePoint(std::string& out, uint32_t code) {
  const int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  constexpr std::array<uint32_t, 4> kLead = {0, 0xC0, 0xE0, 0xF0};
  out += static_cast<char>(kLead[extra] | code >> (6 * extra));
  for (int i = extra - 1; i >= 0; --i) out += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

// The length of the well-formed UTF-8 sequence that `text` starts with, or 0.
size_t SequenceLength(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) return 1;
  const auto length = static_cast<size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) return 0;
  uint32_t code = lead & (0x7F >> length);
  for (size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3F);
  }
  constexpr std::array<uint32_t, 5> kSmallest = {0, 0, 0x80, 0x800, 0x10000};
  return code < kSmallest[length] || code > 0x10FFFF || (code & ~0x7FFU) == 0xD800 ? 0 : length;
}

std::string RepairUtf8(std::string_view text, bool as_latin1) {
  // Most text is ASCII throughout. Without a branch, this loop is vectorized.
  unsigned bits = 0;
  for (const char c : text) bits |= static_cast<uint8_t>(c);
  if (bits < 0x80) return std::string(text);
  std::string out;
  out.reserve(text.size());
  while (!text.empty()) {
    const size_t length = SequenceLength(text);
    if (length == 0) AppendCodePoint(out, as_latin1 ? static_cast<uint8_t>(text[0]) : kReplacement);
    out += text.substr(0, length);
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return out;
}

// Swapping two neighbors counts as one edit, since that is the commonest slip.
size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector<std::vector<size_t>> cost(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] =
          std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost.back().back();
}

template <typename T>
std::optional<T> ParseWhole(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

std::string Utf16ToUtf8(ByteView bytes, std::endian order) {
  const auto unit = [&](size_t at) -> uint32_t {
    return order == std::endian::big ? ReadBig<uint16_t>(bytes, at) : ReadLittle<uint16_t>(bytes, at);
  };
  std::string out;
  for (size_t at = 0; at + 1 < bytes.size(); at += 2) {
    uint32_t code = unit(at);
    if ((code & 0xFC00) == 0xD800 && at + 3 < bytes.size() && (unit(at + 2) & 0xFC00) == 0xDC00) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
    } else if ((code & 0xF800) == 0xD800) {
      code = kReplacement;
    }
    AppendCodePoint(out, code);
  }
  return out;
}

std::string DecodeText(ByteView bytes) {
  // Without a mark, UTF-16 shows by the zero half of its first character, which is ASCII in our formats.
  const bool wide = bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0);
  std::string text;
  if (HasText(bytes, 0, "\xFF\xFE") || (wide && bytes[1] == 0)) {
    text = Utf16ToUtf8(bytes, std::endian::little);
  } else if (HasText(bytes, 0, "\xFE\xFF") || wide) {
    text = Utf16ToUtf8(bytes, std::endian::big);
  } else {
    text = RepairUtf8(AsText(bytes), /*as_latin1=*/true);
  }
  size_t from = 0;
  while (text.compare(from, 3, "\xEF\xBB\xBF") == 0) from += 3;
  if (from == 0 && text.find('\r') == std::string::npos) return text;
  size_t to = 0;
  for (; from < text.size(); ++from) {
    if (text[from] == '\r' && text[from + 1] == '\n') continue;
    text[to++] = text[from] == '\r' ? '\n' : text[from];
  }
  text.resize(to);
  return text;
}

std::string ValidUtf8(std::string_view text) { return RepairUtf8(text, /*as_latin1=*/false); }

std::string Printable(std::string_view text) {
  std::string out;
  for (const char c : ValidUtf8(text)) {
    const auto byte = static_cast<uint8_t>(c);
    out += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return out;
}

std::string ToLower(std::string_view text) {
  std::string out(text);
  for (char& c : out) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return out;
}

std::string_view Trim(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n\f\v";
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

std::vector<std::string_view> Split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (size_t start = 0; start <= text.size();) {
    const size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::string Join(std::span<const std::string_view> words, std::string_view separator) {
  std::string out;
  for (size_t i = 0; i < words.size(); ++i) out.append(i == 0 ? "" : separator).append(words[i]);
  return out;
}

bool IsListed(std::string_view word, std::string_view list) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (size_t at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    const size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

int64_t LineAt(std::string_view text, size_t offset) {
  const std::string_view before = text.substr(0, offset);
  return 1 + std::count(before.begin(), before.end(), '\n');
}

std::optional<double> ParseDouble(std::string_view text) {
  const std::optional<double> value = ParseWhole<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<int64_t> ParseInteger(std::string_view text) { return ParseWhole<int64_t>(text); }

double ParseDoubleIn(std::string_view text, double low, double high) {
  const std::optional<double> value = ParseDouble(text);
  if (!value || *value < low || *value > high)
    FailUsage("'{}' is not a number from {} to {}", text, low, high);
  return *value;
}

int64_t ParseIntegerIn(std::string_view text, int64_t low, int64_t high) {
  const std::optional<int64_t> value = ParseInteger(text);
  if (!value || *value < low || *value > high) {
    FailUsage("'{}' is not a whole number from {} to {}", text, low, high);
  }
  return *value;
}

uint64_t ParseByteSize(std::string_view text) {
  const size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const double number = ParseDouble(text.substr(0, digits)).value_or(0);
  const std::string unit = ToLower(Trim(text.substr(digits)));
  const size_t power = unit.empty() ? 0 : std::string_view("bkmgt").find(unit[0]);
  const bool is_unit =
      power != std::string_view::npos && (unit.size() < 2 || unit.substr(1) == "b" || unit.substr(1) == "ib");
  const double bytes = is_unit ? std::ldexp(number, 10 * static_cast<int>(power)) : 0;
  if (bytes < 1 || bytes > 0x1p62) FailUsage("'{}' is not a size such as 512M or 2G", text);
  return static_cast<uint64_t>(bytes);
}

std::string_view NearestWord(std::string_view typed, std::span<const std::string_view> words) {
  const std::string lower = ToLower(typed.substr(0, 64));
  return *std::min_element(words.begin(), words.end(), [&](std::string_view a, std::string_view b) {
    return EditDistance(lower, a) < EditDistance(lower, b);
  });
}

std::string DidYouMean(std::string_view typed, std::span<const std::string_view> words) {
  const std::string lower = ToLower(typed.substr(0, 64));
  const size_t letters = lower.size() - std::min(lower.find_first_not_of('-'), lower.size());
  if (words.empty() || letters == 0) return "";
  std::string_view guess = NearestWord(lower, words);
  // One slip in four letters. With more, unrelated words such as "flip" and "mips" would pass.
  if (EditDistance(lower, guess) > std::max<size_t>(letters / 4, 1)) {
    const auto is_cut_short = [&](std::string_view word) { return letters > 2 && word.starts_with(lower); };
    const auto longer = std::find_if(words.begin(), words.end(), is_cut_short);
    if (longer == words.end()) return "";
    guess = *longer;
  }
  return fmt::format("; did you mean '{}'?", guess);
}

std::string LowerExtension(const fs::path& path) { return ToLower(ToUtf8(path.extension())); }

}  // namespace lintex
