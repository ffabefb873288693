// Color grading tables: what the driver samples from our volumes, OpenColorIO computes from the .cube files.
#include "support/grading.h"
#include "cli/cli_support.h"
#include "gpu/driver.h"

namespace lintex::test {
namespace {

class GradingOnGpu : public Cli {
 protected:
  // The largest difference in codes of 255, over random colors.
  double MissAgainstOpenColorIo(std::string_view cube, std::string_view volume) const {
    const Image colors = NoiseImage(512, 1, {SampleType::kU16, 3}, 30);
    Png("colors.png", colors);
    dir.Write("config.ocio", fmt::format(R"(ocio_profile_version: 1
search_path: .
roles: {{default: plain}}
displays: {{none: [!<View> {{name: plain, colorspace: plain}}]}}
colorspaces:
  - !<ColorSpace> {{name: plain}}
  - !<ColorSpace> {{name: graded, from_reference: !<FileTransform> {{src: {}, interpolation: linear}}}}
)",
                                         cube));
    const RunResult run = RunTool(dir.path(), {"env", "OCIO=config.ocio", "ocioconvert", "colors.png",
                                               "plain", "graded.png", "graded"});
    EXPECT_EQ(run.exit_code, 0) << run.out << run.err;
    const Image graded = LoadImage(dir / "graded.png").pixels;

    const std::string page = ReadText(SourceDir() / "docs/grading.md");
    const size_t start = page.find("vec3 grade(");
    const std::string shader =
        R"(#version 450
      layout(binding = 0) uniform sampler3D volume;
      layout(binding = 1) buffer Values { vec4 values[]; };
      )" +
        page.substr(start, page.find("```", start) - start) +
        "void main() { values[gl_WorkGroupID.x].rgb = grade(volume, values[gl_WorkGroupID.x].rgb); }";
    std::vector<Rgba> inputs(colors.width());
    for (int x = 0; x < colors.width(); ++x) inputs[x] = colors.At(x, 0);
    const std::vector<Rgba> sampled =
        ComputeWithDriver(ShaderLanguage::kGlsl, shader, ReadBytes(dir / volume), inputs);
    double miss = 0;
    for (int x = 0; x < colors.width(); ++x) {
      for (size_t c = 0; c < 3; ++c)
        miss = std::max(miss, 255.0 * std::abs(sampled[x][c] - graded.At(x, 0)[c]));
    }
    return miss;
  }
};

TEST_F(GradingOnGpu, VolumesAgreeWithOpenColorIo) {
  REQUIRE_DRIVER();
  REQUIRE_TOOL("ocioconvert");
  dir.Write("grade.cube", "LUT_3D_SIZE 9\n" + CubeRows(9));
  Files("convert grade.cube -o grade.ktx2");
  EXPECT_LT(MissAgainstOpenColorIo("grade.cube", "grade.ktx2"), 0.01);
  Files("convert grade.cube -o half.dds --format f16");
  EXPECT_LT(MissAgainstOpenColorIo("grade.cube", "half.dds"), 0.1);

  Png("hald.png", GradingSheet(9, 27, SheetOrder::kHald));
  Files("convert hald.png --volume -o hald.ktx2");
  EXPECT_LT(MissAgainstOpenColorIo("grade.cube", "hald.ktx2"), 0.1);
}

TEST_F(GradingOnGpu, CurvesBeforeTheTableAreFoldedIn) {
  REQUIRE_DRIVER();
  REQUIRE_TOOL("ocioconvert");
  // The bends of the first fall between the new entries, and those of the second on them.
  dir.Write("bent.cube", "LUT_1D_SIZE 4\nLUT_3D_SIZE 2\n0 0 0\n1 1 1\n1 1 1\n1 1 1\n" + CubeRows(2));
  EXPECT_EQ(Files("convert bent.cube -o bent.ktx2")[0]["findings"][0]["level"], "warning");
  dir.Write(
      "shaped.cube",
      "LUT_1D_SIZE 3\nLUT_3D_SIZE 5\nLUT_3D_INPUT_RANGE 0 2\n0 0 0\n1 0.5 2\n1.5 1.5 1\n" + CubeRows(5));
  EXPECT_THAT(Codes(Files("convert shaped.cube -o shaped.ktx2 --strict")[0]),
              testing::ElementsAre("table-resampled"));
  EXPECT_LT(MissAgainstOpenColorIo("shaped.cube", "shaped.ktx2"), 0.01);
}

}  // namespace
}  // namespace lintex::test
