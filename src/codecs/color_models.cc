#include "codecs/color_models.h"

#include "color/lcms.h"
#include "color/transfer.h"
#include "findings/codes.h"

namespace lintex {
namespace {

// Calls `convert(colors, rgb)` on each row, as floats with `color_channels` and three to a texel.
template <typename Convert>
Image ConvertRows(const Image& from, size_t color_channels, const Convert& convert) {
  const SampleType type = from.layout().type;
  const size_t size = SampleBytes(type);
  const size_t width = from.width();
  const bool has_alpha = from.layout().bytes() > color_channels * size;
  Image to(from.width(), from.height(), {type, has_alpha ? 4 : 3});
  std::vector<float> colors(color_channels * width);
  std::vector<float> rgb(3 * width);
  for (int y = 0; y < from.height(); ++y) {
    const auto sample = [&](size_t x, size_t c) {
      return LoadSample(from.Row(y) + x * from.layout().bytes() + c * size, type);
    };
    for (size_t i = 0; i < colors.size(); ++i) colors[i] = sample(i / color_channels, i % color_channels);
    convert(colors, rgb);
    for (size_t x = 0; x < width; ++x) {
      to.Set(static_cast<int>(x), y,
             {rgb[3 * x], rgb[3 * x + 1], rgb[3 * x + 2], has_alpha ? sample(x, color_channels) : 1});
    }
  }
  return to;
}

lcms::Transform ConnectToSrgb(const lcms::Profile& from, uint32_t format, uint32_t flags = 0) {
  return lcms::Connect(from, format, lcms::Profile(cmsCreate_sRGBProfile()), TYPE_RGB_FLT, flags);
}

void RunTransform(const lcms::Transform& transform, std::span<const float> colors, std::span<float> rgb) {
  cmsDoTransform(transform.get(), colors.data(), rgb.data(), static_cast<uint32_t>(rgb.size() / 3));
}

}  // namespace

void ConvertCmykToRgb(Inks inks, SourceImage& source) {
  lcms::Transform transform;
  if (HasText(source.color.icc, 16, "CMYK")) {
    // The darkest ink is far from black, so without compensation the picture would be washed out.
    transform = ConnectToSrgb(lcms::Open(source.color.icc), TYPE_CMYK_FLT, cmsFLAGS_BLACKPOINTCOMPENSATION);
  }
  source.pixels = ConvertRows(source.pixels, 4, [&](std::span<float> cmyk, std::span<float> rgb) {
    for (float& ink : cmyk) ink = 100 * (inks == Inks::kInverted ? 1 - ink : ink);  // In percent.
    if (transform) return RunTransform(transform, cmyk, rgb);
    for (size_t i = 0; i < rgb.size(); ++i) {
      const float* texel = &cmyk[i / 3 * 4];
      rgb[i] = (1 - texel[i % 3] / 100) * (1 - texel[3] / 100);
    }
  });
  source.color = transform ? ColorTags{.transfer = kSrgb, .origin = "CMYK profile"} : ColorTags{};
  source.findings.push_back(
      MakeNote(FindingCode::kCmyk, transform ? "CMYK was converted to sRGB through its ICC profile"
                                             : "CMYK has no ICC profile, so its colors are a guess"));
}

void ConvertLabToRgb(LabAxes axes, SourceImage& source) {
  const lcms::Transform transform = ConnectToSrgb(lcms::Profile(cmsCreateLab4Profile(nullptr)), TYPE_Lab_FLT);
  const float largest = source.pixels.layout().type == SampleType::kU8 ? 255 : 65535.0F / 256;
  source.pixels = ConvertRows(source.pixels, 3, [&](std::span<float> lab, std::span<float> rgb) {
    for (size_t i = 0; i < lab.size(); ++i) {
      const float axis = lab[i] * largest;
      const float centered = axes == LabAxes::kOffset ? axis - 128 : axis < 127.999F ? axis : axis - 256;
      lab[i] = i % 3 == 0 ? 100 * lab[i] : centered;
    }
    RunTransform(transform, lab, rgb);
  });
  source.color = {.transfer = kSrgb, .origin = "Lab color"};
  source.findings.push_back(MakeNote(FindingCode::kLab, "Lab color was converted to sRGB"));
}

void ConvertXyzToRgb(SourceImage& source) {
  const Matrix3 matrix = Invert(RgbToXyz(ChromaticitiesOf(Primaries::kBt709)));
  const auto convert = [&](std::span<float> xyz, std::span<float> rgb) {
    for (size_t i = 0; i < xyz.size(); i += 3) {
      const Vector3 color = Multiply(matrix, Vector3{xyz[i], xyz[i + 1], xyz[i + 2]});
      for (size_t c = 0; c < 3; ++c) rgb[i + c] = static_cast<float>(color[c]);
    }
  };
  source.pixels = ConvertRows(source.pixels, 3, convert);
  for (Image& mip : source.mips) mip = ConvertRows(mip, 3, convert);
  source.color = {};
}

}  // namespace lintex
