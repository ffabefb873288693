// From rows of values to what is seen of them: a channel, alpha, exposure, light, or the difference.
//
// A shaded row keeps the layout of the sampler's. Its color is multiplied by its alpha.
import { toSrgb } from './curves.js';
import { clamp } from './dom.js';
import { FROM_EXACT, FROM_NOWHERE, STRIDE } from './sampler.js';

/** @param {Side} side */
export function hasOpacity(side) {
  return side.alpha === 'straight' || side.alpha === 'premultiplied';
}

/**
 * Whether shaded rows hold linear light. Else they hold the screen's own values.
 * @param {Side} side
 * @param {Look} look
 */
export function isShadedAsLight(side, look) {
  return side.role === 'color' ? look.channel !== 'a' : side.role === 'normal' && look.isLit && look.channel === 'rgb';
}

/**
 * Leaves X, Y and Z, from -1 to 1, in place of the color.
 * @param {Float32Array} row
 * @param {NonNullable<Side['vector']>} vector
 * @param {boolean} normalizes
 */
export function toVectors(row, vector, normalizes) {
  const [scale, offset] = vector.isSigned ? [1, 0] : [2, -1];
  for (let at = 0; at < row.length; at += STRIDE) {
    const x = row[at + vector.x] * scale + offset;
    const y = row[at + vector.y] * scale + offset;
    const z = vector.z < 0 ? Math.sqrt(Math.max(1 - x * x - y * y, 0)) : row[at + vector.z] * scale + offset;
    const factor = normalizes ? 1 / Math.max(Math.sqrt(x * x + y * y + z * z), 1e-6) : 1;
    row[at] = x * factor;
    row[at + 1] = y * factor;
    row[at + 2] = z * factor;
  }
}

/**
 * @param {Float32Array} row
 * @param {number} scale
 * @param {number} offset
 */
function scaleColor(row, scale, offset) {
  if (scale === 1 && offset === 0) return;
  for (let at = 0; at < row.length; at += STRIDE) {
    for (let c = at; c < at + 3; c++) row[c] = row[c] * scale + offset;
  }
}

/**
 * @param {Float32Array} row Of unit vectors.
 * @param {Look} look
 */
function lightVectors(row, { light: [x, up], isGreenDown }) {
  const y = isGreenDown ? -up : up;
  const z = Math.sqrt(Math.max(1 - x * x - y * y, 0));
  const halfway = 1 / Math.hypot(x, y, z + 1);
  for (let at = 0; at < row.length; at += STRIDE) {
    const facing = row[at] * x + row[at + 1] * y + row[at + 2] * z;
    // A highlight shows the steps of compression long before diffuse light does.
    let highlight = Math.max((facing + row[at + 2]) * halfway, 0);
    for (let squarings = 0; squarings < 5; squarings++) highlight *= highlight;
    row[at] = row[at + 1] = row[at + 2] = 0.01 + Math.max(facing, 0) * (0.36 + 0.5 * highlight);
  }
}

/**
 * @param {Float32Array} row
 * @param {number[][]} matrix
 */
function transformColor(row, [red, green, blue]) {
  for (let at = 0; at < row.length; at += STRIDE) {
    const r = row[at];
    const g = row[at + 1];
    const b = row[at + 2];
    row[at] = red[0] * r + red[1] * g + red[2] * b;
    row[at + 1] = green[0] * r + green[1] * g + green[2] * b;
    row[at + 2] = blue[0] * r + blue[1] * g + blue[2] * b;
  }
}

/**
 * Leaves the color that the look asks for. Alpha stays as it is.
 * @param {Float32Array} row
 * @param {Side} side
 * @param {Look} look
 */
function shadeColor(row, side, look) {
  const channel = look.channel === 'rgb' ? -1 : 'rgba'.indexOf(look.channel);
  if (side.vector && (channel < 0 || (channel === 2 && side.channels === 'rg'))) {
    const isLit = isShadedAsLight(side, look);
    toVectors(row, side.vector, isLit || look.mode === 'difference');
    if (isLit) lightVectors(row, look);
    else scaleColor(row, 0.5, 0.5);
  } else if (side.vector?.isSigned) {
    scaleColor(row, 0.5, 0.5);
  }
  if (side.matrix) transformColor(row, side.matrix);
  for (let at = 0; channel >= 0 && at < row.length; at += STRIDE) row[at] = row[at + 1] = row[at + 2] = row[at + channel];
  if (side.role === 'data') scaleColor(row, 1 / (look.white - look.black), -look.black / (look.white - look.black));
  else if (side.role === 'color' && channel !== 3) scaleColor(row, 2 ** look.exposure, 0);
}

