#pragma once

#include <cstdio>

namespace lintex::os {

// The width of the terminal that `stream` leads to, or 0 if it leads elsewhere.
int TerminalColumns(std::FILE* stream);

// Keeps the numbers of closed standard streams from being given to files. Using such a stream still fails.
void ReserveStandardStreams();

// Makes a write past the process's file size limit fail like a full disk, instead of ending the process.
void IgnoreFileSizeSignal();

}  // namespace lintex::os
