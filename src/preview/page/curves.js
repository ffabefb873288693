// From stored samples to values, and from light to the screen. The curves are those of color/transfer.cc.

/** @param {number} signal */
function hlgSceneLight(signal) {
  return signal <= 0.5 ? (signal * signal) / 3 : (Math.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}

/**
 * @param {Curve} curve
 * @param {number} encoded
 * @returns {number}
 */
export function toLinear(curve, encoded) {
  if (encoded < 0) return -toLinear(curve, -encoded);
  switch (curve.name) {
    case 'linear':
      return encoded;
    case 'srgb':
      return encoded <= 0.04045 ? encoded / 12.92 : ((encoded + 0.055) / 1.055) ** 2.4;
    case 'bt709':
      return encoded < 0.081 ? encoded / 4.5 : ((encoded + 0.099) / 1.099) ** (1 / 0.45);
    case 'pq': {
      const p = Math.min(encoded, 1) ** (32 / 2523);
      const share = (Math.max(p - 3424 / 4096, 0) / (2413 / 128 - (2392 / 128) * p)) ** (16384 / 2610);
      return (share * 10000) / curve.paperWhite;
    }
    case 'hlg':
      return hlgSceneLight(encoded) / hlgSceneLight(0.75);
    default:
      return encoded ** curve.gamma;
  }
}

/** @param {number} light Not negative. */
function srgbFormula(light) {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055;
}

const SRGB_STEPS = 8192;
const SRGB_TABLE = Float32Array.from({ length: SRGB_STEPS + 1 }, (_, step) => srgbFormula(step / SRGB_STEPS));

/**
 * Light above white goes on along the curve, and negative light is 0.
 * @param {number} light
 */
export function toSrgb(light) {
  if (!(light > 0)) return 0;
  if (light >= 1) return light === 1 ? 1 : srgbFormula(light);
  const at = light * SRGB_STEPS;
  const step = at | 0;
  return SRGB_TABLE[step] + (SRGB_TABLE[step + 1] - SRGB_TABLE[step]) * (at - step);
}

/**
 * The number that a sample stands for, before any curve.
 * @param {Side['type']} type
 * @param {number} sample
 */
export function numberOfSample(type, sample) {
  if (type === 'f32') return sample;
  if (type !== 'f16') return sample / (type === 'u8' ? 255 : 65535);
  const exponent = (sample >> 10) & 31;
  const fraction = sample & 1023;
  const sign = sample >> 15 ? -1 : 1;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}

/** @type {Map<string, Float32Array>} */
const valueTables = new Map();

/**
 * The value of each sample. Null for f32.
 * @param {Side['type']} type
 * @param {Curve | null} curve
 */
export function tableOfValues(type, curve) {
  if (type === 'f32') return null;
  const key = `${type} ${curve?.name ?? 'linear'} ${curve?.name === 'pq' ? curve.paperWhite : ''}`;
  const table = valueTables.get(key) ?? new Float32Array(type === 'u8' ? 256 : 65536).map((_, sample) => {
    const number = numberOfSample(type, sample);
    return curve ? toLinear(curve, number) : number;
  });
  valueTables.set(key, table);
  return table;
}
