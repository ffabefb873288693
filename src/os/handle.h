#pragma once

namespace lintex::os {

// What the system knows an open file, pipe or process by.
#ifdef _WIN32
using Handle = void*;
inline constexpr Handle kNoHandle = nullptr;
#else
using Handle = int;
inline constexpr Handle kNoHandle = -1;
#endif

}  // namespace lintex::os
