// The words that USD and MaterialX share.
#pragma once

#include <optional>
#include <string_view>

#include "base/text.h"
#include "usage/image_use.h"

namespace lintex {

// What a node's output of this name gives: "rgb", "outg", "outcolor". None if the name does not say.
inline ChannelSet ChannelsOfOutput(std::string_view name) {
  if (name == "outcolor") return ChannelsNamed("rgb");
  if (name.starts_with("out")) name.remove_prefix(std::string_view("out").size());
  if (IsListed(name, "x y z w")) return ChannelSet().set(std::string_view("xyzw").find(name));
  return IsListed(name, "r g b a rgb") ? ChannelsNamed(name) : ChannelSet();
}

inline std::optional<Wrap> WrapNamed(std::string_view name) {
  if (name == "mirror") return Wrap::kMirror;
  if (IsListed(name, "repeat periodic")) return Wrap::kRepeat;
  return IsListed(name, "clamp constant black") ? std::optional(Wrap::kClamp) : std::nullopt;
}

}  // namespace lintex
