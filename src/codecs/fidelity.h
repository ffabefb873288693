#pragma once

namespace lintex {

// How closely a WebP or JPEG file follows its texels, from the smallest file up. JPEG takes the steps as
// rising qualities, and is never exact.
enum class Fidelity {
  kLossy,         // For color. WebP halves the chroma, and keeps alpha exact.
  kNearLossless,  // In WebP, no sample is off by more than 2 of 255.
  kLossless,
};

}  // namespace lintex
