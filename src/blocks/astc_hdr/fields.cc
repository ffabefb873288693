#include "blocks/astc_hdr/fields.h"

namespace lintex::blocks::astc_hdr {
namespace {

const NearestValues& NearestValuesOf(astc::Range range) {
  static const auto tables = [] {
    std::array<NearestValues, astc::kRanges> made{};
    for (auto at = static_cast<size_t>(kCoarsestEndpoints); at < made.size(); ++at) {
      const astc::Quantizer& quantizer = astc::EndpointQuantizer(static_cast<astc::Range>(at));
      for (int up = 0, down = 255; up < 256; ++up, --down) {
        made[at].below[up] = quantizer.Nearest(up) == up ? static_cast<uint8_t>(up) : made[at].below[up - 1];
        made[at].above[down] =
            quantizer.Nearest(down) == down ? static_cast<uint8_t>(down) : made[at].above[down + 1];
      }
    }
    return made;
  }();
  return tables[static_cast<size_t>(range)];
}

}  // namespace

FieldWriter::FieldWriter(astc::Range range) : nearest_(&NearestValuesOf(range)) {}

float FieldWriter::Set(const EndpointField& field, float wanted) {
  const int least = field.least(), most = field.most(), mask = (1 << field.low_bits) - 1;
  const float exact = std::clamp(wanted / field.step(), static_cast<float>(least), static_cast<float>(most));
  // The codes next to it whose low bits, under those that the value has so far, make a value of the range.
  const int first = values_[field.value], last = first | mask;
  int down = static_cast<int>(exact - static_cast<float>(least)) + least, up = std::min(down + 1, most);
  const int below = nearest_->below[first | (down & mask)], above = nearest_->above[first | (up & mask)];
  down = (down & ~mask) + (below >= first ? below - first : nearest_->below[last] - last - 1);
  up = (up & ~mask) + (above <= last ? above - first : nearest_->above[first] - first + mask + 1);
  const bool is_up_nearer = static_cast<float>(up + down) < 2 * exact;
  const int code = down < least || (up <= most && is_up_nearer) ? up : down;
  values_[field.value] |= static_cast<uint8_t>(code & mask);
  for (int i = 0; i < field.high_bits; ++i) SetBit(field.high_places[i], code >> (field.low_bits + i));
  return static_cast<float>(code) * field.step();
}

}  // namespace lintex::blocks::astc_hdr
