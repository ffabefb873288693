// Filament's package has no compiler of materials. So a picture is drawn with glTF's unlit material, at the size that
// makes the GPU choose the level, and a cube as a skybox.
/* global Filament */
import { cubeFaces, fetchBytes, loadScript } from './drawings.js';
import { canvas, drawAllInWebGl, readPixels } from './webgl.js';

await loadScript('/tests/engines/node_modules/filament/filament.js');
await new Promise(resolve => Filament.init([], resolve));
const engine = Filament.Engine.create(canvas);

function load(url, bytes, srgb) {
  const texture = url.endsWith('.ktx2')
    ? engine.createTextureFromKtx2(bytes, { srgb })
    : engine.createTextureFromKtx1(bytes, { srgb });
  return texture;
}

const dataUri = bytes => `data:application/octet-stream;base64,${btoa(String.fromCharCode(...new Uint8Array(bytes)))}`;

// A square that fills the view, with the top of the picture in the first row that readPixels gives.
async function loadSquare() {
  const corners = new Float32Array([-1, -1, -1, 0, 0, 1, -1, -1, 1, 0, -1, 1, -1, 0, 1, 1, 1, -1, 1, 1]);
  const attribute = (type, byteOffset) => ({ bufferView: 0, componentType: 5126, count: 4, type, byteOffset });
  const model = {
    asset: { version: '2.0' },
    extensionsUsed: ['KHR_materials_unlit'],
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, mode: 5, material: 0 }] }],
    materials: [
      { alphaMode: 'BLEND', extensions: { KHR_materials_unlit: {} }, pbrMetallicRoughness: { baseColorTexture: { index: 0 } } },
    ],
    textures: [{ source: 0 }],
    images: [{ uri: Object.assign(document.createElement('canvas'), { width: 1, height: 1 }).toDataURL() }],
    accessors: [{ ...attribute('VEC3', 0), min: [-1, -1, -1], max: [1, 1, -1] }, attribute('VEC2', 12)],
    bufferViews: [{ buffer: 0, byteLength: corners.byteLength, byteStride: 20 }],
    buffers: [{ uri: dataUri(corners.buffer), byteLength: corners.byteLength }],
  };
  const asset = engine.createAssetLoader().createAsset(new TextEncoder().encode(JSON.stringify(model)));
  await new Promise(resolve => asset.loadResources(resolve));
  return asset;
}

const square = await loadSquare();
const renderables = engine.getRenderableManager();
const material = renderables.getMaterialInstanceAt(renderables.getInstance(square.getRenderableEntities()[0]), 0);
const { MinFilter, MagFilter, WrapMode } = Filament;
const sampler = new Filament.TextureSampler(MinFilter.NEAREST_MIPMAP_NEAREST, MagFilter.NEAREST, WrapMode.CLAMP_TO_EDGE);
const flatScene = engine.createScene();
flatScene.addEntities(square.getEntities());
const skyScene = engine.createScene();
const camera = engine.createCamera(Filament.EntityManager.get().create());
camera.setProjectionFov(90, 1, 0.1, 10, Filament.Camera$Fov.VERTICAL);
camera.setExposure(10, 1 / 250, 100); // This undoes the 30,000 lux of a skybox.
const view = engine.createView();
view.setCamera(camera);
view.setPostProcessingEnabled(false);
const swapChain = engine.createSwapChain();
const renderer = engine.createRenderer();
renderer.setClearOptions({ clearColor: [0, 0, 0, 0], clear: true });

function render(scene, { width, height }, forward, up) {
  camera.lookAt([0, 0, 0], forward, up);
  view.setScene(scene);
  view.setViewport([0, 0, width, height]);
  renderer.beginFrame(swapChain);
  renderer.renderView(view);
  renderer.endFrame();
  engine.execute();
  return readPixels(width, height);
}

function drawFlat(texture, drawing) {
  material.setTextureParameter('baseColorMap', texture, sampler);
  const premultiplied = render(flatScene, drawing, [0, 0, -1], [0, 1, 0]);
  return premultiplied.map((value, at) => (at % 4 === 3 ? value : value / (premultiplied[at | 3] || 1)));
}

function drawCube(texture, drawing) {
  skyScene.setSkybox(Filament.Skybox.Builder().environment(texture).build(engine));
  return new Blob(cubeFaces.map(face => render(skyScene, drawing, face.forward, face.down)));
}

export default () =>
  drawAllInWebGl(async drawing => {
    const texture = load(drawing.url, await fetchBytes(drawing.url), drawing.srgb);
    if (!texture) throw new Error('The loader gave no texture');
    return (drawing.cube ? drawCube : drawFlat)(texture, drawing);
  });
