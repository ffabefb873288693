// What a physically based renderer lights with: a prefiltered specular cube, a diffuse cube, spherical
// harmonics, and the table of the split sum.
//
// A texture comes as a request whose only input is its finished levels. So formats, engines, the floor of
// quality and the review page treat it like any other.
#pragma once

#include "pipeline/source/request.h"

namespace lintex {

struct Environment {
  CookRequest specular;
  CookRequest diffuse;
  std::string harmonics;  // JSON.
  FileReport of_sky;      // What reading the source found. The findings are in the specular cube's input too.
};

// `sky` is a request for a cube. Throws the cause.
Environment MakeEnvironment(const CookRequest& sky);

// Adds to the report of the specular cube what that of the diffuse one says, and what is known of the sky.
void CompleteReport(const Environment& environment, const FileReport& diffuse, FileReport& specular);

// About the most memory that the cubes and the tree of lights take, beside the source.
uint64_t EnvironmentMemory(const TextureOptions& options);

// `settings` needs no input. Red is the scale of F0 and green the bias. N·V grows to the right, and
// perceptual roughness from the first row to the last.
CookRequest BrdfTable(CookRequest settings);

}  // namespace lintex
