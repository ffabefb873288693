#include "materials/material.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  for (const auto parse : {lintex::ParseGltf, lintex::ParseMtl, lintex::ParseMaterialX}) {
    try {
      parse({data, size});
    } catch (const lintex::Error&) {
      // The right answer to bad input.
    }
  }
  return 0;
}
