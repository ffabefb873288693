// Mesa's software OpenGL driver, which decodes the formats for phones that its Vulkan driver lacks.
#pragma once

#include "base/bytes.h"
#include "image/image.h"
#include "support/paths.h"

namespace lintex::test {

bool HasOpenGl();

// Uploads the blocks of one picture under a compressed format of OpenGL, and reads it back as RGBA floats.
// The sRGB curve is not undone. Missing channels are 0, or 1 for alpha.
Image DecodeWithOpenGl(uint32_t gl_format, int width, int height, ByteView blocks);

}  // namespace lintex::test

#define REQUIRE_OPENGL() REQUIRE_PRESENT(::lintex::test::HasOpenGl(), "Mesa's software OpenGL driver")
