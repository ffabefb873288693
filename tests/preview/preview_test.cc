// The files that preview writes, and what it hands to the page. browser_test.cc has what the page makes of
// that.
#include "cli/cli_support.h"
#include "codecs/zlib_stream.h"

namespace lintex::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class PreviewFiles : public Cli {
 protected:
  void Noisy(std::string_view name, int side, int channels = 3, unsigned seed = 1) const {
    Png(name, NoiseImage(side, side, {SampleType::kU8, channels}, seed));
  }

  // The text of the element of page.html that has this id.
  std::string TextOf(const std::string& id) const {
    const std::string page = ReadText(dir / "page.html"), start = "id=\"" + id + "\">";
    const size_t at = page.find(start) + start.size();
    return page.substr(at, page.find('<', at) - at);
  }

  nlohmann::json Review(std::string_view words, int exit_code = 0) const {
    const RunResult run = Lintex(fmt::format("preview {} -o page.html", words));
    EXPECT_EQ(run.exit_code, exit_code) << words << "\n" << run.err;
    return nlohmann::json::parse(TextOf("review"));
  }

  nlohmann::json DetailOf(const nlohmann::json& entry) const {
    constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    Bytes blob;
    size_t bits = 0, count = 0;
    for (const char digit : TextOf(entry.at("blob"))) {
      if (digit == '=') break;
      bits = bits << 6 | kDigits.find(digit);
      if (count += 6; count >= 8) blob.push_back(static_cast<uint8_t>(bits >> (count -= 8)));
    }
    const ByteView parts = ByteView(blob).first(blob.size() - 4);
    return nlohmann::json::parse(
        InflateUpTo(parts.subspan(ReadLittle<uint32_t>(blob, parts.size())), 1 << 20));
  }
};

TEST_F(PreviewFiles, OnePageIsTheOnlyFileWrittenAndAlwaysTheSame) {
  Noisy("art/a_albedo.png", 160, 4);
  Normal("art/a_normal.png");
  ASSERT_EQ(Lintex("preview art -o page.html --format bc3").exit_code, 0);
  const std::string page = ReadText(dir / "page.html");
  RunLintex(dir, {"preview", ToUtf8(dir / "art"), "-o", "page.html", "--format", "bc3", "--threads", "1",
                  "--simd", "scalar"});
  EXPECT_TRUE(ReadText(dir / "page.html") == page);
  for (const char* output : {"art/a_albedo.png", "page.txt", "-"})
    EXPECT_EQ(Lintex(fmt::format("preview art -o {}", output)).exit_code, 2) << output;
  EXPECT_THAT(FilesBelow(dir.path()), ElementsAre("art/a_albedo.png", "art/a_normal.png", "page.html"));
}

TEST_F(PreviewFiles, ASiteKeepsUsersFilesAndNoneOfItsOwnThatAreStale) {
  Noisy("art/a_albedo.png", 160);
  Noisy("art/b_albedo.png", 16);
  // The last is named like a picture, but is none.
  const std::vector<std::string> own = {"notes.txt", "lintex-pictures/mine.js",
                                        "lintex-pictures/" + std::string(32, 'a') + ".js"};
  for (const std::string& name : own) {
    dir.Write("art/site/" + name, "mine");
    dir.Write("clean/" + name, "mine");
  }
  ASSERT_EQ(Lintex("preview art -o art/site/ --format bc1").exit_code, 0);
  fs::remove(dir / "art/b_albedo.png");
  // A site among the sources adds nothing to them.
  EXPECT_EQ(Files("preview art -o art/site").size(), 1);
  ASSERT_EQ(Lintex("preview art -o clean/").exit_code, 0);
  EXPECT_EQ(FilesBelow(dir / "art/site"), FilesBelow(dir / "clean"));
  EXPECT_GT(FilesBelow(dir / "clean").size(), own.size() + 2);
  for (const std::string& name : own) EXPECT_EQ(ReadText(dir / ("art/site/" + name)), "mine");
}

TEST_F(PreviewFiles, ASiteReplacesNoPageOfSomebodyElses) {
  Color("a_albedo.png");
  dir.Write("site/index.html", "<!DOCTYPE html>\nmine");
  dir.Write("plain", "mine");
  for (const char* words : {"-o site", "-o plain", "-o new/ --report new/index.html"})
    EXPECT_EQ(Lintex(fmt::format("preview a_albedo.png {}", words)).exit_code, 2) << words;
  EXPECT_THAT(Lintex("preview a_albedo.png -o site").err,
              HasSubstr("site/index.html, which is not a preview's page"));
  EXPECT_THAT(FilesBelow(dir.path()), ElementsAre("a_albedo.png", "plain", "site/index.html"));
  EXPECT_EQ(ReadText(dir / "site/index.html"), "<!DOCTYPE html>\nmine");
}

