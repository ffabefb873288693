// Reads KTX2 and DDS files as an engine's loader does. It shares no code and no table with lintex's readers.
#pragma once

#include <vulkan/vulkan.h>

#include "base/bytes.h"

namespace lintex::test {

// The arguments of vkCreateImage and vkCmdCopyBufferToImage.
struct Upload {
  VkFormat format = VK_FORMAT_UNDEFINED;  // Also for a DDS format that this loader does not know.
  VkImageType type = VK_IMAGE_TYPE_2D;
  VkExtent3D extent{};
  uint32_t levels = 1;
  uint32_t layers = 1;  // Six for each cube.
  bool is_cube = false;
  Bytes data;
  std::vector<VkBufferImageCopy> copies;

  VkExtent3D ExtentAt(uint32_t level) const {
    return {std::max(extent.width >> level, 1U), std::max(extent.height >> level, 1U),
            std::max(extent.depth >> level, 1U)};
  }
};

Upload PrepareUpload(ByteView file);

}  // namespace lintex::test
