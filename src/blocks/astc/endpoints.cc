#include "blocks/astc/endpoints.h"

#include <algorithm>
#include <span>

#include "blocks/astc/hdr_forms.h"

namespace lintex::blocks::astc {
namespace {

using EndpointPair = std::array<Endpoint, 2>;

constexpr int kMostHdr = 0xFFF;

EndpointPair Clamped(EndpointPair ends, int most) {
  for (Endpoint& end : ends) {
    for (int& channel : end) channel = std::clamp(channel, 0, most);
  }
  return ends;
}

EndpointPair Grays(int first, int second, int first_alpha, int second_alpha) {
  return {{{first, first, first, first_alpha}, {second, second, second, second_alpha}}};
}

int SignExtend(int value, int bits) {
  const int sign = 1 << (bits - 1);
  return ((value & (2 * sign - 1)) ^ sign) - sign;
}

// The pairs of values as they are, or as a base of 8 bits and an offset of 6.
EndpointPair ChannelPairs(const EndpointValues& v, int channels, bool has_offsets) {
  EndpointPair ends = Grays(255, 255, 255, 255);
  for (int c = 0; c < channels; ++c) {
    const int first = v[2 * c], second = v[2 * c + 1];
    ends[0][c] = has_offsets ? first >> 1 | (second & 0x80) : first;
    ends[1][c] = has_offsets ? ends[0][c] + SignExtend(second >> 1, 6) : second;
  }
  return ends;
}

// Endpoints that come brighter first are swapped, and their red and green drawn halfway to blue.
EndpointPair WithBlueContraction(const EndpointPair& ends) {
  const auto sum = [](const Endpoint& end) { return end[0] + end[1] + end[2]; };
  if (sum(ends[1]) >= sum(ends[0])) return ends;
  const auto contract = [](const Endpoint& end) {
    return Endpoint{(end[0] + end[2]) >> 1, (end[1] + end[2]) >> 1, end[2], end[3]};
  };
  return {contract(ends[1]), contract(ends[0])};
}

EndpointPair Scaled(const EndpointValues& v, int first_alpha, int second_alpha) {
  return {{{v[0] * v[3] >> 8, v[1] * v[3] >> 8, v[2] * v[3] >> 8, first_alpha},
           {v[0], v[1], v[2], second_alpha}}};
}

EndpointPair HdrGrayWide(const EndpointValues& v) {
  if (v[1] >= v[0]) return Grays(v[0] << 4, v[1] << 4, kHdrOne, kHdrOne);
  return Grays((v[1] << 4) + 8, (v[0] << 4) - 8, kHdrOne, kHdrOne);
}

EndpointPair HdrGrayNarrow(const EndpointValues& v) {
  const int shift = (v[0] & 0x80) != 0 ? 2 : 1, offset_mask = shift == 2 ? 0x1F : 0x0F;
  const int base = (v[1] & ~offset_mask) << 4 | (v[0] & 0x7F) << shift;
  return Grays(base, std::min(base + ((v[1] & offset_mask) << shift), kMostHdr), kHdrOne, kHdrOne);
}

// Gives the spare bits to their fields.
void PlaceSpareBits(std::string_view form, std::span<const BitPlace> spares, const EndpointValues& v,
                    std::span<int> fields) {
  for (size_t i = 0; i < spares.size(); ++i) {
    if (const std::optional<BitPlace> use = UseOfSpareBit(form, i))
      fields[use->word] |= (v[spares[i].word] >> spares[i].bit & 1) << use->bit;
  }
}

EndpointPair WithMajor(EndpointPair ends, int major) {
  for (Endpoint& end : ends) std::swap(end[0], end[major]);
  return Clamped(ends, kMostHdr);
}

EndpointPair HdrRgbScale(const EndpointValues& v) {
  const int bits = v[0] >> 6 | (v[1] >> 7) << 2 | (v[2] >> 7) << 3;
  const int form = bits < 12 ? bits & 3 : bits < 15 ? 4 : 5, major = bits < 12 ? bits >> 2 : bits % 15 & 3;
  std::array<int, 4> fields = {v[0] & 0x3F, v[1] & 0x1F, v[2] & 0x1F, v[3] & 0x1F};
  PlaceSpareBits(kScaleForms[form], kScaleSpares, v, fields);
  for (int& field : fields) field <<= ShiftOfScaleForm(form);
  const int red = fields[0], scale = fields[3];
  const int green = form == 5 ? fields[1] : red - fields[1], blue = form == 5 ? fields[2] : red - fields[2];
  return WithMajor({{{red - scale, green - scale, blue - scale, kHdrOne}, {red, green, blue, kHdrOne}}},
                   major);
}

EndpointPair HdrRgb(const EndpointValues& v) {
  const int major = v[4] >> 7 | (v[5] >> 7) << 1;
  if (major == 3) {
    return {{{v[0] << 4, v[2] << 4, (v[4] & 0x7F) << 5, kHdrOne},
             {v[1] << 4, v[3] << 4, (v[5] & 0x7F) << 5, kHdrOne}}};
  }
  const int form = v[1] >> 7 | (v[2] >> 7) << 1 | (v[3] >> 7) << 2;
  const int signed_bits = SignedBitsOfRgbForm(form);
  std::array<int, 6> fields = {
      v[0] | (v[1] & 0x40) << 2,    v[2] & 0x3F, v[3] & 0x3F, v[1] & 0x3F, SignExtend(v[4], signed_bits),
      SignExtend(v[5], signed_bits)};
  PlaceSpareBits(kRgbForms[form], kRgbSpares, v, fields);
  for (int& field : fields) field *= 1 << ShiftOfRgbForm(form);
  const auto [a, b0, b1, c, d0, d1] = fields;
  return WithMajor({{{a - c, a - b0 - c - d0, a - b1 - c - d1, kHdrOne}, {a, a - b0, a - b1, kHdrOne}}},
                   major);
}

EndpointPair WithAlpha(EndpointPair ends, int first, int second) {
  ends[0][3] = first, ends[1][3] = second;
  return ends;
}

EndpointPair HdrRgba(const EndpointValues& v) {
  const int form = v[6] >> 7 | (v[7] >> 7) << 1, first = v[6] & 0x7F, second = v[7] & 0x7F;
  if (form == 3) return WithAlpha(HdrRgb(v), first << 5, second << 5);
  const int base = first | (second << (form + 1) & 0x780), step = 16 >> form;
  return WithAlpha(HdrRgb(v), base * step,
                   std::clamp((base + SignExtend(second, 6 - form)) * step, 0, kMostHdr));
}

}  // namespace

std::array<Endpoint, 2> DecodeEndpoints(EndpointMode mode, const EndpointValues& values) {
  using enum EndpointMode;
  switch (mode) {
    case kGray:
      return Grays(values[0], values[1], 255, 255);
    case kGrayOffset: {
      const int base = values[0] >> 2 | (values[1] & 0xC0);
      return Grays(base, std::min(base + (values[1] & 0x3F), 255), 255, 255);
    }
    case kGrayAlpha:
    case kGrayAlphaOffset: {
      const EndpointPair ends = Clamped(ChannelPairs(values, 2, mode == kGrayAlphaOffset), 255);
      return Grays(ends[0][0], ends[1][0], ends[0][1], ends[1][1]);
    }
    case kRgbScale:
      return Scaled(values, 255, 255);
    case kRgbScaleAlpha:
      return Scaled(values, values[4], values[5]);
    case kRgb:
    case kRgba:
      return WithBlueContraction(ChannelPairs(values, ValuesOf(mode) / 2, false));
    case kRgbOffset:
    case kRgbaOffset:
      return Clamped(WithBlueContraction(ChannelPairs(values, ValuesOf(mode) / 2, true)), 255);
    case kHdrGrayWide:
      return HdrGrayWide(values);
    case kHdrGrayNarrow:
      return HdrGrayNarrow(values);
    case kHdrRgbScale:
      return HdrRgbScale(values);
    case kHdrRgb:
      return HdrRgb(values);
    case kHdrRgbLdrAlpha:
      return WithAlpha(HdrRgb(values), values[6], values[7]);
    case kHdrRgba:
      break;
  }
  return HdrRgba(values);
}

}  // namespace lintex::blocks::astc
