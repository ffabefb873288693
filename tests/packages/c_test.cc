// The C interface.
#include <cstring>
#include <thread>

#include "lintex/lintex.h"
#include "packages/package_support.h"

namespace lintex::test {
namespace {

class FromC : public Packaged {
 protected:
  using OwnedJob = std::unique_ptr<lintex_job, decltype(&lintex_job_free)>;

  static OwnedJob NewJob(std::initializer_list<std::pair<const char*, const char*>> options = {}) {
    OwnedJob job(lintex_job_new(), lintex_job_free);
    for (const auto& [name, value] : options)
      EXPECT_EQ(lintex_job_set(job.get(), name, value), LINTEX_OK) << lintex_job_error(job.get());
    return job;
  }

  std::string Path(std::string_view name) const { return ToUtf8(dir / name); }

  // For the folder "in".
  OwnedJob FolderJob(std::initializer_list<std::pair<const char*, const char*>> options) const {
    OwnedJob job = NewJob(options);
    EXPECT_EQ(lintex_job_add_input(job.get(), Path("in").c_str()), LINTEX_OK);
    return job;
  }

  static nlohmann::json FilesOf(const OwnedJob& job) {
    return nlohmann::json::parse(lintex_job_report(job.get())).at("files");
  }

  static Bytes CookedBy(const OwnedJob& job) {
    EXPECT_EQ(lintex_cook(job.get()), LINTEX_OK) << lintex_job_error(job.get());
    size_t size = 0;
    const auto* bytes = static_cast<const uint8_t*>(lintex_job_output(job.get(), &size));
    return {bytes, bytes + size};
  }

