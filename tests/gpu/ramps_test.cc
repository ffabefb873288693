// A ramp's function and its texture, run by a graphics API, give what `lintex ramp apply` gives.
#include "build/build_support.h"
#include "gpu/driver.h"
#include "web/web_support.h"

namespace lintex::test {
namespace {

struct RampCase {
  std::string_view name;     // Of its files.
  std::string_view command;  // After `lintex ramp`.
  int frames = 1;
};

constexpr RampCase kRampCases[] = {
    {"identity", "make"},
    {"slider", "make --gamma 0.6..2.4,2,1.6 --brightness -0.05..0.1 --contrast 1.3..0.8 --frames 3", 3},
    {"effects", "make --gain 0.5..1.4 --lift 0.2..0 --tint ff3000:0..0.4 --offset 0.02 --frames 3", 3},
    {"flash",
     "make --gamma 1.4 --invert --tint 00ff80:0.3 --scale 0.8 --offset 0.1 --frames 3 --base coarse.cube", 3},
    {"fade", "make --brightness -0.33 --contrast 2 --gamma 0.7 --frames 3", 3},
    {"linear", "make --display srgb --target linear"},
    {"matched", "make --gamma 10 --display gamma:1,2.5,1.8 --target srgb --gain 1.1"},
    {"formula", "make --gamma 0.6 --base formula.icc"},
    {"wide", "make --gain 1.8 --base wide.cube"},
    {"table", "convert fine.drm"}};

class RampsOnGpu : public Cli {
 protected:
  // One row with every code in each channel.
  static Image EveryCode() {
    std::vector<double> codes;
    for (int x = 0; x < 256; ++x) codes.insert(codes.end(), {1.0 * x, 255.0 - x, 1.0 * (7 * x % 256)});
    return Image8(256, 1, 3, codes);
  }

  void Succeed(const std::string& line) const {
    const RunResult run = Lintex(line);
    ASSERT_EQ(run.exit_code, 0) << line << "\n" << run.err;
  }

  void SetUp() override {
    Png("codes.png", EveryCode());
    dir.Write("coarse.cube", "LUT_1D_SIZE 3\n0 0.1 0\n0.7 0.4 0.5\n1 0.9 0.8\n");
    dir.Write("wide.cube", "LUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE 0 2\n0 0.1 0\n1 0.9 0.8\n");
    fs::copy(SourceDir() / "testdata/fuzz/ramp/formula.icc", dir / "formula.icc");
    // A gentle curve gives a short array. Mesa takes many seconds to compile one of a hundred entries.
    Succeed("ramp make --gamma 1.2,1,1.1 --entries 4096 -o fine.drm");
  }

  std::string Write(const RampCase& each, std::string_view extension) const {
    std::string name = fmt::format("{}.{}", each.name, extension);
    Succeed(fmt::format("ramp {} -o {}", each.command, name));
    return name;
  }

  // Adds every code of every frame: the color with the frame in W, and what `ramp apply` makes of it.
  void AddSamples(const RampCase& each, int first_w) {
    const Image codes = EveryCode();
    Write(each, "csv");
    for (int frame = 0; frame < each.frames; ++frame) {
      Succeed(fmt::format("ramp apply {}{}.csv codes.png -o seen.png", each.name,
                          each.frames > 1 ? fmt::format("_{:03}", frame) : ""));
      const Image seen = LoadImage(dir / "seen.png").pixels;
      for (int x = 0; x < 256; ++x) {
        inputs.push_back(codes.At(x, 0));
        inputs.back()[3] = static_cast<float>(first_w + frame);
        applied.push_back(seen.At(x, 0));
      }
    }
  }

  // The functions of all cases in one text. Case N has the values of W from 10 * N on, and `calls` gets the
  // statements that set `c` from the sample `p`.
  std::string AllFunctions(std::string_view extension, std::string& calls) {
    std::string text;
    const bool needs_samples = inputs.empty();
    for (int first_w = 0; const RampCase& each : kRampCases) {
      text += ReadText(dir / Write(each, extension));
      calls += fmt::format("if (p.w >= {0}.0 && p.w < {0}.0 + 10.0) {{ c = {1}_ramp(p.rgb{2}); }}\n", first_w,
                           each.name, each.frames > 1 ? fmt::format(", p.w - {}.0", first_w) : "");
      if (needs_samples) AddSamples(each, first_w);
      first_w += 10;
    }
    return text;
  }

  void ExpectWithinOneCode(const std::vector<Rgba>& results, std::string_view what) const {
    ASSERT_EQ(results.size(), applied.size());
    for (size_t i = 0; i < results.size(); ++i) {
      for (size_t c = 0; c < 3; ++c) {
        ASSERT_NEAR(255 * results[i][c], 255 * applied[i][c], 1)
            << what << ", W " << inputs[i][3] << ", code " << 255 * inputs[i][c];
      }
    }
  }

