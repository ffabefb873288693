// Findings that several decoders make.
#pragma once

#include "base/error.h"
#include "findings/codes.h"
#include "lintex/report.h"

namespace lintex {

inline Finding DroppedChannels(int count) {
  return MakeWarning(FindingCode::kChannelsDropped,
                     fmt::format("{} further channel{} not read: a texture holds colors and one alpha", count,
                                 count == 1 ? " is" : "s are"));
}

// `what` is "frame", "page" or the like.
inline Finding FirstPictureOnly(std::string_view what) {
  return MakeWarning(FindingCode::kFirstPictureOnly, fmt::format("only the file's first {} is read", what));
}

}  // namespace lintex
