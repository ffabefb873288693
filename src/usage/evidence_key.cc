// Each struct is taken apart by a structured binding, which stops compiling when a field is added to it.
#include "usage/evidence_key.h"

#include "usage/clues.h"
#include "usage/key_text.h"

namespace lintex {
namespace {

std::string KeyOfName(const NameHint& name) {
  const auto& [term, word, is_suffix, set, suffix, second_word, alpha_is_data, follows_normal] = name;
  const auto& [meaning, firm, is_extra] = term;
  return KeyText(meaning, firm, is_extra, word, is_suffix, set, suffix, second_word, alpha_is_data,
                 follows_normal);
}

std::string KeyOfSiblings(const Siblings& siblings) {
  const auto& [derived_color, derived_map, derived_other, color_map, other_map, other_state, has_plain,
               has_unknown, has_left, is_variant, suffix_use, folder_names_maps] = siblings;
  return KeyText(derived_color, derived_map, derived_other, color_map, other_map, other_state, has_plain,
                 has_unknown, has_left, is_variant, suffix_use, folder_names_maps);
}

std::string KeyOfForced(const ForcedRole& forced) {
  // The reason is left out: it holds the place of a rule, and changes no byte of an output.
  const auto& [role, reason] = forced;
  return KeyText("forced", role);
}

std::string KeyOfFinding(const Finding& finding) { return KeyText("finding", finding.code, finding.message); }

}  // namespace

std::string Fingerprint(const Evidence& evidence) {
  const auto& [file_name, name, forced, normal_range, normal_layout, input_alpha, sampling, naming,
               folder_name, is_in_minecraft_pack, siblings, uses, hints, findings] = evidence;
  std::string text = KeyText(file_name, normal_range, normal_layout, input_alpha, sampling, naming,
                             folder_name, is_in_minecraft_pack);
  text += KeyOfName(name) + KeyOfSiblings(siblings) + '\n';
  if (forced) text += KeyOfForced(*forced);
  for (const ImageUse& use : uses) text += "use," + Fingerprint(use);
  for (const ImageUse& hint : hints) text += "hint," + Fingerprint(hint);
  for (const Finding& finding : findings) text += KeyOfFinding(finding);
  return text;
}

bool FolderNameTells(std::string_view name) {
  return FindClues({.folder_name = std::string(name)}).size() > FindClues({}).size();
}

}  // namespace lintex
