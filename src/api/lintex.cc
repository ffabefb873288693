// The functions of include/lintex/lintex.h. They check their pointers, and let no exception out.
#include "lintex/lintex.h"

#include <new>

#include "api/handle.h"
#include "base/version.h"
#include "report/json.h"

struct lintex_job {
  lintex::JobHandle handle;
  std::string error_text;
  const char* error = "";  // That text, or one that needs no memory.
};

namespace lintex {
namespace {

constexpr const char* kOutOfMemoryText = "out of memory";

lintex_status NoteError(lintex_job& job, lintex_status status, const char* cause) noexcept {
  try {
    job.error = (job.error_text = ValidUtf8(cause)).c_str();
  } catch (const std::exception&) {
    job.error = kOutOfMemoryText;
  }
  return status;
}

template <typename Action>
lintex_status Guarded(lintex_job* job, const Action& action) noexcept {
  if (job == nullptr) return LINTEX_USAGE_ERROR;
  try {
    action(job->handle);
    job->error = "";
    return LINTEX_OK;
  } catch (const Cancelled& error) {
    return NoteError(*job, LINTEX_CANCELLED, error.what());
  } catch (const UsageError& error) {
    return NoteError(*job, LINTEX_USAGE_ERROR, error.what());
  } catch (const std::bad_alloc&) {
    return NoteError(*job, LINTEX_FAILED, kOutOfMemoryText);
  } catch (const std::exception& error) {
    return NoteError(*job, LINTEX_FAILED, error.what());
  } catch (...) {
    return NoteError(*job, LINTEX_FAILED, "an exception of an unknown type was thrown");
  }
}

lintex_status RunGuarded(lintex_job* job, Operation operation) noexcept {
  return Guarded(job, [&](JobHandle& handle) { handle.Run(operation); });
}

template <typename T>
const T* NotNull(const T* pointer, std::string_view parameter) {
  if (pointer == nullptr) FailUsage("'{}' is null", parameter);
  return pointer;
}

SampleType SampleTypeOfCode(lintex_sample sample) {
  switch (sample) {
    case LINTEX_U8:
      return SampleType::kU8;
    case LINTEX_U16:
      return SampleType::kU16;
    case LINTEX_F16:
      return SampleType::kF16;
    case LINTEX_F32:
      return SampleType::kF32;
    default:
      FailUsage("{} is no type of sample", sample);
  }
}

}  // namespace
}  // namespace lintex

const char* lintex_version() { return lintex::Version().data(); }

lintex_job* lintex_job_new() { return new (std::nothrow) lintex_job; }

void lintex_job_free(lintex_job* job) { delete job; }

lintex_status lintex_job_set(lintex_job* job, const char* name, const char* value) {
  return lintex::Guarded(job, [&](lintex::JobHandle& handle) {
    handle.settings.Set(lintex::NotNull(name, "name"),
                        value != nullptr ? std::optional<std::string_view>(value) : std::nullopt);
  });
}

lintex_status lintex_job_add_input(lintex_job* job, const char* path) {
  return lintex::Guarded(job,
                         [&](lintex::JobHandle& handle) { handle.AddInput(lintex::NotNull(path, "path")); });
}

lintex_status lintex_job_add_image(lintex_job* job, const char* name, const void* bytes, size_t size) {
  return lintex::Guarded(job, [&](lintex::JobHandle& handle) {
    if (size > 0) lintex::NotNull(bytes, "bytes");
    handle.AddImage(lintex::NotNull(name, "name"), {static_cast<const uint8_t*>(bytes), size});
  });
}

lintex_status lintex_job_add_pixels(lintex_job* job, const char* name, const void* pixels, size_t width,
                                    size_t height, size_t stride, int channels, lintex_sample sample) {
  return lintex::Guarded(job, [&](lintex::JobHandle& handle) {
    const auto* first_row = static_cast<const uint8_t*>(lintex::NotNull(pixels, "pixels"));
    const lintex::PixelLayout layout = {lintex::SampleTypeOfCode(sample), channels};
    handle.AddPixels(lintex::NotNull(name, "name"), {first_row, width, height, stride, layout});
  });
}

void lintex_job_set_progress(lintex_job* job, lintex_progress progress, void* context) {
  if (job == nullptr) return;
  job->handle.on_file = nullptr;
  if (progress == nullptr) return;
  // std::function holds two pointers without taking memory, so this cannot throw.
  job->handle.on_file = [progress, context](const lintex::FileReport& file, size_t done, size_t total) {
    progress(context, lintex::FileToJson(file).c_str(), done, total);
  };
}

void lintex_job_cancel(lintex_job* job) {
  if (job != nullptr) job->handle.Cancel();
}

lintex_status lintex_convert(lintex_job* job) { return lintex::RunGuarded(job, lintex::Operation::kConvert); }
lintex_status lintex_inspect(lintex_job* job) { return lintex::RunGuarded(job, lintex::Operation::kInspect); }
lintex_status lintex_check(lintex_job* job) { return lintex::RunGuarded(job, lintex::Operation::kCheck); }
lintex_status lintex_cook(lintex_job* job) { return lintex::RunGuarded(job, lintex::Operation::kCook); }

const char* lintex_job_report(const lintex_job* job) {
  return job == nullptr || job->handle.report().empty() ? nullptr : job->handle.report().c_str();
}

const void* lintex_job_output(const lintex_job* job, size_t* size) {
  const lintex::ByteView output = job != nullptr ? job->handle.output() : lintex::ByteView();
  if (size != nullptr) *size = output.size();
  return output.empty() ? nullptr : output.data();
}

const char* lintex_job_error(const lintex_job* job) {
  return job != nullptr ? job->error : "the job is null";
}
