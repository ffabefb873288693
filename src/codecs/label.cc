#include "codecs/label.h"

#include "base/text.h"
#include "color/icc.h"

namespace lintex {
namespace {

constexpr std::string_view kSoftwareStart = "lintex alpha=";

enum class LabelKey { kRole, kAlpha, kTransfer, kLinear, kPaperWhite, kPrimaries };
constexpr Word<LabelKey> kLabelKeys[] = {{"role", LabelKey::kRole},
                                         {"alpha", LabelKey::kAlpha},
                                         {"transfer", LabelKey::kTransfer},
                                         {"linear", LabelKey::kLinear},
                                         {"paper-white", LabelKey::kPaperWhite},
                                         {"primaries", LabelKey::kPrimaries}};

// Empty where the label has no value for the key.
std::string WriteValue(const Label& label, LabelKey key) {
  const auto word = [](const auto& value) { return std::string(value ? Name(*value) : ""); };
  switch (key) {
    case LabelKey::kRole:
      return word(label.role);
    case LabelKey::kAlpha:
      return word(label.alpha);
    case LabelKey::kTransfer:
      return label.transfer ? TransferName(*label.transfer) : "";
    case LabelKey::kLinear:
      return label.confirms_linear ? "yes" : "";
    case LabelKey::kPaperWhite:
      return label.paper_white ? fmt::format("{}", *label.paper_white) : "";
    case LabelKey::kPrimaries:
      break;
  }
  return word(label.primaries);
}

void ReadValue(LabelKey key, std::string_view value, Label& label) {
  if (key == LabelKey::kRole) label.role = value == Name(Role::kUi) ? Role::kUi : Role::kData;
  if (key == LabelKey::kAlpha) label.alpha = ParseWord<AlphaMode>(value);
  if (key == LabelKey::kTransfer) label.transfer = ParseTransfer(value);
  if (key == LabelKey::kLinear) label.confirms_linear = true;
  if (key == LabelKey::kPaperWhite) label.paper_white = ParseDoubleIn(value, 1e-3, 10000);
  if (key == LabelKey::kPrimaries) label.primaries = ParseWord<Primaries>(value);
}

std::string WriteLabel(const Label& label, std::initializer_list<LabelKey> keys) {
  std::string text;
  for (const LabelKey key : keys) {
    const std::string value = WriteValue(label, key);
    if (value.empty()) continue;
    const std::string_view name = std::ranges::find(kLabelKeys, key, &Word<LabelKey>::value)->text;
    text += fmt::format("{}{}={}", text.empty() ? "" : " ", name, value);
  }
  return text;
}

Label LabelOf(const TextureInfo& info) {
  Label label{.alpha = info.alpha, .primaries = info.primaries};
  if (info.role != Role::kColor) label.role = info.role;
  if (info.role != Role::kUi) label.transfer = info.transfer;
  label.confirms_linear = label.transfer == kLinear;
  if (info.transfer.curve == Curve::kPq) label.paper_white = info.paper_white;
  return label;
}

bool ProfileAgrees(ByteView profile, const Label& label) {
  if (!label.transfer || !label.primaries) return false;
  try {
    const IccMeaning meaning = InterpretIcc(profile);
    return meaning.transfer == label.transfer && meaning.chromaticities == ChromaticitiesOf(*label.primaries);
  } catch (const Error&) {
    return false;  // It is reported where the profile is used.
  }
}

void ApplyColor(const Label& label, ColorTags& tags) {
  // A profile on float pixels is not believed by itself, but one that the label confirms is.
  if (!tags.icc.empty() && ProfileAgrees(tags.icc, label)) tags = {};
  if (!tags.icc.empty() || tags.not_color) return;
  if (label.transfer) tags.is_deliberate = true;
  if (label.transfer && tags.origin.empty()) tags.origin = "lintex label";
  if (!tags.transfer) tags.transfer = label.transfer;
  if (!tags.chromaticities && label.primaries) tags.chromaticities = ChromaticitiesOf(*label.primaries);
  if (tags.transfer && tags.transfer->curve == Curve::kPq) tags.paper_white = label.paper_white;
  if (label.confirms_linear && tags.transfer == kLinear) tags.trusted = true;
}

}  // namespace

std::string MakeSoftwareLabel(const TextureInfo& info) {
  return "lintex " + WriteLabel(LabelOf(info), {LabelKey::kAlpha, LabelKey::kTransfer, LabelKey::kPaperWhite,
                                                LabelKey::kPrimaries});
}

std::string MakePngLabel(const TextureInfo& info) {
  Label label = LabelOf(info);
  if (info.alpha == AlphaMode::kStraight || info.alpha == AlphaMode::kNone) label.alpha.reset();
  return WriteLabel(label, {LabelKey::kRole, LabelKey::kLinear, LabelKey::kPaperWhite, LabelKey::kAlpha});
}

Bytes MakeProfileUnlessSrgb(const TextureInfo& info) {
  if (!info.primaries || IsPlainSrgb(info) || !IccCanHold(info.transfer)) return {};
  return MakeIccProfile(info.transfer, ChromaticitiesOf(*info.primaries), /*gray=*/info.channels == 1);
}

Label ParseLabel(std::string_view text) {
  Label label;
  for (const std::string_view word : Split(text, ' ')) {
    const std::vector<std::string_view> parts = Split(word, '=');
    const auto* key = std::ranges::find(kLabelKeys, parts[0], &Word<LabelKey>::text);
    if (parts.size() != 2 || key == std::end(kLabelKeys)) continue;
    WithErrorContext("its lintex label cannot be understood",
                     [&] { ReadValue(key->value, parts[1], label); });
  }
  return label;
}

std::optional<Label> ParseSoftwareLabel(std::string_view text) {
  if (text.starts_with(kTxSoftwarePrefix)) text.remove_prefix(kTxSoftwarePrefix.size());
  if (!text.starts_with(kSoftwareStart)) return std::nullopt;
  Label label = ParseLabel(text);
  // This form tells the role by what it leaves out.
  if (!label.primaries) label.role = label.transfer ? Role::kData : Role::kUi;
  return label;
}

void ApplyLabel(const Label& label, SourceImage& source) {
  ApplyColor(label, source.color);
  source.is_by_lintex = true;
  if (label.role) source.cooked_role = CookedRole(source.color, label.role == Role::kUi);
  if (label.alpha && !source.alpha && source.pixels.layout().has_alpha()) {
    source.alpha = label.alpha;
    source.premultiplied_in_light = true;
  }
}

std::optional<Role> CookedRole(const ColorTags& tags, bool marked_as_ui) {
  if (tags.chromaticities || !tags.icc.empty() || tags.transfer.value_or(kLinear) != kLinear)
    return std::nullopt;
  return marked_as_ui ? Role::kUi : Role::kData;
}

}  // namespace lintex
