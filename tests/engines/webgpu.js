// WebGPU has no loader of files. This is the least that a program needs: a parser of KTX2, and the names of the formats.
import * as ktx from '../node_modules/ktx-parse/dist/index.mjs';
import { ZSTDDecoder } from '../node_modules/three/examples/jsm/libs/zstddec.module.js';
import { transcodeToBc7 } from './basis.js';
import { drawAll, faceMatrices, fetchBytes } from './drawings.js';

// By VkFormat: WebGPU's name, the bytes of a block, and its width and height.
const formats = new Map();
function addFormat(vulkanName, name, blockBytes, blockWidth = 1, blockHeight = blockWidth) {
  formats.set(ktx[`VK_FORMAT_${vulkanName}`], { name, blockBytes, blockWidth, blockHeight });
}
function addTwins(vulkanName, name, ...block) {
  addFormat(vulkanName, name, ...block);
  addFormat(vulkanName.replace('UNORM', 'SRGB'), `${name}-srgb`, ...block);
}
addFormat('R8_UNORM', 'r8unorm', 1);
addFormat('R16_SFLOAT', 'r16float', 2);
addFormat('R32_SFLOAT', 'r32float', 4);
addFormat('A2B10G10R10_UNORM_PACK32', 'rgb10a2unorm', 4);
addTwins('B8G8R8A8_UNORM', 'bgra8unorm', 4);
addTwins('R8G8B8A8_UNORM', 'rgba8unorm', 4);
addFormat('R16G16B16A16_SFLOAT', 'rgba16float', 8);
addFormat('R32G32B32A32_SFLOAT', 'rgba32float', 16);
addFormat('B10G11R11_UFLOAT_PACK32', 'rg11b10ufloat', 4);
addFormat('E5B9G9R9_UFLOAT_PACK32', 'rgb9e5ufloat', 4);
addTwins('BC1_RGB_UNORM_BLOCK', 'bc1-rgba-unorm', 8, 4);
addTwins('BC1_RGBA_UNORM_BLOCK', 'bc1-rgba-unorm', 8, 4);
addTwins('BC2_UNORM_BLOCK', 'bc2-rgba-unorm', 16, 4);
addTwins('BC3_UNORM_BLOCK', 'bc3-rgba-unorm', 16, 4);
addFormat('BC4_UNORM_BLOCK', 'bc4-r-unorm', 8, 4);
addFormat('BC5_UNORM_BLOCK', 'bc5-rg-unorm', 16, 4);
addFormat('BC5_SNORM_BLOCK', 'bc5-rg-snorm', 16, 4);
addFormat('BC6H_UFLOAT_BLOCK', 'bc6h-rgb-ufloat', 16, 4);
addTwins('BC7_UNORM_BLOCK', 'bc7-rgba-unorm', 16, 4);
addTwins('ETC2_R8G8B8_UNORM_BLOCK', 'etc2-rgb8unorm', 8, 4);
addTwins('ETC2_R8G8B8A1_UNORM_BLOCK', 'etc2-rgb8a1unorm', 8, 4);
addTwins('ETC2_R8G8B8A8_UNORM_BLOCK', 'etc2-rgba8unorm', 16, 4);
addFormat('EAC_R11_UNORM_BLOCK', 'eac-r11unorm', 8, 4);
addFormat('EAC_R11G11_UNORM_BLOCK', 'eac-rg11unorm', 16, 4);
for (const footprint of '4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12'.split(' ')) {
  addTwins(`ASTC_${footprint}_UNORM_BLOCK`, `astc-${footprint}-unorm`, 16, ...footprint.split('x').map(Number));
}

const adapter = await navigator.gpu.requestAdapter();
const requiredFeatures = ['texture-compression-bc', 'texture-compression-etc2', 'texture-compression-astc', 'float32-filterable'];
const device = await adapter.requestDevice({ requiredFeatures });
const zstd = new ZSTDDecoder();
await zstd.init();

