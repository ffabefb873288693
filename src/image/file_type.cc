#include "image/file_type.h"

namespace lintex {

Words<FileType> WordsFor(FileType) {
  using enum FileType;
  // Those in lower case are also the names of OpenImageIO's plug-ins.
  static constexpr Word<FileType> kWords[] = {
      {"PNG", kPng},       {"DDS", kDds},     {"KTX2", kKtx2}, {"KTX", kKtx},
      {"ASTC", kAstc},     {"JPEG", kJpeg},   {"TGA", kTga},   {"BMP", kBmp},
      {"HDR", kHdr},       {"PNM", kPnm},     {"PSD", kPsd},   {".cube", kCube},
      {"EXR", kExr},       {"TIFF", kTiff},   {"WebP", kWebp}, {"HEIF", kHeif},
      {"cineon", kCineon}, {"dicom", kDicom}, {"dpx", kDpx},   {"fits", kFits},
      {"gif", kGif},       {"ico", kIco},     {"iff", kIff},   {"jpeg2000", kJpeg2000},
      {"raw", kCameraRaw}, {"rla", kRla},     {"sgi", kSgi},   {"softimage", kSoftimage},
      {"zfile", kZfile}};
  return kWords;
}

}  // namespace lintex
