// Roles from materials, and the images of models.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "base/json.h"
#include "evidence/readers.h"
#include "lintex/convert.h"
#include "support/images.h"
#include "usage/samples.h"

namespace lintex::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// One image, as texture 0 of `materials`.
std::string Gltf(std::string_view uri, std::string_view materials, std::string_view sampler = "{}") {
  return fmt::format(
      R"({{"images": [{{"uri": "{}"}}], "samplers": [{}], "textures": [{{"source": 0, "sampler": 0}}],
                         "materials": [{}]}})",
      uri, sampler, materials);
}
constexpr std::string_view kOcclusion = R"({"name": "Wood", "occlusionTexture": {"index": 0}})";
constexpr std::string_view kEmissive = R"({"emissiveTexture": {"index": 0}})";

std::string BaseColor(std::string_view more = "") {
  return fmt::format(R"({{{}"pbrMetallicRoughness": {{"baseColorTexture": {{"index": 0}}}}}})", more);
}
std::string InExtension(std::string_view slot) {
  return fmt::format(R"({{"extensions": {{"KHR_materials_any": {{"{}": {{"index": 0}}}}}}}})", slot);
}

Bytes Glb(std::string_view json, std::string_view binary) {
  Bytes bytes;
  Append(bytes, "glTF");
  for (const size_t word : {size_t{2}, 28 + json.size() + binary.size(), json.size()})
    AppendLittle(bytes, static_cast<uint32_t>(word));
  Append(bytes, "JSON" + std::string(json));
  AppendLittle(bytes, static_cast<uint32_t>(binary.size()));
  Append(bytes, std::string("BIN\0", 4).append(binary));
  return bytes;
}

std::vector<MaterialImage> Parse(std::string_view extension, std::string_view text) {
  return FindMaterialReader(MaterialKind::kModel, extension)->parse({AsBytes(text)});
}

class Materials : public testing::Test {
 protected:
  // The decision for a.png beside this material.
  Usage With(std::string_view extension, std::string_view text, const SourceImage& source = Painted()) {
    const std::string folder = fmt::format("case{}/", ++cases_);
    dir_.Write(folder + "m" + std::string(extension), text);
    return Decide(dir_.Write(folder + "a.png", ""), source);
  }
  Usage WithGltf(std::string_view materials, std::string_view sampler = "{}") {
    return With(".gltf", Gltf("a.png", materials, sampler));
  }
  Usage WithMtlx(std::string_view body) {
    return With(".mtlx", fmt::format("<materialx>{}</materialx>", body));
  }

  TempDir dir_;
  int cases_ = 0;
};

TEST_F(Materials, GltfSlotsSettleTheRole) {
  const std::pair<const char*, const char*> slots[] = {
      {"sheenColorTexture", "color"},       {"specularColorTexture", "color"},
      {"diffuseTexture", "color"},          {"specularGlossinessTexture", "color"},
      {"clearcoatNormalTexture", "normal"}, {"clearcoatRoughnessTexture", "data"},
      {"transmissionTexture", "data"},      {"thicknessTexture", "data"},
      {"anisotropyTexture", "data"},        {"specularTexture", "data"}};
  for (const auto& [slot, role] : slots) EXPECT_EQ(Summary(WithGltf(InExtension(slot))), role) << slot;
  EXPECT_EQ(Summary(WithGltf(R"({"normalTexture": {"index": 0}})")), "normal");

  const Usage occlusion = WithGltf(kOcclusion);
  EXPECT_EQ(Summary(occlusion), "data");
  EXPECT_EQ(occlusion.reason, "occlusionTexture of material 'Wood' in m.gltf");
  EXPECT_TRUE(occlusion.under_gltf);
  EXPECT_FALSE(occlusion.reads_beyond_red);
  EXPECT_TRUE(WithGltf(InExtension("thicknessTexture")).reads_beyond_red);
}

