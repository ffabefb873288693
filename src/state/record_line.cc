#include "state/record_line.h"

#include <charconv>

#include "base/folder.h"

namespace lintex {
namespace {

// The one place that knows the order of a line's fields.
template <typename AnyRecord, typename Visit>
void ForEachField(AnyRecord& record, const Visit& visit) {
  visit(record.output_name, record.kind, record.source, record.embedded, record.named_in, record.rules,
        record.flags, record.output.stamp, record.output.content, record.size_and_time, record.main_output,
        record.settings, record.inputs, record.side_files, record.reports, record.announced);
}

class FieldWriter {
 public:
  template <typename... Fields>
  void Write(const Fields&... fields) {
    (WriteOne(fields), ...);
  }

  const std::string& text() const { return text_; }

 private:
  void WriteOne(uint64_t number) { text_ += fmt::format("\t{:x}", number); }
  void WriteOne(OutputKind kind) { WriteOne(static_cast<uint64_t>(kind)); }
  void WriteOne(const WideDigest& digest) { Write(digest.high, digest.low); }
  void WriteOne(const InputRecord& input) { Write(input.index, input.version.stamp, input.version.content); }

  void WriteOne(const std::string& text) {
    text_ += '\t';
    for (const char c : text) {
      if (c == '%' || c == '\t' || c == '\n') {
        text_ += fmt::format("%{:02X}", int{c});
      } else {
        text_ += c;
      }
    }
  }

  template <typename Element>
  void WriteOne(const std::vector<Element>& list) {
    WriteOne(uint64_t{list.size()});
    for (const Element& element : list) WriteOne(element);
  }

  std::string text_;
};

uint64_t ParseHex(std::string_view field) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), number, 16);
  if (error != std::errc() || end != field.data() + field.size()) Fail("a number is damaged");
  return number;
}

class FieldReader {
 public:
  explicit FieldReader(std::string_view line) : fields_(Split(line, '\t')) {
    if (ParseHex(Next()) != DigestOf(line.substr(fields_[0].size()))) Fail("the checksum is wrong");
  }

  template <typename... Fields>
  void Read(Fields&... fields) {
    (ReadOne(fields), ...);
  }

  void Skip(int count) {
    while (count-- > 0) Next();
  }

 private:
  std::string_view Next() {
    if (next_ == fields_.size()) Fail("a field is missing");
    return fields_[next_++];
  }

  void ReadOne(uint64_t& number) { number = ParseHex(Next()); }
  void ReadOne(WideDigest& digest) { Read(digest.high, digest.low); }
  void ReadOne(InputRecord& input) { Read(input.index, input.version.stamp, input.version.content); }

  void ReadOne(OutputKind& kind) {
    const uint64_t number = ParseHex(Next());
    if (number > static_cast<uint64_t>(OutputKind::kSideFile)) Fail("the kind is unknown");
    kind = static_cast<OutputKind>(number);
  }

  void ReadOne(std::string& text) {
    std::string_view field = Next();
    for (size_t at = field.find('%'); at != std::string_view::npos; at = field.find('%')) {
      const uint64_t code = ParseHex(AsText(Slice(AsBytes(field), at + 1, 2)));
      text.append(field.substr(0, at)).push_back(static_cast<char>(code));
      field.remove_prefix(at + 3);
    }
    text.append(field);
  }

  template <typename Element>
  void ReadOne(std::vector<Element>& list) {
    for (uint64_t left = ParseHex(Next()); left > 0; --left) ReadOne(list.emplace_back());
  }

  std::vector<std::string_view> fields_;
  size_t next_ = 0;
};

Record ReadLayout1(FieldReader& fields) {
  Record record;
  fields.Read(record.output_name, record.source, record.embedded);
  fields.Skip(5);  // The settings, and the versions of the source and of its paired map.
  fields.Read(record.output.stamp, record.output.content, record.size_and_time);
  // It did not record how the source was found, so it may have been named.
  record.named_in = ToUtf8(PathFromUtf8("./" + record.source).parent_path());
  return record;
}

// Layout 2 had no kinds, but the names tell them.
void InferKind(Record& record) {
  if (!record.embedded.empty()) return;
  const size_t folder_size = record.output_name.rfind('/') + 1;
  const std::string output = record.output_name.substr(folder_size);
  const std::string source = record.source.substr(record.source.rfind('/') + 1);
  if (IsListed(ExtensionOf(source), ".gltf .glb")) {
    record.kind = output == source ? OutputKind::kModel : OutputKind::kSideFile;
    if (output != source) record.main_output = record.output_name.substr(0, folder_size) + source;
  } else if (StemOf(output) != StemOf(source) && StemOf(output) != source) {
    record.kind = OutputKind::kByRule;
  }
}

Record ReadLayout2(FieldReader& fields) {
  Record record;
  fields.Read(record.output_name, record.named_in, record.settings.high, record.output.stamp,
              record.output.content, record.size_and_time);
  fields.Skip(2);  // The report, and the index of the first input.
  fields.Read(record.source, record.embedded);
  fields.Skip(1);
  fields.Read(record.settings.low);  // The input's content. The files of one model agree in both halves.
  InferKind(record);
  return record;
}

Record ReadLayout3(FieldReader& fields) {
  Record record;
  ForEachField(record, [&](auto&... each) { fields.Read(each...); });
  return record;
}

bool StaysInside(const std::string& name) {
  const fs::path path = PathFromUtf8(name);
  return !path.empty() && !path.has_root_path() && std::find(path.begin(), path.end(), "..") == path.end();
}

}  // namespace

std::string ToLine(const Record& record) {
  FieldWriter fields;
  ForEachField(record, [&](const auto&... each) { fields.Write(each...); });
  return fmt::format("\n{:x}{}", DigestOf(fields.text()), fields.text());
}

Record FromLine(std::string_view line, StateLayout layout) {
  FieldReader fields(line);
  Record record = layout == StateLayout::k1   ? ReadLayout1(fields)
                  : layout == StateLayout::k2 ? ReadLayout2(fields)
                                              : ReadLayout3(fields);
  if (!StaysInside(record.output_name) || !std::ranges::all_of(record.side_files, StaysInside))
    Fail("the output is outside the folder");
  return record;
}

}  // namespace lintex
