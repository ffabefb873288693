// What alpha holds, where no material tells.
#include <gmock/gmock.h>

#include "support/cooking.h"
#include "support/images.h"
#include "usage/alpha_mips.h"
#include "usage/alpha_usage.h"
#include "usage/describe.h"
#include "usage/samples.h"

namespace lintex::test {
namespace {

using Painter = std::function<Rgba(float, float)>;

SourceImage Large(const Painter& texel) { return Paint(texel, {}, 128, 128); }

Evidence AsColor(std::string_view name) {
  Evidence evidence = ContextOfName(name, Naming::kAuto);
  evidence.forced = {Role::kColor, "--role color"};
  return evidence;
}

// "opacity" or "channel", then "?" for a guess, then the codes of the findings.
std::string AlphaOf(const SourceImage& source, const Evidence& evidence = AsColor("thing.png")) {
  const Usage usage = SettleUsage(evidence, source);
  std::string text(Name(usage.alpha_holds.value));
  if (usage.alpha_holds.confidence == Confidence::kLow) text += '?';
  for (const Finding& finding : usage.findings) text += ' ' + finding.code;
  return text;
}

Rgba Glossy(float u, float v) {
  Rgba texel = Leather(u, v);
  const bool is_rivet = static_cast<int>(u * 37) % 4 == 0 && static_cast<int>(v * 37) % 4 == 0;
  texel[3] = 0.2F + 0.1F * Noise(v, u);
  return is_rivet ? Rgba{0.9F, 0.9F, 0.8F, 0.9F} : texel;
}

// Red under alpha 0, with one texel in 16 blue and opaque.
Rgba Masked(float u, float v) {
  const bool is_blue = static_cast<int>(u * 128) % 4 == 0 && static_cast<int>(v * 128) % 4 == 0;
  return is_blue ? Rgba{30 / 255.0F, 30 / 255.0F, 200 / 255.0F, 1}
                 : Rgba{200 / 255.0F, 30 / 255.0F, 30 / 255.0F, 0};
}

// Adds levels 1 and 2, as means of the stored values.
SourceImage WithOwnMips(SourceImage source, bool is_weighted) {
  for (const int side : {2, 4}) {
    Image& mip =
        source.mips.emplace_back(source.pixels.width() / side, source.pixels.height() / side, PixelLayout{});
    for (int at = 0; at < mip.width() * mip.height(); ++at) {
      const int x = at % mip.width();
      const int y = at / mip.width();
      Rgba sum{};
      float weights = 0;
      for (int i = 0; i < side * side; ++i) {
        const Rgba texel = source.pixels.At(x * side + i % side, y * side + i / side);
        const float weight = is_weighted ? texel[3] + 1e-6F : 1;
        for (size_t c = 0; c < 3; ++c) sum[c] += weight * texel[c];
        sum[3] += texel[3] / static_cast<float>(side * side);
        weights += weight;
      }
      mip.Set(x, y, {sum[0] / weights, sum[1] / weights, sum[2] / weights, sum[3]});
    }
  }
  return source;
}

TEST(AlphaByPixels, AShapeOverAPlainBackgroundIsACutout) {
  for (const Rgba& behind : {Rgba{0, 0, 0, 0}, Rgba{1, 1, 1, 0}, Rgba{1, 0, 1, 0}}) {
    const auto disc = [&](float u, float v) {
      return std::hypot(u - 0.5F, v - 0.5F) < 0.4F ? Leather(u, v) : behind;
    };
    EXPECT_EQ(AlphaOf(Large(disc)), "opacity");
  }
  EXPECT_EQ(AlphaOf(Large(Masked)), "opacity");
}

TEST(AlphaByPixels, SoIsAShapeOfOneColorOverAPicture) {
  const auto discs = [](float u, float v) {
    const Rgba hidden = Leather(u, v);
    return Wave(u) * Wave(v) > 0.5F ? Rgba{0.1F, 0.3F, 0.9F, 1} : Rgba{hidden[0], hidden[1], hidden[2], 0};
  };
  EXPECT_EQ(AlphaOf(Large(discs)), "opacity");
}

TEST(AlphaByPixels, SmokeThatFadesOutIsOpacity) {
  const auto smoke = [](float u, float v) {
    const float density = std::max(0.0F, 1 - 2.2F * std::hypot(u - 0.5F, v - 0.5F));
    const float gray = density * (0.9F + 0.1F * Noise(u, v));
    return Rgba{gray, gray, gray, density};
  };
  EXPECT_THAT(AlphaOf(Large(smoke)), testing::StartsWith("opacity"));
  EXPECT_EQ(AlphaOf(Large(smoke), AsColor("smoke.png")), "opacity");
}

TEST(AlphaByPixels, SoIsAPuffThatIsHuedAndGrainy) {
  const auto puff = [](float u, float v) {
    const float density = std::max(0.0F, 1 - 2.1F * std::hypot(u - 0.5F, v - 0.5F));
    const float heat = density * (0.8F + 0.2F * Noise(u, v));
    return Rgba{heat, 0.6F * heat, 0.2F * heat, density};
  };
  EXPECT_EQ(AlphaOf(Large(puff)), "opacity");
}

TEST(AlphaByPixels, AHalfToneOverPaintInsideAShapeIsAMask) {
  const auto shield = [](const Rgba& emblem) {
    return Large([=](float u, float v) {
      const float radius = std::hypot(u - 0.5F, v - 0.5F);
      if (radius > 0.48F) return Rgba{};
      const float grain = 0.9F + 0.1F * Noise(u, v);
      return radius > 0.25F ? Leather(u, v)
                            : Rgba{grain * emblem[0], grain * emblem[1], grain * emblem[2], emblem[3]};
    });
  };
  EXPECT_THAT(AlphaOf(shield({0.8F, 0.8F, 0.8F, 0.3F})), testing::StartsWith("channel"));
  EXPECT_EQ(AlphaOf(shield({0, 0, 0, 0})), "opacity");  // A ring, whose hole is like its surround.
}

TEST(AlphaByName, ACompoundSpeaksAsItsPartDoes) {
  const SourceImage source = Large(CutOrTinted);
  for (const std::string_view name : {"deadtrees.png", "smokepuff2.png"})
    EXPECT_THAT(AlphaOf(source, AsColor(name)), testing::StartsWith("opacity")) << name;
  for (const std::string_view name : {"street.png", "texture.png", "chair.png"})
    EXPECT_EQ(AlphaOf(source, AsColor(name)), AlphaOf(source)) << name;
}

TEST(AlphaByPixels, GlossIsAChannelAndWeighsNothing) {
  EXPECT_EQ(AlphaOf(Large(Glossy)), "channel");
  EXPECT_EQ(Cook(Large(Glossy), "format=srgb8").Codes(7),
            Cook(Large(Glossy), "format=srgb8 input-alpha=channel").Codes(7));
  EXPECT_NE(Cook(Large(Glossy), "format=srgb8").Codes(7),
            Cook(Large(Glossy), "format=srgb8 input-alpha=straight").Codes(7));
}

TEST(AlphaByPixels, AMaskForTeamColorsIsAChannel) {
  EXPECT_THAT(AlphaOf(Large(TeamColored)), testing::StartsWith("channel"));
  const auto marked_black = [](float u, float v) {
    const Rgba texel = Leather(u, v);
    return u > 0.4F && u < 0.6F && v < 0.3F ? Rgba{0, 0, 0, 1} : Rgba{texel[0], texel[1], texel[2], 0};
  };
  EXPECT_THAT(AlphaOf(Large(marked_black)), testing::StartsWith("channel"));
}

TEST(AlphaByPixels, ACloseCallIsWarnedOfUnlessSomethingSettlesIt) {
  const SourceImage source = Large(CutOrTinted);
  EXPECT_THAT(AlphaOf(source), testing::EndsWith("? alpha-guessed"));
  EXPECT_EQ(AlphaOf(source, AsColor("knight_team.png")), "channel");
  EXPECT_EQ(AlphaOf(source, AsColor("fence_alpha.png")), "opacity");
  Evidence evidence = AsColor("thing.png");
  evidence.default_alpha = AlphaMode::kChannel;
  EXPECT_EQ(AlphaOf(source, evidence), "channel");
  EXPECT_EQ(AlphaOf(Large(Masked), evidence), "opacity");
  evidence.input_alpha = AlphaMode::kStraight;
  EXPECT_EQ(AlphaOf(Large(Glossy), evidence), "opacity");
}

TEST(AlphaByPixels, WhatChangesNoMipIsNotWarnedOf) {
  const auto same_below = [](float u, float v) {
    const float grain = 0.5F + 0.03F * Noise(u, v);
    return Rgba{grain, 0.8F * grain, 0.5F * grain, TeamColored(u, v)[3]};
  };
  EXPECT_THAT(AlphaOf(Large(same_below)), testing::Not(testing::HasSubstr("guessed")));
}

TEST(AlphaByPixels, RampsAndWhiteNoiseAreNoSurfaces) {
  EXPECT_EQ(AlphaOf(Large([](float u, float v) { return Rgba{u, v, 1 - u, u}; })), "opacity");
  const auto saws = [](float u, float v) {
    const auto saw = [&](float across, float down) {
      return std::fmod(across * u + down * v + 0.05F * Noise(u, v), 1.0F);
    };
    return Rgba{saw(3, 1), saw(1, 4), saw(5, 2), saw(2, 7)};
  };
  EXPECT_EQ(AlphaOf(Large(saws)), "opacity");
  EXPECT_EQ(AlphaOf(AsSource(NoiseImage(64, 64, {}, 1))), "opacity");
}

TEST(AlphaByPixels, AlphaOfZeroIsAGuessThatADefaultSettles) {
  const SourceImage source = Large([](float u, float v) { return Rgba{Leather(u, v)[0], v, 0.2F, 0}; });
  const Cooked cooked = Cook(Large([&](float u, float v) { return Rgba{Leather(u, v)[0], v, 0.2F, 0}; }));
  ASSERT_THAT(cooked.FindingCodes(), testing::ElementsAre("zero-alpha"));
  EXPECT_THAT(cooked.findings[0].fix, testing::HasSubstr("--input-alpha channel"));
  Evidence evidence = AsColor("thing.png");
  evidence.default_alpha = AlphaMode::kChannel;
  EXPECT_EQ(AlphaOf(source, evidence), "channel");
}

TEST(AlphaByOwnMips, TellsHowTheyWereWeighed) {
  for (const Painter& painter : {Painter(Masked), Painter(Glossy)}) {
    EXPECT_EQ(AlphaOf(WithOwnMips(Large(painter), /*is_weighted=*/false)), "channel");
    EXPECT_EQ(AlphaOf(WithOwnMips(Large(painter), /*is_weighted=*/true)), "opacity");
    EXPECT_EQ(AlphaOfReference(WithOwnMips(Large(painter), /*is_weighted=*/false)), AlphaContent::kData);
  }
  EXPECT_EQ(AlphaByOwnMips(WithOwnMips(Large(Leather), /*is_weighted=*/false)), std::nullopt);
}

TEST(AlphaByOwnMips, ACutoutOverBlackStaysOneThoughItsToolDidNotWeigh) {
  const auto leaves = [](float u, float v) {
    return Wave(3 * u) * Wave(3 * v) > 0.3F ? Leather(u, v) : Rgba{};
  };
  EXPECT_EQ(AlphaOf(WithOwnMips(Large(leaves), /*is_weighted=*/false)), "opacity");
}

TEST(AlphaByMaterials, ThatDifferAreWarnedOfWhereItChangesTheMips) {
  Evidence evidence = ContextOfName("thing.png", Naming::kAuto);
  evidence.uses = {{.slot = "blend", .alpha = AlphaContent::kOpacity},
                   {.slot = "opaque", .alpha = AlphaContent::kUnread}};
  EXPECT_EQ(AlphaOf(Large(Masked), evidence), "opacity? alpha-uses-differ");
  EXPECT_EQ(AlphaOf(Large(Leather), evidence), "opacity?");
}

TEST(UsageInReports, ShowsOnlyWhatIsNotPlain) {
  const auto described = [](std::string_view name, const SourceImage& source) {
    FileReport report;
    ReportUsage(SettleUsage(ContextOfName(name, Naming::kAuto), source), report);
    return DescribeUsage(report);
  };
  EXPECT_EQ(described("wall_albedo.png", Large(Masked)), "");
  EXPECT_EQ(described("wall_normal.png", Normals()), "");
  EXPECT_THAT(described("wall_albedo.png", Large(Glossy)), testing::StartsWith("alpha: channel ("));
  EXPECT_EQ(described("grade_lut.png", Painted()), "sampling: exact (name says 'lut')");
  EXPECT_EQ(described("wall_orm.png", Orm()), "roughness: g");
}

}  // namespace
}  // namespace lintex::test
