// The options of a conversion. Each has the name of its command-line flag, and docs/options.md describes it.
#pragma once

#include <filesystem>
#include <limits>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "lintex/types.h"

namespace lintex {

// A choice of block formats by role.
enum class Preset { kNone, kDesktop, kMobile, kWeb, kGles3 };

// As TextureOptions::mips: converts each of the source's own levels.
inline constexpr int kKeepMips = std::numeric_limits<int>::min();

// What is done to one texture. An unset option is taken from the rules file, or else decided by lintex.
struct TextureOptions {
  std::optional<Role> role;
  std::optional<Container> container;
  std::optional<Format> format;
  std::optional<Format> color_format;
  std::optional<Format> normal_format;
  std::optional<Format> data_format;
  std::optional<Preset> preset;
  std::optional<Quality> quality;
  std::optional<bool> dds_legacy;

  std::optional<Transfer> input_transfer;
  std::optional<Transfer> output_transfer;
  std::optional<Primaries> primaries;
  std::optional<AlphaMode> input_alpha;
  std::optional<AlphaMode> output_alpha;
  std::optional<NormalRange> normal_range;

  std::optional<double> paper_white;  // The cd/m² that PQ gives linear 1.0.

  std::optional<int> mips;  // The most levels to write; 1 is no mips.
  std::optional<Filter> filter;
  std::optional<Wrap> wrap;
  std::optional<int> max_size;
  std::optional<double> alpha_coverage;  // The cutoff; 0 turns it off.
  std::optional<bool> bleed;

  std::optional<bool> flip_green;
  std::optional<bool> normalize;
  std::optional<std::filesystem::path> roughness_from;
  std::optional<Channel> roughness_channel;

  std::optional<double> brightness;
  std::optional<double> contrast;
  std::optional<double> gamma;
  std::optional<bool> dither;
  std::optional<std::vector<Role>> dither_roles;
  std::optional<bool> zstd;

  std::optional<Naming> naming;
  std::optional<bool> no_materials;

  std::set<std::string> ignore;  // Codes of findings to leave out. Those of the rules are added to them.

  // The names of options that stay automatic whatever a rules file says, as `--role auto` asks.
  std::set<std::string> automatic;

  std::optional<NormalLayout> normal_layout;
  std::optional<RoughnessKind> roughness_kind;

  std::optional<Size> size;
  std::optional<SizeRounding> round_size;
  std::optional<bool> pad;
  std::optional<bool> flip_x;
  std::optional<bool> flip_y;
  std::optional<std::vector<ChannelSelector>> swizzle;
  std::optional<std::vector<Channel>> invert;
  std::optional<double> height_to_normal;  // The strength.

  std::optional<bool> skip;
  std::optional<bool> keep_extension;

  std::optional<Primaries> input_primaries;
  std::optional<std::string> input_colorspace;
  std::optional<std::string> output_colorspace;
  std::optional<std::filesystem::path> ocio;  // Always a file on disk, since a config names further files.
  std::optional<std::filesystem::path> like;

  std::optional<double>
      rdo;  // How much error the blocks may take on to make the download smaller; 0 is none.

  std::optional<Sampling> sampling;
  std::optional<double> min_psnr;  // The least quality of a lossy output, in dB; 0 turns the check off.
  std::optional<double> smallest;  // The quality in dB that the cheapest format and size must have; 0 is off.

  // These two count only where a texture's own evidence leaves a guess.
  std::optional<Role> default_role;
  std::optional<AlphaMode> default_alpha;  // kStraight or kChannel.

  std::optional<Engine> engine;
};

}  // namespace lintex
