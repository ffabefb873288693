// glTF models, written with their textures converted.
#include "gltf/document.h"
#include "gltf/pieces.h"
#include "web/web_support.h"

namespace lintex::test {
namespace {

using Json = nlohmann::json;
using testing::Contains;

// A square that fills the view. Its base color is in the buffer, between two parts of its geometry.
constexpr std::string_view kSquare = R"({
  "asset": {"version": "2.0", "generator": "hand", "extras": {"big": 9007199254740993, "fine": 0.1}},
  "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0, "name": "é"}],
  "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "mode": 5, "material": 0}]}],
  "accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3", "min": [-1, -1, 0], "max": [1, 1, 0]},
                {"bufferView": 2, "componentType": 5126, "count": 4, "type": "VEC2"}],
  "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicRoughnessTexture": {"index": 2},
                                          "metallicFactor": 0.3},
                 "normalTexture": {"index": 1}, "alphaMode": "BLEND"}],
  "textures": [{"source": 0, "extras": 1}, {"source": 1}, {"source": 2}],
  "images": [{"bufferView": 1, "mimeType": "image/png", "name": "paint"}, {"uri": "maps/a%20b.png"}, {"uri": "maps/c.png"}]
})";

class Models : public Cli {
 protected:
  void SetUp() override {
    AddView(std::bit_cast<std::array<uint8_t, 48>>(
        std::array<float, 12>{-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0}));
    AddView(EncodePng(LevelImage(Patchwork({.shape = {64, 64}}, /*has_alpha=*/true))));
    AddView(std::bit_cast<std::array<uint8_t, 32>>(std::array<float, 8>{0, 1, 1, 1, 0, 0, 1, 0}));
    Png("in/maps/a b.png", LevelImage(PaintTexture({.shape = {62, 62}}, [](int x, int y) {
          const auto across = static_cast<float>(std::sin(x * 0.2) / 2),
                     down = static_cast<float>(std::sin(y * 0.3) / 2);
          return Rgba{across / 2 + 0.5F, down / 2 + 0.5F,
                      std::sqrt(1 - across * across - down * down) / 2 + 0.5F, 1};
        })));
    Png("in/maps/c.png", Image8(8, 8, 3, {0, 180, 255}));
    Save();
  }

  void AddView(ByteView bytes) {
    binary.resize(RoundUp<size_t>(binary.size(), 4));
    root["bufferViews"].push_back(
        {{"buffer", 0}, {"byteOffset", binary.size()}, {"byteLength", bytes.size()}});
    Append(binary, bytes);
    root["buffers"][0]["byteLength"] = binary.size();
  }

  // As in/m.glb, and as in/t.gltf with in/data.bin.
  void Save(ByteView other_chunks = {}) const {
    gltf::Pieces chunk;
    chunk.Borrow(binary);
    dir.Write("in/m.glb", gltf::LayOutGlb(root.dump(), std::move(chunk), other_chunks).Join());
    Json text = root;
    text["buffers"][0]["uri"] = "data.bin";
    dir.Write("in/t.gltf", text.dump());
    dir.Write("in/data.bin", binary);
  }

  Json RootOf(std::string_view name) const { return gltf::ReadRoot(ReadBytes(dir / name)); }

  // The bytes of a buffer view of a GLB, or of an extension of one.
  Bytes BytesAt(std::string_view name, const Json& range) const {
    const Bytes file = ReadBytes(dir / name);
    EXPECT_EQ(range["buffer"], 0);
    const ByteView bytes =
        Slice(gltf::ReadChunks(file).binary.value_or(ByteView()), range["byteOffset"], range["byteLength"]);
    return {bytes.begin(), bytes.end()};
  }
  Bytes ImageAt(std::string_view name, const Json& index) const {
    const Json model = RootOf(name);
    return BytesAt(name,
                   model["bufferViews"][model["images"][index.get<size_t>()].at("bufferView").get<size_t>()]);
  }
  std::string FormatOfTexture(std::string_view name, size_t texture) const {
    const Json source = RootOf(name)["textures"][texture]["extensions"]["KHR_texture_basisu"]["source"];
    return DecodeKtx2(ImageAt(name, source), {}).stored_format.value_or(TexelFormat()).Name();
  }

