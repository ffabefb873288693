// Whether a data map holds roughness or smoothness, and in which channel.
#pragma once

#include <optional>

#include "usage/usage.h"

namespace lintex {

// A name for three or four maps lists them in the order of the channels: "occlusionRoughnessMetallic",
// "rmaMap". Empty for any other.
std::optional<Channel> RoughnessByOrder(std::string_view key);

RoughnessEvidence FindRoughness(const Evidence& context, const SourceImage& source);

}  // namespace lintex
