// Painting a scene, pixel by pixel. It needs no GPU, and the work depends on the size of the view and not the texture's.
import { toLinear, toSrgb } from './curves.js';
import { clamp } from './dom.js';
import { rowReader, STRIDE } from './sampler.js';
import { coverOf, sideOf, sidesShown, wrapPosition } from './scene.js';
import { isShadedAsLight, shadeDifference, shadeForDifference, shadeRow } from './shading.js';

/** The checkerboard belongs to the screen, so that its squares are never taken for texels. */
const CHECKER_PIXELS = 8;
const CHECKER_GRAYS = [0.27, 0.37];

/** @typedef {(v: number) => Float32Array} ShadedRows */

/**
 * @param {Scene} scene
 * @param {SideName} name
 * @param {Float64Array} us
 * @param {boolean} isSmooth
 * @param {typeof shadeRow} shade
 * @returns {ShadedRows}
 */
function rowsOfSide({ texture, level, look, loaded }, name, us, isSmooth, shade) {
  const [across, down] = coverOf(level, name);
  const repeats = look.isTiled && texture.wrap !== 'mirror';
  const reader = rowReader(loaded[name] ?? { picture: level, pieces: [], reduced: null }, us.map(u => u / across), { isSmooth, repeats });
  return v => {
    if (reader.read(v / down)) shade(reader.row, sideOf(texture, name), look);
    return reader.row;
  };
}

/**
 * The smaller side is enlarged as a GPU would, since that is how it is seen.
 * @param {Scene} scene
 * @param {Float64Array} us
 * @returns {ShadedRows}
 */
function rowsOfDifference(scene, us) {
  const { texture, level, look, loaded, error } = scene;
  const [across, down] = coverOf(level, 'source');
  const { width, height } = loaded.source?.picture ?? level;
  const [contentWidth, contentHeight] = level.content;
  const columns = Math.max(width, contentWidth) / across;
  const rows = Math.max(height, contentHeight) / down;
  const centers = look.isSmooth ? us : us.map(u => (Math.floor(u * columns) + 0.5) / columns);
  const source = rowsOfSide(scene, 'source', centers, look.isSmooth || width < contentWidth || height < contentHeight, shadeForDifference);
  const result = rowsOfSide(scene, 'result', centers, look.isSmooth || width > contentWidth || height > contentHeight, shadeForDifference);
  const map = error && rowReader({ picture: error, pieces: [], reduced: error }, centers.map(u => u / across), { isSmooth: true, repeats: false });
  const out = new Float32Array(STRIDE * us.length);
  let lastCenter = NaN;
  return v => {
    const center = look.isSmooth ? v : (Math.floor(v * rows) + 0.5) / rows;
    if (center === lastCenter) return out;
    lastCenter = center;
    map?.read(center / down);
    shadeDifference(out, { source: source(center), result: result(center), error: map?.row }, texture, look);
    return out;
  };
}

/**
 * The pixels from `first` to before `end` along one side of the view that show the texture.
 * @param {Scene} scene
 * @param {'x' | 'y'} axis
 * @param {number} scale How many of the frame's pixels one of the image's stands for.
 */
function spanOfPicture({ frame, look }, axis, scale) {
  const length = axis === 'x' ? 'width' : 'height';
  const count = Math.ceil(frame[length] / scale);
  const edges = [frame.picture[axis], frame.picture[axis] + frame.picture[length]];
  const [first, end] = look.isTiled ? [0, count] : edges.map(edge => clamp(Math.round(edge / scale), 0, count));
  return { first, end, count };
}

/**
 * How many samples along each side of a pixel take in all texels under it, within limits.
 * @param {Scene} scene
 */
