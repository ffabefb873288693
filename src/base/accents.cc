#include "base/accents.h"

#include <cstdint>

namespace lintex {
namespace {

// Each of `bases`, followed by `mark`, is the letter below it.
struct Compositions {
  char16_t mark;
  std::u16string_view bases;
  std::u16string_view letters;
};

// clang-format off
constexpr Compositions kCompositions[] = {
    {0x0300, u"AEIOUaeiouÂâĂăÊêÔôƠơƯưYyЕИеи",
             u"ÀÈÌÒÙàèìòùẦầẰằỀềỒồỜờỪừỲỳЀЍѐѝ"},
    {0x0301, u"AEIOUYaeiouyCcLlNnRrSsZzÂâĂăÊêÔôƠơƯưΑΕΗΙΟΥΩϊαεηιϋουωГКгк",
             u"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźẤấẮắẾếỐốỚớỨứΆΈΉΊΌΎΏΐάέήίΰόύώЃЌѓќ"},
    {0x0302, u"AEIOUaeiouCcGgHhJjSsWwYyẠạẸẹỌọ",
             u"ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷẬậỆệỘộ"},
    {0x0303, u"ANOanoIiUuÂâĂăEeÊêÔôƠơƯưYy",
             u"ÃÑÕãñõĨĩŨũẪẫẴẵẼẽỄễỖỗỠỡỮữỸỹ"},
    {0x0304, u"AaEeIiOoUu",
             u"ĀāĒēĪīŌōŪū"},
    {0x0306, u"AaEeGgIiOoUuẠạУИиу",
             u"ĂăĔĕĞğĬĭŎŏŬŭẶặЎЙйў"},
    {0x0307, u"CcEeGgIZz",
             u"ĊċĖėĠġİŻż"},
    {0x0308, u"AEIOUaeiouyYΙΥιυЕІеі",
             u"ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёї"},
    {0x0309, u"AaÂâĂăEeÊêIiOoÔôƠơUuƯưYy",
             u"ẢảẨẩẲẳẺẻỂểỈỉỎỏỔổỞởỦủỬửỶỷ"},
    {0x030A, u"AaUu",
             u"ÅåŮů"},
    {0x030B, u"OoUu",
             u"ŐőŰű"},
    {0x030C, u"CcDdEeLlNnRrSsTtZz",
             u"ČčĎďĚěĽľŇňŘřŠšŤťŽž"},
    {0x031B, u"OoUu",
             u"ƠơƯư"},
    {0x0323, u"AaEeIiOoƠơUuƯưYy",
             u"ẠạẸẹỊịỌọỢợỤụỰựỴỵ"},
    {0x0326, u"SsTt",
             u"ȘșȚț"},
    {0x0327, u"CcGgKkLlNnRrSsTt",
             u"ÇçĢģĶķĻļŅņŖŗŞşŢţ"},
    {0x0328, u"AaEeIiUu",
             u"ĄąĘęĮįŲų"},
    {0x3099, u"かきくけこさしすせそたちつてとはひふへほうゝカキクケコサシスセソタチツテトハヒフヘホウ",
             u"がぎぐげござじずぜぞだぢづでどばびぶべぼゔゞガギグゲゴザジズゼゾダヂヅデドバビブベボヴ"},
    {0x309A, u"はひふへほハヒフヘホ",
             u"ぱぴぷぺぽパピプペポ"},
};
// clang-format on

// A syllable is a leading consonant, a vowel and perhaps a trailing consonant. Returns 0 for other pairs.
int ComposeHangul(int first, int second) {
  constexpr int kLead = 0x1100, kVowel = 0x1161, kNoTrail = 0x11A7, kSyllable = 0xAC00;
  constexpr int kLeads = 19, kVowels = 21, kTrails = 28;
  const auto is_in = [](int code, int start, int count) { return code >= start && code < start + count; };
  if (is_in(first, kLead, kLeads) && is_in(second, kVowel, kVowels))
    return kSyllable + ((first - kLead) * kVowels + second - kVowel) * kTrails;
  const bool is_open =
      is_in(first, kSyllable, kLeads * kVowels * kTrails) && (first - kSyllable) % kTrails == 0;
  return is_open && is_in(second, kNoTrail + 1, kTrails - 1) ? first + second - kNoTrail : 0;
}

// 0 if the two make no letter.
int ComposePair(int first, int second) {
  for (const Compositions& with : kCompositions) {
    const size_t at =
        with.mark == second ? with.bases.find(static_cast<char16_t>(first)) : std::u16string_view::npos;
    if (at != std::u16string_view::npos) return with.letters[at];
  }
  return ComposeHangul(first, second);
}

struct Character {
  int code;
  size_t bytes;
};

// What is not UTF-8 of up to three bytes counts as one byte with the code 0.
Character FirstCharacter(std::string_view text) {
  const auto byte = [&](size_t i) { return i < text.size() ? static_cast<uint8_t>(text[i]) : 0; };
  const auto follows = [&](size_t i) { return (byte(i) & 0xC0) == 0x80; };
  if ((byte(0) & 0xE0) == 0xC0 && follows(1)) return {(byte(0) & 0x1F) << 6 | (byte(1) & 0x3F), 2};
  if ((byte(0) & 0xF0) == 0xE0 && follows(1) && follows(2))
    return {(byte(0) & 0x0F) << 12 | (byte(1) & 0x3F) << 6 | (byte(2) & 0x3F), 3};
  return {byte(0) < 0x80 ? byte(0) : 0, 1};
}

std::string LetterInUtf8(int code) {
  const auto tail = [](int bits) { return static_cast<char>(0x80 | (bits & 0x3F)); };
  if (code < 0x800) return {static_cast<char>(0xC0 | code >> 6), tail(code)};
  return {static_cast<char>(0xE0 | code >> 12), tail(code >> 6), tail(code)};
}

}  // namespace

std::string ComposeAccents(std::string_view text) {
  constexpr int kFirstMark = 0x300;
  std::string composed;
  int last = 0;
  size_t last_start = 0;
  while (!text.empty()) {
    const auto [code, bytes] = FirstCharacter(text);
    if (const int letter = code < kFirstMark ? 0 : ComposePair(last, code)) {
      composed.resize(last_start);
      composed += LetterInUtf8(letter);
      last = letter;
    } else {
      last = code;
      last_start = composed.size();
      composed += text.substr(0, bytes);
    }
    text.remove_prefix(bytes);
  }
  return composed;
}

}  // namespace lintex
