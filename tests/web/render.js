// Renders each model with three.js from the same place, and writes MODEL.rgba with 64x64 pixels.
import * as THREE from 'three';
import { GLTFLoader } from '../node_modules/three/examples/jsm/loaders/GLTFLoader.js';
import { KTX2Loader } from '../node_modules/three/examples/jsm/loaders/KTX2Loader.js';

const side = 64;

export default async function render(models) {
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(side, side);
  const transcoder = new KTX2Loader().setTranscoderPath('/tests/node_modules/three/examples/jsm/libs/basis/');
  const loader = new GLTFLoader().setKTX2Loader(transcoder.detectSupport(renderer));
  const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1);
  for (const model of models) {
    const light = new THREE.DirectionalLight(0xffffff, 3);
    light.position.set(1, 0.5, 1);
    renderer.render(new THREE.Scene().add((await loader.loadAsync(model)).scene, light), camera);
    const gl = renderer.getContext();
    const pixels = new Uint8Array(4 * side * side);
    gl.readPixels(0, 0, side, side, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    await fetch(`${model}.rgba`, { method: 'PUT', body: pixels });
  }
}
