// A node's entry in the cache.
#pragma once

#include "plan/keys.h"
#include "store/cache.h"

namespace lintex {

// What the nodes of one run look up their entries with. It may be used from several threads.
class InputContents {
 public:
  // Not known for a source that cannot be read.
  WideDigest Of(const Source& source) {
    return digests_.Get(source, [&] { return ContentOf(source); });
  }

 private:
  OnceMap<Source, WideDigest> digests_;
};

// A node that waits for others is not kept. It is a model, which is quickly made again of its textures.
inline bool IsCached(const Node& node) { return node.waits_for.empty(); }

// Its key is the node's settings and the contents of all its inputs, since which of them it will read is not
// known yet. Its parts are which were read, the report, the main output and then the side files.
class CachedNode {
 public:
  // `reads` is the node's part of InputReads.
  CachedNode(Cache& cache, const Node& node, const WideDigest& settings, InputContents& contents,
             std::span<std::optional<WideDigest>> reads);

  // On a hit, does all that Node::Make would have done. Throws only what the outputs' sinks throw.
  bool Restore(NodeIo& io, FileReport& report);

  // `report` is as Node::Make left it. Nothing is kept if an input has changed since the key was made.
  void Store(const FileReport& report, std::span<const ByteView> files) const;

 private:
  Cache& cache_;
  const Node& node_;
  std::span<std::optional<WideDigest>> reads_;
  std::vector<WideDigest> contents_;
  WideDigest key_;
};

}  // namespace lintex
