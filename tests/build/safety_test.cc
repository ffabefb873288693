// No command loses or damages a file that lintex did not write.
#include <fstream>
#include <random>

#include "build/build_support.h"

namespace lintex::test {
namespace {

class Safety : public Build {
 protected:
  // By content: each regular file below the test's folder, with links not followed.
  std::map<std::string, Bytes> Snapshot() const {
    std::map<std::string, Bytes> files;
    for (const std::string& name : FilesBelow(dir.path())) {
      if (fs::is_regular_file(fs::symlink_status(dir / name))) files[name] = ReadBytes(dir / name);
    }
    return files;
  }

  // Returns the message. The run must fail, and change or add no file.
  std::string Refusal(std::string_view line) const {
    const std::map<std::string, Bytes> before = Snapshot();
    const RunResult run = Lintex(line);
    EXPECT_NE(run.exit_code, 0) << line;
    EXPECT_TRUE(Snapshot() == before) << line;
    return run.err;
  }

  void Ppm(std::string_view name, std::string_view texel = "abc") const {
    dir.Write(name, fmt::format("P6 1 1 255\n{}", texel));
  }
};

TEST_F(Safety, NoSpellingOfTheOutputReachesAnInput) {
  Color("a/x_albedo.png");
  Do("mkdir -p deep/er hard soft; ln -s deep/er down; ln -s a link; ln a/x_albedo.png hard; ln -s "
     "../a/x_albedo.png soft");
  for (const char* output : {"a", "a/", "new/../a", "new/newer/../../link", "new/../down/../../a", "link/.",
                             "hard", "soft", "new/../a/x_albedo.png"}) {
    for (const char* command : {"convert", "inspect"}) {
      EXPECT_THAT(Refusal(fmt::format("{} a/x_albedo.png -o {} --container png --force", command, output)),
                  HasSubstr("would overwrite the input a/x_albedo.png"));
    }
    Refusal(fmt::format("convert soft -o {} --container png",
                        std::string(output).ends_with(".png") ? "a" : output));
  }
  EXPECT_FALSE(fs::exists(dir / "new"));
}

TEST_F(Safety, NoShardOverwritesTheInputOfAnother) {
  Color("a/x_albedo.dds");
  Color("b/x_albedo.png");
  dir.Write("a/lintex.toml", "[[rule]]\nmatch = '*'\ncontainer = 'tga'\n");
  dir.Write("b/lintex.toml", "[[rule]]\nmatch = '*'\ncontainer = 'dds'\n");
  const Bytes source = ReadBytes(dir / "a/x_albedo.dds");
  EXPECT_EQ(Lintex("convert a/x_albedo.dds b -o a --shard 1/2").exit_code +
                Lintex("convert a/x_albedo.dds b -o a --shard 2/2").exit_code,
            1);
  EXPECT_EQ(ReadBytes(dir / "a/x_albedo.dds"), source);
}

TEST_F(Safety, ABufferOrAPairedMapIsAnInputToo) {
  Color("m/skin.ktx2");
  dir.Write("m.gltf", fmt::format(R"({{"buffers": [{{"uri": "m/skin.ktx2", "byteLength": {0}}}],
      "bufferViews": [{{"buffer": 0, "byteLength": {0}}}], "images": [{{"name": "skin", "bufferView": 0, "mimeType": "image/png"}}]}})",
                                  fs::file_size(dir / "m/skin.ktx2")));
  EXPECT_THAT(Refusal("convert m.gltf -o ."), HasSubstr("would overwrite the input"));
  Gray("r_roughness.png");
  EXPECT_THAT(Refusal("convert r_roughness.png -o m/skin.ktx2 --roughness-from m/skin.ktx2"),
              HasSubstr("would overwrite the input"));
}