TEST_F(PreviewFiles, SettlesClashesAsConvertDoes) {
  Color("art/a_albedo.png");
  Color("art/b_albedo.png");
  ASSERT_EQ(Lintex("convert art/a_albedo.png -o a.tga").exit_code, 0);
  ASSERT_EQ(Lintex("convert art/b_albedo.png -o art/b_albedo.dds").exit_code, 0);
  fs::rename(dir / "a.tga", dir / "art/a_albedo.tga");
  const nlohmann::json previewed = Files("preview art -o page.html", 1),
                       converted = Files("convert art -o OUT", 1);
  ASSERT_EQ(previewed.size(), converted.size());
  for (size_t i = 0; i < converted.size(); ++i) {
    EXPECT_EQ(previewed[i]["input"], converted[i]["input"]);
    EXPECT_EQ(previewed[i].value("error", nlohmann::json()), converted[i].value("error", nlohmann::json()));
  }
  EXPECT_EQ(Lintex("preview art -o page.html --keep-extension").exit_code, 0);
}

TEST_F(PreviewFiles, GivesEachTargetsOutputAnEntry) {
  Noisy("art/deep/a_albedo.png", 16);
  Normal("art/deep/b_normal.png");
  ASSERT_EQ(Lintex("convert art/deep/a_albedo.png -o art/deep/a_albedo.dds").exit_code, 0);
  dir.Write("art/lintex.toml",
            "[target.pc]\npreset = 'desktop'\nmin-psnr = 0\n[target.small]\nformat = 'bc1'\nmax-size = 8\n"
            "[[rule]]\nmatch = '**'\nroles = ['normal']\ntargets = ['small']\nformat = 'u16'\n");
  const nlohmann::json review = Review("art --target all");
  EXPECT_THAT(ReadText(dir / "page.html"), HasSubstr("<title>art · targets pc, small"));
  std::vector<std::string> entries;
  for (const nlohmann::json& entry : review["entries"]) {
    const nlohmann::json result = entry.value("result", nlohmann::json::object());
    entries.push_back(fmt::format("{} {} {} {}", entry.value("target", ""), entry.value("name", ""),
                                  result.value("format", "none"), result.value("width", 0)));
  }
  EXPECT_THAT(entries, ElementsAre("pc deep/a_albedo.png bc7 16", "pc deep/b_normal.png bc5 4",
                                   "pc deep/a_albedo.dds none 0", "small deep/a_albedo.png bc1 8",
                                   "small deep/b_normal.png u16 4", "small deep/a_albedo.dds none 0"));
  EXPECT_EQ(Review("art --target pc")["settings"], "target pc");
  EXPECT_EQ(Review("art --preset desktop")["settings"], "preset desktop");
}

TEST_F(PreviewFiles, KeepsUsersTextOutOfTheMarkup) {
  Color("<b>/</script><!--_lut.png");
  const nlohmann::json review = Review("<b>");
  EXPECT_EQ(review["entries"][0]["name"], "</script><!--_lut.png");
  EXPECT_THAT(review["entries"][0].value("usage", ""), HasSubstr("sampling: exact"));
  EXPECT_THAT(ReadText(dir / "page.html"), HasSubstr("<title>&lt;b&gt; · no preset"));
}

