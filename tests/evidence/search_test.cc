// Which materials are found for an image, and which image a reference means.
#include <gmock/gmock.h>

#include "evidence/material_index.h"
#include "evidence/search_area.h"
#include "evidence/use_summary.h"
#include "support/run.h"

namespace lintex::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

class Search : public testing::Test {
 protected:
  MaterialEvidence Evidence(std::string_view image, const fs::path& whole_tree = {}) {
    const fs::path path = dir_.Write(image, "");
    FolderCache folders;
    return MaterialIndex({}, folders, whole_tree).Find(path);
  }
  std::string Said(std::string_view image) { return SummaryOf(Evidence(image).uses); }

  void WriteUnityMaterial(std::string_view name, std::string_view property) {
    dir_.Write(name,
               fmt::format("--- !u!21 &1\nMaterial:\n  - {}:\n      m_Texture: {{guid: f1}}", property));
  }

  TempDir dir_;
};

TEST_F(Search, ReachesMaterialsAcrossAProject) {
  dir_.Write("quake/scripts/base.shader", "x { normalMap textures/base/wall }");
  EXPECT_EQ(Said("quake/textures/base/Wall.PNG"), "normal");
  dir_.Write("mod/art/actors/units/a/man.xml", "<texture name='aoTex' file='units/man.dds'/>");
  EXPECT_EQ(Said("mod/art/textures/skins/units/man.png"), "data?");
  dir_.Write("source/materials/brick/wall.vmt", "W { $bumpmap brick/wall }");
  EXPECT_EQ(Said("source/materialsrc/brick/wall.tga"), "normal");
  dir_.Write("godot/project.godot", "");
  dir_.Write("godot/x/y/m.tres",
             "[ext_resource type='Texture2D' path='res://a/b/c/d.png' id=1]\n[resource]\nao_texture = "
             "ExtResource(1)");
  EXPECT_EQ(Said("godot/a/b/c/d.png"), "data");
  dir_.Write("pack/models/car/car.mtl", "map_Pr ../../textures/car/a.png");
  EXPECT_EQ(Said("pack/textures/car/a.png"), "data");
  dir_.Write("film/m.usda", "#usda 1.0\ndef Shader \"s\" {\n asset inputs:roughness = @skin.<UDIM>.exr@\n}");
  EXPECT_EQ(Said("film/skin.1012.exr"), "data?");
}

