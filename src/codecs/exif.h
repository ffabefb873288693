// The few facts that lintex takes from a TIFF structure, as Exif data and TIFF files hold it. Programs often
// leave Exif data damaged, so nothing here throws: what cannot be read is absent.
#pragma once

#include <optional>

#include "base/bytes.h"
#include "color/transfer.h"
#include "image/source_image.h"

namespace lintex {

// A value of an integer tag in the first directory. An opaque tag is read as 32-bit words.
std::optional<uint32_t> ReadTiffTag(ByteView tiff_structure, uint16_t tag, uint32_t index = 0);

// 1 to 8; 1 where none is given.
int ReadExifOrientation(ByteView tiff_structure);

// Whether the data carries the mark that cameras give Adobe RGB pictures in place of a profile.
bool ExifSaysAdobeRgb(ByteView tiff_structure);
inline ColorTags AdobeRgbByExif() {
  return {.transfer = kAdobeRgbCurve, .chromaticities = kAdobeRgb, .origin = "Exif Adobe RGB mark"};
}

}  // namespace lintex
