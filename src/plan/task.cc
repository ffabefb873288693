#include "plan/task.h"

#include "base/words.h"
#include "helper/reader_programs.h"
#include "options/option_table.h"
#include "pipeline/cook.h"
#include "plan/footprint.h"
#include "plan/plan.h"

namespace lintex {

EvidenceQuery Task::QueryFor(const Source& source) const {
  return {source.path,
          source.embedded,
          forced_role,
          options.naming.value_or(Naming::kAuto),
          !options.no_materials.value_or(false),
          options.normal_range,
          listed_models.get(),
          only_uses};
}

CookRequest Task::ToRequest(const Job& job, const EvidenceFinder& finder) const {
  CookRequest request = {{}, assembly, options, job.limits, job.simd};
  request.helper = &ReaderPrograms();
  request.is_in_gltf = is_in_model;
  request.has_other_readers = !is_transient && origin.embedded == nullptr;
  for (const NodeInput& input : inputs) {
    const Source& source = input.source;
    request.inputs.push_back(
        {input.slot, ToUtf8(source.Name()),
         [&source, limits = job.limits] { return InputData(source.Read(limits)); },
         input.slot == InputSlot::kPicture ? finder.Gather(QueryFor(source)) : Evidence()});
  }
  return request;
}

std::string Task::Settings(const Plan& plan) const {
  TextureOptions portable = options;
  portable.ignore.clear();  // It shapes only the report.
  for (const auto& [slot, path] : kInputOptions) {
    if (portable.*path) portable.*path = (portable.*path)->filename();
  }
  portable.ocio.reset();
  std::string text = DescribeOptions(portable) + fmt::format("in a model {} {}\n", is_in_model, is_transient);
  if (const auto* joined = std::get_if<JoinedPictures>(&assembly))
    text += fmt::format("joined {} {}\n", static_cast<int>(joined->kind), joined->findings.size());
  if (const auto* pack = std::get_if<PackedChannels>(&assembly)) {
    for (const auto& [input, channel, constant] : pack->channels)
      text +=
          input ? fmt::format("part {}:{}\n", *input, Name(channel)) : fmt::format("constant {}\n", constant);
  }
  for (const NodeInput& input : inputs) {
    text += ToUtf8(input.source.Name().filename()) + '\n';
    if (input.slot != InputSlot::kPicture) continue;
    text += plan.finder->DependenciesOf(QueryFor(input.source)).fingerprint;
    if (options.ocio) text += OcioFiles::SpaceOf(*options.ocio, input.source.Name()) + '\n';
  }
  return text;
}

std::vector<fs::path> Task::SharedFiles(const Plan& plan) const {
  if (!options.ocio) return {};
  std::vector<fs::path> files = plan.ocio_files->Of(*options.ocio);
  files.insert(files.begin(), *options.ocio);
  return files;
}

std::vector<fs::path> Task::SettingsFiles(const Plan& plan) const {
  std::vector<fs::path> files;
  for (const NodeInput& input : inputs) {
    if (input.slot != InputSlot::kPicture) continue;
    for (fs::path& material : plan.finder->DependenciesOf(QueryFor(input.source)).materials)
      files.push_back(std::move(material));
  }
  return files;
}

uint64_t Task::Footprint(const Limits& limits) const { return EstimateFootprint(*this, limits); }

void Task::Make(const Job& job, const Plan& plan, NodeIo& io, FileReport& report) const {
  CookRequest request = ToRequest(job, *plan.finder);
  request.is_alone = io.IsAlone();
  for (size_t i = 0; i < inputs.size(); ++i) {
    request.inputs[i].load = [&, i] {
      return InputData(io.Read(i, [&] { return inputs[i].source.Read(job.limits); }));
    };
  }
  Cook(request, io.MainOutput(), report);
}

void Task::Inspect(const Job& job, const Plan& plan, FileReport& report) const {
  DryRun(ToRequest(job, *plan.finder), report);
}

void Task::Refresh(FileReport& report) const {
  if (forced_role) report.reason = forced_role->reason;  // The rule may have moved to another line.
}

}  // namespace lintex
