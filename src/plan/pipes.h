// Standard input as a source, and standard output as the place of one texture.
#pragma once

#include <memory>

#include "plan/targets.h"

namespace lintex {

inline bool IsStandardStream(const fs::path& path) { return path == "-"; }

// A job is planned as if its standard input were a file, and the plan is then connected to the streams.
class Pipes {
 public:
  // Puts `name` in the place of the job's input "-", and takes its output "-" away. Throws UsageError for a
  // job that cannot go through a pipe.
  void TakeFrom(Job& job, const fs::path& name);

  bool has_input() const { return !name_.empty(); }
  bool has_output() const { return output_ != nullptr; }
  OutputPlace output_place() const { return has_output() ? OutputPlace::kMemory : OutputPlace::kDisk; }

  // Both read standard input to its end, if the job has that. Throws UsageError if no texture is left to
  // write.
  void Connect(JobPlan& whole);
  void ConnectInput(Plan& plan);

  // Once the job has run, what belongs on standard output.
  ByteView output() const { return *output_; }

 private:
  void ReadInput();

  fs::path name_;
  Limits limits_;
  std::shared_ptr<const Bytes> input_;
  std::string input_error_;
  std::shared_ptr<Bytes> output_;
};

}  // namespace lintex