  static void ExpectRefused(const OwnedJob& job, lintex_status status, const std::string& cause) {
    EXPECT_EQ(status, LINTEX_USAGE_ERROR) << cause;
    EXPECT_THAT(lintex_job_error(job.get()), HasSubstr(cause));
  }
};

TEST_F(FromC, ConvertsInspectsAndChecksAsTheProgramDoes) {
  ManyTextures(4);
  Normal("in/стена_normal.png");
  const std::string in = Path("in"), out = Path("out");
  const OwnedJob job = FolderJob({{"output", out.c_str()},
                                  {"format", "bc1"},
                                  {"zstd", nullptr},
                                  {"exclude", "t0*"},
                                  {"exclude", "t1*"}});
  const auto program = [&](const char* command) {
    return RunLintex(dir, {command, in, "-o", out, "--format=bc1", "--zstd", "--exclude=t0*", "--exclude=t1*",
                           "--report=-"})
        .out;
  };
  ASSERT_EQ(lintex_inspect(job.get()), LINTEX_OK);
  EXPECT_EQ(lintex_job_report(job.get()), program("inspect"));
  ASSERT_EQ(lintex_convert(job.get()), LINTEX_OK);
  fs::rename(dir / "out", dir / "linked");
  EXPECT_EQ(lintex_job_report(job.get()), program("convert"));
  EXPECT_EQ(FilesOf(job).size(), 3);
  ExpectSameOutputs("linked", "out");

  const OwnedJob check = FolderJob({});
  ASSERT_EQ(lintex_check(check.get()), LINTEX_OK);
  EXPECT_EQ(lintex_job_report(check.get()), RunLintex(dir, {"check", in, "--json"}).out);
  EXPECT_THAT(Lintex("--version").out, testing::StartsWith(fmt::format("lintex {} ", lintex_version())));
}

TEST_F(FromC, AFailureHasAReportAndACause) {
  Normal("wall_normal.png");
  ASSERT_EQ(Lintex("convert wall_normal.png -o in/wall_normal.jpg").exit_code, 0);  // That brings a warning.
  EXPECT_EQ(lintex_check(FolderJob({}).get()), LINTEX_OK);
  EXPECT_EQ(lintex_check(FolderJob({{"strict", "true"}}).get()), LINTEX_FAILED);
  dir.Write("in/bad.png", "text");
  const OwnedJob job = FolderJob({{"output", Path("out").c_str()}});
  EXPECT_EQ(lintex_convert(job.get()), LINTEX_FAILED);
  EXPECT_THAT(lintex_job_error(job.get()), HasSubstr("bad.png: not an image"));
  EXPECT_EQ(FilesOf(job)[1]["status"], "converted");

  const OwnedJob cook = NewJob();
  ASSERT_EQ(lintex_job_add_image(cook.get(), "bad.png", "text", 4), LINTEX_OK);
  EXPECT_EQ(lintex_cook(cook.get()), LINTEX_FAILED);
  EXPECT_EQ(FilesOf(cook)[0]["status"], "failed");
  EXPECT_EQ(lintex_job_output(cook.get(), nullptr), nullptr);
}

TEST_F(FromC, FalseUndoesASwitchAndARule) {
  Color("in/a_albedo.png");
  dir.Write("in/lintex.toml", "[[rule]]\nmatch = '*'\nskip = true\n");
  const OwnedJob job = FolderJob({{"prune", "true"}, {"prune", "false"}, {"skip", "false"}});
  EXPECT_EQ(lintex_inspect(job.get()), LINTEX_OK);
  EXPECT_EQ(FilesOf(job).size(), 1);
}

TEST_F(FromC, RefusesWhatItCannotUnderstand) {
  const OwnedJob job = NewJob();
  lintex_job* const raw = job.get();
  const uint8_t texels[16] = {};
  ExpectRefused(job, lintex_job_set(raw, "prest", "web"), "'preset'");
  ExpectRefused(job, lintex_job_set(raw, "preset", "wbe"), "preset: ");
  ExpectRefused(job, lintex_job_set(raw, "preset", nullptr), "takes a value");
  ExpectRefused(job, lintex_job_set(raw, "strict", "maybe"), "strict: ");
  ExpectRefused(job, lintex_job_set(raw, nullptr, "x"), "'name' is null");
  ExpectRefused(job, lintex_job_add_input(raw, ""), "empty");
  ExpectRefused(job, lintex_job_add_image(raw, "a.png", nullptr, 1), "'bytes' is null");
  ExpectRefused(job, lintex_job_add_pixels(raw, "a", texels, 0, 1, 0, 4, LINTEX_U8), "no image is 0x1");
  ExpectRefused(job, lintex_job_add_pixels(raw, "a", texels, 1, 1, 0, 5, LINTEX_U8), "5 channels");
  ExpectRefused(job, lintex_job_add_pixels(raw, "a", texels, 1, 1, 0, 4, 9), "no type of sample");
  ExpectRefused(job, lintex_job_add_pixels(raw, "a", texels, 2, 2, 7, 4, LINTEX_U8), "stride");
  ExpectRefused(job, lintex_job_add_pixels(raw, "a", texels, 2, 2, SIZE_MAX - 7, 4, LINTEX_U8), "no memory");
  ExpectRefused(job, lintex_convert(raw), "no input");
  ExpectRefused(job, lintex_cook(raw), "no image");
  ASSERT_EQ(lintex_job_add_input(raw, "a.png"), LINTEX_OK);
  EXPECT_STREQ(lintex_job_error(raw), "");
  ExpectRefused(job, lintex_convert(raw), "no output");
  ASSERT_EQ(lintex_job_set(raw, "output", "-"), LINTEX_OK);
  ExpectRefused(job, lintex_convert(raw), "standard output");
  ExpectRefused(job, lintex_check(raw), "check has no use for the option 'output'");
  EXPECT_EQ(lintex_job_report(raw), nullptr);
  EXPECT_EQ(lintex_convert(nullptr), LINTEX_USAGE_ERROR);
  lintex_job_free(nullptr);
}

TEST_F(FromC, CooksBytesAndPixelsAsTheirFile) {
  for (const PixelLayout layout :
       {PixelLayout{SampleType::kU8, 1}, {SampleType::kU8, 2}, {SampleType::kU8, 4}, {SampleType::kU16, 3}}) {
    const Image image = NoiseImage(5, 3, layout, 1);
    Png("a_albedo.png", image);
    ASSERT_EQ(Lintex("convert a_albedo.png -o a.ktx2").exit_code, 0);
    const Bytes png = ReadBytes(dir / "a_albedo.png"), wanted = ReadBytes(dir / "a.ktx2");
    const OwnedJob of_bytes = NewJob(), of_pixels = NewJob();
    lintex_job_add_image(of_bytes.get(), "a_albedo.png", png.data(), png.size());
    EXPECT_EQ(CookedBy(of_bytes), wanted);

    const size_t stride = image.row_bytes() + 3;
    Bytes rows(2 * stride + image.row_bytes());
    for (int y = 0; y < 3; ++y) std::memcpy(&rows[y * stride], image.Row(y), image.row_bytes());
    lintex_job_add_pixels(of_pixels.get(), "a_albedo", rows.data(), 5, 3, stride, layout.channels,
                          layout.type == SampleType::kU8 ? LINTEX_U8 : LINTEX_U16);
    std::ranges::fill(rows, 0);
    EXPECT_EQ(CookedBy(of_pixels), wanted);
    EXPECT_EQ(CookedBy(of_pixels), wanted) << "a second time";
  }
}

TEST_F(FromC, TakesFloatsAsLinearAndHeedsTheLimits) {
  const float single[] = {0.5F, 0.5F};
  const uint16_t half[] = {0x3800, 0x3800};
  for (const auto& [pixels, sample] :
       {std::pair<const void*, lintex_sample>{single, LINTEX_F32}, {half, LINTEX_F16}}) {
    const OwnedJob job = NewJob({{"container", "png"}, {"format", "srgb8"}});
    lintex_job_add_pixels(job.get(), "a_albedo", pixels, 2, 1, 0, 1, sample);
    EXPECT_EQ(Codes8(LoadImage(dir.Write("a.png", CookedBy(job))).pixels)[0],
              std::lround(255 * LightToSrgb(0.5)));
    lintex_job_set(job.get(), "limit-side", "1");
    EXPECT_EQ(lintex_cook(job.get()), LINTEX_FAILED);
  }
}

TEST_F(FromC, TellsOfEachFileAndStopsWhenCancelled) {
  ManyTextures(6);
  struct Watcher {
    lintex_job* job;
    std::vector<std::string> statuses;
  };
  const OwnedJob job = FolderJob({{"output", Path("out").c_str()}, {"threads", "1"}});
  Watcher watcher = {job.get()};
  const auto on_file = [](void* context, const char* file, size_t done, size_t total) {
    Watcher& own = *static_cast<Watcher*>(context);
    own.statuses.push_back(nlohmann::json::parse(file).at("status"));
    EXPECT_EQ(std::pair(done, total), std::pair(own.statuses.size(), size_t{6}));
    if (done == 2) std::thread(lintex_job_cancel, own.job).join();
  };
  lintex_job_set_progress(job.get(), on_file, &watcher);
  EXPECT_EQ(lintex_convert(job.get()), LINTEX_CANCELLED);
  EXPECT_THAT(watcher.statuses,
              ElementsAre("converted", "converted", "failed", "failed", "failed", "failed"));
  EXPECT_EQ(FilesOf(job).size(), 6);
  EXPECT_EQ(Outputs().size(), 2);
  EXPECT_EQ(lintex_convert(job.get()), LINTEX_CANCELLED);
}

TEST_F(FromC, TheManualsProgramIsC99AndNeedsOnlyTheLastingNames) {
  SKIP_IF_SANITIZED();
  for (const char* tool : {"cc", "readelf"}) REQUIRE_TOOL(tool);
  EXPECT_THAT(InProject(R"(recipe 'From C' c >main.c
    cc -std=c99 -pedantic -Wall -Wextra -Werror main.c -I"$checkout/include" -L"$built/lib" -llintex -Wl,-rpath,"$built/lib"
    ./a.out; lintex convert assets -o direct --preset desktop)"),
              testing::AllOf(HasSubstr("5 of 5\n"), HasSubstr("cooked a KTX 20 file")));
  ExpectSameOutputs("cooked", "direct");
  EXPECT_EQ(Do("readelf -V a.out | grep -oE 'liblintex[^ ]*|LINTEX[A-Z_0-9.]*' | LC_ALL=C sort -u"),
            "LINTEX_1\nliblintex.so.1\n");
}

// A function that is released keeps its name and its parameters. Add to this list, and change nothing in it.
TEST_F(FromC, KeepsWhatWasReleased) {
  SKIP_IF_SANITIZED();
  REQUIRE_TOOL("cc");
  dir.Write("released.c", R"(#include <lintex/lintex.h>
    typedef struct lintex_job J;
    const char* (*version)(void) = lintex_version;
    J* (*make)(void) = lintex_job_new;
    void (*ends[])(J*) = {lintex_job_free, lintex_job_cancel};
    int (*set)(J*, const char*, const char*) = lintex_job_set;
    int (*input)(J*, const char*) = lintex_job_add_input;
    int (*image)(J*, const char*, const void*, size_t) = lintex_job_add_image;
    int (*pixels)(J*, const char*, const void*, size_t, size_t, size_t, int, int) = lintex_job_add_pixels;
    void (*progress)(J*, void (*)(void*, const char*, size_t, size_t), void*) = lintex_job_set_progress;
    int (*runs[])(J*) = {lintex_convert, lintex_inspect, lintex_check, lintex_cook};
    const char* (*texts[])(const J*) = {lintex_job_report, lintex_job_error};
    const void* (*output)(const J*, size_t*) = lintex_job_output;
    int main(void) {
      return !(LINTEX_OK == 0 && LINTEX_FAILED == 1 && LINTEX_USAGE_ERROR == 2 && LINTEX_CANCELLED == 3 &&
               LINTEX_U8 == 0 && LINTEX_U16 == 1 && LINTEX_F16 == 2 && LINTEX_F32 == 3);
    })");
  InProject(
      R"(cc -Werror released.c -I"$checkout/include" -L"$built/lib" -llintex -Wl,-rpath,"$built/lib"; ./a.out)");
}

}  // namespace
}  // namespace lintex::test
