// Reading rows of values from a picture, at any columns.
import { clamp } from './dom.js';

/** A row has, for each column, red, green, blue, alpha, and where they came from. */
export const STRIDE = 5;
export const FROM_NOWHERE = 0;
export const FROM_REDUCED = 1;
export const FROM_EXACT = 2;

/** @typedef {(y: number, row: Float32Array) => void} Gather Leaves alone the columns that it has no texels for. */

/**
 * @param {Texels[]} pieces
 * @param {Int32Array} xs The texel of each column.
 * @param {number} origin
 * @returns {Gather}
 */
function gatherTexels(pieces, xs, origin) {
  const every = new Int32Array(xs.length).map((_, column) => column);
  const columnsOf = pieces.map(({ x, width }) => every.filter(column => xs[column] >= x && xs[column] < x + width));
  return (y, row) => pieces.forEach((piece, number) => {
    if (y < piece.y || y >= piece.y + piece.height) return;
    const { samples, starts, tables } = piece;
    const columns = columnsOf[number];
    for (let c = 0; c < 4; c++) {
      const table = tables[c];
      const first = starts[c] + (y - piece.y) * piece.width - piece.x;
      if (starts[c] < 0) {
        for (let i = 0; i < columns.length; i++) row[STRIDE * columns[i] + c] = c === 3 ? 1 : 0;
      } else if (table) {
        for (let i = 0; i < columns.length; i++) row[STRIDE * columns[i] + c] = table[samples[first + xs[columns[i]]]];
      } else {
        for (let i = 0; i < columns.length; i++) row[STRIDE * columns[i] + c] = samples[first + xs[columns[i]]];
      }
    }
    for (let i = 0; i < columns.length; i++) row[STRIDE * columns[i] + 4] = origin;
  });
}

/**
 * @typedef {object} Sampling
 * @property {Texels[]} pieces
 * @property {{width: number, height: number}} size Of the picture that they are pieces of.
 * @property {Float64Array} us Where each column lies, from 0 to 1.
 * @property {boolean} repeats Whether the far edge is the neighbor of an edge.
 * @property {number} origin
 */

/**
 * @param {Sampling} sampling
 * @returns {Gather} It takes a position from 0 to 1.
 */
function sampleNearest({ pieces, size, us, origin }) {
  const gather = gatherTexels(pieces, Int32Array.from(us, u => Math.floor(u * size.width)), origin);
  return (v, row) => gather(Math.floor(v * size.height), row);
}

/**
 * As a GPU does it: between the texels' centers, after the curve is undone.
 * @param {Sampling} sampling
 * @returns {Gather} It takes a position from 0 to 1.
 */
function sampleBilinearly({ pieces, size, us, repeats, origin }) {
  /** @type {(texel: number, count: number) => number} */
  const within = (texel, count) => (repeats ? (texel + count) % count : clamp(texel, 0, count - 1));
  const xs = new Int32Array(2 * us.length);
  const shares = us.map((u, column) => {
    const left = Math.floor(u * size.width - 0.5);
    xs[2 * column] = u < 1 ? within(left, size.width) : -1;
    xs[2 * column + 1] = within(left + 1, size.width);
    return u * size.width - 0.5 - left;
  });
  const gather = gatherTexels(pieces, xs, origin);
  const taps = new Float32Array(STRIDE * xs.length);
  const held = [0, 1].map(() => ({ y: NaN, row: new Float32Array(STRIDE * us.length) }));
  /** @param {number} y */
  const widenedRow = y => {
    const slot = held[y & 1];
    if (slot.y === y) return slot.row;
    slot.y = y;
    gather(within(y, size.height), taps.fill(FROM_NOWHERE));
    for (let column = 0, at = 0; column < us.length; column++, at += STRIDE) {
      for (let c = 0; c < 4; c++) slot.row[at + c] = taps[2 * at + c] + (taps[2 * at + STRIDE + c] - taps[2 * at + c]) * shares[column];
      slot.row[at + 4] = Math.min(taps[2 * at + 4], taps[2 * at + STRIDE + 4]);
    }
    return slot.row;
  };
  return (v, row) => {
    if (v >= 1) return;
    const top = Math.floor(v * size.height - 0.5);
    const share = v * size.height - 0.5 - top;
    const above = widenedRow(top);
    const below = widenedRow(top + 1);
    for (let at = 0; at < row.length; at += STRIDE) {
      if (above[at + 4] === FROM_NOWHERE || below[at + 4] === FROM_NOWHERE) continue;
      for (let c = 0; c < 4; c++) row[at + c] = above[at + c] + (below[at + c] - above[at + c]) * share;
      row[at + 4] = origin;
    }
  };
}

/**
 * @typedef {object} RowReader
 * @property {Float32Array} row
 * @property {(v: number) => boolean} read Returns false if the row is as it was.
 */

/**
 * Exact texels lie over the reduced picture. That one is always smooth, so that it cannot be taken for texels.
 * @param {{picture: {width: number, height: number}, pieces: Texels[], reduced: Texels | null}} loaded
 * @param {Float64Array} us
 * @param {{isSmooth: boolean, repeats: boolean}} how
 * @returns {RowReader}
 */
export function rowReader({ picture, pieces, reduced }, us, { isSmooth, repeats }) {
  const isShrunk = reduced !== null && reduced.width * reduced.height < picture.width * picture.height;
  /** @type {Gather[]} */
  const layers = [];
  if (reduced) {
    const sample = isSmooth || isShrunk ? sampleBilinearly : sampleNearest;
    layers.push(sample({ pieces: [reduced], size: reduced, us, repeats, origin: FROM_REDUCED }));
  }
  if (pieces.length) layers.push((isSmooth ? sampleBilinearly : sampleNearest)({ pieces, size: picture, us, repeats, origin: FROM_EXACT }));
  const row = new Float32Array(STRIDE * us.length);
  let lastRow = NaN;
  return {
    row,
    read(v) {
      const thisRow = isSmooth || isShrunk ? v : Math.floor(v * picture.height);
      if (thisRow === lastRow) return false;
      lastRow = thisRow;
      row.fill(FROM_NOWHERE);
      for (const layer of layers) layer(v, row);
      return true;
    },
  };
}
