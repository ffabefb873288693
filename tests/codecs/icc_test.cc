#include "color/icc.h"

#include "codecs/codec_support.h"
#include "codecs/color_models.h"
#include "color/lcms.h"
#include "color/transfer.h"
#include "image/icc_transform.h"

namespace lintex::test {
namespace {

using testing::FloatNear;
using testing::HasSubstr;
using testing::Pointwise;

Chromaticities Bt709() { return ChromaticitiesOf(Primaries::kBt709); }

Bytes Saved(const lcms::Profile& profile) {
  uint32_t size = 0;
  cmsSaveProfileToMem(profile.get(), nullptr, &size);
  Bytes bytes(size);
  cmsSaveProfileToMem(profile.get(), bytes.data(), &size);
  return bytes;
}

// Little CMS's sRGB, with `curve` as a table of `points` in the given tags.
Bytes WithTable(int points, double (*curve)(double), std::initializer_list<cmsTagSignature> tags) {
  std::vector<uint16_t> table(points);
  for (int i = 0; i < points; ++i)
    table[i] = static_cast<uint16_t>(std::lround(65535 * curve(i / (points - 1.0))));
  const lcms::ToneCurve tone(cmsBuildTabulatedToneCurve16(nullptr, points, table.data()));
  const lcms::Profile profile(cmsCreate_sRGBProfile());
  for (const cmsTagSignature tag : tags) cmsWriteTag(profile.get(), tag, tone.get());
  return Saved(profile);
}

Bytes WithTables(int points, double (*curve)(double)) {
  return WithTable(points, curve, {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag});
}

TEST(Icc, OurProfilesComeBackExactly) {
  const Chromaticities adobe{{0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}, {0.3127, 0.3290}};
  for (const Transfer transfer :
       {kLinear, kSrgb, Transfer{Curve::kBt709}, GammaTransfer(2.2), GammaTransfer(1 / 0.45),
        GammaTransfer(1.001), GammaTransfer(0.1), GammaTransfer(10)}) {
    for (const Chromaticities& primaries :
         {Bt709(), ChromaticitiesOf(Primaries::kP3), ChromaticitiesOf(Primaries::kBt2020),
          ChromaticitiesOf(Primaries::kAcesCg), adobe}) {
      const IccMeaning meaning = InterpretIcc(MakeIccProfile(transfer, primaries, false));
      EXPECT_EQ(meaning.transfer, transfer) << TransferName(transfer);
      EXPECT_EQ(meaning.chromaticities, primaries);
    }
    EXPECT_EQ(InterpretIcc(MakeIccProfile(transfer, Bt709(), true)).transfer, transfer);
  }
}

TEST(Icc, OurProfilesHoldNoDate) {
  EXPECT_EQ(ReadBig<uint16_t>(MakeIccProfile(kSrgb, Bt709(), false), 24), 2000);
}

TEST(Icc, TablesAreKnownByTheirShapeAndNotByTheProfilesName) {
  for (const int points : {26, 212, 1024}) {
    EXPECT_EQ(InterpretIcc(WithTables(points, [](double v) { return ToLinear(kSrgb, v); })).transfer, kSrgb)
        << points;
  }
  const IccMeaning power = InterpretIcc(WithTables(1024, [](double v) { return std::pow(v, 2.2); }));
  EXPECT_EQ(power.transfer.value().curve, Curve::kGamma);
  EXPECT_NEAR(power.transfer.value().gamma, 2.2, 2e-4);
  EXPECT_EQ(InterpretIcc(WithTables(2, [](double v) { return v; })).transfer, kLinear);
  EXPECT_EQ(InterpretIcc(WithTables(256, [](double v) { return v * v * (3 - 2 * v); })).transfer,
            std::nullopt);
}

TEST(Icc, OtherProfilesGoThroughLittleCms) {
  const Bytes profile = WithTable(2, [](double v) { return v; }, {cmsSigGreenTRCTag});
  EXPECT_EQ(InterpretIcc(profile).chromaticities, std::nullopt);
  const uint8_t texels[] = {128, 128, 128, 7, 255, 0, 0, 7};
  std::vector<float> light(6);
  IccToLinear(profile, {SampleType::kU8, 4}).Row(texels, 2, light.data());
  EXPECT_THAT(light, Pointwise(FloatNear(2e-4F), {0.21586F, 0.50196F, 0.21586F, 1.0F, 0.0F, 0.0F}));
}

TEST(Icc, ColorsOutsideTheGamutSurvive) {
  const uint8_t red[] = {255, 0, 0};
  std::vector<float> light(3);
  IccToLinear(MakeIccProfile(kSrgb, ChromaticitiesOf(Primaries::kP3), false), {SampleType::kU8, 3})
      .Row(red, 1, light.data());
  EXPECT_THAT(light, Pointwise(FloatNear(2e-4F), {1.2249F, -0.0421F, -0.0196F}));
}

TEST(Icc, GrayAndRgbMix) {
  const uint8_t texels[] = {128, 0, 255};
  std::vector<float> light(3);
  for (const bool gray : {true, false}) {
    const Bytes profile = MakeIccProfile(kSrgb, Bt709(), gray);
    IccToLinear(profile, {SampleType::kU8, 2}).Row(texels, 1, light.data());
    EXPECT_THAT(light, testing::Each(FloatNear(0.21586F, 1e-4F)));
    IccToLinear(profile, {SampleType::kU8, 3}).Row(texels, 1, light.data());
    EXPECT_THAT(light, Pointwise(FloatNear(1e-4F), {0.21586F, 0.0F, 1.0F}));
  }
}

// A press that knows only black: L* falls from 100 to 0 with the amount of it.
Bytes BlackInkProfile() {
  const lcms::Profile profile(cmsCreateProfilePlaceholder(nullptr));
  cmsSetProfileVersion(profile.get(), 2.1);
  cmsSetDeviceClass(profile.get(), cmsSigOutputClass);
  cmsSetColorSpace(profile.get(), cmsSigCmykData);
  cmsSetPCS(profile.get(), cmsSigLabData);
  std::vector<uint16_t> lab;
  for (int corner = 0; corner < 16; ++corner) {
    lab.insert(lab.end(), {corner % 2 == 0 ? uint16_t{0xFF00} : uint16_t{0}, 0x8000, 0x8000});
  }
  const std::unique_ptr<cmsPipeline, lcms::Deleter<cmsPipelineFree>> table(cmsPipelineAlloc(nullptr, 4, 3));
  for (cmsStage* stage :
       {cmsStageAllocToneCurves(nullptr, 4, nullptr), cmsStageAllocCLut16bit(nullptr, 2, 4, 3, lab.data()),
        cmsStageAllocToneCurves(nullptr, 3, nullptr)}) {
    cmsPipelineInsertStage(table.get(), cmsAT_END, stage);
  }
  cmsWriteTag(profile.get(), cmsSigAToB0Tag, table.get());
  return Saved(profile);
}

TEST(Icc, CmykGoesThroughItsProfile) {
  SourceImage source{.pixels = Image(1, 1, {}), .color = {.icc = BlackInkProfile()}};
  EXPECT_THAT(ErrorOf([&] { InterpretIcc(source.color.icc); }), HasSubstr("for CMYK"));
  source.pixels.Set(0, 0, {1, 0, 0, 127.0F / 255});
  ConvertCmykToRgb(Inks::kPlain, source);
  EXPECT_THAT(Samples(source.pixels), testing::ElementsAre(119, 119, 119));  // L* 50.2.
  EXPECT_EQ(source.color.transfer, kSrgb);
  EXPECT_THAT(source.color.icc, testing::IsEmpty());
}

TEST(Icc, BrokenProfilesAreRefused) {
  const Bytes whole = MakeIccProfile(kSrgb, Bt709(), false);
  for (size_t size = 0; size < whole.size() * 3 / 4; ++size) {
    EXPECT_THAT(ErrorOf([&] { InterpretIcc(Bytes(whole.data(), whole.data() + size)); }),
                HasSubstr("broken"));
  }
}

}  // namespace
}  // namespace lintex::test
