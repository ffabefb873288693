// The picture of the viewer, with what lies over it. It paints coarsely while things move, and then in full.
import { attachGestures, Camera } from './camera.js';
import { clamp, contextOf, element, fill } from './dom.js';
import { drawOverlay } from './overlay.js';
import { beginPainting, samplesPerSide } from './painter.js';
import { loadScene } from './scene.js';
import { sizeText } from './text.js';

/** Of one side. A view of more shows the reduced picture. */
const MOST_TEXELS_IN_VIEW = 40e6;
const FRAME_MILLISECONDS = 25;
const COARSE_PIXELS = 250e3;
const LIGHT_RADIUS = 0.42;

/** @typedef {{texture: Texture, level: Level, pictureNumber: number, look: Look, position: number[]}} Shown */

/**
 * Says so wherever the view is not of exact texels.
 * @param {Scene} scene
 */
function reductionText({ loaded, look }) {
  const sides = Object.entries(loaded).flatMap(([name, { picture, reduced }]) => (reduced
    ? [{ name, picture, state: sizeText(reduced) === sizeText(picture) ? 'shown as JPEG' : `reduced from ${sizeText(picture)} to ${sizeText(reduced)}` }]
    : []));
  if (sides.length === 0) return '';
  const [{ picture, state }] = sides;
  let what = `The ${sides.map(side => `${side.name} is ${side.state}`).join(', and the ')}.`;
  if (sides[1]?.state === state) what = `Both sides are ${state}.`;
  if (look.mode === 'difference') what = 'The picture is reduced to the mean error of each area, over all channels.';
  if (picture.isWhole) return `${what} Zoom in for exact texels.`;
  return `${what} ${picture.pieces.length ? 'The marked places are exact' : 'A preview in a folder is exact'}.`;
}

/**
 * Lets a handle be dragged, or moved by the arrow keys.
 * @param {HTMLElement} handle
 * @param {(x: number, y: number) => void} onDrag With a point of the window.
 * @param {(right: number, up: number) => void} onStep
 */
function attachHandle(handle, onDrag, onStep) {
  handle.addEventListener('pointerdown', event => handle.setPointerCapture(event.pointerId));
  handle.addEventListener('pointermove', event => handle.hasPointerCapture(event.pointerId) && onDrag(event.clientX, event.clientY));
  handle.addEventListener('keydown', event => {
    const step = arrowStep(event.key);
    if (!step) return;
    event.preventDefault();
    onStep(step[0], -step[1]);
  });
}

/**
 * To the right and down.
 * @param {string} key
 * @returns {number[] | undefined}
 */
export function arrowStep(key) {
  return new Map([['ArrowLeft', [-1, 0]], ['ArrowRight', [1, 0]], ['ArrowUp', [0, -1]], ['ArrowDown', [0, 1]]]).get(key);
}

