// The subcommands, each defined in a file of its own that only parses, calls and prints.
#pragma once

#include "cli/command.h"

namespace lintex::cli {

Command ConvertCommand();
Command PackCommand();
Command EnvmapCommand();
Command ExtractCommand();
Command InspectCommand();
Command CheckCommand();
Command PreviewCommand();
Command InitCommand();
Command MergeCommand();
Command FingerprintCommand();
Command RampCommand();
Command PatternCommand();
Command GenerateCommand(const Command& root);  // `root` must outlive it.

}  // namespace lintex::cli
