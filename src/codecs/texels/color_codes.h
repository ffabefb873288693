// The numbers that the Khronos Data Format Specification gives to curves and primaries. KTX2 stores them in
// its descriptor, and lintex in the reserved words of DDS. 0 is "unspecified".
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "color/primaries.h"

namespace lintex {

uint8_t TransferCode(Transfer transfer);  // 0 for a pure power, which has no number.
uint8_t PrimariesCode(std::optional<Primaries> primaries);

// Empty for 0 and for what lintex does not know.
std::optional<Transfer> TransferOfCode(uint8_t code);
std::optional<Chromaticities> ChromaticitiesOfCode(uint8_t code);

// For a message about a code that TransferOfCode lacks.
std::string TransferCodeName(uint8_t code);

// Whether a stored exponent or paper white is a number that the curves can work with.
inline bool IsPlausibleParameter(double value) { return value >= 0.01 && value <= 10000; }

}  // namespace lintex
