// The order of the files that are joined into one texture.
#pragma once

#include <span>

#include "plan/task.h"

namespace lintex {

// Files that are sorted, as a shell gives them, are put in the order that their names tell: +X -X +Y -Y +Z -Z
// for each six faces, and 2 before 10 for layers and slices. Any other order is the user's own, and stays.
// Where sorted names do not tell their faces, `joined` gets a warning.
void OrderPictures(std::span<Task> pictures, JoinedPictures& joined);
void OrderPictures(std::span<CookInput> pictures, JoinedPictures& joined);

// For the files of a folder, which have no order of their own. Returns false unless there are six whose names
// tell their faces, or number them.
bool OrderFacesOfFolder(std::span<Task> faces);

// Returns false, and changes nothing, unless they are six files of one folder whose names tell their faces.
bool OrderIfNamedAsFaces(std::span<Task> images);

}  // namespace lintex
