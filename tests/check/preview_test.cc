// The preview page, as headless Chromium shows it.
#include "check/check_support.h"
#include "support/system.h"

namespace lintex::test {
namespace {

// What the scripts below use. They fill in `seen`.
constexpr std::string_view kHelpers = R"(
  const seen = {};
  const all = (query, from = document) => [...from.querySelectorAll(query)];
  const named = name => all('article').find(card => card.querySelector('h2').textContent === name);
  const shown = () => all('article').filter(card => card.offsetHeight > 0).map(card => card.querySelector('h2').textContent);
  const enter = (control, value) => {
    control.value = value;
    control.dispatchEvent(new Event('input', {bubbles: true}));
  };
  const texels = async ({src}) => {
    const image = new Image();
    await new Promise((resolve, reject) => Object.assign(image, {onload: resolve, onerror: reject, src}));
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    return [...context.getImageData(0, 0, image.width, image.height).data];
  };)";

class PreviewPage : public Workshop {
 protected:
  // Opens page.html with `script` added to it.
  Json Browse(std::string_view script) const {
    dir_.Write(
        "driven.html",
        fmt::format("{}<script>(async () => {{ {} try {{ {} }} catch (error) {{ seen.error = `${{error}}`; }}"
                    "document.body.textContent = `SEEN${{JSON.stringify(seen).replace(/[<>&]/g, "
                    "c => '\\\\u00' + c.charCodeAt(0).toString(16))}}SEEN`; }})();</script>",
                    ReadText(dir_ / "page.html"), kHelpers, script));
    std::vector<std::string> command = {"chromium",
                                        "--headless",
                                        "--disable-gpu",
                                        "--disable-quic",
                                        "--no-first-run",
                                        "--disable-background-networking",
                                        "--disable-component-update",
                                        "--disable-sync",
                                        "--user-data-dir=profile",
                                        "--virtual-time-budget=10000",
                                        "--dump-dom",
                                        "driven.html"};
    if (IsRoot()) command.emplace_back("--no-sandbox");
    const RunResult run = RunTool(dir_.path(), command);
    const size_t start = run.out.find("<body>SEEN");
    if (start == std::string::npos) {
      ADD_FAILURE() << "the script did not finish: " << run.err;
      return {};
    }
    Json seen = Json::parse(run.out.begin() + static_cast<ptrdiff_t>(start) + 10,
                            run.out.begin() + static_cast<ptrdiff_t>(run.out.rfind("SEEN")));
    EXPECT_FALSE(seen.contains("error")) << seen["error"];
    return seen;
  }
};

Rgba Checker(float u, float v) {
  const auto value = static_cast<float>((static_cast<int>(u * kSide) + static_cast<int>(v * kSide)) % 2);
  return {value, value, value, 1};
}

TEST_F(PreviewPage, ShowsDecisionsAndItsControlsWork) {
  REQUIRE_TOOL("chromium");
  const std::string odd = "<img src=x onerror=\"window.ran=1\">&amp;'_albedo.png";
  Png("art/" + odd, Bark);
  Png("art/a_albedo.png", Checker);
  Png("art/a_roughness.png", Checker);
  Png("art/bent_normal.png", Through(FromLinear, Waves));
  Png("art/other/thing.png", Grain);
  dir_.Write("art/z.png", "not a picture");
  EXPECT_EQ(Lintex({"preview", "art", "-o", "page.html"}).exit_code, 1);
  Json seen = Browse(R"(
    seen.all = shown();
    seen.ran = 'ran' in window;
    seen.outside = all('[src], [href]').filter(node => !node.src?.startsWith('data:')).length;
    seen.text = named('bent_normal.png').textContent;
    for (const filter of ['guesses', 'errors', 'findings']) {
      enter(document.getElementById('show'), filter);
      seen[filter] = shown();
    }
    enter(document.getElementById('show'), 'all');
    enter(document.getElementById('role'), 'data');
    seen.data = shown().filter(name => !seen.guesses.includes(name));
    enter(document.getElementById('role'), '');
    enter(document.getElementById('search'), 'NORMAL-GAMMA');
    seen.searched = shown();
    enter(document.getElementById('search'), '');

    const card = named('a_albedo.png');
    enter(card.querySelector('input'), 20);
    seen.split = getComputedStyle(card.querySelector('.result')).clipPath;
    seen.mips = all('.mips button', card).length;
    for (const name of ['a_albedo.png', 'a_roughness.png']) {
      named(name).querySelector('.mips button').click();
      seen[name] = (await texels(named(name).querySelector('.result')))[0];
    })");
  EXPECT_EQ(seen["all"],
            Json({odd, "a_albedo.png", "a_roughness.png", "bent_normal.png", "other/thing.png", "z.png"}));
  EXPECT_EQ(seen["ran"], false);
  EXPECT_EQ(seen["outside"], 0);
  EXPECT_THAT(seen["text"].dump(),
              ::testing::AllOf(HasSubstr("name says 'normal'"), HasSubstr("error: normal-gamma")));
  EXPECT_EQ(seen["guesses"], Json({"other/thing.png"}));
  EXPECT_EQ(seen["errors"], Json({"bent_normal.png", "z.png"}));
  EXPECT_EQ(seen["findings"], Json({"bent_normal.png", "other/thing.png", "z.png"}));
  EXPECT_EQ(seen["data"], Json({"a_roughness.png"}));
  EXPECT_EQ(seen["searched"], Json({"bent_normal.png"}));
  EXPECT_EQ(seen["split"], "inset(0px 0px 0px 20%)");
  EXPECT_EQ(seen["mips"], 6);
  EXPECT_EQ(seen["a_albedo.png"], 188);
  EXPECT_EQ(seen["a_roughness.png"], 128);
}

TEST_F(PreviewPage, ShowsBlockFormatsDecoded) {
  REQUIRE_TOOL("chromium");
  Png(
      "art/a_albedo.png",
      [](float u, float v) {
        return Rgba{Noise(u, v), Noise(v, u), 0.5F, 1};
      },
      3, 48, 48);
  Png("art/a_normal.png", Waves, 3, 48, 48);
  ASSERT_EQ(Lintex({"preview", "art", "-o", "page.html", "--container", "dds", "--color-format", "bc1",
                    "--normal-format", "bc5"})
                .exit_code,
            0);
  Json seen = Browse(R"(
    for (const name of ['a_albedo.png', 'a_normal.png']) {
      const card = named(name);
      card.querySelector('.detail').click();
      const [source, result] = [await texels(card.querySelector('.source')), await texels(card.querySelector('.result'))];
      const squares = source.reduce((sum, value, i) => sum + (value - result[i]) ** 2, 0);
      seen[name] = {psnr: 10 * Math.log10(255 ** 2 * 48 * 48 * 3 / squares), text: card.textContent};
    })");
  const Json report = Json::parse(Lintex({"convert", "art", "-o", "out", "--color-format", "bc1",
                                          "--normal-format", "bc5", "--report", "-"})
                                      .out);
  const double psnr = report["files"][0]["psnr"];
  EXPECT_NEAR(seen["a_albedo.png"]["psnr"].get<double>(), psnr, 0.01);
  EXPECT_THAT(seen["a_albedo.png"]["text"].dump(), HasSubstr(fmt::format("PSNR {:.1f} dB", psnr)));
  // BC5 has no blue. Unless Z is rebuilt, the error is under 10 dB.
  EXPECT_GT(seen["a_normal.png"]["psnr"].get<double>(), 35);
  EXPECT_THAT(seen["a_normal.png"]["text"].dump(), HasSubstr("mean angle"));
}

TEST_F(PreviewPage, ShowsACookedUiMapTheSameOnBothSides) {
  Png("button.png", Bark, 3, 16, 16);
  ASSERT_EQ(Lintex({"convert", "button.png", "-o", "art/button.ktx2", "--role", "ui"}).exit_code, 0);
  ASSERT_EQ(Lintex({"preview", "art", "-o", "page.html"}).exit_code, 0);
  const std::string page = ReadText(dir_ / "page.html");
  std::vector<std::string> pictures;
  constexpr std::string_view kStart = "data:image/png;base64,";
  for (size_t at = page.find(kStart); at != std::string::npos; at = page.find(kStart, at + 1))
    pictures.push_back(page.substr(at, page.find('"', at) - at));
  ASSERT_GE(pictures.size(), 2);
  EXPECT_EQ(pictures[0], pictures[1]);
}

TEST_F(PreviewPage, ShowsEditedAndJoinedTextures) {
  Png("a_albedo.png", Bark, 4, 32, 16);
  for (const char* flags :
       {"--cubemap", "--swizzle gr", "--swizzle a --preset desktop", "--height-to-normal 4 --format bc5",
        "--size 40x40 --pad --format bc1", "--mips keep --flip-x"}) {
    std::vector<std::string> arguments = {"preview", "a_albedo.png", "-o", "page.html"};
    for (const std::string_view word : Split(flags, ' ')) arguments.emplace_back(word);
    const RunResult run = Lintex(arguments);
    EXPECT_EQ(run.exit_code, 0) << flags << run.err;
    EXPECT_THAT(ReadText(dir_ / "page.html"), HasSubstr("class=\"result\"")) << flags;
  }
}

TEST_F(PreviewPage, IsTheOnlyFileWrittenAndAlwaysTheSame) {
  Png("art/a_albedo.png", Bark, 4);
  Png("art/a_normal.png", Waves, 3, 5, 3);
  for (const std::string container : {"ktx2", "dds", "exr", "png", "tiff", "hdr", "tga"}) {
    const RunResult run = Lintex({"preview", "art", "-o", "page.html", "--container", container});
    EXPECT_EQ(run.exit_code, 0) << container << run.err;
  }
  const std::string page = ReadText(dir_ / "page.html");
  Lintex({"preview", ToUtf8(dir_ / "art"), "-o", "page.html", "--container", "tga", "--threads", "1"});
  EXPECT_EQ(ReadText(dir_ / "page.html"), page);
  EXPECT_EQ(Lintex({"preview", "art", "-o", "art/a_albedo.png"}).exit_code, 2);
  EXPECT_THAT(FilesBelow(dir_.path()), ElementsAre("art/a_albedo.png", "art/a_normal.png", "page.html"));
}

}  // namespace
}  // namespace lintex::test
