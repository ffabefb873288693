// Evidence as a part of the key of an output.
#pragma once

#include <string>
#include <string_view>

#include "usage/evidence.h"

namespace lintex {

// Every field as text. It holds no path.
std::string Fingerprint(const Evidence& evidence);

// Whether a folder's name says anything about its images. No other name is kept as evidence, so that renaming
// a tree redoes nothing.
bool FolderNameTells(std::string_view name);

}  // namespace lintex
