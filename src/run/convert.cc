#include "run/convert.h"

#include <list>

#include "report/budget.h"
#include "run/node_files.h"
#include "run/schedule.h"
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

class NodeWork : public NodeIo {
 public:
  NodeWork(Workshop& shop, const Node& node) : shop_(shop), node_(node) {
    if (!node.StaysInMemory()) files_ = std::make_unique<NodeFiles>(shop.job, node, shop.protection);
  }

  ByteView View(size_t input, const std::function<ByteView()>& read) override {
    std::optional<WideDigest>& digest = shop_.reads.at(&node_).at(input);
    digest.emplace();  // The output also depends on an input that cannot be read.
    const ByteView bytes = read();
    if (!shop_.plan.output_is_file) digest = WideDigestOf(bytes);
    return bytes;
  }

  ByteView BytesOf(const Node& awaited) override {
    const Product& product = shop_.products.at(&awaited);
    if (awaited.StaysInMemory()) return product.bytes;
    const ByteView bytes = loaded_.emplace_back(os::ReadFile(awaited.output.path)).view();
    PiecewiseDigest digest;
    digest.Add(0, bytes);
    if (digest.Finish(bytes.size()) != product.content)
      Fail("{} was changed by another program meanwhile", ToUtf8(awaited.output.path));
    return bytes;
  }

  const FileReport& ReportOf(const Node& awaited) const override { return shop_.reports.at(&awaited); }
  ByteSink& MainOutput() override { return files_ ? files_->main() : memory_; }
  ByteSink& SideFile(const std::string& file_name) override {
    if (!files_) Fail("it has no folder for {}", file_name);
    return files_->AddSideFile(file_name);
  }
  bool IsAlone() const override { return shop_.has_one_task; }

  // Null for a node that stays in memory.
  NodeFiles* files() { return files_.get(); }
  Bytes TakeBytes() { return memory_.Take(); }

 private:
  Workshop& shop_;
  const Node& node_;
  std::unique_ptr<NodeFiles> files_;
  MemorySink memory_;
  std::vector<Buffer> loaded_;
};

void AddFindings(std::vector<Finding> more, FileReport& report) {
  std::ranges::move(more, std::back_inserter(report.findings));
}

// The entries that follow those of the nodes.
std::vector<FileReport> WithBudget(const Job& job, const NodeReports& nodes,
                                   std::vector<FileReport> entries) {
  if (!job.budget || job.shard) return entries;
  std::vector<const FileReport*> files;
  for (const auto& entry : nodes) files.push_back(&entry.second);
  if (std::optional<FileReport> excess = JudgeBudget(files, *job.budget))
    entries.push_back(std::move(*excess));
  return entries;
}

// Null unless the job has an output folder.
std::unique_ptr<State> OpenState(const Job& job, const Plan& plan) {
  if (!plan.output_is_file && !job.output.empty()) return std::make_unique<State>(job.output);
  if (job.prune) FailUsage("--prune needs an output folder");
  return nullptr;
}

// Converts for one target.
class Converter {
 public:
  Converter(const Job& job, const Plan& plan)
      : state_(OpenState(job, plan)), protection_(job, plan, state_.get()), shop_{job, plan, protection_} {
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
    remembered.input = std::move(report.input);
    remembered.output = std::move(report.output);
    remembered.status = Status::kUnchanged;
    node.Refresh(remembered);
    report = std::move(remembered);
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
    node.Make(shop_.job, shop_.plan, work, report);
    if (NodeFiles* files = work.files()) return Commit(node, *files, report);
    EnforceStrict(shop_.job, node, report);
    report.bytes = (shop_.products.at(&node).bytes = work.TakeBytes()).size();
    report.status = Status::kConverted;
  }

  void Commit(const Node& node, NodeFiles& files, FileReport& report) {
    FileReport outcome = report;  // For the record, without what is news only once.
    AddFindings(files.Warnings(), report);
    EnforceStrict(shop_.job, node, report);
    const std::vector<WrittenFile> written = files.Commit();
    report.status = outcome.status = Status::kConverted;
    report.bytes = outcome.bytes = files.TotalBytes();
    if (!node.awaited_by.empty()) shop_.products.at(&node).content = written[0].content;
    if (!incremental_) return;
    std::vector<const FileReport*> reports;
    for (const Node* each : WithAwaited(node))
      reports.push_back(each == &node ? &outcome : &shop_.reports.at(each));
    AddFindings(incremental_->Remember(node, written, reports), report);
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
  std::unique_ptr<Incremental> incremental_;
  std::mutex mutex_;  // For Product::remembered, since several nodes may wait for one.
};

// Says for one target what Converter would do.
class Inspector {
 public:
  Inspector(const Job& job, const Plan& plan)
      : job_(job), plan_(plan), state_(OpenState(job, plan)), protection_(job, plan, state_.get()) {}

  TargetRun Start() {
    return {job_,
            plan_,
            {.make = std::bind_front(&Inspector::Inspect, this), .finish = [this] { return Finish(); }},
            reports_};
  }

 private:
  void Inspect(const Node& node, FileReport& report) const {
    std::vector<Finding> warnings;
    if (!node.StaysInMemory()) warnings = CheckOutputs(node, protection_, /*is_writing=*/false);
    node.Inspect(job_, plan_, report);
    AddFindings(std::move(warnings), report);
    EnforceStrict(job_, node, report);
    report.status = Status::kInspected;
  }

  std::vector<FileReport> Finish() const {
    Orphans orphans =
        state_ ? SettleOrphans(job_, plan_, reports_, *state_, protection_, Removal::kPretend) : Orphans();
    return WithBudget(job_, reports_, std::move(orphans.reports));
  }

  const Job& job_;
  const Plan& plan_;
  std::unique_ptr<State> state_;
  SourceProtection protection_;
  NodeReports reports_;
};

}  // namespace

Conversion RunConversion(const JobPlan& whole) {
  if (whole.targets.front().job.output.empty()) FailUsage("no output is given");
  std::list<Converter> converters;
  std::vector<TargetRun> runs;
  runs.reserve(whole.targets.size());
  for (const auto& [job, plan] : whole.targets) runs.push_back(converters.emplace_back(job, plan).Start());
  Conversion done = {RunGraph(runs)};
  for (Converter& converter : converters) done.reads.merge(converter.reads());
  return done;
}

Report RunInspection(const JobPlan& whole) {
  std::list<Inspector> inspectors;
  std::vector<TargetRun> runs;
  runs.reserve(whole.targets.size());
  for (const auto& [job, plan] : whole.targets) runs.push_back(inspectors.emplace_back(job, plan).Start());
  return RunGraph(runs);
}

}  // namespace lintex
