// The words that stand for enumerators on the command line, in rules files and in reports.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "lintex/report.h"
#include "lintex/types.h"

namespace lintex {

template <typename Enum>
struct Word {
  std::string_view text;
  Enum value;
};

// An enum gets its words from an overload of WordsFor in its own namespace.
template <typename Enum>
using Words = std::span<const Word<Enum>>;

Words<Role> WordsFor(Role);
Words<Naming> WordsFor(Naming);
Words<Container> WordsFor(Container);
Words<Engine> WordsFor(Engine);
Words<AlphaMode> WordsFor(AlphaMode);
Words<Primaries> WordsFor(Primaries);
Words<NormalRange> WordsFor(NormalRange);
Words<NormalLayout> WordsFor(NormalLayout);
Words<Sampling> WordsFor(Sampling);
Words<RoughnessKind> WordsFor(RoughnessKind);
Words<Filter> WordsFor(Filter);
Words<Wrap> WordsFor(Wrap);
Words<Channel> WordsFor(Channel);
Words<Simd> WordsFor(Simd);
Words<Severity> WordsFor(Severity);
Words<Status> WordsFor(Status);
Words<Confidence> WordsFor(Confidence);

template <typename Enum>
std::string_view Name(Enum value) {
  for (const Word<Enum>& word : WordsFor(value)) {
    if (word.value == value) return word.text;
  }
  return {};
}

template <typename Enum>
std::vector<std::string_view> Names() {
  std::vector<std::string_view> names;
  for (const Word<Enum>& word : WordsFor(Enum{})) names.push_back(word.text);
  return names;
}

// Throws UsageError for a value that a cast has put outside its enumeration.
template <typename Enum>
void CheckEnumerator(Enum value) {
  if (Name(value).empty()) FailUsage("{} is not the value of an enumerator", static_cast<int>(value));
}

// The position of `text` among `names`, in any letter case. Throws UsageError with the nearest name.
size_t FindWord(std::string_view text, std::span<const std::string_view> names);

template <typename Enum>
Enum ParseWord(std::string_view text) {
  return WordsFor(Enum{})[FindWord(text, Names<Enum>())].value;
}

}  // namespace lintex
