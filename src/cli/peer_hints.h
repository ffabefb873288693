// The lintex way to do what a flag or a value of texconv, ktx create, toktx, maketx or basisu does.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace lintex::cli {

// Both return "" for a word that they do not know, and where the command cannot do it.

// `own_flags` are those of the command, such as "--mips".
std::string HintForPeerFlag(std::string_view flag, std::span<const std::string_view> own_flags);

// For a value that `flag` refused. `choices` are the words that it takes.
std::string HintForPeerValue(std::string_view value, std::string_view flag,
                             std::span<const std::string_view> choices);

// For a switch that is followed by what can only be meant as its value, as in `--zstd 19` or `--bleed true`.
// Else empty.
std::string HintForValueOfSwitch(std::string_view flag, std::string_view next_word);

}  // namespace lintex::cli
