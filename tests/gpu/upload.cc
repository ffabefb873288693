#include "gpu/upload.h"

#include <zlib.h>
#include <zstd.h>

namespace lintex::test {
namespace {

struct DdsFormat {
  uint32_t dxgi;
  std::string_view four_cc;
  VkFormat format;
  uint32_t block_side;
  uint32_t block_bytes;
};

constexpr DdsFormat kDdsFormats[] = {
    {2, "t", VK_FORMAT_R32G32B32A32_SFLOAT, 1, 16},
    {10, "q", VK_FORMAT_R16G16B16A16_SFLOAT, 1, 8},
    {11, "$", VK_FORMAT_R16G16B16A16_UNORM, 1, 8},
    {24, "", VK_FORMAT_A2B10G10R10_UNORM_PACK32, 1, 4},
    {26, "", VK_FORMAT_B10G11R11_UFLOAT_PACK32, 1, 4},
    {28, "", VK_FORMAT_R8G8B8A8_UNORM, 1, 4},
    {29, "", VK_FORMAT_R8G8B8A8_SRGB, 1, 4},
    {16, "s", VK_FORMAT_R32G32_SFLOAT, 1, 8},
    {34, "p", VK_FORMAT_R16G16_SFLOAT, 1, 4},
    {35, "", VK_FORMAT_R16G16_UNORM, 1, 4},
    {49, "", VK_FORMAT_R8G8_UNORM, 1, 2},
    {41, "r", VK_FORMAT_R32_SFLOAT, 1, 4},
    {51, "", VK_FORMAT_R8G8_SNORM, 1, 2},
    {54, "o", VK_FORMAT_R16_SFLOAT, 1, 2},
    {56, "", VK_FORMAT_R16_UNORM, 1, 2},
    {61, "", VK_FORMAT_R8_UNORM, 1, 1},
    {67, "", VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, 1, 4},
    {71, "DXT1", VK_FORMAT_BC1_RGBA_UNORM_BLOCK, 4, 8},
    {72, "", VK_FORMAT_BC1_RGBA_SRGB_BLOCK, 4, 8},
    {74, "DXT3", VK_FORMAT_BC2_UNORM_BLOCK, 4, 16},
    {75, "", VK_FORMAT_BC2_SRGB_BLOCK, 4, 16},
    {77, "DXT5", VK_FORMAT_BC3_UNORM_BLOCK, 4, 16},
    {78, "", VK_FORMAT_BC3_SRGB_BLOCK, 4, 16},
    {80, "ATI1", VK_FORMAT_BC4_UNORM_BLOCK, 4, 8},
    {81, "BC4S", VK_FORMAT_BC4_SNORM_BLOCK, 4, 8},
    {83, "ATI2", VK_FORMAT_BC5_UNORM_BLOCK, 4, 16},
    {84, "BC5S", VK_FORMAT_BC5_SNORM_BLOCK, 4, 16},
    {87, "", VK_FORMAT_B8G8R8A8_UNORM, 1, 4},
    {91, "", VK_FORMAT_B8G8R8A8_SRGB, 1, 4},
    {95, "", VK_FORMAT_BC6H_UFLOAT_BLOCK, 4, 16},
    {96, "", VK_FORMAT_BC6H_SFLOAT_BLOCK, 4, 16},
    {98, "", VK_FORMAT_BC7_UNORM_BLOCK, 4, 16},
    {99, "", VK_FORMAT_BC7_SRGB_BLOCK, 4, 16},
    {74, "DXT2", VK_FORMAT_BC2_UNORM_BLOCK, 4, 16},
    {77, "DXT4", VK_FORMAT_BC3_UNORM_BLOCK, 4, 16},
};

void AddCopy(Upload& upload, uint32_t level, uint32_t first_layer, uint32_t layers, ByteView texels) {
  upload.data.resize(RoundUp<size_t>(upload.data.size(), 48));  // A multiple of every block's size.
  upload.copies.push_back({.bufferOffset = upload.data.size(),
                           .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level, first_layer, layers},
                           .imageExtent = upload.ExtentAt(level)});
  Append(upload.data, texels);
}

Upload FromKtx2(ByteView file) {
  const auto word = [&](size_t offset) { return ReadLittle<uint32_t>(file, offset); };
  Upload upload{static_cast<VkFormat>(word(12))};
  upload.type = word(28) != 0 ? VK_IMAGE_TYPE_3D : word(24) != 0 ? VK_IMAGE_TYPE_2D : VK_IMAGE_TYPE_1D;
  upload.extent = {word(20), std::max(word(24), 1U), std::max(word(28), 1U)};
  upload.layers = std::max(word(32), 1U) * word(36);
  upload.is_cube = word(36) == 6;
  upload.levels = std::max(word(40), 1U);
  for (uint32_t level = 0; level < upload.levels; ++level) {
    const auto [offset, size, inflated_size] = ReadLittle<std::array<uint64_t, 3>>(file, 80 + 24 * level);
    const ByteView stored = Slice(file, offset, size);
    Bytes texels(inflated_size);
    uLongf written = inflated_size;
    if (word(44) == 0) texels.assign(stored.begin(), stored.end());
    if (word(44) == 2) written = ZSTD_decompress(texels.data(), texels.size(), stored.data(), size);
    if (word(44) == 3 && uncompress(texels.data(), &written, stored.data(), size) != Z_OK) written = 0;
    if (written != texels.size()) Fail("level {} does not have its declared size", level);
    AddCopy(upload, level, 0, upload.layers, texels);
  }
  return upload;
}

Upload FromDds(ByteView file) {
  const auto word = [&](size_t offset) { return ReadLittle<uint32_t>(file, offset); };
  const std::string_view padded = AsText(Slice(file, 84, 4));
  const std::string_view code = padded.substr(0, padded.find('\0'));
  const bool is_dx10 = code == "DX10";
  const DdsFormat* format = std::find_if(kDdsFormats, std::end(kDdsFormats), [&](const DdsFormat& known) {
    return is_dx10 ? known.dxgi == word(128) : !code.empty() && known.four_cc == code;
  });
  if (format == std::end(kDdsFormats)) return {};

  Upload upload{format->format};
  const bool is_volume = is_dx10 ? word(132) == 4 : (word(112) & 0x200000) != 0;
  upload.type = is_volume                   ? VK_IMAGE_TYPE_3D
                : is_dx10 && word(132) == 2 ? VK_IMAGE_TYPE_1D
                                            : VK_IMAGE_TYPE_2D;
  upload.extent = {word(16), word(12), is_volume ? word(24) : 1};
  upload.is_cube = (is_dx10 ? word(136) & 4 : word(112) & 0x200) != 0;
  upload.layers = (is_dx10 ? word(140) : 1) * (upload.is_cube ? 6 : 1);
  upload.levels = std::max(word(28), 1U);
  size_t offset = is_dx10 ? 148 : 128;
  for (uint32_t layer = 0; layer < upload.layers; ++layer) {
    for (uint32_t level = 0; level < upload.levels; ++level) {
      const VkExtent3D extent = upload.ExtentAt(level);
      const size_t size = size_t{format->block_bytes} * DivideUp(extent.width, format->block_side) *
                          DivideUp(extent.height, format->block_side) * extent.depth;
      AddCopy(upload, level, layer, 1, Slice(file, offset, size));
      offset += size;
    }
  }
  return upload;
}

}  // namespace

Upload PrepareUpload(ByteView file) { return HasText(file, 0, "DDS ") ? FromDds(file) : FromKtx2(file); }

}  // namespace lintex::test
