#include "codecs/cube_text.h"

#include <span>

#include "base/table_lines.h"
#include "base/text.h"

namespace lintex {
namespace {

class CubeParser {
 public:
  CubeParser(std::string_view text, CubeKind kind) : lines_(text), kind_(kind) {}

  CubeTables Parse() && {
    size_t rows = 0;
    while (lines_.Next()) {
      const std::vector<std::string_view> words = WordsOfLine(lines_.text());
      if (rows == 0 && !ParseDouble(words[0])) {
        ReadKeyword(words[0], Values(words).subspan(1));
        continue;
      }
      if (rows == 0) EndHeader("data comes");
      if (rows++ == AllRows()) lines_.FailHere("more than the {} rows of {}", AllRows(), SizeKeyword());
      (rows <= tables_.curves.size ? tables_.curves : tables_.volume).rows.push_back(ReadTriple(words));
    }
    if (rows == 0) EndHeader("the file ends");
    if (rows < AllRows()) lines_.FailHere("truncated: {} of {} rows", rows, AllRows());
    return std::move(tables_);
  }

 private:
  using Values = std::span<const std::string_view>;

  std::string_view SizeKeyword() const { return kind_ == CubeKind::kCurves ? "LUT_1D_SIZE" : "LUT_3D_SIZE"; }
  size_t AllRows() const {
    return tables_.curves.size + tables_.volume.size * tables_.volume.size * tables_.volume.size;
  }

  void ExpectValues(Values values, size_t count) const {
    if (values.size() != count) lines_.FailHere("{} values where {} belong", values.size(), count);
  }

  CubeTable::Triple ReadTriple(Values values) const {
    ExpectValues(values, 3);
    return {lines_.Number(values[0]), lines_.Number(values[1]), lines_.Number(values[2])};
  }

  void ReadKeyword(std::string_view word, Values values) {
    const std::string keyword = ToLower(word);
    const bool is_3d = keyword.starts_with("lut_3d_");
    if (is_3d && kind_ == CubeKind::kCurves) {
      lines_.FailHere(
          "the file has a 3D table, which mixes channels; a ramp is one curve for each, and lintex convert "
          "makes a volume of it");
    }
    CubeTable& table = is_3d ? tables_.volume : tables_.curves;
    if (keyword == "lut_1d_size" || keyword == "lut_3d_size") {
      ExpectValues(values, 1);
      table.size = lines_.RowCount(values[0], is_3d ? kMaxCubeSide : kMaxTableRows);
    } else if (keyword == "lut_1d_input_range" || keyword == "lut_3d_input_range") {
      ExpectValues(values, 2);
      table.first.fill(lines_.Number(values[0]));
      table.last.fill(lines_.Number(values[1]));
    } else if (keyword == "domain_min") {
      domain_min_ = ReadTriple(values);
    } else if (keyword == "domain_max") {
      domain_max_ = ReadTriple(values);
    } else if (keyword != "title") {
      lines_.FailHere("{} is neither a number nor a .cube keyword that lintex knows", Excerpt(word));
    }
  }

  void EndHeader(std::string_view what_happens) {
    CubeTable& leading = tables_.curves.size > 0 ? tables_.curves : tables_.volume;
    if (leading.size == 0) lines_.FailHere("{} before {}", what_happens, SizeKeyword());
    if (kind_ == CubeKind::kVolume && tables_.volume.size == 0)
      Fail("it has a 1D table and no 3D one; lintex ramp convert makes a one-row texture of it");
    leading.first = domain_min_.value_or(leading.first);
    leading.last = domain_max_.value_or(leading.last);
    for (const CubeTable* table : {&tables_.curves, &tables_.volume}) {
      for (size_t c = 0; c < 3; ++c) {
        if (table->first[c] < table->last[c]) continue;
        lines_.FailHere("the {} domain, {:g} to {:g}, is empty", std::array{"red", "green", "blue"}[c],
                        table->first[c], table->last[c]);
      }
    }
  }

  LineReader lines_;
  CubeKind kind_;
  CubeTables tables_;
  // Of the table that applies first, which is known only at the header's end.
  std::optional<CubeTable::Triple> domain_min_;
  std::optional<CubeTable::Triple> domain_max_;
};

}  // namespace

CubeTables ParseCube(std::string_view text, CubeKind kind) { return CubeParser(text, kind).Parse(); }

}  // namespace lintex
