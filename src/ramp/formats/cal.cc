// ArgyllCMS calibration files: CGATS text, of which only the first table is the ramp.
#include "base/text.h"
#include "ramp/formats/formats.h"
#include "ramp/formats/lines.h"

namespace lintex::ramp {
namespace {

constexpr std::array<std::string_view, 4> kFields = {"RGB_I", "RGB_R", "RGB_G", "RGB_B"};

struct CalHeader {
  std::vector<std::string_view> fields;
  std::optional<size_t> rows;
};

// Reads up to BEGIN_DATA.
CalHeader ReadHeader(LineReader& lines, Findings& findings) {
  CalHeader header;
  bool in_format = false;
  while (lines.Next()) {
    const std::vector<std::string_view> words = WordsOfLine(lines.text());
    const std::string_view value = Unquote(words.back());
    if (words[0] == "BEGIN_DATA") return header;
    if (in_format || words[0] == "BEGIN_DATA_FORMAT") {
      for (const std::string_view word : words) {
        in_format = word != "END_DATA_FORMAT";
        if (in_format && word != "BEGIN_DATA_FORMAT") header.fields.push_back(Unquote(word));
      }
    } else if (words[0] == "NUMBER_OF_SETS") {
      header.rows = lines.RowCount(value);
    } else if (words[0] == "DEVICE_CLASS" && value != "DISPLAY") {
      lines.FailHere("DEVICE_CLASS is {}; only a DISPLAY calibration is a ramp", Excerpt(value));
    } else if (words[0] == "TV_OUTPUT_ENCODING" && value == "YES") {
      findings.push_back(
          {"tv-encoding", Severity::kWarning,
           "it asks its loader for video levels (16 to 235); the curves are read without them"});
    }
  }
  lines.FailHere("the file ends before BEGIN_DATA");
}

std::array<size_t, 4> FindCalColumns(const LineReader& lines, std::span<const std::string_view> fields) {
  std::array<size_t, 4> columns{};
  for (size_t i = 0; i < columns.size(); ++i) {
    columns[i] = static_cast<size_t>(std::find(fields.begin(), fields.end(), kFields[i]) - fields.begin());
    if (columns[i] == fields.size()) lines.FailHere("the data format has no {} field", kFields[i]);
  }
  return columns;
}

}  // namespace

RampFile ReadCal(std::string_view text) {
  LineReader lines(text);
  RampFile file;
  const CalHeader header = ReadHeader(lines, file.findings);
  const std::array<size_t, 4> columns = FindCalColumns(lines, header.fields);
  std::vector<double> inputs;
  std::vector<Rgb> rows;
  while (true) {
    if (!lines.Next()) lines.FailHere("truncated: the file ends before END_DATA");
    if (lines.text() == "END_DATA") break;
    const std::vector<std::string_view> words = WordsOfLine(lines.text());
    if (words.size() != header.fields.size()) {
      lines.FailHere("{} values where the data format has {}", words.size(), header.fields.size());
    }
    if (rows.size() == kMaxTableRows) lines.FailHere("more than {} rows", kMaxTableRows);
    const auto field = [&](size_t i) { return lines.Number(words[columns[i]]); };
    if (!inputs.empty() && field(0) <= inputs.back()) lines.FailHere("RGB_I must increase from row to row");
    inputs.push_back(field(0));
    rows.push_back({field(1), field(2), field(3)});
  }
  if (header.rows && *header.rows != rows.size()) {
    lines.FailHere("{} rows where NUMBER_OF_SETS says {}", rows.size(), *header.rows);
  }
  if (rows.size() < 2 || !CoversUnit(inputs)) lines.FailHere("RGB_I does not run from 0 to 1");
  file.ramp = FromRows(SnapInputs(std::move(inputs)), rows);
  return file;
}

std::string WriteCal(const Ramp& ramp) {
  std::string out = fmt::format(
      "CAL\n\n"
      "DESCRIPTOR \"Display calibration curves\"\n"
      "ORIGINATOR \"lintex\"\n"
      "DEVICE_CLASS \"DISPLAY\"\n"
      "COLOR_REP \"RGB\"\n\n"
      "NUMBER_OF_FIELDS 4\n"
      "BEGIN_DATA_FORMAT\n{}\nEND_DATA_FORMAT\n\n"
      "NUMBER_OF_SETS {}\n"
      "BEGIN_DATA\n",
      Join(kFields, " "), ramp.entries());
  for (size_t i = 0; i < ramp.entries(); ++i) {
    out += fmt::format("{:.9f} {}\n", ramp.channels[0].inputs[i], FixedRow(ramp, i));
  }
  return out + "END_DATA\n";
}

}  // namespace lintex::ramp
