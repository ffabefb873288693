#include "codecs/label.h"

#include "base/text.h"

namespace lintex {
namespace {

constexpr std::string_view kStart = "lintex alpha=";

}  // namespace

std::string MakeLabel(const TextureInfo& info) {
  std::string label = fmt::format("{}{}", kStart, Name(info.alpha));
  if (info.role != Role::kUi) label += " transfer=" + TransferName(info.transfer);
  if (info.transfer.curve == Curve::kPq) label += fmt::format(" paper-white={}", info.paper_white);
  if (info.primaries) label += fmt::format(" primaries={}", Name(*info.primaries));
  return label;
}

void ApplyLabel(std::string_view text, SourceImage& source) {
  if (!text.starts_with(kStart)) return;
  ColorTags tags;
  try {
    for (const std::string_view field : Split(text, ' ')) {
      const std::string_view key = field.substr(0, field.find('='));
      const std::string_view value = field.substr(field.find('=') + 1);
      if (key == "alpha") {
        source.alpha = ParseWord<AlphaMode>(value);
        source.premultiplied_in_light = true;
      }
      if (key == "transfer") tags.transfer = ParseTransfer(value);
      if (key == "paper-white") tags.paper_white = ParseDoubleIn(value, 1e-3, 10000);
      if (key == "primaries") tags.chromaticities = ChromaticitiesOf(ParseWord<Primaries>(value));
    }
  } catch (const UsageError& error) {
    Fail("its lintex label cannot be understood: {}", error.what());
  }
  if (tags.transfer) tags.origin = "lintex label";
  if (!tags.chromaticities) source.cooked_role = tags.transfer ? Role::kData : Role::kUi;
  source.color = tags;
  if (!source.pixels.layout().has_alpha()) source.alpha.reset();
}

}  // namespace lintex