// The format of the texels, and those of each level.
async function unpack(file, bytes) {
  if (file.vkFormat === ktx.VK_FORMAT_UNDEFINED) {
    const isSrgb = file.dataFormatDescriptor[0].transferFunction === ktx.KHR_DF_TRANSFER_SRGB;
    return [formats.get(isSrgb ? ktx.VK_FORMAT_BC7_SRGB_BLOCK : ktx.VK_FORMAT_BC7_UNORM_BLOCK), await transcodeToBc7(bytes)];
  }
  if (!formats.has(file.vkFormat)) throw new Error(`VkFormat ${file.vkFormat} is not in the driver's table`);
  const isPacked = file.supercompressionScheme === ktx.KHR_SUPERCOMPRESSION_ZSTD;
  const levels = file.levels.map(level => (isPacked ? zstd.decode(level.levelData, level.uncompressedByteLength) : level.levelData));
  return [formats.get(file.vkFormat), levels];
}

async function load(bytes) {
  const file = ktx.read(bytes);
  const [{ name, blockBytes, blockWidth, blockHeight }, levels] = await unpack(file, bytes);
  const size = [file.pixelWidth, file.pixelHeight, file.faceCount];
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ format: name, size, mipLevelCount: levels.length, usage });
  levels.forEach((data, mipLevel) => {
    const columns = Math.ceil(Math.max(file.pixelWidth >> mipLevel, 1) / blockWidth);
    const rows = Math.ceil(Math.max(file.pixelHeight >> mipLevel, 1) / blockHeight);
    const layout = { bytesPerRow: columns * blockBytes, rowsPerImage: rows };
    device.queue.writeTexture({ texture, mipLevel }, data, layout, [columns * blockWidth, rows * blockHeight, file.faceCount]);
  });
  return texture;
}

const pipelines = [false, true].map(cube => {
  const module = device.createShaderModule({ code: `
    @group(0) @binding(0) var map: ${cube ? 'texture_cube' : 'texture_2d'}<f32>;
    @group(0) @binding(1) var nearest: sampler;
    const faces = array(${faceMatrices('mat3x3f')});
    @vertex fn corner(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
      return vec4f(f32(i & 1) * 4 - 1, f32(i & 2) * 2 - 1, 0, 1);
    }
    @fragment fn texel(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
      let uv = pixel.xy / vec2f(textureDimensions(map));
      return textureSampleLevel(map, nearest, ${cube ? 'faces[u32(uv.y)] * vec3f(2 * fract(uv) - 1, 1)' : 'uv'}, 0);
    }` });
  const fragment = { module, targets: [{ format: 'rgba32float' }] };
  return device.createRenderPipeline({ layout: 'auto', vertex: { module }, fragment });
});

async function draw(texture, { cube, level, width, height }) {
  const size = [width, cube ? 6 * height : height];
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const target = device.createTexture({ format: 'rgba32float', size, usage });
  const bytesPerRow = Math.ceil(width / 16) * 256;
  const buffer = device.createBuffer({ size: bytesPerRow * size[1], usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  const pipeline = pipelines[Number(cube)];
  const resources = [texture.createView({ dimension: cube ? 'cube' : '2d', baseMipLevel: level }), device.createSampler()];
  const entries = resources.map((resource, binding) => ({ resource, binding }));

  const commands = device.createCommandEncoder();
  const pass = commands.beginRenderPass({ colorAttachments: [{ view: target.createView(), loadOp: 'clear', storeOp: 'store' }] });
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.draw(3);
  pass.end();
  commands.copyTextureToBuffer({ texture: target }, { buffer, bytesPerRow }, size);
  device.queue.submit([commands.finish()]);

  await buffer.mapAsync(GPUMapMode.READ);
  const padded = buffer.getMappedRange();
  return new Blob(Array.from({ length: size[1] }, (_, row) => new Float32Array(padded, row * bytesPerRow, 4 * width)));
}

export default () =>
  drawAll(async drawing => {
    device.pushErrorScope('validation');
    const pixels = await draw(await load(await fetchBytes(drawing.url)), drawing);
    const error = await device.popErrorScope();
    if (error) throw new Error(error.message.split('\n')[0]);
    return pixels;
  });
