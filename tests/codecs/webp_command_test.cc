// WebP as the output of convert.
#include "cli/cli_support.h"

namespace lintex::test {
namespace {

using WebpCommand = Cli;

TEST_F(WebpCommand, ItsOwnFilesAreToldFromAnArtists) {
  Color("in/a_albedo.png");
  Files("convert in -o out --container webp");
  fs::remove_all(dir / "out/.lintex");
  EXPECT_EQ(Files("convert in -o out --container webp --quality best")[0].at("status"), "converted");

  // As an editor saves it: without the label's chunk, which comes last.
  Bytes saved = ReadBytes(dir / "out/a_albedo.webp");
  saved.resize(AsText(saved).rfind("LNTX"));
  StoreAs(&saved.at(4), static_cast<uint32_t>(saved.size() - 8));
  dir.Write("theirs/a_albedo.webp", saved);
  EXPECT_EQ(Codes8(LoadImage(dir / "theirs/a_albedo.webp").pixels), (std::array{200, 90, 40, 255}));
  EXPECT_THAT(Lintex("convert in -o theirs --container webp").err, testing::HasSubstr("--force"));
  EXPECT_EQ(ReadBytes(dir / "theirs/a_albedo.webp"), saved);
}

TEST_F(WebpCommand, APictureThatIsTooLargeIsRefusedWithItsSize) {
  Png("a_albedo.png", Image8(16384, 1, 3, {200, 90, 40}));
  for (const char* command : {"convert a_albedo.png -o a.webp", "inspect a_albedo.png --container webp"})
    EXPECT_THAT(Lintex(command).err, testing::HasSubstr("16384x1 is too large for WebP")) << command;
  EXPECT_THAT(Outputs("."), testing::ElementsAre("a_albedo.png"));
}

}  // namespace
}  // namespace lintex::test
