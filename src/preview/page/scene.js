// What a view needs of a texture, and loading it.
import { hasOpacity } from './shading.js';
import { isPieceLoaded, loadPiece, loadReduced } from './texels.js';

/**
 * @param {Texture} texture
 * @returns {Look}
 */
export function plainLook(texture) {
  return {
    mode: texture.result ? 'result' : 'source',
    channel: 'rgb',
    alpha: hasOpacity(texture.result ?? texture.source) ? 'blend' : 'ignore',
    cutoff: texture.cutoff ?? 0.5,
    exposure: 0,
    black: 0,
    white: 1,
    gain: 8,
    split: 0.5,
    isLit: false,
    light: [-0.5, 0.5],
    isGreenDown: false,
    isTiled: false,
    isSmooth: false,
    hasMarks: true,
  };
}

/**
 * @param {Look} look
 * @returns {SideName[]}
 */
export function sidesShown({ mode }) {
  return mode === 'source' || mode === 'result' ? [mode] : ['source', 'result'];
}

/**
 * @param {Texture} texture
 * @param {SideName} name
 */
export function sideOf(texture, name) {
  return texture[name] ?? texture.source;
}

/**
 * How much of the level's width and height a side covers. The source leaves out the padding.
 * @param {Level} level
 * @param {SideName} name
 */
export function coverOf(level, name) {
  return name === 'source' ? [level.content[0] / level.width, level.content[1] / level.height] : [1, 1];
}

/**
 * Takes a position outside 0 to 1 to the same place of the texture. It mirrors if the texture's sampler does.
 * @param {number} position
 * @param {Texture} texture
 */
export function wrapPosition(position, texture) {
  const tile = Math.floor(position);
  return Math.min(texture.wrap === 'mirror' && tile & 1 ? tile + 1 - position : position - tile, 1 - 1e-12);
}

/**
 * Whether the view shows anything between two positions along one side of the texture.
 * @param {Pick<Scene, 'texture' | 'frame' | 'look'>} view
 * @param {'x' | 'y'} axis
 * @param {number} from
 * @param {number} to
 */
function isInView({ texture, frame, look }, axis, from, to) {
  const length = axis === 'x' ? 'width' : 'height';
  const start = -frame.picture[axis] / frame.picture[length];
  const end = start + frame[length] / frame.picture[length];
  if (!look.isTiled) return from < end && to > start;
  if (end - start >= 2) return true;
  for (let tile = Math.floor(start) - 1; tile < end + 1; tile++) {
    const isMirrored = texture.wrap === 'mirror' && tile & 1;
    if (tile + (isMirrored ? 1 - to : from) < end && tile + (isMirrored ? 1 - from : to) > start) return true;
  }
  return false;
}

/**
 * The pieces in view, and those that a filter at its edge reaches.
 * @param {Pick<Scene, 'texture' | 'frame' | 'look' | 'level'>} view
 * @param {SideName} name
 * @param {Picture} picture
 */
function piecesInView(view, name, picture) {
  const [across, down] = coverOf(view.level, name);
  const [u, v] = [across / picture.width, down / picture.height];
  return picture.pieces.filter(({ x, y, width, height }) =>
    isInView(view, 'x', (x - 1) * u, (x + width + 1) * u) && isInView(view, 'y', (y - 1) * v, (y + height + 1) * v));
}

/**
 * The scene as far as it can be had at once, and the loads that it still lacks.
 * @param {Pick<Scene, 'texture' | 'frame' | 'look' | 'level'>} view
 * @param {PicturePair} pair
 * @param {number} mostTexels Where a side has more in view, its reduced picture is shown.
 */
export async function loadScene(view, pair, mostTexels) {
  const { texture, look } = view;
  /** @type {Scene} */
  const scene = { ...view, loaded: {}, error: null };
  /** @type {Promise<unknown>[]} */
  const pending = [];
  for (const name of sidesShown(look)) {
    const side = sideOf(texture, name);
    const picture = pair[name] ?? pair.source;
    const wanted = piecesInView(view, name, picture);
    const isTooMuch = picture.reduced && wanted.reduce((sum, { width, height }) => sum + width * height, 0) > mostTexels;
    // Those of the main blob come so quickly that they are waited for.
    const ready = isTooMuch ? [] : wanted.filter(piece => piece.part[0] === 0 || isPieceLoaded(texture, side, piece));
    if (!isTooMuch) pending.push(...wanted.filter(piece => !ready.includes(piece)).map(piece => loadPiece(texture, side, piece)));
    const pieces = await Promise.all(ready.map(piece => loadPiece(texture, side, piece)));
    const isCovered = picture.isWhole && ready.length === wanted.length;
    const reduced = picture.reduced && !isCovered ? await loadReduced(texture, picture.reduced) : null;
    scene.loaded[name] = { picture, pieces, reduced };
    if (reduced && look.mode === 'difference' && pair.error) scene.error = await loadReduced(texture, pair.error);
  }
  return { scene, rest: pending.length ? Promise.all(pending) : null };
}

/**
 * The least and the greatest value of the source, in the channels that are shown. Null if they are equal.
 * @param {Texture} texture
 * @param {PicturePair} pair
 * @param {Look} look
 */
export async function rangeOfPicture(texture, { source }, look) {
  const texels = await (source.reduced && !(source.isWhole && source.pieces.length <= 16)
    ? Promise.all([loadReduced(texture, source.reduced)])
    : Promise.all(source.pieces.map(piece => loadPiece(texture, texture.source, piece))));
  let [black, white] = [Infinity, -Infinity];
  for (const { samples, starts, tables, width, height } of texels) {
    for (const c of [...look.channel].map(name => 'rgba'.indexOf(name))) {
      for (let at = starts[c]; starts[c] >= 0 && at < starts[c] + width * height; at++) {
        const value = tables[c]?.[samples[at]] ?? samples[at];
        if (value < black) black = value;
        if (value > white) white = value;
      }
    }
  }
  [black, white] = [black, white].map(value => Number(value.toPrecision(5)));
  return black < white ? { black, white } : null;
}
