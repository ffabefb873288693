// What each engine's materials say of channels, alpha and sampling, as far as the usage and the texels.
#include <gmock/gmock.h>

#include "base/words.h"
#include "evidence/finder.h"
#include "lintex/convert.h"
#include "support/images.h"
#include "usage/samples.h"

namespace lintex::test {
namespace {

// A material, or a sidecar, for the image a.tga.
struct Written {
  std::string name;
  std::string text;
};

constexpr std::string_view kUrpLit = "{fileID: 4800000, guid: 933532a4fcc9baf4fa0491de14d08ed7, type: 3}";
constexpr std::string_view kHdrpLit = "{fileID: 4800000, guid: 6e4ae4064600d784cac1e41a9e6f2e59, type: 3}";
constexpr std::string_view kOwnShader = "{fileID: 4800000, guid: 12345678123456781234567812345678, type: 3}";

std::string BuiltIn(int id) {
  return fmt::format("{{fileID: {}, guid: 0000000000000000f000000000000000, type: 0}}", id);
}

// `slots` and `floats` are separated by commas.
Written UnityMat(std::string_view shader, std::string_view slots, std::string_view floats = "") {
  std::string text =
      fmt::format("%YAML 1.1\n--- !u!21 &1\nMaterial:\n  m_Shader: {}\n  m_TexEnvs:\n", shader);
  for (const std::string_view slot : Split(slots, ','))
    text += fmt::format("  - {}:\n      m_Texture: {{fileID: 2800000, guid: f1, type: 3}}\n", slot);
  text += "  m_Floats:\n";
  for (const std::string_view setting : Split(floats, ',')) text += fmt::format("  - {}\n", setting);
  return {"m.mat", text};
}

Written UnityMeta(std::string_view settings) {
  return {"a.tga.meta", fmt::format("guid: f1\nTextureImporter:\n  textureType: 0\n  {}\n", settings)};
}

Written GodotTres(std::string_view type, std::string_view slot, std::string_view settings = "") {
  return {"m.tres",
          fmt::format(
              "[gd_resource type=\"{}\"]\n[ext_resource type=\"Texture2D\" path=\"res://a.tga\" id=\"1\"]\n"
              "[resource]\n{} = ExtResource(\"1\")\n{}\n",
              type, slot, settings)};
}

// Each of `inputs` is a type and a name, and the output of the texture that feeds it.
Written Usda(const std::vector<std::pair<const char*, const char*>>& inputs, std::string_view of_texture = "",
             std::string_view of_surface = "") {
  std::string connections;
  for (const auto& [input, output] : inputs)
    connections += fmt::format("{}.connect = </M/T.outputs:{}>\n", input, output);
  return {"m.usda", fmt::format("#usda 1.0\ndef Material \"M\" {{\ndef Shader \"S\" {{\nuniform token "
                                "info:id = \"UsdPreviewSurface\"\n"
                                "{}{}\n}}\ndef Shader \"T\" {{\nuniform token info:id = \"UsdUVTexture\"\n"
                                "asset inputs:file = @a.tga@\n{}\n}}\n}}\n",
                                connections, of_surface, of_texture)};
}
constexpr std::pair kUsdColor = {"color3f inputs:diffuseColor", "rgb"};

// `inputs` are those of the shader. They may name the image "i", its color "c" or its channels "x0" to "x3".
Written Mtlx(std::string_view type, std::string_view inputs, std::string_view of_file = "",
             std::string_view of_image = "") {
  std::string nodes = fmt::format(
      "<convert name='c' type='color3'><input name='in' type='{}' nodename='i'/></convert>", type);
  for (int i = 0; i < 4; ++i) {
    nodes += fmt::format(
        "<extract name='x{0}' type='float'><input name='in' type='{1}' nodename='i'/>"
        "<input name='index' type='integer' value='{0}'/></extract>",
        i, type);
  }
  return {"m.mtlx",
          fmt::format("<materialx><image name='i' type='{}'><input name='file' type='filename' value='a.tga' "
                      "{}/>{}</image>"
                      "{}<standard_surface name='s' type='surfaceshader'>{}</standard_surface></materialx>",
                      type, of_file, of_image, nodes, inputs)};
}
std::string Input(std::string_view name, std::string_view type, std::string_view node) {
  return fmt::format("<input name='{}' type='{}' nodename='{}'/>", name, type, node);
}

Written GltfWith(std::string_view materials, std::string_view sampler = "") {
  return {
      "m.gltf",
      fmt::format(
          R"({{"images": [{{"uri": "a.tga"}}], "samplers": [{{{}}}], "textures": [{{"source": 0, "sampler": 0}}],
                                   "materials": [{}]}})",
          sampler, materials)};
}
constexpr std::string_view kOpaqueGltf = R"({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})";
constexpr std::string_view kGlowingBlendGltf =
    R"({"alphaMode": "BLEND", "emissiveTexture": {"index": 0}, "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})";

