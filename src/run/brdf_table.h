// Writes the table of the split sum, which has no input and so is no node.
#pragma once

#include "lintex/convert.h"

namespace lintex {

// To the job's output, which is a file. Of the rest it takes the options, `strict`, the limits, the
// threads and the instruction set. Throws UsageError if they cannot be understood.
FileReport WriteBrdfTable(const Job& job);

}  // namespace lintex
