import * as THREE from 'three';
import { DDSLoader } from '../node_modules/three/examples/jsm/loaders/DDSLoader.js';
import { KTX2Loader } from '../node_modules/three/examples/jsm/loaders/KTX2Loader.js';
import { KTXLoader } from '../node_modules/three/examples/jsm/loaders/KTXLoader.js';
import { canvas, drawAllInWebGl, gl, readPixels, rowCount, samplingShader } from './webgl.js';

const renderer = new THREE.WebGLRenderer({ canvas, context: gl });
const ktx2 = new KTX2Loader().detectSupport(renderer);

async function loadKtx2({ url }) {
  const texture = await ktx2.loadAsync(url);
  return texture;
}

async function loadDdsCube(url) {
  const dds = await new DDSLoader().loadAsync(url);
  const cube = new THREE.CompressedCubeTexture(dds.image, dds.format);
  cube.needsUpdate = true;
  return cube;
}

// The loaders of DDS and KTX 1 leave the color space to their caller.
async function loadOlder({ url, srgb, cube }) {
  const texture = await (cube ? loadDdsCube(url) : new (url.endsWith('.dds') ? DDSLoader : KTXLoader)().loadAsync(url));
  if (srgb) texture.colorSpace = THREE.SRGBColorSpace;
  return texture;
}

const meshes = [false, true].map(cube => {
  const material = new THREE.ShaderMaterial({
    uniforms: { map: { value: null }, shape: { value: null } },
    vertexShader: 'void main() { gl_Position = vec4(position, 1.0); }',
    fragmentShader: `${samplingShader(cube)} void main() { gl_FragColor = texelAt(pixelUv()); }`,
    blending: THREE.NoBlending,
  });
  return Object.assign(new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material), { frustumCulled: false });
});

export default () =>
  drawAllInWebGl(async drawing => {
    const mesh = meshes[Number(drawing.cube)];
    const texture = await (drawing.url.endsWith('.ktx2') ? loadKtx2 : loadOlder)(drawing);
    mesh.material.uniforms.map.value = texture;
    mesh.material.uniforms.shape.value = [drawing.width, drawing.height, drawing.level];
    renderer.setViewport(0, 0, drawing.width, rowCount(drawing));
    renderer.render(mesh, new THREE.OrthographicCamera());
    texture.dispose();
    return readPixels(drawing.width, rowCount(drawing));
  });
