// File names that stand for several files, and the sets of tiles that they make.
#include <gmock/gmock.h>

#include "evidence/finder.h"
#include "support/paths.h"

namespace lintex::test {
namespace {

class Substitutions : public testing::Test {
 protected:
  void Touch(std::string_view names) {
    for (const std::string_view name : Split(names, ' ')) dir_.Write(fmt::format("set/{}", name), "");
  }

  static std::string ImageNode(std::string_view file) {
    return fmt::format("<image name='i' type='float'><input name='file' type='filename' value='{}'/></image>",
                       file);
  }

  Model Read(std::string_view body) {
    return ReadModel(dir_.Write("set/m.mtlx", fmt::format("<materialx>{}</materialx>", body)));
  }

  // The files that the document names. Each is also found from its own side.
  std::string Named(std::string_view body) {
    const Model model = Read(body);
    EXPECT_THAT(model.findings, testing::IsEmpty()) << body;
    std::string names;
    for (const ReferencedImage& image : model.referenced) {
      names += (names.empty() ? "" : " ") + ToUtf8(image.path.filename());
      EXPECT_EQ(EvidenceFinder().Gather({image.path}).uses.size(), 1) << image.path;
    }
    return names;
  }

  std::optional<TileSet> TilesOf(std::string_view name) {
    return EvidenceFinder().Gather({dir_ / "set" / PathFromUtf8(name)}).tiles;
  }

  TempDir dir_;
};

TEST_F(Substitutions, TilesAndFramesMatchOnlyTheirOwnForms) {
  Touch(
      "a.1001.png a.1012.png a.0007.png a.12.png a.u1_v1.png A.U10_V2.png a.x.png a.1001.txt b.1001.0003.png "
      "c{1}.png c2.png");
  EXPECT_EQ(Named(ImageNode("a.&lt;UDIM>.png")), "a.1001.png a.1012.png");
  EXPECT_EQ(Named(ImageNode("a.<UVTILE>.png")), "A.U10_V2.png a.u1_v1.png");
  EXPECT_EQ(Named(ImageNode("a.{04frame}.png")), "a.0007.png a.1001.png a.1012.png");
  EXPECT_EQ(Named(ImageNode("a.{frame}.png")), "a.0007.png a.1001.png a.1012.png a.12.png");
  EXPECT_EQ(Named(ImageNode("b.<UDIM>.{04frame}.png")), "b.1001.0003.png");
  EXPECT_EQ(Named(ImageNode("c{1}.png")), "c{1}.png");
}

TEST_F(Substitutions, TokensTakeTheValuesThatTheDocumentGives) {
  Touch("oak.png pine.png elm.png elm.1001.png");
  const std::string image = ImageNode("[wood].[type]");
  const std::string png = "<token name='type' value='png'/>";
  EXPECT_EQ(Named("<nodegraph name='g'><token name='wood' value='oak'/>" + png + image + "</nodegraph>"),
            "oak.png");
  const std::string defined = "<nodedef name='d' node='plank'><token name='wood' value='oak'/>" + png +
                              "</nodedef><nodegraph name='g' nodedef='d'>" + image + "</nodegraph>";
  EXPECT_EQ(Named(defined), "oak.png");
  EXPECT_EQ(
      Named(defined +
            "<plank name='p'><token name='wood' value='pine'/></plank>"
            "<variantset name='s'><variant name='v'><token name='wood' value='elm'/></variant></variantset>"),
      "elm.png pine.png");
  EXPECT_EQ(
      Named("<geominfo name='g'><token name='id' value='elm'/></geominfo>" + ImageNode("<id>.<UDIM>.png")),
      "elm.1001.png");
}

TEST_F(Substitutions, AVariableOfTheApplicationGivesAGuess) {
  Touch("wall_day.png wall_night.png floor_day.png");
  const Model model = Read(ImageNode("{project}/wall_{time}.png"));
  ASSERT_EQ(model.referenced.size(), 2);
  EXPECT_EQ(model.referenced[0].uses.at(0).strength, UseStrength::kKey);
  EXPECT_EQ(model.findings.at(0).code, "guessed-image");
}

TEST_F(Substitutions, TilesKnowTheirNeighbors) {
  Touch("skin.1001.png skin.1002.png skin.1012.png skin_n.1011.png");
  const TileSet set = TilesOf("skin.1002.png").value_or(TileSet());
  ASSERT_EQ(set.tiles.size(), 3);
  EXPECT_EQ(set.name, "skin.png");
  EXPECT_EQ(set.Neighbor(-1, 0), set.tiles.data());
  EXPECT_EQ(set.Neighbor(0, 1), &set.tiles.back());
  EXPECT_EQ(set.tiles.back().file_name, "skin.1012.png");
  EXPECT_EQ(set.Neighbor(1, 0), nullptr);
}

TEST_F(Substitutions, SizesAndFramesAreNoTilesUnlessAMaterialSaysSo) {
  Touch("wood_1024.png wood_1080.png lone.1001.png scan1001.png scan1002.png a_u1_v1.png a_u2_v1.png");
  for (int frame = 1001; frame <= 1030; ++frame) Touch(fmt::format("fire.{}.png", frame));
  for (const char* name : {"wood_1024.png", "lone.1001.png", "scan1001.png", "fire.1002.png"})
    EXPECT_FALSE(TilesOf(name).has_value()) << name;
  EXPECT_TRUE(TilesOf("a_u2_v1.png").has_value());
  Read(ImageNode("fire.<UDIM>.png"));
  dir_.Write("set/m.usda", "#usda 1.0\ndef Shader \"s\" {\n asset inputs:roughness = @scan<UDIM>.png@\n}");
  EXPECT_EQ(TilesOf("fire.1002.png").value_or(TileSet()).tiles.size(), 30);
  EXPECT_EQ(TilesOf("scan1002.png").value_or(TileSet()).tiles.size(), 2);
}

}  // namespace
}  // namespace lintex::test
