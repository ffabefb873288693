#include "cli/commands.h"
#include "cli/ramp_arguments.h"

namespace lintex::cli {

Command RampCommand() {
  return {
      .name = "ramp",
      .summary = "Make, convert, check and show display gamma ramps.",
      .subcommands = {RampMakeCommand(), RampConvertCommand(), RampCheckCommand(), RampPlotCommand(),
                      RampApplyCommand()},
  };
}

}  // namespace lintex::cli
