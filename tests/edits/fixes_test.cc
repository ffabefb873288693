// Each flag that a finding of the pipeline offers ends that finding, and inspect agrees with convert.
#include <limits>
#include <regex>

#include "edits/edit_support.h"

namespace lintex::test {
namespace {

class Fixes : public Edits {
 protected:
  // The clauses of a fix, between semicolons and "or", are alternatives.
  void ExpectFixesWork(const std::string& arguments, std::string_view code) const {
    SCOPED_TRACE(arguments);
    const nlohmann::json findings = Convert(arguments).at("findings");
    const auto found = std::find_if(findings.begin(), findings.end(),
                                    [&](const nlohmann::json& f) { return f["code"] == code; });
    ASSERT_NE(found, findings.end()) << code;
    const std::string fix = found->at("fix");
    static const std::regex flags(R"(--[a-z-]+ [a-z0-9.-]+( --[a-z-]+ [a-z0-9.-]+)*( in a KTX2 file)?)");
    int tried = 0;
    for (auto match = std::sregex_iterator(fix.begin(), fix.end(), flags); match != std::sregex_iterator();
         ++match, ++tried) {
      const std::string added =
          std::regex_replace(match->str(), std::regex("in a KTX2 file"), "-o fixed.ktx2");
      EXPECT_THAT(Codes(Convert(fmt::format("{} {}", arguments, added))), Not(Contains(code))) << added;
    }
    EXPECT_GT(tried, 0) << fix;
  }
};

TEST_F(Fixes, OfStorage) {
  Png("a_albedo.png", Image8(6, 5, 4, {200, 90, 40, 100}));
  Png("a_height.png", NoiseImage(4, 4, {SampleType::kU16, 1}, 1));
  Exr("bright_albedo.exr", 4, 4, [](int, int) { return Rgba{1e5F, 2, -1, 1}; });
  ExpectFixesWork("a_albedo.png -o a.dds --preset desktop", "block-size");
  ExpectFixesWork("a_albedo.png -o a.dds --format bc1", "alpha-dropped");
  ExpectFixesWork("a_albedo.png -o a.dds --format bc1a", "alpha-dropped");
  ExpectFixesWork("a_albedo.png -o a.dds --color-format bc5", "channel-dropped");
  ExpectFixesWork("a_albedo.png -o a.dds --format bc5", "no-srgb-format");
  ExpectFixesWork("a_albedo.png -o a.tga --output-transfer linear", "linear-banding");
  ExpectFixesWork("a_albedo.png -o a.dds --format rgb10a2", "depth-narrowed");
  ExpectFixesWork("a_height.png -o a.tga", "depth-narrowed");
  ExpectFixesWork("a_height.png -o a.dds --data-format bc4", "depth-narrowed");
  ExpectFixesWork("bright_albedo.exr -o a.png", "clipped");
  ExpectFixesWork("bright_albedo.exr -o a.hdr", "clipped");
  ExpectFixesWork("bright_albedo.exr -o a.dds --color-format f16", "fp16-overflow");
  ExpectFixesWork("bright_albedo.exr -o a.dds --format u16 --primaries p3", "out-of-gamut");
}

TEST_F(Fixes, OfAlphaNormalsAndMips) {
  Png("gone_albedo.png", Image8(4, 4, 4, {200, 90, 40, 0}));
  ExpectFixesWork("gone_albedo.png -o a.ktx2", "zero-alpha");
  Png("close_albedo.png", Drawn(10, 10, kRgba8, [](int x, int) {
        return Rgba{x == 0 ? 0.7F : 0.3F, 0.2F, 0.1F, 0.5F};
      }));
  ExpectFixesWork("close_albedo.png -o a.ktx2 --input-alpha premultiplied", "premultiplied-guessed");
  Exr("flame_albedo.exr", 2, 2, [](int x, int) { return Rgba{4, 2, 1, static_cast<float>(x)}; });
  ExpectFixesWork("flame_albedo.exr -o a.ktx2", "emission-dropped");
  ExpectFixesWork("flame_albedo.exr -o a.ktx2 --alpha-coverage 0.5", "emission-dropped");
  ExpectFixesWork("flame_albedo.exr -o a.exr --alpha-coverage 0.5", "emission-dropped");
  Png("a_normal.png", Drawn(32, 32, kRgb8, [](int x, int y) {
        Rgba texel = WavyNormal(x, y);
        if (Scatter(x, y) < 0.022F) texel[2] = 0.55F;
        return Rgba{0.4F * texel[0] + 0.3F, 0.4F * texel[1] + 0.3F, texel[2] < 0.6F ? texel[2] : 1, 1};
      }));
  ExpectFixesWork("a_normal.png -o a.ktx2", "normal-layout-guessed");
  Png("image1.png", NoiseImage(8, 8, {SampleType::kU16, 1}, 1));

  ExpectFixesWork("image1.png -o a.ktx2 --swizzle r --roughness-from a_normal.png", "roughness-unknown");
  PrefilteredCube("sky_albedo.dds");
  ExpectFixesWork("sky_albedo.dds -o a.ktx2", "authored-mips");
}

TEST_F(Edits, InspectGivesTheVerdictOfConvert) {
  Png("a_roughness.png", Image8(4, 4, 1, {100}));
  Color("a_albedo.png");
  Exr("nan_albedo.exr", 2, 2, [](int, int) {
    return Rgba{std::numeric_limits<float>::quiet_NaN(), 0, 0, 1};
  });
  for (const char* arguments : {"a_roughness.png --roughness-from missing.png", "nan_albedo.exr --strict",
                                "a_albedo.png --container png --output-transfer pq --primaries acescg"}) {
    const int converted = Lintex(fmt::format("convert -o out {}", arguments)).exit_code;
    EXPECT_NE(converted, 0) << arguments;
    EXPECT_EQ(Lintex(fmt::format("inspect {}", arguments)).exit_code, converted) << arguments;
  }
}

TEST_F(Edits, AnOptionWithoutEffectGetsANote) {
  Color("a_albedo.png");
  Normal("a_normal.png");
  for (const char* arguments :
       {"a_albedo.png --format bc7 --dither", "a_normal.png --primaries p3", "a_normal.png --dither",
        "a_albedo.png --paper-white 100", "a_albedo.png --normal-layout packed",
        "a_normal.png --normal-range signed", "a_albedo.png --input-alpha straight",
        "a_albedo.png --mips none --filter kaiser", "a_albedo.png --round-size block",
        "a_albedo.png --invert a"}) {
    EXPECT_THAT(Codes(Convert(fmt::format("{} -o a.ktx2", arguments))), ElementsAre("option-unused"))
        << arguments;
  }
}

}  // namespace
}  // namespace lintex::test