TEST_F(Materials, GltfAlphaIsCoverageOnlyWhereItMasksOrBlends) {
  const std::string mask = BaseColor(R"("alphaMode": "MASK", "alphaCutoff": 0.25, )");
  EXPECT_EQ(WithGltf(BaseColor()).alpha_holds.value, AlphaContent::kUnread);
  EXPECT_EQ(WithGltf(InExtension("specularGlossinessTexture")).alpha_holds.value, AlphaContent::kData);
  EXPECT_EQ(WithGltf(BaseColor(R"("alphaMode": "BLEND", )")).alpha_holds.value, AlphaContent::kOpacity);
  EXPECT_EQ(WithGltf(BaseColor(R"("alphaMode": "BLEND", )")).alpha_cutoff, std::nullopt);
  EXPECT_EQ(WithGltf(BaseColor(R"("alphaMode": "MASK", )")).alpha_cutoff, 0.5);
  EXPECT_EQ(WithGltf(mask + "," + BaseColor()).alpha_holds.value, AlphaContent::kOpacity);
  EXPECT_EQ(WithGltf(mask + "," + BaseColor()).alpha_cutoff, 0.25);
  EXPECT_EQ(With(".gltf", Gltf("a.png", mask), Gray(3)).alpha_cutoff, std::nullopt);
}

TEST_F(Materials, GltfTestsTheTexturesAlphaTimesItsFactor) {
  const auto cutoff = [&](double factor) {
    return WithGltf(
               fmt::format(
                   R"({{"alphaMode": "MASK", "pbrMetallicRoughness": {{"baseColorFactor": [1, 1, 1, {}], "baseColorTexture": {{"index": 0}}}}}})",
                   factor))
        .alpha_cutoff;
  };
  EXPECT_EQ(cutoff(0.7), 0.5 / 0.7);
  EXPECT_EQ(cutoff(0.4), std::nullopt);  // No texel passes.
  EXPECT_EQ(cutoff(0), std::nullopt);
}

TEST_F(Materials, GltfVendorExtensionsHaveSlotsToo) {
  const auto role = [&](std::string_view extension, std::string_view slot) {
    return Summary(
        WithGltf(fmt::format(R"({{"extensions": {{"{}": {{"{}": {{"index": 0}}}}}}}})", extension, slot)));
  };
  EXPECT_EQ(role("MSFT_packing_occlusionRoughnessMetallic", "occlusionRoughnessMetallicTexture"), "data");
  EXPECT_EQ(role("MSFT_packing_occlusionRoughnessMetallic", "roughnessMetallicOcclusionTexture"), "data");
  EXPECT_EQ(role("MSFT_packing_occlusionRoughnessMetallic", "normalTexture"), "normal");
  EXPECT_EQ(role("MSFT_packing_normalRoughnessMetallic", "normalRoughnessMetallicTexture"), "data");
  EXPECT_EQ(role("ADOBE_materials_clearcoat_specular", "clearcoatIorTexture"), "data");
  EXPECT_EQ(
      Summary(With(".gltf",
                   R"({"images": [{"uri": "a.png"}], "textures": [{"source": 0}], "meshes": [{"primitives":
      [{"extensions": {"EXT_mesh_features": {"featureIds": [{"texture": {"index": 0}}]}}}]}]})")),
      "data");
}

TEST_F(Materials, GltfFallbacksAreGroupedWithTheBestSourceFirst) {
  for (const char* name : {"a.ktx2", "a.webp", "a.png", "b.png"}) dir_.Write(name, "");
  const Model model = ReadModel(dir_.Write("m.gltf", R"({
      "images": [{"uri": "a.ktx2"}, {"uri": "a.webp"}, {"uri": "a.png"}, {"uri": "b.png"}],
      "textures": [{"source": 3}, {"source": 2, "extensions": {"EXT_texture_webp": {"source": 1}, "KHR_texture_basisu": {"source": 0}}}]})"));
  EXPECT_THAT(model.alternatives, ElementsAre(ElementsAre(dir_ / "a.png", dir_ / "a.webp", dir_ / "a.ktx2")));
}

