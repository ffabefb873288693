#include "color/lcms.h"

#include "base/text.h"
#include "color/icc.h"
#include "color/transfer.h"

namespace lintex::lcms {

Profile Open(ByteView bytes) {
  if (bytes.size() > kMaxSmallFileBytes) {
    Fail("the ICC profile has {} bytes; the limit is {} MiB", bytes.size(), kMaxSmallFileBytes >> 20);
  }
  if (!HasText(bytes, 36, "acsp")) Fail("the ICC profile is broken: it has no profile header");
  Profile profile(cmsOpenProfileFromMem(bytes.data(), static_cast<uint32_t>(bytes.size())));
  if (!profile) Fail("the ICC profile is broken: its header or tag table cannot be read");
  return profile;
}

Transform Connect(const Profile& from, uint32_t from_format, const Profile& to, uint32_t to_format,
                  uint32_t flags) {
  Transform transform(cmsCreateTransform(from.get(), from_format, to.get(), to_format,
                                         INTENT_RELATIVE_COLORIMETRIC, flags | cmsFLAGS_NOCACHE));
  if (!transform) Fail("the ICC profile is broken: its curves or tables are missing or cannot be read");
  return transform;
}

Transform ConnectToLinear(const Profile& from, uint32_t from_format, uint32_t flags) {
  const Profile linear = Open(MakeIccProfile(kLinear, ChromaticitiesOf(Primaries::kBt709), false));
  return Connect(from, from_format, linear, TYPE_RGB_FLT, flags);
}

}  // namespace lintex::lcms
