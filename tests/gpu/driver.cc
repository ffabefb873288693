#include "gpu/driver.h"

#include <cstdlib>
#include <functional>

#include "gpu/upload.h"
#include "support/run.h"
#include "support/system.h"

// The driver and its compiler keep memory until the process ends. The other test programs look for leaks.
extern "C" int __lsan_is_turned_off() { return 1; }  // NOLINT: the sanitizer names it.

namespace lintex::test {
namespace {

constexpr VkImageUsageFlags kUsage =
    VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
constexpr VkImageLayout kLayout = VK_IMAGE_LAYOUT_GENERAL;

void Check(VkResult result) {
  if (result != VK_SUCCESS) Fail("Vulkan failed with error {}", static_cast<int>(result));
}

// Lives as long as the process. Null handles if there is no software driver.
struct Device {
  VkPhysicalDevice physical = VK_NULL_HANDLE;
  VkDevice handle = VK_NULL_HANDLE;
  VkQueue queue = VK_NULL_HANDLE;
};

Device OpenDevice() {
  SetEnvironment("VK_LOADER_DRIVERS_SELECT", "lvp*");
  SetEnvironment("MESA_SHADER_CACHE_DISABLE", "true");
  const VkInstanceCreateInfo instance_info{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
  VkInstance instance = VK_NULL_HANDLE;
  if (vkCreateInstance(&instance_info, nullptr, &instance) != VK_SUCCESS) return {};
  std::array<VkPhysicalDevice, 16> all{};
  uint32_t count = all.size();
  if (vkEnumeratePhysicalDevices(instance, &count, all.data()) < 0) return {};
  for (VkPhysicalDevice physical : std::span(all).first(count)) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(physical, &properties);
    if (properties.deviceType != VK_PHYSICAL_DEVICE_TYPE_CPU) continue;
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
    const VkPhysicalDeviceFeatures features{.textureCompressionBC = VK_TRUE};
    const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queue,
                                  .pEnabledFeatures = &features};
    Device device{physical};
    Check(vkCreateDevice(physical, &info, nullptr, &device.handle));
    vkGetDeviceQueue(device.handle, 0, 0, &device.queue);
    return device;
  }
  return {};
}

const Device& TheDevice() {
  static const Device device = OpenDevice();
  return device;
}

struct MappedBuffer {
  VkBuffer handle = VK_NULL_HANDLE;
  void* bytes = nullptr;
};

// One command buffer, and the objects that it uses.
class Job {
 public:
  Job() {
    const VkCommandPoolCreateInfo pool_info{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    VkCommandPool pool = VK_NULL_HANDLE;
    Check(vkCreateCommandPool(device_, &pool_info, nullptr, &pool));
    Own(pool, vkDestroyCommandPool);
    const VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                           .commandPool = pool,
                                           .commandBufferCount = 1};
    Check(vkAllocateCommandBuffers(device_, &info, &commands_));
    const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    Check(vkBeginCommandBuffer(commands_, &begin));
  }
  ~Job() {
    for (const auto& release : releases_) release();
  }
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  VkCommandBuffer commands() const { return commands_; }

