// Roles from names, pixels and siblings.
#include <gmock/gmock.h>

#include <limits>
#include <thread>

#include "options/rules.h"
#include "roles/samples.h"

namespace lintex::test {
namespace {

using testing::HasSubstr;
using Names = std::vector<std::string>;

std::string RoleOf(const std::string& stem, const SourceImage& source, const Names& siblings = {},
                   Naming naming = Naming::kAuto) {
  const TempDir dir;
  for (const std::string& sibling : siblings) dir.Write("set/" + sibling + ".png", "");
  return Summary(SettleRole(
      RoleFinder().Gather({.path = dir.Write("set/" + stem + ".png", ""), .naming = naming}), source));
}

void ExpectAll(const Names& stems, const SourceImage& source, const std::string& role) {
  for (const std::string& stem : stems) EXPECT_EQ(RoleOf(stem, source), role) << stem;
}

TEST(RoleNames, ColorWordsHoldEvenForGray) {
  ExpectAll({"wall_albedo", "Wall_BaseColor", "wall_base_color", "Wall (Base Color) image", "WALL_DIFFUSE",
             "brickdiffuse", "metal_plate_diff_1k", "Rock022_2K_Color", "fabric_col_1_1k", "lamp_Emissive",
             "Wall_BaseColor_sRGB.1001", "albedo_wall", "Wall_AlbedoTransparency", "cloth_specularColor",
             "gun_specularGlossiness", "rough-wood-albedo", "pared_difuso", "Стена_Диффуз", "墙_漫反射"},
            Gray(), "color");
}

TEST(RoleNames, DataWordsHoldWhateverTheHues) {
  ExpectAll({"wall_roughness", "wall_roughnes", "Wall_Metallic", "wallAO", "T_Wall_MRO", "wall_ORM_4K",
             "Wall_MaskMap", "wall_occlusionRoughnessMetallic", "wall_metallicRoughness_2",
             "lamp_occlusion-rough-metal", "wall_displacement_LOD0", "grade_lut", "LUT_warm", "river_flowmap",
             "muro_rugosidad", "chair_ao-chair_albedo", "ChairOcclusion-ChairBaseColor"},
            Painted(), "data");
}

TEST(RoleNames, NormalWords) {
  ExpectAll({"x_n", "T_Wall_N", "metal_plate_nor_gl_1k", "Rock_NormalGL", "wall_Normal_OpenGL",
             "NormalMap(19)", "wall_ddna", "tea_clearcoat_normal", "wall_bump", "wall_normal_height"},
            Flat(127, 127, 255), "normal");
}

TEST(RoleNames, PlainWordsNeedPixelsThatAgree) {
  ExpectAll({"Arm_L", "Hand_R", "Foot_R_01", "Arm", "robot_arm", "gate_n", "T_Wall_D", "storm", "cacao",
             "metal_plate", "T_Metallic_Crate_D"},
            Painted(), "color");
  ExpectAll({"rusty_metal", "gas_mask", "metallic_paint", "speed_bump", "RoughnessDemo_img0"}, Painted(),
            "color?");
  ExpectAll({"wall_rough", "wall_height", "wall_mask", "wall_bump"}, Gray(), "data");
  ExpectAll({"wall_r", "wall_m"}, Gray(), "data?");
  EXPECT_THAT(RoleOf("brushed_metal", Gray()), testing::EndsWith("?"));
  EXPECT_EQ(RoleOf("wall_arm_1k", Orm()), "data");
  ExpectAll({"fog_height_2D", "cloud_mask3D"}, Gray(), "data");
  EXPECT_EQ(RoleOf("Hand_R", Flat(255, 200, 150)), "color?");
}

TEST(RoleNames, SpecularIsColorOnlyWithChroma) {
  ExpectAll({"wall_spec", "wall_Specular", "wall_s"}, Painted(), "color");
  ExpectAll({"wall_spec", "wall_Specular", "wall_s"}, Gray(), "data?");
}

TEST(RoleNames, VectorsOverruleAName) {
  ExpectAll({"wall_d", "wall_r", "rock_metal"}, Normals(), "normal");
  ExpectAll({"wall_albedo", "wall_roughness"}, Normals(), "normal?");
  EXPECT_EQ(RoleOf("lavender_albedo", Flat(128, 128, 255)), "color");
  EXPECT_EQ(RoleOf("wall_normal", Gray()), "normal?");
}

TEST(RoleNames, AConventionSettlesShortSuffixes) {
  EXPECT_EQ(RoleOf("wall_d", Gray()), "color?");
  EXPECT_EQ(RoleOf("wall_d", Gray(), {}, Naming::kUnreal), "color");
  EXPECT_EQ(RoleOf("wall_d", Gray(), {}, Naming::kO3de), "data");
  EXPECT_EQ(RoleOf("wall_g", Gray(), {}, Naming::kBethesda), "color");
  EXPECT_EQ(RoleOf("wall_g", Gray(), {}, Naming::kO3de), "data");
  EXPECT_EQ(RoleOf("wall_em", Gray(), {}, Naming::kBethesda), "data");
  EXPECT_EQ(RoleOf("wall_em", Gray(), {}, Naming::kO3de), "color");
  EXPECT_EQ(RoleOf("T_Wall", Painted(), {}, Naming::kUnreal), "color");
}

TEST(RoleNames, ASecondWordCanNameTheAlphaChannel) {
  EXPECT_EQ(Decide("none/wall_albedo_height.png", Painted()).alpha, AlphaMode::kChannel);
  EXPECT_EQ(Decide("none/wall_specularGlossiness.png", Painted()).alpha, AlphaMode::kChannel);
  EXPECT_EQ(Decide("none/leaf_BaseColor_Opacity.png", Painted()).alpha, std::nullopt);
  EXPECT_EQ(RoleOf("wall_diffuse_roughness", Gray()), "data?");
}

TEST(RoleSiblings, SettleWhatANameLeavesOpen) {
  EXPECT_EQ(RoleOf("concrete", Gray()), "color?");
  EXPECT_EQ(RoleOf("concrete", Gray(), {"Concrete_N"}), "color");
  EXPECT_EQ(RoleOf("brushed_metal", Gray(), {"brushed_metal_normal"}), "color");
  EXPECT_EQ(RoleOf("wall_metal", Gray(), {"wall_albedo"}), "data");
  EXPECT_EQ(RoleOf("wall_d", Gray(), {"wall_basecolor"}), "data?");
  EXPECT_EQ(RoleOf("wall_mask", Painted(), {"wall_albedo"}), "data");
  EXPECT_EQ(RoleOf("Boot_R", Gray(), {"Boot_L"}), "color?");
  EXPECT_EQ(RoleOf("button_normal", Painted(), {"button_hover"}), "color");
  EXPECT_EQ(RoleOf("rock_d", Gray(), {"rock_a", "rock_b", "rock_c"}), "color?");
  EXPECT_EQ(RoleOf("wall", Gray(), {"wall2_normal", "wallpaper_normal"}), "color?");
}

TEST(RoleSiblings, OnlyRelevantOnesChangeTheFingerprint) {
  const TempDir dir;
  const auto fingerprint = [&] { return RoleFinder().DependenciesOf({dir / "set/wall.png"}).fingerprint; };
  dir.Write("set/wall.png", "");
  const std::string alone = fingerprint();
  dir.Write("set/floor_normal.png", "");
  dir.Write("set/wall_normal.txt", "");
  EXPECT_EQ(fingerprint(), alone);
  dir.Write("set/wall_normal.png", "");
  EXPECT_NE(fingerprint(), alone);
}

TEST(RoleSiblings, ThreadsShareOneFinder) {
  const TempDir dir;
  for (int i = 0; i < 50; ++i) dir.Write(fmt::format("set/wall{}_normal.png", i), "");
  const RoleFinder finder;
  const SourceImage gray = Gray();
  std::vector<std::thread> threads(4);
  for (std::thread& thread : threads) {
    thread = std::thread([&] {
      for (int i = 0; i < 50; ++i)
        EXPECT_EQ(Summary(SettleRole(finder.Gather({dir / fmt::format("set/wall{}.png", i)}), gray)),
                  "color");
    });
  }
  for (std::thread& thread : threads) thread.join();
}

RoleDecision Unnamed(const SourceImage& source) { return Decide("none/image0.png", source); }

TEST(RolePixels, FindEveryLayoutOfNormalMap) {
  const auto two_channel = [](float u, float v) { return Unsigned({Slope(u, v)[0], Slope(u, v)[1], -1, 1}); };
  const auto alpha_green = [](float u, float v) {
    const Rgba n = Unsigned(Slope(u, v));
    return Rgba{1, n[1], 0, n[0]};
  };
  const auto sphere = [](float u, float v) {
    const float z = 2 * v - 1;
    const float radius = std::sqrt(1 - z * z);
    return Unsigned({radius * Wave(u + 0.125F), radius * Wave(u), z, 1});
  };
  const std::pair<SourceImage, NormalLayout> maps[] = {{Normals(), NormalLayout::kTangent},
                                                       {Flat(128, 128, 255), NormalLayout::kTangent},
                                                       {Paint(two_channel), NormalLayout::kTwoChannel},
                                                       {Paint(alpha_green), NormalLayout::kAlphaGreen},
                                                       {Paint(sphere), NormalLayout::kObject}};
  for (const auto& [source, layout] : maps) {
    const RoleDecision decision = Unnamed(source);
    EXPECT_EQ(decision.role, Role::kNormal) << decision.reason;
    EXPECT_EQ(decision.normal.layout, layout) << decision.reason;
    EXPECT_EQ(decision.normal.range, NormalRange::kUnsigned);
  }
}

TEST(RolePixels, FindTheRangeOfFloatNormals) {
  constexpr PixelLayout kFloat{SampleType::kF32, 3};
  EXPECT_EQ(Summary(Unnamed(Paint(Slope, kFloat))), "normal");
  EXPECT_EQ(Unnamed(Paint(Slope, kFloat)).normal.range, NormalRange::kSigned);
  EXPECT_EQ(Unnamed(Paint(
                        [](float, float) {
                          return Rgba{0, 0, 1, 1};
                        },
                        kFloat))
                .normal.range,
            NormalRange::kSigned);
  EXPECT_EQ(Unnamed(Paint([](float u, float v) { return Unsigned(Slope(u, v)); }, kFloat)).normal.range,
            NormalRange::kUnsigned);

  SourceImage snorm = Paint(
      [](float u, float v) {
        return Rgba{Slope(u, v)[0], Slope(u, v)[1], 0, 1};
      },
      kFloat);
  snorm.is_signed = true;
  EXPECT_EQ(Summary(Unnamed(snorm)), "normal");
  EXPECT_EQ(Unnamed(snorm).normal.layout, NormalLayout::kTwoChannel);
}

TEST(RolePixels, LookPastTheBackgroundOfAnAtlas) {
  const auto atlas = [](float u, float v) { return u < 0.5F ? Rgba{0, 0, 0, 1} : Unsigned(Slope(u, v)); };
  EXPECT_EQ(Summary(Unnamed(Paint(atlas))), "normal");
}

TEST(RolePixels, ASkyIsNoNormalMapThoughItsColorHasUnitLength) {
  EXPECT_EQ(Summary(Unnamed(Flat(135, 206, 235))), "color");
  const auto sky = [](float, float v) { return Rgba{0.5F + 4 * v, 0.5F + 4 * v, 1 + 4 * v, 1}; };
  EXPECT_EQ(Summary(Unnamed(Paint(sky, {SampleType::kF32, 3}))), "color");
}

TEST(RolePixels, PackedMapsAreData) {
  EXPECT_EQ(Summary(Unnamed(Orm())), "data?");
  for (const float red : {0.0F, 1.0F}) {
    const auto metal_rough = [=](float u, float v) {
      return Rgba{red, 0.5F + 0.3F * Wave(v), u < 0.5F ? 0.0F : 1.0F, 1};
    };
    EXPECT_EQ(Summary(Unnamed(Paint(metal_rough))), "data?");
    EXPECT_EQ(RoleOf("crate", Paint(metal_rough)), "data?");
  }
  EXPECT_EQ(Unnamed(Flat(255, 0, 0)).role, Role::kColor);
  EXPECT_EQ(Decide("none/banana.png", Flat(255, 220, 0)).role, Role::kColor);
}

TEST(RolePixels, GrayIsColorUnlessSomethingSaysOtherwise) {
  EXPECT_EQ(Summary(Unnamed(Gray())), "color?");
  EXPECT_EQ(Summary(Unnamed(Gray(1))), "data?");
  EXPECT_EQ(RoleOf("smoke", Paint([](float u, float) { return Rgba{1, 1, 1, u}; })), "color");
}

TEST(RolePixels, AColorTableIsData) {
  const auto table = [](float u, float v) {
    return Rgba{std::fmod(u * 16, 1.0F), v, std::floor(u * 16) / 15, 1};
  };
  EXPECT_EQ(RoleOf("sunset", Paint(table, {}, 256, 16)), "data");
}

TEST(PixelStats, ASampleDoesNotFallInStepWithStripes) {
  const auto stripes = [](float u, float) {
    return Rgba{static_cast<float>(static_cast<int>(u * 256) % 2), 1, 0, 1};
  };
  const PixelStats stats = SamplePixels(Paint(stripes, {}, 256, 256));
  EXPECT_NEAR(stats.channels[0].mean, 0.5, 0.02);
  EXPECT_NEAR(stats.channels[0].deviation, 0.5, 0.01);
  EXPECT_EQ(stats.channels[1].full, 1);
}

TEST(PixelStats, StayFiniteOnValuesThatAreNot) {
  using Float = std::numeric_limits<float>;
  const auto wild = [](float, float) {
    return Rgba{Float::quiet_NaN(), Float::infinity(), -Float::infinity(), 1};
  };
  for (const ChannelStats& channel : SamplePixels(Paint(wild, {SampleType::kF32, 4})).channels) {
    EXPECT_TRUE(std::isfinite(channel.mean) && std::isfinite(channel.deviation));
  }
}

TEST(RoleFinder, AForcedRoleWinsAndStillGetsItsLayout) {
  const RoleDecision decision =
      SettleRole(RoleFinder().Gather(
                     {.path = "none/wall_albedo.png", .forced = ForcedRole{Role::kNormal, "--role normal"}}),
                 Flat(128, 128, 0));
  EXPECT_EQ(Summary(decision), "normal");
  EXPECT_EQ(decision.reason, "--role normal");
  EXPECT_EQ(decision.normal.layout, NormalLayout::kTwoChannel);
}

TEST(RoleFinder, AGuessComesWithARuleThatSettlesIt) {
  const TempDir dir;
  const fs::path odd = dir / "set/a \"b\" [c] {d}*.png";
  const RoleDecision decision = Decide(odd, Gray());
  ASSERT_EQ(decision.findings.size(), 1);
  EXPECT_EQ(decision.findings[0].code, "role-guessed");
  EXPECT_THAT(decision.findings[0].message, HasSubstr("gray"));

  // It offers the other answer too, so that the reader decides.
  const std::string& fix = decision.findings[0].fix;
  const size_t match = fix.find("match = ");
  for (const Role role : {Role::kColor, Role::kData}) {
    const std::string key = fmt::format("role = \"{}\"", Name(role));
    EXPECT_THAT(fix, HasSubstr(key));
    dir.Write("lintex.toml", "[[rule]]\n" + fix.substr(match, fix.find(" and role") - match) + "\n" + key);
    EXPECT_EQ(RuleBook().For(odd).options.role, role);
    EXPECT_EQ(RuleBook().For(dir / "set/a \"b\" c d.png").options.role, std::nullopt);
  }
}

}  // namespace
}  // namespace lintex::test
