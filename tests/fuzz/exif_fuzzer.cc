#include <cstdlib>

#include "codecs/exif.h"

// These functions never throw, whatever the bytes are.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const int orientation = lintex::ReadExifOrientation({data, size});
  if (orientation < 1 || orientation > 8) std::abort();
  lintex::ExifSaysAdobeRgb({data, size});
  return 0;
}
