import * as pc from './node_modules/playcanvas/build/playcanvas.mjs';
import { basisFolder } from './basis.js';
import { canvas, drawAllInWebGl, gl, readPixels, rowCount, samplingShader } from './webgl.js';

const app = new pc.Application(canvas, { graphicsDeviceOptions: { gl, antialias: false } });
const device = app.graphicsDevice;
pc.basisInitialize({ glueUrl: `${basisFolder}basis_transcoder.js`, wasmUrl: `${basisFolder}basis_transcoder.wasm` });

function load(url, srgb) {
  const asset = new pc.Asset(url, 'texture', { url }, { srgb });
  app.assets.add(asset);
  app.assets.load(asset);
  return asset;
}

// As PlayCanvas's materials do, the shader decodes color that the GPU does not.
const shaders = [false, true].map(cube => pc.ShaderUtils.createShader(device, {
  uniqueName: `sampling${cube}`,
  attributes: { position: pc.SEMANTIC_POSITION },
  vertexGLSL: 'attribute vec2 position; void main() { gl_Position = vec4(position, 0.0, 1.0); }',
  fragmentGLSL: `${samplingShader(cube)}
    #include "decodePS"
    uniform bool decodes;
    void main() {
      vec4 texel = texelAt(pixelUv());
      gl_FragColor = decodes ? vec4(decodeGamma(texel), texel.a) : texel;
    }`,
}));

export default () =>
  drawAllInWebGl(async drawing => {
    const asset = load(drawing.url, drawing.srgb);
    await new Promise((resolve, reject) => {
      asset.once('error', reject);
      asset.ready(resolve);
    });
    device.scope.resolve('map').setValue(asset.resource);
    device.scope.resolve('shape').setValue([drawing.width, drawing.height, drawing.level]);
    device.scope.resolve('decodes').setValue(drawing.srgb && asset.resource.encoding === 'srgb');
    pc.drawQuadWithShader(device, null, shaders[Number(drawing.cube)], new pc.Vec4(0, 0, drawing.width, rowCount(drawing)));
    asset.unload();
    return readPixels(drawing.width, rowCount(drawing));
  });
