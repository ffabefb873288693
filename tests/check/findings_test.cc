// Each fault, made on purpose, and the sound file that is nearest to it.
#include "check/check_support.h"

namespace lintex::test {
namespace {

class Findings : public Workshop {
 protected:
  // Leaves a DDS file as another tool would have written it, with this DXGI format.
  void Relabel(const std::string& name, int dxgi) const {
    Bytes file = ReadBytes(dir_ / name);
    std::fill(file.begin() + 32, file.begin() + 76, 0);
    file[128] = static_cast<uint8_t>(dxgi);
    dir_.Write(name, file);
  }

  // A little-endian PFM file, whose rows run from the bottom.
  void Pfm(std::string_view name, const Texels& texels, int side) const {
    const SourceImage image = Paint(texels, {SampleType::kF32, 3}, side, side);
    Bytes file;
    Append(file, fmt::format("PF\n{0} {0}\n-1.0\n", side));
    for (int y = side - 1; y >= 0; --y) Append(file, ByteView(image.pixels.Row(y), image.pixels.row_bytes()));
    dir_.Write(name, file);
  }
};

TEST_F(Findings, SoundSourcesAndWhatConvertMakesOfThemPassStrictly) {
  Png("in/wall_albedo.png", Bark);
  Png("in/wall_normal.png", Waves);
  Png("in/flat_normal.png", Solid(127, 127, 255));
  Png("in/wall_roughness.png", Grain, 1);
  Png(
      "in/leaf_albedo.png",
      [](float u, float v) {
        return Rgba{Bark(u, v)[1], Bark(u, v)[0], 0, Noise(v, u)};
      },
      4);
  Png("in/odd_albedo.png", Bark, 3, 92, 60);
  const std::vector<std::vector<std::string>> ways = {{},
                                                      {"--container", "dds"},
                                                      {"--format", "srgb8", "--filter", "lanczos"},
                                                      {"--container", "png"},
                                                      {"--container", "exr"},
                                                      {"--preset", "desktop"},
                                                      {"--preset", "desktop", "--container", "dds"},
                                                      {"--preset", "mobile"}};
  std::vector<std::string> command = {"check", "--strict", "in"};
  for (const std::vector<std::string>& flags : ways) {
    command.push_back(fmt::format("out{}", command.size()));
    Convert("in", command.back(), flags);
  }
  const RunResult run = Lintex(command);
  EXPECT_EQ(run.exit_code, 0) << run.out;
  EXPECT_THAT(run.err, HasSubstr("54 files checked, 0 failed"));
}

TEST_F(Findings, SrgbTagOnDataIsAnErrorWhenCookedAndANoteInASource) {
  Png("n.png", Waves);
  Png("r.png", Grain);
  for (const std::string format : {"srgb8", "bc7", "astc4x4"}) {
    Convert("n.png", "wall_n.ktx2", {"--role", "color", "--format", format});
    EXPECT_THAT(Found("wall_n.ktx2"), Contains("error color-tag-on-data")) << format;
  }
  Convert("n.png", "unnamed.ktx2", {"--role", "color", "--format", "srgb8"});
  EXPECT_THAT(Found("unnamed.ktx2"), Contains("error color-tag-on-data"));
  Convert("r.png", "wall_roughness.dds", {"--role", "color", "--format", "bc1"});
  EXPECT_THAT(Found("wall_roughness.dds"), ElementsAre("error color-tag-on-data"));
  Convert("n.png", "wall_n.png", {"--role", "color", "--format", "srgb8"});
  EXPECT_THAT(Found("wall_n.png"), Contains("note color-tag-on-data"));
  EXPECT_EQ(Lintex({"check", "wall_n.png", "--strict"}).exit_code, 0);
}

TEST_F(Findings, EightBitColorTaggedLinear) {
  Png("a.png", Bark);
  for (const std::string format : {"u8", "bc1", "bc7", "astc6x6"}) {
    Convert("a.png", "wall_albedo.ktx2", {"--format", format, "--output-transfer", "linear"});
    EXPECT_THAT(Found("wall_albedo.ktx2"), ElementsAre("error color-tagged-linear")) << format;
  }
  Convert("a.png", "wall_albedo.png", {"--format", "u8", "--output-transfer", "linear"});
  EXPECT_THAT(Found("wall_albedo.png"), Contains("warning color-tagged-linear"));
  Convert("a.png", "cooked_as_data_albedo.ktx2", {"--role", "data"});
  EXPECT_THAT(Found("cooked_as_data_albedo.ktx2"), ElementsAre("error color-tagged-linear"));
  Convert("a.png", "unnamed.ktx2", {"--role", "data"});
  EXPECT_THAT(Found("unnamed.ktx2"), ElementsAre("warning color-tagged-linear"));
  Convert("a.png", "wall_albedo.dds", {"--format", "bc7"});
  Relabel("wall_albedo.dds", 98);  // BC7_UNORM
  EXPECT_THAT(Found("wall_albedo.dds"), ElementsAre("warning color-tagged-linear"));
  Convert("a.png", "deep_albedo.ktx2", {"--format", "u16"});
  EXPECT_THAT(Found("deep_albedo.ktx2"), IsEmpty());
}

TEST_F(Findings, UiMayBeUnorm) {
  Png("a.png", Bark);
  for (const std::string name : {"panel_albedo.ktx2", "panel_albedo.dds"}) {
    Convert("a.png", name, {"--role", "ui"});
    EXPECT_THAT(Found(name), IsEmpty());
    EXPECT_EQ(Checked(name)["role"], "ui");
  }
  Relabel("panel_albedo.dds", 28);  // R8G8B8A8_UNORM
  EXPECT_THAT(Found("panel_albedo.dds"), Contains("warning color-tagged-linear"));
  EXPECT_THAT(Found("panel_albedo.dds", {"--role", "ui"}), IsEmpty());
}

TEST_F(Findings, NormalMapThroughACurveEitherWay) {
  for (const auto curve : {FromLinear, ToLinear}) {
    for (const Transfer transfer : {kSrgb, GammaTransfer(2.2)}) {
      Png("wall_n.png", Through(curve, Waves, transfer));
      Png("unnamed.png", Through(curve, Waves, transfer));
      Png("flat_normal.png", Through(curve, Solid(128, 128, 255), transfer));
      Convert("wall_n.png", "wall_n.dds", {"--role", "normal", "--format", "bc5"});
      for (const char* name : {"wall_n.png", "unnamed.png", "flat_normal.png", "wall_n.dds"})
        EXPECT_THAT(Found(name), Contains("error normal-gamma")) << name;
    }
  }
  // The same blue as paint.
  Png("sky_albedo.png", Solid(188, 188, 255));
  EXPECT_THAT(Found("sky_albedo.png"), IsEmpty());
}

TEST_F(Findings, BadVectorsAreCountedAboveOnePercent) {
  const auto with_rows = [](float rows, const Texels& bad) {
    return [=](float u, float v) { return v * 100 < rows ? bad(u, v) : Waves(u, v); };
  };
  Png("long_n.png", with_rows(2, Solid(129, 14, 221)), 3, 100, 100);
  EXPECT_THAT(Found("long_n.png"), ElementsAre("warning normal-length"));
  EXPECT_EQ(FindingOf("long_n.png", "normal-length")["count"], 200);
  Png("inward_n.png", with_rows(3, Solid(255, 128, 120)), 3, 100, 100);
  EXPECT_THAT(Found("inward_n.png"), ElementsAre("warning normal-inward"));
  EXPECT_EQ(FindingOf("inward_n.png", "normal-inward")["count"], 300);
  Png("few_n.png", with_rows(1, Solid(129, 14, 100)), 3, 100, 100);
  EXPECT_THAT(Found("few_n.png"), IsEmpty());
  Png("all_n.png", Solid(129, 14, 221));
  EXPECT_EQ(FindingOf("all_n.png", "normal-length")["count"], kSide * kSide);
}

TEST_F(Findings, OtherLayoutsOfNormalsAreSound) {
  Png("xy_normal.png", [](float u, float v) { return Rgba{Waves(u, v)[0], Waves(u, v)[1], 0, 1}; });
  Png(
      "dxt5_normal.png",
      [](float u, float v) {
        return Rgba{1, Waves(u, v)[1], 0, Waves(u, v)[0]};
      },
      4);
  Png("atlas_normal.png", [](float u, float v) { return u < 0.5F ? Waves(u, v) : Rgba{0, 0, 0, 1}; });
  Png("object_normal.png", [](float u, float v) {
    const float z = 2 * v - 1;
    const float radius = std::sqrt(1 - z * z);
    return Unsigned({radius * Wave(u), radius * Wave(u + 0.125F), z, 1});
  });
  Pfm("signed_normal.pfm", Slope, kSide);
  for (const char* name :
       {"xy_normal.png", "dxt5_normal.png", "atlas_normal.png", "object_normal.png", "signed_normal.pfm"})
    EXPECT_THAT(Found(name), IsEmpty()) << name;
}

TEST_F(Findings, ANormalMapMayBePaddedWithAnyPlainColor) {
  for (const Texels& padding :
       {Solid(255, 255, 255), Solid(128, 128, 128), Solid(255, 0, 255), Solid(60, 60, 60)}) {
    Png("leaf_normal.png", [&](float u, float v) { return u < 0.25F ? Waves(4 * u, v) : padding(u, v); });
    EXPECT_THAT(Found("leaf_normal.png"), IsEmpty()) << padding(0, 0)[1];
    // Padding does not hide a picture.
    Png("bark_normal.png", [&](float u, float v) { return u < 0.25F ? Bark(u, v) : padding(u, v); });
    EXPECT_THAT(Found("bark_normal.png"), Contains("error color-as-normal")) << padding(0, 0)[1];
  }
}

TEST_F(Findings, ColorAndNormalMapsMixedUp) {
  Png("wall_normal.png", Bark);
  Png("wall_albedo.png", Waves);
  Png("rock_n.png", Bark);
  EXPECT_THAT(Found("wall_normal.png"), Contains("error color-as-normal"));
  EXPECT_THAT(Found("wall_albedo.png"), Contains("error normal-as-color"));
  EXPECT_THAT(Found("rock_n.png"), Contains("warning color-as-normal"));
  Png("normalmap_conventions.png", Bark);
  EXPECT_THAT(Found("normalmap_conventions.png"), testing::Each(testing::Not(testing::StartsWith("error"))));

  Png("model/a.png", Bark);
  Png("model/b.png", Waves);
  dir_.Write("model/m.gltf", R"({"asset": {"version": "2.0"}, "images": [{"uri": "a.png"}, {"uri": "b.png"}],
    "textures": [{"source": 0}, {"source": 1}],
    "materials": [{"normalTexture": {"index": 0}, "pbrMetallicRoughness": {"baseColorTexture": {"index": 1}}}]})");
  EXPECT_THAT(Found("model/a.png"), ElementsAre("error color-as-normal"));
  EXPECT_THAT(Found("model/b.png"), ElementsAre("error normal-as-color"));