TEST_F(Materials, AHugeFileIsRefusedUnread) {
  const std::pair<const char*, const char*> cases[] = {{"m.mtl", "the limit for such a file is 16 MiB"},
                                                       {"m.mtlx", "the limit for such a file is 32 MiB"},
                                                       {"m.gltf", "starts with zeros"}};
  for (const auto& entry : cases) {
    const fs::path path = dir_.Write(entry.first, "");
    fs::resize_file(path, 300 << 20);  // Sparse.
    EXPECT_THAT(ErrorOf([&] { ReadModel(path); }), HasSubstr(entry.second));
  }
  EXPECT_EQ(Decide(dir_.Write("a.png", ""), Painted()).findings.at(0).code, "unreadable-material");
}

TEST_F(Materials, GltfValuesEditedByHandAreReadOrRefused) {
  EXPECT_EQ(WithGltf(BaseColor(R"("alphaMode": "Mask ", "alphaCutoff": "0.25", )")).alpha_cutoff, 0.25);
  EXPECT_EQ(Summary(WithGltf(R"({"occlusionTexture": {"index": "0"}})")), "data");
  EXPECT_THAT(WithGltf(BaseColor(R"("alphaMode": "CUTOUT", )")).findings.at(0).message,
              HasSubstr("'CUTOUT', not OPAQUE"));
}

TEST_F(Materials, WrapIsTakenWhereBothAxesAgree) {
  EXPECT_EQ(WithGltf(kOcclusion).wrap, Wrap::kRepeat);
  EXPECT_EQ(WithGltf(kOcclusion, R"({"wrapS": 33648, "wrapT": 33648})").wrap, Wrap::kMirror);
  EXPECT_EQ(WithGltf(kOcclusion, R"({"wrapS": 33071})").wrap, std::nullopt);
  EXPECT_EQ(With(".mtl", "map_Kd -clamp on a.png").wrap, Wrap::kClamp);
}

TEST_F(Materials, ColorAndDataAtOnceIsAnErrorUntilARoleIsForced) {
  dir_.Write("set/lamp.gltf", Gltf("a.png", kEmissive));
  dir_.Write("set/table.mtl", "newmtl Top\nmap_Pr a.png");
  EvidenceQuery query{dir_.Write("set/a.png", "")};
  EXPECT_THAT(ErrorOf([&] { SettleUsage(EvidenceFinder().Gather(query), Gray()); }),
              AllOf(HasSubstr("emissiveTexture of material 0 in lamp.gltf"),
                    HasSubstr("map_Pr of material 'Top' in table.mtl")));
  query.forced = ForcedRole{Role::kData, "rule"};
  EXPECT_EQ(Summary(SettleUsage(EvidenceFinder().Gather(query), Gray())), "data");
  EXPECT_TRUE(SettleUsage(EvidenceFinder().Gather(query), Gray()).under_gltf);
}

TEST_F(Materials, DataInAlphaIsNoConflict) {
  const Usage sheen = WithGltf(InExtension("sheenRoughnessTexture") + "," + InExtension("sheenColorTexture"));
  EXPECT_EQ(Summary(sheen), "color");
  EXPECT_EQ(sheen.alpha_holds.value, AlphaContent::kData);
  EXPECT_EQ(Summary(With(".mtl", "map_Ka a.png\nmap_Kd a.png\nmap_d a.png", Gray())), "color");
}

TEST_F(Materials, MtlSlotsAndOptions) {
  EXPECT_EQ(Summary(With(".mtl", "\tMAP_KD\t-s 2 2 -o 0.5 -blendu off \"a.png\"", Gray())), "color");
  EXPECT_EQ(Summary(With(".mtl", "map_Ns a.png # shine")), "data");
  EXPECT_EQ(Summary(With(".mtl", "map_d a.png", Gray())), "data");
  EXPECT_EQ(Summary(With(".mtl", "norm a.png")), "normal");
  EXPECT_EQ(Summary(With(".mtl", "bump a.png -bm 0.5", Gray())), "data");
  EXPECT_EQ(With(".mtl", "map_Bump -bm 1.0 a.png", Normals()).role, Role::kNormal);
  // The original format has no slot for normals, so exporters also use this one.
  EXPECT_EQ(With(".mtl", "map_Disp a.png", Normals()).role, Role::kNormal);
  EXPECT_EQ(Summary(With(".mtl", "disp a.png", Gray())), "data");
  EXPECT_EQ(Summary(With(".mtl", "map_Ks a.png")), "color");
  EXPECT_EQ(Summary(With(".mtl", "map_Ks a.png", Gray())), "data?");
  EXPECT_EQ(With(".mtl", "map_Kd -colorspace linear a.png").color_space, ColorSpace{{Curve::kLinear}});
}

