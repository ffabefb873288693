#include "store/left_models.h"

#include "base/spelling.h"
#include "base/words.h"
#include "gltf/images.h"
#include "gltf/rewrite.h"
#include "report/json.h"

namespace lintex {
namespace {

// A loader of glTF decodes color as sRGB, whatever a PNG's own tags say.
void CheckCurveOfColor(const Record& image) {
  if (image.reports.empty()) return;
  const FileReport report = OutcomeFromJson(image.reports[0]);
  if (const Transfer curve = report.output_transfer.value_or(kSrgb);
      report.role == Role::kColor && curve != kSrgb)
    Fail("it is now stored as {}, and glTF takes color for sRGB", TransferName(curve));
}

}  // namespace

std::vector<LeftModels::Fault> LeftModels::Add(const Record& model) {
  gltf::Survey survey;
  try {
    survey = gltf::SurveyModel(os::ReadFile(state_.folder() / PathFromUtf8(model.output_name)).view());
  } catch (const Error&) {
    return {};  // What is gone or damaged needs nothing.
  }
  const auto name_of = [folder = PathFromUtf8(model.output_name).parent_path()](const std::string& uri) {
    return ToUtf8((folder / PathFromUtf8(PercentDecode(uri))).lexically_normal());
  };
  for (const std::string& uri : survey.buffer_uris) users_.try_emplace(name_of(uri), model.output_name);
  std::vector<Fault> faults;
  for (const std::string& uri : survey.image_uris) {
    const std::string name = name_of(uri);
    if (uri.empty() || state_.Find(name) == nullptr) continue;
    users_.try_emplace(name, model.output_name);
    // A side file changes only with its model.
    if (state_.Find(name)->kind == OutputKind::kSideFile) continue;
    if (const std::string& cause = CauseOfFault(name); !cause.empty()) faults.push_back({name, cause});
  }
  return faults;
}

std::string LeftModels::UserOf(const std::string& output_name) const {
  const auto found = users_.find(output_name);
  return found == users_.end() ? "" : found->second;
}

const std::string& LeftModels::CauseOfFault(const std::string& image) {
  const auto [entry, is_new] = causes_.try_emplace(image);
  try {
    if (is_new) {
      gltf::CheckImage(os::ReadFile(state_.folder() / PathFromUtf8(image)).view());
      CheckCurveOfColor(*state_.Find(image));
    }
  } catch (const Error& error) {
    entry->second = error.what();
  }
  return entry->second;
}

}  // namespace lintex
