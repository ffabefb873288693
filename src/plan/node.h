// All work is nodes of one graph. Reuse, clashes, protection, orphans, shards, fingerprints and depfiles are
// written once, for nodes. A kind of node is a class that derives from Node.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lintex/convert.h"
#include "pipeline/output/sink.h"
#include "pipeline/source/request.h"
#include "plan/source.h"
#include "plan/twins.h"
#include "state/record.h"

namespace lintex {

struct Node;
struct Plan;

struct NodeInput {
  InputSlot slot = InputSlot::kPicture;  // What it is to a texture. Other kinds of node do not ask.
  Source source;
};

struct Output {
  fs::path path;                  // Empty if the job has no output.
  std::string name;               // Its path below the output folder; empty if the job's output is a file.
  std::shared_ptr<Bytes> memory;  // If set, it takes the bytes, and no file is written.

  Output Beside(const std::string& file_name) const;
};

// What a node reads and writes through while it is made. No output takes its name before the node has ended
// well, and the main one does so last.
class NodeIo {
 public:
  virtual ~NodeIo() = default;

  // Calls `read`, and notes that the outputs depend on the bytes that it gives for this input.
  virtual ByteView View(size_t input, const std::function<ByteView()>& read) = 0;
  Buffer Read(size_t input, const std::function<Buffer()>& read);

  // The main output and the report of a node that this one waits for. The bytes last until this one ends.
  virtual ByteView BytesOf(const Node& awaited) = 0;
  virtual const FileReport& ReportOf(const Node& awaited) const = 0;

  virtual ByteSink& MainOutput() = 0;
  // A further file beside it, whose name the plan must have kept free.
  virtual ByteSink& SideFile(const std::string& file_name) = 0;

  // Whether no other node keeps the threads busy meanwhile.
  virtual bool IsAlone() const = 0;
};

struct Node {
  virtual ~Node() = default;

  Source origin;                  // The image or the model that it exists for.
  std::vector<NodeInput> inputs;  // The first names the node in reports.
  std::vector<const Node*> waits_for;
  std::vector<const Node*> awaited_by;
  Output output;
  std::vector<Output> side_files;  // Those that are known before it is made.
  OutputKind kind = OutputKind::kTexture;

  TextureOptions options;  // The rules' and the job's, merged; paths are those of this node.
  // In their place, if it turns out to have one of these roles. They name the same files and the same output.
  std::map<Role, TextureOptions> options_by_role;
  fs::path rules;  // The rules file that was consulted, if any.
  // For a pack or a cube of a rules file, which its first input does not name: "the pack wall_orm".
  std::string title;
  std::vector<Finding> findings;  // From planning it.
  std::string error;              // If set, why it cannot be made.

  bool is_named = false;  // Its origin is one of the job's inputs, and was not found in a folder.
  // It has no file of its own. Its bytes go to the nodes that wait for it, and `output` is the first one's.
  bool is_transient = false;
  // It belongs to another shard. Where a node of this shard waits for it, it is made here too, in memory.
  bool is_elsewhere = false;
  std::shared_ptr<Twins> twins;  // Null unless another target has a node for the same origin.

  const TextureOptions& OptionsFor(std::optional<Role> role) const;
  std::vector<TextureOptions*> AllOptions();  // `options` come first.
  const Source& MainSource() const { return inputs.front().source; }
  bool StaysInMemory() const { return is_transient || is_elsewhere; }

  // All that shapes its outputs, but for the build, the contents of its files, the options by role, and the
  // nodes that it waits for. It holds no path or time.
  virtual std::string Settings(const Plan& plan) const = 0;
  // Files that many nodes share, and whose contents shape the outputs.
  virtual std::vector<fs::path> SharedFiles(const Plan&) const { return {}; }
  // The files that Settings was worked out from, such as materials.
  virtual std::vector<fs::path> SettingsFiles(const Plan& plan) const = 0;

  // About the most memory that Make will take. Never throws.
  virtual uint64_t Footprint(const Limits& limits) const = 0;

  // Both fill in `report` as far as they get, and throw the cause of a failure. Inspect writes nothing.
  virtual void Make(const Job& job, const Plan& plan, NodeIo& io, FileReport& report) const = 0;
  virtual void Inspect(const Job& job, const Plan& plan, FileReport& report) const = 0;
  // Brings up to date what a remembered report says that is in no key.
  virtual void Refresh(FileReport&) const {}

 protected:
  Node() = default;
  Node(const Node&) = default;
  Node(Node&&) = default;
  Node& operator=(const Node&) = default;
  Node& operator=(Node&&) = default;
};

// What has become of each node of a run.
using NodeReports = std::map<const Node*, FileReport>;

// The node, and then all that it waits for, directly or not. Its outputs depend on the inputs of them all.
std::vector<const Node*> WithAwaited(const Node& node);

// Makes `report` say what an earlier making of the node said, with today's paths.
void TakeOverReport(const Node& node, FileReport earlier, FileReport& report);

// Its rules file, its SettingsFiles and its SharedFiles.
std::vector<fs::path> FilesBehindSettings(const Node& node, const Plan& plan);

}  // namespace lintex
