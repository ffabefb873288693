#include "state/digest.h"

#include <xxhash.h>
#ifdef LINTEX_HAS_XXH_DISPATCH
#include <xxh_x86dispatch.h>  // The same functions, with the processor's widest vectors: five times as fast.
#endif

#include <algorithm>
#include <array>
#include <memory>
#include <new>

#include "os/file.h"

namespace lintex {
namespace {

// Smaller pages cost more calls, and larger ones more copying at the ends of each piece.
constexpr size_t kDigestPageBytes = 8192;

Digest NeverNone(uint64_t value) { return std::max<Digest>(value, 1); }

Digest DigestOfPair(uint64_t first, uint64_t second) {
  const std::array<uint64_t, 2> pair = {first, second};
  return NeverNone(XXH3_64bits(pair.data(), sizeof pair));
}

// A page of zeros adds nothing, so it need not be written.
uint64_t TermOfPage(uint64_t index, ByteView page) {
  static const Digest of_zeros = DigestOf(Bytes(kDigestPageBytes));
  const Digest digest = DigestOf(page);
  return digest == of_zeros ? 0 : DigestOfPair(index, digest);
}

WideDigest AsWide(XXH128_hash_t hash) { return {hash.high64, NeverNone(hash.low64)}; }

// Feeds a file to one of the two forms of XXH3. Returns a default digest if it cannot be read.
template <typename Reset, typename Update, typename Finish>
auto DigestInBlocks(const std::filesystem::path& path, Reset reset, Update update, Finish finish) {
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(), XXH3_freeState);
  if (!state) throw std::bad_alloc();
  reset(state.get());
  try {
    os::ReadInBlocks(path, [&](ByteView block) { update(state.get(), block.data(), block.size()); });
  } catch (const Error&) {
    return decltype(finish(state.get())){};
  }
  return finish(state.get());
}

}  // namespace

Digest DigestOf(ByteView bytes) { return NeverNone(XXH3_64bits(bytes.data(), bytes.size())); }

Digest DigestOfFile(const std::filesystem::path& path) {
  return DigestInBlocks(path, XXH3_64bits_reset, XXH3_64bits_update,
                        [](const XXH3_state_t* state) { return NeverNone(XXH3_64bits_digest(state)); });
}

WideDigest WideDigestOf(ByteView bytes) { return AsWide(XXH3_128bits(bytes.data(), bytes.size())); }

WideDigest WideDigestOfFile(const std::filesystem::path& path) {
  return DigestInBlocks(path, XXH3_128bits_reset, XXH3_128bits_update,
                        [](const XXH3_state_t* state) { return AsWide(XXH3_128bits_digest(state)); });
}

void PiecewiseDigest::Add(uint64_t offset, ByteView piece) {
  uint64_t sum = 0;
  while (!piece.empty()) {
    const ByteView part =
        piece.first(std::min<size_t>(piece.size(), kDigestPageBytes - offset % kDigestPageBytes));
    if (part.size() == kDigestPageBytes) {
      sum += TermOfPage(offset / kDigestPageBytes, part);
    } else {
      AddToPartialPage(offset, part);
    }
    offset += part.size();
    piece = piece.subspan(part.size());
  }
  sum_ += sum;
}

void PiecewiseDigest::AddToPartialPage(uint64_t offset, ByteView part) {
  const std::lock_guard lock(mutex_);
  const uint64_t index = offset / kDigestPageBytes;
  PartialPage& page = partial_pages_[index];
  page.bytes.resize(kDigestPageBytes);
  std::copy(part.begin(), part.end(), page.bytes.data() + offset % kDigestPageBytes);
  page.filled += part.size();
  if (page.filled < kDigestPageBytes) return;
  sum_ += TermOfPage(index, page.bytes);
  partial_pages_.erase(index);
}

Digest PiecewiseDigest::Finish(uint64_t file_size) const {
  uint64_t sum = sum_;
  for (const auto& [index, page] : partial_pages_) sum += TermOfPage(index, page.bytes);
  return DigestOfPair(file_size, sum);
}

Digest PiecewiseDigest::OfFile(const std::filesystem::path& path) {
  PiecewiseDigest digest;
  uint64_t size = 0;
  try {
    os::ReadInBlocks(path, [&](ByteView block) {
      digest.Add(size, block);
      size += block.size();
    });
  } catch (const Error&) {
    return kNoDigest;
  }
  return digest.Finish(size);
}

}  // namespace lintex
