// A huge file is refused before it is read.
#include "build/model_support.h"

namespace lintex::test {
namespace {

class HugeFile : public Build {
 protected:
  void SetUp() override { SKIP_IF_SANITIZED(); }  // The sanitizer cannot start under `ulimit -v`.

  // In less memory than the file would take.
  RunResult Limited(std::string_view arguments) const {
    return Shell(fmt::format("ulimit -v 600000; $lintex {}", arguments));
  }
};

TEST_F(HugeFile, AsAListIsRefused) {
  Do("truncate -s 2G zeros; truncate -s 1M short; head -c 2000002 <(yes a) >many");
  for (const auto& [list, cause] : {std::pair("zeros", "64 MiB"),
                                    {"- <zeros", "64 MiB"},
                                    {"short", "line 1"},
                                    {"many", "1000000 paths"}}) {
    const RunResult run = Limited(fmt::format("inspect --files-from {}", list));
    EXPECT_EQ(run.exit_code, 2) << list;
    EXPECT_THAT(run.err, HasSubstr(cause));
  }
}

TEST_F(HugeFile, AsAModelsBufferIsHeldOnceOrRefusedByTheLimitOfAGlb) {
  const auto convert = [&](uint64_t bytes) {
    nlohmann::json root = ModelOf({}, "m.bin");
    root["buffers"][0]["byteLength"] = root["bufferViews"][0]["byteLength"] = bytes;
    dir.Write("m.gltf", root.dump());
    Do(fmt::format("truncate -s {} m.bin", bytes));
    return Limited("convert m.gltf -o s.glb --threads 1");
  };
  EXPECT_THAT(convert(uint64_t{5} << 30).err, HasSubstr("the 4 GiB that a GLB holds"));
  EXPECT_EQ(convert(300 << 20).exit_code, 0);
}

TEST_F(HugeFile, AsAShardsReportIsRefused) {
  Do("echo { >long.json; truncate -s 2G long.json; truncate -s 250M zeros.json");
  EXPECT_THAT(Limited("merge long.json -o all.json").err, HasSubstr("256 MiB"));
  EXPECT_THAT(Limited("merge zeros.json -o all.json").err, HasSubstr("zeros.json: it is not a report"));
}

TEST_F(HugeFile, AsTheStateOnlyCostsARebuild) {
  Color("in/a_albedo.png");
  for (const char* size : {"8G", "700M"}) {
    Do(fmt::format("rm -rf out; mkdir -p out/.lintex; truncate -s {} out/.lintex/state-3", size));
    EXPECT_THAT(Limited("convert in -o out --threads 1").err, HasSubstr("1 converted"));
    EXPECT_THAT(Limited("convert in -o out --threads 1").err, HasSubstr("1 unchanged"));
    EXPECT_LT(fs::file_size(dir / "out/.lintex/state-3"), 9999);
  }
}

TEST_F(HugeFile, AsAnImageIsJudgedByItsFirstBytesAndItsSize) {
  Color("in/long.png");
  Do("truncate -s 2G in/zeros.png in/other.tga; truncate -s 17G in/long.png; $lintex ramp make -o r.gdi");
  const RunResult run = Limited("convert in -o out --threads 1");
  EXPECT_THAT(run.err, testing::AllOf(HasSubstr("zeros.png: not an image"), HasSubstr("other.tga: "),
                                      HasSubstr("--limit-texels"), Not(HasSubstr("out of memory"))));
  EXPECT_THAT(Limited("ramp apply r.gdi in/zeros.png -o seen.png").err, HasSubstr("not an image"));
}

}  // namespace
}  // namespace lintex::test
