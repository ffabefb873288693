#include "store/record.h"

#include <charconv>

namespace lintex {
namespace {

// These two are the one place that knows the order of a line's fields.
template <typename AnyRecord, typename Visit>
void ForEachOutputField(AnyRecord& record, const Visit& visit) {
  for (auto* name : {&record.output_name, &record.named_in}) visit(*name);
  for (auto* digest : {&record.settings, &record.output.stamp, &record.output.content, &record.size_and_time})
    visit(*digest);
  visit(record.report);
}

template <typename AnyInput, typename Visit>
void ForEachInputField(AnyInput& input, const Visit& visit) {
  visit(input.index);
  for (auto* name : {&input.path, &input.embedded}) visit(*name);
  for (auto* digest : {&input.version.stamp, &input.version.content}) visit(*digest);
}

void PrintField(uint64_t number, std::string& line) { line += fmt::format("{:x}", number); }

void PrintField(const std::string& text, std::string& line) {
  for (const char c : text) {
    if (c == '%' || c == '\t' || c == '\n') {
      line += fmt::format("%{:02X}", int{c});
    } else {
      line += c;
    }
  }
}

void ParseField(std::string_view field, uint64_t& number) {
  const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), number, 16);
  if (error != std::errc() || end != field.data() + field.size()) Fail("a number is damaged");
}

void ParseField(std::string_view field, std::string& text) {
  for (size_t at = field.find('%'); at != std::string_view::npos; at = field.find('%')) {
    uint64_t code = 0;
    ParseField(AsText(Slice(AsBytes(field), at + 1, 2)), code);
    text.append(field.substr(0, at)).push_back(static_cast<char>(code));
    field.remove_prefix(at + 3);
  }
  text.append(field);
}

class FieldReader {
 public:
  explicit FieldReader(std::string_view line) : fields_(Split(line, '\t')) {
    Digest checksum = kNoDigest;
    Read(checksum);
    if (checksum != DigestOf(line.substr(fields_[0].size()))) Fail("the checksum is wrong");
  }

  bool at_end() const { return next_ == fields_.size(); }

  template <typename... Fields>
  void Read(Fields&... fields) {
    (ParseField(Next(), fields), ...);
  }

 private:
  std::string_view Next() {
    if (at_end()) Fail("a field is missing");
    return fields_[next_++];
  }

  std::vector<std::string_view> fields_;
  size_t next_ = 0;
};

Record ReadLayout1(FieldReader& fields) {
  Record record;
  InputRecord& source = record.inputs.emplace_back();
  FileVersion paired;  // Not kept, since what another version of lintex made is made again anyway.
  fields.Read(record.output_name, source.path, source.embedded, record.settings, source.version.stamp,
              source.version.content, paired.stamp, paired.content, record.output.stamp,
              record.output.content, record.size_and_time, record.report);
  // It did not record how the source was found, so it may have been named.
  record.named_in = ToUtf8(PathFromUtf8("./" + source.path).parent_path());
  return record;
}

Record ReadLayout2(FieldReader& fields) {
  Record record;
  const auto read = [&](auto& field) { fields.Read(field); };
  ForEachOutputField(record, read);
  while (record.inputs.empty() || !fields.at_end()) ForEachInputField(record.inputs.emplace_back(), read);
  return record;
}

bool StaysInside(const std::string& name) {
  const fs::path path = PathFromUtf8(name);
  return !path.empty() && !path.has_root_path() && std::find(path.begin(), path.end(), "..") == path.end();
}

template <typename... Numbers>
Digest DigestOfNumbers(Numbers... numbers) {
  Bytes bytes;
  (AppendLittle(bytes, numbers), ...);
  return DigestOf(bytes);
}

}  // namespace

// No program can set the change time, so it shows an edit that keeps the size and the modification time.
Digest DigestOfStamp(const os::FileStamp& stamp) {
  return DigestOfNumbers(stamp.size, stamp.modified.count(), stamp.changed.count(), stamp.id.number);
}

bool IsRecordedOutput(const Record& record, const fs::path& path) {
  std::error_code ignored;
  const std::optional<os::FileStamp> stamp = os::StampOf(path);
  if (!stamp || !fs::is_regular_file(fs::symlink_status(path, ignored))) return false;
  if (record.output.content == kNoDigest)
    return DigestOfNumbers(stamp->size, stamp->modified.count()) == record.size_and_time;
  if (DigestOfStamp(*stamp) == record.output.stamp) return true;
  const bool is_from_layout_1 = record.size_and_time != kNoDigest;
  return record.output.content == (is_from_layout_1 ? DigestOfFile(path) : PiecewiseDigest::OfFile(path));
}

std::string ToLine(const Record& record) {
  std::string fields;
  const auto print = [&](const auto& field) { PrintField(field, fields += '\t'); };
  ForEachOutputField(record, print);
  for (const InputRecord& input : record.inputs) ForEachInputField(input, print);
  return fmt::format("\n{:x}{}", DigestOf(fields), fields);
}

Record FromLine(std::string_view line, StateLayout layout) {
  FieldReader fields(line);
  Record record = layout == StateLayout::k1 ? ReadLayout1(fields) : ReadLayout2(fields);
  if (!StaysInside(record.output_name)) Fail("the output is outside the folder");
  return record;
}

}  // namespace lintex
