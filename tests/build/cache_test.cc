// --cache: finished outputs that checkouts share.
#include "build/model_support.h"

namespace lintex::test {
namespace {

class SharedCache : public Build {
 protected:
  void SetUp() override {
    for (unsigned i = 0; i < 4; ++i) Noise(fmt::format("in/set/t{}_albedo.png", i), 32, i);
  }

  // The hits, as the summary gives them, of a run into a new folder "out".
  int Hits(std::string_view arguments = "in") const {
    fs::remove_all(dir / "out");
    const RunResult run = Lintex(fmt::format("convert -o out --cache c {}", arguments));
    EXPECT_EQ(run.exit_code, 0) << run.err;
    const size_t end = run.err.rfind(" of ", run.err.find("from the cache"));
    return std::stoi(run.err.substr(run.err.find_last_of(" \n", end - 1)));
  }

  std::vector<fs::path> Entries() const {
    std::vector<fs::path> entries;
    for (const std::string& name : FilesBelow(dir / "c")) {
      if (name.ends_with(".entry")) entries.push_back(dir / "c" / name);
    }
    return entries;
  }

  void ExpectAsWithoutCache(std::string_view arguments = "in") const {
    fs::remove_all(dir / "plain");
    Files(fmt::format("convert -o plain {}", arguments));
    ExpectSameOutputs("out", "plain");
  }
};

TEST_F(SharedCache, ServesAnotherCheckoutWithTheSameBytesAndReports) {
  Gray("in/guess.png");
  dir.Write("in/g.glb", GlbAround(EncodePng(NoiseImage(8, 8, {SampleType::kU8, 3}, 9))));
  dir.Write("in/lintex.toml", "[[pack]]\nmatch = 'set/t0*'\noutput = 'mask'\nred = '{stem}{ext}'\n");
  const std::string flags = " --models --no-loose-copies";
  EXPECT_EQ(Hits("in" + flags), 0);
  fs::rename(dir / "in", dir / "moved");
  fs::rename(dir / "moved/set/t3_albedo.png", dir / "moved/t3_albedo.png");
  EXPECT_EQ(Hits("moved --report cached.json" + flags), 7);
  ExpectAsWithoutCache("moved" + flags);
  fs::remove_all(dir / "out");
  EXPECT_EQ(Lintex("convert -o out moved --report -" + flags).out, ReadText(dir / "cached.json"));
}

TEST_F(SharedCache, AHitLeavesAStateAndADepfileAsMakingWould) {
  const std::string rules = Lintex("convert in -o out --cache c --depfile -").out;
  EXPECT_EQ(Hits("in --depfile out.d"), 4);
  EXPECT_EQ(ReadText(dir / "out.d"), rules);
  for (const nlohmann::json& file : Files("convert in -o out")) EXPECT_EQ(file["status"], "unchanged");
  Noise("in/set/t1_albedo.png", 32, 77);
  EXPECT_EQ(Files("convert in -o out")[1]["status"], "converted");
}

TEST_F(SharedCache, MissesWhenAnythingThatCountsDiffers) {
  Hits();
  EXPECT_EQ(Hits("in --threads 1 --ignore role-guessed"), 4);
  EXPECT_EQ(Hits("in --mips 2"), 0);
  EXPECT_EQ(Hits("in --force"), 0);
  Noise("in/set/t0_albedo.png", 32, 50);
  dir.Write("in/set/m.mtl", "newmtl M\nmap_Pr t1_albedo.png\n");
  EXPECT_EQ(Hits(), 2);
  ExpectAsWithoutCache();

  Gray("rough/wall_roughness.png");
  Normal("wall_normal.png");
  const std::string paired = "rough --roughness-from wall_normal.png";
  Hits(paired);
  EXPECT_EQ(Hits(paired), 1);
  Noise("wall_normal.png", 4);
  EXPECT_EQ(Hits(paired), 0);
}

TEST_F(SharedCache, TellsAnImageInAModelFromOneThatOthersMayRead) {
  // The material does not read alpha, so only a model's own image may lose it.
  const Bytes paint = EncodePng(NoiseImage(8, 8, {SampleType::kU8, 4}, 1));
  nlohmann::json model = ModelOf({"paint.png"}, "m.bin");
  dir.Write("loose/paint.png", paint);
  dir.Write("loose/m.gltf", ModelOf({"paint.png"}).dump());
  model["buffers"][0]["byteLength"] = paint.size();
  model["bufferViews"] = {{{"buffer", 0}, {"byteLength", paint.size()}}};
  model["images"][0] = {{"name", "paint"}, {"bufferView", 0}, {"mimeType", "image/png"}};
  dir.Write("held/m.bin", paint);
  dir.Write("held/m.gltf", model.dump());
  Hits("held --models");
  EXPECT_EQ(Hits("loose --models"), 0);
  ExpectAsWithoutCache("loose --models");
}

TEST_F(SharedCache, ServesSingleFilesAndTargets) {
  Lintex("convert in/set/t2_albedo.png -o one.dds --cache c");
  dir.Write("in/lintex.toml", "[target.a]\ncontainer = 'dds'\n[target.b]\nmips = 1\n");
  EXPECT_EQ(Hits("in --target all"), 1);
  EXPECT_EQ(Hits("in --target all"), 8);
  EXPECT_THAT(Lintex("convert in/set/t0_albedo.png -o two.dds --cache c --target a").err,
              HasSubstr("1 of 1 from the cache"));
  EXPECT_EQ(ReadBytes(dir / "two.dds"), ReadBytes(dir / "out/a/set/t0_albedo.dds"));
}

TEST_F(SharedCache, AHitIsJudgedAsAConversionIs) {
  Gray("guess/thing.png");
  Hits("guess");
  EXPECT_EQ(Lintex("convert guess -o strict --cache c --strict").exit_code, 1);
  EXPECT_FALSE(fs::exists(dir / "strict/thing.ktx2"));

  Hits("in --container png");
  dir.Write("theirs/set/t0_albedo.png", "an artist's");
  EXPECT_EQ(Lintex("convert in -o theirs --cache c --container png").exit_code, 1);
  EXPECT_EQ(ReadText(dir / "theirs/set/t0_albedo.png"), "an artist's");
}

TEST_F(SharedCache, ADamagedEntryIsOnlyAMiss) {
  Hits();
  const std::vector<fs::path> entries = Entries();
  ASSERT_EQ(entries.size(), 4);
  const Bytes whole = ReadBytes(entries[0]);
  std::vector<Bytes> damaged = {{}, ReadBytes(entries[1]), Bytes(whole.begin(), whole.end() - 1), whole};
  damaged.back().push_back(0);
  // In the signature, the checksum, a length, the report and the texels.
  for (const size_t at : {size_t{3}, size_t{30}, size_t{57}, size_t{200}, whole.size() - 9})
    damaged.emplace_back(whole)[at] ^= 0x10;
  for (const Bytes& bytes : damaged) {
    os::WriteFile(entries[0], bytes);
    EXPECT_EQ(Hits(), 3);
    EXPECT_EQ(ReadBytes(entries[0]), whole);
  }
  ExpectAsWithoutCache();
}

TEST_F(SharedCache, OneThatCannotBeWrittenFailsNothing) {
  dir.Write("c", "a file where the folder should be");
  const RunResult run = Lintex("convert in -o out --cache c --strict");
  EXPECT_EQ(run.exit_code, 0);
  EXPECT_THAT(run.err, HasSubstr("the cache did not take every output"));
  ExpectAsWithoutCache();
}

TEST_F(SharedCache, DropsWhatWasUsedLongestAgoAndNothingElse) {
  Hits("in/set/t0_albedo.png in/set/t1_albedo.png in/set/t2_albedo.png");
  const std::vector<fs::path> entries = Entries();
  const std::string shelf = ToUtf8(entries[0].parent_path().lexically_relative(dir.path()));
  const FileNames foreign = {"c/notes.entry", "c/lintex-1/notes.txt", shelf + "/notes.entry",
                             shelf + "/x/y.entry"};
  for (const std::string& name : foreign) dir.Write(name, std::string(50'000, 'x'));
  uint64_t size = 0;
  for (const fs::path& entry : entries) {
    fs::last_write_time(entry, fs::last_write_time(entry) - std::chrono::hours(1));
    size += fs::file_size(entry);
  }
  EXPECT_EQ(Hits("in/set/t0_albedo.png in/set/t2_albedo.png"), 2);
  EXPECT_EQ(Hits(fmt::format("in/set/t3_albedo.png --cache-size {}", size + 100)), 0);
  EXPECT_EQ(Hits("in/set/t0_albedo.png in/set/t2_albedo.png in/set/t3_albedo.png"), 3);
  EXPECT_EQ(Hits("in/set/t1_albedo.png"), 0);

  Hits("in --cache-size 1K");
  for (const std::string& name : foreign) EXPECT_TRUE(fs::remove(dir / name)) << name;
  EXPECT_THAT(Entries(), IsEmpty());
}

TEST_F(SharedCache, TheEnvironmentNamesItAndNoCacheTurnsItOff) {
  REQUIRE_TOOL("bash");
  Do("export LINTEX_CACHE=c; $lintex convert in -o a --no-cache; $lintex convert in -o b --no-cache --cache "
     "c");
  EXPECT_FALSE(fs::exists(dir / "c"));
  Do("LINTEX_CACHE=c $lintex convert in -o d");
  EXPECT_EQ(Hits(), 4);
}

}  // namespace
}  // namespace lintex::test