export function samplesPerSide(scene) {
  const [mostPerSide, mostInAll] = [4, 20e6];
  const { frame, loaded, look } = scene;
  const texels = sidesShown(look).map(name => {
    const size = loaded[name]?.pieces.length && !loaded[name].reduced ? loaded[name].picture : loaded[name]?.reduced;
    return size ? Math.max(size.width / frame.picture.width, size.height / frame.picture.height) : 1;
  });
  const [across, down] = [spanOfPicture(scene, 'x', 1), spanOfPicture(scene, 'y', 1)];
  const pixels = (across.end - across.first) * (down.end - down.first);
  return clamp(Math.min(Math.ceil(Math.max(...texels) - 0.01), Math.floor(Math.sqrt(mostInAll / pixels))), 1, mostPerSide);
}

/**
 * The checkerboard's grays as shaded rows would hold them, and the way from those rows to the screen.
 * @param {Scene} scene
 */
function screenOf({ texture, look }) {
  if (look.mode === 'difference') return { grays: [0, 0], encode: Math.sqrt };
  if (!isShadedAsLight(texture.source, look)) return { grays: CHECKER_GRAYS, encode: Number };
  return { grays: CHECKER_GRAYS.map(gray => toLinear({ name: 'srgb', gamma: 1, paperWhite: 1 }, gray)), encode: toSrgb };
}

/**
 * @param {Scene} scene
 * @param {{scale: number, samples: number}} quality One pixel of the image stands for `scale` of the frame's along each
 *   side, and is the mean of `samples` along each side.
 * @returns {{image: ImageData, paintUntil: (deadline: number) => boolean}} That returns whether the image is finished.
 */
export function beginPainting(scene, { scale, samples }) {
  const { texture, frame, look } = scene;
  const [across, down] = [spanOfPicture(scene, 'x', scale), spanOfPicture(scene, 'y', scale)];
  const image = new ImageData(across.count, down.count);
  /** @type {(sample: number, start: number, length: number) => number} */
  const positionOf = (sample, start, length) => {
    const position = (((sample + 0.5) / samples) * scale - start) / length;
    return look.isTiled ? wrapPosition(position, texture) : clamp(position, 0, 1 - 1e-12);
  };
  /** @type {(mode: SideName | 'difference', first: number, end: number) => {first: number, end: number, rows: ShadedRows}} */
  const band = (mode, first, end) => {
    const us = new Float64Array((end - first) * samples).map((_, i) => positionOf(first * samples + i, frame.picture.x, frame.picture.width));
    return { first, end, rows: mode === 'difference' ? rowsOfDifference(scene, us) : rowsOfSide(scene, mode, us, look.isSmooth, shadeRow) };
  };
  const split = clamp(Math.round((look.split * frame.width) / scale), across.first, across.end);
  const bands = look.mode === 'split' ? [band('source', across.first, split), band('result', split, across.end)] : [band(look.mode, across.first, across.end)];

  const { grays, encode } = screenOf(scene);
  const square = Math.round(CHECKER_PIXELS * devicePixelRatio) / scale;
  const sums = new Float32Array(4 * across.count);
  const share = 1 / (samples * samples);
  const { data } = image;
  let y = down.first;
  const paintRow = () => {
    sums.fill(0);
    for (let sample = y * samples; sample < (y + 1) * samples; sample++) {
      for (const { first, end, rows } of bands) {
        const row = rows(positionOf(sample, frame.picture.y, frame.picture.height));
        for (let to = 4 * first, at = 0; to < 4 * end; to += 4) {
          for (let i = 0; i < samples; i++, at += STRIDE) {
            sums[to] += row[at];
            sums[to + 1] += row[at + 1];
            sums[to + 2] += row[at + 2];
            sums[to + 3] += row[at + 3];
          }
        }
      }
    }
    for (let x = across.first, to = 4 * (y * across.count + x); x < across.end; x++, to += 4) {
      const behind = (1 - sums[4 * x + 3] * share) * grays[((x / square) ^ (y / square)) & 1];
      for (let c = 0; c < 3; c++) data[to + c] = 255 * encode(sums[4 * x + c] * share + behind);
      data[to + 3] = 255;
    }
  };
  return {
    image,
    paintUntil(deadline) {
      for (; y < down.end && performance.now() < deadline; y++) paintRow();
      return y >= down.end;
    },
  };
}
