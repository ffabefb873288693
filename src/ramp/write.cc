#include "ramp/write.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ramp/api_limits.h"

namespace lintex::ramp {
namespace {

using enum FileFormat;

size_t EntriesFor(const WriteOptions& options, const RampFile* source) {
  if (options.entries) return *options.entries;
  const FormatTraits traits = TraitsOf(options.format);
  if (traits.spacing == Spacing::kDevice) return kDxgiPoints;
  if (source == nullptr || !source->is_table) return kCommonEntries;
  const size_t entries = source->ramp.entries();
  // Fewer even entries than 256 would lose the corners of a curve that has them elsewhere.
  const bool same_inputs =
      std::all_of(source->ramp.channels.begin(), source->ramp.channels.end(), [&](const Channel& c) {
        return IsEven(c.inputs) &&
               (traits.spacing != Spacing::kUnit || (c.inputs.front() == 0 && c.inputs.back() == 1));
      });
  const bool loadable = !traits.for_hardware || source->format == options.format ||
                        (entries >= kCommonEntries && std::has_single_bit(entries));
  const bool suits = loadable && (same_inputs || entries >= kCommonEntries);
  return std::clamp(suits ? entries : kCommonEntries, traits.min_entries, traits.max_entries);
}

// Every input that any channel has an entry at, extended to cover 0..1.
std::vector<double> MergeInputs(const Grid& grid) {
  std::vector<double> merged;
  for (const std::vector<double>& inputs : grid) merged.insert(merged.end(), inputs.begin(), inputs.end());
  std::sort(merged.begin(), merged.end());
  merged.erase(std::unique(merged.begin(), merged.end()), merged.end());
  if (merged.front() > 0) merged.insert(merged.begin(), 0);
  if (merged.back() < 1) merged.push_back(1);
  return merged;
}

Grid ConversionGrid(const RampFile& source, const WriteOptions& options) {
  const Spacing spacing = TraitsOf(options.format).spacing;
  if (options.device || !source.is_table || spacing == Spacing::kUnit || spacing == Spacing::kDevice) {
    return UnitGrid(options, &source);
  }
  Grid grid;
  for (size_t c = 0; c < 3; ++c) grid[c] = source.ramp.channels[c].inputs;
  if (spacing == Spacing::kListed) {
    grid = SameGrid(MergeInputs(grid));
    if (!options.entries && grid[0].size() <= TraitsOf(options.format).max_entries) return grid;
  }
  const size_t entries = EntriesFor(options, &source);
  for (std::vector<double>& inputs : grid) inputs = EvenInputs(entries, inputs.front(), inputs.back());
  return grid;
}

// Brings the values into the format's range, or throws where an API would refuse them.
void Constrain(Ramp& ramp, const WriteOptions& options, Findings& findings) {
  const Range range = TraitsOf(options.format).range;
  const Device device = options.device.value_or(Device{});
  if (range != Range::kDevice || !device.has_scale_offset) ramp = BakeScaleOffset(std::move(ramp));
  if (range == Range::kDevice || options.device) {
    if (const std::optional<std::string> fault = FindOutside(ramp, device.min_value, device.max_value)) {
      if (!options.fit) Fail("{}, the device's range; --fit clamps it", *fault);
      Warn(findings, "fitted", fmt::format("clamped to the device's range: {}", *fault));
    }
    Clamp(ramp, device.min_value, device.max_value);
  }
  const bool wants_unit = options.bits || (options.fit && !options.device);
  if (range == Range::kUnit || range == Range::kGdi || (range == Range::kAny && wants_unit)) {
    if (const std::optional<std::string> fault = FindOutside(ramp, 0, 1)) {
      Warn(findings, "clipped", fmt::format("values are clipped: {}", *fault));
    }
    Clamp(ramp, 0, 1);
  }
  if (range != Range::kGdi) return;
  if (const std::optional<std::string> fault = FindGdiDeviation(ramp)) {
    if (!options.fit) {
      Fail(
          "{}: Windows may ignore such a ramp and still report success; --fit clamps it, and d3d9 and dxgi "
          "have no such limit",
          *fault);
    }
    Warn(findings, "fitted", fmt::format("clamped to what GDI takes: {}", *fault));
    ClampToGdiDeviation(ramp);
  }
}

Bytes ToBytes(std::string_view text) { return {text.begin(), text.end()}; }

}  // namespace

bool TakesDevice(FileFormat format) {
  const Spacing spacing = TraitsOf(format).spacing;
  return spacing == Spacing::kDevice || spacing == Spacing::kListed;
}

void Validate(const WriteOptions& options) {
  const FormatTraits traits = TraitsOf(options.format);
  const std::string_view name = Name(options.format);
  if (traits.medium == Medium::kShader && (options.entries || options.bits))
    FailUsage("{}: {} is a function, which has no such choice", options.entries ? "--entries" : "--bits",
              name);
  if (options.luminance && options.format != kMhc2)
    FailUsage("--luminance goes into an MHC2 tag, and the output is {}; use --format mhc2", name);
  if (options.entries && (*options.entries < traits.min_entries || *options.entries > traits.max_entries)) {
    if (traits.min_entries == traits.max_entries)
      FailUsage("--entries: {} always has {}", name, traits.min_entries);
    FailUsage("--entries: {} has {} to {}", name, traits.min_entries, traits.max_entries);
  }
  if (options.bits && std::find(traits.bits.begin(), traits.bits.end(), *options.bits) == traits.bits.end()) {
    if (traits.bits.empty()) FailUsage("--bits: {} stores fractions, not integer codes", name);
    FailUsage("--bits: {} has {}", name, fmt::join(traits.bits, " or "));
  }
  if (options.device && !TakesDevice(options.format)) {
    FailUsage("--caps describes a DXGI device, and the output is {}; use --format dxgi or dxgi-header", name);
  }
  if (options.device && options.entries) FailUsage("--entries: the device in --caps sets the entries");
}

Grid UnitGrid(const WriteOptions& options, const RampFile* source) {
  if (!options.device) return SameGrid(EvenInputs(EntriesFor(options, source)));
  const Grid grid = SameGrid(options.device->points);
  return TraitsOf(options.format).spacing == Spacing::kListed ? SameGrid(MergeInputs(grid)) : grid;
}

Bytes EncodeFrames(std::vector<Ramp> frames, const WriteOptions& options, const ProfileSource& source,
                   Findings& findings) {
  for (Ramp& frame : frames) Constrain(frame, options, findings);
  const Ramp& ramp = frames.front();
  switch (options.format) {
    case kGdi:
    case kD3d9:
    case kXrandr:
      return WritePlanar(ramp, 16);
    case kLegacy8:
      return WritePlanar(ramp, 8);
    case kDxgi:
      return WriteDxgi(ramp);
    case kIcc:
      return WriteVcgtProfile(ramp, options.bits.value_or(16), source, findings);
    case kMhc2:
      return WriteMhc2Profile(ramp, options.luminance, source, findings);
    case kCal:
      return ToBytes(WriteCal(ramp));
    case kCube:
      return ToBytes(WriteCube(ramp));
    case kDrm:
      return WriteDrm(ramp);
    case kCsv:
      return ToBytes(WriteCsv(ramp, options.bits));
    case kJson:
      return ToBytes(WriteJson(ramp, options.bits));
    case kKtx2:
    case kDds:
    case kPng:
      return WriteRowTexture(frames, options.format, options.bits.value_or(16));
    case kGlsl:
    case kHlsl:
    case kWgsl:
      throw std::logic_error("a shader is made from settings, not from frames");
    case kGdiHeader:
    case kD3d9Header:
    case kDxgiHeader:
      break;
  }
  return ToBytes(WriteHeader(frames, options.format, options.name));
}

Bytes EncodeShader(const RampSettings& settings, std::vector<Ramp> frames, const WriteOptions& options,
                   Findings& findings) {
  for (Ramp& frame : frames) Constrain(frame, options, findings);
  return ToBytes(WriteShader(settings, options.after, options.format, options.name));
}

Bytes ConvertRamp(const RampFile& source, const WriteOptions& options, Findings& findings) {
  Validate(options);
  const Grid grid = ConversionGrid(source, options);
  for (size_t c = 0; c < 3; ++c) {
    const std::vector<double>& inputs = source.ramp.channels[c].inputs;
    if (inputs.front() >= std::min(grid[c].front(), 0.0) && inputs.back() <= std::max(grid[c].back(), 1.0))
      continue;
    Warn(findings, "domain-cut",
         fmt::format("the source's {} inputs run from {:g} to {:g}; only {:g} to {:g} is kept",
                     kChannelNames[c], inputs.front(), inputs.back(), grid[c].front(), grid[c].back()));
  }
  Ramp ramp = Resample(source.ramp, grid);
  ramp.after = ramp.after.Then(options.after);
  if (TraitsOf(options.format).medium == Medium::kShader)
    return EncodeShader({.base = source}, {std::move(ramp)}, options, findings);
  return EncodeFrames({std::move(ramp)}, options, {.file = &source}, findings);
}

}  // namespace lintex::ramp