Written Vmt(std::string_view more) {
  return {"m.vmt", fmt::format("VertexLitGeneric {{\n$basetexture a\n{}\n}}", more)};
}
Written Stage(std::string_view words) {
  return {"m.shader", fmt::format("wall\n{{\n{{\nmap a.tga\n{}\n}}\n}}", words)};
}

// An uncompressed TGA of 16 by 16 texels, which `texel` gives as RGBA.
template <typename Texel>
Bytes Tga(const Texel& texel) {
  Bytes bytes = {0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 16, 0, 16, 0, 32, 0x28};
  for (int i = 0; i < 16 * 16; ++i) {
    const std::array<uint8_t, 4> rgba = texel(i % 16, i / 16);
    bytes.insert(bytes.end(), {rgba[2], rgba[1], rgba[0], rgba[3]});
  }
  return bytes;
}

// Red under alpha 0, and one texel in 16 blue under alpha 255.
Bytes Masked() {
  return Tga([](int x, int y) {
    return x % 4 == 0 && y % 4 == 0 ? std::array<uint8_t, 4>{30, 30, 200, 255}
                                    : std::array<uint8_t, 4>{200, 30, 30, 0};
  });
}

class EngineSlots : public testing::Test {
 protected:
  fs::path Lay(const std::vector<Written>& files, ByteView image) {
    const std::string folder = fmt::format("case{}/a/", ++cases_);
    dir_.Write(folder + "a.tga.meta", "guid: f1");
    for (const Written& file : files) dir_.Write(folder + file.name, file.text);
    return dir_.Write(folder + "a.tga", image);
  }

  Usage Settle(const std::vector<Written>& files) {
    const fs::path path = Lay(files, Masked());
    return Decide(path, LoadImage(path));
  }

  SourceImage Cooked(const fs::path& source, const TextureOptions& options) {
    const fs::path output = dir_ / fmt::format("out{}.ktx2", ++cases_);
    Convert({.inputs = {source}, .output = output, .options = options});
    return LoadImage(output);
  }

  void ExpectMipOfMasked(const std::vector<Written>& files, bool is_opacity) {
    SCOPED_TRACE(files.back().text);
    TextureOptions options;
    options.filter = Filter::kBox;
    options.format = Format::kSrgb8;
    const std::array<int, 4> texel = Codes8(LevelOf(Cooked(Lay(files, Masked()), options), 2));
    const auto mean = [](double often, double once) {
      return 255 * LightToSrgb((15 * SrgbToLight(often / 255) + SrgbToLight(once / 255)) / 16);
    };
    EXPECT_NEAR(texel[0], is_opacity ? 30 : mean(200, 30), 1);
    EXPECT_NEAR(texel[2], is_opacity ? 200 : mean(30, 200), 1);
  }

  TempDir dir_;
  int cases_ = 0;
};

bool HasWarning(const Usage& usage, std::string_view code) {
  return std::ranges::any_of(
      usage.findings, [&](const Finding& f) { return f.code == code && f.level == Severity::kWarning; });
}

