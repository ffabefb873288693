/* global BABYLON */
import { read } from '../node_modules/ktx-parse/dist/index.mjs';
import { transcodeToBc7 } from './basis.js';
import { loadScript } from './drawings.js';
import { drawAllInWebGl, gl, readPixels, rowCount, samplingShader } from './webgl.js';

await loadScript('/tests/engines/node_modules/babylonjs/babylon.js');

// Babylon.js downloads its KTX2 decoder when it needs it, and its package has none. This takes that decoder's place, and
// like it takes Basis Universal alone. The rest of the loader is Babylon's.
class KTX2Decoder {
  async decode(bytes) {
    const { pixelWidth, pixelHeight, faceCount, dataFormatDescriptor } = read(bytes);
    if (faceCount !== 1) throw new Error('The decoder takes no cubes');
    const mipmaps = (await transcodeToBc7(bytes)).map((data, level) => ({
      data,
      width: Math.max(pixelWidth >> level, 1),
      height: Math.max(pixelHeight >> level, 1),
    }));
    const transcodedFormat = BABYLON.Constants.TEXTUREFORMAT_COMPRESSED_RGBA_BPTC_UNORM;
    return { mipmaps, transcodedFormat, isInGammaSpace: dataFormatDescriptor[0].transferFunction === 2 };
  }
}
window.KTX2DECODER = { KTX2Decoder, MSCTranscoder: {}, WASMMemoryManager: {} };
BABYLON.KhronosTextureContainer2.DefaultNumWorkers = 0;

const engine = new BABYLON.Engine(gl);
const scene = new BABYLON.Scene(engine);

function load(url, srgb, onLoad, onError) {
  const invertY = url.endsWith('.ktx');
  const texture = new BABYLON.Texture(url, scene, { invertY, useSRGBBuffer: srgb, onLoad, onError });
  return texture;
}

function loadCube(url, srgb, onLoad, onError) {
  const cube = new BABYLON.CubeTexture(url, scene, { useSRGBBuffer: srgb, onLoad, onError });
  return cube;
}

// As Babylon's materials do, the shader applies the texture's matrix, and decodes color that the GPU does not.
const effects = [false, true].map(cube => new BABYLON.EffectWrapper({
  engine,
  name: `sampling${cube}`,
  uniformNames: ['shape', 'uvMatrix', 'decodes'],
  samplerNames: ['map'],
  fragmentShader: `${samplingShader(cube)}
    uniform mat4 uvMatrix;
    uniform bool decodes;
    #define USE_EXACT_SRGB_CONVERSIONS
    #include<helperFunctions>
    void main() {
      vec4 texel = texelAt((uvMatrix * vec4(pixelUv(), 1.0, 0.0)).xy);
      gl_FragColor = decodes ? toLinearSpace(texel) : texel;
    }`,
}));
const renderer = new BABYLON.EffectRenderer(engine);

export default () =>
  drawAllInWebGl(async drawing => {
    let texture;
    await new Promise((resolve, reject) => {
      texture = (drawing.cube ? loadCube : load)(drawing.url, drawing.srgb, resolve, reject);
    });
    const wrapper = effects[Number(drawing.cube)];
    const { effect } = wrapper;
    await effect.whenCompiledAsync();
    renderer.applyEffectWrapper(wrapper);
    effect.setTexture('map', texture);
    effect.setFloat3('shape', drawing.width, drawing.height, drawing.level);
    effect.setMatrix('uvMatrix', drawing.cube ? BABYLON.Matrix.Identity() : texture.getTextureMatrix());
    effect.setBool('decodes', drawing.srgb && texture.gammaSpace);
    engine.setDirectViewport(0, 0, drawing.width, rowCount(drawing));
    renderer.draw();
    texture.dispose();
    return readPixels(drawing.width, rowCount(drawing));
  });
