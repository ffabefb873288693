// What a ramp does to a picture, and which APIs would take it.
#pragma once

#include <string>

#include "ramp/read.h"

namespace lintex::ramp {

// kRising and kFalling allow level stretches.
enum class Direction { kRising, kFalling, kFlat, kMixed };
Words<Direction> WordsFor(Direction);

// Over the inputs 0..1.
struct ChannelCheck {
  double black = 0;
  double white = 0;
  // The G for which black + (white - black) * x^(1/G) is nearest to the curve. None if the ends are equal.
  std::optional<double> gamma;
  double gamma_error = 0;  // The largest distance between the two.
  Direction direction = Direction::kFlat;
  int shades_lost = 0;  // Of 256, with 8 bits in and out.
};

struct Verdict {
  std::string_view api;
  bool accepted = true;
  std::string reason;  // Why not, or else a doubt. Empty if there is none.
};

struct RampCheck {
  FileFormat format = FileFormat::kGdi;
  std::optional<size_t> entries;
  std::optional<int> bits;
  std::array<ChannelCheck, 3> channels;
  std::vector<Verdict> verdicts;
  // The reader's too. Only a ramp that the API of its own format would refuse has an error.
  Findings findings;
};

RampCheck CheckRamp(const RampFile& file, const Device& device = {});

struct CheckedFile {
  std::string name;
  std::optional<RampCheck> check;
  std::string error;  // Where there is no check.
};

std::string CheckAsText(std::string_view name, const RampCheck& check);
std::string ChecksAsJson(std::span<const CheckedFile> files);

}  // namespace lintex::ramp
