// A look at every value of a source that may hold some which the output cannot.
#pragma once

#include <vector>

#include "pipeline/mips/row_reader.h"

namespace lintex {

// Adds a finding, with a count and the first positions, for each kind of repair that reading will make.
// Returns for each stored plane the least range that holds 0..1 and all its repaired values.
std::array<Range, 4> Survey(const RowSource& pixels, const Recipe& recipe, const RowReader& reader,
                            const kernels::RowKernels& kernels, std::vector<Finding>& findings);

}  // namespace lintex
