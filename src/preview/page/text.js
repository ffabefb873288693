// Figures in words.

/** Stands for no error at all, as in lintex's reports. */
const EXACT_PSNR = 100;

/**
 * In powers of 1,000, like lintex's other reports.
 * @param {number | undefined} bytes
 */
export function bytesText(bytes) {
  if (bytes === undefined) return '–';
  if (bytes < 1e3) return `${bytes} B`;
  if (bytes < 1e6) return `${(bytes / 1e3).toFixed(1)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}

/** @param {{width: number, height: number} | undefined} size */
export function sizeText(size) {
  return size ? `${size.width}×${size.height}` : '–';
}

/** @param {number | undefined} psnr */
export function psnrText(psnr) {
  if (psnr === undefined) return '–';
  return psnr >= EXACT_PSNR ? 'exact' : `${psnr.toFixed(1)} dB`;
}

/**
 * The class that colors a PSNR.
 * @param {number | undefined} psnr
 */
export function psnrClass(psnr = EXACT_PSNR) {
  if (psnr < 30) return 'poor';
  return psnr < 38 ? 'fair' : 'good';
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {Entry} entry */
export function isResized({ source, result }) {
  return Boolean(source && result) && sizeText(source) !== sizeText(result);
}

/**
 * "2048×2048 → 512×512", or one size where it stays.
 * @param {Entry} entry
 */
export function sizesText(entry) {
  return isResized(entry) ? `${sizeText(entry.source)} → ${sizeText(entry.result)}` : sizeText(entry.source);
}

/**
 * Such as "cube, 4 layers". Empty for a plain picture.
 * @param {Entry} entry
 */
export function shapeText({ result }) {
  if (!result) return '';
  const parts = [result.faces > 1 && 'cube', result.layers > 1 && `${result.layers} layers`, result.depth > 1 && `${result.depth} slices`];
  return parts.filter(Boolean).join(', ');
}

/**
 * @param {number} value
 * @param {number} digits
 */
export function numberText(value, digits) {
  return String(Number(value.toPrecision(digits)));
}
