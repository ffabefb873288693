// Takes the place of the driver's tests where they cannot be compiled.
#include "support/paths.h"

TEST(Driver, IsAvailable) { REQUIRE_PRESENT(false, "Vulkan's headers and loader"); }
