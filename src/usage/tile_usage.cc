#include "usage/tile_usage.h"

#include <algorithm>
#include <iterator>

#include "base/text.h"
#include "findings/codes.h"
#include "image/pixel_facts.h"

namespace lintex {
namespace {

float LeadOf(const Usage& usage) {
  return usage.confidence == Confidence::kHigh ? 2 : std::ranges::max(usage.odds);
}

// What the witnesses of a set have shown so far.
struct TileFindings {
  std::optional<Usage> surest;      // Of the role.
  bool disagree = false;            // Two are sure of different roles.
  std::optional<Usage> with_alpha;  // The surest of alpha, among those that are not opaque.
  // One in which blue says more than in a plain normal map. A flat tile looks plain in any of them.
  std::optional<NormalLayout> fuller_layout;

  void Add(Usage usage, const SourceImage& tile) {
    const bool improves_alpha = !with_alpha || with_alpha->alpha_holds.confidence == Confidence::kLow;
    if (improves_alpha && usage.role == Role::kColor && !AllTexelsAre(tile, TexelTrait::kOpaque))
      with_alpha = usage;
    const NormalLayout layout = usage.normal.layout;
    if (!fuller_layout && !usage.normal.is_close &&
        (layout == NormalLayout::kPacked || layout == NormalLayout::kObject))
      fuller_layout = layout;
    disagree |= surest && surest->confidence == Confidence::kHigh && usage.confidence == Confidence::kHigh &&
                surest->role != usage.role;
    if (!surest || LeadOf(usage) > LeadOf(*surest)) surest = std::move(usage);
  }
};

// A tile that cannot be read fails by itself, and must not take the others with it.
std::optional<SourceImage> TryToLoad(const Tile& tile, const std::function<SourceImage(const Tile&)>& load) {
  try {
    return load(tile);
  } catch (const Error&) {
    return std::nullopt;
  }
}

void TakeFindings(const Usage& from, FindingCode code, Usage& usage) {
  const auto is_of_code = [&](const Finding& finding) { return HasCode(finding, code); };
  std::erase_if(usage.findings, is_of_code);
  std::ranges::copy_if(from.findings, std::back_inserter(usage.findings), is_of_code);
}

}  // namespace

std::vector<Tile> WitnessTiles(const TileSet& set) {
  if (set.tiles.size() <= 3) return set.tiles;
  return {set.tiles.front(), set.tiles[set.tiles.size() / 2], set.tiles.back()};
}

Usage SettleTileUsage(const Evidence& evidence, const SourceImage& own,
                      const std::function<SourceImage(const Tile&)>& load) {
  if (!evidence.tiles || evidence.tiles->tiles.size() < 2) return SettleUsage(evidence, own);
  const TileSet& set = *evidence.tiles;
  // Each tile reads the witnesses under the set's name, and so finds what the others do.
  Evidence of_set = evidence;
  of_set.name = ReadName(StemOf(set.name), evidence.naming);
  const bool may_have_alpha = !AllTexelsAre(own, TexelTrait::kOpaque);
  // "skin.1001.png" is how tiles are named. "card_1001.png" may be an item's number, and hold anything.
  const bool has_dotted_number = StemOf(evidence.file_name).find('.') != std::string_view::npos;
  const bool may_be_no_set = !has_dotted_number && std::ranges::none_of(evidence.uses, &ImageUse::is_tile) &&
                             !of_set.name.term.NamesRole();
  TileFindings found;
  for (const Tile& tile : WitnessTiles(set)) {
    const bool is_own = tile.file_name == set.tiles[set.own].file_name;
    const std::optional<SourceImage> other = is_own ? std::nullopt : TryToLoad(tile, load);
    if (!is_own && !other) continue;
    const SourceImage& pixels = other ? *other : own;
    found.Add(SettleUsage(of_set, pixels), pixels);
    const bool is_alpha_open =
        may_have_alpha && found.surest && found.surest->role == Role::kColor &&
        (!found.with_alpha || found.with_alpha->alpha_holds.confidence == Confidence::kLow);
    const bool is_layout_open = found.surest && found.surest->role == Role::kNormal &&
                                !evidence.normal_layout &&
                                found.surest->normal.layout == NormalLayout::kTangent && !found.fuller_layout;
    if (found.surest && found.surest->confidence == Confidence::kHigh && !is_alpha_open && !is_layout_open &&
        !may_be_no_set)
      break;
  }
  if (may_be_no_set) found.Add(SettleUsage(of_set, own), own);
  if (!found.surest || (may_be_no_set && found.disagree)) return SettleUsage(evidence, own);

  const Usage& witness = *found.surest;
  of_set.forced = {witness.role, witness.reason};
  if (witness.role == Role::kNormal && (own.pixels.layout().has_alpha() || !UsesAlpha(witness.normal.layout)))
    of_set.normal_layout = witness.normal.layout;
  if (of_set.normal_layout == NormalLayout::kTangent && found.fuller_layout)
    of_set.normal_layout = found.fuller_layout;
  Usage usage = SettleUsage(of_set, own);
  usage.confidence = witness.confidence;
  usage.odds = witness.odds;
  usage.is_assigned = witness.is_assigned;
  TakeFindings(witness, FindingCode::kRoleGuessed, usage);
  TakeFindings(witness, FindingCode::kColorTagOnData, usage);
  if (found.with_alpha && may_have_alpha && usage.role == Role::kColor) {
    usage.alpha_holds = found.with_alpha->alpha_holds;
    TakeFindings(*found.with_alpha, FindingCode::kAlphaGuessed, usage);
  }
  return usage;
}

}  // namespace lintex
