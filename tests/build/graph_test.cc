// Models and packs have the same guards, reuse, orphans and shards as textures.
#include "build/model_support.h"
#include "state/marks.h"
#include "state/record_line.h"

namespace lintex::test {
namespace {

using testing::Contains;

class Graph : public Build {
 protected:
  void SetUp() override {
    Color("a/textures/wood.png");
    Noise("a/textures/rust.png", 8);
    dir.Write("a/geometry/scene.bin", "twelve bytes");
    Scene({"textures/wood.png", "textures/rust.png"});
  }

  void Scene(const FileNames& images) const {
    dir.Write("a/scene.gltf", ModelOf(images, "geometry/scene.bin").dump());
  }
  void Glb(std::string_view name, unsigned seed) const {
    dir.Write(name, GlbAround(EncodePng(NoiseImage(8, 8, {SampleType::kU8, 3}, seed))));
  }

  // Changes a picture, a buffer and a model.
  void Edit(unsigned seed) const {
    dir.Write("a/textures/rust.png", EncodePng(NoiseImage(8, 8, {SampleType::kU8, 3}, seed)));
    dir.Write("a/geometry/scene.bin", fmt::format("{:12}", seed));
    Glb("a/g.glb", seed);
  }

  // Leaves "out" as if the run had been killed once all its files had their names, and none had a record.
  void RunWithoutRecords(const std::string& line) const {
    // The second name keeps the log as it was appended to, since compacting makes a new file.
    Do("mkdir -p out/.lintex; touch out/.lintex/state-3; ln -f out/.lintex/state-3 log");
    std::string state = ReadText(dir / "log");
    Files(line);
    const std::string added = ReadText(dir / "log").substr(state.size());
    for (const std::string_view each : Split(added, '\n')) {
      if (each.empty()) continue;
      const Record record = FromLine(each, StateLayout::kCurrent);
      if (record.is_announcement() || IsKnownByItsHeader(record.output_name)) state += ToLine(record);
    }
    dir.Write("out/.lintex/state-3", state);
  }

  // The run must fail and leave that file as it is. With --force it must replace it.
  void ExpectToNeedForce(const std::string& line, std::string_view file) const {
    const Bytes before = ReadBytes(dir / file);
    const RunResult run = Lintex(line);
    EXPECT_EQ(run.exit_code, 1) << line;
    EXPECT_THAT(run.err, HasSubstr("--force")) << line;
    EXPECT_EQ(ReadBytes(dir / file), before) << line;
    Files(line + " --force");
    EXPECT_NE(ReadBytes(dir / file), before) << line;
  }

