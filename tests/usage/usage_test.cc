// The parts of a usage beside alpha: sampling, the layouts of normal maps, and the usage of packs and tiles.
#include <gmock/gmock.h>

#include "support/images.h"
#include "usage/pack_usage.h"
#include "usage/samples.h"
#include "usage/tile_usage.h"

namespace lintex::test {
namespace {

Usage Named(std::string_view name, const SourceImage& source) {
  return SettleUsage(ContextOfName(name, Naming::kAuto), source);
}

std::string SamplingOf(const Usage& usage) {
  return usage.sampling.value == Sampling::kFiltered ? "filtered" : usage.is_table ? "table" : "pixel art";
}

// An identity table of 16 entries a side. `index_at` gives red + 16 * green + 256 * blue for a texel.
SourceImage Table(int width, int height, const std::function<int(int, int)>& index_at) {
  return Paint(
      [&](float u, float v) {
        const int index = index_at(static_cast<int>(u * static_cast<float>(width)),
                                   static_cast<int>(v * static_cast<float>(height)));
        const auto value = [&](int shift) { return static_cast<float>(index >> shift & 15) / 15; };
        return Rgba{value(0), value(4), value(8), 1};
      },
      {}, width, height);
}

TEST(SamplingOfTables, AColorTableIsFoundInEachLayout) {
  for (const int width : {256, 64, 16}) {
    const auto in_slices = [&](int x, int y) {
      return x % 16 + y % 16 * 16 + (y / 16 * (width / 16) + x / 16) * 256;
    };
    const Usage usage = Named("sunset.png", Table(width, 4096 / width, in_slices));
    EXPECT_EQ(SamplingOf(usage), "table") << width;
    EXPECT_EQ(Summary(usage), "data") << width;
  }
  EXPECT_EQ(SamplingOf(Named("sunset.png", Table(64, 64, [](int x, int y) { return y * 64 + x; }))), "table");
  EXPECT_EQ(SamplingOf(Named("sunset.png", Paint(
                                               [](float u, float v) {
                                                 return Rgba{u, v, u * v, 1};
                                               },
                                               {}, 64, 64))),
            "filtered");
}

TEST(SamplingOfTables, NamesCountWhereThePixelsAllow) {
  const SourceImage photograph = Paint(Leather, {}, 128, 128);
  const SourceImage strip = Paint(Leather, {}, 256, 1);
  for (const char* name : {"grade_lut.png", "LUT_warm.png", "ibl_brdf.png", "BlueNoise64.png"})
    EXPECT_EQ(SamplingOf(Named(name, photograph)), "table") << name;
  for (const char* name : {"ColorPalette.png", "toon_ramp.png", "fire_gradient.png"}) {
    EXPECT_EQ(SamplingOf(Named(name, strip)), "table") << name;
    EXPECT_EQ(SamplingOf(Named(name, photograph)), "filtered") << name;
  }
  for (const char* name :
       {"wall.png", "flute.png", "brdf_ball_roughness.png", "river_flowmap.png", "noise.png"})
    EXPECT_EQ(SamplingOf(Named(name, strip)), "filtered") << name;
  EXPECT_EQ(SamplingOf(Decide("none/luts/warm.png", photograph)), "table");
  EXPECT_EQ(SamplingOf(Named("hero_pixel_art.png", Flat(200, 30, 30))), "pixel art");
}

TEST(SamplingOfTables, UnderANearestSamplerOnlyATableLosesItsMips) {
  Evidence evidence = ContextOfName("image0.png", Naming::kAuto);
  evidence.uses = {{.slot = "the slot", .sampling = Sampling::kExact}};
  EXPECT_EQ(SamplingOf(SettleUsage(evidence, Paint(Leather, {}, 8, 8))), "table");
  EXPECT_EQ(SamplingOf(SettleUsage(evidence, Paint(Leather, {}, 256, 1))), "table");
  const auto bricks = [](float u, float v) {
    return Rgba{u < 0.5F ? 0.8F : 0.6F, v < 0.5F ? 0.3F : 0.2F, 0.1F, 1};
  };
  EXPECT_EQ(SamplingOf(SettleUsage(evidence, Paint(bricks, {}, 16, 16))), "pixel art");
  evidence.sampling = Sampling::kFiltered;
  const Usage overruled = SettleUsage(evidence, Paint(Leather, {}, 8, 8));
  EXPECT_EQ(SamplingOf(overruled), "filtered");
  EXPECT_FALSE(overruled.is_table);
}

// The normals of the heights sin(a) + sin(b), where a and b run along two slants.
Rgba Hills(float u, float v) {
  const float along_a = 0.15F * Wave(2 * u + v);
  const float along_b = 0.15F * Wave(u - 3 * v);
  const float x = 2 * along_a + along_b;
  const float y = along_a - 3 * along_b;
  const float length = std::sqrt(x * x + y * y + 1);
  return Unsigned({x / length, y / length, 1 / length, 1});
}

// `order` has a letter for each channel: x, y, z or 0.
SourceImage HillsAs(std::string_view order) {
  return Paint(
      [&](float u, float v) {
        Rgba texel{};
        for (size_t c = 0; c < 4; ++c)
          texel[c] = order[c] == '0' ? 0 : Hills(u, v)[static_cast<size_t>(order[c] - 'x')];
        return texel;
      },
      {}, 128, 128);
}

TEST(NormalLayouts, WithASlopeInAlphaAreToldApart) {
  using enum NormalLayout;
  const std::pair<const char*, NormalLayout> layouts[] = {
      {"yyyx", kYyyx}, {"xxxy", kXxxy}, {"0yzx", kRxgb}, {"0y0x", kAlphaGreen}};
  for (const auto& [order, layout] : layouts) {
    const Usage usage = Named("tank_NRM.png", HillsAs(order));
    EXPECT_EQ(Summary(usage), "normal") << order;
    EXPECT_EQ(usage.normal.layout, layout) << order;
  }
  using enum Content;
  EXPECT_THAT(ContentsOf(Named("tank_n.png", HillsAs("yyyx"))),
              testing::ElementsAre(kNormalY, kNormalY, kNormalY, kNormalX));
}

TEST(NormalLayouts, GraySlopesNeedANameOnlyIfTheyAreFlat) {
  EXPECT_EQ(Summary(Named("image0.png", HillsAs("yyyx"))), "normal");
  const SourceImage flat = Paint([](float, float) { return Rgba{0.49F, 0.49F, 0.49F, 0.5F}; });
  EXPECT_EQ(Summary(Named("tank_NRM.png", flat)), "normal");
  EXPECT_EQ(Named("tank_NRM.png", flat).normal.layout, NormalLayout::kYyyx);
  EXPECT_NE(Named("image0.png", flat).role, Role::kNormal);
  EXPECT_NE(Named("image0.png", HillsAs("yyyy")).role, Role::kNormal);
}

TEST(PackUsage, KeepsTheRoleOfAPartThatItHoldsWhole) {
  using enum Channel;
  const auto pack = [](const char* first_name, const SourceImage& first, Channel blue,
                       const char* second_name) {
    const Evidence evidence[] = {ContextOfName(first_name, Naming::kAuto),
                                 ContextOfName(second_name, Naming::kAuto)};
    const Usage usage[] = {SettleUsage(evidence[0], first), SettleUsage(evidence[1], Gray())};
    const PackedFrom channels[] = {{&usage[0], &evidence[0], kRed},
                                   {&usage[0], &evidence[0], kGreen},
                                   {&usage[0], &evidence[0], blue},
                                   {&usage[1], &evidence[1], kRed}};
    const Usage packed = SettlePackUsage(channels, {}, first);
    return fmt::format("{} {}", Summary(packed), Name(packed.alpha_holds.value));
  };
  EXPECT_EQ(pack("a_albedo.png", Painted(), kBlue, "a_roughness.png"), "color channel");
  EXPECT_EQ(pack("a_albedo.png", Painted(), kBlue, "a_opacity.png"), "color opacity");
  EXPECT_EQ(pack("a_normal.png", Normals(), kBlue, "a_height.png"), "normal channel");
  EXPECT_EQ(pack("a_albedo.png", Painted(), kRed, "a_roughness.png"), "data channel");
  EXPECT_EQ(pack("a.png", Gray(), kBlue, "a_roughness.png"), "data channel");
}

TEST(TileUsage, DoesWithoutATileThatCannotBeRead) {
  Evidence evidence = ContextOfName("ship.1002.png", Naming::kAuto);
  evidence.tiles = {"ship.png", {{0, 0, "ship.1001.png"}, {1, 0, "ship.1002.png"}}, 1};
  EXPECT_EQ(
      Summary(SettleTileUsage(evidence, Normals(), [](const Tile&) -> SourceImage { Fail("it is empty"); })),
      "normal");
}

TEST(TileUsage, IsOneForTheWholeSet) {
  const std::function<SourceImage()> painters[] = {[] { return Gray(); }, [] { return Flat(0, 0, 0); },
                                                   Normals, Painted};
  TileSet set = {.name = "ship.png"};
  for (int u = 0; u < 4; ++u) set.tiles.push_back({u, 0, fmt::format("ship.100{}.png", u + 1)});
  for (set.own = 0; set.own < set.tiles.size(); ++set.own) {
    Evidence evidence = ContextOfName(set.tiles[set.own].file_name, Naming::kAuto);
    evidence.tiles = set;
    const Usage usage =
        SettleTileUsage(evidence, painters[set.own](), [&](const Tile& tile) { return painters[tile.u](); });
    EXPECT_EQ(Summary(usage), "normal") << set.own;
    EXPECT_THAT(usage.findings, testing::IsEmpty());
  }
}

}  // namespace
}  // namespace lintex::test
