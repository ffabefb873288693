// The reader and the writer of each format. Readers throw the cause with its line or offset. Writers take a
// ramp that already has the spacing and the range of their format: see ramp/write.h.
#pragma once

#include <string>

#include "ramp/settings.h"

namespace lintex::ramp {

// raw.cc: operating systems' structures, little-endian.
inline constexpr size_t kDxgiBytes = 24 + 12 * kDxgiPoints;
double ReadFloat(ByteView bytes, size_t offset);  // Throws past kMaxTableValue.
RampFile ReadGdi(ByteView bytes);
RampFile ReadLegacy8(ByteView bytes);
RampFile ReadXrandr(ByteView bytes);
RampFile ReadDrm(ByteView bytes);
RampFile ReadDxgi(ByteView bytes, const std::optional<Device>& device);
Bytes WritePlanar(const Ramp& ramp, int bits, std::endian order = std::endian::little);
Bytes WriteDrm(const Ramp& ramp);
Bytes WriteDxgi(const Ramp& ramp);

// icc.cc: profiles.
struct Luminance {  // Of a display, in cd/m².
  double black = 0;
  double peak = 0;
};
struct ProfileSource {
  const RampFile* file = nullptr;  // If this is a profile, its other tags are kept.
  // Otherwise a new profile has sRGB's primaries and these curves.
  std::array<Transfer, 3> response = {kSrgb, kSrgb, kSrgb};
};
// As kIcc it reads the adapter's ramp, or else MHC2.
RampFile ReadProfile(ByteView bytes, FileFormat format, bool accept_plain);
Bytes WriteVcgtProfile(const Ramp& ramp, int bits, const ProfileSource& source, Findings& findings);
Bytes WriteMhc2Profile(const Ramp& ramp, std::optional<Luminance> luminance, const ProfileSource& source,
                       Findings& findings);

// cal.cc, cube.cc, csv.cc and json.cc take text that has been through DecodeText.
RampFile ReadCal(std::string_view text);
std::string WriteCal(const Ramp& ramp);

RampFile ReadCube(std::string_view text);
std::string WriteCube(const Ramp& ramp);

RampFile ReadCsv(std::string_view text);
std::string WriteCsv(const Ramp& ramp, std::optional<int> bits);

bool LooksLikeJson(std::string_view text);
RampFile ReadJson(std::string_view text);
Device ReadDeviceJson(std::string_view text);
std::string WriteJson(const Ramp& ramp, std::optional<int> bits);

// c_header.cc: several frames make an array. The table's identifier is derived from `name`.
std::string WriteHeader(std::span<const Ramp> frames, FileFormat format, std::string_view name);

// texture.cc: a row for each frame. Only a texture whose rows are all the same is read.
RampFile ReadRowTexture(ByteView bytes);
Bytes WriteRowTexture(std::span<const Ramp> frames, FileFormat format, int bits);

// shader.cc: the function's identifier is derived from `name`.
std::string WriteShader(const RampSettings& settings, const ScaleOffset& after, FileFormat language,
                        std::string_view name);

}  // namespace lintex::ramp
