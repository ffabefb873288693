// What the reader program tells of an OpenColorIO config.
#include <gmock/gmock.h>

#include "base/version.h"
#include "helper/ocio_files.h"
#include "helper/reader_programs.h"
#include "os/paths.h"
#include "support/images.h"

namespace lintex::test {
namespace {

class OcioConfig : public testing::Test {
 protected:
  void SetUp() override { REQUIRE_PRESENT(kOpenImageIo.is_built_in, "OpenImageIO"); }

  fs::path WriteLut(std::string_view name, double gain) const {
    return os::AbsolutePath(dir.Write(name, fmt::format("LUT_1D_SIZE 2\n0 0 0\n{0} {0} {0}\n", gain)));
  }

  const TempDir dir;
  const fs::path config = dir.Write("config.ocio", R"(ocio_profile_version: 2
environment: {LINTEX_TEST_SHOT: one}
search_path: first:luts
roles: {default: lin_rec709, scene_linear: lin_rec709}
displays: {screen: [!<View> {name: plain, colorspace: lin_rec709}]}
inactive_colorspaces: [hidden]
looks:
  - !<Look> {name: grade, process_space: lin_rec709, transform: !<FileTransform> {src: $LINTEX_TEST_SHOT.cube}}
colorspaces:
  - !<ColorSpace> {name: lin_rec709}
  - !<ColorSpace>
    name: hidden
    to_scene_reference: !<GroupTransform>
      children: [!<FileTransform> {src: gain.cube}, !<FileTransform> {src: gain.cube}]
  - !<ColorSpace> {name: broken, to_scene_reference: !<FileTransform> {src: absent.cube}}
  - !<ColorSpace> {name: chained, to_scene_reference: !<FileTransform> {src: outer.ctf}}
)");
};

TEST_F(OcioConfig, ListsEachLutOnceWhereItIsFound) {
  const fs::path gain = WriteLut("luts/gain.cube", 0.5), look = WriteLut("luts/one.cube", 1);
  WriteLut("luts/unused.cube", 1);
  const auto write_ctf = [&](std::string_view name, std::string_view step) {
    return os::AbsolutePath(dir.Write(name, fmt::format(R"(<?xml version="1.0"?>
<ProcessList version="1.7" id="a">{}</ProcessList>)",
                                                        step)));
  };
  const fs::path outer =
      write_ctf("luts/outer.ctf", R"(<Reference inBitDepth="32f" outBitDepth="32f" path="inner.ctf"/>)");
  const fs::path inner = write_ctf("luts/inner.ctf", R"(<Matrix inBitDepth="32f" outBitDepth="32f">
<Array dim="3 3 3">2 0 0 0 2 0 0 0 2</Array></Matrix>)");
  EXPECT_THAT(OcioFiles().Of(config), testing::UnorderedElementsAre(gain, look, outer, inner));

  const fs::path nearer = WriteLut("first/gain.cube", 0.25);
  EXPECT_THAT(OcioFiles().Of(config), testing::UnorderedElementsAre(nearer, look, outer, inner));
  EXPECT_THAT(OcioFiles().Of(dir / "absent.ocio"), testing::IsEmpty());
}

TEST_F(OcioConfig, ALutThatChangesIsReadAgain) {
  for (const double gain : {0.5, 0.25}) {
    WriteLut("luts/gain.cube", gain);
    const Image white = Image8(1, 1, 3, {255});
    EXPECT_NEAR(ReaderPrograms().ConvertWithOcio(white, {config, "hidden", "lin_rec709"}).At(0, 0)[0],
                gain * gain, 1e-4);
  }
}

}  // namespace
}  // namespace lintex::test
