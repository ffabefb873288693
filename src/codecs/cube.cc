#include "codecs/cube.h"

#include <fmt/ranges.h>

#include <cmath>

#include "base/table_lines.h"
#include "base/text.h"
#include "codecs/cube_text.h"
#include "findings/codes.h"

namespace lintex {
namespace {

using CubeTriple = CubeTable::Triple;

constexpr size_t kFoldedCubeSide = 65;  // The largest that grading programs commonly write.

// The entry at or below an input on one axis, and how far that input is on the way to the next.
struct CubeStep {
  size_t entry;
  double fraction;
};

CubeStep LocateInCube(const CubeTable& table, size_t channel, double input) {
  const double unit = (input - table.first[channel]) / (table.last[channel] - table.first[channel]);
  const double place = std::clamp(unit, 0.0, 1.0) * static_cast<double>(table.size - 1);
  const size_t entry = std::min(static_cast<size_t>(place), table.size - 2);
  return {entry, place - static_cast<double>(entry)};
}

CubeTriple LookUpCurves(const CubeTable& curves, CubeTriple rgb) {
  for (size_t c = 0; c < 3; ++c) {
    const CubeStep step = LocateInCube(curves, c, rgb[c]);
    rgb[c] = std::lerp(curves.rows[step.entry][c], curves.rows[step.entry + 1][c], step.fraction);
  }
  return rgb;
}

// Trilinear, as a GPU filters.
CubeTriple LookUpVolume(const CubeTable& volume, const CubeTriple& rgb) {
  const std::array steps = {LocateInCube(volume, 0, rgb[0]), LocateInCube(volume, 1, rgb[1]),
                            LocateInCube(volume, 2, rgb[2])};
  CubeTriple sum{};
  for (size_t corner = 0; corner < 8; ++corner) {
    size_t row = 0;
    double weight = 1;
    for (const size_t axis : {2U, 1U, 0U}) {
      const size_t next = corner >> axis & 1;
      row = row * volume.size + steps[axis].entry + next;
      weight *= next != 0 ? steps[axis].fraction : 1 - steps[axis].fraction;
    }
    for (size_t c = 0; c < 3; ++c) sum[c] += weight * volume.rows[row][c];
  }
  return sum;
}

// The input of a row of the volume, moved by `shift` entries along each axis.
CubeTriple InputOfRow(const CubeTable& volume, size_t row, double shift = 0) {
  CubeTriple rgb{};
  for (size_t c = 0; c < 3; ++c, row /= volume.size) {
    const double unit =
        (static_cast<double>(row % volume.size) + shift) / static_cast<double>(volume.size - 1);
    rgb[c] = std::lerp(volume.first[c], volume.last[c], std::min(unit, 1.0));
  }
  return rgb;
}

CubeTable FoldCurves(const CubeTables& tables, size_t size, std::vector<Finding>& findings) {
  const auto exact = [&](const CubeTriple& rgb) {
    return LookUpVolume(tables.volume, LookUpCurves(tables.curves, rgb));
  };
  CubeTable folded = {size, tables.curves.first, tables.curves.last};
  folded.rows.resize(folded.size * folded.size * folded.size);
  for (size_t row = 0; row < folded.rows.size(); ++row) folded.rows[row] = exact(InputOfRow(folded, row));
  double miss = 0;
  for (size_t row = 0; row < folded.rows.size(); ++row) {
    const CubeTriple middle = InputOfRow(folded, row, 0.5);
    const CubeTriple wanted = exact(middle);
    const CubeTriple got = LookUpVolume(folded, middle);
    for (size_t c = 0; c < 3; ++c) miss = std::max(miss, 255 * std::abs(got[c] - wanted[c]));
  }
  findings.push_back(MakeFinding(FindingCode::kTableResampled,
                                 miss < 0.5 ? Severity::kNote : Severity::kWarning,
                                 fmt::format("its 1D table is folded into a 3D table of {} a side, which "
                                             "misses by {:.2g} of 255 between entries",
                                             folded.size, miss)));
  return folded;
}

}  // namespace

SourceImage DecodeCube(ByteView bytes, const DecodeOptions& options) {
  CubeTables tables = ParseCube(DecodeText(bytes), CubeKind::kVolume);
  SourceImage image = {.file_type = FileType::kCube, .is_color_table = true};
  const bool has_curves = tables.curves.size > 0;
  const size_t size = std::max(tables.volume.size, has_curves ? kFoldedCubeSide : 0);
  CheckLimits(options.limits, size, size, size);
  const CubeTable table = has_curves ? FoldCurves(tables, size, image.findings) : std::move(tables.volume);
  if (table.first != CubeTable().first || table.last != CubeTable().last) {
    image.findings.push_back(
        MakeWarning(FindingCode::kTableDomain,
                    fmt::format("its inputs run from {} to {}, which the texture cannot record",
                                fmt::join(table.first, ","), fmt::join(table.last, ",")),
                    "in the shader, scale that range to 0..1 before the lookup"));
  }
  const auto side = static_cast<int>(size);
  image.shape = {.width = side, .height = side, .depth = side, .dimensions = Dimensions::k3d};
  image.pixels = Image(side, side * side, {SampleType::kF32, 3});
  uint8_t* to = image.pixels.Row(0);
  for (const CubeTriple& row : table.rows) {
    for (const double value : row) {
      StoreAs(to, static_cast<float>(value));
      to += sizeof(float);
    }
  }
  return image;
}

DecodedSize EstimateCubeSize(ByteView bytes) {
  // The text twice, the rows as doubles, and the result.
  constexpr uint64_t kBytesPerEntry = 128;
  for (LineReader lines(AsText(bytes)); lines.Next();) {
    const std::vector<std::string_view> words = WordsOfLine(lines.text());
    if (ParseDouble(words[0])) break;
    if (ToLower(words[0]) != "lut_3d_size") continue;
    const auto side = static_cast<uint64_t>(
        std::clamp<int64_t>(ParseInteger(words.back()).value_or(0), kFoldedCubeSide, kMaxCubeSide));
    return {side * side * side, kBytesPerEntry};
  }
  return {};
}

}  // namespace lintex
