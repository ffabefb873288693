// Prints a line for each KTX2 file, as ktx-parse reads it.
import { readFileSync } from 'node:fs';
import { read } from 'ktx-parse';

const text = (value) => (value ? Buffer.from(value).toString().replace(/\0$/, '') : '-');

for (const path of process.argv.slice(2)) {
  const file = read(new Uint8Array(readFileSync(path)));
  const descriptor = file.dataFormatDescriptor[0];
  const facts = [
    `format ${file.vkFormat}`,
    `${file.pixelWidth}x${file.pixelHeight}x${file.pixelDepth}`,
    `${file.layerCount} layers`,
    `${file.faceCount} faces`,
    `scheme ${file.supercompressionScheme}`,
    `color ${descriptor.colorPrimaries}/${descriptor.transferFunction}/${descriptor.flags}`,
    `${descriptor.samples.length} samples`,
    text(file.keyValue.KTXorientation),
    text(file.keyValue.KTXswizzle),
    `levels ${file.levels.map((level) => level.uncompressedByteLength).join(' ')}`,
  ];
  if (file.supercompressionScheme === 0) {
    facts.push(`ends ${[...file.levels[0].levelData.slice(-2)].map((byte) => byte.toString(16)).join(' ')}`);
  }
  console.log(facts.join(', '));
}