TEST_F(EngineSlots, AlphaThatIsNoOpacityWeighsNothing) {
  for (const Written& material :
       {UnityMat(BuiltIn(45), "_SpecGlossMap"),
        UnityMat(BuiltIn(46), "_MainTex", "_Mode: 0"),
        UnityMat(BuiltIn(46), "_MainTex", "_Mode: 3,_SmoothnessTextureChannel: 1"),
        UnityMat(BuiltIn(4), "_MainTex", "_Mode: 2"),
        UnityMat(kOwnShader, "_MainTex", "_SmoothnessTextureChannel: 1"),
        UnityMat(kUrpLit, "_BaseMap", "_Surface: 0,_Mode: 2"),
        UnityMat(kHdrpLit, "_BaseColorMap"),
        UnityMeta("alphaUsage: 0"),
        Written{"t.terrainlayer",
                "--- !u!1 &1\nTerrainLayer:\n  m_DiffuseTexture: {fileID: 2800000, guid: f1}"},
        GodotTres("StandardMaterial3D", "albedo_texture"),
        GodotTres("SpatialMaterial", "albedo_texture"),
        Usda({kUsdColor}),
        Usda({kUsdColor, {"float inputs:roughness", "a"}}),
        Mtlx("color3", Input("base_color", "color3", "i")),
        Mtlx("color4", Input("base_color", "color3", "c")),
        Mtlx("color4", Input("base_color", "color3", "c") + Input("metalness", "float", "x3")),
        GltfWith(kOpaqueGltf),
        Vmt(""),
        Vmt("$selfillum 1\n$translucent 1"),
        Vmt("$basemapalphaphongmask 1"),
        Stage(""),
        Stage("blendFunc GL_ONE GL_SRC_ALPHA"),
        Written{"m.mtl", "map_Kd a.tga\nmap_Ns -imfchan m a.tga"},
        Written{
            "m.xml",
            "<actor><texture file='a.tga' name='baseTex'/><material>player_trans.xml</material></actor>"}})
    ExpectMipOfMasked({material}, /*is_opacity=*/false);
}

TEST_F(EngineSlots, OpacityWeighsTheColor) {
  for (const Written& material :
       {UnityMat(BuiltIn(46), "_MainTex,_EmissionMap", "_Mode: 2"), UnityMat(BuiltIn(10750), "_MainTex"),
        UnityMat(kUrpLit, "_BaseMap", "_Surface: 1,_SmoothnessTextureChannel: 1"),
        UnityMat(kHdrpLit, "_BaseColorMap", "_SurfaceType: 1"), UnityMeta("alphaIsTransparency: 1"),
        GodotTres("StandardMaterial3D", "albedo_texture", "transparency = 1"),
        GodotTres("SpatialMaterial", "albedo_texture", "flags_transparent = true"),
        Usda({kUsdColor, {"float inputs:opacity", "a"}}),
        Mtlx("color4", Input("base_color", "color3", "c") + Input("opacity", "float", "x3")),
        GltfWith(kGlowingBlendGltf), Vmt("$translucent 1"), Stage("blendFunc blend"),
        Stage("blend gl_src_alpha, gl_one"), Written{"m.mtl", "map_Kd a.tga\nmap_d a.tga"},
        Written{"m.json", R"({"diffuseMap": "a.tga", "translucent": true})"}}) {
    ExpectMipOfMasked({material}, /*is_opacity=*/true);
    const Usage usage = Settle({material});
    EXPECT_THAT(usage.alpha_holds.reason, testing::HasSubstr(material.name));
    EXPECT_EQ(usage.alpha_holds.confidence, Confidence::kHigh) << material.text;
  }
}

