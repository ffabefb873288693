// OpenGL's numbers for the rows of the table in format.cc.
#pragma once

#include "image/format.h"

namespace lintex {

// The sized internal format that holds the same as a Vulkan format. Several may share one: OpenGL tells the
// order of channels by other numbers, and HDR ASTC only by its blocks.
std::optional<uint32_t> OpenGlFormatOf(uint32_t vulkan_format);

}  // namespace lintex
