// The controls of the viewer. Each is named after the field of the state that it shows, and holds no state of its own.
import { button, choices, element, field } from './dom.js';
import { psnrClass, psnrText, sizeText } from './text.js';

const FACE_NAMES = ['+X', '−X', '+Y', '−Y', '+Z', '−Z'];
const SHORTCUTS = [
  ['S  D  V', 'source or result, difference, split'], ['R  G  B  A', 'one channel'], ['[  ]', 'level'], ['W', 'next worst place'],
  ['+  −  0  1', 'zoom, fit, one to one'], ['T  L', 'tile, light'], ['P  N', 'previous and next texture'], ['Esc', 'back'],
];

/** @typedef {(change: Partial<Look>) => void} ChangeLook */

/**
 * @param {string} name
 * @param {string} label
 * @param {number[]} range The least value, the greatest, and the step.
 * @param {(value: number) => void} onInput
 */
function slider(name, label, [min, max, step], onInput) {
  /** @param {HTMLInputElement} input */
  const take = input => input.value !== '' && input.valueAsNumber >= min && input.valueAsNumber <= max && onInput(input.valueAsNumber);
  return element('div', { class: 'slider' }, element('span', { class: 'dim' }, label),
    field({ type: 'range', name, min, max, step, 'aria-label': label }, take),
    field({ type: 'number', name, min, max, step, 'aria-label': `${label} as a number` }, take));
}

/**
 * @param {'isLit' | 'isGreenDown' | 'isTiled' | 'isSmooth' | 'hasMarks'} name
 * @param {string} text
 * @param {string} title
 * @param {ChangeLook} change
 */
function toggle(name, text, title, change) {
  return element('label', { title }, field({ type: 'checkbox', name }, input => change({ [name]: input.checked })), element('span', {}, text));
}

/**
 * @param {Texture} texture
 * @param {ChangeLook} change
 * @param {() => void} fitRange
 */
export function lookControls(texture, change, fitRange) {
  const { source, result } = texture;
  const channels = source.channels + (result?.channels ?? '');
  const hasAlpha = source.alpha !== 'none' || (result?.alpha ?? 'none') !== 'none';
  /** @type {(name: keyof Look, label: string, options: string[][]) => HTMLElement} */
  const group = (name, label, options) => choices(name, label, options, value => change({ [name]: value }));
  /** @type {(name: 'black' | 'white') => HTMLElement} */
  const limit = name => field({ type: 'number', name, step: 'any', 'aria-label': `Value shown as ${name}` },
    input => Number.isFinite(input.valueAsNumber) && change({ [name]: input.valueAsNumber }));
  return [
    result && group('mode', 'Compare', [['source', 'Source'], ['split', 'Split'], ['result', 'Result'], ['difference', 'Difference']]),
    group('channel', 'Channels', [
      ['rgb', 'RGB', 'All channels'],
      ...(channels.includes('g') ? [['r', 'R', 'Red alone'], ['g', 'G', 'Green alone'], ['b', 'B', 'Blue alone']] : []),
      ...(channels.includes('a') ? [['a', 'A', 'Alpha alone']] : []),
    ]),
    hasAlpha && !source.vector && group('alpha', 'Alpha', [
      ['blend', 'Blend', 'Blend by alpha'], ['test', 'Test', 'Test alpha at its cutoff'], ['ignore', 'Opaque', 'Ignore alpha'],
    ]),
    element('div', { class: 'choices' },
      source.vector && toggle('isLit', 'Lit', 'Light the normal map', change),
      source.vector && toggle('isGreenDown', 'Green down', 'Green points down, as in DirectX', change),
      toggle('isTiled', 'Tile', 'Repeat the picture, to see its seams', change),
      toggle('isSmooth', 'Bilinear', 'Filter between texels, as a GPU does', change),
      toggle('hasMarks', 'Marks', 'Mark the worst places', change)),
    source.role === 'color' && slider('exposure', 'Exposure', [-16, 16, 0.25], exposure => change({ exposure })),
    source.role === 'data' && element('div', { class: 'slider range' }, element('span', { class: 'dim' }, 'Range'), limit('black'), limit('white'),
      button('Fit', { title: 'Stretch the values of this picture from black to white', 'aria-label': 'Fit the range' }, fitRange)),
    element('div', { 'data-while': 'test' }, slider('cutoff', 'Cutoff', [0, 1, 0.01], cutoff => change({ cutoff }))),
    element('div', { 'data-while': 'difference' }, slider('gain', 'Gain', [1, 64, 1], gain => change({ gain }))),
  ];
}

/**
 * @param {Entry} entry
 * @param {Texture} texture
 * @param {(change: Partial<Record<'level' | 'face' | 'layer' | 'slice', number>>) => void} change
 */
export function pictureControls({ result }, { levels }, change) {
  const { faces = 1, layers = 1, depth = 1 } = result ?? {};
  return [
    choices('level', 'Level', levels.map((level, number) =>
      [String(number), String(Math.max(level.width, level.height)), `Level ${number}, ${sizeText(level)}`]), value => change({ level: Number(value) })),
    faces > 1 && choices('face', 'Face', FACE_NAMES.map((name, number) => [String(number), name, `Face ${name}`]), value => change({ face: Number(value) })),
    layers > 1 && slider('layer', 'Layer', [0, layers - 1, 1], layer => change({ layer: Math.round(layer) })),
    depth > 1 && slider('slice', 'Slice', [0, depth - 1, 1], slice => change({ slice: Math.round(slice) })),
  ];
}

/**
 * @param {Level} level
 * @param {(place: Place) => void} visit
 */
export function placeButtons(level, visit) {
  return level.places.map((place, number) => {
    const where = `${Math.floor(place.x)}, ${Math.floor(place.y)}`;
    const error = place.psnr === undefined ? 'no error' : psnrText(place.psnr);
    const made = button('', { 'aria-label': `Place ${number + 1} at ${where}, ${error}`, title: `At ${where}` }, () => visit(place));
    made.append(element('i', {}, String(number + 1)), element('span', { class: psnrClass(place.psnr) }, error));
    return made;
  });
}

/**
 * @param {HTMLElement} zoom What tells the zoom.
 * @param {(key: string) => void} act Does what a key stands for.
 */
export function zoomControls(zoom, act) {
  /** @type {(text: string, label: string, key: string) => HTMLElement} */
  const keyButton = (text, label, key) => button(text, { 'aria-label': label }, () => act(key));
  return element('div', { class: 'zooming' }, keyButton('−', 'Zoom out', '-'), zoom, keyButton('+', 'Zoom in', '+'),
    keyButton('Fit', 'Fit the picture', '0'), keyButton('1:1', 'One texel to a pixel', '1'));
}

export function keyHelp() {
  return element('details', { class: 'keys' }, element('summary', {}, 'Keys'),
    element('dl', {}, ...SHORTCUTS.flatMap(([key, action]) => [element('dt', {}, key), element('dd', {}, action)])));
}