  // Of the models, in the order of their names.
  std::vector<std::string> Statuses(std::string_view line, int exit_code = 0) const {
    std::vector<std::string> statuses;
    for (const Json& file : Files(line, exit_code)) {
      if (IsListed(LowerExtension(file["input"].get<std::string>()), ".glb .gltf"))
        statuses.push_back(file["status"]);
    }
    return statuses;
  }

  Json root = Json::parse(kSquare);
  Bytes binary;
};

TEST_F(Models, TexturesAreConvertedByTheirSlots) {
  for (const char* input : {"in/m.glb", "in/t.gltf"}) {
    const Json report = Files(fmt::format("convert {} -o in/small.glb", input)).back();
    const Json made = RootOf("in/small.glb");
    EXPECT_EQ(FormatOfTexture("in/small.glb", 0), "ETC1S_RGB_AAA_SRGB");
    EXPECT_EQ(FormatOfTexture("in/small.glb", 1), "UASTC_RGB_UNORM");
    EXPECT_EQ(made["textures"][0],
              Json::parse(R"({"extras": 1, "extensions": {"KHR_texture_basisu": {"source": 0}}})"));
    EXPECT_EQ(made["images"][0],
              Json::parse(R"({"bufferView": 1, "mimeType": "image/ktx2", "name": "paint"})"));
    EXPECT_EQ(made["extensionsUsed"], Json({"KHR_texture_basisu"}));
    EXPECT_EQ(made["extensionsRequired"], made["extensionsUsed"]);
    EXPECT_EQ(ReadText(dir / "in/small.glb").find("PNG"), std::string::npos);
    EXPECT_EQ(report["model"]["download_after"], fs::file_size(dir / "in/small.glb"));
    EXPECT_EQ(report["model"]["gpu_before"], 64 * 64 * 16 / 3 + 62 * 62 * 16 / 3 + 8 * 8 * 16 / 3);
    EXPECT_EQ(report["model"]["gpu_after"], 16 * (2 * (256 + 64 + 16 + 4 + 3) + 4 + 3));
  }
  EXPECT_THAT(Lintex("convert in/m.glb -o s.glb").err,
              testing::ContainsRegex("1 model .download .* kB -> .* kB, GPU memory 42.7 kB -> 11.1 kB"));
}

TEST_F(Models, AllElseSurvives) {
  AddView(AsBytes("Draco's bytes"));
  root["meshes"][0]["primitives"][0]["extensions"]["KHR_draco_mesh_compression"] = {{"bufferView", 3}};
  AddView(AsBytes("meshopt's bytes"));
  const Json packed = root["bufferViews"][4];
  root["bufferViews"][4] = {{"buffer", 2},
                            {"byteOffset", 12},
                            {"byteLength", 99},
                            {"extensions", {{"EXT_meshopt_compression", packed}}}};
  root["buffers"][1] = {{"uri", "data:application/octet-stream;base64,AAECAw=="}, {"byteLength", 4}};
  root["buffers"][2] =
      Json::parse(R"({"byteLength": 111, "extensions": {"EXT_meshopt_compression": {"fallback": true}}})");
  root["bufferViews"][5] = {{"buffer", 1}, {"byteOffset", 1}, {"byteLength", 2}};
  root["bufferViews"][6] = {{"buffer", 0}, {"byteOffset", 4}, {"byteLength", 8}};
  root["extensions"]["ACME_sound"] = {{"bufferView", 5}, {"uri", "bell.ogg"}};
  Save(AsBytes(std::string_view("\4\0\0\0ACMEmine", 12)));
  EXPECT_THAT(Codes(Files("convert in/m.glb -o s.glb").back()), testing::ElementsAre("passed-over"));

  const Json made = RootOf("s.glb");
  for (const char* key : {"scenes", "nodes", "meshes", "accessors", "materials", "extensions"})
    EXPECT_EQ(made[key], root[key]) << key;
  EXPECT_EQ(made["asset"]["extras"], root["asset"]["extras"]);
  const Json& views = made["bufferViews"];
  for (const size_t view : {0, 2, 3, 6}) {
    EXPECT_EQ(BytesAt("s.glb", views[view]), BytesAt("in/m.glb", root["bufferViews"][view]));
    EXPECT_EQ(views[view]["byteOffset"].get<int>() % 4, 0);
  }
  EXPECT_EQ(AsText(BytesAt("s.glb", views[4]["extensions"]["EXT_meshopt_compression"])), "meshopt's bytes");
  EXPECT_EQ(views[4]["byteOffset"], 12);
  EXPECT_EQ(made["buffers"][views[4]["buffer"].get<size_t>()], root["buffers"][2]);
  EXPECT_EQ(BytesAt("s.glb", views[5]), Bytes({1, 2}));
  EXPECT_TRUE(ReadText(dir / "s.glb").ends_with("ACMEmine"));
  EXPECT_THAT(Lintex("convert in/m.glb -o s.gltf").err, testing::HasSubstr("only a GLB can hold"));
}

