// spheres.py describes what this draws.
/* global BABYLON */
import { loadScript } from './drawings.js';
import { canvas, gl, readPixels } from './webgl.js';

await loadScript('/tests/engines/node_modules/babylonjs/babylon.js');
const scene = new BABYLON.Scene(new BABYLON.Engine(gl));
scene.clearColor.set(0, 0, 0, 0);
scene.imageProcessingConfiguration.applyByPostProcess = true; // So that materials give linear light.

async function loadLighting(folder) {
  const cube = BABYLON.CubeTexture.CreateFromPrefilteredData(`${folder}/sky_specular.dds`, scene, null, false);
  await new Promise(resolve => cube.onLoadObservable.addOnce(resolve));
  const { coefficients } = await (await fetch(`${folder}/sky_sh.json`)).json();
  const harmonics = Object.assign(BABYLON.SphericalHarmonics.FromArray(coefficients), { preScaled: true });
  cube.sphericalPolynomial = BABYLON.SphericalPolynomial.FromHarmonics(harmonics);
  return cube;
}

function addSpheres(pixels, spheres) {
  const camera = new BABYLON.TargetCamera('camera', new BABYLON.Vector3(-100, 200, -300), scene);
  camera.setTarget(BABYLON.Vector3.Zero());
  Object.assign(camera, { mode: BABYLON.Camera.ORTHOGRAPHIC_CAMERA, orthoLeft: -1, orthoRight: 2 * spheres.length - 1, orthoBottom: -1, orthoTop: 1 });
  camera.viewport = new BABYLON.Viewport(0, 0, (spheres.length * pixels) / canvas.width, pixels / canvas.height);
  for (const [place, sphere] of spheres.entries()) {
    const mesh = BABYLON.MeshBuilder.CreateSphere(sphere, { diameter: 2 }, scene);
    mesh.position = camera.getDirection(BABYLON.Axis.X).scale(2 * place);
    const settings = sphere === 'matte' ? { metallic: 0, roughness: 1, metallicF0Factor: 0 } : { metallic: 1, roughness: Number(sphere) };
    mesh.material = Object.assign(new BABYLON.PBRMaterial(sphere, scene), settings);
  }
}

export default async ([side, pixels, ...spheres]) => {
  addSpheres(Number(pixels), spheres);
  const draw = async (name, cube) => {
    scene.environmentTexture = cube;
    await scene.whenReadyAsync();
    scene.render();
    await fetch(`${name}.rgba`, { method: 'PUT', body: readPixels(spheres.length * pixels, Number(pixels)) });
  };
  let own;
  await new Promise((resolve, reject) => {
    own = new BABYLON.HDRCubeTexture('sky.hdr', scene, Number(side), false, true, false, /* prefilterOnLoad */ true, resolve, reject);
  });
  await draw('own', own);
  for (const folder of ['right', 'mirrored']) await draw(folder, await loadLighting(folder));
};