  MappedBuffer MakeBuffer(size_t size) {
    const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                  .size = size,
                                  .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                           VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                           VK_BUFFER_USAGE_STORAGE_BUFFER_BIT};
    MappedBuffer buffer;
    Check(vkCreateBuffer(device_, &info, nullptr, &buffer.handle));
    Own(buffer.handle, vkDestroyBuffer);
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device_, buffer.handle, &needs);
    VkDeviceMemory memory = Allocate(needs);
    Check(vkBindBufferMemory(device_, buffer.handle, memory, 0));
    Check(vkMapMemory(device_, memory, 0, size, 0, &buffer.bytes));
    return buffer;
  }

  VkImage MakeImage(const Upload& shape, VkFormat format) {
    const VkImageCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = shape.is_cube ? VkImageCreateFlags{VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT} : 0,
        .imageType = shape.type,
        .format = format,
        .extent = shape.extent,
        .mipLevels = shape.levels,
        .arrayLayers = shape.layers,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = kUsage};
    VkImage image = VK_NULL_HANDLE;
    Check(vkCreateImage(device_, &info, nullptr, &image));
    Own(image, vkDestroyImage);
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device_, image, &needs);
    Check(vkBindImageMemory(device_, image, Allocate(needs), 0));
    const VkImageMemoryBarrier barrier{
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .newLayout = kLayout,
        .image = image,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, shape.levels, 0, shape.layers}};
    vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0,
                         nullptr, 0, nullptr, 1, &barrier);
    return image;
  }

  // Calls a vkCreate function, and destroys the object with the job.
  template <typename Info, typename Handle, typename Destroy>
  Handle Create(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
                Destroy destroy, const std::type_identity_t<Info>& info) {
    Handle handle = VK_NULL_HANDLE;
    Check(create(device_, &info, nullptr, &handle));
    Own(handle, destroy);
    return handle;
  }

  // Binds a compute shader whose binding 0 is `image` and binding 1 is `buffer`.
  void BindShader(ByteView spirv, const VkDescriptorImageInfo& image, const VkDescriptorBufferInfo& buffer) {
    constexpr VkDescriptorType kImage = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                               kBuffer = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    const std::array<VkDescriptorSetLayoutBinding, 2> bindings = {
        {{0, kImage, 1, VK_SHADER_STAGE_COMPUTE_BIT}, {1, kBuffer, 1, VK_SHADER_STAGE_COMPUTE_BIT}}};
    VkDescriptorSetLayout set_layout = Create(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                                              {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                               .bindingCount = 2,
                                               .pBindings = bindings.data()});
    const std::array<VkDescriptorPoolSize, 2> sizes = {{{kImage, 1}, {kBuffer, 1}}};
    VkDescriptorPool pool = Create(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                   {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                    .maxSets = 1,
                                    .poolSizeCount = 2,
                                    .pPoolSizes = sizes.data()});
    const VkDescriptorSetAllocateInfo allocation{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr,
                                                 pool, 1, &set_layout};
    VkDescriptorSet set = VK_NULL_HANDLE;
    Check(vkAllocateDescriptorSets(device_, &allocation, &set));
    const std::array<VkWriteDescriptorSet, 2> writes = {
        {{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, set, 0, 0, 1, kImage, &image},
         {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, set, 1, 0, 1, kBuffer, nullptr, &buffer}}};
    vkUpdateDescriptorSets(device_, 2, writes.data(), 0, nullptr);

    VkPipelineLayout layout = Create(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                                     {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                      .setLayoutCount = 1,
                                      .pSetLayouts = &set_layout});
    VkShaderModule shader = Create(vkCreateShaderModule, vkDestroyShaderModule,
                                   {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                    .codeSize = spirv.size(),
                                    .pCode = reinterpret_cast<const uint32_t*>(spirv.data())});
    const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                           .stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                                     nullptr, 0, VK_SHADER_STAGE_COMPUTE_BIT, shader, "main"},
                                           .layout = layout};
    VkPipeline pipeline = VK_NULL_HANDLE;
    Check(vkCreateComputePipelines(device_, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline));
    Own(pipeline, vkDestroyPipeline);
    vkCmdBindPipeline(commands_, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdBindDescriptorSets(commands_, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0, nullptr);
  }

  VkImage UploadImage(const Upload& upload) {
    const MappedBuffer staging = MakeBuffer(upload.data.size());
    std::memcpy(staging.bytes, upload.data.data(), upload.data.size());
    VkImage texture = MakeImage(upload, upload.format);
    vkCmdCopyBufferToImage(commands_, staging.handle, texture, kLayout,
                           static_cast<uint32_t>(upload.copies.size()), upload.copies.data());
    WaitForWrites();
    return texture;
  }

  void WaitForWrites() {
    const VkMemoryBarrier barrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_MEMORY_WRITE_BIT,
                                  VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_HOST_READ_BIT};
    vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &barrier, 0,
                         nullptr, 0, nullptr);
  }

  void Run() {
    WaitForWrites();
    Check(vkEndCommandBuffer(commands_));
    const VkSubmitInfo submit{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands_};
    Check(vkQueueSubmit(TheDevice().queue, 1, &submit, VK_NULL_HANDLE));
    Check(vkQueueWaitIdle(TheDevice().queue));
  }

 private:
  template <typename Handle, typename Destroy>
  void Own(Handle handle, Destroy destroy) {
    releases_.emplace_back([device = device_, handle, destroy] { destroy(device, handle, nullptr); });
  }

  // A software driver has one type of memory, which the host sees.
  VkDeviceMemory Allocate(const VkMemoryRequirements& needs) {
    const VkMemoryAllocateInfo info{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                    .allocationSize = needs.size};
    VkDeviceMemory memory = VK_NULL_HANDLE;
    Check(vkAllocateMemory(device_, &info, nullptr, &memory));
    Own(memory, vkFreeMemory);
    return memory;
  }

  VkDevice device_ = TheDevice().handle;
  VkCommandBuffer commands_ = VK_NULL_HANDLE;
  std::vector<std::function<void()>> releases_;
};

bool CanSample(const Upload& upload) {
  if (upload.format == VK_FORMAT_UNDEFINED) return false;
  VkFormatProperties format;
  vkGetPhysicalDeviceFormatProperties(TheDevice().physical, upload.format, &format);
  VkImageFormatProperties image;
  return (format.optimalTilingFeatures & VK_FORMAT_FEATURE_BLIT_SRC_BIT) != 0 &&
         vkGetPhysicalDeviceImageFormatProperties(TheDevice().physical, upload.format, upload.type,
                                                  VK_IMAGE_TILING_OPTIMAL, kUsage, 0, &image) == VK_SUCCESS;
}

}  // namespace

