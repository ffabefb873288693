#pragma once

#include <span>
#include <string>

#include "usage/image_use.h"

namespace lintex::test {

// "normal" for a slot, "normal!" for a set sidecar, "normal?" for a key and "color??" for a default.
inline std::string SummaryOf(std::span<const ImageUse> uses) {
  constexpr const char* kKinds[] = {"color",      "normal", "data",     "coverage",
                                    "alpha-data", "bump",   "specular", "not-color"};
  constexpr const char* kStrengths[] = {"", "!", "?", "??"};
  std::string text;
  for (const ImageUse& use : uses)
    text.append(text.empty() ? "" : ",")
        .append(kKinds[static_cast<int>(use.kind)])
        .append(kStrengths[static_cast<int>(use.strength)]);
  return text;
}

}  // namespace lintex::test
