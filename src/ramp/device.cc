#include "ramp/device.h"

#include "base/text.h"
#include "ramp/formats/formats.h"

namespace lintex::ramp {
namespace {

constexpr size_t kCapabilitiesBytes = 16 + 4 * kDxgiPoints;

Device ReadCapabilities(ByteView bytes) {
  if (bytes.size() != kCapabilitiesBytes) {
    Fail("not JSON, and it ends at offset {} where DXGI_GAMMA_CONTROL_CAPABILITIES has {} bytes",
         bytes.size(), kCapabilitiesBytes);
  }
  const auto count = ReadLittle<uint32_t>(bytes, 12);
  if (count > kDxgiPoints) Fail("offset 12: {} control points; DXGI has at most {}", count, kDxgiPoints);
  Device device = {.points = std::vector<double>(count),
                   .min_value = ReadFloat(bytes, 8),
                   .max_value = ReadFloat(bytes, 4),
                   .has_scale_offset = ReadLittle<uint32_t>(bytes, 0) != 0};
  for (size_t i = 0; i < count; ++i) device.points[i] = ReadFloat(bytes, 16 + 4 * i);
  return device;
}

}  // namespace

Device DecodeDevice(ByteView bytes) {
  const std::string text = DecodeText(bytes);
  Device device = LooksLikeJson(text) ? ReadDeviceJson(text) : ReadCapabilities(bytes);
  const std::vector<double>& points = device.points;
  if (points.size() < 2 || points.size() > kDxgiPoints) {
    Fail("{} control points; a device has 2 to {}", points.size(), kDxgiPoints);
  }
  for (size_t i = 1; i < points.size(); ++i) {
    if (points[i] <= points[i - 1]) {
      Fail("control point {} is at {:g}, after one at {:g}; positions must increase", i, points[i],
           points[i - 1]);
    }
  }
  if (device.min_value >= device.max_value) {
    Fail("MinConvertedValue ({:g}) is not below MaxConvertedValue ({:g})", device.min_value,
         device.max_value);
  }
  return device;
}

}  // namespace lintex::ramp
