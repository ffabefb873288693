// A role, how sure it is, and why.
#pragma once

#include <optional>
#include <string>

#include "lintex/report.h"
#include "usage/scores.h"

namespace lintex {

struct Verdict {
  Role role = Role::kColor;
  Confidence confidence = Confidence::kLow;
  std::string reason;
  std::optional<RoleOdds> odds;  // Set if the role was weighed, and not just read off.
};

// `first` and `second` are the clauses of the reason.
inline Verdict MakeVerdict(Role role, bool sure, const std::string& first, const std::string& second = "") {
  return {role, sure ? Confidence::kHigh : Confidence::kLow, second.empty() ? first : first + "; " + second};
}

}  // namespace lintex
