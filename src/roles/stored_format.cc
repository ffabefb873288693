#include "roles/stored_format.h"

#include "color/transfer.h"

namespace lintex {
namespace {

bool HasRoleWord(const NameHint& name) {
  const Meaning meaning = name.term.meaning;
  return meaning != Meaning::kNone && meaning != Meaning::kLeft && meaning != Meaning::kState;
}

Verdict WeighGpuFormat(const Verdict& apparent, const NameHint& name, const SourceImage& source,
                       const GpuFormat& gpu) {
  const std::string& format = source.texel_format;
  const std::string stored_as = "it is stored as " + format;
  const bool is_color = apparent.role == Role::kColor;
  const bool is_guess = apparent.confidence == Confidence::kLow;
  if (gpu.kind == GpuFormat::Kind::kSrgbUnorm) {
    const bool is_open = is_color ? is_guess : apparent.role == Role::kData && !HasRoleWord(name);
    return is_open ? Verdict{Role::kColor, Confidence::kHigh, stored_as} : apparent;
  }
  // A curve or primaries in the header say color, whatever the format.
  if (source.color.chromaticities || source.color.transfer.value_or(kLinear) != kLinear) return apparent;
  // No tool puts a picture into a format of two channels or of signed values, and hardly one into BC4.
  const bool is_for_data = source.is_signed || format.starts_with("BC5") || format.starts_with("R8G8_") ||
                           format.starts_with("R16G16_");
  if (is_for_data && apparent.role != Role::kNormal) return {Role::kData, Confidence::kHigh, stored_as};
  if (!is_color) return apparent;
  if (format.starts_with("BC4") && name.term.meaning != Meaning::kColor)
    return {Role::kData, Confidence::kLow, stored_as};
  // Linear with no primaries is how KTX2 says "not color".
  if (is_guess && gpu.kind == GpuFormat::Kind::kUnorm && source.color.transfer == kLinear)
    return {Role::kData, Confidence::kLow, "it is tagged linear with no primaries, as data is"};
  return apparent;
}

}  // namespace

Verdict WeighStoredFormat(const Verdict& apparent, const NameHint& name, const SourceImage& source) {
  // What lintex once left untouched takes no curve when it is converted again, whatever it looks like.
  if (source.cooked_role == Role::kUi) return {Role::kUi, Confidence::kHigh, "lintex cooked it as ui"};
  const bool is_named_color = name.term.firm && name.term.meaning == Meaning::kColor;
  const bool is_open = apparent.role == Role::kColor
                           ? !is_named_color
                           : apparent.role == Role::kData && apparent.confidence == Confidence::kLow;
  if (source.cooked_role && is_open) return {Role::kData, Confidence::kHigh, "lintex cooked it as not color"};
  return source.gpu_format ? WeighGpuFormat(apparent, name, source, *source.gpu_format) : apparent;
}

}  // namespace lintex
