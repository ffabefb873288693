#include "store/own_outputs.h"

#include "codecs/png.h"
#include "gltf/rewrite.h"
#include "image/container.h"
#include "os/folders.h"
#include "plan/model_task.h"
#include "store/state.h"

namespace lintex {
namespace {

using namespace std::string_view_literals;

bool HasLintexHeader(const fs::path& path) {
  constexpr size_t kDdsReservedWords = 32;
  const Buffer start = os::ReadFileStart(path, 4096);
  if (HasText(start.view(), 0, "DDS ")) return HasText(start.view(), kDdsReservedWords, "LNTX");
  return HasText(start.view(), 1, "KTX 20") &&
         AsText(start.view()).find("KTXwriter\0lintex "sv) != std::string_view::npos;
}

// A PNG of sRGB color bears no label. So this writes the file again, with its own color chunks, and compares.
// No other program would have compressed it into the same bytes.
bool IsPngByLintex(ByteView file) {
  constexpr size_t kHeaderEnd = 33;  // The signature and IHDR.
  constexpr size_t kLengthBytes = 4;
  const size_t pixels = AsText(file).find("IDAT", kHeaderEnd);
  if (pixels == std::string_view::npos || pixels <= kHeaderEnd + kLengthBytes) return false;
  const ByteView chunks = file.subspan(kHeaderEnd, pixels - kLengthBytes - kHeaderEnd);
  return std::ranges::equal(EncodePng(DecodePng(file, {}).pixels, chunks), file);
}

bool HasLintexMarks(const fs::path& path) {
  try {
    if (IsCookedFile(path)) return HasLintexHeader(path);
    if (IsGltfFile(path)) return gltf::IsRewritten(os::ReadFile(path).view());
    const Buffer file = ReadImageFile(path, {});
    if (HasText(file.view(), 0, kPngSignature)) return IsPngByLintex(file.view());
    return AsText(file.view()).find("lintex alpha=") != std::string_view::npos;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

bool IsCookedFile(const fs::path& path) {
  const std::optional<Container> container = ContainerOfExtension(LowerExtension(path));
  return container && IsGpuContainer(*container);
}

bool WasWrittenByLintex(const fs::path& path, const Record* record) {
  // An editor may keep lintex's label, so the record alone tells whether such a file was painted over.
  if (record != nullptr && !IsCookedFile(path)) return IsRecordedOutput(*record, path);
  return HasLintexMarks(path) || (record != nullptr && IsRecordedOutput(*record, path));
}

void DropOwnOutputs(const std::vector<Input>& inputs, const fs::path& output_folder,
                    std::vector<Task>& tasks) {
  const auto is_in_output = [](const Input& input) { return !input.found_in_output.empty(); };
  if (std::none_of(inputs.begin(), inputs.end(), is_in_output)) return;
  const State state(output_folder);
  FolderCache folders;
  std::set<fs::path> sources;
  std::set<std::string> written;  // From another file.
  for (size_t i = 0; i < inputs.size(); ++i) {
    sources.insert(folders.RealFile(inputs[i].source.path));
    if (tasks[i].output_name != ToUtf8(inputs[i].found_in_output)) written.insert(tasks[i].output_name);
  }
  const auto is_own = [&](const Input& input, const Task& task) {
    const fs::path& path = input.source.path;
    const std::string name = ToUtf8(input.found_in_output);
    const Record* record = state.Find(name);
    if (record == nullptr)
      return written.contains(name) && IsCookedFile(path) && WasWrittenByLintex(path, nullptr);
    const fs::path source = state.SourceOf(*record);
    // Once its source is gone an output may be the only copy. It is then a source itself, unless this job
    // would only make the same kind of file from it.
    const bool is_same_kind = LowerExtension(path) == LowerExtension(task.output);
    return (sources.contains(folders.RealFile(source)) || (is_same_kind && !os::IdOf(source))) &&
           WasWrittenByLintex(path, record);
  };
  std::vector<Task> kept;
  for (size_t i = 0; i < inputs.size(); ++i) {
    if (!is_own(inputs[i], tasks[i])) kept.push_back(std::move(tasks[i]));
  }
  tasks = std::move(kept);
}

}  // namespace lintex
