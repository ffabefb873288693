#include "plan/task.h"

#include "base/words.h"
#include "helper/reader_programs.h"
#include "options/option_table.h"
#include "os/file.h"

namespace lintex {
namespace {

std::string TextOfConfig(const fs::path& path) {
  try {
    return std::string(AsText(os::ReadFile(path, kMaxSmallFileBytes).view()));
  } catch (const Error& error) {
    return error.what();  // The textures that need it report that.
  }
}

}  // namespace

EvidenceQuery Task::QueryFor(const Source& source) const {
  return {source.path,
          source.embedded,
          forced_role,
          options.naming.value_or(Naming::kAuto),
          !options.no_materials.value_or(false),
          options.normal_range,
          listed_models.get()};
}

CookRequest Task::ToRequest(const Job& job, const EvidenceFinder& finder) const {
  CookRequest request = {{}, assembly, options, job.limits, job.simd};
  request.helper = &ReaderPrograms();
  for (const TaskInput& input : inputs) {
    const Source& source = input.source;
    request.inputs.push_back(
        {input.slot, ToUtf8(source.Name()),
         [&source, limits = job.limits] { return InputData(source.Read(limits)); },
         input.slot == InputSlot::kPicture ? finder.Gather(QueryFor(source)) : Evidence()});
  }
  return request;
}

std::string Task::Fingerprint(const EvidenceFinder& finder) const {
  TextureOptions portable = options;
  portable.ignore.clear();  // It shapes only the report.
  for (const auto& [slot, path] : kInputOptions) {
    if (portable.*path) portable.*path = (portable.*path)->filename();
  }
  portable.ocio.reset();
  std::string text = DescribeOptions(portable);
  if (const auto* joined = std::get_if<JoinedPictures>(&assembly))
    text += fmt::format("joined {} {}\n", static_cast<int>(joined->kind), joined->findings.size());
  if (const auto* pack = std::get_if<PackedChannels>(&assembly)) {
    for (const auto& [input, channel, constant] : pack->channels)
      text +=
          input ? fmt::format("part {}:{}\n", *input, Name(channel)) : fmt::format("constant {}\n", constant);
  }
  if (options.ocio) text += TextOfConfig(*options.ocio);
  for (const TaskInput& input : inputs) {
    text += ToUtf8(input.source.Name().filename()) + '\n';
    if (input.slot == InputSlot::kPicture) text += finder.DependenciesOf(QueryFor(input.source)).fingerprint;
  }
  return text;
}

std::vector<fs::path> Task::SettingsFiles(const EvidenceFinder& finder) const {
  std::vector<fs::path> files;
  if (!rules.empty()) files.push_back(rules);
  if (options.ocio) files.push_back(*options.ocio);
  for (const TaskInput& input : inputs) {
    if (input.slot != InputSlot::kPicture) continue;
    for (fs::path& material : finder.DependenciesOf(QueryFor(input.source)).materials)
      files.push_back(std::move(material));
  }
  return files;
}

}  // namespace lintex
