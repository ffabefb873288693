#include "image/opengl_formats.h"

namespace lintex {
namespace {

// clang-format off
constexpr std::pair<uint32_t, uint32_t> kOpenGlOfVulkan[] = {
  // 8 bits: UNORM, SNORM, UINT, SINT and sRGB of R, RG, RGB and RGBA; then BGRA.
  {9, 0x8229},  {10, 0x8F94}, {13, 0x8232}, {14, 0x8231}, {15, 0x8FBD},
  {16, 0x822B}, {17, 0x8F95}, {20, 0x8238}, {21, 0x8237}, {22, 0x8FBE},
  {23, 0x8051}, {24, 0x8F96}, {27, 0x8D7D}, {28, 0x8D8F}, {29, 0x8C41},
  {37, 0x8058}, {38, 0x8F97}, {41, 0x8D7C}, {42, 0x8D8E}, {43, 0x8C43},
  {44, 0x8058}, {50, 0x8C43},
  // 16 bits: UNORM, SNORM, UINT, SINT and float.
  {70, 0x822A}, {71, 0x8F98}, {74, 0x8234}, {75, 0x8233}, {76, 0x822D},
  {77, 0x822C}, {78, 0x8F99}, {81, 0x823A}, {82, 0x8239}, {83, 0x822F},
  {84, 0x8054}, {85, 0x8F9A}, {88, 0x8D77}, {89, 0x8D89}, {90, 0x881B},
  {91, 0x805B}, {92, 0x8F9B}, {95, 0x8D76}, {96, 0x8D88}, {97, 0x881A},
  // 32 bits: UINT, SINT and float.
  {98, 0x8236},  {99, 0x8235},  {100, 0x822E}, {101, 0x823C}, {102, 0x823B}, {103, 0x8230},
  {104, 0x8D71}, {105, 0x8D83}, {106, 0x8815}, {107, 0x8D70}, {108, 0x8D82}, {109, 0x8814},
  // RGBA4, RGB565, RGB5_A1, RGB10_A2, RGB10_A2UI, R11F_G11F_B10F and RGB9_E5.
  {2, 0x8056}, {4, 0x8D62}, {6, 0x8057}, {64, 0x8059}, {68, 0x906F}, {122, 0x8C3A}, {123, 0x8C3D},
  // S3TC, RGTC and BPTC.
  {131, 0x83F0}, {132, 0x8C4C}, {133, 0x83F1}, {134, 0x8C4D}, {135, 0x83F2}, {136, 0x8C4E}, {137, 0x83F3}, {138, 0x8C4F},
  {139, 0x8DBB}, {140, 0x8DBC}, {141, 0x8DBD}, {142, 0x8DBE}, {143, 0x8E8F}, {144, 0x8E8E}, {145, 0x8E8C}, {146, 0x8E8D},
  // ETC2 and EAC.
  {147, 0x9274}, {148, 0x9275}, {149, 0x9276}, {150, 0x9277}, {151, 0x9278}, {152, 0x9279},
  {153, 0x9270}, {154, 0x9271}, {155, 0x9272}, {156, 0x9273},
};
// clang-format on

}  // namespace

std::optional<uint32_t> OpenGlFormatOf(uint32_t vulkan_format) {
  // Both list ASTC's block sizes in the same order. In Vulkan, UNORM and sRGB take turns.
  constexpr uint32_t kSizes = 14, kVulkanLdr = 157, kVulkanHdr = 1000066000, kGlLinear = 0x93B0,
                     kGlSrgb = 0x93D0;
  if (const uint32_t at = vulkan_format - kVulkanLdr; at < 2 * kSizes)
    return (at % 2 == 0 ? kGlLinear : kGlSrgb) + at / 2;
  if (const uint32_t at = vulkan_format - kVulkanHdr; at < kSizes) return kGlLinear + at;
  for (const auto& [vulkan, opengl] : kOpenGlOfVulkan) {
    if (vulkan == vulkan_format) return opengl;
  }
  return std::nullopt;
}

}  // namespace lintex
