// Counting the values that a format cannot hold: NaN, infinity and those outside its range.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "lintex/report.h"

namespace lintex {

struct Range {
  float low = 0;
  float high = 1;

  friend bool operator==(const Range&, const Range&) = default;
};

// What the values are held to.
struct ValueBounds {
  Range color;
  Range alpha;
  float slack = 0;             // How far out a color may lie before that is worth a finding.
  bool gamut_changed = false;  // Colors outside the range then come from the change of primaries.
  std::string flag_for_floats = "--format f32";  // That would keep them.
};

struct LevelPosition {
  int x = 0;
  int y = 0;
  int level = 0;
};

class ValueFaults {
 public:
  explicit ValueFaults(ValueBounds bounds) : bounds_(std::move(bounds)) {}

  // Counts one texel, once for each kind of fault that it has.
  void Count(std::span<const float> colors, float alpha, LevelPosition position);
  // Adds what was counted in a later part of the texture.
  void Append(const ValueFaults& later);

  // A finding for each kind, with the first positions. NaN and infinity get the level `of_non_finite`.
  std::vector<Finding> Findings(Severity of_non_finite) const;

 private:
  enum Kind { kNotANumber, kInfinite, kTooHigh, kTooLow, kAlphaOutside, kKinds };

  struct Tally {
    uint64_t texels = 0;
    std::vector<LevelPosition> positions;

    void Add(uint64_t count, std::span<const LevelPosition> more);
    std::string Describe() const;
  };

  Finding Describe(Kind kind, Severity of_non_finite) const;

  ValueBounds bounds_;
  std::array<Tally, kKinds> tallies_;
};

}  // namespace lintex
