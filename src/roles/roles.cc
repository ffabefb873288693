#include "roles/roles.h"

#include "base/text.h"
#include "base/words.h"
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
  return {.code = "role-guessed",
          .level = Severity::kWarning,
          .message = fmt::format("taken as {}, which is a guess: {}", role, verdict.reason),
          .fix = fmt::format("pass --role, or add to lintex.toml: [[rule]] match = {} role = \"{}\"", MatchFor(name), role)};
}

}  // namespace

struct RoleFinder::State {
  Siblings SiblingsOf(const RoleQuery& query, const NameHint& hint) {
    // A firm word needs no second opinion, except that "normal" is also a state of a button.
    if (query.embedded || (hint.term.firm && hint.word != "normal")) return {};
    return siblings.Find(folders.Get(query.path.parent_path()), StemOf(FileName(query)), hint, query.naming);
  }

  FolderCache folders;
  SiblingIndex siblings;
};

RoleFinder::RoleFinder(std::span<const Model>) : state_(std::make_unique<State>()) {}
RoleFinder::~RoleFinder() = default;

RoleDecision RoleFinder::Decide(const RoleQuery& query, const SourceImage& source) const {
  const std::string name = FileName(query);
  Evidence evidence;
  evidence.name = ReadName(StemOf(name), query.naming);
  evidence.stats = SamplePixels(source);
  evidence.texel_format = source.texel_format;
  evidence.look = LookOf(evidence.stats);
  RoleDecision decision;
  Verdict verdict;
  if (query.forced) {
    verdict = {query.forced->role, Confidence::kHigh, query.forced->reason};
  } else {
    evidence.siblings = state_->SiblingsOf(query, evidence.name);
    verdict = Weigh(evidence);
  }
  if (verdict.confidence == Confidence::kLow) decision.findings.push_back(GuessWarning(verdict, name));
  decision.role = verdict.role;
  decision.confidence = verdict.confidence;
  decision.reason = std::move(verdict.reason);
  if (decision.role == Role::kNormal) {
    decision.normal_layout = NormalLayoutOf(evidence.stats);
    decision.normal_range = evidence.stats.range;
  }
  return decision;
}

RoleDependencies RoleFinder::DependenciesOf(const RoleQuery& query) const {
  if (query.forced) return {};
  const Siblings s = state_->SiblingsOf(query, ReadName(StemOf(FileName(query)), query.naming));
  return {{}, fmt::format("{}|{}|{}|{}|{}", s.derived_map, s.color_map, s.normal_map, s.left_side, s.other_state)};
}

}  // namespace lintex
