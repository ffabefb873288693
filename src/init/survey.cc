#include "init/survey.h"

#include <algorithm>
#include <set>

#include "base/spelling.h"
#include "os/paths.h"
#include "pipeline/identify.h"
#include "run/schedule.h"

namespace lintex {
namespace {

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
    const SourceImage pixels = LoadInput(request.inputs[0], request);
    const Evidence context = whole_tree_.Gather(query);
    SurveyedImage image = {.path = ToUtf8(source.Name().lexically_relative(folder_)),
                           .suffix = FoldCase(context.name.suffix),
                           .suffix_names_color = context.name.term.meaning == Meaning::kColor};
    const EvidenceDependencies in_run = plan_.finder->DependenciesOf(query);
    try {
      const Usage decision = SettleUsage(context, pixels);
      image.role = decision.role;
      image.is_sure = decision.confidence == Confidence::kHigh;
      image.odds = decision.odds;
      image.reason = decision.reason;
      image.is_in_material = std::any_of(context.uses.begin(), context.uses.end(), [](const ImageUse& use) {
        return use.strength != UseStrength::kDefault;
      });
      if (image.is_sure && in_run.fingerprint != whole_tree_.DependenciesOf(query).fingerprint) {
        const Usage usual = SettleUsage(plan_.finder->Gather(query), pixels);
        image.needs_far_material = usual.role != decision.role || usual.confidence != decision.confidence;
      }
    } catch (const Error& contradiction) {
      image.is_sure = false;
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
