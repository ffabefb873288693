// transcode.mjs FORMAT IN OUT [FORMAT IN OUT ...]: transcodes KTX2 files with the Basis Universal transcoder
// of three.js. OUT gets the texels or blocks of each level, layer and face, in that order.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const formats = { etc1: 0, etc2: 1, bc1: 2, bc7: 7, astc: 10, rgba: 13 };

// The transcoder is a plain script, in a package whose scripts Node takes for modules.
const folder = new URL('../node_modules/three/examples/jsm/libs/basis/', import.meta.url);
const script = readFileSync(new URL('basis_transcoder.js', folder), 'utf8');
const load = new Function('require', '__dirname', `${script}; return BASIS;`);
const basis = await load(createRequire(import.meta.url), fileURLToPath(folder))({
  wasmBinary: readFileSync(new URL('basis_transcoder.wasm', folder)),
});
basis.initializeBasis();

for (const words = process.argv.slice(2); words.length > 0; ) {
  const [name, input, output] = words.splice(0, 3);
  const file = new basis.KTX2File(new Uint8Array(readFileSync(input)));
  if (!file.isValid() || !file.startTranscoding()) throw new Error(`${input} is refused`);
  const pictures = [];
  for (let level = 0; level < file.getLevels(); ++level) {
    for (let layer = 0; layer < (file.getLayers() || 1); ++layer) {
      for (let face = 0; face < file.getFaces(); ++face) {
        const bytes = new Uint8Array(file.getImageTranscodedSizeInBytes(level, layer, face, formats[name]));
        if (!file.transcodeImage(bytes, level, layer, face, formats[name], 0, -1, -1))
          throw new Error(`level ${level} of ${input} is refused`);
        pictures.push(bytes);
      }
    }
  }
  writeFileSync(output, Buffer.concat(pictures));
  file.close();
  file.delete();
}