TEST_F(Safety, NoCommandWritesItsOtherFilesOverAnInput) {
  Color("a/x.png");
  dir.Write("a/m.mtl", "newmtl M\nmap_Kd x.png\n");
  dir.Write("a/lintex.toml", "");
  dir.Write("list", "a/x.png\n");
  Do("$lintex ramp make -o r.gdi; $lintex convert a -o out --shard 1/1 --report s.json\n"
     "ln -s a/x.png image.html; ln a/m.mtl material.html; ln -s a/lintex.toml rules.html; ln list list.html");
  for (const char* file : {"image.html", "material.html", "rules.html", "new/../list.html"}) {
    for (const char* line : {"convert -o out --report", "convert -o out --depfile", "inspect --report",
                             "check --report", "preview -o", "preview -o page.html --report"}) {
      EXPECT_THAT(Refusal(fmt::format("{} {} --files-from list", line, file)),
                  HasSubstr("would overwrite the input"));
    }
  }
  for (const char* line : {"merge s.json -o new/../s.json", "ramp convert r.gdi -o new/../r.gdi",
                           "ramp apply r.gdi image.html -o new/../a/x.png"})
    EXPECT_THAT(Refusal(line), HasSubstr("would overwrite the input"));
  Refusal("convert a -o out --report r --depfile ./r");
  Refusal("convert a -o out --report out/.lintex/state-3");
}

TEST_F(Safety, AnArtistsFileBesideTheSourcesNeedsForce) {
  Ppm("a/x_albedo.ppm");
  Do("mkdir links; ln -s ../a/x_albedo.ppm links");
  for (const std::string type : {"png", "tga", "tiff", "exr", "hdr"}) {
    const std::string file = "a/x_albedo." + type;
    for (const std::string& line : {"a/x_albedo.ppm -o " + file, "a/x_albedo.ppm -o a --container " + type,
                                    "links -o new/../a --container " + type}) {
      Color(file);
      EXPECT_THAT(Refusal("inspect " + line), HasSubstr("--force"));
      EXPECT_THAT(Refusal("convert " + line), HasSubstr("--force"));
      const Bytes artwork = ReadBytes(dir / file);
      Files("convert --force " + line);
      EXPECT_NE(ReadBytes(dir / file), artwork);
    }
  }
}

TEST_F(Safety, WhatLintexWroteBesideASourceIsReplacedUnasked) {
  Png("x.png", NoiseImage(8, 8, {SampleType::kU8, 4}, 1));
  for (const char* type : {"png", "tga", "tiff", "exr", "hdr"}) {
    for (const char* flags :
         {"color --format srgb8", "color", "data", "ui", "color --primaries p3", "color"}) {
      if (std::string_view(flags).ends_with("srgb8") && (type[0] == 'e' || type[0] == 'h')) continue;
      Files(fmt::format("convert x.png -o y.{} --role {}", type, flags));
    }
  }
}

TEST_F(Safety, AnOutputThatWasPaintedOverNeedsForceThoughItKeptItsLabel) {
  Ppm("a/x_albedo.ppm");
  Files("convert a/x_albedo.ppm -o a --container tga");
  Do("printf Z | dd of=a/x_albedo.tga bs=1 seek=19 conv=notrunc");
  EXPECT_THAT(Refusal("convert a/x_albedo.ppm -o a --container tga"), HasSubstr("--force"));
}

TEST_F(Safety, AFileThatIsPassedOverNeedsForce) {
  Color("a/x_albedo.png");
  dir.Write("a/x_albedo.dds", "DDS by another tool");
  EXPECT_THAT(Refusal("convert a -o a --container dds"), HasSubstr("--force"));
  EXPECT_THAT(Refusal("convert a -o a --container dds --exclude *.dds"), HasSubstr("--force"));
}

TEST_F(Safety, ClosedStreamsLeaveTheOutputsWhole) {
  for (int i = 0; i < 12; ++i) Noise(fmt::format("a/t{}_albedo.png", i), 64, i);
  dir.Write("a/broken.png", "no image");
  Lintex("convert a -o reference");
  EXPECT_EQ(Shell("$lintex convert a -o out -v --threads 4 <&- >&- 2>&-").exit_code, 1);
  ExpectSameOutputs("out", "reference");
  EXPECT_EQ(Shell("$lintex inspect a/t0_albedo.png >&-").exit_code, 1) << "its result is lost";
}