TEST(Mtl, NamesAreToldFromOptionsAndJoinedLines) {
  const std::pair<const char*, const char*> cases[] = {
      {"map_Kd Material #25 - b.png\n# map_Kd c.png\nKd 1 1 1", "Material #25 - b.png"},
      {"bump -bm 0.5 01 wall.png", "01 wall.png"},
      {"bump -bm 0.5 2 wall.png", "2 wall.png"},
      {"map_Kd -s 2 2 01 wall.png", "01 wall.png"},
      {"map_Kd -o 0 0 0 -mm 0 1 3 wall.png", "3 wall.png"},
      {"map_Kd -s 1,5 1,5 1,0 x.png", "x.png"},
      {"map_Kd -s 1 1 1 \\\r\n  -clamp on\\\n my \\\n wall.png", "my wall.png"},
      {"# a comment \\\nmap_Kd x.png", "x.png"},
      {"map_Ka C:\\art\\\nmap_Kd x.png", "x.png"}};
  for (const auto& [text, name] : cases) {
    const std::vector<MaterialImage> images = Parse(".mtl", text);
    ASSERT_FALSE(images.empty()) << text;
    EXPECT_EQ(images.back().name, name) << text;
  }
}

std::string MtlxImage(std::string_view type, std::string_view attributes = "") {
  return fmt::format(
      R"(<image name="i" type="{}"><input name="file" type="filename" value="a.png" {}/></image>)", type,
      attributes);
}
std::string MtlxShader(std::string_view input, std::string_view type, std::string_view source) {
  return fmt::format(
      R"(<standard_surface name="s" type="surfaceshader"><input name="{}" type="{}" {}/></standard_surface>)",
      input, type, source);
}

TEST_F(Materials, MaterialXFollowsTheGraph) {
  const std::string color = MtlxImage("color3");
  const std::string from_n = R"(nodename="n")";
  const auto node = [](const char* category, const char* input, const char* type) {
    return fmt::format(R"(<{0} name="n"><input name="{1}" type="{2}" nodename="i"/></{0}>)", category, input,
                       type);
  };
  const Usage base = WithMtlx("<nodegraph name='g'>" + color + "<output name='o' nodename='i'/></nodegraph>" +
                              MtlxShader("base_color", "color3", "nodegraph='g' output='o'"));
  EXPECT_EQ(base.reason, "input 'base_color' of 's' in m.mtlx");
  EXPECT_EQ(Summary(base), "color");
  EXPECT_EQ(
      Summary(WithMtlx(color + node("extract", "in", "color3") + MtlxShader("metalness", "float", from_n))),
      "data");
  EXPECT_EQ(Summary(WithMtlx(MtlxImage("vector3") + node("normalmap", "in", "vector3"))), "normal");
  EXPECT_EQ(Summary(WithMtlx(MtlxImage("float") + node("heighttonormal", "in", "float") +
                             MtlxShader("normal", "vector3", from_n))),
            "data");
  EXPECT_EQ(Summary(WithMtlx(MtlxImage("float") + node("mix", "mix", "float") +
                             MtlxShader("base_color", "color3", from_n))),
            "data");
  const std::string cycle =
      "<add name='n'><input name='a' nodename='n'/><input name='b' nodename='i'/></add>";
  EXPECT_EQ(Summary(WithMtlx(color + cycle + MtlxShader("coat", "float", from_n))), "data");
}