// Whatever an option does to the stored values, both sides must mean the same light.
TEST_F(PreviewFiles, FindsNoErrorWhereNoneIsMade) {
  Noisy("a_albedo.png", 16, 4);
  Png("sky_albedo.png", NoiseImage(32, 16, {SampleType::kU8, 3}, 2));
  ASSERT_EQ(Lintex("convert a_albedo.png -o ui.ktx2 --role ui").exit_code, 0);
  ASSERT_EQ(Lintex("convert a_albedo.png -o premultiplied_albedo.exr").exit_code, 0);
  ASSERT_EQ(
      Lintex("convert a_albedo.png -o wide_albedo.png --format u16 --primaries bt2020 --output-transfer pq")
          .exit_code,
      0);
  for (const char* words : {"ui.ktx2",
                            "ui.ktx2 --mips keep --max-size 16",
                            "premultiplied_albedo.exr",
                            "wide_albedo.png",
                            "sky_albedo.png --cubemap",
                            "a_albedo.png --container dds",
                            "a_albedo.png --container exr",
                            "a_albedo.png --container png",
                            "a_albedo.png --container tga",
                            "a_albedo.png --container tiff",
                            "a_albedo.png --format u16 --primaries p3 --output-transfer pq",
                            "a_albedo.png --input-transfer gamma:2.2",
                            "a_albedo.png --output-alpha premultiplied",
                            "a_albedo.png --output-alpha none",
                            "a_albedo.png --swizzle gr",
                            "a_albedo.png --swizzle a",
                            "a_albedo.png --flip-x",
                            "a_albedo.png --round-size 12 --pad",
                            "a_albedo.png --height-to-normal 4 --flip-green",
                            "--red a_albedo.png:g --green a_albedo.png:a"}) {
    const nlohmann::json entry = Review(words)["entries"][0];
    EXPECT_GT(entry.at("result").value("psnr", 0.0), 60) << words;
    EXPECT_EQ(DetailOf(entry)["levels"].size(), entry["result"]["levels"]) << words;
  }
}

TEST_F(PreviewFiles, RanksPlacesByTheErrorThatReportsGive) {
  // Each is as large as a place, so the place's error is the whole texture's.
  Noisy("a_albedo.png", 64);
  Noisy("a_normal.png", 64);
  Noisy("a_orm.png", 64);
  for (const char* words :
       {"a_albedo.png --format bc1", "a_normal.png --format bc5 --normal-layout two-channel",
        "a_orm.png --format bc4"}) {
    const double reported = Files(fmt::format("convert {} -o a.ktx2", words))[0]["visible_psnr"];
    const nlohmann::json entry = Review(words)["entries"][0];
    EXPECT_NEAR(entry["result"]["psnr"].get<double>(), reported, 0.01) << words;
    EXPECT_NEAR(DetailOf(entry)["levels"][0]["places"].at(0)["psnr"].get<double>(), reported, 0.1) << words;
  }
}

TEST_F(PreviewFiles, CountsWhatIsClippedBeforeCompression) {
  const auto texel = std::bit_cast<std::array<uint8_t, 12>>(std::array{3.0F, 3.0F, 3.0F});
  dir.Write("a_albedo.pfm", fmt::format("PF\n1 1\n-1.0\n{}", AsText(texel)));
  // As x / (1 + x), 3 is a quarter away from 1.
  EXPECT_NEAR(Review("a_albedo.pfm --format bc7")["entries"][0]["result"]["psnr"].get<double>(),
              20 * std::log10(4), 0.1);
}

TEST_F(PreviewFiles, CountsAllFilesOfAnEnvironmentMap) {
  Png("art/sky.png", NoiseImage(32, 16, {SampleType::kU8, 3}, 2));
  dir.Write("art/lintex.toml", "[[envmap]]\nmatch = 'sky.png'\nmax-size = 8\n");
  const nlohmann::json converted = Files("convert art -o out")[0],
                       shown = Review("art")["entries"][0]["result"];
  EXPECT_EQ(shown["bytes"], converted["bytes"]);
  EXPECT_EQ(shown["gpuBytes"], converted["gpu_bytes"]);
}

TEST_F(PreviewFiles, AMistypedInputLeavesTheEarlierPage) {
  Noisy("art/a_albedo.png", 16);
  ASSERT_EQ(Lintex("preview art -o site/").exit_code, 0);
  const std::vector<std::string> files = FilesBelow(dir / "site");
  EXPECT_EQ(Lintex("preview atr -o site/").exit_code, 1);
  EXPECT_EQ(FilesBelow(dir / "site"), files);
}

TEST_F(PreviewFiles, ShowsTheSourceOfATextureThatCannotBeMade) {
  Noisy("a_albedo.png", 16);
  Noisy("b_albedo.png", 16);
  const nlohmann::json entry = Review("a_albedo.png b_albedo.png --array --container png", 1)["entries"][0];
  EXPECT_THAT(entry.value("failure", ""), HasSubstr("do not fit"));
  EXPECT_FALSE(DetailOf(entry).contains("result"));
  EXPECT_EQ(DetailOf(entry)["levels"][0]["width"], 16);
}

}  // namespace
}  // namespace lintex::test
