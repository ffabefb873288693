#include "preview/blobs.h"

#include <utility>

#include "codecs/zlib_stream.h"
#include "state/digest.h"

namespace lintex::preview {

std::string NameOfBlob(ByteView blob) { return WideDigestOf(blob).ToHex(); }

std::string ToBase64(ByteView bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text(4 * DivideUp<size_t>(bytes.size(), 3), '=');
  char* out = text.data();
  for (size_t at = 0; at < bytes.size(); at += 3, out += 4) {
    const size_t count = std::min<size_t>(3, bytes.size() - at);
    uint32_t group = 0;
    for (size_t i = 0; i < count; ++i) group |= uint32_t{bytes[at + i]} << (16 - 8 * i);
    for (size_t i = 0; i <= count; ++i) out[i] = kDigits[group >> (18 - 6 * i) & 63];
  }
  return text;
}

Bytes ToZlib(Bytes plain) {
  return std::move(DeflatePieces(1, [&](size_t) { return std::move(plain); }).front());
}

BlobPart BlobWriter::AddToMain(ByteView bytes) {
  const auto [known, is_new] = known_.try_emplace(NameOfBlob(bytes), BlobPart{0, main_.size(), bytes.size()});
  if (is_new) Append(main_, bytes);
  return known->second;
}

BlobPart BlobWriter::AddOnDemand(ByteView bytes) {
  constexpr size_t kBlobBytes = 1 << 20;  // Small parts share a blob of up to this.
  const auto [known, is_new] = known_.try_emplace(NameOfBlob(bytes));
  if (!is_new) return known->second;
  if (open_.size() + bytes.size() > kBlobBytes) KeepOpen();
  known->second = {further_.size() + 1, open_.size(), bytes.size()};
  Append(open_, bytes);
  return known->second;
}

void BlobWriter::KeepOpen() {
  if (!open_.empty()) further_.push_back(keep_(std::exchange(open_, {})));
}

std::vector<std::string> BlobWriter::KeepFurther() {
  KeepOpen();
  return further_;
}

std::string BlobWriter::KeepMain(std::string_view description) {
  const auto offset = static_cast<uint32_t>(main_.size());
  Append(main_, ToZlib({description.begin(), description.end()}));
  AppendLittle(main_, offset);
  return keep_(main_);
}

}  // namespace lintex::preview
