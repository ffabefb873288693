#include "usage/image_use.h"

#include "base/spelling.h"
#include "color/transfer.h"
#include "findings/codes.h"
#include "usage/key_text.h"

namespace lintex {
namespace {

bool TakesColor(const ImageUse& use) {
  return use.kind == SlotKind::kColor || use.kind == SlotKind::kColorIfHued;
}

}  // namespace

std::optional<AlphaContent> ImageUse::Alpha() const {
  if (alpha || strength != UseStrength::kSlot) return alpha;
  if (kind == SlotKind::kCoverage) return AlphaContent::kOpacity;
  return kind == SlotKind::kAlphaData ? std::optional(AlphaContent::kData) : std::nullopt;
}

void ImageUse::SetColorSpace(std::string_view name) {
  if (NamesNothing(name)) return;
  color_space = NamesNoColor(name) ? ColorSpace{kLinear} : FindColorSpace(name);
  if (!color_space) unknown_color_space = name;
}

std::string Describe(const ImageUse& use) { return fmt::format("{} in {}", use.slot, use.material); }

std::string Fingerprint(const ImageUse& use) {
  // The bindings stop compiling when a field is added.
  const auto& [kind, slot, strength, material, under_gltf, is_sidecar, channels, wrap, sampling, alpha,
               alpha_cutoff, roughness, color_space, unknown_color_space, is_tile] = use;
  std::string text = KeyText(kind, slot, strength, material, under_gltf, is_sidecar, channels.to_ulong(),
                             wrap, sampling, alpha, alpha_cutoff, unknown_color_space, is_tile);
  if (roughness) {
    const auto& [channel, is_smoothness] = *roughness;
    text += KeyText("roughness", channel, is_smoothness);
  }
  if (color_space) {
    const auto& [transfer, chromaticities] = *color_space;
    const auto& [curve, gamma] = transfer;
    text += KeyText("color space", curve, gamma);
    const auto& [red, green, blue, white] = chromaticities;
    for (const auto& [x, y] : {red, green, blue, white}) text += KeyText(x, y);
  }
  return text + '\n';
}

std::string AgreedUnknownColorSpace(std::span<const ImageUse> uses) {
  std::string name;
  for (const ImageUse& use : uses) {
    if (!TakesColor(use)) continue;
    if (use.color_space ||
        (!name.empty() && !use.unknown_color_space.empty() && use.unknown_color_space != name))
      return "";
    if (name.empty()) name = use.unknown_color_space;
  }
  return name;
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
    if (!TakesColor(use)) continue;
    if (!use.unknown_color_space.empty())
      return warn(fmt::format("the unknown color space {} of {} is ignored",
                              QuoteName(use.unknown_color_space), Describe(use)));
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
