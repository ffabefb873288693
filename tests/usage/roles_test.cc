// Roles from names, pixels and siblings.
#include <gmock/gmock.h>

#include <limits>
#include <map>
#include <thread>

#include "plan/rules.h"
#include "usage/pixel_stats.h"
#include "usage/samples.h"

namespace lintex::test {
namespace {

using testing::HasSubstr;
using Names = std::vector<std::string>;

std::string RoleOf(const std::string& stem, const SourceImage& source, const Names& siblings = {},
                   Naming naming = Naming::kAuto) {
  const TempDir dir;
  for (const std::string& sibling : siblings) dir.Write("set/" + sibling + ".png", "");
  return Summary(SettleUsage(
      EvidenceFinder().Gather({.path = dir.Write("set/" + stem + ".png", ""), .naming = naming}), source));
}

void ExpectAll(const Names& stems, const SourceImage& source, const std::string& role) {
  for (const std::string& stem : stems) EXPECT_EQ(RoleOf(stem, source), role) << stem;
}

TEST(RoleNames, ColorWordsHoldEvenForGray) {
  ExpectAll({"wall_albedo",
             "Wall_BaseColor",
             "wall_base_color",
             "Wall (Base Color) image",
             "WALL_DIFFUSE",
             "brickdiffuse",
             "metal_plate_diff_1k",
             "Rock022_2K_Color",
             "fabric_col_1_1k",
             "lamp_Emissive",
             "Wall_BaseColor_sRGB.1001",
             "Wall_BaseColor_ACES - ACEScg",
             "albedo_wall",
             "Wall_AlbedoTransparency",
             "cloth_specularColor",
             "gun_specularGlossiness",
             "rough-wood-albedo",
             "pared_difuso",
             "Стена_Диффуз",
             "墙_漫反射"},
            Gray(), "color");
}

TEST(RoleNames, DataWordsHoldWhateverTheHues) {
  ExpectAll({"wall_roughness", "wall_roughnes", "wall_mettalic", "wall_oclussion", "Wall_Metallic", "wallAO",
             "T_Wall_MRO", "wall_ORM_4K", "Wall_MaskMap", "wall_occlusionRoughnessMetallic",
             "wall_metallicRoughness_2", "lamp_occlusion-rough-metal", "wall_displacement_LOD0", "grade_lut",
             "LUT_warm", "river_flowmap", "muro_rugosidad", "chair_ao-chair_albedo",
             "ChairOcclusion-ChairBaseColor"},
            Painted(), "data");
}

TEST(RoleNames, NormalWords) {
  ExpectAll(
      {"x_n", "T_Wall_N", "metal_plate_nor_gl_1k", "Rock_NormalGL", "wall_Normal_OpenGL", "NormalMap(19)",
       "wall_ddna", "tea_clearcoat_normal", "wall_bump", "wall_normal_height", "wall_diffuse_nm"},
      Flat(127, 127, 255), "normal");
}

TEST(RoleNames, PlainWordsNeedPixelsThatAgree) {
  ExpectAll({"Arm_L", "Hand_R", "Foot_R_01", "Arm", "robot_arm", "gate_n", "T_Wall_D", "storm", "cacao",
             "metal_plate", "rusty_metal", "T_Metallic_Crate_D"},
            Painted(), "color");
  ExpectAll({"gas_mask", "damask", "metallic_paint", "speed_bump", "RoughnessDemo_img0"}, Painted(),
            "color?");
  ExpectAll({"wall_rough", "wall_height", "wall_mask", "snowmask", "spray_alpha", "wall_bump", "floorbump",
             "wall_Metall"},
            Gray(), "data");
  ExpectAll({"wall_r", "wall_m"}, Gray(), "data?");
  EXPECT_THAT(RoleOf("brushed_metal", Gray()), testing::EndsWith("?"));
  EXPECT_EQ(RoleOf("wall_arm_1k", Orm()), "data");
  ExpectAll({"fog_height_2D", "cloud_mask3D"}, Gray(), "data");
  EXPECT_THAT(RoleOf("Hand_R", Flat(255, 200, 150)), testing::StartsWith("color"));
}

TEST(RoleNames, AWordThatOnlyResemblesASuffixMakesNoGrayImageSure) {
  for (const char* stem : {"wall_diffuse_edges", "displacedthreshold"})
    EXPECT_THAT(RoleOf(stem, Gray()), testing::EndsWith("?")) << stem;
}

TEST(RoleNames, SpecularIsColorOnlyWithChroma) {
  ExpectAll({"wall_spec", "wall_Specular", "wall_s"}, Painted(), "color");
  ExpectAll({"wall_spec", "wall_Specular", "wall_s"}, Gray(), "data?");
}

TEST(RoleNames, VectorsOverruleAName) {
  ExpectAll({"wall_d", "wall_r", "rock_metal"}, Normals(), "normal");
  ExpectAll({"wall_albedo", "wall_roughness"}, Normals(), "normal?");
  EXPECT_EQ(RoleOf("lavender_albedo", Flat(128, 128, 255)), "color");
}

TEST(RoleNames, AGrayImageHoldsNoVectorsUnlessAlphaHasTheOtherHalf) {
  EXPECT_EQ(RoleOf("wall_normal", Gray()), "data?");
  EXPECT_EQ(RoleOf("wall_normal", Gray(1)), "data?");
  EXPECT_EQ(RoleOf("a_n", Gray(), {"a", "b", "b_n", "c", "c_n"}), "data?");
  EXPECT_EQ(Decide("none/normals/wall.png", Gray()).role, Role::kData);
  const SourceImage swizzled = Paint([](float u, float v) {
    const Rgba normal = Unsigned(Slope(u, v));
    return Rgba{normal[1], normal[1], normal[1], normal[0]};
  });
  EXPECT_THAT(RoleOf("wall_normal", swizzled), testing::StartsWith("normal"));
}

TEST(RoleNames, ANormalMapMayCarryTwoMoreMaps) {
  const SourceImage packed = Paint([](float u, float v) {
    const Rgba normal = Unsigned(Slope(u, v));
    return Rgba{normal[0], normal[1], 0.3F * u, v};
  });
  EXPECT_THAT(RoleOf("leaf [Normal] [Trans] [Smoothness]", packed), testing::StartsWith("normal"));
  EXPECT_EQ(RoleOf("normal_sword_roughness", Gray()), "data");
  EXPECT_EQ(RoleOf("iron_normal_sword_orm", Orm()), "data");
  EXPECT_EQ(RoleOf("iron_normal_sword_roughness", Gray()), "data");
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
  const auto alpha_of = [](const char* path) { return Decide(path, Painted()).alpha_holds.value; };
  EXPECT_EQ(alpha_of("none/wall_albedo_height.png"), AlphaContent::kData);
  EXPECT_EQ(alpha_of("none/wall_specularGlossiness.png"), AlphaContent::kData);
  EXPECT_EQ(alpha_of("none/leaf_BaseColor_Opacity.png"), AlphaContent::kOpacity);
  ExpectAll({"wall_diffuse_roughness", "wall_diffuse_ambient", "wall_albedo_height"}, Gray(), "data?");
  EXPECT_EQ(RoleOf("wall_diffuse_metal", Gray()), "color");
}

TEST(RoleSiblings, SettleWhatANameLeavesOpen) {
  EXPECT_EQ(RoleOf("concrete", Gray()), "color?");
  EXPECT_EQ(RoleOf("concrete", Gray(), {"Concrete_N"}), "color");
  EXPECT_EQ(RoleOf("brushed_metal", Gray(), {"brushed_metal_normal"}), "color");
  EXPECT_EQ(RoleOf("wall_metal", Gray(), {"wall_albedo"}), "data");
  EXPECT_EQ(RoleOf("wall_bump", Painted(), {"wall"}), "data?");
  EXPECT_EQ(RoleOf("stone_mers", Orm(), {"stone"}), "data");
  EXPECT_THAT(RoleOf("cockpit_LIT", Gray(), {"cockpit"}), testing::StartsWith("color"));
  EXPECT_EQ(RoleOf("wall_d", Gray(), {"wall_basecolor"}), "data?");
  EXPECT_EQ(RoleOf("wall_mask", Painted(), {"wall_albedo"}), "data");
  EXPECT_EQ(RoleOf("Boot_R", Gray(), {"Boot_L"}), "color?");
  EXPECT_EQ(RoleOf("button_normal", Painted(), {"button_hover"}), "color");
  EXPECT_EQ(RoleOf("rock_d", Gray(), {"rock_a", "rock_b", "rock_c"}), "color?");
  EXPECT_EQ(RoleOf("wall", Gray(), {"wall2_normal", "wallpaper_normal"}), "color?");
}

TEST(RoleSiblings, AFamilyOfIconsIsNoSetOfMaps) {
  const SourceImage icon = Paint([](float u, float v) {
    return std::hypot(u - 0.5F, v - 0.5F) < 0.3F ? Rgba{1, 1, 1, 1} : Rgba{0, 0, 0, 0};
  });
  EXPECT_EQ(RoleOf("arrow_up", icon, {"arrow", "arrow_down"}), "color");
}

TEST(RolePixels, ALoneRoughnessMapInGreenIsData) {
  // Full red and no blue could as well be fire.
  for (const Rgba& fill : {Rgba{1, 0, 1, 1}, Rgba{0, 0, 1, 1}}) {
    const auto texel = [&](float u, float v) {
      return Rgba{fill[0], 0.5F + 0.3F * Wave(u) * Wave(3 * v), fill[2], 1};
    };
    EXPECT_EQ(Decide("none/image7.png", Paint(texel, {SampleType::kU8, 3}, 256, 256)).role, Role::kData)
        << fill[0] << ' ' << fill[2];
  }
}

// The names of `count` sets, each with one file for each suffix.
Names Sets(int count, const Names& suffixes) {
  Names names;
  for (int i = 0; i < count; ++i) {
    for (const std::string& suffix : suffixes) names.push_back(fmt::format("part{}{}", i, suffix));
  }
  return names;
}

TEST(RoleSiblings, AnUnknownSuffixBesideBaseColorsIsNoColorUntilShownToBe) {
  EXPECT_EQ(RoleOf("part0_zq", Gray()), "color?");
  for (const char* base : {"_albedo", "_d", ""}) {
    const Names folder = Sets(4, {base, "_n", "_zq"});
    EXPECT_THAT(RoleOf("part0_zq", Gray(), folder), testing::StartsWith("data")) << base;
    EXPECT_THAT(RoleOf("part0_zq", Orm(), folder), testing::StartsWith("data")) << base;
    EXPECT_EQ(RoleOf("part0_zq", Normals(), folder), "normal") << base;
    EXPECT_NE(RoleOf("part0_zq", Painted(), folder), "color") << base;
  }
  const auto embers = [](float u, float v) {
    const float heat = std::max(0.0F, 1 - 8 * std::hypot(u - 0.5F, v - 0.5F));
    return Rgba{heat, 0.6F * heat * heat, 0.2F * heat * heat, 1};
  };
  EXPECT_THAT(RoleOf("part0_zq", Paint(embers, {}, 256, 256), Sets(4, {"_albedo", "_n", "_zq"})),
              testing::StartsWith("color"));
}

TEST(RoleSiblings, AFoldersSuffixForNormalMapsOutweighsOneOddPicture) {
  EXPECT_EQ(RoleOf("part0_n", Painted()), "color");
  EXPECT_EQ(RoleOf("part0_n", Painted(), Sets(4, {"", "_n"})), "normal?");
  EXPECT_EQ(RoleOf("part0_n", Painted(), Sets(4, {"", "_n", "_e", "_s", "_w"})), "color");
}

TEST(RoleSiblings, ARoleWordMayBePartOfAThingsName) {
  EXPECT_EQ(RoleOf("gold_metallic", Painted()), "data");
  EXPECT_EQ(RoleOf("gold_metallic", Painted(), {"gold_metallic_normal"}).substr(0, 5), "color");
  EXPECT_EQ(RoleOf("wall_occlusion", Gray(), {"wall_albedo", "wall_occlusion_roughness"}), "data");
  EXPECT_EQ(RoleOf("panel_color_orm", Orm()), "data");
}

TEST(RoleSiblings, GuessesAboutOneSuffixShareACauseAndARule) {
  const TempDir dir;
  for (const std::string& name : Sets(4, {"_albedo", "_zq"})) dir.Write("set/" + name + ".png", "");
  const SourceImage lamps = Paint(
      [](float u, float) {
        return u < 0.25F ? Rgba{1, 1, 1, 1} : Rgba{0, 0, 0, 1};
      },
      {SampleType::kU8, 1});
  const Usage decision = Decide(dir / "set/part1_zq.png", lamps);
  ASSERT_EQ(decision.findings.size(), 1);
  EXPECT_EQ(decision.findings[0].cause,
            fmt::format("files ending in _zq were taken as {}", Name(decision.role)));
  const std::string& fix = decision.findings[0].group_fix;
  EXPECT_THAT(fix, testing::AllOf(HasSubstr("role = \"color\""), HasSubstr("role = \"data\"")));
  const size_t match = fix.find("match = ");
  dir.Write("lintex.toml",
            "[[rule]]\n" + fix.substr(match, fix.find(" and role") - match) + "\nrole = \"data\"");
  EXPECT_EQ(RuleBook().For(dir / "set/part3_zq.png").options.role, Role::kData);
  EXPECT_EQ(RuleBook().For(dir / "set/part3_albedo.png").options.role, std::nullopt);
}

TEST(RoleNames, NoiseAndBlendWeightsAreData) {
  const auto speckles = [](float u, float v) {
    return Rgba{Noise(u, v), Noise(v, 1 - u), Noise(1 - u, 1 - v), 1};
  };
  for (const SourceImage& source : {Gray(), Normals(), Paint(speckles)})
    ExpectAll({"noise", "Noise_03", "cloudnoise", "noise_soft", "PerlinTile", "terrain_blend_weights"},
              source, "data");
  EXPECT_EQ(RoleOf("smoke_noise", Gray()), "data?");
  EXPECT_EQ(RoleOf("perlin_noise", Gray()), "data");
  EXPECT_EQ(RoleOf("grass_noise", Painted()), "data?");
  EXPECT_EQ(RoleOf("water_noise_n", Normals()), "normal");
  EXPECT_EQ(RoleOf("wall_noise_albedo", Gray()), "color");
}

TEST(RoleSiblings, ANumberCanBeASuffix) {
  // Light in red and reflection in green, which alone could be a picture of lamps.
  const SourceImage packed = Paint([](float u, float v) {
    return Rgba{u < 0.1F ? 1 : 0.2F * Leather(u, v)[0], 0.5F * Leather(u, v)[0], 0.1F * Leather(u, v)[2], 1};
  });
  Names folder;
  for (const std::string set : {"tank", "jeep", "mech"})
    folder.insert(folder.end(), {set + "_1", set + "_2", set + "_normals"});
  EXPECT_THAT(RoleOf("tank_2", packed, folder), testing::StartsWith("data"));
  EXPECT_EQ(RoleOf("tank_1", Painted(), folder), "color");
  EXPECT_EQ(RoleOf("rock_2", Painted(), {"rock_1", "rock_normals"}).substr(0, 5), "color");
  EXPECT_EQ(RoleOf("rock_2", Gray(), {"rock_1", "rock_normals"}), "color?");
  EXPECT_EQ(RoleOf("rock_2", packed, {"rock_1", "rock_3", "rock_normals"}), RoleOf("rock_2", packed));
}

TEST(RoleFolders, GrayWidgetsAreColor) {
  for (const char* path : {"none/ui/button_normal.png", "none/GUI/slider_h.png", "none/cursors/resize_n.png",
                           "none/ui/panel.png", "none/ui/skin/bar_m.png"})
    EXPECT_EQ(Summary(Decide(path, Gray())), "color") << path;
  const SourceImage pointer = Paint([](float u, float v) { return u > v ? Rgba{v, v, v, 1} : Rgba{}; });
  EXPECT_EQ(Summary(Decide("none/cursor_normal.png", pointer)), "color");
  EXPECT_EQ(Summary(Decide("none/ui/panel_roughness.png", Gray())), "data");
  EXPECT_EQ(Summary(Decide("none/ui/wipe_mask.png", Gray())), "data");
  EXPECT_EQ(Summary(Decide("none/ui/button_normal.png", Normals())), "normal");
}

TEST(RoleDefaults, SettleOnlyAGuess) {
  const auto under_default = [](std::string_view name, const SourceImage& source) {
    Evidence evidence = ContextOfName(name, Naming::kAuto);
    evidence.default_role = Role::kData;
    const Usage usage = SettleUsage(evidence, source);
    EXPECT_THAT(usage.findings, testing::IsEmpty());
    return Summary(usage);
  };
  EXPECT_EQ(under_default("wall.png", Gray()), "data");
  EXPECT_EQ(under_default("wall_albedo.png", Gray()), "color");
  EXPECT_EQ(under_default("wall.png", Normals()), "normal");
}

TEST(RoleFolders, InAMinecraftPackTheLetterSIsData) {
  const TempDir dir;
  const auto role_of = [&](std::string_view path) { return Decide(dir.Write(path, ""), Painted()).role; };
  EXPECT_EQ(role_of("pack/assets/minecraft/textures/block/stone_s.png"), Role::kData);
  EXPECT_EQ(role_of("pack/assets/minecraft/textures/block/stone.png"), Role::kColor);
  EXPECT_EQ(role_of("game/assets/castle/textures/block/stone_s.png"), Role::kColor);
  dir.Write("mod/pack.mcmeta", "{}");
  EXPECT_EQ(role_of("mod/assets/castle/textures/block/stone_s.png"), Role::kData);
  for (const char* side : {"n", "e", "w"})
    dir.Write(fmt::format("mod/assets/a/textures/sign_{}.png", side), "");
  EXPECT_EQ(role_of("mod/assets/a/textures/sign_s.png"), Role::kColor);
}

TEST(RoleFolders, CountOnlyIfTheirWholeNameIsARoleWord) {
  EXPECT_EQ(Decide("none/ao/barracks.png", Gray()).role, Role::kData);
  EXPECT_EQ(Decide("none/Height Maps/barracks.png", Gray()).role, Role::kData);
  EXPECT_EQ(Decide("none/splat/terrain.png", Orm()).role, Role::kData);
  EXPECT_EQ(Decide("none/splat/dirt.png", Painted()).role, Role::kColor);
  EXPECT_EQ(Decide("none/ao/wall_albedo.png", Gray()).role, Role::kColor);
  for (const std::string folder : {"metal", "gold_metallic", "r"})
    EXPECT_EQ(Decide("none/" + folder + "/barracks.png", Gray()).reason,
              Decide("none/barracks.png", Gray()).reason);
}

TEST(RoleNames, ANeutralNameSaysNothing) {
  for (const SourceImage& source : {Gray(), Gray(1), Orm(), Painted(), Normals(), Flat(255, 220, 0)}) {
    const Usage expected = Decide("none/image7.png", source);
    for (const std::string stem : {"asset7", "harbor", "old_harbor", "715093869573992647"}) {
      const Usage decision = Decide("none/" + stem + ".png", source);
      EXPECT_EQ(Summary(decision), Summary(expected)) << stem;
      EXPECT_EQ(decision.odds, expected.odds) << stem;
    }
  }
}

TEST(RoleNames, LabPbrSaysWhatEachChannelHolds) {
  EXPECT_EQ(RoleOf("stone_s", Painted(), {}, Naming::kLabPbr), "data");
  const auto decide = [](std::string_view name, const SourceImage& source) {
    return SettleUsage(ContextOfName(name, Naming::kLabPbr), source);
  };
  EXPECT_EQ(decide("stone_n.png", Normals()).normal.layout, NormalLayout::kPacked);
  const std::optional<RoughnessUse> smoothness = decide("stone_s.png", Orm()).roughness.use;
  ASSERT_TRUE(smoothness);
  EXPECT_EQ(smoothness->channel, Channel::kRed);
  EXPECT_TRUE(smoothness->is_smoothness);
}

TEST(RoleHints, CountByHowDeliberateTheyAre) {
  const auto decide = [](std::string_view name, const SourceImage& source, SlotKind kind,
                         UseStrength strength) {
    Evidence context = ContextOfName(name, Naming::kAuto);
    context.hints.push_back(
        {.kind = kind, .slot = "the setting", .strength = strength, .material = "x.meta"});
    return SettleUsage(context, source);
  };
  using enum UseStrength;
  EXPECT_EQ(Summary(decide("wall_roughness.png", Gray(), SlotKind::kColor, kDefault)), "data");
  EXPECT_EQ(Summary(decide("wall.png", Normals(), SlotKind::kColor, kDefault)), "normal");
  EXPECT_EQ(Summary(decide("wall.png", Gray(), SlotKind::kColor, kKey)), "color");
  EXPECT_EQ(Summary(decide("wall.png", Gray(), SlotKind::kData, kKey)), "data");
  EXPECT_EQ(Summary(decide("wall.png", Gray(), SlotKind::kNotColor, kSetSidecar)), "data");
  EXPECT_EQ(Summary(decide("wall.png", Normals(), SlotKind::kNotColor, kSetSidecar)), "normal");
  const Usage heights = decide("wall_normal.png", Gray(), SlotKind::kData, kSetSidecar);
  EXPECT_EQ(Summary(heights), "data");
  EXPECT_THAT(heights.reason, HasSubstr("the setting in x.meta"));
}

TEST(RoleHints, ASettingThatWasChosenOutweighsNameAndPixelsTogether) {
  Evidence context = ContextOfName("lightmap_dir.png", Naming::kAuto);
  context.hints.push_back({.kind = SlotKind::kData, .strength = UseStrength::kSetSidecar});
  EXPECT_EQ(Summary(SettleUsage(context, Painted())), "data");
}

TEST(RoleHints, NoSrgbSaysNothingOfFloats) {
  Evidence evidence = ContextOfName("evening.tif", Naming::kAuto);
  ImageUse& setting = evidence.hints.emplace_back(
      ImageUse{.kind = SlotKind::kNotColor, .strength = UseStrength::kSetSidecar});
  setting.is_sidecar = true;
  const auto sky = [](float, float v) { return Rgba{0.5F + 4 * v, 0.5F + 4 * v, 1 + 4 * v, 1}; };
  EXPECT_EQ(Summary(SettleUsage(evidence, Paint(sky, {SampleType::kF32, 3}))), "color");
  EXPECT_EQ(SettleUsage(evidence, Painted()).role, Role::kData);
}

Usage InSlot(std::string_view name, SlotKind kind, const SourceImage& source) {
  Evidence context = ContextOfName(name, Naming::kAuto);
  context.uses.push_back({.kind = kind, .slot = "the slot"});
  return SettleUsage(context, source);
}

TEST(RoleSlots, TheNameDecidesAHuedBumpMapThatLooksLikeNothing) {
  EXPECT_EQ(Summary(InSlot("wall_ddn.png", SlotKind::kBump, Painted())), "normal?");
  EXPECT_EQ(Summary(InSlot("wall.png", SlotKind::kBump, Painted())), "data?");
  EXPECT_EQ(Summary(InSlot("wall_ddn.png", SlotKind::kBump, Gray())), "data");
}

TEST(RoleSlots, GraySpecularMapsAreGroupedByTheirSuffix) {
  const Usage decision = InSlot("wall_s.png", SlotKind::kColorIfHued, Gray());
  ASSERT_EQ(decision.findings.size(), 1);
  EXPECT_EQ(decision.findings[0].cause, "files ending in _s were taken as data");
  EXPECT_THAT(decision.findings[0].group_fix, HasSubstr("**/*_s.*"));
}

TEST(RoleScores, OddsAreTheExponentialsOfTheScores) {
  const RoleOdds odds = OddsOf({.base_color = 100, .glow = -50, .normal = 337, .data = 0});
  const double color = std::exp(1.0) + std::exp(-0.5);
  const double all = color + std::exp(3.37) + 1;
  EXPECT_THAT(
      odds, testing::Pointwise(testing::FloatNear(1e-6F), std::array{static_cast<float>(color / all),
                                                                     static_cast<float>(std::exp(3.37) / all),
                                                                     static_cast<float>(1 / all)}));
}

TEST(RoleSiblings, OnlyRelevantOnesChangeTheFingerprint) {
  const TempDir dir;
  const auto fingerprint = [&] {
    return EvidenceFinder().DependenciesOf({dir / "set/wall.png"}).fingerprint;
  };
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
  const EvidenceFinder finder;
  const SourceImage gray = Gray();
  std::vector<std::thread> threads(4);
  for (std::thread& thread : threads) {
    thread = std::thread([&] {
      for (int i = 0; i < 50; ++i)
        EXPECT_EQ(Summary(SettleUsage(finder.Gather({dir / fmt::format("set/wall{}.png", i)}), gray)),
                  "color");
    });
  }
  for (std::thread& thread : threads) thread.join();
}

Usage Unnamed(const SourceImage& source) { return Decide("none/image0.png", source); }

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
    const Usage decision = Unnamed(source);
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

TEST(RolePixels, LookPastAPlainBackground) {
  for (const float gray : {0.5F, 1.0F}) {
    const auto atlas = [&](float u, float v) {
      return u < 0.5F ? Rgba{gray, gray, gray, 1} : Unsigned(Slope(2 * u, v));
    };
    EXPECT_EQ(Unnamed(Paint(atlas, {}, 128, 128)).role, Role::kNormal) << gray;
  }
}

TEST(RolePixels, GrayOfSixteenBitsIsData) {
  const auto hills = [](float u, float v) {
    const float height = 0.4F + 0.2F * Wave(u) * Wave(v);
    return Rgba{height, height, height, 1};
  };
  EXPECT_EQ(Unnamed(Paint(hills, {SampleType::kU16, 1}, 256, 256)).role, Role::kData);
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
  // Public trees keep both in one channel, data more often than color.
  const auto odds_of_data = [](int channels) {
    return Unnamed(Gray(channels)).odds[static_cast<size_t>(Role::kData)];
  };
  EXPECT_EQ(Unnamed(Gray(1)).confidence, Confidence::kLow);
  EXPECT_GT(odds_of_data(1), 2 * odds_of_data(4));
  EXPECT_EQ(RoleOf("smoke", Paint([](float u, float) { return Rgba{1, 1, 1, u}; })), "color");
}

TEST(RolePixels, TheRuleForAFlatGrayOffersDataAndNotNormal) {
  for (const float level : {0.0F, 64.0F, 127.0F, 128.0F, 188.0F, 255.0F}) {
    const Usage decision = Unnamed(Flat(level, level, level));
    ASSERT_EQ(decision.findings.size(), 1) << level;
    EXPECT_THAT(decision.findings[0].fix,
                testing::AllOf(HasSubstr("role = \"color\""), HasSubstr("role = \"data\"")));
  }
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

TEST(EvidenceFinder, AForcedRoleWinsAndStillGetsItsLayout) {
  const Usage decision =
      SettleUsage(EvidenceFinder().Gather(
                      {.path = "none/wall_albedo.png", .forced = ForcedRole{Role::kNormal, "--role normal"}}),
                  Flat(128, 128, 0));
  EXPECT_EQ(Summary(decision), "normal");
  EXPECT_EQ(decision.reason, "--role normal");
  EXPECT_EQ(decision.normal.layout, NormalLayout::kTwoChannel);
}

// Otherwise a run would keep an output whose role a new sibling has changed.
TEST(EvidenceFinder, SiblingsThatChangeADecisionChangeTheFingerprint) {
  const Names suffixes = {"",       "_albedo", "_n", "_normal", "_bump", "_opacity",
                          "_alpha", "_mask",   "_r", "_s",      "_ao",   "_zq"};
  const SourceImage sources[] = {Gray(), Painted()};
  const TempDir dir;
  for (const std::string& suffix : suffixes) {
    std::map<std::string, std::string> decided;  // By fingerprint.
    for (const std::string& sibling : suffixes) {
      const std::string set = fmt::format("case{}-{}/set/wall", suffix, sibling);
      dir.Write(set + sibling + ".png", "");
      const EvidenceQuery query = {.path = dir.Write(set + suffix + ".png", ""), .use_materials = false};
      const EvidenceFinder finder;
      std::string said;
      for (const SourceImage& source : sources) {
        const Usage decision = SettleUsage(finder.Gather(query), source);
        said += fmt::format("{}: {}\n", Summary(decision), decision.reason);
      }
      EXPECT_EQ(decided.emplace(finder.DependenciesOf(query).fingerprint, said).first->second, said) << set;
    }
  }
}

TEST(EvidenceFinder, AGuessComesWithARuleThatSettlesIt) {
  const TempDir dir;
  const fs::path odd = dir / "set/a \"b\" [c] {d}*.png";
  const Usage decision = Decide(odd, Gray());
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
