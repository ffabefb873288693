#pragma once

#include "gpu/driver.h"

namespace lintex::test {

// Expects the driver and lintex to read the same texels on every level of a KTX2 or DDS file. Returns false
// if the driver lacks the format.
bool ExpectSameAsDriver(ByteView file);

}  // namespace lintex::test
