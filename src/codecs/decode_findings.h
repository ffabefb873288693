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

// For mips that do not have the sizes or the layout that lintex works with.
inline Finding UnreadMips() { return FirstPictureOnly("mip level"); }

inline Finding NarrowedToFloats(std::string_view samples) {
  return MakeNote(FindingCode::kDepthNarrowed, fmt::format("its {} are read as 32-bit floats", samples));
}

// `what` is what the file says, and `where` its field.
inline Finding UnknownColorSpace(std::string_view what, std::string_view where) {
  return MakeWarning(FindingCode::kUnknownColorSpace,
                     fmt::format("lintex does not know the {} in its {}, and ignores it", what, where),
                     "--input-colorspace says what the file holds");
}

// `what` is a description of the file's colors that lintex has no reader for.
inline Finding UnappliedColorData(std::string_view what) {
  return MakeWarning(FindingCode::kUnknownColorSpace, fmt::format("its {} is not applied", what),
                     "--input-colorspace says what the file holds");
}

}  // namespace lintex
