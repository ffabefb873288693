#include "run/convert.h"

#include <list>

#include "run/node_files.h"
#include "run/schedule.h"
#include "run/target_run.h"
#include "store/cached_node.h"
#include "store/orphans.h"

namespace lintex {
namespace {

// What a node leaves for those that wait for it.
struct Product {
  Bytes bytes;                           // If it stays in memory,
  Digest content = kNoDigest;            // and else of its main output.
  std::optional<FileReport> remembered;  // If it stays in memory, from the record of one that was reused.
};

// What the nodes of one conversion share. Each entry of the maps is written by one thread at a time.
struct Workshop {
  const Job& job;
  const Plan& plan;
  const SourceProtection& protection;
  InputReads reads = UniformReads(plan, std::nullopt);
  NodeReports reports;
  std::map<const Node*, Product> products;  // Of the nodes that others wait for.
  bool has_one_task = std::ranges::count(plan.tasks, false, &Task::is_elsewhere) == 1;
};

// Throws unless the output is still as it was written.
Buffer ReadBack(const fs::path& output, Digest content) {
  Buffer bytes = os::ReadFile(output);
  PiecewiseDigest digest;
  digest.Add(0, bytes.view());
  if (digest.Finish(bytes.size()) != content)
    Fail("{} was changed by another program meanwhile", ToUtf8(output));
  return bytes;
}

// An output that cannot be read back is only not kept.
void StoreWritten(const CachedNode& entry, const Node& node, const FileReport& report,
                  std::span<const WrittenFile> written) {
  if (written.size() != 1 + node.side_files.size()) return;
  try {
    std::vector<Buffer> files;
    std::vector<ByteView> views;
    for (size_t i = 0; i < written.size(); ++i) {
      const fs::path& path = i == 0 ? node.output.path : node.side_files[i - 1].path;
      const auto file =
          std::ranges::find_if(written, [&](const WrittenFile& each) { return each.output.path == path; });
      if (file == written.end()) return;
      views.push_back(files.emplace_back(ReadBack(path, file->content)).view());
    }
    entry.Store(report, views);
  } catch (const std::exception&) {
    return;
  }
}

// The cache of a run, for all its targets.
struct RunCache {
  explicit RunCache(const Job& job) : store(job.cache, job.cache_size) {}

  Cache store;
  InputContents contents;
};

class NodeWork : public NodeIo {
 public:
  NodeWork(Workshop& shop, const Node& node) : shop_(shop), node_(node) {
    if (!node.StaysInMemory() && !node.output.memory)
      files_ = std::make_unique<NodeFiles>(shop.job, node, shop.protection);
  }

  ByteView View(size_t input, const std::function<ByteView()>& read) override {
    std::optional<WideDigest>& digest = shop_.reads.at(&node_).at(input);
    digest.emplace();  // The output also depends on an input that cannot be read.
    const ByteView bytes = read();
    if (!shop_.plan.output_is_file || !shop_.job.cache.empty()) digest = WideDigestOf(bytes);
    return bytes;
  }

  ByteView BytesOf(const Node& awaited) override {
    const Product& product = shop_.products.at(&awaited);
    if (awaited.StaysInMemory()) return product.bytes;
    return loaded_.emplace_back(ReadBack(awaited.output.path, product.content)).view();
  }

  const FileReport& ReportOf(const Node& awaited) const override { return shop_.reports.at(&awaited); }
  ByteSink& MainOutput() override { return files_ ? files_->main() : memory_; }
  ByteSink& SideFile(const std::string& file_name) override {
    if (!files_) Fail("it has no folder for {}", file_name);
    return files_->AddSideFile(file_name);
  }
  bool IsAlone() const override { return shop_.has_one_task; }

  // Null for a node whose bytes stay in memory.
  NodeFiles* files() { return files_.get(); }
  Bytes TakeBytes() { return memory_.Take(); }

 private:
  Workshop& shop_;
  const Node& node_;
  std::unique_ptr<NodeFiles> files_;
  MemorySink memory_;
  std::vector<Buffer> loaded_;
};

// Converts for one target.
class Converter {
 public:
  // `cache` may be null.
  Converter(const Job& job, const Plan& plan, RunCache* cache)
      : state_(OpenState(job, plan)),
        protection_(job, plan, state_.get()),
        shop_{job, plan, protection_},
        cache_(cache),
        keys_(job, plan) {
    if (state_) incremental_ = std::make_unique<Incremental>(*state_, job, plan, shop_.reads);
    for (const Node* node : plan.Nodes()) {
      if (!node->awaited_by.empty()) shop_.products[node];
    }
  }

  TargetRun Start() {
    if (state_) state_->Compact();
    const NodeActions actions = {std::bind_front(&Converter::Reuse, this),
                                 std::bind_front(&Converter::Make, this),
                                 [this](const Node& node) { Bytes().swap(shop_.products.at(&node).bytes); },
                                 [this] { return WithBudget(shop_.job, shop_.reports, Tidy()); }};
    return {shop_.job, shop_.plan, actions, shop_.reports};
  }

