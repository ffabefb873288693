#include <gtest/gtest.h>

#include "color/adjust.h"
#include "color/primaries.h"
#include "color/spaces.h"
#include "color/transfer.h"

namespace lintex {
namespace {

TEST(Transfer, MatchesPublishedValues) {
  EXPECT_NEAR(ToLinear(kSrgb, 128 / 255.0), 0.21586, 1e-5);
  EXPECT_NEAR(FromLinear(kSrgb, 0.5) * 255, 187.516, 1e-3);
  EXPECT_NEAR(FromLinear({Curve::kBt709}, 0.18), 0.409, 1e-3);
  EXPECT_NEAR(FromLinear({Curve::kPq}, 1, 100), 0.5081, 1e-4);
  EXPECT_NEAR(FromLinear({Curve::kPq}, 1), 0.58, 1e-3);  // BT.2408's reference white.
  EXPECT_NEAR(FromLinear({Curve::kHlg}, 1), 0.75, 1e-7);
}

Vector3 ToBt709(std::string_view space, const Vector3& color) {
  return Multiply(RgbToRgb(FindColorSpace(space).value().chromaticities, ChromaticitiesOf(Primaries::kBt709)),
                  color);
}

TEST(ColorSpaces, AreFoundByEachOfTheirNames) {
  const ColorSpace acescg{kLinear, ChromaticitiesOf(Primaries::kAcesCg)};
  for (const char* name :
       {"acescg", "ACEScg", "lin_ap1", "lin_ap1_scene", "studio:lin_ap1_scene", "ACES - ACEScg"})
    EXPECT_EQ(FindColorSpace(name), acescg) << name;
  EXPECT_EQ(InteropIdOf(acescg), "lin_ap1_scene");
  EXPECT_EQ(FindColorSpace("srgb_displayp3"), (ColorSpace{kSrgb, ChromaticitiesOf(Primaries::kP3)}));
  for (const std::string_view name : ColorSpaceNames()) EXPECT_TRUE(FindColorSpace(name)) << name;
  for (const char* name : {"", "acescct", "studio::srgb_texture", "data"})
    EXPECT_FALSE(FindColorSpace(name)) << name;
  EXPECT_TRUE(NamesNoColor("none") && NamesNoColor("data") && NamesNoColor("Raw"));
  EXPECT_FALSE(NamesNoColor("acescg") || NamesNoColor("unknown"));
}

TEST(ColorSpaces, ConvertByThePublishedMatrices) {
  // The first columns of the ACES matrices to linear sRGB, and D65 as XYZ.
  EXPECT_NEAR(ToBt709("acescg", {1, 0, 0})[0], 1.70505, 1e-4);
  EXPECT_NEAR(ToBt709("lin_ap0_scene", {1, 0, 0})[0], 2.52169, 1e-4);
  for (const double channel : ToBt709("lin_ciexyzd65_scene", {0.95046, 1, 1.08906}))
    EXPECT_NEAR(channel, 1, 1e-4);
}

TEST(Transfer, EncodingUndoesDecoding) {
  for (const char* name : {"linear", "srgb", "gamma:2.2", "bt709", "pq", "hlg"}) {
    const Transfer transfer = ParseTransfer(name);
    EXPECT_EQ(TransferName(transfer), name);
    for (int code = 0; code < 256; ++code) {
      EXPECT_NEAR(FromLinear(transfer, ToLinear(transfer, code / 255.0)) * 255, code, 1e-3) << name;
    }
  }
}

TEST(Primaries, MatchPublishedMatrices) {
  const Chromaticities bt709 = ChromaticitiesOf(Primaries::kBt709);
  const Matrix3 to_2020 = RgbToRgb(bt709, ChromaticitiesOf(Primaries::kBt2020));  // ITU-R BT.2087.
  EXPECT_NEAR(to_2020[0][0], 0.6274, 1e-4);
  EXPECT_NEAR(to_2020[1][1], 0.9195, 1e-4);
  EXPECT_NEAR(to_2020[2][1], 0.0880, 1e-4);
  const Matrix3 to_aces = RgbToRgb(bt709, ChromaticitiesOf(Primaries::kAcesCg));
  EXPECT_NEAR(to_aces[0][0], 0.6131, 1e-4);
  EXPECT_NEAR(to_aces[2][2], 0.8698, 1e-4);
}

TEST(Adjust, AddsScalesClampsAndRaises) {
  EXPECT_DOUBLE_EQ(Adjust({.brightness = 0.1, .contrast = 2, .gamma = 2}, 0.47), 0.8);
  EXPECT_EQ(Adjust({.brightness = 0.5}, 0.75), 1);
  EXPECT_EQ(Adjust({}, 7.5), 7.5);
}

}  // namespace
}  // namespace lintex
