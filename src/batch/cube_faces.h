#pragma once

#include <span>

#include "batch/task.h"

namespace lintex {

// Puts each six tasks in the order +X -X +Y -Y +Z -Z, if they are sorted, as a shell gives them, and their
// names tell their faces. Any other order is the user's own, and stays.
void OrderCubeFaces(std::span<Task> faces);

// For the files of a folder, which have no order of their own. Returns false unless there are six whose names
// tell their faces, or number them.
bool OrderFacesOfFolder(std::span<Task> faces);

}  // namespace lintex