TEST_F(Models, TheJoinedBufferIsNotMarkedAsMeshoptsFallback) {
  root["buffers"][0]["extensions"] = Json::parse(R"({"EXT_meshopt_compression": {"fallback": true}})");
  root["buffers"][0]["name"] = "kept";
  Save();
  Files("convert in/t.gltf -o s.glb");
  const Json buffer = RootOf("s.glb")["buffers"][0];
  EXPECT_FALSE(buffer.contains("extensions"));
  EXPECT_EQ(buffer["name"], "kept");
}

TEST_F(Models, WhatAnExtensionReadsAsAPictureStaysOne) {
  const Bytes original = ImageAt("in/m.glb", 0);
  root["extensions"] = Json::parse(R"({"VRMC_vrm": {"meta": {"thumbnailImage": 0}}})");
  Save();
  Files("convert in/m.glb -o s.glb");
  EXPECT_EQ(ImageAt("s.glb", 0), original);
  EXPECT_EQ(FormatOfTexture("s.glb", 0), "ETC1S_RGB_AAA_SRGB");

  root["extensions"] = Json::parse(R"({"VRM": {"meta": {"texture": 0}}})");
  Save();
  Files("convert in/m.glb -o s.glb");
  EXPECT_EQ(ImageAt("s.glb", RootOf("s.glb")["textures"][0].at("source")), original);
}

TEST_F(Models, AsPngTheyAreOnlyResized) {
  for (const char* flags : {"--container png", "--format same"}) {
    Files(fmt::format("convert in/m.glb -o s.glb --max-size 32 {}", flags));
    const Json made = RootOf("s.glb");
    EXPECT_EQ(made["textures"], root["textures"]);
    EXPECT_FALSE(made.contains("extensionsUsed") || made.contains("extensionsRequired"));
    const SourceImage color = DecodePng(ImageAt("s.glb", 0), {});
    EXPECT_EQ(color.shape.width, 32);
    EXPECT_EQ(color.pixels.layout().type, SampleType::kU8);
    EXPECT_EQ(Codes8(color.pixels, 10, 3),
              Codes8(DecodePng(ImageAt("in/m.glb", 0), {}).pixels, 20, 6));  // It is flat there.
    EXPECT_THAT(Codes8(DecodePng(ImageAt("s.glb", 2), {}).pixels), testing::ElementsAre(0, 180, 255, 255));
  }
}

TEST_F(Models, AsWebpTheyTakeItsExtensionWithOrWithoutAFallback) {
  Files("convert in/m.glb -o s.glb --container webp");
  Json made = RootOf("s.glb");
  EXPECT_EQ(made["textures"][1], Json::parse(R"({"extensions": {"EXT_texture_webp": {"source": 1}}})"));
  EXPECT_EQ(made["images"][1]["mimeType"], "image/webp");
  EXPECT_TRUE(HasText(ImageAt("s.glb", 1), 8, "WEBP"));
  EXPECT_EQ(made["extensionsRequired"], Json({"EXT_texture_webp"}));

  Files("convert s.glb -o smaller.glb --format same --max-size 16");
  EXPECT_EQ(RootOf("smaller.glb")["textures"], made["textures"]);
  EXPECT_EQ(EstimateDecodedSize(ImageAt("smaller.glb", 0), ".webp").texels, 16 * 16);

  Files("convert in/m.glb -o s.glb --container webp --keep-fallback");
  made = RootOf("s.glb");
  EXPECT_EQ(made["extensionsUsed"], Json({"EXT_texture_webp"}));
  EXPECT_FALSE(made.contains("extensionsRequired"));
  EXPECT_EQ(ImageAt("s.glb", made["textures"][0]["source"]), ImageAt("in/m.glb", 0));
}

