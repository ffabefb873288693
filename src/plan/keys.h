// What tells whether a node would give the same outputs again. Its key is its settings and the contents of
// the inputs that were read. Neither holds a path or a time.
#pragma once

#include <map>

#include "base/once_map.h"
#include "plan/plan.h"

namespace lintex {

// For each node, an entry for each of its inputs. It is empty if that input was never asked for, and else
// holds the digest of what was read, which is not known where none was taken.
using InputReads = std::map<const Node*, std::vector<std::optional<WideDigest>>>;

// The same for every node of the plan.
InputReads UniformReads(const Plan& plan, std::optional<WideDigest> read);

// Not known if it cannot be read.
WideDigest ContentOf(const Source& source);

// As DescribeOptions, without what shapes only the report, and without the folders of files.
std::string DescribeForKey(TextureOptions options);

// Equal for two runs of one job, whatever has happened to its sources and rules between them.
Digest DigestOfFlags(const Job& job);

// May be used from several threads.
class NodeKeys {
 public:
  NodeKeys(const Job& job, const Plan& plan);

  // Of the build, the limits, the node's settings and shared files, and the same of all that it waits for.
  // Once its role is known, the options for other roles do not count.
  WideDigest SettingsOf(const Node& node, std::optional<Role> role = std::nullopt);

 private:
  const Plan& plan_;
  std::string of_job_;
  OnceMap<const Node*, WideDigest> awaited_;
  OnceMap<fs::path, WideDigest> shared_files_;
};

}  // namespace lintex