TEST_F(Materials, MaterialXNamesTheColorSpaceInEveryStandardWay) {
  const std::string shader = MtlxShader("base_color", "color3", "nodename='i'");
  const auto in_document = [&](std::string_view space, const std::string& body) {
    return With(".mtlx", fmt::format("<materialx colorspace='{}'>{}</materialx>", space, body));
  };
  const ColorSpace linear = {{Curve::kLinear}};
  const ColorSpace acescg = {{Curve::kLinear}, ChromaticitiesOf(Primaries::kAcesCg)};
  EXPECT_EQ(WithMtlx(MtlxImage("color3") + shader).color_space, std::nullopt);
  EXPECT_EQ(WithMtlx(MtlxImage("color3", "colorspace='lin_rec709'") + shader).color_space, linear);
  EXPECT_EQ(WithMtlx(MtlxImage("color3", "colorspace='acescg'")).color_space, acescg);
  EXPECT_EQ(in_document("acescg", MtlxImage("color3") + shader).color_space, acescg);
  EXPECT_EQ(in_document("acescg", MtlxImage("color3", "colorspace='none'") + shader).color_space, linear);
  const std::string from_graph = MtlxShader("base_color", "color3", "nodegraph='g'");
  EXPECT_EQ(
      in_document("srgb_texture", "<nodegraph name='g' colorspace='lin_ap1_scene'>" + MtlxImage("color3") +
                                      "<output name='o' nodename='i'/></nodegraph>" + from_graph)
          .color_space,
      acescg);
  EXPECT_EQ(in_document(
                "lin_rec709",
                MtlxImage("color3") +
                    "<acescg_to_lin_rec709 name='n'><input name='in' nodename='i'/></acescg_to_lin_rec709>" +
                    MtlxShader("base_color", "color3", "nodename='n'"))
                .color_space,
            acescg);
  // Only color types have a color space.
  EXPECT_EQ(Summary(in_document("srgb_texture",
                                MtlxImage("float") + MtlxShader("metalness", "float", "nodename='i'"))),
            "data");
}

TEST_F(Materials, AnUnknownOrDisputedColorSpaceIsAWarning) {
  const Usage unknown = WithMtlx(MtlxImage("color3", "colorspace='studio_log'") +
                                 MtlxShader("base_color", "color3", "nodename='i'"));
  EXPECT_EQ(unknown.findings.at(0).code, "unknown-color-space");
  EXPECT_THAT(unknown.findings[0].message, HasSubstr("'studio_log'"));
  const Usage disputed = With(".mtl", "map_Kd -colorspace linear a.png\nmap_Ke -colorspace sRGB a.png");
  EXPECT_EQ(disputed.findings.at(0).code, "unknown-color-space");
  EXPECT_EQ(disputed.color_space, std::nullopt);
}

// The expected values are those of the ACES matrix from AP1 to BT.709, with Bradford adaptation.
TEST_F(Materials, AMaterialsColorSpaceReachesThePixels) {
  Bytes pfm;
  Append(pfm, "PF\n1 1\n-1.0\n");
  for (const float value : {0.5F, 0.2F, 0.1F}) AppendLittle(pfm, value);
  dir_.Write("m.mtlx",
             "<materialx colorspace='acescg'><image name='i' type='color3'><input name='file' "
             "type='filename' value='a.pfm'/></image>" +
                 MtlxShader("base_color", "color3", "nodename='i'") + "</materialx>");
  Convert({.inputs = {dir_.Write("a.pfm", pfm)}, .output = dir_ / "a.ktx2"});
  const Rgba texel = LoadImage(dir_ / "a.ktx2").pixels.At(0, 0);
  EXPECT_NEAR(texel[0], 0.720, 0.001);
  EXPECT_NEAR(texel[1], 0.162, 0.001);
  EXPECT_NEAR(texel[2], 0.078, 0.001);
}

TEST_F(Materials, MaterialXIncludesAreReadOnceFromTheirOwnFolders) {
  const fs::path image = dir_.Write("set/lib/a.png", "");
  const fs::path library =
      dir_.Write("set/lib/deep/images.xml",
                 "<materialx colorspace='lin_rec709' fileprefix='../'><xi:include href='../../m.mtlx'/>" +
                     MtlxImage("color3") + "</materialx>");
  const fs::path middle =
      dir_.Write("set/lib/all.xml",
                 "<materialx><xi:include href='deep/images.xml'/><xi:include href='all.xml'/></materialx>");
  const fs::path material = dir_.Write(
      "set/m.mtlx", "<materialx><xi:include href='lib/all.xml'/><xi:include href='stdlib_defs.mtlx'/>" +
                        MtlxShader("base_color", "color3", "nodename='i'") + "</materialx>");
  const Usage decision = Decide(image, Gray());
  EXPECT_EQ(decision.reason, "input 'base_color' of 's' in m.mtlx");
  EXPECT_EQ(decision.color_space, ColorSpace{{Curve::kLinear}});
  EXPECT_THAT(EvidenceFinder().DependenciesOf({image}).materials,
              ElementsAre(fs::canonical(middle), fs::canonical(library), fs::canonical(material)));
  EXPECT_THAT(ReadModel(material).findings.at(0).message,
              HasSubstr("'stdlib_defs.mtlx', which was not found"));
}