  std::vector<Rgba> inputs;
  std::vector<Rgba> applied;
};

TEST_F(RampsOnGpu, GlslAndHlslFunctionsAgreeWithApply) {
  REQUIRE_DRIVER();
  const Bytes unused = ReadBytes(dir / Write(kRampCases[0], "ktx2"));
  std::string calls;
  const std::string glsl = AllFunctions("glsl", calls);
  const std::string in_glsl = "#version 450\nlayout(binding = 1) buffer Values { vec4 values[]; };\n" + glsl +
                              "void main() { vec4 p = values[gl_WorkGroupID.x]; vec3 c;\n" + calls +
                              "values[gl_WorkGroupID.x].rgb = c; }";
  ExpectWithinOneCode(ComputeWithDriver(ShaderLanguage::kGlsl, in_glsl, unused, inputs), "GLSL");

  for (const std::string_view version : {"330", "300 es"}) {
    dir.Write("old.frag", fmt::format("#version {}\n{}void main() {{}}", version, glsl));
    const RunResult run = RunTool(dir.path(), {"glslangValidator", "old.frag"});
    EXPECT_EQ(run.exit_code, 0) << run.out;
  }

  calls.clear();
  const std::string hlsl = AllFunctions("hlsl", calls);
  const std::string in_hlsl =
      "[[vk::binding(1)]] RWStructuredBuffer<float4> values;\n" + hlsl +
      "[numthreads(1, 1, 1)] void main(uint3 id : SV_GroupID) { float4 p = values[id.x]; float3 c;\n" +
      calls + "values[id.x] = float4(c, 0); }";
  ExpectWithinOneCode(ComputeWithDriver(ShaderLanguage::kHlsl, in_hlsl, unused, inputs), "HLSL");
}

TEST_F(RampsOnGpu, TexturesAgreeWithApplyWhenSampledAsTheManualSays) {
  REQUIRE_DRIVER();
  const std::string page = ReadText(SourceDir() / "docs/ramps.md");
  const size_t start = page.find("vec3 look_up(");
  const std::string shader = R"(#version 450
    layout(binding = 0) uniform sampler2D rows;
    layout(binding = 1) buffer Values { vec4 values[]; };
    )" + page.substr(start, page.find("```", start) - start) +
                             "void main() { vec4 p = values[gl_WorkGroupID.x]; values[gl_WorkGroupID.x].rgb "
                             "= look_up(rows, p.rgb, p.w); }";
  for (const auto& [index, extension] : {std::pair{1, "ktx2"}, {3, "dds"}, {9, "ktx2"}}) {
    inputs.clear();
    applied.clear();
    AddSamples(kRampCases[index], 0);
    const std::string name = Write(kRampCases[index], extension);
    ExpectWithinOneCode(ComputeWithDriver(ShaderLanguage::kGlsl, shader, ReadBytes(dir / name), inputs),
                        name);
  }
}

TEST_F(RampsOnGpu, WgslFunctionsAndATextureAgreeWithApplyInABrowser) {
  SKIP_IF_SANITIZED();
  REQUIRE_TOOL("node");
  REQUIRE_TOOL("chromium");
  std::string calls;
  const std::string functions = AllFunctions("wgsl", calls);
  AddSamples(kRampCases[1], -10);
  dir.Write("ramps.wgsl", functions + R"(
    @group(0) @binding(0) var<storage, read_write> values: array<vec4f>;
    @group(0) @binding(1) var rows: texture_2d<f32>;
    @group(0) @binding(2) var filtered: sampler;
    fn look_up(x: f32, frame: f32) -> vec4f {
      let size = vec2f(textureDimensions(rows));
      return textureSampleLevel(rows, filtered, (vec2f(x * (size.x - 1), frame) + 0.5) / size, 0);
    }
    @compute @workgroup_size(1) fn main(@builtin(workgroup_id) id: vec3u) {
      let p = values[id.x];
      var c = vec3f(look_up(p.r, p.w + 10).r, look_up(p.g, p.w + 10).g, look_up(p.b, p.w + 10).b);
    )" + calls + "values[id.x] = vec4f(c, 0); }");
  dir.Write("values.f32",
            ByteView(reinterpret_cast<const uint8_t*>(inputs.data()), inputs.size() * sizeof(Rgba)));
  const RunResult run =
      RunScript(dir, "browse.mjs", {"compute.js", "ramps.wgsl", Write(kRampCases[1], "dds"), "values.f32"});
  ASSERT_EQ(run.exit_code, 0) << run.err;
  const Bytes bytes = ReadBytes(dir / "values.f32");
  std::vector<Rgba> results(bytes.size() / sizeof(Rgba));
  std::memcpy(results.data(), bytes.data(), bytes.size());
  ExpectWithinOneCode(results, "WGSL");
}

}  // namespace
}  // namespace lintex::test