TEST_F(Models, AJpegThatIsOnlyResizedStaysOne) {
  Files("convert in/maps/c.png -o in/maps --container jpeg --role data");
  root["images"][2]["uri"] = "maps/c.jpg";
  Save();
  Files("convert in/t.gltf -o s.gltf --format same --max-size 4");
  EXPECT_EQ(RootOf("s.gltf")["images"][2], Json::parse(R"({"uri": "s.2.jpg", "mimeType": "image/jpeg"})"));
  const Image jpeg = LoadImage(dir / "s.2.jpg").pixels;
  EXPECT_EQ(jpeg.width(), 4);
  EXPECT_NEAR(Codes8(jpeg)[1], 180, 2);
  Files("convert in/t.gltf -o s.gltf --format same --max-size 16");
  EXPECT_EQ(ReadBytes(dir / "s.2.jpg"), ReadBytes(dir / "in/maps/c.jpg"));
}

TEST_F(Models, APaletteUnderANearestSamplerKeepsEveryTexel) {
  for (const auto& [width, height] : {std::pair(8, 8), {256, 1}}) {
    const Image palette = NoiseImage(width, height, {SampleType::kU8, 3}, 5);
    Png("in/maps/palette.png", palette);
    root["images"][3] = {{"uri", "maps/palette.png"}};
    root["samplers"][0] = {{"magFilter", 9728}, {"minFilter", 9728}};
    root["textures"][3] = {{"source", 3}, {"sampler", 0}};
    root["materials"][1]["pbrMetallicRoughness"]["baseColorTexture"]["index"] = 3;
    Save();
    Files("convert in/m.glb -o s.glb");
    const Image kept = DecodePng(ImageAt("s.glb", RootOf("s.glb")["textures"][3].at("source")), {}).pixels;
    ASSERT_EQ(std::pair(kept.width(), kept.height()), std::pair(width, height));
    for (int i = 0; i < width * height; ++i)
      ASSERT_EQ(Codes8(kept, i % width, i / width), Codes8(palette, i % width, i / width)) << i;
  }
}

TEST_F(Models, OneThatGrowsGetsANote) {
  EXPECT_THAT(Codes(Files("convert in/m.glb -o s.glb --keep-fallback").back()), Contains("model-grew"));
  EXPECT_THAT(Codes(Files("convert in/m.glb -o s.glb --container png --max-size 8").back()),
              testing::IsEmpty());
}

TEST_F(Models, TheFallbackIsTheOriginal) {
  Files("convert in/m.glb -o s.glb --keep-fallback");
  const Json made = RootOf("s.glb");
  EXPECT_FALSE(made.contains("extensionsRequired"));
  EXPECT_EQ(ImageAt("s.glb", made["textures"][0]["source"]), ImageAt("in/m.glb", 0));
  EXPECT_EQ(ImageAt("s.glb", made["textures"][1]["source"]), ReadBytes(dir / "in/maps/a b.png"));
  EXPECT_EQ(FormatOfTexture("s.glb", 0), "ETC1S_RGB_AAA_SRGB");
  // A texture that has the extension is left alone.
  EXPECT_THAT(Codes(Files("convert s.glb -o again.glb").back()), Contains("passed-over"));
  EXPECT_EQ(RootOf("again.glb")["textures"], made["textures"]);
  EXPECT_THAT(Codes(Files("convert in/m.glb -o s.glb --keep-fallback --format same --max-size 8").back()),
              Contains("option-unused"));
}

