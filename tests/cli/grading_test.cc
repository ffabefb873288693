// Color grading tables become exact volumes, and strips again.
#include "support/grading.h"

#include <functional>

#include "cli/cli_support.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Grading : public Cli {
 protected:
  void ExpectTable(std::string_view name, int side, double tolerance) const {
    SCOPED_TRACE(name);
    const SourceImage volume = LoadImage(dir / name);
    ASSERT_EQ(volume.shape,
              (Shape{.width = side, .height = side, .depth = side, .dimensions = Dimensions::k3d}));
    EXPECT_EQ(volume.stored_levels, 1);
    double miss = 0;
    for (int i = 0; i < side * side * side; ++i) {
      const Rgba wanted = GradedEntry(side, i % side, i / side % side, i / side / side);
      for (size_t c = 0; c < 3; ++c)
        miss = std::max<double>(miss, std::abs(volume.pixels.At(i % side, i / side)[c] - wanted[c]));
    }
    EXPECT_LE(miss, tolerance);
  }
};

TEST_F(Grading, ACubeFileIsExactWhateverItsNameAndThePreset) {
  dir.Write("warm_normal.cube", "TITLE \"Warm #2\"\r\n# A comment\r\nLUT_3D_SIZE 5\r\n\r\n" + CubeRows(5));
  for (const std::string_view more : {"a.ktx2", "b.dds", "c.ktx2 --preset web", "d.ktx2 --preset mobile",
                                      "e.dds --preset desktop", "f.ktx2 --volume"}) {
    EXPECT_THAT(Codes(Files(fmt::format("convert warm_normal.cube -o {}", more))[0]), IsEmpty()) << more;
    ExpectTable(Split(more, ' ')[0], 5, 0);
  }
  // The volume itself says what it is.
  for (const std::string_view name : {"a.ktx2", "b.dds"}) {
    Files(fmt::format("convert {} -o again.ktx2 --preset desktop --force", name));
    ExpectTable("again.ktx2", 5, 0);
    EXPECT_EQ(Lintex(fmt::format("check {} --strict", name)).exit_code, 0);
  }
}

TEST_F(Grading, ValuesPastZeroAndOneAreKeptAndADomainIsToldOf) {
  std::string rows;
  for (int i = 0; i < 8; ++i) rows += "-0.5 16 0.25\n";
  for (const std::string_view domain : {"DOMAIN_MAX 4 4 4", "LUT_3D_INPUT_RANGE 0 4"}) {
    dir.Write("wide.cube", fmt::format("{}\nLUT_3D_SIZE 2\n{}", domain, rows));
    const nlohmann::json file = Files("convert wide.cube -o wide.ktx2")[0];
    EXPECT_THAT(Codes(file), ElementsAre("table-domain"));
    EXPECT_THAT(file["findings"][0]["message"].get<std::string>(), HasSubstr("from 0,0,0 to 4,4,4"));
    EXPECT_EQ(LoadImage(dir / "wide.ktx2").pixels.At(1, 3), (Rgba{-0.5F, 16, 0.25F, 1}));
  }
}

TEST_F(Grading, AFolderSearchPassesOverCubeFiles) {
  dir.Write("in/grade.cube", "LUT_3D_SIZE 2\n" + CubeRows(2));
  Color("in/wall_albedo.png");
  Files("convert in -o out");
  EXPECT_THAT(Outputs(), ElementsAre("wall_albedo.ktx2"));
  Files("convert in in/grade.cube -o out");
  EXPECT_THAT(Outputs(), ElementsAre("grade.ktx2", "wall_albedo.ktx2"));
}

TEST_F(Grading, ABadCubeFileIsRefusedWithItsLine) {
  for (const auto& [text, cause] : std::initializer_list<std::pair<std::string, std::string_view>>{
           {"LUT_3D_SIZE 3\n" + CubeRows(2), "line 9: truncated: 8 of 27 rows"},
           {"LUT_3D_SIZE 2\n" + CubeRows(3), "line 10: more than the 8 rows"},
           {"LUT_3D_SIZE 257\n", "line 1: '257'"},
           {CubeRows(2), "line 1: data comes before LUT_3D_SIZE"},
           {"LUT_3D_SIZE 2\n0,5 0 0\n", "line 2: '0,5'"},
           {"LUT_3D_SIZE 2\nDOMAIN_MIN 0 1 0\n" + CubeRows(2), "green domain"},
           {"LUT_1D_SIZE 2\n0 0 0\n1 1 1\n", "lintex ramp convert"}}) {
    dir.Write("bad.cube", text);
    const RunResult run = Lintex("convert bad.cube -o bad.ktx2");
    EXPECT_EQ(run.exit_code, 1);
    EXPECT_THAT(run.err, testing::AllOf(HasSubstr("bad.cube"), HasSubstr(cause)));
  }
  EXPECT_FALSE(fs::exists(dir / "bad.ktx2"));
}

