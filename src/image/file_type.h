#pragma once

#include "base/words.h"

namespace lintex {

// The kinds of file that lintex reads. Name gives the word for messages.
enum class FileType {
  kPng,
  kDds,
  kKtx2,
  kKtx,
  kAstc,
  kJpeg,
  kTga,
  kBmp,
  kHdr,
  kPnm,
  kPsd,
  kCube,
  kExr,
  kTiff,
  kWebp,
  kHeif,
  // Read by OpenImageIO.
  kCineon,
  kDicom,
  kDpx,
  kFits,
  kGif,
  kIco,
  kIff,
  kJpeg2000,
  kCameraRaw,
  kRla,
  kSgi,
  kSoftimage,
  kZfile,
};

Words<FileType> WordsFor(FileType);

// Programs often fill the fourth byte of these types' texels with zeros that are not meant as alpha.
constexpr bool MayPadWithZeroAlpha(FileType type) { return type == FileType::kTga || type == FileType::kBmp; }

}  // namespace lintex
