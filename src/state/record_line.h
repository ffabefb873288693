// A record as a line of the state.
//
// A line is a checksum and then the record's fields in order, between tabs. A list starts with its length.
// Numbers are hexadecimal. In text, "%", tab and newline are %25, %09 and %0A.
#pragma once

#include "state/record.h"

namespace lintex {

// The first release wrote layout 1, and the second layout 2.
enum class StateLayout { k1 = 1, k2 = 2, k3 = 3, kCurrent = k3 };

// It starts with its newline, so that a line which a kill cut short does not swallow the next.
std::string ToLine(const Record& record);

// Throws if the line is damaged. What an earlier release made is made again anyway, so of its records only
// that is kept which tells whose an output is.
Record FromLine(std::string_view line, StateLayout layout);

}  // namespace lintex
