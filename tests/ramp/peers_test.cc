// Our files as other people's tools read them, and other people's files as we read them.
#include <lcms2.h>

#include <sstream>

#include "ramp_support.h"

namespace lintex::ramp {
namespace {

using enum FileFormat;
using test::TempDir;
using testing::HasSubstr;

// With no display to find, these tools cannot touch a screen.
std::string Output(const TempDir& dir, std::vector<std::string> command, std::string_view input = "") {
  command.insert(command.begin(), {"env", "DISPLAY=none"});
  const test::RunResult run = test::RunTool(dir.path(), command, input);
  EXPECT_EQ(run.exit_code, 0) << run.out << run.err;
  return run.out;
}

// The three numbers after `marker` on each line that has them.
std::vector<Rgb> Triples(const std::string& text, std::string_view marker = "") {
  std::vector<Rgb> triples;
  for (const std::string_view line : Split(text, '\n')) {
    const size_t at = line.find(marker);
    if (at == line.npos) continue;
    std::istringstream words{std::string(line.substr(at + marker.size()))};
    if (Rgb rgb; words >> rgb[0] >> rgb[1] >> rgb[2]) triples.push_back(rgb);
  }
  return triples;
}

// Empty if Little CMS finds no vcgt.
std::optional<Ramp> VcgtByLittleCms(ByteView bytes) {
  const std::unique_ptr<void, decltype(&cmsCloseProfile)> profile(
      cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size())), cmsCloseProfile);
  auto* const* curves =
      profile ? static_cast<cmsToneCurve**>(cmsReadTag(profile.get(), cmsSigVcgtTag)) : nullptr;
  if (curves == nullptr) return std::nullopt;
  return SampleCurves(SameGrid(EvenInputs(256)), [&](size_t c, double x) {
    return cmsEvalToneCurveFloat(curves[c], static_cast<float>(x));
  });
}

TEST(RampPeers, LittleCmsTakesANewProfileForSrgbWithOurRamp) {
  const Bytes bytes = Make(PowerCurves(), {.format = kIcc});
  EXPECT_LT(Distance(VcgtByLittleCms(bytes).value(), Powers), kStep);
  cmsHPROFILE ours = cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size()));
  cmsHPROFILE srgb = cmsCreate_sRGBProfile();
  cmsHTRANSFORM transform =
      cmsCreateTransform(ours, TYPE_RGB_8, srgb, TYPE_RGB_8, INTENT_RELATIVE_COLORIMETRIC, 0);
  const Bytes colors = {255, 255, 255, 200, 60, 90, 40, 128, 220};
  Bytes seen(colors.size());
  cmsDoTransform(transform, colors.data(), seen.data(), 3);
  EXPECT_EQ(seen, colors);
  cmsDeleteTransform(transform);
  cmsCloseProfile(srgb);
  cmsCloseProfile(ours);
}

TEST(RampPeers, IccdumpReadsEveryEntry) {
  REQUIRE_TOOL("iccdump");
  const TempDir dir;
  for (const auto& [entries, bits] : {std::pair(256, 16), std::pair(1024, 16), std::pair(256, 8)}) {
    dir.Write("a.icc", Make(PowerCurves(), {kIcc, entries, bits}));
    const std::string dump = Output(dir, {"iccdump", "-v3", "-t", "vcgt", "a.icc"});
    std::vector<int64_t> codes;
    for (const std::string_view line : Split(dump, '\n')) {
      const std::vector<std::string_view> parts = Split(line, ':');
      if (parts.size() == 2 && ParseInteger(Trim(parts[0])))
        codes.push_back(ParseInteger(Trim(parts[1])).value());
    }
    ASSERT_EQ(codes.size(), 3U * entries) << dump;
    for (int i = 0; i < 3 * entries; ++i) {
      ASSERT_NEAR(static_cast<double>(codes[i]),
                  Powers(i / entries, i % entries / (entries - 1.0)) * MaxCode(bits), 0.5);
    }
  }
  dir.Write("b.icc", Make(PowerCurves(), {.format = kMhc2}));
  EXPECT_THAT(Output(dir, {"iccdump", "-v2", "b.icc"}), HasSubstr("MHC2"));
}

TEST(RampPeers, IccvcgtExtractsOurProfileAndInsertsOurCal) {
  REQUIRE_TOOL("iccvcgt");
  const TempDir dir;
  dir.Write("powers.icc", Make(PowerCurves(), {.format = kIcc}));
  dir.Write("powers.cal", Make(PowerCurves(), {.format = kCal}));
  dir.Write("identity.icc", Make({}, {.format = kIcc}));
  Output(dir, {"iccvcgt", "-x", "powers.icc", "theirs.cal"});
  Output(dir, {"iccvcgt", "-i", "identity.icc", "powers.cal", "theirs.icc"});
  for (const char* name : {"theirs.cal", "theirs.icc"}) {
    EXPECT_LT(Distance(DecodeRamp(test::ReadBytes(dir / name), "").ramp, Powers), kStep) << name;
  }
}

TEST(RampPeers, XiccluEvaluatesOurCal) {
  REQUIRE_TOOL("xicclu");
  const TempDir dir;
  dir.Write("a.cal", Make(PowerCurves(), {.format = kCal}));
  std::string inputs;
  for (const double x : EvenInputs(256)) inputs += fmt::format("{0} {0} {0}\n", x);
  const std::vector<Rgb> rows = Triples(Output(dir, {"xicclu", "a.cal"}, inputs), "->");
  ASSERT_EQ(rows.size(), 256U);
  EXPECT_LT(Distance(Tabulate(256, [&](size_t c, size_t i) { return rows[i][c]; }), Powers), kStep);
}

