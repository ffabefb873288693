// Making and checking ramps.
#include "ramp/check.h"
#include "ramp_support.h"

namespace lintex::ramp {
namespace {

using enum FileFormat;
using test::ErrorOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

// JSON keeps every bit of a double.
RampFile Exact(const RampSettings& recipe) { return DecodeRamp(Make(recipe, {.format = kJson}), ".json"); }
Rgb All(double value) { return {value, value, value}; }
RampSettings Adjusted(const Adjustment& adjustment) {
  return {.adjustments = {adjustment, adjustment, adjustment}};
}
float DxgiValue(const Bytes& bytes, size_t point) { return ReadLittle<float>(bytes, 24 + 12 * point); }

void SetTint(std::string_view text, Effect& effect) {
  const Tint tint = ParseTint(text);
  effect.tint = tint.color;
  effect.tint_amount = tint.amount.first;
}

TEST(RampMake, WithNoSettingsIs257TimesTheIndex) {
  const Bytes bytes = Make({}, {.format = kGdi});
  for (size_t i = 0; i < 768; ++i) ASSERT_EQ(ReadLittle<uint16_t>(bytes, 2 * i), i % 256 * 257);
}

TEST(RampMake, AppliesItsStepsInOrder) {
  RampSettings recipe = Adjusted({.brightness = 0.1, .contrast = 1.3, .gamma = 1.7});
  recipe.effect = {.invert = true, .gain = {0.9, 0.8, 0.7}, .lift = All(0.1)};
  SetTint("ff3300:0.25", recipe.effect);
  recipe.display = ParseResponse("gamma:1.8,2,2.2");
  recipe.target = ParseResponse("bt1886");
  recipe.base = DecodeRamp(AsBytes("0.2\n0.7\n"), ".csv");
  const auto expected = [](size_t c, double x) {
    x = std::pow(std::clamp((x + 0.1 - 0.5) * 1.3 + 0.5, 0.0, 1.0), 1 / 1.7);
    x = 0.1 + 0.9 * (1 - x) * Rgb{0.9, 0.8, 0.7}[c];
    x = 0.75 * x + 0.25 * Rgb{1, 0.2, 0}[c];
    return 0.2 + 0.5 * std::pow(x, 2.4 / Rgb{1.8, 2, 2.2}[c]);
  };
  EXPECT_LT(Distance(Exact(recipe).ramp, expected), 1e-12);
}

TEST(RampMake, PresentsALinearFrameBuffer) {
  const Ramp ramp = Exact({.target = ParseResponse("linear")}).ramp;
  EXPECT_NEAR(ramp.At(0, 0.2), 1.055 * std::pow(0.2, 1 / 2.4) - 0.055, 1e-12);
  EXPECT_NEAR(GammaOfMatchedGray(186), 2.2, 0.005);
}

TEST(RampMake, TheIdentityComposesToNothing) {
  for (const FileFormat format : TableFormats()) {
    const std::string extension = ExtensionOf(format);
    const Bytes powers = Make(PowerCurves(), {.format = format});
    EXPECT_TRUE(Make({.base = DecodeRamp(powers, extension)}, {.format = format}) == powers) << extension;
    RampSettings recipe = PowerCurves();
    recipe.base = DecodeRamp(Make({}, {.format = format}), extension);
    EXPECT_LT(Distance(Exact(recipe).ramp, Powers), kStep) << extension;
  }
}

TEST(RampMake, AFadeEndsOnTheSettingsWithoutTheEffect) {
  RampSettings calm = PowerCurves();
  calm.base = DecodeRamp(AsBytes("0.1\n0.9\n"), ".csv");
  RampSettings flash = calm;
  SetTint("ff0000:0.4", flash.effect);
  RampSettings half = calm;
  SetTint("ff0000:0.2", half.effect);
  RampSettings fade = flash;
  fade.frames = 3;
  Findings findings;
  const std::vector<Bytes> frames = MakeRamp(fade, {.format = kJson}, findings);
  ASSERT_EQ(frames.size(), 3U);
  EXPECT_TRUE(frames[0] == Make(flash, {.format = kJson}));
  EXPECT_LT(Distance(DecodeRamp(frames[1], ".json").ramp, ResponseOf(Exact(half).ramp)), 1e-12);
  EXPECT_TRUE(frames[2] == Make(calm, {.format = kJson}));
}

TEST(RampMake, WithoutAnEffectTheAdjustmentsFade) {
  RampSettings recipe = Adjusted({.brightness = 0.3});
  recipe.frames = 2;
  Findings findings;
  EXPECT_EQ(MakeRamp(recipe, {.format = kGdi}, findings).back(), Make({}, {.format = kGdi}));
  EXPECT_THROW(Make({.frames = 2}, {.format = kGdi}), UsageError);
}

TEST(RampMake, GdiRefusesWhatWindowsMayIgnoreUnlessFitted) {
  const RampSettings dim = {.effect = {.gain = All(0.1)}};
  // 0.9 * 257 * i first exceeds 32768 at i = 142.
  for (const FileFormat format : {kGdi, kGdiHeader}) {
    EXPECT_THAT(ErrorOf([&] { Make(dim, {.format = format}); }), HasSubstr("red entry 142 is 3649"));
  }
  const Bytes fitted = Make(dim, {.format = kGdi, .fit = true});
  EXPECT_EQ(ReadLittle<uint16_t>(fitted, 2 * 100), 2570);
  EXPECT_EQ(ReadLittle<uint16_t>(fitted, 2 * 255), 65535 - 32768);
  EXPECT_NO_THROW(Make(dim, {.format = kD3d9}));
  EXPECT_NO_THROW(Make({.effect = {.gain = All(0.5)}}, {.format = kGdi}));
  EXPECT_NO_THROW(Make({.effect = {.lift = All(32768 * kStep)}}, {.format = kGdi}));
  EXPECT_THROW(Make({.effect = {.lift = All(32769 * kStep)}}, {.format = kGdi}), Error);
}

TEST(RampMake, IntegerFormatsClipAndSaySo) {
  Findings findings;
  const Bytes bytes = MakeRamp({.effect = {.gain = All(1.2)}}, {.format = kGdi}, findings)[0];
  EXPECT_EQ(ReadLittle<uint16_t>(bytes, 2 * 250), 65535);
  EXPECT_THAT(Codes(findings), ElementsAre("clipped"));
}

TEST(RampDxgi, IsSampledAtTheDevicesPoints) {
  const Device device = {.points = {0, 0.04, 0.25, 1}};
  const Bytes bytes = Make(Adjusted({.gamma = 2}), {.format = kDxgi, .device = device});
  EXPECT_THAT((std::array{DxgiValue(bytes, 0), DxgiValue(bytes, 1), DxgiValue(bytes, 2), DxgiValue(bytes, 3),
                          DxgiValue(bytes, 4)}),
              ElementsAre(0, 0.2F, 0.5F, 1, 0));
  EXPECT_EQ(DecodeRamp(bytes, ".dxgi", {.device = device}).ramp.At(0, 0.25), 0.5);
}

TEST(RampDxgi, UsesAWideRangeAndRefusesWhatIsOutsideIt) {
  const WriteOptions wide = {.format = kDxgi, .device = Device{.points = {0, 1}, .max_value = 1.25}};
  EXPECT_EQ(DxgiValue(Make(Adjusted({.brightness = 0.2}), wide), 1), 1.2F);
  EXPECT_EQ(DxgiValue(Make(Adjusted({.brightness = 0.5}), wide), 1), 1.25F);
  const RampSettings bright = {.effect = {.gain = {1, 1.5, 1}}};
  EXPECT_THAT(ErrorOf([&] { Make(bright, wide); }), HasSubstr("green entry 1 is 1.5, outside 0..1.25"));
  EXPECT_EQ(DecodeRamp(Make(bright, {.format = kDxgi, .fit = true}), ".dxgi").ramp.At(1, 1), 1);
}

TEST(RampDxgi, ScaleAndOffsetAreFoldedOnlyWhereTheDeviceLacksThem) {
  WriteOptions options = {.format = kDxgi, .after = {.scale = All(0.5), .offset = All(0.25)}};
  const Bytes kept = Make({}, options);
  EXPECT_THAT((std::array{ReadLittle<float>(kept, 0), ReadLittle<float>(kept, 12), DxgiValue(kept, 1024)}),
              ElementsAre(0.5, 0.25, 1));
  options.device = Device{.has_scale_offset = false};
  const Bytes folded = Make({}, options);
  EXPECT_THAT(
      (std::array{ReadLittle<float>(folded, 0), ReadLittle<float>(folded, 12), DxgiValue(folded, 1024)}),
      ElementsAre(1, 0, 0.75));
  EXPECT_TRUE(Convert(DecodeRamp(kept, ".dxgi"), {.format = kDxgi, .device = options.device}) == folded);
}

RampCheck CheckOf(const Response& response) {
  return CheckRamp({.ramp = SampleCurves(SameGrid(EvenInputs(256)), response), .format = kCsv});
}

std::vector<std::string_view> Refusing(const RampCheck& check) {
  std::vector<std::string_view> apis;
  for (const Verdict& verdict : check.verdicts) {
    if (!verdict.accepted) apis.push_back(verdict.api);
  }
  return apis;
}

TEST(RampCheck, FitsTheGammaBetweenBlackAndWhite) {
  for (const double gamma : {0.3, 1.0, 2.2, 4.0}) {
    const RampCheck check = CheckOf([&](size_t, double x) { return 0.05 + 0.9 * std::pow(x, 1 / gamma); });
    EXPECT_NEAR(check.channels[1].gamma.value_or(0), gamma, 1e-4);
    EXPECT_LT(check.channels[1].gamma_error, 1e-5);
    EXPECT_THAT(Codes(check.findings), ElementsAre());
    EXPECT_THAT(Refusing(check), ElementsAre());
  }
}

TEST(RampCheck, CountsTheShadesThatAreLost) {
  EXPECT_EQ(CheckOf([](size_t, double x) { return x; }).channels[0].shades_lost, 0);
  EXPECT_EQ(CheckOf([](size_t, double x) { return x * 0.2; }).channels[0].shades_lost, 256 - 52);
  EXPECT_EQ(CheckOf([](size_t, double x) { return ToLinear(kSrgb, x); }).channels[0].shades_lost, 256 - 183);
}

TEST(RampCheck, NamesFlatFallingAndJumpingCurves) {
  const auto codes = [](const std::function<double(double)>& green) {
    return Codes(CheckOf([&](size_t c, double x) { return c == 1 ? green(x) : x; }).findings);
  };
  EXPECT_THAT(codes([](double) { return 0.5; }), ElementsAre("flat"));
  EXPECT_THAT(codes([](double x) { return 1 - x; }), ElementsAre("falling"));
  EXPECT_THAT(codes([](double x) { return x < 0.5 ? 0.8 * x : 0.8 * x + 0.2; }), ElementsAre("jump"));
  EXPECT_THAT(codes([](double x) { return x < 0.5 ? x : x - 0.01; }), ElementsAre("not-monotonic"));
}

TEST(RampCheck, KnowsWhichApisRefuse) {
  EXPECT_THAT(Refusing(CheckOf([](size_t, double x) { return x * 0.1; })), ElementsAre("gdi"));
  EXPECT_THAT(Refusing(CheckOf([](size_t, double) { return 0.5; })), ElementsAre("wine"));
  const RampFile bright = Exact({.effect = {.gain = All(1.2)}});
  EXPECT_EQ(Refusing(CheckRamp(bright)).size(), CheckRamp(bright).verdicts.size());
  EXPECT_THAT(Refusing(CheckRamp(bright, {.max_value = 1.25})), testing::Not(Contains("dxgi")));
  const Bytes negative = Make({.effect = {.invert = true}}, {.format = kD3d9});
  EXPECT_THAT(Codes(CheckRamp(DecodeRamp(negative, ".gdi")).findings), Contains("refused-by-api"));
  EXPECT_THAT(Codes(CheckRamp(DecodeRamp(negative, ".d3d9")).findings), testing::Each("falling"));
}

}  // namespace
}  // namespace lintex::ramp
