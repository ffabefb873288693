// What a texture is, and why.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "image/source_image.h"
#include "lintex/report.h"
#include "usage/channels.h"
#include "usage/evidence.h"
#include "usage/normal_layout.h"
#include "usage/weigh.h"

namespace lintex {

// Color and ui maps, whose alpha can be coverage.
constexpr bool IsPicture(Role role) { return role == Role::kColor || role == Role::kUi; }

struct RoughnessEvidence {
  std::optional<RoughnessUse> use;
  bool says_other = false;  // Its material or its name says that it holds something else, such as heights.
  bool is_packed = false;   // Its other channels hold other maps, even where they are equal.
  std::vector<Channel> moved_to;  // Where a pack, a swizzle or an inversion has left it; else empty.
};

// One part of a usage, how sure it is, and why.
template <typename Value>
struct Judged {
  Value value{};
  Confidence confidence = Confidence::kHigh;
  std::string reason;  // Empty where nothing spoke, and the value is the plain one.
};

struct Usage {
  Role role = Role::kColor;
  Confidence confidence = Confidence::kLow;
  std::string reason;
  RoleOdds odds{};  // 1 for a role that is given or read off a name, and all 0 for ui.
  // Such as the warning that the role is a guess, with the rule that settles it.
  std::vector<Finding> findings;

  bool is_assigned = false;     // By a flag, a rule or a material.
  bool is_named_color = false;  // By a firm word.
  // What the name, the siblings and the pixels say, where the stored format or lintex's mark overruled them.
  // `check` asks, because it tests whether the file was stored rightly.
  std::optional<Verdict> overruled;

  Judged<AlphaContent> alpha_holds;
  Judged<Sampling> sampling;
  // A lookup table or a palette, which gets no mips. Other textures whose sampling is exact are pixel art.
  bool is_table = false;
  // The channels that its materials read. Unset if it has none, or if one of them does not say.
  std::optional<ChannelSet> read;
  bool reads_beyond_red = false;        // By a material, or since it is a packed map.
  bool is_occlusion_or_height = false;  // By its name. Most engines read those in red.

  // Found from the pixels of every normal map, however its role was settled.
  NormalEncoding normal;
  RoughnessEvidence roughness;

  // What a material says beside the role.
  bool under_gltf = false;  // Color metadata and Exif orientation are to be ignored.
  std::optional<Wrap> wrap;
  std::optional<double> alpha_cutoff;
  bool has_other_cutoffs = false;         // The materials differ, and that is the middle one.
  std::optional<ColorSpace> color_space;  // Only for color. It outranks the file's own tags.
  std::string unknown_color_space;  // In its place, a name that only a config of OpenColorIO can explain.
};

// What the parts of `usage` say of each channel.
ChannelContents ContentsOf(const Usage& usage);

// The only place where a usage is settled. It reads no file. Throws Error if materials use the image as both
// color and data and no role is forced.
Usage SettleUsage(const Evidence& evidence, const SourceImage& source);

}  // namespace lintex