TEST_F(EngineSlots, SomeMaterialsLeaveAlphaOpen) {
  for (const Written& material :
       {UnityMat(kOwnShader, "_MainTex,_SpecGlossMap", "_Mode: 0"), Written{"m.mtl", "map_Kd a.tga"},
        Written{"m.vmt", "Sprite { $basetexture a }"}, GodotTres("Resource", "albedo_texture")})
    EXPECT_THAT(Settle({material}).alpha_holds.reason, testing::Not(testing::HasSubstr(material.name)))
        << material.text;
}

TEST_F(EngineSlots, AUnityVariantIsNotTakenForOpaque) {
  const auto variant = [](std::string_view keywords) {
    Written material = UnityMat(kUrpLit, "_BaseMap");
    material.text +=
        fmt::format("  m_Parent: {{fileID: 2100000, guid: e2, type: 2}}\n  m_ValidKeywords:{}\n", keywords);
    return material;
  };
  EXPECT_EQ(Settle({variant("\n  - _ALPHATEST_ON")}).alpha_cutoff, 0.5);
  ExpectMipOfMasked({variant("\n  - _SURFACE_TYPE_TRANSPARENT")}, /*is_opacity=*/true);
  EXPECT_NE(Settle({variant(" []")}).alpha_holds.value, AlphaContent::kUnread);
}

TEST_F(EngineSlots, HdrpsDetailMapIsData) {
  EXPECT_EQ(Settle({UnityMat(kHdrpLit, "_DetailMap")}).role, Role::kData);
}

TEST_F(EngineSlots, WhatAMaterialInvertsIntoRoughnessIsSmoothness) {
  const auto is_smoothness = [&](const Written& material) {
    return Settle({material}).roughness.use.value_or(RoughnessUse()).is_smoothness;
  };
  constexpr std::pair kRoughness = {"float inputs:roughness", "g"};
  EXPECT_TRUE(is_smoothness(Usda({kRoughness}, "float4 inputs:scale = (1, -1, 1, 1)")));
  EXPECT_FALSE(is_smoothness(Usda({kRoughness}, "float4 inputs:scale = (-1, 1, 1, 1)")));
  Written inverted = Mtlx("float", Input("specular_roughness", "float", "v"));
  EXPECT_FALSE(is_smoothness(Mtlx("float", Input("specular_roughness", "float", "i"))));
  inverted.text.insert(inverted.text.find("<standard"),
                       "<invert name='v' type='float'>" + Input("in", "float", "i") + "</invert>");
  EXPECT_TRUE(is_smoothness(inverted));
}

TEST_F(EngineSlots, UnitysOlderLayoutHasTheSameSettings) {
  const Usage usage =
      Settle({{"m.mat",
               "--- !u!21 &1\nMaterial:\n  m_TexEnvs:\n  - first:\n      name: _MainTex\n    second:\n"
               "      m_Texture: {guid: f1}\n  m_Floats:\n  - first:\n      name: _Mode\n    second: 1\n"
               "  m_Colors:\n  - first:\n      name: _Color\n    second: {r: 1, g: 1, b: 1, a: 0.8}\n"}});
  EXPECT_EQ(usage.alpha_cutoff, 0.5 / 0.8);
}

TEST_F(EngineSlots, ACutoutGivesItsCutoff) {
  for (const Written& material :
       {UnityMat(BuiltIn(46), "_MainTex", "_Mode: 1,_Cutoff: 0.25"),
        UnityMat(kUrpLit, "_BaseMap", "_AlphaClip: 1,_Cutoff: 0.25"),
        UnityMat(kHdrpLit, "_BaseColorMap", "_AlphaCutoffEnable: 1,_AlphaCutoff: 0.25"),
        UnityMeta("mipMapsPreserveCoverage: 1\n  alphaTestReferenceValue: 0.25"),
        GodotTres("StandardMaterial3D", "albedo_texture",
                  "transparency = 2\nalpha_scissor_threshold = 0.125\nalbedo_color = Color(1, 1, 1, 0.5)"),
        Usda({kUsdColor, {"float inputs:opacity", "a"}}, "", "float inputs:opacityThreshold = 0.25"),
        Usda({kUsdColor, {"float inputs:opacity", "a"}}, "float4 inputs:scale = (1, 1, 1, 0.5)",
             "float inputs:opacityThreshold = 0.125"),
        Vmt("$alphatest 1\n$alphatestreference .25"), Stage("alphaTest 0.25")})
    EXPECT_EQ(Settle({material}).alpha_cutoff, 0.25) << material.text;
  EXPECT_EQ(Settle({Vmt("$alphatest 1")}).alpha_cutoff, 0.7);
  EXPECT_EQ(Settle({Stage("alphaFunc GE128")}).alpha_cutoff, 0.5);
}

