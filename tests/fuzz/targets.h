// What is fuzzed. A target may refuse its input, but must not crash, hang or break its contract.
#pragma once

#include "base/bytes.h"

namespace lintex::test {

using FuzzTarget = void (*)(ByteView);

// By the name of its folder of seeds in testdata/fuzz. Throws Error for any other name.
FuzzTarget FindFuzzTarget(std::string_view name);

void FuzzGltf(ByteView bytes);
void FuzzRamp(ByteView bytes);

template <typename Action>
void IgnoreError(const Action& action) {
  try {
    action();
  } catch (const Error&) {
    return;  // Bad input is expected; anything else that escapes is a fault.
  }
}

}  // namespace lintex::test
