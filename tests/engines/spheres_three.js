// spheres.py describes what this draws.
import * as THREE from 'three';
import { DDSLoader } from '../node_modules/three/examples/jsm/loaders/DDSLoader.js';
import { HDRLoader } from '../node_modules/three/examples/jsm/loaders/HDRLoader.js';
import { canvas, gl, readPixels } from './webgl.js';

const renderer = new THREE.WebGLRenderer({ canvas, context: gl });
renderer.outputColorSpace = THREE.LinearSRGBColorSpace;

async function loadLighting(folder) {
  const dds = await new DDSLoader().loadAsync(`${folder}/sky_specular.dds`);
  const cube = new THREE.CompressedCubeTexture(dds.image, dds.format);
  Object.assign(cube, { isPMREMTexture: true, minFilter: THREE.LinearMipmapLinearFilter, needsUpdate: true });
  const { coefficients } = await (await fetch(`${folder}/sky_sh.json`)).json();
  return { cube, harmonics: new THREE.SphericalHarmonics3().fromArray(coefficients.flat()) };
}

// The WebGL renderer takes no harmonics, so three.js evaluates them at each vertex.
function paintWithHarmonics(mesh, harmonics) {
  const normals = mesh.geometry.getAttribute('normal');
  const lightAt = (_, index) => harmonics.getIrradianceAt(new THREE.Vector3().fromBufferAttribute(normals, index), new THREE.Vector3());
  const colors = Array.from({ length: normals.count }, lightAt).flatMap(light => light.divideScalar(Math.PI).toArray());
  mesh.geometry.setAttribute('color', new THREE.Float32BufferAttribute(colors, 3));
  mesh.material = new THREE.MeshBasicMaterial({ vertexColors: true });
}

async function draw(name, { cube, harmonics }, pixels, spheres) {
  const camera = new THREE.OrthographicCamera(-1, 1, 1, -1);
  camera.position.set(1, 2, -3);
  camera.lookAt(0, 0, 0);
  renderer.autoClear = false;
  renderer.clear();
  for (const [place, sphere] of spheres.entries()) {
    const isMatte = sphere === 'matte';
    const material = new THREE.MeshPhysicalMaterial(isMatte ? { specularIntensity: 0 } : { metalness: 1, roughness: Number(sphere) });
    const mesh = new THREE.Mesh(new THREE.SphereGeometry(1, 48, 24), material);
    if (isMatte && harmonics) paintWithHarmonics(mesh, harmonics);
    const scene = new THREE.Scene().add(mesh);
    scene.environment = cube;
    renderer.setViewport(place * pixels, 0, pixels, pixels);
    renderer.render(scene, camera);
  }
  await fetch(`${name}.rgba`, { method: 'PUT', body: readPixels(spheres.length * pixels, pixels) });
}

export default async ([, pixels, ...spheres]) => {
  const panorama = await new HDRLoader().loadAsync('sky.hdr');
  await draw('own', { cube: new THREE.PMREMGenerator(renderer).fromEquirectangular(panorama).texture }, Number(pixels), spheres);
  for (const folder of ['right', 'mirrored']) await draw(folder, await loadLighting(folder), Number(pixels), spheres);
};
