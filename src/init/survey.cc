#include "init/survey.h"

#include <algorithm>
#include <set>

#include "findings/codes.h"
#include "image/pixel_facts.h"
#include "os/paths.h"
#include "pipeline/source/load.h"
#include "pipeline/source/tiles.h"
#include "run/schedule.h"
#include "usage/guesses.h"

namespace lintex {
namespace {

bool IsOpacity(const Usage& usage) { return usage.alpha_holds.value == AlphaContent::kOpacity; }

bool IsAlphaWarnedOf(const Usage& usage, const SourceImage& pixels) {
  if (usage.alpha_holds.confidence == Confidence::kHigh) return false;
  const auto is_guess = [](const Finding& finding) { return HasCode(finding, FindingCode::kAlphaGuessed); };
  return std::ranges::any_of(usage.findings, is_guess) || AllTexelsAre(pixels, TexelTrait::kClear);
}

void RecordUsage(const Usage& usage, const SourceImage& pixels, SurveyedImage& image) {
  image.role = usage.role;
  image.is_sure = usage.confidence == Confidence::kHigh;
  image.odds = usage.odds;
  image.reason = usage.reason;
  const Judged<AlphaContent>& alpha = usage.alpha_holds;
  if (usage.role != Role::kColor || alpha.reason.empty() || AllTexelsAre(pixels, TexelTrait::kOpaque)) return;
  image.alpha = {IsOpacity(usage), alpha.confidence == Confidence::kHigh, IsAlphaWarnedOf(usage, pixels),
                 alpha.reason};
}

// `whole` is the usage by all the tree's materials, and `usual` by those that a conversion finds.
void RecordWhatLiesFar(const Usage& whole, const Usage& usual, const SourceImage& pixels,
                       SurveyedImage& image) {
  if (image.is_sure) {
    image.needs_far_material = usual.role != whole.role || usual.confidence != whole.confidence;
    image.needs_own_rule = image.needs_far_material && usual.confidence == Confidence::kHigh;
  }
  if (image.alpha && image.alpha->is_sure)
    image.alpha->needs_far_material = IsOpacity(usual) != IsOpacity(whole) || IsAlphaWarnedOf(usual, pixels);
  if (whole.sampling.value == Sampling::kExact && usual.sampling.value != Sampling::kExact)
    image.far_sampler = whole.sampling.reason;
}

class Surveyor {
 public:
  Surveyor(const Job& job, const Plan& plan)
      : job_(job), plan_(plan), folder_(job.inputs.at(0)), whole_tree_(plan.models, folder_) {}

  struct Result {
    std::optional<SurveyedImage> image;
    std::vector<fs::path> far_models;
  };

  Result Survey(const Task& task) const {
    const Source& source = task.MainSource();
    const EvidenceQuery query = {.path = source.path,
                                 .embedded = source.embedded,
                                 .naming = job_.options.naming.value_or(Naming::kAuto)};
    const CookRequest request = task.ToRequest(job_, *plan_.finder);
    const SourceImage pixels = LoadInput(request.inputs[0], request, StoredMips::kAsEvidence);
    const Evidence context = whole_tree_.Gather(query);
    SurveyedImage image = {.path = ToUtf8(source.Name().lexically_relative(folder_)),
                           .suffix = SuffixOf(context),
                           .suffix_names_color = context.name.term.meaning == Meaning::kColor};
    const EvidenceDependencies in_run = plan_.finder->DependenciesOf(query);
    try {
      const Usage usage = SettleAsTile(context, pixels, request);
      RecordUsage(usage, pixels, image);
      image.is_in_material = std::ranges::any_of(
          context.uses, [](const ImageUse& use) { return use.strength != UseStrength::kDefault; });
      if (in_run.fingerprint != whole_tree_.DependenciesOf(query).fingerprint)
        RecordWhatLiesFar(usage, SettleAsTile(plan_.finder->Gather(query), pixels, request), pixels, image);
    } catch (const Error& contradiction) {
      image.is_sure = false;
      image.needs_own_rule = true;
      image.reason = contradiction.what();
    }
    Result result = {std::move(image)};
    if (in_run.fingerprint != alone_.DependenciesOf(query).fingerprint) result.far_models = in_run.materials;
    return result;
  }

 private:
  const Job& job_;
  const Plan& plan_;
  fs::path folder_;
  EvidenceFinder whole_tree_;
  EvidenceFinder alone_;
};

}  // namespace

TreeSurvey SurveyTree(const Job& job) {
  Plan plan = MakePlan(job, OutputFolders::kPassOver, RuleAssemblies::kIgnore);
  const fs::path folder = os::AbsolutePath(job.inputs.at(0));
  TreeSurvey survey;
  survey.under_other_rules = std::erase_if(plan.tasks, [&](const Task& task) {
    return !task.rules.empty() && !os::IsWithin(folder, os::AbsolutePath(task.rules).parent_path());
  });
  const Surveyor surveyor(job, plan);
  std::vector<Surveyor::Result> results(plan.tasks.size());
  RunPlan(plan, job, [&](const Task& task, FileReport& report) {
    results[&task - plan.tasks.data()] = surveyor.Survey(task);
    report.status = Status::kInspected;
  });

  std::set<fs::path> far_files;
  for (Surveyor::Result& result : results) {
    far_files.insert(result.far_models.begin(), result.far_models.end());
    if (result.image) survey.images.push_back(*std::move(result.image));
  }
  survey.unreadable = results.size() - survey.images.size();
  FolderCache folders;
  for (const Model& model : plan.models) {
    if (far_files.contains(folders.RealFile(model.path)))
      survey.far_models.push_back(ToUtf8(model.path.lexically_relative(job.inputs[0])));
  }
  return survey;
}

}  // namespace lintex
