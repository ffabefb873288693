// Mesa decodes ETC2 and EAC as lintex does.
#include "blocks/compress.h"
#include "gpu/opengl.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

// By Vulkan's numbers, from 147 on.
constexpr uint32_t kGlFormatsOfEtc[] = {0x9274, 0x9275, 0x9276, 0x9277, 0x9278,
                                        0x9279, 0x9270, 0x9271, 0x9272, 0x9273};

void ExpectSameAsOpenGl(const Texture& texture, uint32_t vk_format) {
  const Image ours = DecodeKtx2(Patched(Ktx2File(texture), 12, vk_format), {}).pixels;
  const Image theirs = DecodeWithOpenGl(kGlFormatsOfEtc[vk_format - 147], ours.width(), ours.height(),
                                        texture.levels[0].view());
  // Mesa widens a signed code to 16 bits before it makes a float of it.
  const bool is_signed = vk_format == 154 || vk_format == 156;
  EXPECT_LE(LargestDifference(ours, theirs, ours.layout().channels == 1 ? 1 : 4),
            is_signed ? 1.0 / 32767 : 1e-6)
      << vk_format;
}

TEST(OpenGl, DecodesRandomEtcBlocksAsWeDo) {
  REQUIRE_OPENGL();
  for (uint32_t vk_format = 147; vk_format <= 156; ++vk_format) {
    const bool is_large = vk_format == 151 || vk_format == 152 || vk_format >= 155;
    ExpectSameAsOpenGl(NoiseTexture({.format = is_large ? Format::kBc7 : Format::kBc1, .shape = {160, 160}}),
                       vk_format);
  }
}

TEST(OpenGl, DecodesOurEtcBlocksAsWeDo) {
  REQUIRE_OPENGL();
  struct Case {
    Format format;
    bool has_alpha;
    uint32_t vk_format;
  };
  for (const auto [format, has_alpha, vk_format] :
       {Case{Format::kEtc2, false, 147}, Case{Format::kEtc2a1, true, 149}, Case{Format::kEtc2, true, 151},
        Case{Format::kEacR11, false, 153}, Case{Format::kEacRg11, false, 155}}) {
    // Decoded random blocks lead the encoder to every mode.
    const Image texels = DecodeKtx2(Ktx2File(NoiseTexture({.format = has_alpha ? format : Format::kEtc2,
                                                           .channels = has_alpha ? 4 : 3,
                                                           .shape = {61, 62}})),
                                    {})
                             .pixels;
    const Texture plain = PaintTexture({.format = PlainFormatFor(format), .shape = {61, 62}},
                                       [&](int x, int y) { return texels.At(x, y); });
    const Texture texture = Compress(plain, {.format = format}).texture;
    EXPECT_EQ(ReadLittle<uint32_t>(Ktx2File(texture), 12), vk_format);
    ExpectSameAsOpenGl(texture, vk_format);
  }
}

}  // namespace
}  // namespace lintex::test
