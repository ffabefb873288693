#include "store/cached_node.h"

#include "report/json.h"

namespace lintex {
namespace {

constexpr size_t kReadsPart = 0, kReportPart = 1, kFirstFilePart = 2;

void Fill(ByteSink& sink, const FileReport& report, ByteView bytes) {
  sink.Begin(report);
  sink.WriteWhole(bytes);
}

}  // namespace

CachedNode::CachedNode(Cache& cache, const Node& node, const WideDigest& settings, InputContents& contents,
                       std::span<std::optional<WideDigest>> reads)
    : cache_(cache), node_(node), reads_(reads) {
  std::string text = settings.ToHex();
  for (const NodeInput& input : node.inputs)
    text += contents_.emplace_back(contents.Of(input.source)).ToHex();
  key_ = WideDigestOf(text);
}

bool CachedNode::Restore(NodeIo& io, FileReport& report) {
  const std::optional<CacheEntry> entry = cache_.Find(key_);
  if (!entry) return false;
  const std::vector<ByteView>& parts = entry->parts;
  if (parts.size() != kFirstFilePart + 1 + node_.side_files.size() ||
      parts[kReadsPart].size() != reads_.size())
    return false;
  try {
    TakeOverReport(node_, OutcomeFromJson(AsText(parts[kReportPart])), report);
  } catch (const Error&) {
    return false;
  }
  for (size_t i = 0; i < reads_.size(); ++i) {
    if (parts[kReadsPart][i] != 0) reads_[i] = contents_[i];
  }
  Fill(io.MainOutput(), report, parts[kFirstFilePart]);
  for (size_t i = 0; i < node_.side_files.size(); ++i)
    Fill(io.SideFile(ToUtf8(node_.side_files[i].path.filename())), report, parts[kFirstFilePart + 1 + i]);
  return true;
}

void CachedNode::Store(const FileReport& report, std::span<const ByteView> files) const {
  Bytes was_read;
  for (size_t i = 0; i < reads_.size(); ++i) {
    if (reads_[i].value_or(contents_[i]) != contents_[i]) return;
    was_read.push_back(reads_[i] ? 1 : 0);
  }
  const std::string outcome = OutcomeToJson(report);
  std::vector<ByteView> parts = {was_read, AsBytes(outcome)};
  parts.insert(parts.end(), files.begin(), files.end());
  cache_.Store(key_, parts);
}

}  // namespace lintex