  InputReads& reads() { return shop_.reads; }

 private:
  static void TakeOver(const Node& node, FileReport remembered, FileReport& report) {
    TakeOverReport(node, std::move(remembered), report);
    report.status = Status::kUnchanged;
  }

  bool Reuse(const Node& node, FileReport& report) {
    if (node.StaysInMemory()) {
      const std::optional<FileReport>& remembered = shop_.products.at(&node).remembered;
      if (remembered) TakeOver(node, *remembered, report);
      return remembered.has_value();
    }
    std::vector<FileReport> remembered = incremental_ ? incremental_->Reuse(node) : std::vector<FileReport>();
    if (remembered.empty()) {
      // A refusal is best known before the work that it waits for is done.
      if (!node.waits_for.empty()) CheckOutputs(node, protection_, /*is_writing=*/true);
      return false;
    }
    TakeOver(node, std::move(remembered[0]), report);
    if (!node.awaited_by.empty())
      shop_.products.at(&node).content = state_->Find(node.output.name)->output.content;
    const std::vector<const Node*> nodes = WithAwaited(node);
    for (size_t i = 1; i < nodes.size(); ++i) {
      const std::lock_guard lock(mutex_);
      if (nodes[i]->StaysInMemory()) shop_.products.at(nodes[i]).remembered = std::move(remembered[i]);
    }
    return true;
  }

  void Make(const Node& node, FileReport& report) {
    NodeWork work(shop_, node);
    std::optional<CachedNode> entry;
    if (cache_ != nullptr && IsCached(node))
      entry.emplace(cache_->store, node, keys_.SettingsOf(node), cache_->contents, shop_.reads.at(&node));
    const bool is_hit = entry && !shop_.job.force && entry->Restore(work, report);
    if (!is_hit) node.Make(shop_.job, shop_.plan, work, report);
    const std::optional<FileReport> to_store = entry && !is_hit ? std::optional(report) : std::nullopt;
    if (NodeFiles* files = work.files()) {
      const std::vector<WrittenFile> written = Commit(node, *files, report);
      if (to_store && cache_->store.HasRoomFor(report.bytes)) {
        const std::unique_lock turn = cache_->store.TurnFor(report.bytes);
        StoreWritten(*entry, node, *to_store, written);
      }
    } else {
      EnforceStrict(shop_.job, node, report);
      Bytes& kept = node.output.memory ? *node.output.memory : shop_.products.at(&node).bytes;
      const ByteView bytes = kept = work.TakeBytes();
      report.bytes = bytes.size();
      report.status = Status::kConverted;
      if (to_store) entry->Store(*to_store, std::array{bytes});
    }
    if (entry) cache_->store.Count(is_hit);
  }

  std::vector<WrittenFile> Commit(const Node& node, NodeFiles& files, FileReport& report) {
    FileReport outcome = report;  // For the record, without what is news only once.
    AddFindings(files.Warnings(), report);
    EnforceStrict(shop_.job, node, report);
    std::vector<WrittenFile> written = files.Commit(incremental_.get());
    report.status = outcome.status = Status::kConverted;
    report.bytes = outcome.bytes = files.TotalBytes();
    if (!node.awaited_by.empty()) shop_.products.at(&node).content = written[0].content;
    if (!incremental_) return written;
    std::vector<const FileReport*> reports;
    for (const Node* each : WithAwaited(node))
      reports.push_back(each == &node ? &outcome : &shop_.reports.at(each));
    AddFindings(incremental_->Remember(node, written, reports), report);
    return written;
  }

  std::vector<FileReport> Tidy() {
    if (state_ == nullptr) return {};
    incremental_.reset();  // It points into the records.
    state_->TakeInAdded();
    Orphans orphans =
        SettleOrphans(shop_.job, shop_.plan, shop_.reports, *state_, protection_, Removal::kReal);
    if (shop_.job.prune) RemoveOldTempFiles(shop_.plan, shop_.job);
    state_->Compact(orphans.settled);
    return std::move(orphans.reports);
  }

  std::unique_ptr<State> state_;
  SourceProtection protection_;
  Workshop shop_;
  RunCache* cache_;
  NodeKeys keys_;
  std::unique_ptr<Incremental> incremental_;
  std::mutex mutex_;  // For Product::remembered, since several nodes may wait for one.
};

}  // namespace

Conversion RunConversion(const JobPlan& whole) {
  const Job& common = whole.targets.front().job;
  if (common.output.empty()) FailUsage("no output is given");
  const auto cache = common.cache.empty() ? nullptr : std::make_unique<RunCache>(common);
  std::list<Converter> converters;
  std::vector<TargetRun> runs;
  runs.reserve(whole.targets.size());
  for (const auto& [job, plan] : whole.targets)
    runs.push_back(converters.emplace_back(job, plan, cache.get()).Start());
  Conversion done = {RunGraph(runs)};
  for (Converter& converter : converters) done.reads.merge(converter.reads());
  if (cache) done.report.cache = cache->store.Finish();
  return done;
}

}  // namespace lintex
