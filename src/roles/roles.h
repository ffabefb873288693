// What a texture is, and why.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lintex/report.h"

namespace lintex {

// How a normal map stores its vectors.
enum class NormalLayout {
  kTangent,
  kObject,
  kTwoChannel,  // X and Y in red and green; blue is not Z.
};

struct RoleDecision {
  Role role = Role::kColor;
  Confidence confidence = Confidence::kLow;
  std::string reason;
  std::vector<Finding>
      findings;  // Such as the warning that the role is a guess, with the rule that settles it.

  // Found from the pixels of every normal map, however its role was settled.
  NormalLayout normal_layout = NormalLayout::kTangent;
  NormalRange normal_range = NormalRange::kUnsigned;

  // What a material says beside the role.
  bool under_gltf = false;  // Color metadata and Exif orientation are to be ignored.
  bool reads_beyond_red = false;
  std::optional<Wrap> wrap;
  std::optional<AlphaMode> alpha;
  std::optional<double> alpha_cutoff;
};

}  // namespace lintex
