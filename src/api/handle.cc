#include "api/handle.h"

#include <algorithm>
#include <climits>

#include "api/cook.h"
#include "check/check.h"
#include "check/formats.h"
#include "plan/pipes.h"
#include "report/json.h"
#include "run/schedule.h"

namespace lintex {
namespace {

// With the cause of the first file that failed.
void ThrowIfAFileFailed(const Report& report) {
  const auto has_failed = [](const FileReport& file) { return file.status == Status::kFailed; };
  const auto first = std::ranges::find_if(report.files, has_failed);
  if (first == report.files.end()) return;
  const auto others = std::count_if(first + 1, report.files.end(), has_failed);
  Fail("{}{}{}{}", ToUtf8(first->input), first->input.empty() ? "" : ": ", first->error,
       others > 0 ? fmt::format("; {} more failed", others) : "");
}

}  // namespace

void JobHandle::AddInput(std::string_view path) {
  if (path.empty()) FailUsage("the path is empty");
  inputs_.push_back(PathFromUtf8(path));
}

void JobHandle::AddImage(std::string name, ByteView bytes) {
  images_.push_back({std::move(name), Bytes(bytes.begin(), bytes.end())});
}

void JobHandle::AddPixels(std::string name, const RawPixels& raw) {
  if (raw.layout.channels < 1 || raw.layout.channels > 4)
    FailUsage("{}: {} channels are not from 1 to 4", name, raw.layout.channels);
  if (std::min(raw.width, raw.height) == 0 || std::max(raw.width, raw.height) > INT_MAX)
    FailUsage("{}: no image is {}x{}", name, raw.width, raw.height);
  const size_t row_bytes = raw.width * raw.layout.bytes();
  const size_t stride = raw.stride == 0 ? row_bytes : raw.stride;
  if (stride < row_bytes)
    FailUsage("{}: a stride of {} bytes is less than a row of {}", name, stride, row_bytes);
  if (stride > PTRDIFF_MAX / raw.height)
    FailUsage("{}: no memory holds {} rows of {} bytes", name, raw.height, stride);
  Image pixels(static_cast<int>(raw.width), static_cast<int>(raw.height), raw.layout);
  for (int y = 0; y < pixels.height(); ++y) std::copy_n(raw.first_row + y * stride, row_bytes, pixels.Row(y));
  images_.push_back({.name = std::move(name), .pixels = std::move(pixels)});
}

void JobHandle::Run(Operation operation) {
  report_.clear();
  output_ = Bytes();
  Job job = settings.JobFor(operation);
  if (is_cancelled_) throw Cancelled();
  operation == Operation::kCook ? RunInMemory(job) : RunOnFiles(operation, std::move(job));
}

void JobHandle::RunOnFiles(Operation operation, Job job) {
  if (!images_.empty()) FailUsage("only cook takes images in memory");
  if (inputs_.empty() && job.pack.empty()) FailUsage("no input is given");
  if (IsStandardStream(job.output))
    FailUsage("only the program writes to standard output; cook makes a texture in memory");
  std::atomic<bool> was_cut_short = false;
  job.inputs = inputs_;
  job.on_file = on_file;
  job.is_cancelled = [&] {
    if (is_cancelled_) was_cut_short = true;
    return was_cut_short.load();
  };
  const Report report = operation == Operation::kConvert   ? Convert(job)
                        : operation == Operation::kInspect ? Inspect(job)
                                                           : Check(job, PlanCheck(job));
  report_ = ReportToJson(report);
  if (was_cut_short) throw Cancelled();
  if (operation != Operation::kCheck) return ThrowIfAFileFailed(report);
  if (std::ranges::any_of(report.files, [&](const FileReport& file) { return Fails(file, job.strict); }))
    throw Error(SummarizeCheck(report, job.strict));
}

void JobHandle::RunInMemory(const Job& job) {
  if (!inputs_.empty()) FailUsage("cook takes images in memory, and no paths");
  if (images_.empty()) FailUsage("no image is given");
  CookJob cook = {{}, job.options, job.cubemap, job.array, job.volume, job.limits, job.threads, job.simd};
  std::vector<std::optional<Image>> pixels;
  for (const GivenImage& image : images_) {
    cook.images.push_back({image.name, image.bytes});
    pixels.push_back(image.pixels);
  }
  CookedTexture texture = {.report = {.input = PathFromUtf8(images_[0].name)}};
  try {
    texture = CookWithPixels(cook, pixels);
    EnforceStrict(job, job.options, texture.report);
    output_ = std::move(texture.bytes);
  } catch (const UsageError&) {
    throw;
  } catch (const Error& error) {
    texture.report.status = Status::kFailed;
    texture.report.error = error.what();
  }
  if (on_file) on_file(texture.report, 1, 1);
  const Report report = {{std::move(texture.report)}};
  report_ = ReportToJson(report);
  ThrowIfAFileFailed(report);
}

}  // namespace lintex
