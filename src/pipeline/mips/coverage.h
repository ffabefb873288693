// Keeping alpha-tested textures from thinning out in the distance, after Castaño, "Computing Alpha Mipmaps"
// (2010).
#pragma once

#include <vector>

#include "pipeline/mips/cascade.h"
#include "pipeline/mips/row_reader.h"

namespace lintex {

// For each step of the cascade, the factor on alpha that lets it pass the test `alpha >= cutoff`, once stored
// in `format`, on as nearly as possible the same share of texels as the source does.
std::vector<float> CoverageScales(Cascade cascade, double cutoff, Format format, const RowReader& reader,
                                  const kernels::RowKernels& kernels);

}  // namespace lintex
