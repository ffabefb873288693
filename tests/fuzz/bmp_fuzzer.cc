#include "codecs/bmp.h"
#include "fuzz/fuzz_decoder.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  return lintex::test::FuzzDecoder(lintex::DecodeBmp, {data, size});
}
