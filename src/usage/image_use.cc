#include "usage/image_use.h"

#include "base/spelling.h"
#include "base/words.h"
#include "color/transfer.h"
#include "findings/codes.h"

namespace lintex {

void ImageUse::SetColorSpace(std::string_view name) {
  if (NamesNothing(name)) return;
  color_space = NamesNoColor(name) ? ColorSpace{kLinear} : FindColorSpace(name);
  if (!color_space) unknown_color_space = QuoteName(name);
}

std::string Describe(const ImageUse& use) { return fmt::format("{} in {}", use.slot, use.material); }

std::string Fingerprint(const ImageUse& use) {
  std::string text = fmt::format("{}|{}|{}|{}|{}|{}|{}|{}|{}", Describe(use), static_cast<int>(use.kind),
                                 static_cast<int>(use.strength), use.under_gltf, use.reads_beyond_red,
                                 use.wrap ? Name(*use.wrap) : "", use.alpha ? Name(*use.alpha) : "",
                                 use.alpha_cutoff.value_or(0), use.unknown_color_space);
  if (use.roughness) {
    text += fmt::format("|{} {}", use.roughness->is_smoothness ? "smoothness" : "roughness",
                        use.roughness->channel ? Name(*use.roughness->channel) : "");
  }
  if (use.color_space) {
    text += '|' + TransferName(use.color_space->transfer);
    const auto& [red, green, blue, white] = use.color_space->chromaticities;
    for (const Xy& point : {red, green, blue, white}) text += fmt::format(" {} {}", point.x, point.y);
  }
  return text + '\n';
}

std::optional<ColorSpace> AgreedColorSpace(std::span<const ImageUse> uses, std::vector<Finding>& findings) {
  const auto warn = [&](std::string message) {
    findings.push_back(MakeWarning(FindingCode::kUnknownColorSpace, std::move(message),
                                   "--input-colorspace says what the file holds"));
    return std::nullopt;
  };
  const auto space_of = [](const ImageUse& use) { return use.color_space.value_or(ColorSpace{kSrgb}); };
  const ImageUse* first = nullptr;
  for (const ImageUse& use : uses) {
    if (use.kind != SlotKind::kColor && use.kind != SlotKind::kColorIfHued) continue;
    if (!use.unknown_color_space.empty())
      return warn(
          fmt::format("the unknown color space {} of {} is ignored", use.unknown_color_space, Describe(use)));
    if (!use.color_space && !use.under_gltf) continue;  // glTF's color is always sRGB.
    if (first == nullptr) first = &use;
    if (space_of(use) != space_of(*first)) {
      return warn(fmt::format("{} and {} give it different color spaces; both are ignored", Describe(*first),
                              Describe(use)));
    }
  }
  return first == nullptr ? std::nullopt : first->color_space;
}

}  // namespace lintex
