// What the ramp subcommands share on the command line.
#pragma once

#include <memory>

#include "cli/arguments.h"
#include "image/source_image.h"
#include "ramp/files.h"
#include "ramp/write.h"

namespace lintex::cli {

Command RampMakeCommand();
Command RampConvertCommand();
Command RampCheckCommand();
Command RampPlotCommand();
Command RampApplyCommand();

// Each Arguments() refers to its object, which must outlive the parse.

// How ramp files are read.
struct RampInput {
  std::optional<ramp::FileFormat> format;
  std::optional<fs::path> caps;

  // `caps_option` is the name of the option that sets `caps`.
  std::vector<Argument> Arguments(std::string caps_option);
  ramp::ReadOptions Load(ramp::Files& files) const;
};

// How one is written.
struct RampOutput {
  fs::path path;
  std::optional<ramp::FileFormat> format;
  std::optional<fs::path> caps;
  ramp::WriteOptions options;
  bool force = false;

  std::vector<Argument> Arguments();
  // Settles the format and reads the device. Where the output is not for a device, `caps` may describe
  // the input instead.
  ramp::WriteOptions Load(ramp::Files& files, RampInput& input) const;
};

// -o, for a file with one of the `extensions`.
Argument PictureArgument(const std::vector<std::string_view>& extensions, fs::path& path);
// --limit-side and --limit-texels.
std::vector<Argument> LimitArguments(Limits& limits);
void AddArguments(Command& command, const std::vector<Argument>& arguments);

// Prints what the reader tolerated. Throws with the file's name.
ramp::RampFile LoadRamp(ramp::Files& files, const fs::path& path, const ramp::ReadOptions& options);
// Likewise, and upright.
SourceImage LoadPicture(ramp::Files& files, const fs::path& path, const Limits& limits);
// Throws UsageError if a device was given for reading and was not `used`.
void RefuseUnusedDevice(const ramp::ReadOptions& options, bool used);
void PrintFindings(const fs::path& path, const ramp::Findings& findings);

}  // namespace lintex::cli
