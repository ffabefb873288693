// Every place where a profile holds a ramp, its luminance, and the largest tables.
#include "ramp/formats/profile.h"
#include "ramp/ramp_support.h"

namespace lintex::ramp {
namespace {

using enum FileFormat;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Bytes DisplayWith(std::initializer_list<std::pair<std::string_view, Bytes>> tags) {
  Profile profile = Profile::NewDisplay({kSrgb, kSrgb, kSrgb});
  for (const auto& [signature, data] : tags) profile.Set(signature, data);
  return profile.Save();
}

// After Microsoft's WCS calibration schema, in UTF-16 as Windows writes it.
Bytes WcsTag(std::string_view curves) {
  const std::string calibration = fmt::format(
      "<cdm:Calibration><cal:AdapterGammaConfiguration>{}</cal:AdapterGammaConfiguration></cdm:Calibration>",
      curves);
  const std::string xml =
      fmt::format(R"(<?xml version="1.0" encoding="utf-16"?><cdm:ColorDeviceModel>{}</cdm:ColorDeviceModel>)",
                  curves.empty() ? "" : calibration);
  Bytes tag = StartTag("MS10");
  for (const size_t word : {size_t{32}, 2 * xml.size()}) AppendBig(tag, static_cast<uint32_t>(word));
  tag.resize(32);
  for (const char c : xml) AppendLittle(tag, static_cast<uint16_t>(c));
  return tag;
}

Bytes WcsPowers(std::string_view more_of_red = "") {
  return WcsTag(fmt::format(R"(<cal:ParameterizedCurves><wcs:RedTRC Gamma="0.800000" {}/>
    <wcs:GreenTRC Gamma="0.5" Gain="1.000000" Offset1="0.000000"/><wcs:BlueTRC Gamma="1.25"/></cal:ParameterizedCurves>)",
                            more_of_red));
}

Bytes TagOf(const Bytes& bytes, std::string_view signature) {
  const Profile profile(bytes);
  const Profile::Tag* tag = profile.Find(signature);
  return tag == nullptr ? Bytes() : Bytes(profile.Data(*tag).begin(), profile.Data(*tag).end());
}

Bytes MlutPowers() {
  const Bytes vcgt = TagOf(Make(PowerCurves(), {.format = kIcc}), "vcgt");
  return {vcgt.begin() + 18, vcgt.end()};
}

TEST(RampProfileTags, WindowsCalibrationIsReadAsAFormulaOrATable) {
  const auto read = [](const Bytes& tag) {
    return DecodeRamp(DisplayWith({{"MS00", tag}}), ".icc", {.accept_plain_profile = true});
  };
  const RampFile formula = read(WcsPowers());
  EXPECT_LT(Distance(formula.ramp, Powers), 1e-9);
  EXPECT_THAT(formula.findings, IsEmpty());
  EXPECT_NEAR(read(WcsPowers(R"(Gain="0.9")")).ramp.At(0, 0.2), 0.9 * std::pow(0.2, 0.8), 1e-9);
  EXPECT_THAT(Codes(read(WcsPowers(R"(Offset2="0.1")")).findings), ElementsAre("guessed-formula"));

  std::string curves;
  for (const std::string_view name : {"Red", "Green", "Blue"})
    curves += fmt::format("<{0}TRC><Input>0 0.25\n1</Input><Output>0 0.5 0.9</Output></{0}TRC>", name);
  EXPECT_EQ(read(WcsTag("<HDRToneResponseCurves TRCLength='3'>" + curves + "</HDRToneResponseCurves>"))
                .ramp.At(2, 0.125),
            0.25);

  EXPECT_THAT(Codes(read(WcsTag("")).findings), ElementsAre("no-ramp"));
  EXPECT_THAT(test::ErrorOf([&] { read(WcsPowers(R"(Gain="x")")); }), HasSubstr("MS00 tag"));
  EXPECT_THAT(test::ErrorOf([&] { read(WcsTag("<a>")); }), HasSubstr("not valid XML"));
}

TEST(RampProfileTags, MlutIsReadAsXcalibReadsIt) {
  const test::TempDir dir;
  const Ramp ours =
      DecodeRamp(test::ReadBytes(dir.Write("a.icc", DisplayWith({{"mLUT", MlutPowers()}}))), ".icc").ramp;
  EXPECT_LT(Distance(ours, Powers), kStep);
  REQUIRE_TOOL("xcalib");
  const auto code = [&](size_t c) { return Quantize(ours.channels[c].outputs[100], 16); };
  EXPECT_THAT(test::RunTool(dir.path(), {"env", "DISPLAY=none", "xcalib", "-n", "256", "-p", "a.icc"}).out,
              HasSubstr(fmt::format("{:x} {:x} {:x}", code(0), code(1), code(2))));
}

TEST(RampProfileTags, TagsThatDisagreeAreToldOf) {
  const auto findings = [](const RampSettings& in_vcgt) {
    const Bytes vcgt = TagOf(Make(in_vcgt, {.format = kIcc}), "vcgt");
    return Codes(DecodeRamp(DisplayWith({{"vcgt", vcgt}, {"MS00", WcsPowers()}}), ".icc").findings);
  };
  EXPECT_THAT(findings(PowerCurves()), IsEmpty());
  EXPECT_THAT(findings({}), ElementsAre("two-ramps"));
}

TEST(RampProfileTags, NoOldRampIsLeftBesideTheNewOne) {
  const Bytes source =
      DisplayWith({{"MS00", WcsPowers()}, {"mLUT", MlutPowers()}, {"vcgp", StartTag("vcgp")}});
  for (const FileFormat format : {kIcc, kMhc2}) {
    const Bytes made =
        Make({.effect = {.invert = true}, .base = DecodeRamp(source, ".icc")}, {.format = format});
    EXPECT_LT(Distance(DecodeRamp(made, ".icc").ramp, [](size_t c, double x) { return Powers(c, 1 - x); }),
              kStep);
    for (const std::string_view signature : {"MS00", "mLUT", "vcgp"})
      EXPECT_THAT(TagOf(made, signature), IsEmpty());
  }
  const RampFile plain =
      DecodeRamp(DisplayWith({{"MS00", WcsTag("")}}), ".icc", {.accept_plain_profile = true});
  EXPECT_EQ(TagOf(Make({.base = plain}, {.format = kIcc}), "MS00"), WcsTag(""));
}

TEST(RampProfileTags, LuminanceComesFromTheFlagOrTheProfileOrWithAWarning) {
  const auto convert = [](std::initializer_list<std::pair<std::string_view, Bytes>> tags,
                          std::optional<Luminance> given) {
    Findings findings;
    const RampFile source = DecodeRamp(DisplayWith(tags), ".icc", {.accept_plain_profile = true});
    const Bytes made = ConvertRamp(source, {.format = kMhc2, .luminance = given}, findings);
    const Bytes tag = TagOf(made, "MHC2");
    return fmt::format("{:.3g} to {:g}, white {:g}{}", ReadFixed(tag, 12), ReadFixed(tag, 16),
                       ReadFixed(TagOf(made, "lumi"), 12),
                       findings.empty() ? "" : fmt::format(": {}", Name(findings[0].level)));
  };
  const std::pair<std::string_view, Bytes> lumi = {"lumi", XyzTag({0, 256, 0})};
  EXPECT_EQ(convert({}, {}), "0.2 to 80, white 80: warning");
  EXPECT_EQ(convert({}, Luminance{0.05, 600}), "0.05 to 600, white 600");
  EXPECT_EQ(convert({lumi}, {}), "0.2 to 256, white 256: note");
  EXPECT_EQ(convert({lumi, {"bkpt", XyzTag({0, 0x1p-9, 0})}}, {}), "0.5 to 256, white 256");
  EXPECT_EQ(convert({lumi}, Luminance{0, 1000}), "0 to 1000, white 256");
  const Bytes earlier = TagOf(Make({}, {.format = kMhc2, .luminance = Luminance{0.5, 400}}), "MHC2");
  EXPECT_EQ(convert({{"MHC2", earlier}}, {}), "0.5 to 400, white 400");
}

TEST(RampSizes, TheTableThatIntelsDriverAsksForIsWrittenAndRead) {
  const test::TempDir dir;
  const test::RunResult run =
      test::RunLintex(dir, {"ramp", "make", "--gain", "0.5", "--entries", "262145", "-o", "a.drm"});
  ASSERT_EQ(run.exit_code, 0) << run.err;
  const Bytes bytes = test::ReadBytes(dir / "a.drm");
  ASSERT_EQ(bytes.size(), 8U * 262145);
  EXPECT_EQ(ReadLittle<uint16_t>(bytes, 8 * 131072), 16384);
  EXPECT_EQ(DecodeRamp(bytes, ".bin").ramp.entries(), 262145U);
  for (const FileFormat format : {kXrandr, kCal, kCube, kCsv, kJson})
    EXPECT_NO_THROW(Validate({format, 262145}));
}

}  // namespace
}  // namespace lintex::ramp
