// One-dimensional .cube tables, in Adobe's (IRIDAS) dialect and in Resolve's.
#include "base/text.h"
#include "ramp/formats/formats.h"
#include "ramp/formats/lines.h"

namespace lintex::ramp {
namespace {

struct CubeHeader {
  size_t rows = 0;
  Rgb first = {0, 0, 0};
  Rgb last = {1, 1, 1};
};

void ExpectValues(const LineReader& lines, std::span<const std::string_view> values, size_t count) {
  if (values.size() != count) lines.FailHere("{} values where {} belong", values.size(), count);
}

Rgb ReadTriple(const LineReader& lines, std::span<const std::string_view> values) {
  ExpectValues(lines, values, 3);
  return {lines.Number(values[0]), lines.Number(values[1]), lines.Number(values[2])};
}

void ReadKeyword(const LineReader& lines, std::span<const std::string_view> words, CubeHeader& header) {
  const std::string keyword = ToLower(words[0]);
  const std::span<const std::string_view> values = words.subspan(1);
  if (keyword == "lut_1d_size") {
    ExpectValues(lines, values, 1);
    header.rows = lines.RowCount(values[0]);
  } else if (keyword == "domain_min") {
    header.first = ReadTriple(lines, values);
  } else if (keyword == "domain_max") {
    header.last = ReadTriple(lines, values);
  } else if (keyword == "lut_1d_input_range") {
    ExpectValues(lines, values, 2);
    header.first.fill(lines.Number(values[0]));
    header.last.fill(lines.Number(values[1]));
  } else if (keyword.starts_with("lut_3d_")) {
    lines.FailHere("the file has a 3D table, which mixes channels; a ramp is one curve for each");
  } else if (keyword != "title") {
    lines.FailHere("{} is neither a number nor a keyword of a 1D .cube", Excerpt(words[0]));
  }
}

}  // namespace

RampFile ReadCube(std::string_view text) {
  LineReader lines(text);
  CubeHeader header;
  std::vector<Rgb> rows;
  while (lines.Next()) {
    const std::vector<std::string_view> words = SplitWords(lines.text());
    if (rows.empty() && !ParseDouble(words[0])) {
      ReadKeyword(lines, words, header);
      continue;
    }
    if (header.rows == 0) lines.FailHere("data comes before LUT_1D_SIZE");
    if (rows.size() == header.rows) lines.FailHere("more than the {} rows of LUT_1D_SIZE", header.rows);
    for (size_t c = 0; c < 3 && rows.empty(); ++c) {
      if (header.first[c] >= header.last[c]) {
        lines.FailHere("the {} domain, {:g} to {:g}, is empty", kChannelNames[c], header.first[c],
                       header.last[c]);
      }
    }
    rows.push_back(ReadTriple(lines, words));
  }
  if (header.rows == 0) lines.FailHere("the file ends before LUT_1D_SIZE");
  if (rows.size() < header.rows) lines.FailHere("truncated: {} of {} rows", rows.size(), header.rows);
  RampFile file = {.ramp = FromRows({}, rows)};
  for (size_t c = 0; c < 3; ++c) {
    file.ramp.channels[c].inputs = EvenInputs(rows.size(), header.first[c], header.last[c]);
  }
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
