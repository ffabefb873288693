// compute.js SHADER TEXTURE VALUES: runs a WGSL compute shader in WebGPU, in one work group for each four floats of
// VALUES, which is at binding 0 and gets the results. Binding 1 is TEXTURE, a DDS file in RGBA half floats, and
// binding 2 a linear sampler.
const fetchBytes = async name => (await fetch(name)).arrayBuffer();

export default async function compute([shaderName, textureName, valuesName]) {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ code: await (await fetch(shaderName)).text() });
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });

  const dds = await fetchBytes(textureName);
  const [height, width] = new Uint32Array(dds, 12, 2);
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ format: 'rgba16float', size: [width, height], usage });
  device.queue.writeTexture({ texture }, dds, { offset: 148, bytesPerRow: 8 * width }, [width, height]);

  const values = await fetchBytes(valuesName);
  const size = values.byteLength;
  const buffer = device.createBuffer({ size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC });
  const results = device.createBuffer({ size, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  device.queue.writeBuffer(buffer, 0, values);
  const resources = [{ buffer }, texture.createView(), device.createSampler({ magFilter: 'linear', minFilter: 'linear' })];
  const entries = resources.map((resource, binding) => ({ resource, binding }));

  const commands = device.createCommandEncoder();
  const pass = commands.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(size / 16);
  pass.end();
  commands.copyBufferToBuffer(buffer, 0, results, 0, size);
  device.queue.submit([commands.finish()]);
  const error = await device.popErrorScope();
  if (error) throw new Error(error.message);
  await results.mapAsync(GPUMapMode.READ);
  await fetch(valuesName, { method: 'PUT', body: results.getMappedRange().slice(0) });
}
