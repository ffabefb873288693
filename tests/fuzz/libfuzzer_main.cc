// libFuzzer keeps the command line to itself, so LINTEX_FUZZ_TARGET names the target.
#include <cstdlib>

#include "fuzz/targets.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const char* const name = std::getenv("LINTEX_FUZZ_TARGET");
  static const lintex::test::FuzzTarget target = lintex::test::FindFuzzTarget(name != nullptr ? name : "");
  target({data, size});
  return 0;
}
