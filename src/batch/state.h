// What an output folder remembers of how its files were made: OUT/.lintex/state-1.
//
// The file is a log with a line for each Record, and a later line replaces an earlier one for the same
// output. A line is a checksum and then the record's fields in order, between tabs: digests in hexadecimal,
// names with
// "%", tab and newline as %25, %09 and %0A. A line that fails its checksum is passed over. Another layout
// must take another file name.
#pragma once

#include <map>
#include <mutex>
#include <set>
#include <string>

#include "base/text.h"
#include "batch/digest.h"

namespace lintex {

// A file as it was at one time. Either digest may be kNoDigest, which matches nothing.
struct Seen {
  Digest stamp = kNoDigest;  // Of its size, times and identity: while this holds, it need not be read.
  Digest content = kNoDigest;

  friend bool operator==(const Seen&, const Seen&) = default;
};

struct Record {
  std::string place;     // Of the output, below the folder.
  std::string origin;    // The image or model, relative to the folder, so that both can move together.
  std::string embedded;  // The image's name in the model, if it is in one.
  Digest settings = kNoDigest;
  Seen source;
  Seen paired;  // Empty unless a paired normal map was read.
  Seen output;
  Digest output_copy = kNoDigest;  // Of its size and modification time, which a faithful copy keeps.
  std::string report;              // JSON, on one line.

  friend bool operator==(const Record&, const Record&) = default;
};

// Any number of processes may hold the state of one folder.
class State {
 public:
  // State that is missing or cannot be read is empty. Nothing is written until there is something to keep.
  explicit State(const fs::path& folder);

  // As they were on construction, by place.
  const std::map<std::string, Record>& records() const { return records_; }
  const Record* Find(const std::string& place) const;

  // Between a source's path, with the links in its folder resolved, and Record::origin.
  std::string OriginOf(const fs::path& real_source) const;
  fs::path SourceOf(const Record& record) const;

  // On disk when it returns. May be called from several threads. Throws if the state cannot be written.
  void Add(const Record& record);

  // Rewrites the log if it is damaged or mostly outdated, or if there are places to forget. Throws likewise.
  void Compact(const std::set<std::string>& forget);

 private:
  fs::path real_folder_;
  fs::path log_;
  fs::path lock_;
  std::map<std::string, Record> records_;
  std::mutex mutex_;
  size_t outdated_lines_ = 0;
  bool is_damaged_ = false;
};

}  // namespace lintex
