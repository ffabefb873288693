// The files of one node while it is made. None takes its name before all are written.
#pragma once

#include <memory>

#include "store/incremental.h"
#include "store/protection.h"

namespace lintex {

// Throws unless the node may write its main output and its known side files. Returns the warnings.
std::vector<Finding> CheckOutputs(const Node& node, const SourceProtection& protection, bool is_writing);

class NodeFiles {
 public:
  NodeFiles(const Job& job, const Node& node, const SourceProtection& protection);
  ~NodeFiles();

  ByteSink& main();
  ByteSink& AddSideFile(const std::string& file_name);

  // About the files that these replace.
  std::vector<Finding> Warnings() const;
  uint64_t TotalBytes() const;

  // The main output takes its name last, and is the first of the result. `incremental` is null if the
  // output is not in a folder.
  std::vector<WrittenFile> Commit(Incremental* incremental);

 private:
  class FileSink;
  FileSink& Add(const Output& output);

  const Job& job_;
  const Node& node_;
  const SourceProtection& protection_;
  std::vector<std::unique_ptr<FileSink>> files_;
};

}  // namespace lintex
