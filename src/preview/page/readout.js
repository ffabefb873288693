// The values of one texel, on both sides.
import { clamp, element, field, fill, showValues } from './dom.js';
import { STRIDE } from './sampler.js';
import { coverOf, sideOf } from './scene.js';
import { toVectors } from './shading.js';
import { holdsPoint, loadPiece, texelAt } from './texels.js';
import { numberText } from './text.js';

/**
 * @param {{texture: Texture, level: Level, pictureNumber: number, position: number[]}} shown
 * @param {SideName} name
 */
async function readSide({ texture, level, pictureNumber, position }, name) {
  const side = sideOf(texture, name);
  const picture = level.pictures[pictureNumber][name];
  if (!picture) return { side, where: '', samples: null, isReduced: false };
  const [across, down] = coverOf(level, name);
  const [x, y] = [Math.floor((position[0] / across) * picture.width), Math.floor((position[1] / down) * picture.height)];
  if (x >= picture.width || y >= picture.height) return { side, where: 'padding', samples: null, isReduced: false };
  const piece = picture.pieces.find(each => holdsPoint(each, x, y));
  const samples = piece ? texelAt(await loadPiece(texture, side, piece), side, x, y) : null;
  return { side, where: `${x}, ${y}`, samples, isReduced: !piece };
}

/** @typedef {Awaited<ReturnType<typeof readSide>>} Reading */

/**
 * @param {Reading} reading
 * @param {number} c
 */
function sampleCell({ side, samples }, c) {
  const sample = samples?.[c];
  if (!sample) return element('td', {}, '–');
  const isOwnValue = side.type.startsWith('f') && (side.curve.name === 'linear' || c === 3);
  return element('td', {}, element('b', {}, sample.text), !isOwnValue && element('small', {}, sample.value.toFixed(3)));
}

/**
 * In codes where both sides store them alike, and else in values.
 * @param {Reading} source
 * @param {Reading} result
 * @param {number} c
 */
function differenceText(source, result, c) {
  const [before, after] = [source.samples?.[c], result.samples?.[c]];
  /** @param {Reading} reading */
  const meaning = ({ side, samples }) =>
    JSON.stringify([c < 3 && [side.matrix, side.alpha === 'premultiplied' && samples?.[3]?.value !== 1], side.vector?.isSigned]);
  /** @param {Side} side */
  const coding = side => JSON.stringify([side.type, side.bits[c] || (side.type === 'u8' ? 8 : 16), c < 3 && side.curve.name]);
  if (!before || !after || meaning(source) !== meaning(result)) return '';
  const difference = coding(source.side) === coding(result.side) ? after.stored - before.stored : after.value - before.value;
  return `${difference > 0 ? '+' : ''}${Number.isInteger(difference) && Math.abs(difference) < 1e6 ? difference : numberText(difference, 2)}`;
}

/** @param {Reading} reading */
function vectorOf({ side, samples }) {
  if (!side.vector || !samples) return null;
  const row = new Float32Array(STRIDE).map((_, c) => samples[c]?.value ?? 0);
  toVectors(row, side.vector, true);
  return [...row.subarray(0, 3)];
}

/**
 * @param {Reading} source
 * @param {Reading} result
 */
function vectorRow(source, result) {
  const [before, after] = [vectorOf(source), vectorOf(result)];
  const chord = before && after && Math.hypot(...before.map((value, axis) => value - after[axis]));
  const angle = chord === null ? '' : `${((360 / Math.PI) * Math.asin(clamp(chord / 2, 0, 1))).toFixed(2)}°`;
  return element('tr', { class: 'vector' }, element('th', { scope: 'row', title: 'The unit vector' }, 'N'),
    ...[before, after].map(vector => element('td', {}, element('small', {}, vector?.map(value => value.toFixed(2)).join(' ').replaceAll('0.', '.') ?? '–'))),
    element('td', {}, angle));
}

/**
 * The rows of the table: what each file stores, and beside it what a shader gets.
 * @param {Parameters<typeof readSide>[0]} shown
 */
async function readoutOf(shown) {
  const [source, result] = await Promise.all([readSide(shown, 'source'), readSide(shown, 'result')]);
  const isGray = [source, result].every(({ side }) => side.channels.includes('l'));
  // A result of one channel has kept only the red of a source of several.
  if (!isGray && result.side.channels.includes('l')) result.samples?.fill(null, 1, 3);
  const names = [...'rgba'].filter(name => (isGray && name === 'r') || [source, result].some(({ side }) => side.channels.includes(name)));
  const table = element('table', {},
    element('tr', {}, element('td'), ...[source, result].map(({ side, where }, number) =>
      element('th', { scope: 'col' }, number ? 'Result' : 'Source', where && element('small', { title: side.format }, side.format), element('small', { class: 'where' }, where))),
    element('th', { scope: 'col', title: 'The result less the source' }, 'Δ')),
    ...names.map(name => {
      const c = 'rgba'.indexOf(name);
      const label = isGray && c === 0 ? 'Gray' : name.toUpperCase();
      return element('tr', { 'data-channel': name }, element('th', { scope: 'row', class: label }, label),
        sampleCell(source, c), sampleCell(result, c), element('td', {}, differenceText(source, result, c)));
    }),
    source.side.vector && vectorRow(source, result));
  const notes = [(source.isReduced || result.isReduced) && 'No values: the picture is reduced here.', source.side.note];
  return [table, element('p', { class: 'dim' }, notes.filter(Boolean).join(' '))];
}

export class TexelPanel {
  #readout = element('div', { class: 'readout' });
  #chosen = [0, 0];
  /** Counts the readings, so that a slow one cannot replace a later one. */
  #readings = 0;
  root;

  /** @param {(texel: number[]) => void} onChoose */
  constructor(onChoose) {
    const coordinates = ['x', 'y'].map((name, axis) => element('label', { class: 'dim' }, name.toUpperCase(), field({ type: 'number', name, min: 0 }, input => {
      if (Number.isInteger(input.valueAsNumber)) onChoose(this.#chosen.map((value, each) => (each === axis ? input.valueAsNumber : value)));
    })));
    this.root = element('section', {}, element('h3', {}, 'Texel', element('span', { class: 'coordinates' }, ...coordinates)), this.#readout);
  }

  /**
   * @param {Parameters<typeof readSide>[0]} shown
   * @param {number[]} chosen The texel for X and Y. The pointer may be on another.
   */
  async show(shown, chosen) {
    this.#chosen = chosen;
    showValues(this.root, { x: chosen[0], y: chosen[1] });
    const reading = ++this.#readings;
    this.#readout.setAttribute('aria-busy', 'true');
    const parts = await readoutOf(shown).catch(error => [element('p', { class: 'dim' }, `No values: ${error.message}.`)]);
    if (reading !== this.#readings) return;
    fill(this.#readout, ...parts);
    this.#readout.setAttribute('aria-busy', 'false');
  }
}
