// Mesa decodes ASTC as lintex does.
#include <cmath>

#include "blocks/astc/ldr/encode.h"
#include "gpu/opengl.h"
#include "support/astc_blocks.h"

namespace lintex::test {
namespace {

TEST(OpenGl, DecodesOurAstcBlocksAndRandomOnesAsWeDo) {
  REQUIRE_OPENGL();
  using blocks::astc::Profile;
  // Mesa's software drivers keep UNORM in bytes, and take the high one.
  for (auto [gl_format, profile] : {std::pair{0x93B0U, Profile::kUnorm8}, {0x93D0U, Profile::kSrgbUnorm}}) {
    for (const blocks::Footprint footprint : AstcFootprints()) {
      constexpr int kOurs = 30, kAll = 330;
      // Only legal ones, since Mesa lets some flat blocks pass that the specification does not.
      Bytes bits = RandomAstcBlocks(footprint, kAll, Profile::kUnorm);
      blocks::astc::Encode(VariedAstcTexels(footprint, kOurs), footprint,
                           profile == Profile::kUnorm8 ? Profile::kUnorm : profile,
                           blocks::astc::EffortOf(Quality::kFast, footprint), Simd::kAuto, bits.data());
      const Bytes ours = DecodedAstc(bits, footprint, profile);
      const Image theirs = DecodeWithOpenGl(gl_format++, footprint.width, kAll * footprint.height, bits);
      for (int i = 0; i < kAll * footprint.texels(); ++i) {
        const Rgba texel = theirs.At(i % footprint.width, i / footprint.width);
        for (int c = 0; c < 4; ++c)
          ASSERT_EQ(std::lround(texel[c] * 255), ours[4 * i + c])
              << gl_format - 1 << " block " << i / footprint.texels() << " channel " << c;
      }
    }
  }
}

}  // namespace
}  // namespace lintex::test
