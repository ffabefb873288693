#include "usage/stored_format.h"

#include "base/folder.h"
#include "color/transfer.h"
#include "usage/vocabulary.h"

namespace lintex {
namespace {

Verdict WeighGpuFormat(const Verdict& apparent, const NameHint& name, const SourceImage& source,
                       const TexelFormat& format) {
  const std::string stored_as = "it is stored as " + format.Name();
  const bool is_color = apparent.role == Role::kColor;
  const bool is_guess = apparent.confidence == Confidence::kLow;
  if (format.is_srgb()) {
    const bool is_open = is_guess && (is_color || source.is_by_lintex ||
                                      (apparent.role == Role::kData && !name.term.NamesRole()));
    return is_open ? Verdict{Role::kColor, Confidence::kHigh, stored_as} : apparent;
  }
  // A curve or primaries in the header say color, whatever the format.
  if (source.color.chromaticities || source.color.transfer.value_or(kLinear) != kLinear) return apparent;
  // No tool puts a picture into a format of two channels or of signed values, and hardly one into BC4.
  const bool is_for_data = format.is_signed() || (format.channels() == 2 && !format.has_alpha());
  if (is_for_data && apparent.role != Role::kNormal) return {Role::kData, Confidence::kHigh, stored_as};
  if (!is_color) return apparent;
  if (format.packing == Packing::kBc4 && name.term.meaning != Meaning::kColor)
    return {Role::kData, Confidence::kLow, stored_as};
  // Linear with no primaries is how KTX2 says "not color".
  if (is_guess && format.numeric == Numeric::kUnorm && source.color.transfer == kLinear)
    return {Role::kData, Confidence::kLow, "it is tagged linear with no primaries, as data is"};
  return apparent;
}

}  // namespace

Verdict WeighStoredFormat(const Verdict& apparent, const NameHint& name, const SourceImage& source) {
  if (source.color.not_color && apparent.role != Role::kNormal)
    return {Role::kData, Confidence::kHigh, "its " + source.color.origin + " says that it is no color"};
  // What lintex once left untouched takes no curve when it is converted again, whatever it looks like.
  if (source.cooked_role == Role::kUi) return {Role::kUi, Confidence::kHigh, "lintex cooked it as ui"};
  const bool is_named_color = name.term.firm && name.term.meaning == Meaning::kColor;
  const bool is_open = apparent.role == Role::kColor
                           ? !is_named_color
                           : apparent.role == Role::kData && apparent.confidence == Confidence::kLow;
  if (source.cooked_role && is_open) return {Role::kData, Confidence::kHigh, "lintex cooked it as not color"};
  return source.stored_format ? WeighGpuFormat(apparent, name, source, *source.stored_format) : apparent;
}

bool IsNamedAsLighting(const SourceImage& source, std::string_view file_name) {
  return source.shape.faces == 6 &&
         AnyIsAmong(WordsOfName(StemOf(file_name)), "specular radiance prefiltered ggx pmrem ibl");
}

}  // namespace lintex
