// One-dimensional .cube tables.
#include "codecs/cube_text.h"
#include "ramp/formats/formats.h"
#include "ramp/formats/lines.h"

namespace lintex::ramp {

RampFile ReadCube(std::string_view text) {
  const CubeTable table = ParseCube(text, CubeKind::kCurves).curves;
  RampFile file = {.ramp = FromRows({}, table.rows)};
  for (size_t c = 0; c < 3; ++c)
    file.ramp.channels[c].inputs = EvenInputs(table.size, table.first[c], table.last[c]);
  return file;
}

std::string WriteCube(const Ramp& ramp) {
  std::string first;
  std::string last;
  for (const Channel& channel : ramp.channels) {
    first += fmt::format(" {}", channel.inputs.front());
    last += fmt::format(" {}", channel.inputs.back());
  }
  std::string out = fmt::format("LUT_1D_SIZE {}\n", ramp.entries());
  // The dialects differ only in how they give a range, so a file without one suits both.
  if (first != " 0 0 0" || last != " 1 1 1") out += fmt::format("DOMAIN_MIN{}\nDOMAIN_MAX{}\n", first, last);
  for (size_t i = 0; i < ramp.entries(); ++i) out += FixedRow(ramp, i) + "\n";
  return out;
}

}  // namespace lintex::ramp