/**
 * @param {Side} side
 * @param {Look} look
 */
function alphaModeOf(side, look) {
  return look.channel === 'rgb' && !side.vector ? look.alpha : 'ignore';
}

/**
 * Makes premultiplied color straight. Light under zero alpha stays as it is.
 * @param {Float32Array} row
 */
function divideByAlpha(row) {
  for (let at = 0; at < row.length; at += STRIDE) {
    for (let c = at; row[at + 3] > 0 && c < at + 3; c++) row[c] /= row[at + 3];
  }
}

/**
 * Whether a texel passes the alpha test. A GPU compares floats of 32 bits.
 * @param {number} alpha
 * @param {Look} look
 */
function passesTest(alpha, look) {
  return alpha >= Math.fround(look.cutoff);
}

/**
 * @param {Float32Array} row
 * @param {Side} side
 * @param {Look} look
 */
export function shadeRow(row, side, look) {
  const mode = alphaModeOf(side, look);
  const isPremultiplied = side.alpha === 'premultiplied';
  shadeColor(row, side, look);
  if (isPremultiplied && mode === 'test') divideByAlpha(row);
  for (let at = 0; at < row.length; at += STRIDE) {
    let alpha = mode === 'blend' ? clamp(row[at + 3], 0, 1) : Number(mode === 'ignore' || passesTest(row[at + 3], look));
    if (row[at + 4] === FROM_NOWHERE) alpha = row[at] = row[at + 1] = row[at + 2] = 0;
    row[at + 3] = alpha;
    for (let c = at; alpha < 1 && !(isPremultiplied && mode === 'blend') && c < at + 3; c++) row[c] *= alpha;
  }
}

/**
 * Readies a row for shadeDifference: straight color, in the screen's values.
 * @param {Float32Array} row
 * @param {Side} side
 * @param {Look} look
 */
export function shadeForDifference(row, side, look) {
  if (side.alpha === 'premultiplied') divideByAlpha(row);
  shadeColor(row, side, look);
  for (let at = 0; isShadedAsLight(side, look) && at < row.length; at += STRIDE) {
    for (let c = at; c < at + 3; c++) row[c] = toSrgb(row[c]);
  }
}

/**
 * Writes the squares of the differences, so that a view of many texels shows the root of their mean square. Where a
 * side has no exact texel, the map of the error takes their place.
 * @param {Float32Array} out
 * @param {{source: Float32Array, result: Float32Array, error?: Float32Array}} rows
 * @param {Texture} texture
 * @param {Look} look
 */
export function shadeDifference(out, { source, result, error }, texture, look) {
  const mode = alphaModeOf(texture.source, look);
  const counts = [0, 1, 2].map(c => Number(look.channel !== 'rgb' || texture.compared[c]));
  const isOfVectors = texture.source.vector && look.channel === 'rgb' && !look.isLit;
  // A gray result stands for red alone.
  const isGray = texture.result?.channels.includes('l');
  for (let at = 0; at < out.length; at += STRIDE) {
    const isExact = source[at + 4] === FROM_EXACT && result[at + 4] === FROM_EXACT;
    let weight = 1;
    let least = 0;
    if (!isExact) {
      weight = 0;
      least = error && source[at + 4] !== FROM_NOWHERE ? error[at] : 0;
    } else if (mode === 'blend') {
      weight = clamp(source[at + 3], 0, 1);
      least = Math.abs(source[at + 3] - result[at + 3]);
    } else if (mode === 'test') {
      weight = Number(passesTest(source[at + 3], look));
      least = Math.abs(weight - Number(passesTest(result[at + 3], look)));
    }
    if (isExact && isOfVectors) {
      least = Math.sqrt((source[at] - result[at]) ** 2 + (source[at + 1] - result[at + 1]) ** 2 + (source[at + 2] - result[at + 2]) ** 2);
    }
    for (let c = 0; c < 3; c++) {
      const from = isGray ? 0 : c;
      const difference = Math.max(Math.abs(source[at + from] - result[at + from]) * weight * counts[from], least);
      out[at + c] = clamp(difference * look.gain, 0, 1) ** 2;
    }
    out[at + 3] = 1;
  }
}
