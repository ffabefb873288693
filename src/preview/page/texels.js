// Decoding pictures. Exact texels never pass through an image or a canvas, which would round them and spoil the color
// under clear ones.
import { cached, inflate, isCached, loadPart } from './blobs.js';
import { numberOfSample, tableOfValues, toLinear } from './curves.js';
import { contextOf, element } from './dom.js';
import { numberText } from './text.js';

const SAMPLE_ARRAYS = { u8: Uint8Array, u16: Uint16Array, f16: Uint16Array, f32: Float32Array };

/**
 * @param {string} channels
 * @param {number} count Of the texels in a plane.
 */
function startsOfPlanes(channels, count) {
  return [...'rgba'].map(name => {
    const plane = channels.indexOf(name !== 'a' && channels.includes('l') ? 'l' : name);
    return plane < 0 ? -1 : plane * count;
  });
}

/**
 * Undoes PackTexels of pictures.cc.
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {Side} side
 * @param {Rectangle} piece
 */
function unpackSamples(bytes, side, { width, height }) {
  const size = SAMPLE_ARRAYS[side.type].BYTES_PER_ELEMENT;
  const count = width * height;
  const channelBytes = count * size;
  if (bytes.length !== side.channels.length * channelBytes) throw new Error('a picture is damaged');
  for (let row = 0; row < bytes.length; row += width) {
    for (let i = row + 1; i < row + width; i++) bytes[i] += bytes[i - 1];
  }
  if ((side.role === 'color' || side.role === 'ui') && side.channels.includes('b')) {
    for (let i = 0; i < channelBytes; i++) {
      bytes[i] += bytes[channelBytes + i];
      bytes[2 * channelBytes + i] += bytes[channelBytes + i];
    }
  }
  if (size === 1) return bytes;
  const joined = new Uint8Array(bytes.length);
  for (let plane = 0; plane * count < bytes.length; plane++) {
    const first = Math.floor(plane / size) * channelBytes + (plane % size);
    for (let i = 0; i < count; i++) joined[first + i * size] = bytes[plane * count + i];
  }
  return new SAMPLE_ARRAYS[side.type](joined.buffer);
}

/**
 * @param {Texture} texture
 * @param {Side} side
 * @param {Piece} piece
 */
function keyOfPiece(texture, side, piece) {
  return `${texture.name} ${side === texture.source} ${piece.part} ${piece.x} ${piece.y} ${piece.width}`;
}

/**
 * @param {Texture} texture
 * @param {Side} side
 * @param {Piece} piece
 */
export function isPieceLoaded(texture, side, piece) {
  return isCached(keyOfPiece(texture, side, piece));
}

/**
 * @param {Texture} texture
 * @param {Side} side
 * @param {Piece} piece
 * @returns {Promise<Texels>}
 */
export function loadPiece(texture, side, piece) {
  return cached(keyOfPiece(texture, side, piece), async () => {
    const codes = unpackSamples(await inflate(await loadPart(texture, piece.part)), side, piece);
    const starts = startsOfPlanes(side.channels, piece.width * piece.height);
    const colors = starts[3] < 0 ? codes.length : starts[3];
    const hasCurvedFloats = codes instanceof Float32Array && side.curve.name !== 'linear';
    const samples = hasCurvedFloats ? codes.map((code, i) => (i < colors ? toLinear(side.curve, code) : code)) : codes;
    const table = tableOfValues(side.type, side.curve);
    return { ...piece, codes, samples, starts, tables: [table, table, table, tableOfValues(side.type, null)] };
  }, texels => texels.codes.byteLength);
}

/**
 * @param {Texture} texture
 * @param {PartOfBlob} part
 */
async function decodeJpeg(texture, part) {
  const bitmap = await createImageBitmap(new Blob([await loadPart(texture, part)]), { colorSpaceConversion: 'none' });
  const context = contextOf(element('canvas', { width: bitmap.width, height: bitmap.height }), { willReadFrequently: true });
  context.drawImage(bitmap, 0, 0);
  const { data } = context.getImageData(0, 0, bitmap.width, bitmap.height);
  bitmap.close();
  return data;
}

/**
 * @param {Texture} texture
 * @param {Reduced} reduced
 * @returns {Promise<Texels>}
 */
export function loadReduced(texture, reduced) {
  return cached(`${texture.name} ${JSON.stringify(reduced)}`, async () => {
    const { width, height, curve, low, high } = reduced;
    const count = width * height;
    const color = await decodeJpeg(texture, reduced.color);
    const alpha = reduced.alpha && (await decodeJpeg(texture, reduced.alpha));
    const codes = new Uint8Array((alpha ? 4 : 3) * count);
    for (let i = 0; i < count; i++) {
      for (let c = 0; c < 3; c++) codes[c * count + i] = color[4 * i + c];
      if (alpha) codes[3 * count + i] = alpha[4 * i];
    }
    const table = new Float32Array(256).map((_, code) => low + (high - low) * toLinear(curve, code / 255));
    const starts = startsOfPlanes(alpha ? 'rgba' : 'rgb', count);
    return { x: 0, y: 0, width, height, codes, samples: codes, starts, tables: [table, table, table, tableOfValues('u8', null)] };
  }, texels => texels.codes.byteLength);
}

/**
 * @param {Rectangle} rectangle
 * @param {number} x
 * @param {number} y
 */
export function holdsPoint(rectangle, x, y) {
  return x >= rectangle.x && x < rectangle.x + rectangle.width && y >= rectangle.y && y < rectangle.y + rectangle.height;
}

/**
 * The fewest digits that tell a float from all others of its type.
 * @param {number} number
 * @param {Side['type']} type
 */
function floatText(number, type) {
  if (type === 'f16') return numberText(number, 5);
  let digits = 1;
  while (digits < 9 && Math.fround(Number(number.toPrecision(digits))) !== number) digits++;
  return numberText(number, digits);
}

/**
 * One texel, by red, green, blue and alpha; null for a channel that the side lacks. `stored` is the file's own integer
 * or float, and `value` what a shader gets.
 * @param {Texels} texels
 * @param {Side} side
 * @param {number} x
 * @param {number} y
 */
export function texelAt(texels, side, x, y) {
  const at = (y - texels.y) * texels.width + x - texels.x;
  return texels.starts.map((start, c) => {
    if (start < 0) return null;
    const code = texels.codes[start + at];
    const sample = texels.samples[start + at];
    const value = texels.tables[c]?.[sample] ?? sample;
    const number = numberOfSample(side.type, code);
    if (side.type.startsWith('f')) return { stored: number, text: floatText(number, side.type), value };
    const stored = side.bits[c] ? Math.round(number * (2 ** side.bits[c] - 1)) : code;
    return { stored, text: String(stored), value };
  });
}
