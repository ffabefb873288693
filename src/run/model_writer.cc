#include "run/model_writer.h"

#include <list>
#include "base/spelling.h"
#include "codecs/ktx2.h"
#include "findings/codes.h"
#include "os/paths.h"
#include "report/json.h"
#include "store/incremental.h"

namespace lintex {
namespace {

// kNoDigest if that is any file's.
template <typename DigestOfOne>
Digest DigestOfAll(std::span<const fs::path> files, const DigestOfOne& digest_of) {
  Bytes digests;
  for (const fs::path& file : files) {
    const Digest digest = digest_of(file);
    if (digest == kNoDigest) return kNoDigest;
    AppendLittle(digests, digest);
  }
  return DigestOf(digests);
}

// A loader makes RGBA8 with mips of the source, and BC7 or ASTC of the KTX2 file.
void AddGpuMemory(const Source& source, ByteView original, ByteView ktx2, ModelSizes& sizes) {
  const SourceImage after = DescribeKtx2(ktx2);
  const uint64_t texels = EstimateDecodedSize(original, LowerExtension(source.Name())).texels;
  sizes.gpu_before += (texels > 0 ? texels : after.shape.texels()) * 4 * 4 / 3;
  for (int level = 0; level < after.stored_levels; ++level) {
    const Shape shape = after.shape.AtLevel(level);
    sizes.gpu_after += InfoOf(Format::kBc7).texel.PictureBytes(shape.width, shape.height);
  }
}

// Where the output is a file, the name is empty.
std::string NameBeside(const ModelTask& task, const std::string& name) {
  return task.output_name.empty() ? "" : task.output_name.substr(0, task.output_name.rfind('/') + 1) + name;
}

}  // namespace

ModelWriter::ModelWriter(const Job& job, const Plan& plan, const SourceProtection& protection, State* state,
                         std::span<const Bytes> textures)
    : job_(job), plan_(plan), protection_(protection), state_(state), textures_(textures) {
  if (state == nullptr || plan.model_tasks.empty()) return;
  for (const auto& [name, record] : state->records()) {
    if (record.inputs.front().embedded.empty()) outputs_.emplace(record.inputs.front().path, &record);
  }
  for (const Task& task : plan.tasks)
    claims_.emplace(NameKey(ToUtf8(folders_.RealFile(task.output))), task.MainSource().Name());
}

void ModelWriter::Write(const ModelTask& task, FileReport& report) {
  Claim(task, task.output);
  Record record;
  if (state_ != nullptr) {
    std::string settings = fmt::format("{} {} {}", SettingsOfJob(job_), job_.keep_fallback, task.output_name);
    for (const auto& [image, at] : task.textures)
      settings += fmt::format("\n{} {}", image, plan_.tasks[at].output_name);
    // The one input stands for the model with all its files and converted textures.
    const std::vector<fs::path> inputs = InputsOf(task);
    const auto stamp_of = [&](const fs::path& file) { return StampOfSource({file}, plan_.start); };
    record = {.output_name = task.output_name,
              .named_in = task.is_named ? state_->ToRecorded(plan_.scope.named_in) : "",
              .settings = DigestOf(settings),
              .inputs = {{0, state_->ToRecorded(task.path), "", {DigestOfAll(inputs, stamp_of)}}}};
    FileVersion& version = record.inputs[0].version;
    const Record* before = state_->Find(task.output_name);
    const bool has_same_stamp =
        before != nullptr && version.stamp != kNoDigest && version.stamp == before->inputs[0].version.stamp;
    version.content = has_same_stamp ? before->inputs[0].version.content : DigestOfAll(inputs, DigestOfFile);
    if (Reuse(task, record, report)) return;
  }

  ModelSizes sizes;
  const gltf::Rewritten made = Rewrite(task, sizes);
  CheckOutputs(task, made);
  // No file takes its name before all are written, and the model comes last.
  std::list<os::AtomicFile> files;
  std::vector<Record> records;
  const auto write = [&](const std::string& name, ByteView bytes) {
    files.emplace_back(task.output.parent_path() / PathFromUtf8(name)).WriteAt(0, bytes);
    PiecewiseDigest digest;
    digest.Add(0, bytes);
    records.push_back(record);
    records.back().output_name = NameBeside(task, name);
    records.back().output.content = digest.Finish(bytes.size());
    files.back().Seal();
  };
  for (const auto& [name, bytes] : made.side_files) write(name, bytes);
  write(ToUtf8(task.output.filename()), made.model);
  for (os::AtomicFile& file : files) file.Commit();
  report.status = Status::kConverted;
  report.model = sizes;
  if (state_ == nullptr) return;
  try {
    for (Record& each : records) {
      each.output.stamp =
          DigestOfStamp(os::StampOf(job_.output / PathFromUtf8(each.output_name)).value_or(os::FileStamp()));
      each.report = OutcomeToJson({.status = Status::kConverted, .model = sizes});
      state_->Add(each);
    }
  } catch (const Error& error) {
    report.findings.push_back(MakeWarning(FindingCode::kStateNotSaved,
                                          fmt::format("the next run will write it again: {}", error.what())));
  }
}

bool ModelWriter::Reuse(const ModelTask& task, const Record& now, FileReport& report) {
  const InputRecord& input = now.inputs[0];
  const auto is_current = [&](const Record& record) {
    return record.settings == now.settings && record.inputs[0].version.content == input.version.content;
  };
  const Record* before = state_->Find(now.output_name);
  if (job_.force || before == nullptr || input.version.content == kNoDigest || !is_current(*before) ||
      before->inputs[0].path != input.path)
    return false;
  const auto [first, last] = outputs_.equal_range(input.path);
  for (auto entry = first; entry != last; ++entry) {
    if (!is_current(*entry->second)) continue;  // An earlier form of the model had this file.
    const fs::path output = job_.output / PathFromUtf8(entry->second->output_name);
    if (!IsRecordedOutput(*entry->second, output)) return false;
    Claim(task, output);
  }
  try {
    report.model = OutcomeFromJson(before->report).model;
    Record restamped = *before;
    restamped.inputs = now.inputs;
    if (restamped != *before) state_->Add(restamped);
  } catch (const Error&) {
    // The new stamp would only have saved the next run some reading.
  }
  report.status = Status::kUnchanged;
  return true;
}

std::vector<fs::path> ModelWriter::InputsOf(const ModelTask& task) const {
  std::vector<fs::path> files = {task.path};
  for (const auto& entry : task.files) files.push_back(entry.second);
  for (const auto& entry : task.textures) files.push_back(plan_.tasks[entry.second].output);
  return files;
}

gltf::Rewritten ModelWriter::Rewrite(const ModelTask& task, ModelSizes& sizes) const {
  std::map<fs::path, Buffer> loaded;
  const auto load = [&](const fs::path& file) {
    if (!loaded.contains(file))
      loaded[file] = WithErrorContext(ToUtf8(file), [&] { return os::ReadFile(file); });
    return loaded[file].view();
  };
  gltf::RewriteRequest request = {load(task.path),
                                  {},
                                  job_.keep_fallback,
                                  LowerExtension(task.output) == ".glb",
                                  ToUtf8(task.output.stem()),
                                  [&](const std::string& uri) {
                                    if (!task.files.contains(uri))
                                      Fail("it changed while its textures were converted");
                                    return load(task.files.at(uri));
                                  }};
  std::map<std::string, size_t> size_of_path;
  std::set<size_t> counted;
  for (const auto& [image, at] : task.textures) {
    const Task& texture = plan_.tasks[at];
    gltf::NewImage& made = request.images[image];
    made.ktx2 = state_ != nullptr ? load(texture.output) : ByteView(textures_[at]);
    if (state_ != nullptr)
      made.path = ToUtf8(
          PathFromUtf8(texture.output_name).lexically_relative(PathFromUtf8(task.output_name).parent_path()));
    size_of_path[made.path] = made.ktx2.size();
    if (counted.insert(at).second)
      AddGpuMemory(texture.MainSource(), texture.MainSource().Read(job_.limits).view(), made.ktx2, sizes);
  }
  gltf::Rewritten made = gltf::Rewrite(request);

  std::set<fs::path> sources = {task.path};
  for (const auto& entry : task.files) sources.insert(entry.second);
  for (const fs::path& file : sources)
    sizes.download_before += os::StampOf(file).value_or(os::FileStamp()).size;
  sizes.download_after = made.model.size();
  for (const auto& entry : made.side_files) sizes.download_after += entry.second.size();
  for (const std::string& path : made.linked) sizes.download_after += size_of_path[path];
  return made;
}

// Names that differ only in letter case clash too, as they would on some systems that the model goes to.
void ModelWriter::Claim(const ModelTask& task, const fs::path& output) {
  const fs::path& owner =
      claims_.try_emplace(NameKey(ToUtf8(folders_.RealFile(output))), task.path).first->second;
  if (owner != task.path)
    Fail("{} is also written from {}; rename one, or leave one out with --exclude", ToUtf8(output),
         ToUtf8(owner));
}

void ModelWriter::CheckOutputs(const ModelTask& task, const gltf::Rewritten& made) {
  protection_.CheckOutput(task.output, task.output_name);
  std::error_code ignored;
  const bool has_earlier =
      state_ == nullptr && !made.side_files.empty() && fs::is_regular_file(task.output, ignored);
  const Buffer earlier = has_earlier ? os::ReadFile(task.output) : Buffer();
  for (const auto& [name, bytes] : made.side_files) {
    const fs::path output = task.output.parent_path() / PathFromUtf8(name);
    Claim(task, output);
    // A buffer bears no mark of its own.
    if (protection_.IsInput(output) || !gltf::HasSideFile(earlier.view(), name))
      protection_.CheckOutput(output, NameBeside(task, name));
  }
}

}  // namespace lintex
