#include "plan/task.h"

#include "base/words.h"
#include "engines/platform.h"
#include "findings/codes.h"
#include "helper/reader_programs.h"
#include "image/format.h"
#include "options/option_table.h"
#include "pipeline/cook.h"
#include "pipeline/lighting/environment.h"
#include "pipeline/source/role_options.h"
#include "plan/footprint.h"
#include "plan/keys.h"

namespace lintex {
namespace {

bool HasOtherReaders(const Task& task) { return !task.is_transient && task.origin.embedded == nullptr; }

InputData LoadSource(const Source& source, const Limits& limits, KeptSource* kept, NodeIo* io, size_t input) {
  const auto read = [&] { return source.Read(limits); };
  if (kept == nullptr) return io != nullptr ? io->Read(input, read) : read();
  const auto read_once = [&] {
    if (!kept->bytes) kept->bytes = read();
    return kept->bytes->view();
  };
  return io != nullptr ? io->View(input, read_once) : read_once();
}

void WriteEnvironment(const Environment& environment, std::span<const Output> side_files, NodeIo& io,
                      FileReport& report) {
  const auto side_file = [&](size_t index) -> ByteSink& {
    return io.SideFile(ToUtf8(side_files[index].path.filename()));
  };
  FileReport of_diffuse;
  Cook(environment.specular, io.MainOutput(), report);
  Cook(environment.diffuse, side_file(0), of_diffuse);
  CompleteReport(environment, of_diffuse, report);
  ByteSink& harmonics = side_file(1);
  harmonics.Begin(report);
  harmonics.WriteWhole(AsBytes(environment.harmonics));
}

void InspectEnvironment(const Environment& environment, FileReport& report) {
  FileReport of_diffuse;
  DryRun(environment.specular, report);
  DryRun(environment.diffuse, of_diffuse);
  CompleteReport(environment, of_diffuse, report);
}

}  // namespace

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
  CookRequest request = RequestForSources(job, finder);
  return is_environment ? MakeEnvironment(request).specular : std::move(request);
}

CookRequest Task::RequestForSources(const Job& job, const EvidenceFinder& finder, NodeIo* io) const {
  CookRequest request = {{}, assembly, options, job.limits, job.simd};
  request.helper = &ReaderPrograms();
  request.is_in_gltf = is_in_model;
  request.has_other_readers = HasOtherReaders(*this);
  request.is_alone = io == nullptr || io->IsAlone();
  for (size_t i = 0; i < inputs.size(); ++i) {
    const Source& source = inputs[i].source;
    std::shared_ptr<KeptSource> kept = twins ? twins->Kept(source) : nullptr;
    if (!kept && !options_by_role.empty()) kept = std::make_shared<KeptSource>();
    request.inputs.push_back(
        {inputs[i].slot, ToUtf8(source.Name()),
         [&source, limits = job.limits, kept, io, i] {
           return LoadSource(source, limits, kept.get(), io, i);
         },
         inputs[i].slot == InputSlot::kPicture ? finder.Gather(QueryFor(source)) : Evidence(), kept});
  }
  if (!options_by_role.empty()) TakeOptionsOfRole(options_by_role, request);
  return request;
}

std::string Task::Settings(const Plan& plan) const {
  std::string text = DescribeForKey(options) +
                     fmt::format("in a model {} {}\n", is_in_model, is_in_model && HasOtherReaders(*this));
  if (is_environment) text += "environment map\n";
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

uint64_t Task::Footprint(const Limits& limits) const {
  return EstimateFootprint(*this, limits) + (is_environment ? EnvironmentMemory(options) : 0);
}

void Task::Make(const Job& job, const Plan& plan, NodeIo& io, FileReport& report) const {
  CookRequest request = RequestForSources(job, *plan.finder, &io);
  if (is_environment) {
    WriteEnvironment(MakeEnvironment(request), side_files, io, report);
  } else {
    Cook(std::move(request), io.MainOutput(), report);
  }
  Refresh(report);
}

void Task::Inspect(const Job& job, const Plan& plan, FileReport& report) const {
  const CookRequest request = RequestForSources(job, *plan.finder);
  is_environment ? InspectEnvironment(MakeEnvironment(request), report) : DryRun(request, report);
  Refresh(report);
}

void Task::Refresh(FileReport& report) const {
  // The rule may have moved to another line. A grading table or a ramp may have kept a role of its own.
  if (forced_role && forced_role->role == report.role) report.reason = forced_role->reason;
  std::erase_if(report.findings,
                [](const Finding& each) { return HasCode(each, FindingCode::kForeignFormat); });
  const Preset preset = OptionsFor(report.role).preset.value_or(Preset::kNone);
  if (report.format && formats_for_all_targets.contains(*report.format) &&
      IsForeignToPreset(*report.format, preset)) {
    report.findings.push_back(
        MakeNote(FindingCode::kForeignFormat,
                 fmt::format("a rule stores it as {}, which the GPUs of the preset {} may lack",
                             Name(*report.format), Name(preset)),
                 "give that rule 'targets', so that it counts only where it is meant to"));
  }
}

}  // namespace lintex
