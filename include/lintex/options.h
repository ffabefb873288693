// The options of a conversion. Each has the name of its command-line flag, and docs/options.md describes it.
#pragma once

#include <optional>
#include <string>

#include "lintex/types.h"

namespace lintex {

// What is done to one texture. An unset option is taken from the rules file, or else decided by lintex.
struct TextureOptions {
  std::optional<Role> role;
  std::optional<Container> container;
  std::optional<Format> format;
  std::optional<Format> color_format;
  std::optional<Format> normal_format;
  std::optional<Format> data_format;

  std::optional<Transfer> input_transfer;
  std::optional<Transfer> output_transfer;
  std::optional<Primaries> primaries;
  std::optional<AlphaMode> input_alpha;
  std::optional<AlphaMode> output_alpha;
  std::optional<NormalRange> normal_range;

  std::optional<int> mips;  // The most levels to write; 1 is no mips.
};

}  // namespace lintex
