// A usage as reports show it.
#pragma once

#include <string>

#include "usage/usage.h"

namespace lintex {

// Fills in the role, and each other part that is not the plain one.
void ReportUsage(const Usage& usage, FileReport& report);

// Those other parts, as in "alpha: channel (its header says so); sampling: exact (name says 'lut')". Empty
// where all are plain.
std::string DescribeUsage(const FileReport& report);

}  // namespace lintex
