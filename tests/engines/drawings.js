// What the drivers in Chromium share. run.py describes the files that a driver reads and writes.

// The direction of each face's middle, and those of its rows and columns, as every graphics API has them.
export const cubeFaces = [
  { forward: [1, 0, 0], right: [0, 0, -1], down: [0, -1, 0] },
  { forward: [-1, 0, 0], right: [0, 0, 1], down: [0, -1, 0] },
  { forward: [0, 1, 0], right: [1, 0, 0], down: [0, 0, 1] },
  { forward: [0, -1, 0], right: [1, 0, 0], down: [0, 0, -1] },
  { forward: [0, 0, 1], right: [1, 0, 0], down: [0, -1, 0] },
  { forward: [0, 0, -1], right: [-1, 0, 0], down: [0, -1, 0] },
];

// For each face, the matrix from (-1..1, -1..1, 1) to a direction, in the words of a shading language.
export const faceMatrices = type => cubeFaces.map(face => `${type}(${[face.right, face.down, face.forward]})`).join();

export const fetchBytes = async url => new Uint8Array(await (await fetch(url)).arrayBuffer());

export function loadScript(src) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement('script'), { src, onload, onerror }));
  });
}

// `draw` gives the pixels of one drawing, or throws. So does an engine that fails where no caller can catch it.
export async function drawAll(draw) {
  const lines = (await (await fetch('drawings.tsv')).text()).trim().split('\n');
  for (const line of lines) {
    const [name, url, ...fields] = line.split('\t');
    const [srgb, faces, level, width, height] = fields.map(Number);
    const uncaught = new Promise((_, reject) => {
      window.onerror = reject;
      window.onunhandledrejection = event => reject(event.reason);
    });
    const drawn = draw({ url, srgb: srgb === 1, cube: faces === 6, level, width, height });
    const [suffix, body] = await Promise.race([drawn, uncaught]).then(
      pixels => ['rgba', pixels],
      error => ['error', String(error?.message ?? error)],
    );
    await fetch(`${name}.${suffix}`, { method: 'PUT', body });
  }
}