bool HasSoftwareDriver() { return TheDevice().handle != VK_NULL_HANDLE; }

std::vector<Image> SampleWithDriver(ByteView file) {
  const Upload upload = PrepareUpload(file);
  if (!CanSample(upload)) return {};
  Job job;
  VkImage texture = job.UploadImage(upload);
  VkImage floats = job.MakeImage(upload, VK_FORMAT_R32G32B32A32_SFLOAT);

  std::vector<Image> levels;
  std::vector<MappedBuffer> results;
  for (uint32_t level = 0; level < upload.levels; ++level) {
    const VkExtent3D extent = upload.ExtentAt(level);
    const VkOffset3D end{static_cast<int>(extent.width), static_cast<int>(extent.height),
                         static_cast<int>(extent.depth)};
    const VkImageSubresourceLayers layers{VK_IMAGE_ASPECT_COLOR_BIT, level, 0, upload.layers};
    const VkImageBlit blit{layers, {{}, end}, layers, {{}, end}};
    vkCmdBlitImage(job.commands(), texture, kLayout, floats, kLayout, 1, &blit, VK_FILTER_NEAREST);
    job.WaitForWrites();
    levels.emplace_back(end.x, end.y * end.z * static_cast<int>(upload.layers),
                        PixelLayout{SampleType::kF32, 4});
    results.push_back(job.MakeBuffer(levels.back().row_bytes() * levels.back().height()));
    const VkBufferImageCopy copy{.imageSubresource = layers, .imageExtent = extent};
    vkCmdCopyImageToBuffer(job.commands(), floats, kLayout, results.back().handle, 1, &copy);
  }
  job.Run();
  for (size_t i = 0; i < levels.size(); ++i) {
    std::memcpy(levels[i].Row(0), results[i].bytes, levels[i].row_bytes() * levels[i].height());
  }
  return levels;
}

std::vector<Rgba> ComputeWithDriver(ShaderLanguage language, std::string_view shader, ByteView file,
                                    const std::vector<Rgba>& inputs) {
  const TempDir dir;
  // glslang tells the language by the extension.
  const std::string name = language == ShaderLanguage::kHlsl ? "shader.comp.hlsl" : "shader.comp";
  dir.Write(name, shader);
  const RunResult compiled =
      RunTool(dir.path(), {"glslangValidator", "-V", "-e", "main", name, "-o", "shader.spv"});
  if (compiled.exit_code != 0) Fail("the shader does not compile: {}", compiled.out);

  const Upload upload = PrepareUpload(file);
  const VkImageViewType type = upload.is_cube                    ? VK_IMAGE_VIEW_TYPE_CUBE
                               : upload.type == VK_IMAGE_TYPE_3D ? VK_IMAGE_VIEW_TYPE_3D
                                                                 : VK_IMAGE_VIEW_TYPE_2D;
  Job job;
  VkImageView view =
      job.Create(vkCreateImageView, vkDestroyImageView,
                 {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                  .image = job.UploadImage(upload),
                  .viewType = type,
                  .format = upload.format,
                  .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, upload.is_cube ? 6U : 1U}});
  VkSampler sampler = job.Create(vkCreateSampler, vkDestroySampler,
                                 {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                  .magFilter = VK_FILTER_LINEAR,
                                  .minFilter = VK_FILTER_LINEAR,
                                  .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                  .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                  .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE});
  const size_t size = inputs.size() * sizeof(Rgba);
  const MappedBuffer values = job.MakeBuffer(size);
  std::memcpy(values.bytes, inputs.data(), size);
  job.BindShader(ReadBytes(dir / "shader.spv"), {sampler, view, kLayout}, {values.handle, 0, size});
  vkCmdDispatch(job.commands(), static_cast<uint32_t>(inputs.size()), 1, 1);
  job.Run();
  std::vector<Rgba> texels(inputs.size());
  std::memcpy(texels.data(), values.bytes, size);
  return texels;
}

std::vector<Rgba> SampleCubeWithDriver(ByteView file, const std::vector<Rgba>& directions) {
  if (!PrepareUpload(file).is_cube) Fail("it is no cube");
  return ComputeWithDriver(ShaderLanguage::kGlsl, R"(#version 450
    layout(binding = 0) uniform samplerCube cube;
    layout(binding = 1) buffer Values { vec4 values[]; };
    void main() { values[gl_WorkGroupID.x] = textureLod(cube, values[gl_WorkGroupID.x].xyz, 0); })",
                           file, directions);
}

}  // namespace lintex::test
