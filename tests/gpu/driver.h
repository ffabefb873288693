// A second opinion from a real graphics API: Mesa's software Vulkan driver, which needs no GPU.
#pragma once

#include "image/image.h"
#include "support/paths.h"

namespace lintex::test {

bool HasSoftwareDriver();

// Uploads every level of a KTX2 or DDS file under the format that it declares, and reads it back through the
// driver's texture sampler, by a nearest-texel blit to RGBA floats. So sRGB formats give linear light, and
// missing channels are 0, or 1 for alpha. The pictures of a level are stacked. Empty if the format is not
// available.
std::vector<Image> SampleWithDriver(ByteView file);

enum class ShaderLanguage { kGlsl, kHlsl };

// Runs a compute shader in one work group for each of `inputs`, which it finds at binding 1 and replaces.
// Binding 0 is level 0 of `file`, with a linear filter that clamps. Needs glslangValidator.
std::vector<Rgba> ComputeWithDriver(ShaderLanguage language, std::string_view shader, ByteView file,
                                    const std::vector<Rgba>& inputs);

// Samples level 0 of a cube in each direction (X, Y, Z and one unused float), with a linear filter, from a
// compute shader. Needs glslangValidator.
std::vector<Rgba> SampleCubeWithDriver(ByteView file, const std::vector<Rgba>& directions);

}  // namespace lintex::test

#define REQUIRE_DRIVER() REQUIRE_PRESENT(::lintex::test::HasSoftwareDriver(), "Mesa's software Vulkan driver")
