// An ICC profile as a header and a list of opaque tags. Little CMS is not used here because it resamples
// vcgt, does not know MHC2 and stamps the time on what it saves.
#pragma once

#include <string>

#include "base/bytes.h"
#include "lintex/types.h"

namespace lintex::ramp {

bool IsProfile(ByteView bytes);

// ICC's s15Fixed16Number.
double ReadFixed(ByteView bytes, uint64_t offset);
void AppendFixed(Bytes& out, double value);
// The signature and the four reserved bytes that a tag's data starts with.
Bytes StartTag(std::string_view type);
Bytes XyzTag(const std::array<double, 3>& xyz);

class Profile {
 public:
  struct Tag {
    std::string signature;
    size_t offset = 0;  // In the file that was read.
    size_t size = 0;
  };

  // Throws unless every tag lies inside the file.
  explicit Profile(ByteView bytes);
  // A version 2 display profile with sRGB's primaries, whose channels respond as `response`.
  static Profile NewDisplay(const std::array<Transfer, 3>& response);

  bool IsRgbDisplay() const;
  const Tag* Find(std::string_view signature) const;
  // Valid until the next Set.
  ByteView Data(const Tag& tag) const { return Slice(storage_, tag.offset, tag.size); }

  void Set(std::string_view signature, ByteView data);
  void Remove(std::string_view signature);
  Bytes Save() const;

 private:
  Profile() = default;

  Bytes storage_;  // Starts with the header. Set appends to it.
  std::vector<Tag> tags_;
};

// Runs `read` on a tag's data. Its messages count offsets from the tag's start, so this says where that is.
template <typename Read>
auto ReadTag(const Profile& profile, const Profile::Tag& tag, std::string_view type, const Read& read) {
  try {
    if (!HasText(profile.Data(tag), 0, type)) Fail("it does not start with '{}'", type);
    return read(profile.Data(tag));
  } catch (const Error& error) {
    Fail("in the {} tag at offset {}: {}", tag.signature, tag.offset, error.what());
  }
}

}  // namespace lintex::ramp
