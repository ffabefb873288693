#include "cli/ramp_arguments.h"

#include "cli/print.h"
#include "codecs/decode.h"
#include "helper/reader_programs.h"
#include "image/orient.h"
#include "plan/source.h"
#include "ramp/make.h"
#include "ramp/marks.h"

namespace lintex::cli {
namespace {

using ramp::FileFormat;

std::optional<ramp::Device> LoadDevice(ramp::Files& files, const std::optional<fs::path>& path) {
  if (!path) return std::nullopt;
  return WithErrorContext(ToUtf8(*path), [&] { return files.ReadDevice(*path); });
}

}  // namespace

std::vector<Argument> RampInput::Arguments(std::string caps_option) {
  std::vector<std::string_view> readable;
  for (const Word<FileFormat>& word : WordsFor(FileFormat{})) {
    if (ramp::TraitsOf(word.value).is_readable()) readable.push_back(word.text);
  }
  return {
      {"--input-format", "FORMAT", "The layout of an input that its content and extension leave open",
       [this, readable](std::string_view text) {
         format = ParseWord<FileFormat>(readable[FindWord(text, readable)]);
       },
       readable},
      {std::move(caps_option), "FILE",
       "The DXGI device that a dxgi input is for, as JSON or the raw structure",
       [this](std::string_view text) { caps = PathFromUtf8(text); }},
  };
}

ramp::ReadOptions RampInput::Load(ramp::Files& files) const {
  return {.format = format, .device = LoadDevice(files, caps)};
}

std::vector<Argument> RampOutput::Arguments() {
  return {
      Required(PathArgument("-o,--output", "FILE", "The file to write", path)),
      {"--format", "FORMAT", "Overrides the extension",
       [this](std::string_view text) { format = ParseWord<FileFormat>(text); }, Names<FileFormat>()},
      {"--entries", "N", "Entries per channel, where the format has a choice",
       [this](std::string_view text) { options.entries = ParseIntegerIn(text, 2, ramp::kMaxRawEntries); }},
      {"--bits", "N",
       "Bits per entry: 8 or 16 in icc; 8, 10, 12, 14 or 16 in csv and json; 16 or 32 in ktx2 and dds",
       [this](std::string_view text) { options.bits = static_cast<int>(ParseIntegerIn(text, 1, 64)); }},
      {"--caps", "FILE", "A DXGI device's control points and range, as JSON or the raw structure",
       [this](std::string_view text) { caps = PathFromUtf8(text); }},
      {"--luminance", "BLACK,PEAK", "The display's range in cd/m2, for an mhc2 profile",
       [this](std::string_view text) { options.luminance = ramp::ParseLuminance(text); }},
      {"--scale", "S", "Multiplies the result of the curve",
       [this](std::string_view text) { options.after.scale = ramp::ParseRgb(text, -100, 100); }},
      {"--offset", "O", "Is added after the scale",
       [this](std::string_view text) { options.after.offset = ramp::ParseRgb(text, -100, 100); }},
      {"--fit", "", "Clamp what GDI or the DXGI device would refuse, instead of failing",
       [this](std::string_view) { options.fit = true; }},
      {"--force", "", "Replace a texture, a shader or a 3D .cube file that is no ramp of lintex's",
       [this](std::string_view) { force = true; }},
  };
}

ramp::WriteOptions RampOutput::Load(ramp::Files& files, RampInput& input) const {
  const std::optional<FileFormat> chosen = format ? format : ramp::FormatOfExtension(LowerExtension(path));
  if (!chosen) {
    FailUsage("the extension of '{}' names no ramp format; add --format with one of: {}", ToUtf8(path),
              Join(Names<FileFormat>()));
  }
  ramp::WriteOptions loaded = options;
  loaded.format = *chosen;
  loaded.name = ToUtf8(path.stem());
  const bool lends_caps = caps && !input.caps && ramp::TraitsOf(*chosen).spacing != ramp::Spacing::kDevice;
  if (lends_caps) input.caps = caps;
  if (!lends_caps || ramp::TakesDevice(*chosen)) loaded.device = LoadDevice(files, caps);
  ramp::Validate(loaded);
  // Artists' and programmers' own files have these extensions too.
  const ramp::Medium medium = ramp::TraitsOf(*chosen).medium;
  if (!force && (medium == ramp::Medium::kTexture || medium == ramp::Medium::kShader))
    ramp::RefuseToReplaceUnmarked(path);
  if (!force) ramp::RefuseToReplaceGradingTable(path);
  return loaded;
}

Argument PictureArgument(const std::vector<std::string_view>& extensions, fs::path& path) {
  const auto set = [extensions, &path](std::string_view text) {
    path = PathFromUtf8(text);
    if (std::find(extensions.begin(), extensions.end(), LowerExtension(path)) == extensions.end()) {
      FailUsage("'{}' does not end in {}", text, Join(extensions, " or "));
    }
  };
  return {.names = "-o,--output",
          .value = "FILE",
          .help = fmt::format("The {} file to write", Join(extensions, " or ")),
          .set = set,
          .required = true};
}

std::vector<Argument> LimitArguments(Limits& limits) {
  return {{"--limit-side", "N", "The longest side that an image may have",
           [&limits](std::string_view text) { limits.side = ParseIntegerIn(text, 1, INT32_MAX); }},
          {"--limit-texels", "N", "The most texels that it may have",
           [&limits](std::string_view text) { limits.texels = ParseIntegerIn(text, 1, INT64_MAX); }}};
}

void AddArguments(Command& command, const std::vector<Argument>& arguments) {
  command.arguments.insert(command.arguments.end(), arguments.begin(), arguments.end());
}

ramp::RampFile LoadRamp(ramp::Files& files, const fs::path& path, const ramp::ReadOptions& options) {
  ramp::RampFile file = WithErrorContext(ToUtf8(path), [&] { return files.ReadRamp(path, options); });
  PrintFindings(path, file.findings);
  return file;
}

SourceImage LoadPicture(ramp::Files& files, const fs::path& path, const Limits& limits) {
  files.Protect(path);
  SourceImage source = WithErrorContext(ToUtf8(path), [&] {
    return DecodeImage(ReadImageFile(path, limits).view(), LowerExtension(path),
                       {.limits = limits, .helper = &ReaderPrograms()});
  });
  PrintFindings(path, source.findings);
  MakeUpright(source);
  return source;
}

void RefuseUnusedDevice(const ramp::ReadOptions& options, bool used) {
  if (options.device && !used) {
    FailUsage("the capabilities describe a DXGI device, but no dxgi file is there to use them; see --format");
  }
}

void PrintFindings(const fs::path& path, const ramp::Findings& findings) {
  for (const Finding& finding : findings) {
    PrintMessage(finding.level, fmt::format("{}: {}", ToUtf8(path), finding.message));
  }
}

}  // namespace lintex::cli
