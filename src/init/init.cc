#include "init/init.h"

#include "base/words.h"
#include "init/conventions.h"
#include "options/rules_parser.h"
#include "os/file.h"
#include "os/paths.h"
#include "os/status.h"
#include "plan/rules.h"

namespace lintex {
namespace {

// File names and materials' names are in comments, which a line break would end.
std::string Comment(std::string_view text) { return "# " + Printable(text) + '\n'; }

// `margin` starts each line of the rule itself.
std::string RuleText(const ProposedRule& rule, std::string_view margin) {
  std::string text = fmt::format(
      "\n{}{}[[rule]]\n{}match = ",
      rule.comment.empty() ? "" : (margin.empty() ? "" : "#") + Comment(rule.comment), margin, margin);
  if (rule.matches.size() == 1 && rule.matches[0].comment.empty()) {
    text += TomlString(rule.matches[0].glob) + '\n';
  } else {
    text += "[\n";
    for (const auto& [glob, comment] : rule.matches)
      text += fmt::format("{}  {},  {}", margin, TomlString(glob), Comment(comment));
    text += fmt::format("{}]\n", margin);
  }
  return text + fmt::format("{}{} = \"{}\"\n", margin, rule.key, rule.value);
}

std::string HeadText(const TreeSurvey& survey, const Job& job, const std::string& prefix) {
  std::string text = Comment(fmt::format(
      "Written by `lintex init` from {} images. Later rules win over earlier ones.", survey.images.size()));
  text += Comment("default-role and default-alpha settle only guesses; a file whose usage is sure keeps it.");
  if (survey.unreadable > 0)
    text += Comment(fmt::format("{} more could not be read; `lintex inspect` says why.", survey.unreadable));
  if (survey.under_other_rules > 0)
    text +=
        Comment(fmt::format("{} more are under the rules files of subfolders.", survey.under_other_rules));
  if (job.options.naming) text += fmt::format("\nnaming = \"{}\"\n", Name(*job.options.naming));
  if (survey.far_models.empty()) return text;
  text += '\n' + Comment("These lie too far from their images to be found when one is converted alone.") +
          "models = [\n";
  for (const std::string& model : survey.far_models)
    text += fmt::format("  {},\n", TomlString(prefix + model));
  return text + "]\n";
}

// Whatever has that name stays, even a link that leads nowhere.
void RefuseToReplace(const fs::path& path) {
  const fs::path real = os::RealPath(path.parent_path().empty() ? "." : path.parent_path()) / path.filename();
  const bool is_rules_name = ToLower(ToUtf8(path.filename())) == kRulesFileName;
  if (os::IdOfTarget(path) || os::IsLink(real) || (is_rules_name && !RulesFileIn(real.parent_path()).empty()))
    FailUsage("{} exists, and init never replaces a file; -o - prints the rules instead", ToUtf8(path));
}

}  // namespace

InitResult InitRules(const Job& job, const fs::path& output) {
  const fs::path& folder = job.inputs.at(0);
  if (!os::IsFolder(folder)) FailUsage("{} is not a folder", ToUtf8(folder));
  InitResult result;
  std::string prefix;
  if (output != "-") {
    result.written = output.empty() ? folder / kRulesFileName : output;
    RefuseToReplace(result.written);
    const fs::path way =
        os::AbsolutePath(folder).lexically_relative(os::AbsolutePath(result.written).parent_path());
    if (way != ".") prefix = ToUtf8(way) + '/';
    if (prefix.empty() && result.written.filename() == kRulesFileName)
      result.hidden_rules = RuleBook().For(result.written).file;
  }

  const TreeSurvey survey = SurveyTree(job);
  if (survey.images.empty()) Fail("{}: found no image to write rules for", ToUtf8(folder));
  const ProposedRules rules = ProposeRules(survey.images, prefix);
  result.images = survey.images.size();
  result.rules = rules.settled.size();
  result.doubtful_images = rules.doubtful_images;
  result.text = HeadText(survey, job, prefix);
  for (const ProposedRule& rule : rules.settled) result.text += RuleText(rule, "");
  if (!rules.doubtful.empty()) {
    result.text +=
        "\n## The rules below are guesses, which --strict refuses. Look at the images, correct each role "
        "(color,\n"
        "## normal, data or ui) and alpha (straight for opacity, or channel), and take the first # off each "
        "line.\n";
  }
  for (const ProposedRule& rule : rules.doubtful) result.text += RuleText(rule, "# ");

  if (!result.written.empty()) {
    RefuseToReplace(result.written);  // A survey can take minutes.
    os::WriteFile(result.written, AsBytes(result.text));
  }
  return result;
}

}  // namespace lintex
