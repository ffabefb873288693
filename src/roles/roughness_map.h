// Whether a data map holds roughness or smoothness, and in which channel.
#pragma once

#include <optional>

#include "roles/roles.h"

namespace lintex {

RoughnessEvidence FindRoughness(const RoleContext& context);

}  // namespace lintex