TEST_F(Grading, EveryLayoutOfAPictureGivesOneVolumeAndExtractGivesTheStrip) {
  using enum SheetOrder;
  for (const auto& [side, width, order, output] : {std::tuple{4, 16, kSlices, "row.ktx2"},
                                                   {5, 5, kSlices, "column.dds"},
                                                   {16, 64, kSlices, "square.ktx2"},
                                                   {16, 64, kHald, "hald.dds"},
                                                   {4, 8, kHald, "small.ktx2"}}) {
    Png("photo.png", GradingSheet(side, width, order));
    EXPECT_THAT(Codes(Files(fmt::format("convert photo.png --volume --preset desktop -o {}", output))[0]),
                IsEmpty());
    ExpectTable(output, side, 0.51 / 65535);
    Files(fmt::format("extract {} -o strips", output));
    const Image strip = LoadImage(dir / "strips" / fs::path(output).replace_extension(".png")).pixels;
    EXPECT_EQ(LargestDifference(strip, GradingSheet(side, side * side, kSlices)), 0) << output;
  }
  EXPECT_EQ(Outputs("strips").size(), 5U);
}

TEST_F(Grading, AStripThatIsTaggedSrgbKeepsItsCodes) {
  const Texture strip =
      NoiseTexture({.channels = 3, .shape = {9, 3}, .transfer = kSrgb, .primaries = Primaries::kBt709});
  dir.Write("strip_lut.png", EncodePng(strip));
  Files("convert strip_lut.png --volume -o strip.ktx2 --strict");
  EXPECT_EQ(LoadImage(dir / "strip.ktx2").stored_format.value().Name(), "R8G8B8A8_UNORM");
  Files("extract strip.ktx2 -o back");
  EXPECT_EQ(LargestDifference(LoadImage(dir / "back/strip.png").pixels, LevelImage(strip)), 0);
}

TEST_F(Grading, AStripWhoseGreenRunsUpwardIsToldOf) {
  Png("up.png", GradingSheet(4, 16, SheetOrder::kSlicesUpsideDown));
  EXPECT_THAT(Codes(Files("convert up.png --volume -o up.ktx2")[0]), ElementsAre("table-upside-down"));
  EXPECT_THAT(Codes(Files("convert up.png --volume -o up.ktx2 --flip-y")[0]), IsEmpty());
  ExpectTable("up.ktx2", 4, 0.51 / 65535);
}

