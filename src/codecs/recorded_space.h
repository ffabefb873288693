// What OpenImageIO's tools record of a color conversion that they made.
//
// They write no color tag for it, and even copy the tags of their input. But they store their command line:
//
//   Software: OpenImageIO 2.4.7.1 : maketx --colorconvert sRGB ACEScg wall.png -o wall.tx
#pragma once

#include <string_view>

#include "image/source_image.h"

namespace lintex {

// Each is empty where the file has none.
struct ToolRecords {
  std::string_view software;
  std::string_view history;  // Exif:ImageHistory: a line for each command that led to the file.
  std::string_view label;    // oiio:ColorSpace: what OpenImageIO took the pixels for, which may be a guess.
};

// Call it after the file's own tags are read. A recorded conversion replaces them; a label counts only
// without any.
void ApplyRecordedSpace(const ToolRecords& records, SourceImage& source);

}  // namespace lintex
