#include <cmath>

#include "base/table_lines.h"
#include "ramp/formats/formats.h"

namespace lintex::ramp {
namespace {

void ExpectSize(ByteView bytes, size_t size, std::string_view what) {
  if (bytes.size() == size) return;
  Fail("{}: it ends at offset {}, but {} has {} bytes", bytes.size() < size ? "truncated" : "too long",
       bytes.size(), what, size);
}

size_t CountEntries(ByteView bytes, size_t entry_bytes, std::string_view what) {
  const size_t entries = bytes.size() / entry_bytes;
  if (bytes.size() % entry_bytes != 0 || entries < 2 || entries > kMaxRawEntries) {
    Fail("it ends at offset {}, but {} is 2 to {} entries of {} bytes", bytes.size(), what, kMaxRawEntries,
         entry_bytes);
  }
  return entries;
}

Ramp ReadPlanar16(ByteView bytes, double full_scale) {
  const size_t entries = bytes.size() / 6;
  return Tabulate(entries, [&](size_t c, size_t i) {
    return ReadLittle<uint16_t>(bytes, 2 * (c * entries + i)) / full_scale;
  });
}

// These dumps do not record their length, so this is the only sign that one was cut short.
void WarnOfOddLength(RampFile& file) {
  const size_t entries = file.ramp.entries();
  if (std::has_single_bit(entries) || std::has_single_bit(entries - 1)) return;
  file.findings.push_back({"unusual-length", Severity::kWarning,
                           fmt::format("{} entries is an unusual size; the file may be cut short", entries)});
}

double DxgiEntry(ByteView bytes, size_t channel, size_t index) {
  return ReadFloat(bytes, 24 + 12 * index + 4 * channel);
}

// The structure does not record how many of its entries are in use, but a drop to nothing shows the end.
size_t GuessDxgiPoints(ByteView bytes, Findings& findings) {
  const auto peak = [&](size_t i) {
    return std::max({DxgiEntry(bytes, 0, i), DxgiEntry(bytes, 1, i), DxgiEntry(bytes, 2, i)});
  };
  size_t used = kDxgiPoints;
  while (used > 0 && peak(used - 1) == 0) --used;
  if (used == 0 || used == kDxgiPoints || peak(used - 1) < 0.05) return kDxgiPoints;
  // A curve that falls may really end in zeros.
  const size_t points = used >= 2 && peak(used - 1) >= peak(0) ? used : kDxgiPoints;
  findings.push_back({"guessed-control-points", Severity::kWarning,
                      fmt::format("it drops to zero after {} entries and is read as {} even control points; "
                                  "name its device with --caps (--input-caps when writing dxgi)",
                                  used, points)});
  return points;
}

}  // namespace

double ReadFloat(ByteView bytes, size_t offset) {
  const double value = ReadLittle<float>(bytes, offset);
  if (!(std::abs(value) <= kMaxTableValue)) Fail("offset {}: {:g} is not a usable value", offset, value);
  return value;
}

RampFile ReadGdi(ByteView bytes) {
  ExpectSize(bytes, 6 * kCommonEntries, "a GDI or D3D9 ramp");
  uint16_t highest = 0;
  for (size_t at = 0; at < bytes.size(); at += 2)
    highest = std::max(highest, ReadLittle<uint16_t>(bytes, at));
  if (highest != 255) return {.ramp = ReadPlanar16(bytes, 65535), .bits = 16};
  return {.ramp = ReadPlanar16(bytes, 255),
          .bits = 8,
          .findings = {{"low-byte-ramp", Severity::kNote,
                        "its values run to 255, as in Direct3D 9's default ramp: 255 is read as white"}}};
}

RampFile ReadLegacy8(ByteView bytes) {
  ExpectSize(bytes, 3 * kCommonEntries, "a legacy8 ramp");
  const auto entry = [&](size_t c, size_t i) { return bytes[c * kCommonEntries + i] / 255.0; };
  return {.ramp = Tabulate(kCommonEntries, entry), .bits = 8};
}

RampFile ReadXrandr(ByteView bytes) {
  CountEntries(bytes, 6, "an xrandr ramp");
  RampFile file = {.ramp = ReadPlanar16(bytes, 65535), .bits = 16};
  WarnOfOddLength(file);
  return file;
}

RampFile ReadDrm(ByteView bytes) {
  const size_t entries = CountEntries(bytes, 8, "a DRM table");
  const auto entry = [&](size_t c, size_t i) { return ReadLittle<uint16_t>(bytes, 8 * i + 2 * c) / 65535.0; };
  RampFile file = {.ramp = Tabulate(entries, entry), .bits = 16};
  WarnOfOddLength(file);
  for (size_t at = 6; at < bytes.size(); at += 8) {
    if (ReadLittle<uint16_t>(bytes, at) == 0) continue;
    file.findings.push_back(
        {"reserved-not-zero", Severity::kWarning,
         fmt::format(
             "offset {}: a reserved word is not zero, so this may be no DRM table; see --input-format", at)});
    break;
  }
  return file;
}

RampFile ReadDxgi(ByteView bytes, const std::optional<Device>& device) {
  ExpectSize(bytes, kDxgiBytes, "DXGI_GAMMA_CONTROL");
  RampFile file;
  const size_t points = device ? device->points.size() : GuessDxgiPoints(bytes, file.findings);
  file.ramp = Tabulate(points, [&](size_t c, size_t i) { return DxgiEntry(bytes, c, i); });
  for (size_t c = 0; c < 3; ++c) {
    if (device) file.ramp.channels[c].inputs = device->points;
    file.ramp.after.scale[c] = ReadFloat(bytes, 4 * c);
    file.ramp.after.offset[c] = ReadFloat(bytes, 12 + 4 * c);
  }
  // Programs leave the two fields at zero where the device has no use for them.
  const bool unset = !device && file.ramp.after == ScaleOffset{.scale = {0, 0, 0}};
  const bool unsupported = device && !device->has_scale_offset && file.ramp.after != ScaleOffset{};
  if (unset) {
    file.findings.push_back({"zero-scale", Severity::kWarning,
                             "its scale is zero, which is black unless the device ignores scale and offset; "
                             "if it does, say so with --caps"});
  }
  if (unsupported) {
    file.ramp.after = {};
    file.findings.push_back({"scale-ignored", Severity::kNote, "the device ignores its scale and offset"});
  }
  return file;
}

Bytes WritePlanar(const Ramp& ramp, int bits, std::endian order) {
  Bytes out;
  for (const Channel& channel : ramp.channels) {
    for (const double value : channel.outputs) {
      const auto code = static_cast<uint16_t>(Quantize(value, bits));
      if (bits == 8) {
        out.push_back(static_cast<uint8_t>(code));
      } else {
        AppendLittle(out, order == std::endian::big ? SwapBytes(code) : code);
      }
    }
  }
  return out;
}

Bytes WriteDrm(const Ramp& ramp) {
  Bytes out;
  for (size_t i = 0; i < ramp.entries(); ++i) {
    for (const Channel& channel : ramp.channels) {
      AppendLittle(out, static_cast<uint16_t>(Quantize(channel.outputs[i], 16)));
    }
    AppendLittle<uint16_t>(out, 0);
  }
  return out;
}

Bytes WriteDxgi(const Ramp& ramp) {
  Bytes out;
  for (const double scale : ramp.after.scale) AppendLittle(out, static_cast<float>(scale));
  for (const double offset : ramp.after.offset) AppendLittle(out, static_cast<float>(offset));
  for (size_t i = 0; i < ramp.entries(); ++i) {
    for (const Channel& channel : ramp.channels) AppendLittle(out, static_cast<float>(channel.outputs[i]));
  }
  out.resize(kDxgiBytes);
  return out;
}

}  // namespace lintex::ramp
