// Ramps as C source.
#include "ramp/formats/formats.h"
#include "ramp/formats/lines.h"

namespace lintex::ramp {
namespace {

std::string WordTable(const Ramp& ramp) {
  constexpr size_t kPerLine = 8;
  std::string out = "{\n";
  for (size_t c = 0; c < 3; ++c) {
    out += fmt::format("  {{ /* {} */", kChannelNames[c]);
    for (size_t i = 0; i < ramp.entries(); ++i) {
      out +=
          fmt::format("{}{:6},", i % kPerLine == 0 ? "\n   " : "", Quantize(ramp.channels[c].outputs[i], 16));
    }
    out += "\n  },\n";
  }
  return out + "}";
}

std::string FloatTriple(const Rgb& rgb) {
  const auto literal = [&](size_t c) { return Decimal(static_cast<float>(rgb[c])) + "f"; };
  return fmt::format("{{{}, {}, {}}}", literal(0), literal(1), literal(2));
}

std::string GammaControl(const Ramp& ramp) {
  std::string out = fmt::format("{{\n  {}, /* Scale */\n  {}, /* Offset */\n  {{\n",
                                FloatTriple(ramp.after.scale), FloatTriple(ramp.after.offset));
  for (size_t i = 0; i < ramp.entries(); ++i) {
    const auto output = [&](size_t c) { return ramp.channels[c].outputs[i]; };
    out += fmt::format("    {},\n", FloatTriple({output(0), output(1), output(2)}));
  }
  return out + "  },\n}";
}

struct Api {
  std::string usage;  // A comment's text.
  std::string_view include;
  std::string_view type;
  std::string_view extents;
};

Api ApiOf(FileFormat format, const std::string& table, size_t entries) {
  if (format == FileFormat::kDxgiHeader) {
    return {fmt::format("IDXGIOutput_SetGammaControl(output, &{});\n"
                        "   Only for an output with the {} control points that this was made for.",
                        table, entries),
            "#include <dxgi.h>\n\n", "DXGI_GAMMA_CONTROL", ""};
  }
  if (format == FileFormat::kD3d9Header) {
    return {fmt::format("IDirect3DDevice9_SetGammaRamp(device, 0, D3DSGR_NO_CALIBRATION, &{});", table),
            "#include <d3d9.h>\n\n", "D3DGAMMARAMP", ""};
  }
  return {fmt::format("SetDeviceGammaRamp(dc, (void *){0});\n"
                      "   IDirect3DDevice9_SetGammaRamp(device, 0, D3DSGR_NO_CALIBRATION, "
                      "(const D3DGAMMARAMP *){0});",
                      table),
          "", "unsigned short", "[3][256]"};
}

}  // namespace

std::string WriteHeader(std::span<const Ramp> frames, FileFormat format, std::string_view name) {
  const std::string table = RampIdentifier(name);
  const bool is_fade = frames.size() > 1;
  const Api api = ApiOf(format, is_fade ? table + "[frame]" : table, frames[0].entries());
  std::string out =
      fmt::format("/* A display ramp, written by lintex. To load it:\n   {} */\n#pragma once\n\n{}",
                  api.usage, api.include);
  if (is_fade) out += fmt::format("enum {{ {}_frames = {} }};\n\n", table, frames.size());
  out += fmt::format("static const {} {}{}{} = {}", api.type, table,
                     is_fade ? fmt::format("[{}]", frames.size()) : "", api.extents, is_fade ? "{" : "");
  for (const Ramp& frame : frames) {
    if (&frame != frames.data()) out += ", ";
    out += format == FileFormat::kDxgiHeader ? GammaControl(frame) : WordTable(frame);
  }
  return out + (is_fade ? "};\n" : ";\n");
}

}  // namespace lintex::ramp