  // Only a sidecar calls it a normal map, and the firm word in its name is another.
  Png("unity/lightmap_dir.png", Bark);
  dir_.Write("unity/lightmap_dir.png.meta", "TextureImporter:\n  textureType: 1\n");
  EXPECT_THAT(Found("unity/lightmap_dir.png"), Contains("warning color-as-normal"));

  Png("menu/button_normal.png", Bark);
  Png("menu/button_hover.png", Bark);
  EXPECT_THAT(Found("menu/button_normal.png"), IsEmpty());
}

TEST_F(Findings, MipsAveragedInGammaSpace) {
  Png("even.png", Bark);
  Png("odd.png", Bark, 3, 92, 60);
  for (const std::string source : {"even.png", "odd.png"}) {
    for (const std::string filter : {"box", "kaiser"}) {
      for (const auto& [format, srgb] : {std::pair("u8", 29), {"bc1", 72}, {"bc7", 99}}) {
        SCOPED_TRACE(fmt::format("{} {} {}", source, filter, format));
        Convert(source, "wall_albedo.dds", {"--role", "data", "--format", format, "--filter", filter});
        Relabel("wall_albedo.dds", srgb);
        EXPECT_THAT(Found("wall_albedo.dds"), ElementsAre("warning gamma-mips"));
        Convert(source, "wall_albedo.dds", {"--role", "color", "--format", format, "--filter", filter});
        EXPECT_THAT(Found("wall_albedo.dds"), IsEmpty());
      }
    }
  }
}

TEST_F(Findings, WhatACoarseFormatDoesToOurOwnMipsIsNotGammaSpace) {
  dir_.Write("leaf.png", ReadBytes(SourceDir() / "testdata/sample/foliage/leaf_albedo.png"));
  Convert("leaf.png", "leaf_albedo.ktx2", {"--role", "color", "--format", "etc1s"});
  EXPECT_THAT(Found("leaf_albedo.ktx2"), IsEmpty());
}

TEST_F(Findings, ColorThroughACurveTooMany) {
  Png("pale_albedo.png", Through(FromLinear, Bark));
  Png("dark_albedo.png", Through(ToLinear, Bark));
  EXPECT_THAT(Found("pale_albedo.png"), ElementsAre("warning encoded-twice"));
  EXPECT_THAT(Found("dark_albedo.png"), ElementsAre("warning linearized-twice"));
  Convert("pale_albedo.png", "pale_albedo.ktx2");
  EXPECT_THAT(Found("pale_albedo.ktx2"), ElementsAre("warning encoded-twice"));
}

TEST_F(Findings, ValuesThatAreNotFiniteOrOverflowFp16) {
  Pfm(
      "sky.pfm",
      [](float u, float v) {
        const float top_row[] = {NAN, -INFINITY, 76032, 100000};
        return Rgba{v < 0.25F ? top_row[static_cast<int>(u * 4)] : 65504, 2, 1, 1};
      },
      4);
  EXPECT_THAT(Found("sky.pfm"), ElementsAre("error nan", "error infinity", "warning fp16-overflow"));
  EXPECT_THAT(FindingOf("sky.pfm", "infinity")["message"].get<std::string>(), HasSubstr("(1, 0)"));
  EXPECT_EQ(FindingOf("sky.pfm", "nan")["count"], 1);
  EXPECT_EQ(FindingOf("sky.pfm", "fp16-overflow")["count"], 2);

  Convert("sky.pfm", "sky.dds", {"--format", "f16"});
  EXPECT_THAT(Found("sky.dds"), IsEmpty());
  Bytes file = ReadBytes(dir_ / "sky.dds");
  StoreAs<uint16_t>(&file[file.size() - 8], 0x7E00);  // The red of the last mip.
  dir_.Write("sky.dds", file);
  EXPECT_THAT(FindingOf("sky.dds", "nan")["message"].get<std::string>(), HasSubstr("of mip 2"));
}

TEST_F(Findings, JpegNormalMap) {
  REQUIRE_PYTHON();
  Png("n.png", Waves);
  RunTool(dir_.path(),
          {Python(), "-c",
           "from PIL import Image; Image.open('n.png').save('wall_n.jpg', quality=98, subsampling=0)"});
  EXPECT_THAT(Found("wall_n.jpg"), ElementsAre("warning jpeg-normal-map"));
}

TEST_F(Findings, UnusedAlpha) {
  Png("wall_albedo.png", Bark, 4);
  EXPECT_THAT(Found("wall_albedo.png"), ElementsAre("note unused-alpha"));
  Convert("wall_albedo.png", "wall_albedo.dds", {"--format", "bc3"});
  EXPECT_THAT(Found("wall_albedo.dds"), ElementsAre("note unused-alpha"));
  Png(
      "gone_albedo.png",
      [](float u, float v) {
        return Rgba{Bark(u, v)[0], 0.3F, 0.1F, 0};
      },
      4);
  EXPECT_THAT(Found("gone_albedo.png"), ElementsAre("warning zero-alpha"));
}

TEST_F(Findings, SizesThatBlockFormatsCannotTake) {
  Png("wall_albedo.png", Bark, 3, 30, 16);
  EXPECT_THAT(Found("wall_albedo.png"), ElementsAre("note block-size"));
  EXPECT_THAT(FindingOf("wall_albedo.png", "block-size")["fix"].get<std::string>(), HasSubstr("32x16"));
  Convert("wall_albedo.png", "wall_albedo.ktx2", {"--format", "bc7"});
  EXPECT_THAT(Found("wall_albedo.ktx2"), ElementsAre("warning block-size"));
  Convert("wall_albedo.png", "wall_albedo.ktx2", {"--format", "astc6x6"});
  EXPECT_THAT(Found("wall_albedo.ktx2"), IsEmpty());
}

TEST_F(Findings, GrayPackedMap) {
  Png("wall_orm.png", Grain);
  EXPECT_THAT(Found("wall_orm.png"), ElementsAre("warning gray-packed-map"));
  Png("wall_orm.png", [](float u, float v) { return Rgba{1, Noise(u, v), 0, 1}; });
  EXPECT_THAT(Found("wall_orm.png"), IsEmpty());
}

TEST_F(Findings, MeetTheirTargetsOnThePublicSet) {
  REQUIRE_SHARED_DATA();
  REQUIRE_PYTHON();
  const RunResult run = RunTool(
      dir_.path(), {Python(), ToUtf8(SourceDir() / "scripts/check_accuracy.py"), ToUtf8(SharedData("roles")),
                    "--lintex", LintexPath(), "--sample", "5", "--check", "--misses"});
  EXPECT_EQ(run.exit_code, 0) << run.out << run.err;
}

}  // namespace
}  // namespace lintex::test