TEST_F(EngineSlots, OpaqueAndBlendedAtOnceIsAWarning) {
  const auto renamed = [](const Written& file) { return Written{"other_" + file.name, file.text}; };
  const std::vector<Written> cases[] = {
      {GltfWith(fmt::format("{},{}", kOpaqueGltf, kGlowingBlendGltf))},
      {UnityMat(BuiltIn(46), "_MainTex"), renamed(UnityMat(BuiltIn(46), "_MainTex", "_Mode: 2"))},
      {GodotTres("SpatialMaterial", "albedo_texture"),
       renamed(GodotTres("SpatialMaterial", "albedo_texture", "flags_transparent = true"))},
      {Usda({kUsdColor}), renamed(Usda({kUsdColor, {"float inputs:opacity", "a"}}))},
      {Vmt(""), renamed(Vmt("$translucent 1"))}};
  for (const std::vector<Written>& files : cases) {
    EXPECT_TRUE(HasWarning(Settle(files), "alpha-uses-differ")) << files.back().text;
    EXPECT_FALSE(files.size() > 1 && HasWarning(Settle({files.back()}), "alpha-uses-differ"))
        << files.back().text;
  }
}

// Under a bumpy normal map, only the channel that holds roughness changes.
TEST_F(EngineSlots, EachSlotNamesItsOwnRoughnessChannel) {
  const std::pair<Written, int> cases[] = {
      {{"a.texture_set.json",
        R"({"minecraft:texture_set": {"color": "#FF0000FF", "metalness_emissive_roughness": "a"}})"},
       2},
      {GodotTres("StandardMaterial3D", "roughness_texture"), 0},
      {GodotTres("SpatialMaterial", "roughness_texture", "roughness_texture_channel = 2"), 2},
      {GodotTres("ORMMaterial3D", "orm_texture"), 1},
      {UnityMat(BuiltIn(46), "_MetallicGlossMap"), 3},
      {UnityMat(BuiltIn(47), "_SpecGlossMap"), 0},
      {Usda({{"float inputs:roughness", "b"}}), 2},
      {Mtlx("float", Input("specular_roughness", "float", "i")), 0},
      {Mtlx("vector3", Input("specular_roughness", "float", "x2")), 2},
      {{"m.mtl", "map_Pr -imfchan b a.tga"}, 2},
      {{"m.json", R"({"roughnessMetallicOcclusionMap": "a.tga"})"}, 0}};
  using Texel = std::array<uint8_t, 4>;
  const Texel stored = {60, 90, 120, 200};
  TextureOptions options;
  options.role = Role::kData;
  options.roughness_from =
      dir_.Write("bumps_normal.tga", Tga([](int x, int) {
                   return x % 2 == 0 ? Texel{204, 128, 230, 255} : Texel{51, 128, 230, 255};
                 }));
  for (const auto& [material, channel] : cases) {
    const std::array<int, 4> mip =
        Codes8(LevelOf(Cooked(Lay({material}, Tga([&](int, int) { return stored; })), options), 1));
    for (int i = 0; i < 4; ++i)
      EXPECT_EQ(mip.at(i) != stored.at(i), i == channel) << i << " under " << material.text;
  }
}

TEST_F(EngineSlots, TheChannelThatIsReadSurvivesAPreset) {
  TextureOptions options;
  options.preset = Preset::kDesktop;
  const std::string gray = "P5 16 16 255\n" + std::string(256, 'd');
  for (const Written& material :
       {UnityMat(BuiltIn(46), "_OcclusionMap"), UnityMat(kOwnShader, "_OcclusionMap"),
        UnityMat(kUrpLit, "_ParallaxMap"), Usda({{"float inputs:occlusion", "g"}}),
        GodotTres("SpatialMaterial", "ao_texture", "ao_texture_channel = 1")}) {
    const SourceImage cooked = Cooked(Lay({material}, AsBytes(gray)), options);
    EXPECT_GE(cooked.pixels.layout().channels, 3) << material.text;
    EXPECT_NEAR(Codes8(cooked.pixels)[1], 'd', 1) << material.text;
  }
  EXPECT_EQ(Cooked(Lay({GodotTres("SpatialMaterial", "ao_texture")}, AsBytes(gray)), options)
                .pixels.layout()
                .channels,
            1);
}

TEST_F(EngineSlots, AnHdrSkyIsColorThoughItsSidecarHasSrgbOff) {
  Bytes pfm;
  Append(pfm, "PF\n16 8\n-1.0\n");
  for (int i = 0; i < 16 * 8; ++i) {
    for (const float tint : {0.4F, 0.6F, 1.0F}) AppendLittle(pfm, tint * (0.5F + static_cast<float>(i) / 16));
  }
  dir_.Write("sky/a.pfm.meta", UnityMeta("sRGBTexture: 0").text);
  const fs::path sky = dir_.Write("sky/a.pfm", pfm);
  TextureOptions options;
  options.preset = Preset::kDesktop;
  for (const Written& material :
       {Written{"none.txt", ""}, UnityMat(BuiltIn(108), "_MainTex"), UnityMat(BuiltIn(103), "_Tex")}) {
    dir_.Write("sky/" + material.name, material.text);
    EXPECT_EQ(Decide(sky, LoadImage(sky)).role, Role::kColor) << material.text;
    EXPECT_NEAR(Cooked(sky, options).pixels.At(15, 0)[2], 0.5 + 127.0 / 16, 0.5) << material.text;
  }
}

TEST_F(EngineSlots, ANearestSamplerMakesSamplingExact) {
  for (const Written& material :
       {GltfWith(kOpaqueGltf, R"("magFilter": 9728)"), UnityMeta("filterMode: 0"),
        GodotTres("StandardMaterial3D", "albedo_texture", "texture_filter = 2"),
        GodotTres("CanvasTexture", "diffuse_texture", "texture_filter = 1"),
        Written{"a.tga.import", "[remap]\nimporter=\"texture\"\n[params]\nflags/filter=false"},
        Written{"s.tscn",
                "[ext_resource type=\"Texture2D\" path=\"a.tga\" id=\"1\"]\n[node "
                "type=\"Sprite2D\"]\ntexture_filter = 1\n"
                "texture = ExtResource(\"1\")"},
        Mtlx("color3", Input("base_color", "color3", "i"), "",
             "<input name='filtertype' type='string' value='closest'/>"),
        Usda({kUsdColor}, "string inputs:filtertype = \"closest\""), Stage("nearest"),
        Written{"m.material", "material M {\ntexture_unit {\ntexture a.tga\nfiltering none\n}\n}"}}) {
    const Usage usage = Settle({material});
    EXPECT_EQ(usage.sampling.value, Sampling::kExact) << material.text;
    EXPECT_THAT(usage.sampling.reason, testing::HasSubstr(material.name));
  }
  for (const Written& material :
       {GltfWith(kOpaqueGltf, R"("magFilter": 9729, "minFilter": 9728)"), UnityMeta("filterMode: -1"),
        GodotTres("StandardMaterial3D", "albedo_texture", "texture_filter = 1")})
    EXPECT_EQ(Settle({material}).sampling.value, Sampling::kFiltered) << material.text;
}

TEST_F(EngineSlots, EachEngineTellsTheWrap) {
  const std::pair<Written, std::optional<Wrap>> cases[] = {
      {UnityMeta("wrapU: -1\n  wrapV: 0"), Wrap::kRepeat},
      {UnityMeta("wrapMode: 1"), Wrap::kClamp},
      {UnityMeta("wrapU: 2\n  wrapV: 1"), std::nullopt},
      {GodotTres("StandardMaterial3D", "albedo_texture"), Wrap::kRepeat},
      {GodotTres("StandardMaterial3D", "albedo_texture", "texture_repeat = false"), Wrap::kClamp},
      {{"a.tga.import", "[remap]\nimporter=\"texture\"\n[params]\nflags/repeat=2"}, Wrap::kMirror},
      {Usda({kUsdColor}), std::nullopt},
      {Usda({kUsdColor}, "token inputs:wrapS = \"repeat\"\ntoken inputs:wrapT = \"repeat\""), Wrap::kRepeat},
      {Stage(""), Wrap::kRepeat},
      {Stage("clamp"), Wrap::kClamp}};
  for (const auto& [material, wrap] : cases) EXPECT_EQ(Settle({material}).wrap, wrap) << material.text;
}

TEST_F(EngineSlots, SrgbOnDataIsAWarningOrIsDecoded) {
  constexpr std::string_view kUsdSrgb = "token inputs:sourceColorSpace = \"sRGB\"";
  constexpr std::string_view kMtlxSrgb = "colorspace='srgb_texture'";
  for (const Written& material :
       {Usda({{"float inputs:roughness", "r"}}, kUsdSrgb), Usda({{"float inputs:opacity", "r"}}, kUsdSrgb),
        Usda({{"normal3f inputs:normal", "rgb"}}, kUsdSrgb),
        Mtlx("color3", Input("opacity", "color3", "i"), kMtlxSrgb),
        Mtlx("float", Input("specular_roughness", "float", "i"), kMtlxSrgb),
        Written{"m.mtl", "map_Pr -colorspace sRGB a.tga"}})
    EXPECT_TRUE(HasWarning(Settle({material}), "color-tag-on-data")) << material.text;
  EXPECT_EQ(Settle({Mtlx("color3", Input("specular_roughness", "float", "x1"), kMtlxSrgb)}).color_space,
            ColorSpace{{Curve::kSrgb}});
  // Alpha takes no curve.
  EXPECT_FALSE(HasWarning(Settle({Usda({{"float inputs:opacity", "a"}}, kUsdSrgb)}), "color-tag-on-data"));
}

TEST_F(EngineSlots, GodotsBinaryMaterialsHaveTheSameSettings) {
  std::string file = "RSRC" + std::string(20, '\0');
  const auto numbers = [&](std::initializer_list<uint32_t> values) {
    for (const uint32_t value : values) file.append(reinterpret_cast<const char*>(&value), sizeof(value));
  };
  const auto text = [&](std::string_view value) {
    numbers({static_cast<uint32_t>(value.size() + 1)});
    file.append(value).push_back('\0');
  };
  text("SpatialMaterial");
  file.append(64, '\0');
  numbers({2});
  text("roughness_texture");
  text("roughness_texture_channel");
  numbers({1});
  text("Texture");
  text("res://a.tga");
  numbers({1});
  text("local://1");
  numbers({static_cast<uint32_t>(file.size() + 8), 0});
  text("SpatialMaterial");
  numbers({2, 0, 24, 3, 0, 1, 40, 2, 0});
  dir_.Write("b/m.material", file);
  const Evidence evidence = EvidenceFinder().Gather({dir_.Write("b/a.tga", "")});
  ASSERT_EQ(evidence.hints.size(), 1);  // The bare name could also mean another file.
  EXPECT_EQ(evidence.hints[0].roughness, RoughnessUse{Channel::kBlue});
}

}  // namespace
}  // namespace lintex::test