TEST_F(Grading, OnlyAPictureThatRunsAsATableIsRestacked) {
  using Paint = std::function<Rgba(int, int)>;
  const auto gray = [](int code) {
    const float v = static_cast<float>(code) / 255;
    return Rgba{v, v, v, 1};
  };
  const auto depth = [&](const Image& picture, std::string_view name, std::string_view more = "") {
    Png(name, picture);
    const nlohmann::json file =
        Files(Trim(fmt::format("convert {} --volume -o v.ktx2 --force {}", name, more)))[0];
    const int slices = LoadImage(dir / "v.ktx2").shape.depth;
    EXPECT_EQ(file.dump().find("restacked as 16 slices") != std::string::npos, slices == 16);
    return slices;
  };
  for (const Shape& shape : {Shape{64, 64}, Shape{256, 16}, Shape{16, 256}}) {
    SCOPED_TRACE(shape.width);
    const Image noise = NoiseImage(shape.width, shape.height, {SampleType::kU8, 3}, 1);
    EXPECT_EQ(depth(noise, "a.png"), 1);
    EXPECT_EQ(depth(noise, "a_lut.png"), 16);
    EXPECT_EQ(depth(noise, "brdf_lut.png"), 1);
    for (const Paint& paint :
         {Paint([&](int, int) { return gray(90); }),
          Paint([&](int x, int y) { return gray((x / 8 + y / 8) % 2 * 255); }),
          Paint([&](int x, int y) { return gray(x * 127 / shape.width + y * 127 / shape.height); })})
      EXPECT_EQ(depth(LevelImage(PaintTexture({.shape = shape}, paint)), "a.png"), 1);

    // Posterized, inverted, gray, and with the channels moved on.
    for (int grade = 0; grade < 4; ++grade) {
      const Paint paint = [&](int x, int y) {
        const int slice = y / 16 * (shape.width / 16) + x / 16;
        const float r = static_cast<float>(x % 16) / 15, g = static_cast<float>(y % 16) / 15,
                    b = static_cast<float>(slice) / 15;
        const float light = 0.21F * r + 0.72F * g + 0.07F * b;
        return std::array{Rgba{std::round(r), std::round(g), std::round(b), 1}, Rgba{1 - r, 1 - g, 1 - b, 1},
                          Rgba{light, light, light, 1}, Rgba{g, b, r, 1}}[grade];
      };
      EXPECT_EQ(depth(LevelImage(PaintTexture({.shape = shape}, paint)), "a.png"), 16) << grade;
    }
  }
  const Image strip = GradingSheet(16, 256, SheetOrder::kSlices);
  for (const std::string_view role : {"--role color", "--role normal", "--role ui"})
    EXPECT_EQ(depth(strip, "a_lut.png", role), 1) << role;
  for (const std::string_view name : {"a_albedo.png", "a_normal.png"})
    EXPECT_EQ(depth(strip, name), 1) << name;
  for (const std::string_view name : {"color_lut.png", "color_grade.png"})
    EXPECT_EQ(depth(strip, name), 16) << name;
  EXPECT_EQ(depth(strip, "a_albedo.png", "--role data"), 16);
}

TEST_F(Grading, NoRoleChangesATableAndAnEditIsToldOf) {
  dir.Write("g.cube", "LUT_3D_SIZE 3\n" + CubeRows(3));
  Files("convert g.cube -o g.dds");
  Files("convert g.cube -o g.ktx");
  for (const std::string_view input : {"g.cube", "g.dds", "g.ktx"}) {
    const auto codes = [&](std::string_view more) {
      return Codes(Files(fmt::format("convert {} -o out.ktx2 --force {}", input, more))[0]);
    };
    EXPECT_THAT(codes("--flip-y"), ElementsAre("table-upside-down"));
    for (const std::string_view edit : {"--flip-x", "--swizzle bgr", "--invert g", "--round-size 4 --pad"})
      EXPECT_THAT(codes(edit), ElementsAre("texels-changed")) << edit;
    for (const std::string_view role : {"color", "normal", "ui"}) {
      EXPECT_THAT(codes(fmt::format("--strict --role {}", role)), ElementsAre("option-unused"));
      ExpectTable("out.ktx2", 3, 0);
      EXPECT_TRUE(LoadImage(dir / "out.ktx2").is_color_table);
    }
    EXPECT_THAT(codes("--engine webgpu --strict"), ElementsAre("misread-by-engine"));
  }
  EXPECT_EQ(Lintex("convert g.dds -o x.cube").exit_code, 2);
  EXPECT_FALSE(fs::exists(dir / "x.cube"));
}

TEST_F(Grading, ARampTextureIsCookedExactly) {
  for (const std::string_view name : {"br.ktx2", "br.dds", "br.png"}) {
    ASSERT_EQ(Lintex(fmt::format("ramp make --gamma 0.6..1.6 --frames 16 -o {}", name)).exit_code, 0);
    const auto codes = [&](std::string_view more) {
      return Codes(Files(fmt::format("convert {} -o out.ktx2 --force {}", name, more))[0]);
    };
    for (const std::string_view more : {"", "--preset web", "--role color", "--volume"}) {
      codes(Trim(fmt::format("--strict {}", more)));
      const SourceImage cooked = LoadImage(dir / "out.ktx2");
      ASSERT_EQ(cooked.pixels.width(), 256) << name << more;
      EXPECT_EQ(cooked.stored_levels, 1) << name << more;
      EXPECT_TRUE(cooked.is_color_table) << name << more;
      EXPECT_EQ(LargestDifference(cooked.pixels, LoadImage(dir / name).pixels), 0) << name << more;
    }
    for (const std::string_view more : {"--max-size 64", "--flip-x", "--flip-y", "--size 256x20 --pad"})
      EXPECT_THAT(codes(more), ElementsAre("texels-changed")) << name << more;
  }
}

