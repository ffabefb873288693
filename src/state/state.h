// What an output folder remembers of how its files were made: OUT/.lintex/state-3.
//
// The file is a log with a line for each Record, and a later line replaces an earlier one for the same
// output, or adds to it if it is an announcement. A damaged line is passed over. Another layout must take
// another number, and read the earlier ones.
#pragma once

#include <map>
#include <mutex>
#include <set>
#include <string>

#include "state/record.h"

namespace lintex {

inline constexpr std::string_view kStateFolder = ".lintex";

// Any number of processes may hold the state of one folder.
class State {
 public:
  // State that is missing or cannot be read is empty. Nothing is written until there is something to keep.
  explicit State(const fs::path& folder);

  // With its links resolved.
  const fs::path& folder() const { return folder_; }

  // As they were on construction or at the last TakeInAdded, by the output's name.
  const std::map<std::string, Record>& records() const { return records_; }
  const Record* Find(const std::string& output_name) const;

  // Between a path and the form that a record holds it in. The results of the last two are absolute.
  std::string ToRecorded(const fs::path& path) const;
  fs::path FromRecorded(const std::string& recorded) const;
  fs::path SourceOf(const Record& record) const { return FromRecorded(record.source); }

  // On disk when it returns. May be called from several threads. Throws if the state cannot be written.
  void Add(const Record& record);

  // Makes records() show what was added. No other thread may be using the state.
  void TakeInAdded();

  // Drops the records of these outputs, and rewrites the log if it is damaged, mostly outdated or in an
  // earlier layout. Call it before the first Add and after the last. A failure only leaves the log as it was.
  void Compact(const std::set<std::string>& forget = {});

 private:
  fs::path folder_;
  std::map<std::string, Record> records_;
  std::vector<Record> added_;
  std::mutex mutex_;
  size_t outdated_lines_ = 0;
  bool needs_rewrite_ = false;
};

}  // namespace lintex
