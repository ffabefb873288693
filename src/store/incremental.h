// Converting into a folder redoes only what changed.
#pragma once

#include <atomic>

#include "plan/keys.h"
#include "state/state.h"

namespace lintex {

// A file that a node has just written.
struct WrittenFile {
  Output output;
  os::FileStamp stamp;  // As AtomicFile::Seal gave it.
  Digest content = kNoDigest;
};

// All members may be called from several threads, each for a node of its own.
class Incremental {
 public:
  // It fills in `reads` for the nodes that it reuses, and looks there for those that it remembers.
  Incremental(State& state, const Job& job, const Plan& plan, InputReads& reads);

  // If the node's outputs are up to date, returns the reports of their making: its own, and then those of the
  // nodes that it waits for, in the order of WithAwaited. Else returns none.
  std::vector<FileReport> Reuse(const Node& node);

  // Call it before one of the node's files takes its name. Else a kill between that and Remember would leave
  // a file that looks as if somebody had changed it.
  void Announce(const Node& node, const Output& output, Digest content);

  // `files` start with the main output, and `reports` are as Reuse gives them. Returns what is news only
  // once, and so stays out of the record.
  std::vector<Finding> Remember(const Node& node, std::span<const WrittenFile> files,
                                std::span<const FileReport* const> reports);

 private:
  struct Input {
    const Node* node;
    size_t index;

    const Source& source() const { return node->inputs[index].source; }
  };
  static std::vector<Input> InputsOf(const Node& node);

  // What says whose an output is.
  Record RecordOfOrigin(const Node& node, const std::string& output_name) const;
  bool InputsStillHold(std::span<const Input> inputs, std::vector<InputRecord>& records) const;
  // Whether the file is as it was written. Gives `record` its present stamp.
  bool OutputStillHolds(Record& record) const;
  // The other source that the output was last made from, if that still exists and differs. Else empty.
  fs::path RivalSource(const Record& now) const;

  State& state_;
  const Job& job_;
  const Plan& plan_;
  InputReads& reads_;
  std::mutex reads_mutex_;  // Several nodes may wait for one that stays in memory.
  NodeKeys keys_;
  std::string named_in_;
  std::string rules_;
  Digest flags_;
  OnceMap<std::string_view, FileReport> outcomes_;  // By their JSON, which many textures have in common.
  std::atomic<bool> has_warned_ = false;
};

}  // namespace lintex