TEST_F(Grading, RampsAndPatternsReplaceOnlyTheirOwnFiles) {
  Color("art.png");
  Files("convert art.png -o tex.ktx2");
  Files("convert art.png -o tex.dds");
  Files("convert art.png -o ui.ktx2 --role ui");
  Files("convert art.png -o ui.dds --role ui");
  dir.Write("post.glsl", "void main() {}\n");
  dir.Write("grade.cube", "TITLE \"dusk\"\nLUT_3D_SIZE 3\n" + CubeRows(3));
  for (const auto& [command, name] : {std::pair{"ramp make", "art.png"},
                                      {"ramp make", "post.glsl"},
                                      {"ramp make", "grade.cube"},
                                      {"ramp make", "ui.ktx2"},
                                      {"ramp make", "ui.dds"},
                                      {"pattern gamma --size 320x180", "tex.ktx2"},
                                      {"pattern gamma --size 320x180", "tex.dds"}}) {
    const std::string line = fmt::format("{} -o {}", command, name);
    const Bytes before = ReadBytes(dir / name);
    const RunResult run = Lintex(line);
    EXPECT_EQ(run.exit_code, 1) << line;
    EXPECT_THAT(run.err, testing::AllOf(HasSubstr(name), HasSubstr("--force")));
    EXPECT_EQ(ReadBytes(dir / name), before) << line;
    EXPECT_EQ(Lintex(line + " --force").exit_code, 0) << line;
    EXPECT_NE(ReadBytes(dir / name), before) << line;
    EXPECT_EQ(Lintex(line).exit_code, 0) << line;
  }
  Color("old.png");
  EXPECT_EQ(Lintex("pattern gamma --size 320x180 -o old.png").exit_code, 0);
}

TEST_F(Grading, FramesThatALongerSequenceLeftAreToldOf) {
  const auto messages = [&](int frames) {
    return Lintex(fmt::format("ramp make --gamma 1..2 --frames {} -o f.cube", frames)).err;
  };
  EXPECT_THAT(messages(3), IsEmpty());
  EXPECT_THAT(messages(3), IsEmpty());
  EXPECT_THAT(messages(2), HasSubstr("f_002.cube"));
  EXPECT_TRUE(fs::exists(dir / "f_002.cube"));
}

TEST_F(Grading, ARampUnderTheNameOfATextureOrAShaderIsReadByItsContent) {
  for (const std::string_view output :
       {"old.dds --format gdi", "old.png --format csv", "old.glsl --format drm"}) {
    ASSERT_EQ(Lintex(fmt::format("ramp make --gamma 1.2 -o {}", output)).exit_code, 0);
    EXPECT_EQ(Lintex(fmt::format("ramp check {}", Split(output, ' ')[0])).exit_code, 0) << output;
  }
  ASSERT_EQ(Lintex("ramp make -o new.glsl").exit_code, 0);
  EXPECT_THAT(Lintex("ramp check new.glsl").err, HasSubstr("only written"));
}

TEST_F(Grading, OtherPicturesAndVolumesStayWhatTheyWere) {
  const auto clouds = [](int x, int y) {
    return Rgba{static_cast<float>(0.5 + 0.4 * std::sin(0.2 * x) * std::cos(0.15 * y)), 0.5F, 0.5F, 1};
  };
  Png("clouds.png", LevelImage(PaintTexture({.shape = {64, 64}}, clouds)));
  Files("convert clouds.png --volume -o clouds.ktx2");
  EXPECT_EQ(LoadImage(dir / "clouds.ktx2").shape,
            (Shape{.width = 64, .height = 64, .dimensions = Dimensions::k3d}));

  Png("a.png", NoiseImage(2, 2, {SampleType::kU8, 3}, 1));
  Files("convert a.png a.png --volume --role data --mips none -o fog.ktx2");
  Files("extract fog.ktx2 -o out");
  EXPECT_THAT(Outputs(), ElementsAre("fog_slice0.png", "fog_slice1.png"));
}

}  // namespace
}  // namespace lintex::test
