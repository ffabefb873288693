#include "evidence/readers/general_settings.h"

#include "base/text.h"
#include "usage/name_hint.h"

namespace lintex {
namespace {

// An actor of 0 A.D. names one of the game's materials, which decides on the alpha of its "baseTex".
std::optional<AlphaContent> AlphaOfActor(const KeyTree& tree) {
  const KeyTree::Node* actor = tree.nodes().front().first_child;
  if (actor == nullptr || actor->key() != "actor") return std::nullopt;
  const std::string_view material = actor->ValueOf("material");
  if (material.starts_with("player") || material.starts_with("objectcolor")) return AlphaContent::kData;
  return material.starts_with("basic_trans") ? std::optional(AlphaContent::kOpacity) : std::nullopt;
}

void ApplyGeneralSetting(const KeyTree::Node& setting, ImageUse& use) {
  constexpr size_t kMaxWordBytes = 24;
  if (setting.words.size() != 2 || setting.key().size() > kMaxWordBytes ||
      setting.value().size() > kMaxWordBytes)
    return;
  const std::string key = SetKey(setting.key());
  const std::string value = ToLower(setting.value());
  if (IsListed(key, "filter filtering filtermode filtertype magfilter texturefilter") &&
      (IsListed(value, "nearest point closest gl_nearest") || (key == "filtering" && value == "none")))
    use.sampling = Sampling::kExact;
  if (use.kind == SlotKind::kColor && IsListed(key, "translucent transparent alphatest alphablend") &&
      IsListed(value, "true on 1"))
    use.alpha = AlphaContent::kOpacity;
}

}  // namespace

GeneralSettings::GeneralSettings(const KeyTree& tree) : alpha_of_actor_(AlphaOfActor(tree)) {}

void GeneralSettings::ApplyTo(const KeyTree::Node& statement, ImageUse& use) const {
  constexpr int kMaxSettings = 32;  // It bounds the work for each name.
  if (statement.parent == nullptr) return;
  if (alpha_of_actor_ && use.kind == SlotKind::kColor) use.alpha = alpha_of_actor_;
  for (const KeyTree::Node* owner : {&statement, statement.parent}) {
    const KeyTree::Node* setting = owner->first_child;
    for (int i = 0; i < kMaxSettings && setting != nullptr; ++i, setting = setting->next_sibling)
      ApplyGeneralSetting(*setting, use);
  }
}

}  // namespace lintex
