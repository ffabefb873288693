// Tables as lintex, spreadsheets and scripts save them.
#include "base/text.h"
#include "ramp/formats/formats.h"
#include "ramp/formats/lines.h"

namespace lintex::ramp {
namespace {

// The cells of a line, without the empty ones that a spreadsheet leaves at its ends.
std::vector<std::string> SplitCells(std::string_view line) {
  std::string outside_quotes;
  bool quoted = false;
  for (const char c : line) {
    quoted ^= c == '"';
    outside_quotes += quoted ? '"' : c;
  }
  // A comma ranks below these because, beside them, it is a decimal mark.
  char separator = ' ';
  for (const char candidate : {',', '\t', '|', ';'}) {
    const bool pads_comma = candidate == '\t' && outside_quotes.find(",\t") != std::string::npos;
    if (!pads_comma && outside_quotes.find(candidate) != std::string::npos) separator = candidate;
  }
  std::vector<std::string> cells;
  for (const std::string_view part : Split(outside_quotes, separator)) {
    std::string cell(Unquote(Trim(line.substr(part.data() - outside_quotes.data(), part.size()))));
    std::replace(cell.begin(), cell.end(), ',', '.');
    const bool is_padding = cell.empty() && (cells.empty() || separator == ' ' || separator == '\t');
    if (!is_padding) cells.push_back(std::move(cell));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

struct Columns {
  size_t count = 0;
  std::optional<size_t> input;
  std::array<size_t, 3> channels{};
  std::optional<int> bits;  // From a heading such as "red16".
};

// What a row of headings says.
struct Headings {
  size_t count = 0;
  bool first_is_blank = false;  // As over the index that pandas and R write. It is not in the count.
  std::optional<size_t> input;
  std::array<std::optional<size_t>, 3> channels;
  std::optional<int> bits;
};

Headings ReadHeadings(std::string_view line, std::span<const std::string> cells) {
  Headings headings = {
      .count = cells.size(),
      .first_is_blank = line.starts_with(',') || line.starts_with(';') || line.starts_with("\"\"")};
  for (size_t i = 0; i < cells.size(); ++i) {
    const std::string heading = ToLower(cells[i]);
    const std::string word = heading.substr(0, heading.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    if (word == "input" || (word == "index" && !headings.input)) headings.input = i;
    for (size_t c = 0; c < 3; ++c) {
      if (word != kChannelNames[c] && word != kChannelNames[c].substr(0, 1)) continue;
      if (!headings.channels[c]) headings.channels[c] = i;
      const int64_t bits = ParseInteger(heading.substr(word.size())).value_or(0);
      if (bits >= 8 && bits <= 16) headings.bits = static_cast<int>(bits);
    }
  }
  return headings;
}

// Headings that name the three channels say where they are. Otherwise the order is input, red, green, blue.
Columns FindColumns(const LineReader& lines, size_t count, const Headings& headings) {
  const auto named = std::count_if(headings.channels.begin(), headings.channels.end(),
                                   [](const std::optional<size_t>& column) { return column.has_value(); });
  if (named < 3) {
    if (named > 0 && count == 3 && headings.count >= 3) {
      lines.FailHere("the headings above do not name all of red, green and blue");
    }
    if (count > 4)
      lines.FailHere("{} columns; headings must say which are input, red, green and blue", count);
    const size_t first = count % 2 == 0 ? 1 : 0;
    const size_t step = count > 2 ? 1 : 0;
    return {
        count, first == 1 ? std::optional<size_t>(0) : std::nullopt, {first, first + step, first + 2 * step}};
  }
  const size_t shift = headings.first_is_blank && count == headings.count + 1 ? 1 : 0;
  if (count != headings.count + shift) lines.FailHere("{} values under {} headings", count, headings.count);
  Columns columns = {.count = count, .bits = headings.bits};
  for (size_t c = 0; c < 3; ++c) columns.channels[c] = *headings.channels[c] + shift;
  const bool first_is_free = std::count(columns.channels.begin(), columns.channels.end(), 0) == 0;
  if (headings.input) {
    columns.input = *headings.input + shift;
  } else if (first_is_free) {
    columns.input = 0;
  }
  return columns;
}

struct Sheet {
  Columns columns;
  std::vector<double> inputs;
  std::vector<Rgb> rows;
  bool whole_inputs = true;  // Whether all are written as integers.
  bool whole_values = true;
};

void AddRow(const LineReader& lines, const std::vector<std::string>& cells, Sheet& sheet) {
  const Columns& columns = sheet.columns;
  if (cells.size() != columns.count) {
    lines.FailHere("{} values where the first row has {}", cells.size(), columns.count);
  }
  if (sheet.rows.size() == kMaxTableRows) lines.FailHere("more than {} rows", kMaxTableRows);
  if (columns.input) {
    const double input = lines.Number(cells[*columns.input]);
    if (!sheet.inputs.empty() && input <= sheet.inputs.back()) {
      lines.FailHere("the input must increase from row to row");
    }
    sheet.inputs.push_back(input);
    sheet.whole_inputs &= ParseInteger(cells[*columns.input]).has_value();
  }
  Rgb& row = sheet.rows.emplace_back();
  for (size_t c = 0; c < 3; ++c) {
    const std::string& cell = cells[columns.channels[c]];
    row[c] = lines.Number(cell);
    sheet.whole_values &= ParseInteger(cell).has_value();
    if (columns.bits && (row[c] < 0 || row[c] > MaxCode(*columns.bits) || !ParseInteger(cell))) {
      lines.FailHere("{} is not a {}-bit code", Excerpt(cell), *columns.bits);
    }
  }
}

// Whole numbers count rows or codes; decimals are the inputs themselves.
std::vector<double> InputsOf(const LineReader& lines, const Sheet& sheet) {
  std::vector<double> inputs = sheet.inputs;
  if (inputs.empty()) return EvenInputs(sheet.rows.size());
  if (sheet.whole_inputs && (inputs.front() == 0 || inputs.front() == 1)) {
    for (size_t i = 0; i < inputs.size(); ++i) {
      inputs[i] = (sheet.inputs[i] - sheet.inputs.front()) / (sheet.inputs.back() - sheet.inputs.front());
    }
  }
  if (!CoversUnit(inputs)) {
    lines.FailHere("the inputs run from {:g} to {:g}, not from 0 to 1; is the file cut short?",
                   inputs.front(), inputs.back());
  }
  return SnapInputs(std::move(inputs));
}

// The narrowest common depth that holds the codes, or none if the values are not codes.
std::optional<int> GuessBits(const LineReader& lines, const Sheet& sheet, Findings& findings) {
  double highest = 0;
  for (const Rgb& row : sheet.rows) highest = std::max({highest, row[0], row[1], row[2]});
  if (!sheet.whole_values || highest <= 1) return std::nullopt;
  for (const int bits : {8, 10, 12, 16}) {
    if (highest > MaxCode(bits)) continue;
    if (highest < MaxCode(bits)) {
      findings.push_back({"guessed-depth", Severity::kWarning,
                          fmt::format("its values reach {0} and are read as {1}-bit codes; headings such as "
                                      "red{1},green{1},blue{1} settle the depth",
                                      highest, bits)});
    }
    return bits;
  }
  lines.FailHere("the values reach {}, which is more than 16 bits hold", highest);
}

}  // namespace

RampFile ReadCsv(std::string_view text) {
  LineReader lines(text);
  Sheet sheet;
  Headings headings;
  while (lines.Next()) {
    const std::vector<std::string> cells = SplitCells(lines.text());
    if (cells.empty()) continue;
    if (sheet.rows.empty()) {
      // Words above the first row are a title or the headings. A row that is half numbers is damaged data.
      const auto numbers = std::count_if(
          cells.begin(), cells.end(), [](const std::string& cell) { return ParseDouble(cell).has_value(); });
      if (!ParseDouble(cells[0]) && 2 * static_cast<size_t>(numbers) < cells.size()) {
        headings = ReadHeadings(lines.text(), cells);
        continue;
      }
      sheet.columns = FindColumns(lines, cells.size(), headings);
    }
    AddRow(lines, cells, sheet);
  }
  if (sheet.rows.size() < 2) lines.FailHere("the file ends before two rows of numbers");
  RampFile file = {.ramp = FromRows(InputsOf(lines, sheet), sheet.rows)};
  file.bits = sheet.columns.bits ? sheet.columns.bits : GuessBits(lines, sheet, file.findings);
  for (Channel& channel : file.ramp.channels) {
    for (double& value : channel.outputs) value /= MaxCode(file.bits.value_or(1));
  }
  return file;
}

std::string WriteCsv(const Ramp& ramp, std::optional<int> bits) {
  std::string out = fmt::format("input,red{0},green{0},blue{0}\n", bits ? std::to_string(*bits) : "");
  for (size_t i = 0; i < ramp.entries(); ++i) {
    out += Decimal(ramp.channels[0].inputs[i]);
    for (const Channel& channel : ramp.channels)
      out.append(",").append(CodeOrDecimal(channel.outputs[i], bits));
    out += '\n';
  }
  return out;
}

}  // namespace lintex::ramp
