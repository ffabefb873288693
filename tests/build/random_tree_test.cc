// Random edits, renames, runs and prunes over a tree of textures, packs and models.
#include <random>

#include "build/model_support.h"

namespace lintex::test {
namespace {

class RandomTree : public Build, public testing::WithParamInterface<unsigned> {
 protected:
  unsigned Draw(size_t count) { return static_cast<unsigned>(random_() % count); }
  std::string Pick(const FileNames& choices) { return choices[Draw(choices.size())]; }
  std::string Image() { return Pick({"x_albedo.png", "y_albedo.png", "maps/z_albedo.png"}); }
  std::string Model() { return Pick({"m.gltf", "n.gltf"}); }
  Bytes Picture() { return EncodePng(NoiseImage(4, 4, {SampleType::kU8, 3}, Draw(1 << 30))); }

  void Save(const std::string& name, ByteView bytes) {
    dir.Write(name, bytes);
    artwork_[name].assign(bytes.begin(), bytes.end());
  }
  void Save(const std::string& name, const std::string& text) { Save(name, AsBytes(text)); }

  void Remove(const std::string& name) {
    if (artwork_.erase(name) > 0) fs::remove(dir / name);
  }

  void Rename(const std::string& from, const std::string& to) {
    if (!artwork_.contains(from) || from == to) return;
    Save(to, Bytes(artwork_[from]));
    Remove(from);
  }

  void SaveModel(const std::string& name, const FileNames& images) {
    const bool has_buffer = Draw(2) == 0;
    if (has_buffer) Save("a/" + name + ".bin", fmt::format("{:12}", Draw(1000)));
    Save("a/" + name, ModelOf(images, has_buffer ? name + ".bin" : "").dump());
  }

  void ArtistsStep() {
    const std::string image = "a/" + Image(), other_image = "a/" + Image(), model = Model();
    const std::string pack =
        "[[pack]]\nmatch = '**/{x,z}_albedo.png'\noutput = '{base}_orm'\nred = '{stem}{ext}'\n";
    const std::function<void()> steps[] = {
        [&] { Save(image, Picture()); },
        [&] { Save(image, Picture()); },
        [&] { Remove(image); },
        [&] { Rename(image, other_image); },
        [&] {
          SaveModel(model, Draw(2) == 0 ? FileNames{Image()} : FileNames{Image(), Image()});
        },
        [&] { SaveModel(model, {Image()}); },
        [&] { Rename("a/" + model, "a/" + Model()); },
        [&] {
          Remove("a/" + Pick({model, "g.glb"}));
        },
        [&] { Save("a/g.glb", GlbAround(Picture())); },
        [&] {
          Save("a/lintex.toml", Pick({"", pack, pack, "[[rule]]\nmatch = 'y_*'\nskip = true\n"}));
        },
        // In the way of an output, in a folder of the artist's.
        [&] {
          Save("theirs/" + Pick({"m.gltf", "m.bin", "n.0.png", "g.glb", "x_albedo.png"}), Picture());
        },
    };
    steps[Draw(std::size(steps))]();
  }

  std::string ModelFlags() {
    return Pick({"--models", "--models --keep-fallback", "--models --no-loose-copies"});
  }

  // Half of the seeds go through a cache, and one in four through one that is too small for the tree.
  static bool HasCache() { return GetParam() % 2 == 0; }
  static std::string CacheFlags() {
    return !HasCache() ? "" : GetParam() % 4 == 0 ? " --cache shared --cache-size 8K" : " --cache shared";
  }

  // Two other machines share the cache, and one of them is killed at some point.
  void RunBesideOthers(const std::string& line) {
    const std::string others = fmt::format("$lintex convert a {}{} -q -o", ModelFlags(), CacheFlags());
    Do(fmt::format(
        "{0} other & first=$!; {0} killed --force & second=$!; (sleep 0.0{1:02}; kill -KILL $second) &\n"
        "$lintex {2} || (($? == 1)); wait $first || (($? == 1)); wait",
        others, Draw(40), line));
  }

  std::string LintexsStep() {
    const std::string folder = Pick({"out", "out", "out", "theirs"});
    const std::string flags =
        Pick({ModelFlags(), ModelFlags(), "--preset web", folder == "out" ? "--mips 1" : "--container png"});
    return fmt::format("convert a -o {} {}{}{}", folder, flags, CacheFlags(),
                       Pick({"", " --prune", " --prune", " --shard 1/2"}));
  }

  // Each file that a model in "out" names is there.
  void ExpectWholeModels() const {
    for (const std::string& name : Outputs()) {
      if (!name.ends_with(".gltf")) continue;
      nlohmann::json root = nlohmann::json::parse(ReadText(dir / "out" / name));
      for (const char* list : {"images", "buffers"}) {
        for (const nlohmann::json& file : root[list])
          EXPECT_TRUE(fs::exists(dir / "out" / file["uri"].get<std::string>())) << name << " " << file;
      }
    }
  }

  // Once every model can be written again.
  void ExpectAsACleanRun() {
    for (const char* name : {"a/x_albedo.png", "a/y_albedo.png", "a/maps/z_albedo.png"}) {
      if (!artwork_.contains(name)) Save(name, Picture());
    }
    const std::string flags = ModelFlags();
    fs::remove_all(dir / "clean");
    Files("convert a -o clean " + flags);
    Files("convert a -o out --prune " + flags + CacheFlags());
    ExpectSameOutputs("out", "clean");
    if (!HasCache()) return;
    for (const char* folder : {"other", "killed"}) {
      Files(fmt::format("convert a -o {} {}{}", folder, flags, CacheFlags()));
      for (const std::string& name : Outputs("clean"))
        EXPECT_EQ(ReadBytes(dir / folder / name), ReadBytes(dir / "clean" / name)) << folder << "/" << name;
    }
  }

  std::mt19937 random_{GetParam()};
  std::map<std::string, Bytes> artwork_;
};

TEST_P(RandomTree, KeepsTheArtistsFilesAndEndsAsACleanRun) {
  Save("a/always_albedo.png", Picture());
  SaveModel("m.gltf", {"x_albedo.png", "maps/z_albedo.png"});
  ExpectAsACleanRun();
  for (int step = 1; step <= 32; ++step) {
    ArtistsStep();
    const std::string line = LintexsStep();
    SCOPED_TRACE(fmt::format("step {}: {}", step, line));
    if (HasCache() && step % 4 == 0 && HasTool("bash")) {
      RunBesideOthers(line);
    } else {
      ASSERT_LE(Lintex(line).exit_code, 1);
    }
    // A lone shard leaves the textures of the others unmade, and counts on them to rewrite their models.
    if (line.find("--shard") != std::string::npos) Lintex(line.substr(0, line.size() - 3) + "2/2");
    for (const auto& [name, bytes] : artwork_) ASSERT_EQ(ReadBytes(dir / name), bytes) << name;
    ExpectWholeModels();
    if (step % 8 == 0) ExpectAsACleanRun();
    if (HasFailure()) return;
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, RandomTree, testing::Range(1U, 9U));

}  // namespace
}  // namespace lintex::test
