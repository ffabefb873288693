#include "roles/roles.h"

#include "base/text.h"
#include "base/words.h"
#include "findings/codes.h"
#include "materials/material_index.h"
#include "roles/slots.h"
#include "roles/weigh.h"

namespace lintex {
namespace {

std::string FileName(const RoleQuery& query) {
  return query.embedded ? query.embedded->name : ToUtf8(query.path.filename());
}

// A TOML string that holds a glob for this name and no other, in any folder.
std::string MatchFor(std::string_view name) {
  std::string text = "\"**/";
  for (const char c : ValidUtf8(name)) {
    if (c == '"') {
      text += "\\\"";
    } else if (c == '\\' || (c >= 0 && c < ' ') || c == '\x7F') {
      text += '?';
    } else if (c == '*' || c == '?' || c == '[' || c == '{') {
      text += {'[', c, ']'};
    } else {
      text += c;
    }
  }
  return text + '"';
}

Finding GuessWarning(const Verdict& verdict, std::string_view name) {
  const std::string_view role = Name(verdict.role);
  return MakeWarning(
      FindingCode::kRoleGuessed, fmt::format("taken as {}, which is a guess: {}", role, verdict.reason),
      fmt::format("pass --role, or add to lintex.toml a [[rule]] with match = {} and role = \"{}\"",
                  MatchFor(name), role));
}

template <typename Enum>
std::string_view NameIfSet(const std::optional<Enum>& value) {
  return value ? Name(*value) : "";
}

std::string Fingerprint(const ImageUse& use) {
  const Transfer transfer = use.transfer.value_or(Transfer{.gamma = 0});
  return fmt::format("{} in {}|{}|{}|{}|{}|{}|{}:{}\n", use.slot, use.material, static_cast<int>(use.kind),
                     use.reads_beyond_red, NameIfSet(use.wrap), NameIfSet(use.alpha),
                     use.alpha_cutoff.value_or(0), static_cast<int>(transfer.curve), transfer.gamma);
}

// All the evidence but the pixels.
struct Context {
  NameHint name;
  Siblings siblings;
  std::vector<ImageUse> uses;
  std::vector<fs::path> materials;
  std::vector<Finding> findings;
};

}  // namespace

struct RoleFinder::State {
  explicit State(std::span<const Model> models) : materials(models, folders) {}

  Context Gather(const RoleQuery& query) {
    const std::string name = FileName(query);
    Context context;
    context.name = ReadName(StemOf(name), query.naming);
    if (query.embedded) {
      if (query.use_materials) context.uses = query.embedded->uses;
      return context;
    }
    if (query.use_materials) {
      MaterialEvidence found = materials.Find(query.path);
      for (const auto& [material, uses] : found.uses) {
        context.materials.push_back(material);
        context.uses.insert(context.uses.end(), uses.begin(), uses.end());
      }
      if (context.uses.empty() && !query.forced) context.findings = std::move(found.findings);
    }
    // A firm word needs no second opinion, except that "normal" is also a state of a button.
    const bool is_open = !context.name.term.firm || context.name.word == "normal";
    if (is_open && context.uses.empty() && !query.forced) {
      context.siblings =
          siblings.Find(folders.Get(query.path.parent_path()), StemOf(name), context.name, query.naming);
    }
    return context;
  }

  FolderCache folders;
  SiblingIndex siblings;
  MaterialIndex materials;
};

RoleFinder::RoleFinder(std::span<const Model> models) : state_(std::make_unique<State>(models)) {}
RoleFinder::~RoleFinder() = default;

RoleDecision RoleFinder::Decide(const RoleQuery& query, const SourceImage& source) const {
  Context context = state_->Gather(query);
  const PixelStats stats = SamplePixels(source);
  const Look look = LookOf(stats);
  Verdict verdict;
  if (query.forced) {
    verdict = {query.forced->role, Confidence::kHigh, query.forced->reason};
  } else if (!context.uses.empty()) {
    verdict = WeighSlots(context.uses, look);
  } else {
    verdict = Weigh({context.name, context.siblings, stats, look, source.texel_format});
  }

  RoleDecision decision{verdict.role, verdict.confidence, verdict.reason, std::move(context.findings)};
  if (verdict.confidence == Confidence::kLow)
    decision.findings.push_back(GuessWarning(verdict, FileName(query)));
  decision.is_named_color = context.name.term.firm && context.name.term.meaning == Meaning::kColor;
  decision.is_assigned = query.forced || !context.uses.empty();
  if (decision.role == Role::kNormal) {
    const PixelStats normals = SampleNormals(source, query.normal_range);
    decision.normal_layout = NormalLayoutOf(normals);
    decision.normal_range = normals.range;
  }
  if (decision.role == Role::kColor && context.name.alpha_is_data) decision.alpha = AlphaMode::kChannel;
  ApplySlotSettings(context.uses, decision);
  if (!source.pixels.layout().has_alpha()) {
    decision.alpha.reset();
    decision.alpha_cutoff.reset();
  }
  return decision;
}

RoleDependencies RoleFinder::DependenciesOf(const RoleQuery& query) const {
  Context context = state_->Gather(query);
  const auto& [derived_map, color_map, normal_map, left_side, other_state] = context.siblings;
  std::string text =
      fmt::format("{}|{}|{}|{}|{}\n", derived_map, color_map, normal_map, left_side, other_state);
  for (const ImageUse& use : context.uses) text += Fingerprint(use);
  for (const Finding& finding : context.findings) text += finding.message + '\n';
  return {std::move(context.materials), std::move(text)};
}

}  // namespace lintex
