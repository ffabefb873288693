#include "options/rules_parser.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    lintex::ParseRules({data, size}, "lintex.toml");
  } catch (const lintex::UsageError&) {
    return 0;  // The right answer to bad input.
  }
  return 0;
}
