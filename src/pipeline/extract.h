// Taking a cube, an array or a volume apart, into a file for each picture. A color grading table gives one
// strip.
#pragma once

#include <functional>

#include "pipeline/source/request.h"

namespace lintex {

struct ExtractedFile {
  // What follows the source's stem in its name, such as "_posx_mip1.png". `convert --cubemap` knows the
  // faces' names.
  std::string ending;
  Bytes bytes;
};

enum class ExtractLevels { kFirst, kAll };

// Integer texels become PNG files and floats EXR files, with their depth, curve and primaries kept. Only the
// options that say how to read a source are used.
void Extract(const CookRequest& request, ExtractLevels levels, FileReport& report,
             const std::function<void(ExtractedFile)>& take);

}  // namespace lintex