TEST_F(Materials, MaterialXPrefixesAndTiles) {
  const fs::path first = dir_.Write("set/skin/body.1001.png", "");
  const fs::path second = dir_.Write("set/skin/body.1012.png", "");
  const Model model = ReadModel(dir_.Write("set/m.mtlx", R"(<materialx fileprefix="skin/"><image type="float">
      <input name="file" type="filename" value="body.&lt;UDIM>.png"/></image></materialx>)"));
  ASSERT_EQ(model.referenced.size(), 2);
  EXPECT_EQ(model.referenced[0].path, first);
  EXPECT_EQ(Summary(Decide(second, Painted())), "data");
}

TEST_F(Materials, ReferencesResolveHoweverTheyAreWritten) {
  const fs::path image = dir_.Write("set/Textures/Old Wäll.png", "");
  for (const char* uri :
       {"Textures/Old Wäll.png", "Textures/Old%20W%C3%A4ll.png", "Textures/Old Wa%CC%88ll.png",
        "Textures/Old W\\u00e4ll.png", ".\\\\textures\\\\OLD WÄLL.PNG", "../set/Textures/Old Wäll.png",
        "Old Wäll.png", "C:\\\\art\\\\Textures\\\\Old Wäll.png", "file:///home/nobody/Old%20Wäll.png",
        "//server/share/Old Wäll.png"}) {
    const Model model = ReadModel(dir_.Write("set/m.gltf", "\xEF\xBB\xBF" + Gltf(uri, kOcclusion) + "\r\n"));
    ASSERT_EQ(model.referenced.size(), 1) << uri;
    EXPECT_EQ(model.referenced[0].path, image) << uri;
    EXPECT_EQ(Summary(Decide(image, Painted())), "data") << uri;
  }
}

TEST_F(Materials, AnAbsoluteReferenceWinsOverANearFileOfItsName) {
  const fs::path image = dir_.Write("library/wall.png", "");
  dir_.Write("set/wall.png", "");
  const Model model = ReadModel(dir_.Write("set/m.gltf", Gltf(ToUtf8(image), kOcclusion)));
  ASSERT_EQ(model.referenced.size(), 1);
  EXPECT_EQ(model.referenced[0].path, image);
}

TEST_F(Materials, MissingAndRemoteImagesAreWarnings) {
  dir_.Write("a.png", "");
  const Model model = ReadModel(dir_.Write(
      "m.gltf",
      R"({"images": [{"uri": "b.png"}, {"uri": "b.png"}, {"uri": "https://example.invalid/a.png"}, {"uri": "a.png%00"}, {"bufferView": 3}]})"));
  EXPECT_THAT(model.referenced, IsEmpty());
  std::vector<std::string> codes;
  for (const Finding& finding : model.findings) codes.push_back(finding.code);
  EXPECT_THAT(codes, ElementsAre("missing-image", "remote-image", "missing-image", "missing-image"));
}

TEST_F(Materials, AGuessedImageIsAFinding) {
  dir_.Write("blue/albedo.png", "");
  const auto finding = [&](std::string_view uri) {
    const Model model = ReadModel(dir_.Write("blue/m.gltf", Gltf(uri, kEmissive)));
    EXPECT_EQ(model.referenced.size(), 1);
    EXPECT_EQ(model.findings.at(0).code, "guessed-image");
    return model.findings.at(0);
  };
  EXPECT_EQ(finding("../red/albedo.png").level, Severity::kWarning);
  EXPECT_THAT(finding("../red/albedo.png").message, HasSubstr("'albedo.png' is taken for it"));
  EXPECT_EQ(finding("maps/albedo.png").level, Severity::kNote);
  const char* const both = R"({"images": [{"uri": "red/albedo.png"}, {"uri": "albedo.png"}]})";
  EXPECT_EQ(ReadModel(dir_.Write("blue/m.gltf", both)).findings.at(0).level, Severity::kWarning);
  EXPECT_EQ(finding("C:/work/albedo.png").level, Severity::kNote);
  EXPECT_THAT(ReadModel(dir_.Write("blue/m.gltf", Gltf("ALBEDO.png", kEmissive))).findings, IsEmpty());
}

TEST_F(Materials, ABufferIsNeverGuessedAndItsImageNamesIt) {
  dir_.Write("lod1/scene.bin", "1");
  const fs::path path = dir_.Write("lod1/m.gltf", R"({"buffers": [{"uri": "../lod0/scene.bin"}],
      "bufferViews": [{"buffer": 0, "byteLength": 1}], "images": [{"bufferView": 0}, {"bufferView": 0}]})");
  EXPECT_THAT(ReadModel(path).embedded, IsEmpty());
  EXPECT_THAT(ReadModel(path).findings, ElementsAre(testing::Field(&Finding::code, "missing-image")));
  const fs::path buffer = dir_.Write("lod0/scene.bin", "0");
  EXPECT_EQ(ReadModel(path).embedded.at(0).file, buffer);
}

TEST_F(Materials, TheKeyHoldsNoPathAndNoUnrelatedSibling) {
  const auto key = [&](const std::string& folder) {
    return EvidenceFinder().DependenciesOf({dir_.Write(folder + "/wall_r.png", "")}).fingerprint;
  };
  for (const char* name : {"a_normal.png", "b_normal.png", "c_roughness.png"})
    dir_.Write(fmt::format("copy/{}", name), "");
  EXPECT_EQ(key("first"), key("copy"));
  EXPECT_NE(key("first"), key("albedo"));
}

TEST_F(Materials, AMaterialFurtherAwayCountsOnlyAsAnInput) {
  EvidenceQuery query{dir_.Write("set/x/y/a.png", "")};
  const Model models[] = {ReadModel(dir_.Write("set/m.gltf", Gltf("x/y/a.png", kOcclusion)))};
  EXPECT_EQ(Summary(SettleUsage(EvidenceFinder().Gather(query), Painted())), "color");
  EXPECT_EQ(Summary(SettleUsage(EvidenceFinder(models).Gather(query), Painted())), "data");
  query.use_materials = false;
  EXPECT_EQ(Summary(SettleUsage(EvidenceFinder(models).Gather(query), Painted())), "color");
}

TEST_F(Materials, AFileOfTheSameNameElsewhereIsNotMeant) {
  dir_.Write("set/m.gltf", Gltf("one/a.png", kOcclusion));
  dir_.Write("set/one/a.png", "");
  EXPECT_EQ(Summary(Decide(dir_.Write("set/two/a.png", ""), Painted())), "color");
}

TEST_F(Materials, DependenciesFollowWhatMaterialsSay) {
  const EvidenceQuery query{dir_.Write("set/a.png", "")};
  const fs::path material = dir_.Write("set/m.gltf", Gltf("a.png", kOcclusion));
  dir_.Write("set/other.gltf", Gltf("b.png", kEmissive));
  const EvidenceDependencies before = EvidenceFinder().DependenciesOf(query);
  EXPECT_THAT(before.materials, ElementsAre(fs::canonical(material)));
  const Model models[] = {ReadModel(material)};
  EXPECT_EQ(EvidenceFinder(models).DependenciesOf(query).fingerprint, before.fingerprint);
  dir_.Write("set/m.gltf", Gltf("a.png", kOcclusion, R"({"wrapS": 33071, "wrapT": 33071})"));
  EXPECT_NE(EvidenceFinder().DependenciesOf(query).fingerprint, before.fingerprint);
}

TEST_F(Materials, ABrokenOneNearbyIsOnlyAWarning) {
  for (const char* text : {"", "{\"asset\": {", "{\"uri\": \"a.png\" oops}"}) {
    const Usage decision = With(".gltf", text);
    EXPECT_EQ(Summary(decision), "color");
    ASSERT_EQ(decision.findings.size(), 1) << text;
    EXPECT_EQ(decision.findings[0].code, "unreadable-material");
    EXPECT_THAT(decision.findings[0].message, AllOf(HasSubstr("m.gltf"), HasSubstr("line 1")));
  }
  EXPECT_THAT(With(".gltf", "{\"uri\": \"b.png\" oops}").findings, IsEmpty());
}

TEST_F(Materials, EmbeddedImagesGetSafeUniqueNames) {
  std::string images = R"({"bufferView": 0})";
  for (const char* name :
       {"../../evil.png", "C:\\\\x\\\\EVIL", "..", "a:b\\u0000c", "nul", "image0", "v1.2 wall"}) {
    images += fmt::format(R"(, {{"bufferView": 0, "name": "{}", "mimeType": "image/jpeg"}})", name);
  }
  const std::string json =
      R"({"buffers": [{}], "bufferViews": [{"buffer": 0, "byteLength": 1}], "images": [)" + images + "]}";
  std::vector<std::string> names;
  for (const EmbeddedImage& image : ReadModel(dir_.Write("m.glb", Glb(json, "x"))).embedded)
    names.push_back(image.name);
  EXPECT_THAT(names, ElementsAre("image0.png", "evil.jpg", "EVIL_2.jpg", "image3.jpg", "a_b_c.jpg",
                                 "_nul.jpg", "image0_6.jpg", "v1.2 wall.jpg"));
}

TEST_F(Materials, EmbeddedImagesAreReadFromEveryKindOfBuffer) {
  dir_.Write("side car.bin", "..file..");
  const std::string json = R"({"buffers": [{}, {"uri": "side%20car.bin"}, {"uri": "data:;base64,Li50ZXh0"}],
      "bufferViews": [{"buffer": 0, "byteOffset": 2, "byteLength": 4}, {"buffer": 1, "byteOffset": 2, "byteLength": 4},
                      {"buffer": 2, "byteOffset": 2, "byteLength": 4}, {"buffer": 0, "byteLength": 1e14}],
      "images": [{"bufferView": 0}, {"bufferView": 1}, {"bufferView": 2}, {"uri": "data:image/png;base64,Zm9vYg=="}, {"bufferView": 3}],
      "textures": [{"extensions": {"EXT_texture_webp": {"source": 1}}}], "materials": [{"occlusionTexture": {"index": 0}}]})";
  const Model model = ReadModel(dir_.Write("m.glb", Glb(json, "..blob..")));
  ASSERT_EQ(model.embedded.size(), 5);
  const char* const expected[] = {"blob", "file", "text", "foob"};
  for (int i = 0; i < 4; ++i) EXPECT_EQ(AsText(model.embedded[i].Read().view()), expected[i]);
  EXPECT_THAT(ErrorOf([&] { model.embedded[4].Read(); }), HasSubstr("truncated"));
  EXPECT_EQ(Summary(SettleUsage(EvidenceFinder().Gather({model.path, &model.embedded[1]}), Painted())),
            "data");
  EXPECT_EQ(Summary(SettleUsage(EvidenceFinder().Gather({model.path, &model.embedded[0]}), Normals())),
            "normal");
}

TEST(MaterialParsers, RefuseDeepNesting) {
  std::string xml = "<materialx>";
  for (const char* tag : {"<a>", "</a>"}) {
    for (int i = 0; i < 100000; ++i) xml += tag;
  }
  EXPECT_THAT(ErrorOf([&] { Parse(".mtlx", xml + "</materialx>"); }), HasSubstr("256 levels"));
  EXPECT_THAT(ErrorOf([] { ParseJson("\n" + std::string(257, '[')); }),
              HasSubstr("line 2: JSON is nested more than 256"));
  EXPECT_TRUE(ParseJson(std::string(256, '[') + "\"\\\"[[\"" + std::string(256, ']')).is_array());
}

}  // namespace
}  // namespace lintex::test
