// The parts of a pack, as the command line and rules files spell them.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "lintex/convert.h"

namespace lintex {

inline constexpr std::array<std::string_view, 4> kPackChannelNames = {"red", "green", "blue", "alpha"};

// "0.5", "wall.png" or "wall.png:a". Throws UsageError.
PackPart ParsePackPart(std::string_view text);

// Sets one channel. Red, green and blue are 0 until they are set, and there is no alpha until it is.
void SetPackPart(std::vector<PackPart>& pack, size_t channel, PackPart part);

// Throws UsageError unless there are three or four parts, at least one of them a file, and all are in range.
void ValidatePack(const std::vector<PackPart>& pack);

}  // namespace lintex
