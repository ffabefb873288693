// Telling what lintex wrote from what an artist made.
#pragma once

#include "state/record.h"

namespace lintex {

// The GPU containers are made by tools. The other types that lintex writes are also those that artists edit.
bool IsCookedFile(const fs::path& path);

// Whether a file of this type says in its header that lintex wrote it, so that it is known without a record.
bool IsKnownByItsHeader(const fs::path& path);

// `record` is what the state holds for that path, or null. Without one it goes by the file's own marks.
bool WasWrittenByLintex(const fs::path& path, const Record* record);

}  // namespace lintex