TEST_F(Search, AUuidMeansTheImageWhoseSidecarHasIt) {
  const auto uuid = [](char digit) { return std::string(8, digit) + "-3c79-4f8d-b3b6-44922b4d1f62"; };
  for (const char digit : {'1', '2', '3'}) {
    dir_.Write(fmt::format("assets/maps/{}.png.meta", digit),
               fmt::format(R"({{"uuid": "{}", "importer": {{"textureType": 1}}}})", uuid(digit)));
  }
  dir_.Write("assets/cocos/a.mtl",
             fmt::format(R"({{"_props": [{{"occlusionMap": {{"__uuid__": "{}@6c48a"}}}}]}})", uuid('1')));
  dir_.Write(
      "assets/laya/b.lmat",
      fmt::format(R"({{"textures": [{{"path": "res://{}", "name": "u_AlbedoTexture"}}]}})", uuid('2')));
  EXPECT_EQ(Said("assets/maps/1.png"), "data?");
  EXPECT_EQ(Said("assets/maps/2.png"), "color?");
  EXPECT_EQ(Said("assets/maps/3.png"), "");
}

TEST_F(Search, AnImageGetsTheSameAnswerAloneAsAfterOthers) {
  dir_.Write("game/scripts/sky.shader", "sky { skyparms env/a - - }");
  dir_.Write("game/materials/a.json", R"({"aoMap": "\u0057all.png"})");
  dir_.Write("game/materials/b.xml", "<a bumpMap='ROCK%20%46ace.dds'/>");
  dir_.Write("game/materials/c.vmt", "a { $bumpmap \"env\\Ge\u0301ant\" }");
  dir_.Write("game/meshes/d.mtl", "newmtl d\nmap_Kd moved.png");
  const std::pair<const char*, const char*> cases[] = {{"a_ft.jpg", "color"},
                                                       {"wall.png", "data?"},
                                                       {"rock face.png", "bump?"},
                                                       {"g\u00E9ant.png", "normal"},
                                                       {"moved.png", "color?"}};
  for (const auto& [name, said] : cases) EXPECT_EQ(Said(fmt::format("game/env/{}", name)), said) << name;
  FolderCache folders;
  MaterialIndex index({}, folders);
  index.Find(dir_ / "game/env/first.png");
  for (const auto& [name, said] : cases)
    EXPECT_EQ(SummaryOf(index.Find(dir_ / "game/env" / PathFromUtf8(name)).uses), said) << name;
}

TEST_F(Search, StaysWithinTheProject) {
  const std::string material = R"({"normalMap": "wall.png"})";
  dir_.Write("plain/other/m.json", material);
  EXPECT_EQ(Said("plain/photos/wall.png"), "");  // Nothing suggests a project.

  dir_.Write("outer/materials/m.json", material);
  dir_.Write("outer/textures/.git/HEAD", "");
  EXPECT_EQ(Said("outer/textures/a/wall.png"), "");

  for (const char* folder : {"game/.cache", "game/node_modules/x", "game/build"})
    dir_.Write(fmt::format("{}/m.json", folder), material);
  dir_.Write("game/build/CMakeCache.txt", "");
  EXPECT_EQ(Said("game/textures/wall.png"), "");

  dir_.Write("shared/materials/m.json", material);
  EXPECT_EQ(Said("shared/textures/wall.png"), "normal?");
  fs::permissions(dir_ / "shared", fs::perms::sticky_bit, fs::perm_options::add);  // Like /tmp.
  REQUIRE_PRESENT((fs::status(dir_ / "shared").permissions() & fs::perms::sticky_bit) != fs::perms::none,
                  "folders with a sticky bit");
  EXPECT_EQ(Said("shared/textures/wall.png"), "");
}

TEST_F(Search, AWholeTreeIsSearchedHoweverFar) {
  dir_.Write("tree/x/y/m.json", R"({"normalMap": "a/b/wall.png"})");
  EXPECT_EQ(Said("tree/a/b/wall.png"), "");
  EXPECT_EQ(SummaryOf(Evidence("tree/a/b/wall.png", dir_ / "tree").uses), "normal?");
}

TEST_F(Search, GeneralFilesOverTheBudgetCrowdOutNoMaterial) {
  for (int i = 0; i < 10; ++i) dir_.Write(fmt::format("game/dialog/{}.json", i), "{}");
  const fs::path wanted = fs::canonical(dir_.Write("game/materials/m.json", "{}"));
  FolderCache folders;
  SearchAreas areas(folders, {.files = 4});
  const SearchArea& area = areas.Below(folders.Get(dir_ / "game"));
  EXPECT_FALSE(area.is_complete);
  EXPECT_EQ(area.materials.size(), 5);
  EXPECT_THAT(area.materials, Contains(wanted));
  EXPECT_TRUE(areas.IsCutShort(folders.Get(dir_ / "game/materials")));
}

TEST_F(Search, ThousandsOfMaterialsAreAllRead) {
  for (int i = 0; i < 2100; ++i) dir_.Write(fmt::format("Assets/Materials/m{}.mat", i), "--- !u!21 &1");
  dir_.Write("Assets/Textures/a.png.meta", "guid: f1");
  WriteUnityMaterial("Assets/Textures/last/z.mat", "_MaskMap");
  const MaterialEvidence evidence = Evidence("Assets/Textures/a.png");
  EXPECT_EQ(SummaryOf(evidence.uses), "data");
  EXPECT_THAT(evidence.findings, testing::IsEmpty());
}

TEST_F(Search, PastItsBudgetItWarns) {
  // The files are sparse, and their first bytes show that they are no text.
  for (int i = 0; i < 33; ++i)
    fs::resize_file(dir_.Write(fmt::format("art/scenes/{}.tscn", i), ""), 16 << 20);
  EXPECT_THAT(Evidence("art/textures/a.png").findings.at(0).message, HasSubstr("too large to search"));
}

TEST_F(Search, OnlyATreeWithNoSignOfMaterialsIsGivenUpEarly) {
  for (const char* name : {"a/1.png", "b/2.png", "c/3.png"}) dir_.Write(fmt::format("art/{}", name), "");
  const auto search = [&] {
    FolderCache folders;
    SearchAreas areas(folders, {.entries_without_material = 30});
    EXPECT_FALSE(areas.IsCutShort(folders.Get(dir_ / "art/a")));
    return areas.Below(folders.Get(dir_ / "art")).is_complete;
  };
  EXPECT_FALSE(search());
  dir_.Write("art/materials/m.vmt", "");
  EXPECT_TRUE(search());
}

TEST_F(Search, AReferenceMeansTheFileBesideItsMaterialIfThereIsOne) {
  dir_.Write("game/models/rock/m.json", R"({"normalMap": "maps/a.png", "aoMap": "maps/b.png"})");
  EXPECT_EQ(Said("game/models/rock/maps/a.png"), "normal?");
  EXPECT_EQ(Said("game/models/tree/maps/a.png"), "");
  EXPECT_EQ(Said("game/models/tree/maps/b.png"), "data?");
  EXPECT_EQ(Said("game/models/tree/maps/ao/b.png"), "");
}

TEST_F(Search, AGodotPathMeansTheFileBelowTheProjectsRootIfThereIsOne) {
  dir_.Write("game/project.godot", "");
  dir_.Write("game/materials/m.json", R"({"normalMap": "res://maps/a.png", "aoMap": "res://maps/b.png"})");
  EXPECT_EQ(Said("game/maps/a.png"), "normal?");
  EXPECT_EQ(Said("game/addons/pack/maps/a.png"), "");
  EXPECT_EQ(Said("game/addons/pack/maps/b.png"), "data?");
}

TEST_F(Search, ContradictionsAreLoweredAndFailNothing) {
  dir_.Write("Assets/Textures/a.png.meta", "guid: f1\ntextureType: 0");
  WriteUnityMaterial("Assets/Materials/one.mat", "_MainTex");
  EXPECT_EQ(Said("Assets/Textures/a.png"), "color,color??");
  WriteUnityMaterial("Assets/Materials/two.mat", "_OcclusionMap");
  EXPECT_EQ(Said("Assets/Textures/a.png"), "color?,data?,color??");
}

TEST_F(Search, HeightsThatUnityMakesNormalsOfAreData) {
  dir_.Write("Assets/a.png.meta", "guid: f1\ntextureType: 1\nconvertToNormalMap: 1");
  WriteUnityMaterial("Assets/m.mat", "_BumpMap");
  EXPECT_EQ(Said("Assets/a.png"), "data!");
}

TEST_F(Search, AModelOutranksTheEnginesMaterials) {
  dir_.Write("set/m.json", R"({"normalMap": "a.png"})");
  dir_.Write("set/m.mtl", "map_Kd a.png");
  EXPECT_EQ(Said("set/a.png"), "color");
}

TEST_F(Search, BrokenAndHugeFilesSayNothing) {
  dir_.Write("set/a.xml", "<a normalMap='a.png'");
  dir_.Write("set/b.json", std::string(1000, '[') + "a.png");
  dir_.Write("set/a.png.meta", std::string(100, '\0'));
  fs::resize_file(dir_.Write("set/c.json", R"({"normalMap": "a.png"})"), 300 << 20);
  fs::create_directory(dir_ / "set/d.vmt");
  const MaterialEvidence evidence = Evidence("set/a.png");
  EXPECT_THAT(evidence.uses, testing::IsEmpty());
  EXPECT_THAT(evidence.findings, testing::IsEmpty());
}

TEST_F(Search, RecordsTheFilesBehindItsAnswerAndThoseItSearched) {
  const fs::path image = dir_.Write("Assets/Textures/a.png", "");
  dir_.Write("Assets/Textures/a.png.meta", "guid: f1");
  WriteUnityMaterial("Assets/Materials/one.mat", "_MainTex");
  dir_.Write("Assets/Materials/unrelated.mat", "--- !u!21 &1");
  FolderCache folders;
  MaterialIndex index({}, folders);
  const fs::path assets = fs::canonical(dir_ / "Assets");
  EXPECT_THAT(index.Find(image).files,
              testing::ElementsAre(assets / "Materials/one.mat", assets / "Textures/a.png.meta"));
  EXPECT_THAT(index.Consulted(),
              testing::IsSupersetOf({assets / "Materials", assets / "Materials/unrelated.mat"}));
}

TEST_F(Search, AChangedMaterialRedoesItsTextureAndIsInTheDepfile) {
  dir_.Write("Assets/Textures/a.pgm", "P2 1 1 255 128\n");
  dir_.Write("Assets/Textures/a.pgm.meta", "guid: f1\ntextureType: 0");
  WriteUnityMaterial("Assets/Materials/one.mat", "_MainTex");
  const auto convert = [&] {
    return RunLintex(dir_, {"convert", "Assets/Textures", "-o", "out", "--depfile", "out.d", "--report", "-"})
        .out;
  };
  EXPECT_THAT(convert(), HasSubstr("'_MainTex' in one.mat"));
  EXPECT_THAT(ReadText(dir_ / "out.d"),
              testing::AllOf(HasSubstr("Assets/Materials/one.mat"), HasSubstr("a.pgm.meta")));
  EXPECT_THAT(convert(), testing::ContainsRegex("\"status\": ?\"unchanged\""));
  WriteUnityMaterial("Assets/Materials/one.mat", "_OcclusionMap");
  EXPECT_THAT(convert(), testing::AllOf(HasSubstr("'_OcclusionMap' in one.mat"),
                                        testing::ContainsRegex("\"status\": ?\"converted\"")));
}

}  // namespace
}  // namespace lintex::test
