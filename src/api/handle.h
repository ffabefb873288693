// What a lintex_job of the C interface holds and does. Its members throw, and api/lintex.cc catches.
#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "api/named_settings.h"
#include "base/text.h"
#include "image/image.h"

namespace lintex {

// Rows that start `stride` bytes apart, or without a gap if that is 0.
struct RawPixels {
  const uint8_t* first_row;
  size_t width;
  size_t height;
  size_t stride;
  PixelLayout layout;
};

// Thrown by a run that was cut short.
class Cancelled : public Error {
 public:
  Cancelled() : Error("the job was cancelled") {}
};

class JobHandle {
 public:
  NamedSettings settings;
  std::function<void(const FileReport& file, size_t done, size_t total)> on_file;

  void AddInput(std::string_view path);
  // Both copy.
  void AddImage(std::string name, ByteView bytes);
  void AddPixels(std::string name, const RawPixels& raw);

  void Cancel() { is_cancelled_ = true; }

  // Throws Error also where a file fails, and then has a report all the same.
  void Run(Operation operation);

  // Each is empty unless the last run made it.
  const std::string& report() const { return report_; }
  ByteView output() const { return output_; }

 private:
  struct GivenImage {
    std::string name;
    Bytes bytes;
    std::optional<Image> pixels;
  };

  void RunOnFiles(Operation operation, Job job);
  void RunInMemory(const Job& job);

  std::vector<fs::path> inputs_;
  std::vector<GivenImage> images_;
  std::atomic<bool> is_cancelled_ = false;
  std::string report_;
  Bytes output_;
};

}  // namespace lintex
