// Ownership of Little CMS objects, for the few files that call it.
#pragma once

#include <lcms2.h>

#include <memory>

#include "base/bytes.h"

namespace lintex::lcms {

template <auto kRelease>
struct Deleter {
  template <typename T>
  void operator()(T* object) const {
    kRelease(object);
  }
};
using Profile = std::unique_ptr<void, Deleter<cmsCloseProfile>>;
using Transform = std::unique_ptr<void, Deleter<cmsDeleteTransform>>;
using ToneCurve = std::unique_ptr<cmsToneCurve, Deleter<cmsFreeToneCurve>>;

// Throws if the bytes are not a whole profile.
Profile Open(ByteView bytes);

// Relative colorimetric, and safe to use from several threads. Throws if `from` lacks what that takes.
Transform Connect(const Profile& from, uint32_t from_format, const Profile& to, uint32_t to_format,
                  uint32_t flags = 0);

// From `from` to unbounded linear BT.709, as three floats.
Transform ConnectToLinear(const Profile& from, uint32_t from_format, uint32_t flags = 0);

}  // namespace lintex::lcms
