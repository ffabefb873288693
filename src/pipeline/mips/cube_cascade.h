// The cascade for a cube whose filter reaches past the edge of a face, and must read the neighboring face
// there.
//
// Any face may need any other, so each step of a cube is held whole.
#pragma once

#include "pipeline/mips/cascade.h"

namespace lintex {

void RunCubeCascade(const Cascade& cascade, const kernels::RowKernels& kernels,
                    const std::function<std::unique_ptr<RowWorker>()>& make_worker);

}  // namespace lintex
