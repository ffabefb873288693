// What a command-line program needs of the system.
#pragma once

#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

namespace lintex::os {

// Readies the process and its standard streams, which then carry bytes unchanged. Returns the
// arguments of main in UTF-8, without the program's name.
std::vector<std::string> StartProgram(int argc, const char* const* argv);

// Writes UTF-8 at once, so that a terminal shows it in its own letters. Returns false if that fails.
bool WriteText(std::FILE* stream, std::string_view text);

bool IsTerminal(std::FILE* stream);

// The width of the terminal that `stream` leads to, or 0 if it leads elsewhere.
int TerminalColumns(std::FILE* stream);

// Whether `stream` leads to a terminal that takes ANSI color codes.
bool ShowsColor(std::FILE* stream);

}  // namespace lintex::os
