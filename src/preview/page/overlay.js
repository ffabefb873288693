// What is drawn over a picture: the marks of the worst places, the grid and values of texels, and the chosen texel.
import { coverOf, sideOf, sidesShown } from './scene.js';
import { holdsPoint, texelAt } from './texels.js';

const MARK_COLOR = '#ffd24a';
const CHANNEL_COLORS = ['#ff9c94', '#9be59b', '#9cc4ff', '#e8e8e8'];
/** In CSS pixels: the size of a texel from which its edges, and then its values, are drawn. */
const GRID_FROM = 24;
const VALUES_FROM = 64;

/**
 * Where a place is marked in the frame. A small one is drawn larger, so that it can be seen and hit.
 * @param {Place} place
 * @param {Pick<Scene, 'level' | 'frame'>} scene
 * @returns {Rectangle}
 */
export function markOf(place, { level, frame: { picture } }) {
  const [across, down] = [picture.width / level.width, picture.height / level.height];
  const [width, height] = [place.width * across, place.height * down].map(side => Math.max(side, 14 * devicePixelRatio));
  const [x, y] = [picture.x + (place.x + place.width / 2) * across - width / 2, picture.y + (place.y + place.height / 2) * down - height / 2];
  return { x, y, width, height };
}

/**
 * A line with a dark rim, which shows on any picture.
 * @param {CanvasRenderingContext2D} context
 * @param {Rectangle} rectangle
 * @param {string} color
 */
function outline(context, { x, y, width, height }, color) {
  const line = Math.max(1, Math.round(devicePixelRatio));
  for (const [style, thickness] of /** @type {const} */ ([['#000c', 3], [color, 1]])) {
    context.strokeStyle = style;
    context.lineWidth = thickness * line;
    context.strokeRect(Math.round(x) - line / 2, Math.round(y) - line / 2, Math.round(width) + line, Math.round(height) + line);
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Scene} scene
 * @param {number} pictureNumber
 */
function drawMarks(context, scene, pictureNumber) {
  const size = 14 * devicePixelRatio;
  scene.level.places.forEach((place, number) => {
    if (place.picture !== pictureNumber) return;
    const mark = markOf(place, scene);
    outline(context, mark, MARK_COLOR);
    const [x, y] = [Math.round(mark.x) - 1, Math.round(mark.y > size ? mark.y - size - 1 : mark.y + mark.height + 1)];
    context.fillStyle = MARK_COLOR;
    context.fillRect(x, y, size, size);
    context.fillStyle = '#000';
    context.fillText(String(number + 1), x + size / 2, y + size * 0.56);
  });
}

/**
 * Dims what lies around the patches once the view is close to one, lest JPEG's faults be taken for the result's.
 * @param {CanvasRenderingContext2D} context
 * @param {Scene} scene
 * @param {number} pictureNumber
 */
function dimAroundPatches(context, scene, pictureNumber) {
  const { frame, level, loaded } = scene;
  if (Object.values(loaded).every(side => side.picture.isWhole) || (frame.picture.width <= frame.width && frame.picture.height <= frame.height)) return;
  const marks = level.places.filter(place => place.picture === pictureNumber).map(place => markOf(place, scene));
  const isClose = marks.some(({ x, y, width, height }) =>
    width > Math.min(frame.width, frame.height) / 4 && x < frame.width && y < frame.height && x + width > 0 && y + height > 0);
  if (!isClose) return;
  context.fillStyle = '#0b0b0b99';
  context.fillRect(0, 0, frame.width, frame.height);
  for (const { x, y, width, height } of marks) context.clearRect(x, y, width, height);
}

/**
 * The size of one texel of a side, in the frame.
 * @param {Scene} scene
 * @param {SideName} name
 * @param {Picture} picture
 */
function texelSize({ level, frame }, name, picture) {
  const [across, down] = coverOf(level, name);
  return [(frame.picture.width * across) / picture.width, (frame.picture.height * down) / picture.height];
}

/**
 * Only exact texels get edges and values.
 * @param {CanvasRenderingContext2D} context
 * @param {Scene} scene
 * @param {SideName} name
 * @param {Loaded} loaded
 */
function drawTexels(context, scene, name, { picture, pieces }) {
  const { frame, look } = scene;
  const side = sideOf(scene.texture, name);
  const [width, height] = texelSize(scene, name, picture);
  const size = Math.min(width, height) / devicePixelRatio;
  if (size < GRID_FROM || look.isSmooth) return;
  const hasValues = size >= VALUES_FROM * (side.type === 'f32' ? 1.5 : 1);
  const line = 12 * devicePixelRatio;
  for (let y = Math.max(0, Math.floor(-frame.picture.y / height)); y < picture.height && frame.picture.y + y * height < frame.height; y++) {
    for (let x = Math.max(0, Math.floor(-frame.picture.x / width)); x < picture.width && frame.picture.x + x * width < frame.width; x++) {
      const piece = pieces.find(each => holdsPoint(each, x, y));
      if (!piece) continue;
      const [left, top] = [Math.round(frame.picture.x + x * width), Math.round(frame.picture.y + y * height)];
      context.fillStyle = '#0003';
      context.fillRect(left, top, width, 1);
      context.fillRect(left, top + 1, 1, height - 1);
      if (!hasValues) continue;
      const lines = texelAt(piece, side, x, y).flatMap((sample, c) =>
        (sample && side.channels.includes('rgba'[c].replace('r', side.channels[0])) ? [{ text: sample.text, c }] : []));
      const breadth = Math.max(...lines.map(({ text }) => context.measureText(text).width)) + line / 2;
      const first = top + (height - lines.length * line) / 2;
      context.fillStyle = '#000a';
      context.fillRect(left + (width - breadth) / 2, first - 2, breadth, lines.length * line + 4);
      lines.forEach(({ text, c }, number) => {
        context.fillStyle = CHANNEL_COLORS[side.channels[0] === 'l' ? 3 : c];
        context.fillText(text, left + width / 2, first + (number + 0.55) * line);
      });
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Scene} scene
 * @param {SideName} name
 * @param {Picture} picture
 * @param {number[]} position
 */
function drawChosenTexel(context, scene, name, picture, position) {
  const { frame } = scene;
  const [width, height] = texelSize(scene, name, picture);
  if (Math.min(width, height) < 4 * devicePixelRatio) return;
  const x = frame.picture.x + Math.floor((position[0] * frame.picture.width) / width) * width;
  const y = frame.picture.y + Math.floor((position[1] * frame.picture.height) / height) * height;
  outline(context, { x, y, width, height }, '#fff');
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Scene} scene
 * @param {number} pictureNumber
 * @param {number[]} position Of the chosen texel.
 */
export function drawOverlay(context, scene, pictureNumber, position) {
  const { frame, look } = scene;
  context.clearRect(0, 0, frame.width, frame.height);
  context.font = `600 ${10 * devicePixelRatio}px ui-monospace, monospace`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  dimAroundPatches(context, scene, pictureNumber);
  const split = look.split * frame.width;
  for (const name of sidesShown(look)) {
    const loaded = scene.loaded[name];
    if (!loaded) continue;
    const [left, right] = name === 'source' ? [0, split] : [split, frame.width];
    context.save();
    if (look.mode === 'split') {
      context.beginPath();
      context.rect(left, 0, right - left, frame.height);
      context.clip();
    }
    if (look.mode !== 'difference') drawTexels(context, scene, name, loaded);
    drawChosenTexel(context, scene, name, loaded.picture, position);
    context.restore();
  }
  if (look.hasMarks) drawMarks(context, scene, pictureNumber);
}
