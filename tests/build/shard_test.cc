// --shard and merge, by hand and on Slurm.
#include "build/build_support.h"

namespace lintex::test {
namespace {

class Shards : public Build {
 protected:
  void SetUp() override { ManyTextures(24); }

  void RunShards(int count, int exit_code = 0) const {
    int worst = 0;
    for (int k = 1; k <= count; ++k)
      worst = std::max(
          worst,
          Lintex(fmt::format("convert in -o out --shard {0}/{1} --report s{0}.json", k, count)).exit_code);
    EXPECT_EQ(worst, exit_code);
  }

  // Leaves its outputs in "single", and returns its report.
  std::string RunSingly() const {
    std::string report = Lintex("convert in -o out --report -").out;
    fs::rename(dir / "out", dir / "single");
    return report;
  }

  std::string RefusalOf(std::string_view reports) const {
    const RunResult run = Lintex(fmt::format("merge {} -o all.json", reports));
    EXPECT_EQ(run.exit_code, 1);
    EXPECT_FALSE(fs::exists(dir / "all.json"));
    return run.err;
  }

  FileNames NamesIn(std::string_view line) const {
    FileNames names;
    for (const nlohmann::json& file : Files(line))
      names.push_back(ToUtf8(PathFromUtf8(file["input"].get<std::string>()).filename()));
    std::sort(names.begin(), names.end());
    return names;
  }
};

TEST_F(Shards, TogetherEqualASingleRun) {
  Gray("in/guess.png");
  dir.Write("in/broken.png", "no image");
  dir.Write("in/broken.gltf", "{");
  Color("in/twin.png");
  Color("in/twin.tga");
  const std::string report = RunSingly();
  RunShards(3, 1);
  ExpectSameOutputs("out", "single");
  const RunResult merge = Lintex("merge s3.json s1.json s2.json -o all.json");
  EXPECT_EQ(merge.exit_code, 1);
  EXPECT_THAT(merge.err, HasSubstr("in/broken.png"));
  EXPECT_EQ(ReadText(dir / "all.json"), report);
}

TEST_F(Shards, MayOutnumberTheTextures) {
  Do("rm -r in/set[01] in/set2/t?_* in/set2/t1?_*");
  const std::string report = RunSingly();
  RunShards(4);
  EXPECT_EQ(Do("$lintex merge s?.json -o -"), report);
}

TEST_F(Shards, AreBalancedBySize) {
  for (unsigned i = 0; i < 4; ++i) Noise(fmt::format("in/large{}_albedo.png", 4 * i), 200, i);
  std::vector<uintmax_t> sizes(4);
  for (int k = 1; k <= 4; ++k) {
    for (const nlohmann::json& file : Files(fmt::format("convert in -o out --shard {}/4", k)))
      sizes[k - 1] += fs::file_size(dir / file["input"].get<std::string>());
  }
  const auto [least, most] = std::minmax_element(sizes.begin(), sizes.end());
  EXPECT_LT(*most, *least + *least / 10);
}

TEST_F(Shards, SplitAlikeWhateverThePlaceOrderAndState) {
  for (int i = 0; i < 7; ++i) Color(fmt::format("in/same{}_albedo.png", i));
  const FileNames names = NamesIn("convert in -o out --shard 2/3");
  EXPECT_EQ(NamesIn("convert in -o out --shard 2/3 --threads 1"), names);
  Do("cp -r in elsewhere; find elsewhere -type f | sort -r >list");
  EXPECT_EQ(NamesIn("convert --files-from list --root elsewhere -o other --shard 2/3"), names);
  EXPECT_EQ(NamesIn("inspect --files-from list --root elsewhere --shard 2/3"), names);
}

TEST_F(Shards, ReportAnOrphanOnceAndPruneNothingElse) {
  RunShards(3);
  fs::remove(dir / "in/set0/t0_albedo.png");
  RunShards(3);
  EXPECT_EQ(Do("$lintex merge s?.json -o -"), Lintex("convert in -o out --report -").out);
  Files("convert in -o out --shard 2/3 --prune");
  EXPECT_EQ(Outputs().size(), 23);
}

TEST_F(Shards, MergeFailsUnlessItHasEachShardOfOneJob) {
  RunShards(3);
  EXPECT_THAT(RefusalOf("s1.json s3.json"), HasSubstr("shard 2/3 is missing"));
  EXPECT_THAT(RefusalOf("s2.json"), HasSubstr("1/3, 3/3"));
  EXPECT_THAT(RefusalOf("s1.json s2.json s2.json s3.json"), HasSubstr("both shard 2/3"));
  EXPECT_THAT(RefusalOf("s1.json s2.json absent.json"), HasSubstr("absent.json"));
  for (const char* other : {"in --shard 3/4", "in --shard 3/3 --mips 1", "in/set0 --shard 3/3"}) {
    Lintex(fmt::format("convert {} -o out --report other.json", other));
    EXPECT_THAT(RefusalOf("s1.json s2.json other.json"), HasSubstr("not of one job")) << other;
  }
  const std::string whole = ReadText(dir / "s3.json");
  for (const std::string& text :
       {whole.substr(0, whole.size() / 2), Lintex("convert in -o out --report -").out, std::string("[]"),
        std::string(R"({"schema": 2})"), std::string(1000, '[')}) {
    dir.Write("bad.json", text);
    EXPECT_THAT(RefusalOf("s1.json s2.json bad.json"), HasSubstr("bad.json: "));
  }
}

TEST_F(Shards, MergeFailsIfAMaterialCameOrWentBetweenThem) {
  Gray("in/wall_d.png");
  for (const char* change : {"echo 'map_Pr wall_d.png' >in/m.mtl", "rm in/m.mtl"}) {
    Do(fmt::format("run() {{ $lintex convert in -o out --shard $1/2 --report s$1.json; }}; run 1; {}; run 2",
                   change));
    EXPECT_THAT(RefusalOf("s1.json s2.json"), HasSubstr("not of one job"));
  }
}

TEST_F(Shards, MustExist) {
  for (const char* shard : {"0/2", "3/2", "1", "1/0", "a/b", "1/2/3", "1/99999999999"})
    EXPECT_EQ(Lintex(fmt::format("convert in -o out --shard {}", shard)).exit_code, 2) << shard;
  EXPECT_FALSE(fs::exists(dir / "out"));
}

// With a stand-in for sbatch that runs each job at once, and one for lintex that prints its arguments.
TEST_F(Shards, OnSlurmUseTheCpusOfTheirTask) {
  dir.Write(
      "bin/sbatch",
      "#!/bin/sh\nwhile [ ! -f \"$1\" ]; do shift; done\nSLURM_ARRAY_TASK_ID=1 sh \"$@\" >>calls; echo 7\n");
  dir.Write("bin/lintex", "#!/bin/sh\necho \"$@\"\n");
  const std::string submit = R"(chmod +x bin/*; rm -f calls; unset LINTEX
    PATH=$PWD/bin:$PATH "$checkout/scripts/slurm-convert.sh" 1 all.json -- in -o out; cat calls)";
  EXPECT_THAT(Do("export SLURM_CPUS_PER_TASK=3; " + submit), HasSubstr(" --threads 3 in -o out"));
  EXPECT_THAT(Do("unset SLURM_CPUS_PER_TASK; " + submit), Not(HasSubstr("--threads")));
}

// One test, so that one cluster serves three submissions side by side.
TEST_F(Shards, OnSlurmEqualASingleRunThoughATaskIsRequeued) {
  SKIP_IF_SANITIZED();
  for (const char* tool : {"/usr/sbin/slurmctld", "/usr/sbin/slurmd", "/usr/sbin/munged", "sbatch"})
    REQUIRE_TOOL(tool);
  const std::string report = RunSingly();
  const RunResult run =
      Shell(R"("$checkout/tests/build/with_slurm.sh" "$checkout/tests/build/slurm_scenes.sh" "$lintex")");
  REQUIRE_PRESENT(run.exit_code != 77, "a host name that resolves to loopback, or the right to set one");
  ASSERT_EQ(run.exit_code, 0) << run.out << run.err;

  ExpectSameOutputs("plain 100%/out", "single");
  EXPECT_EQ(ReadText(dir / "plain 100%/all.json"), report);

  ExpectSameOutputs("requeued/out", "single");
  std::string resumed = ReadText(dir / "requeued/all.json");
  ASSERT_THAT(resumed, HasSubstr("unchanged"));  // The one file that the killed attempt finished.
  EXPECT_EQ(resumed.replace(resumed.find("unchanged"), 9, "converted"), report);

  EXPECT_THAT(ReadText(dir / "lost/messages"), HasSubstr("shard 3/3 is missing"));
  EXPECT_FALSE(fs::exists(dir / "lost/all.json"));
}

}  // namespace
}  // namespace lintex::test
