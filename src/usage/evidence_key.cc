// Each struct is taken apart by a structured binding, which stops compiling when a field is added to it.
#include "usage/evidence_key.h"

#include "usage/clues.h"
#include "usage/key_text.h"
#include "usage/sampling.h"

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
               has_unknown, has_left, is_variant, number_use, suffix_use, folder_names_maps] = siblings;
  return KeyText(derived_color, derived_map, derived_other, color_map, other_map, other_state, has_plain,
                 has_unknown, has_left, is_variant, number_use, suffix_use, folder_names_maps);
}

std::string KeyOfTiles(const TileSet& set) {
  const auto& [name, tiles, own] = set;
  std::string text = KeyText("tiles", name, own);
  for (const auto& [u, v, file_name] : tiles) text += KeyText(u, v, file_name);
  return text;
}

std::string KeyOfForced(const ForcedRole& forced) {
  // The reason is left out: it holds the place of a rule, and changes no byte of an output.
  const auto& [role, reason] = forced;
  return KeyText("forced", role);
}

std::string KeyOfFinding(const Finding& finding) { return KeyText("finding", finding.code, finding.message); }

}  // namespace

std::string Fingerprint(const Evidence& evidence) {
  const auto& [file_name, name, forced, normal_range, normal_layout, input_alpha, sampling, default_role,
               default_alpha, like_alpha, naming, folder_name, is_in_minecraft_pack, siblings, tiles, uses,
               hints, findings] = evidence;
  std::string text = KeyText(file_name, normal_range, normal_layout, input_alpha, sampling, default_role,
                             default_alpha, like_alpha, naming, folder_name, is_in_minecraft_pack);
  text += KeyOfName(name) + KeyOfSiblings(siblings) + '\n';
  if (tiles) text += KeyOfTiles(*tiles);
  if (forced) text += KeyOfForced(*forced);
  for (const ImageUse& use : uses) text += "use," + Fingerprint(use);
  for (const ImageUse& hint : hints) text += "hint," + Fingerprint(hint);
  for (const Finding& finding : findings) text += KeyOfFinding(finding);
  return text;
}

bool FolderNameTells(std::string_view name) {
  return NamesInterfaceFolder(name) || NamesSamplingFolder(name) ||
         FindClues({.folder_name = std::string(name)}).size() > FindClues({}).size();
}

}  // namespace lintex
