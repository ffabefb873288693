// The transcoder of Basis Universal that three.js ships, for the engines whose packages have none.
/* global BASIS */
import { loadScript } from './drawings.js';

export const basisFolder = '/tests/node_modules/three/examples/jsm/libs/basis/';
const bc7 = 7;
let started;

// The levels of a KTX2 file in BC7, each with its faces one after the other.
export async function transcodeToBc7(bytes) {
  started ??= loadScript(`${basisFolder}basis_transcoder.js`).then(() => BASIS());
  const basis = await started;
  basis.initializeBasis();
  const file = new basis.KTX2File(bytes);
  try {
    if (!file.isValid() || !file.startTranscoding()) throw new Error('The file is not Basis Universal');
    return Array.from({ length: file.getLevels() }, (_, level) => {
      const faceBytes = file.getImageTranscodedSizeInBytes(level, 0, 0, bc7);
      const blocks = new Uint8Array(faceBytes * file.getFaces());
      for (let face = 0; face < file.getFaces(); ++face) {
        const faceBlocks = blocks.subarray(face * faceBytes, (face + 1) * faceBytes);
        if (!file.transcodeImage(faceBlocks, level, 0, face, bc7, 0, -1, -1)) throw new Error('Transcoding failed');
      }
      return blocks;
    });
  } finally {
    file.close();
    file.delete();
  }
}
