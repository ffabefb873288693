// Ramps and device capabilities as JSON.
#include "base/json.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/text.h"
#include "ramp/formats/formats.h"
#include "ramp/formats/lines.h"

namespace lintex::ramp {
namespace {

using Json = nlohmann::json;

// Overwrites #, // and /* */ comments with spaces, so that the lines and columns of errors stay true.
std::string BlankComments(std::string_view text) {
  std::string out(text);
  bool in_string = false;
  for (size_t i = 0; i < out.size(); ++i) {
    const std::string_view rest = text.substr(i);
    if (in_string && rest[0] == '\\') {
      ++i;
    } else if (rest[0] == '"') {
      in_string = !in_string;
    } else if (!in_string && (rest[0] == '#' || rest.starts_with("//") || rest.starts_with("/*"))) {
      const std::string_view closer = rest.starts_with("/*") ? "*/" : "\n";
      const size_t end = rest.find(closer, rest[0] == '#' ? 1 : 2);
      const size_t length = end == rest.npos ? rest.size() : end + closer.size();
      std::replace_if(
          &out[i], &out[i] + length, [](char c) { return c != '\n'; }, ' ');
      i += length - 1;
    }
  }
  return out;
}

Json ParseObject(std::string_view text) {
  Json root = ParseJson(BlankComments(text));
  if (!root.is_object()) Fail("line 1: the JSON is not an object");
  return root;
}

double NumberOf(const Json& value, std::string_view name) {
  if (!value.is_number()) Fail("{} must be a number, not {}", name, value.type_name());
  const auto number = value.get<double>();
  if (!(std::abs(number) <= kMaxTableValue)) Fail("{} is too large for a ramp", name);
  return number;
}

std::vector<double> NumbersOf(const Json& value, std::string_view name) {
  if (!value.is_array() || value.size() < 2 || value.size() > kMaxTableRows) {
    Fail("{} must be an array of 2 to {} numbers", name, kMaxTableRows);
  }
  std::vector<double> numbers;
  for (const Json& item : value)
    numbers.push_back(NumberOf(item, fmt::format("{}[{}]", name, numbers.size())));
  return numbers;
}

std::optional<int> BitsOf(const Json& root) {
  if (!root.contains("bits") || root["bits"].is_null()) return std::nullopt;
  const double bits = NumberOf(root["bits"], "bits");
  if (bits < 8 || bits > 16 || bits != std::floor(bits))
    Fail("bits is {}, not a whole number from 8 to 16", bits);
  return static_cast<int>(bits);
}

std::vector<double> JsonInputsOf(const Json& root, size_t entries) {
  if (!root.contains("inputs")) return EvenInputs(entries);
  const std::vector<double> inputs = NumbersOf(root["inputs"], "inputs");
  if (inputs.size() != entries) Fail("inputs has {} entries where red has {}", inputs.size(), entries);
  for (size_t i = 1; i < entries; ++i) {
    if (inputs[i] <= inputs[i - 1]) Fail("inputs[{}] is not above the one before it", i);
  }
  return SnapInputs(inputs);
}

// The position of `key` among `names`, ignoring letter case, '_' and '-'.
size_t FindKey(std::string_view key, std::span<const std::string_view> names) {
  std::string plain = ToLower(key);
  std::erase_if(plain, [](char c) { return c == '_' || c == '-'; });
  for (size_t i = 0; i < names.size(); ++i) {
    if (plain == ToLower(names[i])) return i;
  }
  Fail("unknown key {}; the keys are {}", Excerpt(key), Join(names));
}

void AppendArray(std::string& out, std::string_view key, std::span<const double> values,
                 std::optional<int> bits) {
  out += fmt::format(",\n  \"{}\": [", key);
  for (size_t i = 0; i < values.size(); ++i)
    out.append(i == 0 ? "" : ", ").append(CodeOrDecimal(values[i], bits));
  out += ']';
}

}  // namespace

bool LooksLikeJson(std::string_view text) { return Trim(BlankComments(text)).starts_with('{'); }

RampFile ReadJson(std::string_view text) {
  const Json root = ParseObject(text);
  if (root.contains("schema") && NumberOf(root["schema"], "schema") != 1) Fail("only schema 1 is known");
  RampFile file = {.bits = BitsOf(root)};
  for (size_t c = 0; c < 3; ++c) {
    const std::string name(kChannelNames[c]);
    if (!root.contains(name)) Fail("no \"{}\" key: a ramp has the arrays red, green and blue", name);
    std::vector<double>& values = file.ramp.channels[c].outputs = NumbersOf(root[name], name);
    const size_t entries = file.ramp.channels[0].outputs.size();
    if (values.size() != entries) Fail("{} has {} entries where red has {}", name, values.size(), entries);
    const bool all_whole = std::all_of(root[name].begin(), root[name].end(),
                                       [](const Json& item) { return item.is_number_integer(); });
    if (!file.bits && all_whole && *std::max_element(values.begin(), values.end()) > 16) {
      Fail("{} holds integer codes; add their depth, such as \"bits\": 16", name);
    }
    for (size_t i = 0; file.bits && i < entries; ++i) {
      if (values[i] < 0 || values[i] > MaxCode(*file.bits) || values[i] != std::floor(values[i])) {
        Fail("{}[{}] is {}, which is not a {}-bit code", name, i, values[i], *file.bits);
      }
      values[i] /= MaxCode(*file.bits);
    }
    file.ramp.channels[c].inputs = c == 0 ? JsonInputsOf(root, entries) : file.ramp.channels[0].inputs;
  }
  return file;
}

Device ReadDeviceJson(std::string_view text) {
  enum Key { kScaleOffset, kMax, kMin, kCount, kPositions };
  static constexpr std::string_view kKeys[] = {"ScaleAndOffsetSupported", "MaxConvertedValue",
                                               "MinConvertedValue", "NumGammaControlPoints",
                                               "ControlPointPositions"};
  const Json root = ParseObject(text);
  std::array<const Json*, std::size(kKeys)> values{};
  for (auto item = root.begin(); item != root.end(); ++item) values[FindKey(item.key(), kKeys)] = &*item;
  const auto number = [&](Key key) { return NumberOf(*values[key], kKeys[key]); };

  Device device;
  if (const Json* flag = values[kScaleOffset]) {
    device.has_scale_offset = flag->is_boolean() ? flag->get<bool>() : number(kScaleOffset) != 0;
  }
  if (values[kMax]) device.max_value = number(kMax);
  if (values[kMin]) device.min_value = number(kMin);
  if (values[kPositions]) device.points = NumbersOf(*values[kPositions], kKeys[kPositions]);
  if (values[kCount]) {
    const double count = number(kCount);
    if (count < 2 || count > static_cast<double>(device.points.size()) || count != std::floor(count)) {
      Fail("{} is {}, not a whole number from 2 to {}", kKeys[kCount], count, device.points.size());
    }
    // As in the structure, positions past the count mean nothing.
    device.points.resize(static_cast<size_t>(count));
    if (!values[kPositions]) device.points = EvenInputs(device.points.size());
  }
  return device;
}

std::string WriteJson(const Ramp& ramp, std::optional<int> bits) {
  std::string out = "{\n  \"schema\": 1";
  if (bits) out += fmt::format(",\n  \"bits\": {}", *bits);
  AppendArray(out, "inputs", ramp.channels[0].inputs, std::nullopt);
  for (size_t c = 0; c < 3; ++c) AppendArray(out, kChannelNames[c], ramp.channels[c].outputs, bits);
  return out + "\n}\n";
}

}  // namespace lintex::ramp