export class Stage {
  camera = new Camera();
  canvas = element('canvas', {
    class: 'picture', tabindex: 0, role: 'application', 'aria-label': 'Picture. The arrow keys choose a texel, and plus and minus zoom.',
  });
  #overlay = element('canvas', { class: 'overlay' });
  #coarse = element('canvas');
  #split = element('div', { class: 'split-handle', tabindex: 0, role: 'slider', 'aria-label': 'Split between source and result' });
  #light = element('div', { class: 'light-handle', tabindex: 0, role: 'application', 'aria-label': 'Light. The arrow keys move it.', title: 'Drag the light' });
  #labels = element('div', { class: 'labels' });
  notice = element('p', { class: 'notice', role: 'status' });
  root = element('div', { class: 'stage' }, this.canvas, this.#overlay, this.#labels, this.#split, this.#light);

  /** @type {Shown | null} */
  #shown = null;
  /** @type {Scene | null} */
  #scene = null;
  /** Counts the requests to paint, so that an outdated one stops. */
  #request = 0;
  #lastMilliseconds = 0;

  /** @param {Parameters<typeof attachGestures>[2] & {changed: (change: Partial<Look>) => void}} on */
  constructor(on) {
    attachGestures(this.canvas, this.camera, on);
    /** @param {number} split */
    const moveSplit = split => on.changed({ split: clamp(split, 0, 1) });
    /** @type {(x: number, y: number) => void} */
    const moveLight = (x, y) => on.changed({ light: [x / Math.max(Math.hypot(x, y), 1), y / Math.max(Math.hypot(x, y), 1)] });
    attachHandle(this.#split, x => {
      const box = this.root.getBoundingClientRect();
      moveSplit((x - box.left) / box.width);
    }, (right, up) => moveSplit((this.#shown?.look.split ?? 0) + (right + up) / 50));
    attachHandle(this.#light, (x, y) => {
      const box = this.root.getBoundingClientRect();
      const radius = LIGHT_RADIUS * Math.min(box.width, box.height);
      moveLight((x - box.left - box.width / 2) / radius, (box.top + box.height / 2 - y) / radius);
    }, (right, up) => {
      const [x, y] = this.#shown?.look.light ?? [0, 0];
      moveLight(x + right / 10, y + up / 10);
    });
    new ResizeObserver(() => this.measure() && on.moved()).observe(this.root);
  }

  /** Gives the camera the size of the view. Returns whether that has changed. */
  measure() {
    const [width, height] = [this.root.clientWidth, this.root.clientHeight].map(side => Math.round(side * devicePixelRatio));
    if (width * height === 0 || (width === this.canvas.width && height === this.canvas.height)) return false;
    this.camera.view = { width, height };
    for (const canvas of [this.canvas, this.#overlay]) Object.assign(canvas, this.camera.view);
    return true;
  }

  /** @param {string} text What is shown in place of a picture. */
  clear(text) {
    this.#request++;
    this.#shown = this.#scene = null;
    for (const canvas of [this.canvas, this.#overlay]) contextOf(canvas).clearRect(0, 0, canvas.width, canvas.height);
    this.#split.hidden = this.#light.hidden = true;
    fill(this.#labels);
    this.#say(text);
    this.root.setAttribute('aria-busy', 'false');
  }

  /** @param {Shown} shown */
  show(shown) {
    const { look } = (this.#shown = shown);
    const request = ++this.#request;
    this.root.setAttribute('aria-busy', 'true');
    this.root.classList.toggle('fitted', this.camera.zoom === null);
    this.#split.hidden = look.mode !== 'split';
    this.#split.style.left = `${100 * look.split}%`;
    this.#split.setAttribute('aria-valuenow', String(Math.round(100 * look.split)));
    this.#light.hidden = !(look.isLit && look.channel === 'rgb' && shown.texture.source.vector);
    const radius = LIGHT_RADIUS * Math.min(this.root.clientWidth, this.root.clientHeight);
    this.#light.style.translate = `${radius * look.light[0]}px ${-radius * look.light[1]}px`;
    const labels = { source: ['Source'], result: ['Result'], split: ['Source', 'Result'], difference: [`Difference ×${look.gain}`] };
    fill(this.#labels, ...labels[look.mode].map(text => element('span', {}, text)));
    requestAnimationFrame(() => {
      if (request !== this.#request) return;
      this.#paint(shown, request).catch(error => request === this.#request && this.clear(`The picture cannot be shown: ${error.message}.`));
    });
  }

  /** @param {number[]} position Of the chosen texel. */
  choose(position) {
    if (!this.#shown) return;
    this.#shown.position = position;
    if (this.#scene) drawOverlay(contextOf(this.#overlay), this.#scene, this.#shown.pictureNumber, position);
  }

  /** @param {string} text */
  #say(text) {
    if (this.notice.textContent !== text) this.notice.textContent = this.notice.title = text;
  }

  /**
   * @param {Shown} shown
   * @param {number} request
   * @returns {Promise<void>}
   */
  async #paint(shown, request) {
    const { texture, level, look } = shown;
    const view = { texture, level, look, frame: this.camera.frame };
    const { scene, rest } = await loadScene(view, level.pictures[shown.pictureNumber], MOST_TEXELS_IN_VIEW);
    if (request !== this.#request) return;
    this.#scene = scene;
    this.#say(rest ? 'Loading the exact texels. Until then this picture is reduced.' : reductionText(scene));
    this.choose(shown.position);
    if (rest) {
      this.#paintCoarsely(scene);
      await rest;
      if (request === this.#request) await this.#paint(shown, request);
    } else if (await this.#paintInFull(scene, request)) {
      this.root.setAttribute('aria-busy', 'false');
    }
  }

  /** @param {Scene} scene */
  #paintCoarsely(scene) {
    const { width, height } = scene.frame;
    const scale = Math.ceil(Math.sqrt((width * height) / COARSE_PIXELS));
    const { image, paintUntil } = beginPainting(scene, { scale, samples: 1 });
    paintUntil(Infinity);
    contextOf(Object.assign(this.#coarse, { width: image.width, height: image.height })).putImageData(image, 0, 0);
    const context = contextOf(this.canvas);
    context.clearRect(0, 0, width, height);
    context.imageSmoothingEnabled = false;
    context.drawImage(this.#coarse, 0, 0, image.width * scale, image.height * scale);
  }

  /**
   * Returns false if a later request has taken over.
   * @param {Scene} scene
   * @param {number} request
   */
  async #paintInFull(scene, request) {
    const { image, paintUntil } = beginPainting(scene, { scale: 1, samples: samplesPerSide(scene) });
    const start = performance.now();
    if (this.#lastMilliseconds > FRAME_MILLISECONDS || !paintUntil(start + FRAME_MILLISECONDS)) {
      this.#lastMilliseconds = Infinity;
      this.#paintCoarsely(scene);
      // While things move, the next request comes within this pause.
      await new Promise(resolve => setTimeout(resolve, 2 * FRAME_MILLISECONDS));
      const resumed = performance.now();
      while (request === this.#request && !paintUntil(performance.now() + FRAME_MILLISECONDS)) await new Promise(resolve => setTimeout(resolve));
      if (request !== this.#request) return false;
      this.#lastMilliseconds = performance.now() - resumed;
    }
    contextOf(this.canvas).putImageData(image, 0, 0);
    return true;
  }
}