TEST_F(Models, ExactAndUnknownTexturesStayAndOtherFormatsGo) {
  root["meshes"][0]["primitives"][0]["extensions"] =
      Json::parse(R"({"EXT_mesh_features": {"featureIds": [{"texture": {"index": 3}}]}})");
  root["textures"][3] = {{"source", 2}};
  root["textures"][4] = {{"source", 3}};
  root["images"][3] = {{"uri", "odd.png"}};
  root["textures"][1]["extensions"]["EXT_texture_webp"]["source"] = 4;
  root["images"][4] = {{"uri", "b.webp"}};
  root["extensionsUsed"] = {"EXT_texture_webp", "EXT_mesh_features"};
  Color("in/odd.png");
  dir.Write("in/b.webp", "never read");
  Save();
  EXPECT_THAT(Codes(Files("convert in/m.glb -o s.glb").back()), Contains("passed-over"));
  const Json made = RootOf("s.glb");
  EXPECT_EQ(made["textures"][3], root["textures"][3]);
  EXPECT_EQ(ImageAt("s.glb", 2), ReadBytes(dir / "in/maps/c.png"));
  // One of its uses is exact, so its conversion is too.
  EXPECT_THAT(Codes8(DecodePng(ImageAt("s.glb", made["textures"][2].at("source")), {}).pixels),
              testing::ElementsAre(0, 180, 255, 255));
  EXPECT_EQ(ImageAt("s.glb", 3), ReadBytes(dir / "in/odd.png"));
  EXPECT_EQ(made["extensionsUsed"], Json({"EXT_mesh_features", "KHR_texture_basisu"}));
  EXPECT_EQ(ImageAt("s.glb", 4), ImageAt("s.glb", 1));
}

TEST_F(Models, AnImageThatIsBothColorAndDataStays) {
  root["materials"][0]["emissiveTexture"]["index"] = 2;
  Save();
  Files("convert in/m.glb -o s.glb");
  EXPECT_EQ(ImageAt("s.glb", RootOf("s.glb")["textures"][2].at("source")), ReadBytes(dir / "in/maps/c.png"));
}

TEST_F(Models, NothingIsWrittenOfOneThatFails) {
  const auto error = [&](std::string_view flags) {
    const RunResult run = Lintex(fmt::format("convert in/t.gltf -o out/s.gltf{}", flags));
    EXPECT_NE(run.exit_code, 0);
    EXPECT_FALSE(fs::exists(dir / "out"));
    return run.err;
  };
  using testing::HasSubstr;
  EXPECT_THAT(error(" --format bc7"), HasSubstr("does not allow BC7"));
  EXPECT_THAT(error(" --round-size none"), HasSubstr("multiple of 4"));
  EXPECT_THAT(error(" --primaries p3"), HasSubstr("other than sRGB"));
  EXPECT_THAT(error(" --output-alpha premultiplied"), HasSubstr("premultiplied"));
  EXPECT_THAT(error(" --container dds"), HasSubstr("use --container ktx2, webp or png"));
  EXPECT_THAT(error(" --container png --primaries p3"), HasSubstr("other than sRGB"));
  EXPECT_THAT(error(" --pad"), HasSubstr("--pad"));
  EXPECT_THAT(error(" --role ui"), HasSubstr("glTF takes only sRGB color there"));
  EXPECT_THAT(error(" --role color"), HasSubstr("glTF takes only linear data there"));
  root["bufferViews"][2]["byteLength"] = 1 << 20;
  Save();
  EXPECT_THAT(error(""), HasSubstr("truncated"));
  dir.Write("in/maps/c.png", "no picture");
  EXPECT_THAT(error(""), HasSubstr("t.gltf: it is not written, since its image c.png failed"));
  fs::remove(dir / "in/maps/c.png");
  EXPECT_THAT(error(""), HasSubstr("not found"));
  EXPECT_EQ(Lintex("convert in -o out --keep-fallback").exit_code, 2);
  EXPECT_EQ(Lintex("convert in -o out --no-loose-copies").exit_code, 2);
}

