// How one output was made.
#pragma once

#include <string>
#include <vector>

#include "base/text.h"
#include "os/file.h"
#include "state/digest.h"

namespace lintex {

// A file as it was at one time. Either digest may be unknown, and then matches nothing.
template <typename Content>
struct FileVersion {
  Digest stamp = kNoDigest;  // Of its size, times and identity: while this holds, it need not be read.
  Content content{};

  friend bool operator==(const FileVersion&, const FileVersion&) = default;
};

Digest DigestOfStamp(const os::FileStamp& stamp);

struct InputRecord {
  uint64_t index = 0;  // Among the inputs of the node and of those that it waits for.
  FileVersion<WideDigest> version;

  friend bool operator==(const InputRecord&, const InputRecord&) = default;
};

// What tells whether an output is still wanted. The numbers are stored.
enum class OutputKind {
  kTexture = 0,  // Of one image.
  kByRule = 1,   // A pack, a cube or an environment map of a rules file.
  kModel = 2,
  kSideFile = 3,  // Written along with a main output, as a model's buffer is.
};

// Paths of sources are relative to the output folder, so that both can move together. Links keep their names.
struct Record {
  std::string output_name;  // Below the output folder.
  OutputKind kind = OutputKind::kTexture;
  std::string source;    // The image or the model that it exists for.
  std::string embedded;  // The image's name in that model, if it is in one.
  // The folder that held all the files named by the job. Empty if the source was found by searching a folder.
  std::string named_in;
  std::string rules;           // The file of --rules, if the job had one.
  Digest flags = kNoDigest;    // Of the job, by DigestOfFlags.
  FileVersion<Digest> output;  // Its content is a PiecewiseDigest.
  // Only in a record that came from layout 1, where the content is a plain digest, and a large output has
  // none. Of the output's size and modification time.
  Digest size_and_time = kNoDigest;
  // The contents that runs were about to give the file since. One that was killed may have done so.
  std::vector<Digest> announced;

  // Only for a side file. It belongs to that output for as long as its record lists it.
  std::string main_output;

  // The rest are only for a main output. The settings and the inputs' contents are its key.
  WideDigest settings;
  std::vector<InputRecord> inputs;  // Those that were read.
  std::vector<std::string> side_files;
  std::vector<std::string> reports;  // JSON: the node's own, and then those of the nodes that it waited for.

  // No run has finished the output, so the record tells only its origin and what was announced.
  bool is_announcement() const { return output.content == kNoDigest && size_and_time == kNoDigest; }

  friend bool operator==(const Record&, const Record&) = default;
};

// Whether the file at `path` is the recorded output or a faithful copy of it.
bool IsRecordedOutput(const Record& record, const fs::path& path);
// Whether it is that, or one that was announced.
bool IsRecordedOrAnnounced(const Record& record, const fs::path& path);

}  // namespace lintex