TEST(RampPeers, XcalibPrintsOurProfile) {
  REQUIRE_TOOL("xcalib");
  const TempDir dir;
  dir.Write("a.icc", Make(PowerCurves(), {.format = kIcc}));
  const std::string printed = Output(dir, {"xcalib", "-n", "256", "-p", "a.icc"});
  std::vector<std::array<int, 3>> rows;
  for (const std::string_view line : Split(printed, '\n')) {
    std::istringstream words{std::string(line)};
    if (std::array<int, 3> row; words >> std::hex >> row[0] >> row[1] >> row[2]) rows.push_back(row);
  }
  ASSERT_EQ(rows.size(), 256U);
  EXPECT_LT(Distance(Tabulate(256, [&](size_t c, size_t i) { return rows[i][c] * kStep; }), Powers), kStep);
}

TEST(RampPeers, OpenColorIoEvaluatesOurCubes) {
  REQUIRE_TOOL("ociochecklut");
  const TempDir dir;
  const auto evaluate = [&](ByteView cube, const std::string& input) {
    dir.Write("a.cube", cube);
    return Triples(Output(dir, {"ociochecklut", "a.cube", input, input, input})).at(0);
  };
  const Rgb unit = evaluate(Make(PowerCurves(), {.format = kCube}), "0.2");
  for (size_t c = 0; c < 3; ++c) EXPECT_NEAR(unit[c], Powers(c, 0.2), kStep);
  const RampFile wide =
      DecodeRamp(AsBytes("LUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE 0 16\n0 0 0\n1 2 4\n"), ".cube");
  EXPECT_EQ(evaluate(Convert(wide, {.format = kCube}), "4"), (Rgb{0.25, 0.5, 1}));
}

TEST(RampPeers, HeadersCompileToTheBytesOfTheRawFiles) {
  REQUIRE_TOOL("x86_64-w64-mingw32-gcc");
  const TempDir dir;
  RampSettings fade = PowerCurves();
  fade.frames = 3;
  const WriteOptions dxgi = {.format = kDxgiHeader, .after = {.scale = {1, 0.5, 1e-7}}, .name = "7 */ é"};
  dir.Write("bright.h", Make(PowerCurves(), {.format = kGdiHeader, .name = "Bright"}));
  dir.Write("fade.h", Make(fade, {.format = kD3d9Header, .name = "fade"}));
  dir.Write("scaled.h", Make(PowerCurves(), dxgi));
  dir.Write("flash.h", Make(fade, {.format = kDxgiHeader, .entries = 4, .name = "flash"}));
  dir.Write("use.c", R"(
    #define COBJMACROS
    #include <windows.h>
    #include "bright.h"
    #include "fade.h"
    #include "scaled.h"
    #include "flash.h"
    _Static_assert(sizeof bright_ramp == sizeof(D3DGAMMARAMP), "");
    _Static_assert(sizeof(DXGI_GAMMA_CONTROL_CAPABILITIES) == 4116, "");
    void Load(HDC dc, IDirect3DDevice9 *device, IDXGIOutput *output) {
      SetDeviceGammaRamp(dc, (void *)bright_ramp);
      IDirect3DDevice9_SetGammaRamp(device, 0, D3DSGR_NO_CALIBRATION, (const D3DGAMMARAMP *)bright_ramp);
      IDirect3DDevice9_SetGammaRamp(device, 0, D3DSGR_NO_CALIBRATION, &fade_ramp[fade_ramp_frames - 1]);
      IDXGIOutput_SetGammaControl(output, &lintex_7_ramp);
      IDXGIOutput_SetGammaControl(output, &flash_ramp[1]);
    })");
  Output(dir, {"x86_64-w64-mingw32-gcc", "-Wall", "-Wextra", "-Werror", "-c", "use.c"});
  const std::string object = test::ReadText(dir / "use.o");
  const auto holds = [&](const Bytes& bytes) { return object.find(AsText(bytes)) != object.npos; };
  EXPECT_TRUE(holds(Make(PowerCurves(), {.format = kGdi})));
  EXPECT_TRUE(holds(Make({}, {.format = kD3d9})));
  EXPECT_TRUE(holds(Make(PowerCurves(), {.format = kDxgi, .after = dxgi.after})));
}

TEST(RampPeers, RealCalibrationsAreReadOrRefusedForATrueReason) {
  REQUIRE_SHARED_DATA();
  std::vector<std::string> refusals;
  int compared = 0;
  for (const fs::directory_entry& entry : fs::directory_iterator(test::SharedData("ramps"))) {
    SCOPED_TRACE(entry.path());
    const Bytes bytes = test::ReadBytes(entry.path());
    RampFile file;
    const std::string error = test::ErrorOf([&] { file = DecodeRamp(bytes, LowerExtension(entry.path())); });
    if (!error.empty()) {
      refusals.push_back(error);
      continue;
    }
    for (const FileFormat format : TableFormats()) {
      EXPECT_NO_THROW(DecodeRamp(Convert(file, {.format = format, .fit = true}), ExtensionOf(format)));
    }
    if (file.format != kIcc) continue;
    EXPECT_LT(Distance(file.ramp, ResponseOf(VcgtByLittleCms(bytes).value())), kStep);
    EXPECT_LT(
        Distance(file.ramp, ResponseOf(VcgtByLittleCms(Make({.base = file}, {.format = kIcc})).value())),
        kStep);
    ++compared;
  }
  EXPECT_THAT(refusals, testing::UnorderedElementsAre(HasSubstr("no ramp"), HasSubstr("3D")));
  EXPECT_GT(compared, 0);
}

}  // namespace
}  // namespace lintex::ramp
