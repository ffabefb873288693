// Options that count only for textures of one role.
#pragma once

#include <map>

#include "pipeline/source/request.h"

namespace lintex {

// Settles the role under the request's own options, and gives the request those of that role, if there are
// any. Its inputs should keep their images, since they are asked for again. Throws if the new options would
// give the texture another role.
void TakeOptionsOfRole(const std::map<Role, TextureOptions>& options_by_role, CookRequest& request);

}  // namespace lintex