TEST_F(Safety, TheStateIsNotWrittenThroughALink) {
  Color("a/x_albedo.png");
  Do("mkdir -p out/.lintex; touch notes; ln -s ../../notes out/.lintex/state-3");
  Files("convert a -o out");
  EXPECT_EQ(ReadText(dir / "notes"), "");
}

// Random steps over three folders. No run of lintex may change a file of the artist's.
class RandomSteps : public Safety, public testing::WithParamInterface<unsigned> {
 protected:
  std::string Pick(const FileNames& choices) { return choices[random_() % choices.size()]; }
  std::string Folder() { return Pick({"a", "b", "a/sub", "to-a", "new/../b"}); }
  std::string Stem() { return Pick({"x_albedo", "y_albedo", "z_albedo"}); }

  std::string AnyFile() {
    FileNames names = FilesBelow(dir.path());
    std::erase_if(names, [](const std::string& name) { return name.find(".lintex") != std::string::npos; });
    return names.empty() ? "none" : Pick(names);
  }

  void Paint(const std::string& name) {
    const Bytes picture = EncodePng(NoiseImage(2, 2, {SampleType::kU8, 3}, static_cast<unsigned>(random_())));
    artwork_.insert(picture);
    std::ofstream(dir / name, std::ios::binary) << AsText(picture);  // In place, and through links.
  }

  void ArtistsStep() {
    const std::string folder = Pick({"a", "b", "a/sub"});
    const std::string name = fmt::format("{}/{}.{}", folder, Stem(), Pick({"png", "tga"}));
    const fs::path file = dir / AnyFile();
    const int step = static_cast<int>(random_() % 7);
    std::error_code ignored;
    if (step <= 1) Paint(name);
    if (step == 2) fs::remove(file, ignored);
    if (step == 3 && file.extension() != ".ktx2") fs::rename(file, dir / name, ignored);
    if (step == 4) fs::create_symlink(file, dir / name, ignored);
    if (step == 5) fs::create_hard_link(file, dir / name, ignored);
    if (step == 6) fs::copy_file(file, dir / name, ignored);
  }

  std::string LintexsStep() {
    const std::string output = Folder();
    const std::string container = Pick({"png", "tga", "ktx2"});
    return fmt::format("convert {} {} -o {} --container {}{}", Pick({Folder(), AnyFile()}), Folder(), output,
                       container, Pick({"", " --prune", " --prune"}));
  }

  std::mt19937 random_{GetParam()};
  std::set<Bytes> artwork_;
};

TEST_P(RandomSteps, LeaveEveryFileOfTheArtistsUnchanged) {
  Do("mkdir -p a/sub b new; ln -s a to-a");
  Paint("b/x_albedo.png");
  size_t written = 0;
  for (int step = 0; step < 30; ++step) {
    ArtistsStep();
    fs::remove(dir / "new");
    const std::map<std::string, Bytes> before = Snapshot();
    const std::string line = LintexsStep();
    ASSERT_LE(Lintex(line).exit_code, 2) << line;
    std::map<std::string, Bytes> after = Snapshot();
    written += after != before ? 1 : 0;
    for (const auto& [name, bytes] : before)
      ASSERT_TRUE(!artwork_.contains(bytes) || after[name] == bytes)
          << "step " << step << ": " << line << " changed " << name;
  }
  EXPECT_GT(written, 2);
}

INSTANTIATE_TEST_SUITE_P(Seeded, RandomSteps, testing::Range(1U, 7U));

TEST_F(Safety, AnAstcFileBesideItsSourceIsWrittenAgainUnderStrict) {
  Color("strict/wall_albedo.png");
  for (int run = 0; run < 2; ++run)
    EXPECT_EQ(Lintex("convert strict/wall_albedo.png -o strict/wall.astc --strict").exit_code, 0);
}

}  // namespace
}  // namespace lintex::test
