// How one output was made, and its line in the state.
//
// A line is a checksum and then the record's fields in order, between tabs, with the inputs last. Numbers are
// hexadecimal. In text, "%", tab and newline are %25, %09 and %0A.
#pragma once

#include <string>
#include <vector>

#include "base/text.h"
#include "os/file.h"
#include "store/digest.h"

namespace lintex {

// A file as it was at one time. Either digest may be kNoDigest, which matches nothing.
struct FileVersion {
  Digest stamp = kNoDigest;  // Of its size, times and identity: while this holds, it need not be read.
  Digest content = kNoDigest;

  friend bool operator==(const FileVersion&, const FileVersion&) = default;
};

Digest DigestOfStamp(const os::FileStamp& stamp);

// Paths of inputs are relative to the output folder, so that both can move together. Links keep their names.
struct InputRecord {
  uint64_t index = 0;    // Among the task's inputs.
  std::string path;      // Of the image or the model.
  std::string embedded;  // The image's name in the model, if it is in one.
  FileVersion version;

  friend bool operator==(const InputRecord&, const InputRecord&) = default;
};

struct Record {
  std::string output_name;  // Below the output folder.
  // The folder that held all the files named by the job. Empty if the source was found by searching a folder.
  std::string named_in;
  Digest settings = kNoDigest;
  FileVersion output;  // Its content is a PiecewiseDigest.
  // Only in a record that came from layout 1, where the content is a plain digest, and a large output has
  // none. Of the output's size and modification time.
  Digest size_and_time = kNoDigest;
  std::string report;               // JSON, on one line.
  std::vector<InputRecord> inputs;  // Those that were read. The first is the source, and is always there.

  friend bool operator==(const Record&, const Record&) = default;
};

// Whether the file at `path` is the recorded output or a faithful copy of it.
bool IsRecordedOutput(const Record& record, const fs::path& path);

// It starts with its newline, so that a line which a kill cut short does not swallow the next.
std::string ToLine(const Record& record);

// Release 0.1.0 wrote layout 1.
enum class StateLayout { k1 = 1, k2 = 2 };

// Throws if the line is damaged.
Record FromLine(std::string_view line, StateLayout layout);

}  // namespace lintex
