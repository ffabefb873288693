// Takes the place of the tests with OpenGL where they cannot be compiled.
#include "support/paths.h"

TEST(OpenGl, IsAvailable) { REQUIRE_PRESENT(false, "the headers of EGL and OpenGL, and libEGL"); }
