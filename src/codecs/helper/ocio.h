// OpenColorIO, which runs in lintex-read-oiio, so that other runs do not load it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "image/image.h"

namespace lintex {

// Between two spaces of a config, by their names, aliases or roles.
struct OcioConversion {
  std::filesystem::path config;
  std::string from;
  std::string to;

  friend bool operator==(const OcioConversion&, const OcioConversion&) = default;
};

struct OcioSpace {
  std::string name;
  std::vector<std::string> other_names;  // Its aliases and roles.
};

// These throw the cause, without the config's name.
std::vector<OcioSpace> ListOcioSpaces(const std::filesystem::path& config);
// To f32 RGB, with the alpha, if there is one, as it was.
Image ConvertWithOcio(const Image& image, const OcioConversion& conversion);

}  // namespace lintex
