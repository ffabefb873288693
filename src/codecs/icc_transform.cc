#include "codecs/icc_transform.h"

#include "color/lcms.h"
#include "color/transfer.h"

namespace lintex {
namespace {

void MixInks(const Image& cmyk, Image& rgb) {
  for (int y = 0; y < cmyk.height(); ++y) {
    for (int x = 0; x < cmyk.width(); ++x) {
      const auto [c, m, yellow, k] = cmyk.At(x, y);
      rgb.Set(x, y, {(1 - c) * (1 - k), (1 - m) * (1 - k), (1 - yellow) * (1 - k), 1});
    }
  }
}

void PrintInks(const Image& cmyk, ByteView profile, Image& rgb) {
  const bool wide = cmyk.layout().type == SampleType::kU16;
  // The darkest ink is far from black, so without compensation the picture would be washed out.
  const lcms::Transform transform =
      lcms::Connect(lcms::Open(profile), wide ? TYPE_CMYK_16 : TYPE_CMYK_8,
                    lcms::Profile(cmsCreate_sRGBProfile()), wide ? TYPE_RGB_16 : TYPE_RGB_8,
                    cmsFLAGS_BLACKPOINTCOMPENSATION);
  for (int y = 0; y < cmyk.height(); ++y) {
    cmsDoTransform(transform.get(), cmyk.Row(y), rgb.Row(y), static_cast<uint32_t>(cmyk.width()));
  }
}

}  // namespace

IccToLinear::IccToLinear(ByteView profile, PixelLayout layout) : layout_(layout) {
  const lcms::Profile opened = lcms::Open(profile);
  gray_profile_ = cmsGetColorSpace(opened.get()) == cmsSigGrayData;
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

void TagWithProfile(ByteView profile, SourceImage& source) {
  if (!profile.empty()) source.color = {.icc = Bytes(profile.begin(), profile.end()), .origin = "ICC profile"};
}

void ConvertCmykToRgb(SourceImage& source) {
  const Image& cmyk = source.pixels;
  if (IsFloat(cmyk.layout().type)) Fail("floating-point CMYK is not supported; save it as RGB");
  Image rgb(cmyk.width(), cmyk.height(), {cmyk.layout().type, 3});
  if (HasText(source.color.icc, 16, "CMYK")) {
    PrintInks(cmyk, source.color.icc, rgb);
    source.color = {.transfer = kSrgb, .origin = "CMYK profile"};
    source.findings.push_back({"cmyk", Severity::kNote, "CMYK was converted to sRGB through its ICC profile"});
  } else {
    MixInks(cmyk, rgb);
    source.color = {};
    source.findings.push_back({"cmyk", Severity::kNote, "CMYK has no ICC profile, so its colors are a guess"});
  }
  source.pixels = std::move(rgb);
}

}  // namespace lintex
