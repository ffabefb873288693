#include "ramp/formats/lines.h"

#include "base/text.h"

namespace lintex::ramp {
namespace {

constexpr double kDigitRounding = 1e-5;

}  // namespace

std::string_view Unquote(std::string_view word) {
  const bool quoted = word.size() >= 2 && word.front() == '"' && word.back() == '"';
  return quoted ? Trim(word.substr(1, word.size() - 2)) : word;
}

std::vector<double> SnapInputs(std::vector<double> inputs) {
  if (IsEven(inputs, kDigitRounding)) return EvenInputs(inputs.size(), inputs.front(), inputs.back());
  return inputs;
}

bool CoversUnit(std::span<const double> inputs) {
  return inputs.front() <= kDigitRounding && inputs.back() >= 1 - kDigitRounding;
}

Ramp FromRows(const std::vector<double>& inputs, std::span<const Rgb> rows) {
  Ramp ramp = Tabulate(rows.size(), [&](size_t c, size_t i) { return rows[i][c]; });
  for (Channel& channel : ramp.channels) channel.inputs = inputs;
  return ramp;
}

std::string RampIdentifier(std::string_view name) {
  std::string out;
  for (const char c : ToLower(name) + " ") {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
      out += c;
    } else if (!out.empty() && out.back() != '_') {
      out += '_';
    }
  }
  if (out.empty() || out[0] <= '9') out.insert(0, "lintex_");
  return out + "ramp";
}

std::string CodeOrDecimal(double value, std::optional<int> bits) {
  return bits ? std::to_string(Quantize(value, *bits)) : Decimal(value);
}

std::string FixedRow(const Ramp& ramp, size_t index) {
  return fmt::format("{:.9f} {:.9f} {:.9f}", ramp.channels[0].outputs[index], ramp.channels[1].outputs[index],
                     ramp.channels[2].outputs[index]);
}

}  // namespace lintex::ramp
