// What the readers of engine formats find in a file.
#include "evidence/readers.h"

#include <gmock/gmock.h>

#include "base/words.h"
#include "evidence/slot_key.h"
#include "evidence/use_summary.h"
#include "support/paths.h"

namespace lintex::test {
namespace {

std::vector<MaterialImage> ParseAs(std::string_view name, ByteView bytes) {
  for (const MaterialKind kind : {MaterialKind::kSidecar, MaterialKind::kEngine, MaterialKind::kModel}) {
    if (const MaterialReader* reader = FindMaterialReader(kind, name, bytes))
      return reader->parse({bytes, name});
  }
  return {};
}

// "a.png=color b.png=normal?", as SummaryOf writes uses.
std::string Found(std::string_view name, std::string_view text) {
  std::string found;
  for (const MaterialImage& image : ParseAs(name, AsBytes(text)))
    found += fmt::format("{}{}={} ", image.name, image.asset_id, SummaryOf(image.uses));
  return std::string(Trim(found));
}

fs::path Seeds() { return SourceDir() / "testdata/fuzz/materials"; }
std::string FoundInSeed(std::string_view name) { return Found(name, ReadText(Seeds() / name)); }

TEST(SlotKeys, AreReadHoweverTheyAreSpelled) {
  using enum SlotKind;
  const std::pair<const char*, std::optional<SlotKind>> cases[] = {{"baseTex", kColor},
                                                                   {"$basetexture2", kColor},
                                                                   {"AlbedoTransparency", kColor},
                                                                   {"u_emissiveMap", kColor},
                                                                   {"normTex", kNormal},
                                                                   {"g_tNormal", kNormal},
                                                                   {"baseNormal", kNormal},
                                                                   {"NORMALMAP", kNormal},
                                                                   {"bump_map", kBump},
                                                                   {"objbumpmap", kBump},
                                                                   {"abnormal", std::nullopt},
                                                                   {"AOMap", kData},
                                                                   {"colorMask", kData},
                                                                   {"specular_roughness", kData},
                                                                   {"roughness.textureMap", kData},
                                                                   {"_SpecGlossMap", kColorIfHued},
                                                                   {"TextureOpacity", kCoverage},
                                                                   {"noise_texture", kData},
                                                                   {"_NoiseTex", kData},
                                                                   {"blendWeights", kData},
                                                                   {"normalScale", std::nullopt},
                                                                   {"metal_floor_texture", std::nullopt},
                                                                   {"texture", std::nullopt}};
  for (const auto& [key, kind] : cases) EXPECT_EQ(ReadSlotKey(key).kind, kind) << key;
}

TEST(Unity, ASettingCountsForMoreThanADefault) {
  const auto meta = [](std::string_view settings) {
    return Found("a.png.meta", fmt::format("guid: F1\nTextureImporter:\n  {}", settings));
  };
  EXPECT_EQ(meta("textureType: 0\n  sRGBTexture: 1\n  linearTexture: 1"), "f1=color??");
  EXPECT_EQ(meta("textureType: 0\n  sRGBTexture: 0"), "f1=not-color!");
  EXPECT_EQ(meta("textureType: -1\n  linearTexture: 1"), "f1=not-color!");
  EXPECT_EQ(meta("textureType: 1\n  sRGBTexture: 1"), "f1=normal!");
  EXPECT_EQ(meta("textureType: 1\n  bumpmap:\n    convertToNormalMap: 1"), "f1=data!");
  EXPECT_EQ(meta("textureType: 10"), "f1=data!");
  EXPECT_EQ(meta("textureType: 2\n  sRGBTexture: 0"), "f1=color!");
}

TEST(Unity, MaterialsNameTexturesByGuidInBothLayouts) {
  EXPECT_EQ(FoundInSeed("wall.mat"), "0123456789abcdef0123456789abcdef=normal aa=color bb=data?");
}

TEST(Godot, ImportSettings) {
  EXPECT_EQ(FoundInSeed("wall.png.import"), "=normal!");
  EXPECT_EQ(Found("a.png.import", "[remap]\nimporter=\"texture\"\n[params]\ncompress/normal_map=0"),
            "=color??");
  EXPECT_EQ(Found("a.png.import", "[remap]\nimporter=\"keep\""), "");
}

TEST(Godot, TextAndBinaryResources) {
  EXPECT_EQ(FoundInSeed("wall.tscn"),
            "res://art/old wall.png=color res://art/b.png=normal res://art/c.png=data? res://art/old "
            "wall.png=color?");
  EXPECT_EQ(FoundInSeed("wall.material"), "res://art/a.png=color res://art/b.png=data");
}

TEST(Usd, FollowsConnectionsToTheSurface) {
  EXPECT_EQ(FoundInSeed("wall.usda"), "./maps/c.<UDIM>.png=data old wall.png=coverage,color b.png=normal");
  EXPECT_EQ(ParseAs("wall.usda", ReadBytes(Seeds() / "wall.usda")).at(1).uses.at(1).color_space,
            ColorSpace{{Curve::kLinear}});
  EXPECT_EQ(Found("m.usd", "#usda 1.0\ndef Shader \"s\" {\n asset inputs:normalmap_texture = @a.png@\n}"),
            "a.png=normal?");
}

TEST(Usd, AColorSpaceIsInheritedFromThePrimsAbove) {
  const std::string_view text =
      "#usda 1.0\ndef Material \"m\" {\n def Shader \"s\" {\n asset inputs:diffuse_texture = @a.exr@\n }\n"
      " uniform token colorSpace:name = \"lin_ap1_scene\"\n}";
  EXPECT_EQ(ParseAs("m.usda", AsBytes(text)).at(0).uses.at(0).color_space, FindColorSpace("acescg"));
}

TEST(IdTech, StagesAndImagePrograms) {
  EXPECT_EQ(FoundInSeed("wall.mtr"),
            "textures/base/ed.tga=color? textures/base/a=color textures/base/b=bump textures/base/c=data "
            "textures/base/d=specular textures/base/e.tga=color textures/base/f=normal");
  EXPECT_EQ(Found("x.shader", "Shader \"Custom/X\" {\n map a.png }"), "");
}

TEST(Mtl, SeveralDiffuseMapsInOneMaterialSayLittle) {
  const std::vector<MaterialImage> images =
      FindMaterialReader(MaterialKind::kModel, ".mtl")
          ->parse({AsBytes("newmtl a\nmap_Kd a.png\nmap_Kd b.png\nnewmtl b\nmap_Kd c.png")});
  EXPECT_EQ(SummaryOf(images.at(0).uses) + SummaryOf(images.at(1).uses) + SummaryOf(images.at(2).uses),
            "color??color??color");
}

TEST(Vmt, Parameters) {
  EXPECT_EQ(FoundInSeed("wall.vmt"), "brick\\a=color brick/b=normal brick/c=data");
  EXPECT_EQ(Found("m.vmt", "World { $bumpmap a $ssbump 1 }"), "a=data");
}

TEST(GeneralReader, TakesTheNearestKeyThatReadsLikeASlot) {
  const struct {
    const char* name;
    const char* text;
    const char* found;
  } cases[] = {
      {"m.xml", "<material><texture unit='normal' name='t/a.dds'/></material>", "t/a.dds=normal?"},
      {"m.xml", "<actor><texture file='a.png' name='aoTex'/></actor>", "a.png=data?"},
      {"m.xml", "<materials><material name='a.png' gloss-map='b.png'/></materials>",
       "a.png=color?? b.png=data?"},
      {"m.xml", "<bsdf><texture name='reflectance'><string name='filename' value='a.jpg'/></texture></bsdf>",
       "a.jpg=color?"},
      {"m.mtl", "<Material><Texture Map='Bumpmap' File='a.tif'/></Material>", "a.tif=bump?"},
      {"m.material",
       "material M\n{\n pass\n {\n  texture_unit NormalMap\n  {\n   texture a.png 2d\n  }\n  texture_unit\n  "
       "{\n   texture b.png\n  }\n }\n}",
       "a.png=normal? b.png=color??"},
      {"m.material", R"({"roughness": {"factor": 1, "textureMap": "@assets@/a.png"}})",
       "@assets@/a.png=data?"},
      {"m.sdf", "<sdf><pbr><metal><roughness_map>t/a.png</roughness_map></metal></pbr></sdf>",
       "t/a.png=data?"},
      {"m.proto", "PBRAppearance {\n occlusionMap ImageTexture {\n  url [\n   \"t/a.png\"\n  ]\n }\n}",
       "ImageTexture=data? t/a.png=data?"},
      {"m.sbc", "<Material><NormalGlossTexture>t/a.dds</NormalGlossTexture></Material>", "t/a.dds=normal?"},
      {"m.babylon", R"({"materials": [{"bumpTexture": {"name": "a.png"}}]})", "a.png=bump?"},
      {"m.j3m", "Material M : L.j3md {\n NormalMap : Flip Repeat T/old wall.png\n}",
       "T/old wall.png=normal?"},
      {"m.yaml", "maps:\n- usage: occlusion\n  file: a.png\n- usage: albedo\n  file: b.png",
       "a.png=data? b.png=color?"},
      {"m.ini", "[Normal]\nfile=a.png\n[Sound]\nfile=b.png", "a.png=normal?"},
      {"m.sdtex", "!Texture\nSource: !file ../a.png\nType: !NormalMapTextureType", "../a.png=normal?"},
      {"m.vmat", "Layer0\n{\n TextureRoughness \"m/a.png\"\n}", "m/a.png=data?"},
      {"materials.cs", "singleton Material(M) {\n mapTo = \"x\";\n normalMap[0] = \"wall\";\n};",
       "wall=normal?"},
      {"s.texture_set.json", R"({"set": {"color": "ore", "metalness_emissive_roughness": "ore_x"}})",
       "ore=color ore_x=data"},
      {"s.pbrt",
       "Texture \"t\" \"float\" \"imagemap\"\n  \"string filename\" [ \"a.png\" ]\nMaterial \"x\" \"texture "
       "roughness\" \"t\"",
       "a.png=data?"},
      {"m.json", R"({"albedo": "a.png", "metal": "b.png"})", "a.png=color? b.png=data?"},
      {"m.x3dv", "Shader {\n normalTexture\n  ImageTexture { url \"a.png\" }\n}", "a.png=normal?"},
      {"m.x3d", "<ImageTexture containerField='occlusionTexture' url='\"a.png\"'/>", "a.png=data?"},
      {"m.xml", "<dict><key>normalMap</key><string>a.png</string></dict>", "a.png=normal?"},
      {"m.material", "a {\n stage metal_roughness texture b\n}\nunit {\n texture a.png\n}", "a.png=color??"},
      // These keys name things and states, and are no slots.
      {"m.json", R"({"wood": "a.png", "metal": "b.png", "gas_mask": "c.png"})", ""},
      {"m.json", R"({"button": {"normal": "a.png", "hover": "b.png"}})", ""},
      {"m.json", R"({"RoughStone": {"file": "a.png"}})", ""},
      {"report.json",
       R"({"schema": 1, "files": [{"input": "a.png", "status": "converted", "role": "normal"}]})", ""}};
  for (const auto& [name, text, found] : cases) EXPECT_EQ(Found(name, text), found) << text;
}

TEST(GeneralReader, FollowsIds) {
  EXPECT_EQ(FoundInSeed("wall.dae"), "a.png=color? b.png=bump?");
  EXPECT_THAT(FoundInSeed("wall.json"), testing::EndsWith("maps\\/wäll.png=color? b.png=normal?"));
}

TEST(Readers, SayWhereRoughnessIs) {
  const auto roughness = [](std::string_view name, std::string_view text) -> std::string {
    const std::optional<RoughnessUse> use = ParseAs(name, AsBytes(text)).at(0).uses.at(0).roughness;
    if (!use) return "none";
    return fmt::format("{} {}", use->is_smoothness ? "smoothness" : "roughness",
                       use->channel ? Name(*use->channel) : "?");
  };
  EXPECT_EQ(roughness("m.gltf", R"({"images": [{"uri": "a"}], "textures": [{"source": 0}], "materials":
      [{"pbrMetallicRoughness": {"metallicRoughnessTexture": {"index": 0}}}]})"),
            "roughness g");
  EXPECT_EQ(roughness("m.mtl", "newmtl m\nmap_Pr a.png"), "roughness ?");
  EXPECT_EQ(roughness("m.mtl", "newmtl m\ndisp a.png"), "none");
  EXPECT_EQ(roughness("m.mat", "--- !u!21\n_MetallicGlossMap:\n  m_Texture: {guid: f1}"), "smoothness a");
  EXPECT_EQ(roughness("m.usda", ReadText(Seeds() / "wall.usda")), "roughness g");
}

TEST(Readers, GiveTheSameHoweverATextWasSaved) {
  for (const char* name : {"wall.png.meta", "wall.mat", "wall.png.import", "wall.tscn", "wall.usda",
                           "wall.mtr", "wall.vmt", "wall.dae", "wall.json"}) {
    std::string windows = "\xEF\xBB\xBF";
    std::string utf16 = "\xFF\xFE";
    for (const char c : ReadText(Seeds() / name)) {
      windows += c == '\n' ? " \r\n" : std::string(1, c);
      utf16 += {c, '\0'};
    }
    EXPECT_EQ(Found(name, windows), FoundInSeed(name)) << name;
    EXPECT_EQ(Found(name, utf16), FoundInSeed(name)) << name;
  }
}

TEST(Readers, SurviveTruncationAtEveryLength) {
  for (const std::string& name : FilesBelow(Seeds())) {
    const Bytes whole = ReadBytes(Seeds() / name);
    const size_t images = ParseAs(name, whole).size();
    EXPECT_GE(images, 1) << name;
    // A cut can leave a name that is read as one more image, but not many.
    for (auto end = whole.begin(); end != whole.end(); ++end)
      ErrorOf([&] { EXPECT_LE(ParseAs(name, Bytes(whole.begin(), end)).size(), images + 2) << name; });
  }
}

TEST(Readers, RefuseDeepNesting) {
  for (const std::string& text : {std::string(100000, '{'), std::string(100000, '(')})
    EXPECT_THAT(ErrorOf([&] { Found("m.mtr", text); }), testing::HasSubstr("256 levels"));
}

}  // namespace
}  // namespace lintex::test