  void ExpectAsACleanRun(std::string_view flags) const {
    fs::remove_all(dir / "clean");
    Files(fmt::format("convert a -o clean {}", flags));
    Files(fmt::format("convert a -o out {} --prune", flags));
    ExpectSameOutputs("out", "clean");
  }
};

TEST_F(Graph, AnArtistsModelOrBufferNeedsForce) {
  dir.Write("a/low.gltf", ModelOf({}).dump());
  ExpectToNeedForce("convert a/scene.gltf -o a/low.gltf", "a/low.gltf");
  dir.Write("site/scene.bin", "another model's");
  ExpectToNeedForce("convert a/scene.gltf -o site/scene.gltf", "site/scene.bin");
  Files("convert a/scene.gltf -o site/scene.gltf");
  dir.Write("site/scene.bin", "another model's, again");
  ExpectToNeedForce("convert a/scene.gltf -o site/scene.gltf", "site/scene.bin");
}

TEST_F(Graph, AnArtistsFileAtADerivedPathNeedsForce) {
  Gray("theirs/textures/wood.png");
  ExpectToNeedForce("convert a -o theirs --container png", "theirs/textures/wood.png");
  Files("convert a -o web --models");
  ExpectToNeedForce("convert web -o a --models", "a/scene.gltf");
}

TEST_F(Graph, APictureThatAnotherRunHasJustWrittenIsStillItsOwn) {
  Files("convert a -o out --container tga");
  const Bytes state = ReadBytes(dir / "out/.lintex/state-3");
  Gray("a/textures/wood.png");
  Files("convert a -o out --container tga");
  dir.Write("out/.lintex/state-3", state);
  Files("convert a -o out --container tga");
}

TEST_F(Graph, WhatAKilledRunDidNotRecordIsReplacedAndPrunedLikeAnyOutput) {
  for (const std::string flags : {"--container tga", "--models --keep-fallback"}) {
    for (const bool is_first_run : {true, false}) {
      SCOPED_TRACE(fmt::format("{}, first run: {}", flags, is_first_run));
      fs::remove_all(dir / "out");
      Edit(1);
      if (!is_first_run) Files("convert a -o out " + flags);
      Edit(2);
      RunWithoutRecords("convert a -o out " + flags);
      Edit(3);
      Do("cp -r out also");
      ExpectAsACleanRun(flags);

      Do("rm -r out a/g.glb; mv also out");
      ExpectAsACleanRun(flags);
    }
  }
}

TEST_F(Graph, AFileThatWasEditedAfterAKillStillNeedsForce) {
  RunWithoutRecords("convert a -o out --models");
  dir.Write("out/scene.bin", "the artist's own bytes");
  ExpectToNeedForce("convert a -o out --models", "out/scene.bin");
}

TEST_F(Graph, AGamesTextureBesideTheSourceIsReplacedWithAWarningOrKeptUnderStrict) {
  for (const std::string output : {"a/textures/wood.dds", "a/textures --container dds"}) {
    dir.Write("a/textures/wood.dds", "DDS of the game");
    const std::string line = "convert a/textures/wood.png -o " + output;
    Files(line + " --strict", 1);
    EXPECT_EQ(ReadText(dir / "a/textures/wood.dds"), "DDS of the game");
    EXPECT_THAT(Codes(Files(line)[0]), ElementsAre("foreign-file-replaced"));
    EXPECT_THAT(Codes(Files(line)[0]), IsEmpty());
  }
}

TEST_F(Graph, NoReportIsWrittenOverABuffer) {
  for (const char* line :
       {"a/scene.gltf -o s.gltf --report s.bin", "a -o out --models --depfile out/scene.bin",
        "a -o out --report a/geometry/scene.bin"})
    EXPECT_EQ(Lintex(fmt::format("convert {}", line)).exit_code, 2) << line;
  EXPECT_EQ(ReadText(dir / "a/geometry/scene.bin"), "twelve bytes");
}

TEST_F(Graph, ABufferIsNeverGuessedAndAGuessedImageIsAFinding) {
  dir.Write("a/lod1/scene.bin", "other  bytes");
  Color("a/lod1/albedo.png");
  dir.Write("a/lod1/m.gltf", ModelOf({}, "../lod0/scene.bin").dump());
  EXPECT_THAT(Files("convert a/lod1/m.gltf -o s.glb", 1).back()["error"], HasSubstr("not found"));
  dir.Write("a/lod1/m.gltf", ModelOf({"../red/albedo.png"}).dump());
  EXPECT_THAT(Codes(Files("convert a/lod1/m.gltf -o s.glb").back()), Contains("guessed-image"));
}

TEST_F(Graph, AModelThatWasOnlyFoundPublishesNothingFromOutside) {
  Color("other/private.png");
  nlohmann::json root = ModelAround(fs::file_size(dir / "other/private.png"));
  root["buffers"][0]["uri"] = "../other/private.png";
  dir.Write("a/scene.gltf", root.dump());
  EXPECT_THAT(Lintex("convert a -o out").err, HasSubstr("outside the input folders"));
  Files("convert a -o out --models", 1);
  EXPECT_THAT(Outputs(), ElementsAre("textures/rust.ktx2", "textures/wood.ktx2"));
}

TEST_F(Graph, ASideFileThatItsModelDroppedIsAnOrphan) {
  Files("convert a -o out --models --keep-fallback");
  EXPECT_THAT(Outputs(), Contains("scene.1.png"));
  Scene({"textures/wood.png"});
  EXPECT_THAT(Lintex("convert a -o out --models --keep-fallback").err, HasSubstr("scene.1.png remains"));
  ExpectAsACleanRun("--models --keep-fallback");
  ExpectAsACleanRun("--models");
}

TEST_F(Graph, AModelThatStaysKeepsItsTextures) {
  Files("convert a -o out --models");
  fs::rename(dir / "a/textures/wood.png", dir / "a/textures/oak.png");
  EXPECT_THAT(Lintex("convert a -o out --models --prune").err,
              HasSubstr("for as long as out/scene.gltf refers"));
  EXPECT_THAT(Outputs(), Contains("textures/wood.ktx2"));
  Scene({"textures/oak.png"});
  ExpectAsACleanRun("--models");
}

TEST_F(Graph, AModelThatARunBreaksIsReportedUntilItIsMended) {
  Gray("a/textures/rust.png");  // Noise would be under the floor of quality.
  Files("convert a -o out --models");
  Files("convert a -o out --preset web --max-size 4 --strict");
  for (int run = 0; run < 2; ++run)
    EXPECT_THAT(Codes(Files("convert a -o out").back()), ElementsAre("stale-model"));
  Files("convert a -o out --models --strict");
}

TEST_F(Graph, WhatTheRulesNoLongerMakeIsAnOrphan) {
  for (const char* face : {"px", "nx", "py", "ny", "pz", "nz"}) Color(fmt::format("a/sky/{}.png", face));
  const std::string pack = "[[pack]]\nmatch = '**/wood.png'\noutput = '{stem}_orm'\nred = '{stem}{ext}'\n";
  for (const std::string& rules :
       FileNames{"", pack, "[[cube]]\nmatch = 'sky/'\n", "[[rule]]\nmatch = 'sky/'\nskip = true\n"}) {
    dir.Write("a/lintex.toml", rules);
    ExpectAsACleanRun("--mips full");
  }
  dir.Write("a/lintex.toml", pack);
  Files("convert a -o out");
  dir.Write("a/lintex.toml", "");
  EXPECT_THAT(Lintex("convert a -o out").err, HasSubstr("wood_orm.ktx2 remains"));
}

TEST_F(Graph, JobsWithOtherRulesOrContainersKeepEachOthersOutputs) {
  dir.Write("packs.toml", "[[pack]]\nmatch = '**/wood.png'\noutput = 'orm'\nred = '{stem}{ext}'\n");
  dir.Write("none.toml", "[[rule]]\nmatch = '**'\nskip = true\n");
  for (const char* flags :
       {"--rules packs.toml", "--rules packs.toml --container dds", "--rules none.toml", "--exclude wood.*"})
    Files(fmt::format("convert a -o out --prune --strict {}", flags));
  EXPECT_EQ(Outputs().size(), 6);
}

TEST_F(Graph, AnEditThatChangesTheContainerLeavesNoOldOutput) {
  for (const char* flags : {"--preset desktop", "--engine babylon --preset web"}) {
    Do("rm -rf out a/lintex.toml");
    Files(fmt::format("convert a -o out {}", flags));
    dir.Write("a/lintex.toml", "[[rule]]\nmatch = '**/wood.png'\ncontainer = 'dds'\n");
    ExpectAsACleanRun(flags);
  }
}

TEST_F(Graph, AJobThatOverridesARuleOrKeepsExtensionsLosesNoOutputToAnother) {
  dir.Write("a/lintex.toml",
            "[[rule]]\nmatch = '**/rust.png'\nskip = true\n"
            "[[pack]]\nmatch = '**/wood.png'\noutput = 'orm'\nred = '{stem}{ext}'\n");
  Files("convert a/textures/rust.png --root a -o out --no-skip");
  Files("convert a -o out --no-skip --container dds");
  for (const char* flags : {"", " --keep-extension"})
    Files(fmt::format("convert a -o out --prune --strict{}", flags));
  EXPECT_THAT(Outputs(),
              testing::IsSupersetOf({"textures/rust.ktx2", "textures/rust.dds", "textures/orm.ktx2"}));
}

TEST_F(Graph, OnlyAModelsOwnCopyOfATextureLosesWhatItDoesNotRead) {
  Png("a/textures/wood.png", Image8(4, 4, 4, {200, 90, 40, 100}));
  Png("a/textures/rust.png", Image8(4, 4, 3, {100, 180, 60}));
  nlohmann::json root = ModelOf({"textures/wood.png", "textures/rust.png"});
  root["materials"][1] = {{"occlusionTexture", {{"index", 1}}}};
  dir.Write("a/scene.gltf", root.dump());
  const auto texel = [&](std::string_view name) { return Codes8(LoadImage(dir / name).pixels); };
  Files("convert a -o out --models");
  EXPECT_NEAR(texel("out/textures/wood.ktx2")[3], 100, 4);
  EXPECT_NEAR(texel("out/textures/rust.ktx2")[1], 180, 2);

  nlohmann::json blended = ModelOf({"textures/wood.png"});
  blended["materials"][0]["alphaMode"] = "BLEND";
  dir.Write("a/neighbor.gltf", blended.dump());
  Files("convert a/scene.gltf -o s.gltf --strict");
  EXPECT_EQ(texel("s.0.ktx2")[3], 255);
  EXPECT_NEAR(texel("s.1.ktx2")[1], 100, 2);

  root["materials"][1]["extensions"]["MOZ_lightmap"] = {{"index", 1}};
  dir.Write("a/scene.gltf", root.dump());
  Files("convert a/scene.gltf -o s.gltf");
  EXPECT_NEAR(texel("s.1.ktx2")[1], 180, 2);
}

TEST_F(Graph, AModelThatLintexWroteIsAnInputLikeAnyOther) {
  Files("convert a/scene.gltf -o a/small.gltf");
  Files("convert a -o out --models");
  const nlohmann::json image = nlohmann::json::parse(ReadText(dir / "out/small.gltf"))["images"][0];
  EXPECT_EQ(ReadBytes(dir / "out" / image["uri"].get<std::string>()), ReadBytes(dir / "a/small.0.ktx2"));
}

TEST_F(Graph, ModelsOfOneStemAreKeptApartByKeepExtension) {
  Glb("b/m.glb", 1);
  Noise("b/skin.bin", 8, 2);
  nlohmann::json root = ModelAround(fs::file_size(dir / "b/skin.bin"));
  root["buffers"][0]["uri"] = "skin.bin";
  dir.Write("b/m.gltf", root.dump());
  EXPECT_THAT(Lintex("convert b -o out --models").err, HasSubstr("keep both with --keep-extension"));
  Files("convert b -o out --models --keep-extension");
  EXPECT_THAT(Outputs(),
              ElementsAre("m.bin", "m.glb", "m.gltf", "m_glb/skin.png.ktx2", "m_gltf/skin.png.ktx2"));
}

TEST_F(Graph, TheSummaryCountsEveryFileAndLooseCopiesCanBeLeftOut) {
  Glb("a/m.glb", 1);
  for (const std::string flags : {"--models", "--models --no-loose-copies"}) {
    ExpectAsACleanRun(flags);
    uintmax_t bytes = 0;
    for (const std::string& name : Outputs()) bytes += fs::file_size(dir / "out" / name);
    EXPECT_THAT(Lintex("convert a -o out " + flags).err,
                HasSubstr(fmt::format("{:.1f} kB in files", static_cast<double>(bytes) / 1000)));
  }
  EXPECT_THAT(Outputs(), Not(Contains("m/skin.ktx2")));
  const std::string line = "convert a -o out --models --no-loose-copies";
  for (const nlohmann::json& file : Files(line)) EXPECT_EQ(file["status"], "unchanged");
  Glb("a/m.glb", 2);
  EXPECT_THAT(WrittenBy("out", [&] { Files(line); }), ElementsAre("m.glb"));
}

TEST_F(Graph, ShardsWriteModelsThatShareTexturesAsOneRunDoes) {
  for (unsigned i = 0; i < 5; ++i) {
    Glb(fmt::format("a/own{}.glb", i), i);
    dir.Write(fmt::format("a/shares{}.gltf", i), ModelOf({"textures/rust.png"}).dump());
  }
  const std::string report = Lintex("convert a -o out --models --report -").out;
  fs::rename(dir / "out", dir / "single");
  for (int k = 1; k <= 3; ++k) {
    const std::string line = fmt::format("convert a -o out --models --shard {0}/3 --report s{0}.json", k);
    const FileNames written = WrittenBy("out", [&] { EXPECT_EQ(Lintex(line).exit_code, 0); });
    EXPECT_THAT(written, Contains(testing::EndsWith(".gltf")));
  }
  ExpectSameOutputs("out", "single");
  EXPECT_EQ(Lintex("merge s1.json s2.json s3.json -o -").out, report);
  for (const nlohmann::json& file : Files("convert a -o out --models"))
    EXPECT_EQ(file["status"], "unchanged");
}

TEST_F(Graph, AModelsFingerprintFollowsItsBufferAndItsTextures) {
  const auto rewritten = [&] {
    return WrittenBy("prints", [&] { Do("$lintex fingerprint a -o prints --models"); });
  };
  fs::create_directory(dir / "prints");
  EXPECT_EQ(rewritten().size(), 3);
  EXPECT_THAT(rewritten(), IsEmpty());
  dir.Write("a/geometry/scene.bin", "thirteen more");
  EXPECT_THAT(rewritten(), ElementsAre("scene.gltf.txt"));
  Noise("a/textures/wood.png", 8);
  EXPECT_THAT(rewritten(), ElementsAre("scene.gltf.txt", "textures/wood.ktx2.txt"));
}

// FP16 RGBA takes 8 bytes a texel: 85 texels in the mips of 8x8, and 21 in those of 4x4.
TEST_F(Graph, ABudgetFailsTheRunAndNamesTheLargestTextures) {
  const nlohmann::json files = Files("convert a -o out --budget 848");
  EXPECT_EQ(files[0]["gpu_bytes"], 85 * 8);
  EXPECT_EQ(files[0]["bytes"], fs::file_size(dir / "out/textures/rust.ktx2"));
  for (const char* command : {"convert", "inspect"}) {
    EXPECT_THAT(Files(fmt::format("{} a -o out --budget 847", command), 1).back()["error"],
                testing::ContainsRegex("budget.*rust.png.*wood.png"));
  }
  for (int k = 1; k <= 2; ++k)
    EXPECT_EQ(
        Lintex(fmt::format("convert a -o out --budget 847 --shard {0}/2 --report s{0}.json", k)).exit_code,
        0);
  const RunResult merge = Lintex("merge s1.json s2.json -o all.json");
  EXPECT_EQ(merge.exit_code, 1);
  EXPECT_THAT(merge.err, HasSubstr("budget"));
}

TEST_F(Graph, ARuleThatSkipsAllButSomeTexturesLeavesTheModel) {
  dir.Write("a/lintex.toml",
            "[[rule]]\nmatch = '**'\nskip = true\n[[rule]]\nmatch = '**/wood.png'\nskip = false\n");
  Files("convert a -o out --models");
  EXPECT_THAT(Outputs(), ElementsAre("scene.1.png", "scene.bin", "scene.gltf", "textures/wood.ktx2"));
}

TEST_F(Graph, AModelWhoseColorHasBecomeLinearIsStale) {
  Files("convert a -o out --container png --models");
  EXPECT_THAT(Lintex("convert a -o out --container png").err, HasSubstr("[stale-model]"));
  EXPECT_THAT(Lintex("convert a -o out --container png --format srgb8").err, Not(HasSubstr("[stale-model]")));
}

TEST_F(Graph, AModelThatAnEngineCannotImportIsNotPassedInSilence) {
  Glb("g.glb", 1);
  Files("convert g.glb -o basis.glb");
  Files("convert g.glb -o webp.glb --container webp");
  Files("convert g.glb -o both.glb --container webp --keep-fallback");
  const auto says_so = [&](std::string_view line) {
    return Lintex(line).err.find("which godot3 does not import") != std::string::npos;
  };
  EXPECT_TRUE(says_so("convert basis.glb -o x.glb --engine godot3"));
  EXPECT_FALSE(says_so("convert webp.glb -o x.glb --engine godot3 --force"));
  Files("check webp.glb --engine godot3", 1);
  Files("check webp.glb --engine three");
  Files("check both.glb --engine godot3");
}

TEST_F(Graph, UnderAnEngineAModelLoadsWithEveryPreset) {
  Png("a/textures/rust.png", Image8(30, 18, 3, {200, 90, 40}));
  Png("a/sky_albedo.png", Image8(4, 4, 3, {200, 90, 40}));
  Files("convert a/sky_albedo.png -o a/sky_color.exr --format f16");
  for (const char* engine : {"three", "playcanvas", "filament", "babylon", "bevy", "godot4"}) {
    for (const char* preset : {"desktop", "mobile", "gles3", "web"}) {
      const std::string flags = fmt::format("--engine {} --preset {}", engine, preset);
      SCOPED_TRACE(flags);
      fs::remove_all(dir / "out");
      Files("convert a -o out --models " + flags);
      Files(fmt::format("check out/scene.gltf --engine {}", engine));
      // Floats, which no model holds, go where they would without it.
      const fs::path alone =
          PathFromUtf8(Files("convert a/sky_color.exr -o alone/ " + flags)[0]["output"].get<std::string>());
      EXPECT_EQ(ReadBytes(dir / "out" / alone.filename()), ReadBytes(dir / "alone" / alone.filename()));
    }
  }
}

TEST_F(Graph, APackWithATableInItGetsAContainerThatKeepsIt) {
  Gray("p/w_ao.png");
  Gray("p/w_lut.png");
  dir.Write("p/lintex.toml",
            "[[pack]]\nmatch = 'w_ao.png'\noutput = 'w_both'\nred = 'w_ao.png'\ngreen = 'w_lut.png'\n");
  Files("convert p -o out --engine love --preset mobile --strict");
  EXPECT_THAT(Outputs(), Contains("w_both.dds"));
}

TEST_F(Graph, TheBudgetCountsAModelsPicturesWithTheirMips) {
  Glb("g.glb", 1);
  constexpr int kBytes = 8 * 8 * 4 * 4 / 3;
  Files(fmt::format("convert g.glb -o x.glb --container png --budget {}", kBytes));
  Files(fmt::format("convert g.glb -o x.glb --container png --budget {}", kBytes - 1), 1);
}

TEST_F(Graph, UnderFormatSameOptionsThatChangeNoTexelKeepAnImagesBytes) {
  Files("convert a/textures/rust.png -o a/rust.jpg --role ui");
  Scene({"rust.jpg"});
  for (const char* flags : {"--min-psnr 30", "--naming unity", "--default-role color"}) {
    Files(fmt::format("convert a/scene.gltf -o x.glb --format same {}", flags));
    EXPECT_THAT(ReadText(dir / "x.glb"), HasSubstr(ReadText(dir / "a/rust.jpg"))) << flags;
  }
}

}  // namespace
}  // namespace lintex::test
