// The nodes that several targets make of one origin.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "pipeline/source/request.h"
#include "plan/source.h"

namespace lintex {

struct Node;

// A source that is read and decoded once for several requests.
struct KeptSource : KeptImages {
  std::optional<Buffer> bytes;
};

// They go to one shard. Those that are to be made run one after another, and keep their sources meanwhile.
class Twins {
 public:
  explicit Twins(const Node& first) : first_(first) {}

  const Node& first() const { return first_; }

  void StartKeeping() { kept_.emplace(); }
  void StopKeeping() { kept_.reset(); }
  // Null unless they are keeping.
  std::shared_ptr<KeptSource> Kept(const Source& source) {
    if (!kept_) return nullptr;
    std::shared_ptr<KeptSource>& kept = (*kept_)[source];
    if (!kept) kept = std::make_shared<KeptSource>();
    return kept;
  }

 private:
  const Node& first_;
  std::optional<std::map<Source, std::shared_ptr<KeptSource>>> kept_;
};

}  // namespace lintex