TEST_F(Models, NoSourceIsWrittenOver) {
  dir.Write("in/other.bin", "an artist's");
  fs::copy(dir / "in/m.glb", dir / "in/copy.glb");
  const std::vector<std::string> before = FilesBelow(dir / "in");
  for (const char* output : {"in/t.gltf --force", "in/data.gltf --force", "in/other.gltf", "in/copy.glb"})
    EXPECT_EQ(Lintex(fmt::format("convert in/t.gltf -o {}", output)).exit_code, 1) << output;
  EXPECT_EQ(FilesBelow(dir / "in"), before);
  for (int run = 0; run < 2; ++run) Files("convert in/t.gltf -o in/new.gltf");
  EXPECT_THAT(Statuses("convert in -o in --models", 1), testing::Each("failed"));
  EXPECT_EQ(ReadBytes(dir / "in/data.bin"), binary);
  EXPECT_EQ(ReadBytes(dir / "in/m.glb"), ReadBytes(dir / "in/copy.glb"));
}

TEST_F(Models, AFolderIsRewrittenIncrementally) {
  using testing::ElementsAre;
  const std::string line = "convert in -o out --models --prune";
  EXPECT_THAT(Statuses("inspect in -o out --models"), ElementsAre("inspected", "inspected"));
  EXPECT_THAT(Statuses(line + " --depfile d"), ElementsAre("converted", "converted"));
  EXPECT_THAT(Outputs(), ElementsAre("m.glb", "m/paint.ktx2", "maps/a b.ktx2", "maps/c.ktx2", "t.bin",
                                     "t.gltf", "t/paint.ktx2"));
  EXPECT_EQ(RootOf("out/t.gltf")["images"][1]["uri"], "maps/a%20b.ktx2");
  EXPECT_THAT(ReadText(dir / "d"), testing::HasSubstr("out/t.gltf: \\\n  in/data.bin"));
  EXPECT_THAT(Statuses(line), ElementsAre("unchanged", "unchanged"));
  fs::remove(dir / "out/t.bin");
  EXPECT_THAT(Statuses(line), ElementsAre("unchanged", "converted"));
  binary[0] = 1;
  dir.Write("in/data.bin", binary);
  EXPECT_THAT(Statuses(line), ElementsAre("unchanged", "converted"));
  EXPECT_THAT(Statuses(line + " --rdo 5 --max-size 16"), ElementsAre("converted", "converted"));
  Files("convert in -o out --preset web --prune");
  EXPECT_THAT(Outputs(), Contains("t.bin"));
  fs::remove(dir / "in/t.gltf");
  Files(line);
  EXPECT_THAT(Outputs(), ElementsAre("m.glb", "m/paint.ktx2", "maps/a b.ktx2", "maps/c.ktx2"));

  root["images"][2]["uri"] = "../private.png";
  Color("private.png");
  Save();
  EXPECT_THAT(Lintex(line).err, testing::HasSubstr("outside the input folders"));
}

TEST_F(Models, ThreeJsRendersThemLikeTheOriginal) {
  REQUIRE_THREE();
  REQUIRE_TOOL("chromium");
  for (const char* line : {"in/m.glb -o s.glb", "in/m.glb -o s.gltf --keep-fallback", "in -o out --models",
                           "in/m.glb -o webp.glb --container webp", "in/m.glb -o wrong.glb --flip-green"})
    Files(fmt::format("convert {}", line));
  const RunResult run = RunScript(
      dir, "browse.mjs", {"render.js", "in/m.glb", "s.glb", "s.gltf", "out/t.gltf", "webp.glb", "wrong.glb"});
  ASSERT_EQ(run.exit_code, 0) << run.err;
  const Bytes original = ReadBytes(dir / "in/m.glb.rgba");
  const auto mean_difference = [&](const std::string& model) {
    const Bytes pixels = ReadBytes(dir / (model + ".rgba"));
    double sum = 0;
    for (size_t at = 0; at < original.size(); ++at) sum += std::abs(original[at] - pixels.at(at));
    return sum / static_cast<double>(original.size());
  };
  for (const char* model : {"s.glb", "s.gltf", "out/t.gltf", "webp.glb"})
    EXPECT_LT(mean_difference(model), 2) << model;
  EXPECT_GT(mean_difference("wrong.glb"), 3);  // So the comparison does see a fault.
}

}  // namespace
}  // namespace lintex::test
