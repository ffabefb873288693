#include <utility>

#include "materials/readers.h"
#include "materials/texture_name.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  // The input is also the first file that it includes.
  bool has_included = false;
  const auto include = [&](const std::string&) {
    return std::exchange(has_included, true) ? std::nullopt : std::optional(lintex::Bytes(data, data + size));
  };
  for (const lintex::MaterialReader* reader : lintex::MaterialReaders()) {
    try {
      for (const lintex::MaterialImage& image : reader->parse({{data, size}, "materials/input", include}))
        lintex::ParseTextureName(image.name);
    } catch (const lintex::Error&) {
      // The right answer to bad input.
    }
  }
  return 0;
}
