// The public Cook: bytes in, bytes out.
#include <gmock/gmock.h>

#include "codecs/png.h"
#include "lintex/cook.h"
#include "support/images.h"
#include "support/run.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

TEST(CookInMemory, AveragesInLinearLight) {
  const Bytes png = EncodePng(Image8(2, 2, 1, {0, 255, 255, 0}));
  const CookedTexture cooked = lintex::Cook(CookJob{{{"wall_albedo.png", png}}, {.format = Format::kSrgb8}});
  EXPECT_EQ(cooked.report.role, Role::kColor);
  EXPECT_EQ(cooked.report.status, Status::kConverted);
  EXPECT_EQ(Codes8(DecodeLevels(cooked.bytes).at(1))[0], std::lround(255 * LightToSrgb(0.5)));
}

TEST(CookInMemory, GivesTheBytesOfTheCommand) {
  const TempDir dir;
  const Bytes rough = EncodePng(NoiseImage(8, 8, {SampleType::kU8, 1}, 1));
  const Bytes normals = EncodePng(Image8(8, 8, 3, {204, 128, 230, 51, 128, 230}));
  dir.Write("wall_roughness.png", rough);
  dir.Write("wall_normal.png", normals);
  ASSERT_EQ(RunLintex(dir, {"convert", "wall_roughness.png", "-o", "out.dds", "--format", "bc4",
                            "--roughness-from", "wall_normal.png"})
                .exit_code,
            0);
  const CookJob job = {
      {{"wall_roughness.png", rough}, {"wall_normal.png", normals}},
      {.container = Container::kDds, .format = Format::kBc4, .roughness_from = "{base}_normal{ext}"}};
  EXPECT_EQ(lintex::Cook(job).bytes, ReadBytes(dir / "out.dds"));
}

TEST(CookInMemory, JoinsLayersAndRefusesWhatMakesNoTexture) {
  const Bytes png = EncodePng(Image8(2, 2, 3, {200, 90, 40}));
  CookJob job = {{{"a.png", png}, {"b.png", png}}};
  EXPECT_THROW(lintex::Cook(job), UsageError);
  EXPECT_THROW(lintex::Cook(CookJob{}), UsageError);
  job.array = true;
  EXPECT_EQ(DecodeLevels(lintex::Cook(job).bytes).at(0).height(), 4);
  job.images[1].bytes = ByteView(png).first(20);
  EXPECT_THAT(ErrorOf([&] { lintex::Cook(job); }), testing::StartsWith("b.png: "));
}

TEST(CookInMemory, PutsSortedFacesWhereTheirNamesSay) {
  const std::vector<std::pair<std::string, int>> sorted = {{"negx", 1}, {"negy", 3}, {"negz", 5},
                                                           {"posx", 0}, {"posy", 2}, {"posz", 4}};
  std::vector<Bytes> files;
  files.reserve(sorted.size());
  CookJob job = {.options = {.format = Format::kSrgb8}, .cubemap = true};
  for (const auto& [word, face] : sorted) {
    files.push_back(EncodePng(Image8(1, 1, 3, {40.0 * face, 90, 40})));
    job.images.push_back({"sky_" + word + ".png", files.back()});
  }
  const auto levels = DecodeLevels(lintex::Cook(job).bytes);
  for (int face = 0; face < 6; ++face) EXPECT_EQ(Codes8(levels.at(0), 0, face)[0], 40 * face);
}

}  // namespace
}  // namespace lintex::test
