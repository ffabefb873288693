// The HTML of a preview.
#pragma once

#include <span>

#include "lintex/report.h"
#include "preview/thumbnail.h"

namespace lintex {

inline constexpr int kPictureSide = 192;
inline constexpr int kMipSide = 96;
inline constexpr int kDetailSide = 48;

// What the page shows of one texture. Whatever was not reached before a failure is empty.
struct Views {
  Thumbnail source;
  Thumbnail result;
  Thumbnail source_detail;  // These two only for a block format.
  Thumbnail result_detail;
  std::vector<Thumbnail> mips;  // From level 1 on.
  int pictures = 1;             // Faces, layers and slices, of which the first is shown.
};

// `views` has an entry for each of the report's files. They are named by their path below `root` or, if that
// is empty, below the folder that they all share.
std::string RenderPage(const Report& report, std::span<const Views> views, const std::filesystem::path& root);

}  // namespace lintex
