#include "init/alpha_conventions.h"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "base/words.h"
#include "options/glob.h"

namespace lintex {
namespace {

std::string_view WordForAlpha(bool is_opacity) {
  return Name(is_opacity ? AlphaMode::kStraight : AlphaMode::kChannel);
}

// Of the members of a group that have an alpha.
struct AlphaTally {
  std::array<size_t, 2> sure{};  // Of data, and of opacity.
  std::array<size_t, 2> guessed{};
  std::vector<size_t> open;  // Those that are warned of, and have no rule yet.

  bool LeansToOpacity() const { return 2 * sure[1] + guessed[1] >= 2 * sure[0] + guessed[0]; }

  // Enough are sure, hardly any is surely the other, and every guess leans that way itself.
  bool IsConvention() const {
    constexpr size_t kSurePerException = 10;
    const size_t own = LeansToOpacity() ? 1 : 0;
    return sure[own] >= kMinConventionFiles && sure[1 - own] * kSurePerException <= sure[own] &&
           guessed[1 - own] == 0;
  }
};

class AlphaProposer {
 public:
  AlphaProposer(const std::vector<SurveyedImage>& images, const std::string& prefix, ProposedRules& rules)
      : images_(images), prefix_(prefix), rules_(rules), has_rule_(images.size()) {}

  // Suffixes are judged before folders, and written after them, so that they win.
  std::vector<size_t> Propose(const std::vector<FileGroup>& groups) {
    std::vector<ProposedRule> settled;
    std::vector<ProposedRule> doubtful;
    for (size_t i = groups.size(); i-- > 0;) {
      const AlphaTally tally = TallyOf(groups[i]);
      if (!tally.open.empty() && tally.IsConvention()) settled.push_back(RuleFor(groups[i], tally));
    }
    std::vector<size_t> left;
    for (size_t i = 0; i < images_.size(); ++i) {
      if (IsOpen(i)) left.push_back(i);
    }
    for (size_t i = groups.size(); i-- > 0;) {
      const AlphaTally tally = TallyOf(groups[i]);
      if (tally.open.size() >= kMinConventionFiles) doubtful.push_back(RuleFor(groups[i], tally));
    }
    rules_.settled.insert(rules_.settled.end(), settled.rbegin(), settled.rend());
    rules_.doubtful.insert(rules_.doubtful.end(), doubtful.rbegin(), doubtful.rend());
    ListFiles("Files whose alpha is told by materials too far to find.", rules_.settled,
              [&](size_t, const SurveyedAlpha& alpha) { return alpha.needs_far_material; });
    ListFiles("", rules_.doubtful, [&](size_t i, const SurveyedAlpha&) { return IsOpen(i); });
    return left;
  }

 private:
  bool IsOpen(size_t i) const {
    const std::optional<SurveyedAlpha>& alpha = images_[i].alpha;
    return alpha && alpha->is_warned_of && !has_rule_[i];
  }

  AlphaTally TallyOf(const FileGroup& group) const {
    AlphaTally tally;
    for (const size_t i : group.members) {
      const std::optional<SurveyedAlpha>& alpha = images_[i].alpha;
      if (!alpha || (!alpha->is_sure && !alpha->is_warned_of)) continue;
      ++(alpha->is_sure ? tally.sure : tally.guessed)[alpha->is_opacity ? 1 : 0];
      if (IsOpen(i)) tally.open.push_back(i);
    }
    return tally;
  }

  ProposedRule RuleFor(const FileGroup& group, const AlphaTally& tally) {
    for (const size_t i : tally.open) has_rule_[i] = true;
    return {fmt::format("Of the color maps that {}, alpha is surely opacity in {}, surely other data in {}, "
                        "and in doubt in {}.",
                        group.phrase, tally.sure[1], tally.sure[0], tally.guessed[0] + tally.guessed[1]),
            {{group.glob}},
            "default-alpha",
            WordForAlpha(tally.LeansToOpacity())};
  }

  template <typename Test>
  void ListFiles(std::string comment, std::vector<ProposedRule>& into, const Test& is_wanted) const {
    for (const bool is_opacity : {true, false}) {
      std::vector<ProposedRule::Match> matches;
      for (size_t i = 0; i < images_.size(); ++i) {
        const std::optional<SurveyedAlpha>& alpha = images_[i].alpha;
        if (alpha && alpha->is_opacity == is_opacity && is_wanted(i, *alpha))
          matches.push_back({EscapeGlob(prefix_ + images_[i].path), alpha->reason});
      }
      if (!matches.empty())
        into.push_back(
            {std::exchange(comment, ""), std::move(matches), "input-alpha", WordForAlpha(is_opacity)});
    }
  }

  const std::vector<SurveyedImage>& images_;
  const std::string& prefix_;
  ProposedRules& rules_;
  std::vector<bool> has_rule_;
};

}  // namespace

std::vector<size_t> ProposeAlphaRules(const std::vector<SurveyedImage>& images,
                                      const std::vector<FileGroup>& groups, const std::string& prefix,
                                      ProposedRules& rules) {
  return AlphaProposer(images, prefix, rules).Propose(groups);
}

}  // namespace lintex
