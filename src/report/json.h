// The report as JSON. Keys may be added, never removed.
#pragma once

#include <string>

#include "lintex/report.h"

namespace lintex {

std::string ReportToJson(const Report& report);

}  // namespace lintex
