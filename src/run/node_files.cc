#include "run/node_files.h"

#include "os/file.h"
#include "run/schedule.h"

namespace lintex {

// Creates the file only once there is something to write, so that a node which fails early leaves no folder.
class NodeFiles::FileSink : public ByteSink {
 public:
  FileSink(const Job& job, const Node& node, Output output, Overwriting overwriting)
      : job_(job), node_(node), output_(std::move(output)), overwriting_(std::move(overwriting)) {}

  void Begin(const FileReport& report) override {
    EnforceStrict(job_, node_, report);
    file_.reset();
  }
  void Reserve(uint64_t size) override {
    size_ = size;
    digest_.emplace();
    if (IsGathered()) return gathered_.Reserve(size);
    Open().Reserve(size);
  }
  void WriteAt(uint64_t offset, ByteView bytes) override {
    if (IsGathered()) return gathered_.WriteAt(offset, bytes);
    if (TakesDigest()) digest_->Add(offset, bytes);
    file_->WriteAt(offset, bytes);
  }

  const Output& output() const { return output_; }
  uint64_t size() const { return size_; }
  Digest content() const { return content_; }  // After Finish.
  const Overwriting& overwriting() const { return overwriting_; }

  // Throws if the file that is there must stay.
  void Finish() {
    if (IsGathered()) small_file_ = gathered_.Take();
    if (!TakesDigest()) return;
    digest_->Add(0, small_file_);
    content_ = digest_->Finish(size_);
    if (!overwriting_.refusal.empty() && PiecewiseDigest::OfFile(output_.path) != content_)
      throw Error(overwriting_.refusal);
  }

  void Flush() {
    if (!file_) Open().WriteAt(0, small_file_);
  }

  WrittenFile Commit() {
    Flush();
    WrittenFile written = {output_, IsRecorded() ? file_->Seal() : os::FileStamp(), content_};
    file_->Commit();
    file_.reset();
    return written;
  }

 private:
  // Only an output in a folder has a record in the state.
  bool IsRecorded() const { return !output_.name.empty(); }
  bool TakesDigest() const { return IsRecorded() || !job_.cache.empty(); }
  // A small file is written in one piece, since a system call for each level costs more than the copy. It
  // also holds no file open meanwhile.
  bool IsGathered() const { return size_ <= uint64_t{128} * 1024; }

  os::AtomicFile& Open() { return *(file_ = std::make_unique<os::AtomicFile>(output_.path)); }

  const Job& job_;
  const Node& node_;
  Output output_;
  Overwriting overwriting_;
  std::unique_ptr<os::AtomicFile> file_;
  MemorySink gathered_;
  Bytes small_file_;
  uint64_t size_ = 0;
  std::optional<PiecewiseDigest> digest_;
  Digest content_ = kNoDigest;
};

NodeFiles::NodeFiles(const Job& job, const Node& node, const SourceProtection& protection)
    : job_(job), node_(node), protection_(protection) {
  Add(node.output);
}

NodeFiles::~NodeFiles() = default;

NodeFiles::FileSink& NodeFiles::Add(const Output& output) {
  Overwriting overwriting = protection_.Judge(node_, output);
  if (!overwriting.refusal.empty() && !overwriting.may_be_own) throw Error(overwriting.refusal);
  return *files_.emplace_back(std::make_unique<FileSink>(job_, node_, output, std::move(overwriting)));
}

ByteSink& NodeFiles::main() { return *files_.front(); }

ByteSink& NodeFiles::AddSideFile(const std::string& file_name) { return Add(node_.output.Beside(file_name)); }

std::vector<Finding> NodeFiles::Warnings() const {
  std::vector<Finding> warnings;
  for (const auto& file : files_) {
    if (const std::optional<Finding>& warning = file->overwriting().warning) warnings.push_back(*warning);
  }
  return warnings;
}

uint64_t NodeFiles::TotalBytes() const {
  uint64_t bytes = 0;
  for (const auto& file : files_) bytes += file->size();
  return bytes;
}

std::vector<WrittenFile> NodeFiles::Commit(Incremental* incremental) {
  for (const auto& file : files_) file->Finish();
  // So that a full disk shows before any file is replaced. A process may hold only so many files open.
  constexpr size_t kMostOpenFiles = 64;
  for (size_t i = 0; i < std::min(files_.size(), kMostOpenFiles); ++i) files_[i]->Flush();
  if (incremental != nullptr) {
    for (const auto& file : files_) incremental->Announce(node_, file->output(), file->content());
  }
  std::vector<WrittenFile> written(files_.size());
  for (size_t i = files_.size(); i-- > 0;) written[i] = files_[i]->Commit();
  return written;
}

std::vector<Finding> CheckOutputs(const Node& node, const SourceProtection& protection, bool is_writing) {
  std::vector<Finding> warnings;
  const auto check = [&](const Output& output) {
    Overwriting overwriting = protection.Judge(node, output);
    if (!overwriting.refusal.empty() && !(is_writing && overwriting.may_be_own))
      throw Error(overwriting.refusal);
    if (overwriting.warning) warnings.push_back(std::move(*overwriting.warning));
  };
  check(node.output);
  std::ranges::for_each(node.side_files, check);
  return warnings;
}

}  // namespace lintex
