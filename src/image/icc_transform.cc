#include "image/icc_transform.h"

#include "color/lcms.h"

namespace lintex {

IccToLinear::IccToLinear(ByteView profile, PixelLayout layout) : layout_(layout) {
  const lcms::Profile opened = lcms::Open(profile);
  gray_profile_ = HasText(profile, 16, "GRAY");
  transform_ = lcms::ConnectToLinear(opened, gray_profile_ ? TYPE_GRAY_FLT : TYPE_RGB_FLT);
}

void IccToLinear::Row(const uint8_t* texels, int width, float* rgb_interleaved) const {
  const size_t step = layout_.channels < 3 ? 0 : SampleBytes(layout_.type);
  for (int x = 0; x < width; ++x, texels += layout_.bytes()) {
    for (size_t c = 0; c < 3; ++c) rgb_interleaved[3 * x + c] = LoadSample(texels + c * step, layout_.type);
  }
  if (!gray_profile_) {
    cmsDoTransform(transform_.get(), rgb_interleaved, rgb_interleaved, static_cast<uint32_t>(width));
    return;
  }
  std::array<float, 3> neutral{};
  for (int i = 0; i < 3 * width; ++i) {
    if (step != 0 || i % 3 == 0) cmsDoTransform(transform_.get(), &rgb_interleaved[i], neutral.data(), 1);
    rgb_interleaved[i] = neutral[1];
  }
}

}  // namespace lintex
