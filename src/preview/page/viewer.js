// One texture, large. All that the controls and the stage show follows from the state here.
import { loadTexture } from './blobs.js';
import { keyHelp, lookControls, pictureControls, placeButtons, zoomControls } from './controls.js';
import { button, clamp, element, fill, showValues } from './dom.js';
import { factList, findingList } from './facts.js';
import { markOf } from './overlay.js';
import { TexelPanel } from './readout.js';
import { plainLook, rangeOfPicture, wrapPosition } from './scene.js';
import { arrowStep, Stage } from './stage.js';
import { holdsPoint } from './texels.js';
import { sizeText } from './text.js';

export class Viewer {
  /** @type {Item | null} */
  #item = null;
  /** @type {Texture | null} */
  #texture = null;
  /** @type {Look | null} */
  #look = null;
  /** @type {Pick<Look, 'mode' | 'gain' | 'split' | 'isLit' | 'light' | 'isGreenDown' | 'isSmooth' | 'hasMarks'> | null} */
  #habits = null;
  #picture = { level: 0, face: 0, layer: 0, slice: 0 };
  /** The position of the chosen texel, and that of the one under the pointer. */
  #chosen = [0.5, 0.5];
  /** @type {number[] | null} */
  #hovered = null;
  /** @type {Place | null} */
  #lastPlace = null;

  #stage = new Stage({
    moved: () => this.#show(),
    changed: change => this.#changeLook(change),
    hovered: pixel => this.#hover(pixel),
    tapped: pixel => this.#tap(pixel),
  });
  #title = element('h2', { id: 'viewed' });
  #count = element('span', { class: 'dim count' });
  #tools = element('div', { class: 'tools' });
  #zoom = element('output', { class: 'zoom', 'aria-label': 'Zoom', 'aria-live': 'off' });
  #levelName = element('span', { class: 'dim' });
  #pictures = element('div', { class: 'pictures' });
  #placesName = element('h3');
  #places = element('div', { class: 'places' });
  #texel = new TexelPanel(texel => this.#chooseTexel(texel));
  #facts = element('section', { class: 'facts' });
  #inspector = element('div', {}, element('section', {}, element('h3', {}, 'Level', this.#levelName), this.#pictures),
    element('section', {}, this.#placesName, this.#places), this.#texel.root);
  #on;
  #steps;
  root;

  /** @param {{closed: () => void, stepped: (by: number) => void}} on */
  constructor(on) {
    this.#on = on;
    this.#steps = [button('‹', { 'aria-label': 'Previous texture' }, () => on.stepped(-1)), button('›', { 'aria-label': 'Next texture' }, () => on.stepped(1))];
    const status = element('div', { class: 'status' }, this.#stage.notice, zoomControls(this.#zoom, key => this.#act(key)));
    this.root = element('div', { class: 'viewer', role: 'dialog', 'aria-labelledby': 'viewed', tabindex: -1, hidden: '' },
      element('header', {}, button('← Back', { name: 'back' }, on.closed), this.#title, this.#count, ...this.#steps),
      element('div', { class: 'work' }, this.#tools, this.#stage.root, status, element('aside', {}, this.#inspector, this.#facts, keyHelp())));
    document.addEventListener('keydown', event => this.#onKey(event));
  }

  /**
   * @param {Item} item
   * @param {number} position Among those that the overview lists, or -1.
   * @param {number} count
   */
  async open(item, position, count) {
    const wasOpen = !this.root.hidden;
    this.root.hidden = false;
    this.#count.textContent = position < 0 ? '' : `${position + 1} of ${count}`;
    this.#steps[0].setAttribute('aria-disabled', String(position <= 0));
    this.#steps[1].setAttribute('aria-disabled', String(position < 0 || position === count - 1));
    if (item === this.#item) return;
    this.#item = item;
    this.#texture = null;
    fill(this.#title, element('bdi', { class: 'dim' }, item.folder && `${item.folder}/`), element('bdi', {}, item.file),
      item.target && element('span', { class: 'chip' }, item.target));
    const facts = [findingList(item), factList(item)];
    fill(this.#facts, ...(item.level === 'note' ? facts.reverse() : facts));
    this.#stage.clear('');
    this.#stage.root.setAttribute('aria-busy', 'true');
    if (!wasOpen) this.#stage.canvas.focus({ preventScroll: true });
    try {
      if (!item.blob) throw new Error(item.failure ?? 'nothing is made of this file');
      const texture = await loadTexture(item.blob);
      if (item === this.#item) this.#begin(item, texture);
    } catch (error) {
      if (item !== this.#item) return;
      this.#tools.hidden = this.#inspector.hidden = true;
      this.#stage.clear(`There is no picture: ${error instanceof Error ? error.message : error}.`);
    }
    if (!this.root.contains(document.activeElement)) this.#stage.canvas.focus({ preventScroll: true });
  }

  close() {
    this.root.hidden = true;
    this.#item = this.#texture = null;
    this.#stage.clear('');
  }

  /**
   * @param {Item} item
   * @param {Texture} texture
   */
  #begin(item, texture) {
    const [top] = texture.levels;
    this.#texture = texture;
    this.#look = { ...plainLook(texture), mode: 'split', ...this.#habits, ...(texture.result ? {} : { mode: 'source' }) };
    this.#tools.hidden = this.#inspector.hidden = false;
    fill(this.#tools, ...lookControls(texture, change => this.#changeLook(change), () => this.#fitRange()));
    fill(this.#pictures, ...pictureControls(item, texture, change => this.#changePicture(change)));
    const { camera } = this.#stage;
    camera.texture = top;
    camera.fineness = Math.max(1, top.pictures[0].source.width / top.content[0]);
    camera.fit();
    this.#hovered = null;
    const place = top.places.find(each => each.picture === 0);
    this.#chosen = place ? [(place.x + place.width / 2) / top.width, (place.y + place.height / 2) / top.height] : [0.5, 0.5];
    this.#changePicture({ level: 0, face: 0, layer: 0, slice: 0 });
  }

  /** Null while no picture is shown. */
  get #shown() {
    if (!this.#texture || !this.#look) return null;
    const { face, layer, slice } = this.#picture;
    const level = this.#texture.levels[this.#picture.level];
    const pictureNumber = (layer * (this.#item?.result?.faces ?? 1) + face) * level.depth + slice;
    return { texture: this.#texture, level, pictureNumber, look: this.#look, position: this.#hovered ?? this.#chosen };
  }

  /** Of the finest picture in view. The zoom is told in its texels. */
  #finestWidth() {
    const shown = this.#shown;
    if (!shown) return 1;
    const { level, look } = shown;
    const ofSource = (level.pictures[0].source.width * level.width) / level.content[0];
    return look.mode === 'source' ? ofSource : Math.max(level.width, look.mode === 'result' ? 0 : ofSource);
  }

  #show() {
    const shown = this.#shown;
    if (!shown) return;
    const { look } = shown;
    showValues(this.root, { ...look, ...this.#picture });
    for (const part of this.#tools.querySelectorAll('[data-while]')) {
      part.toggleAttribute('hidden', ![look.mode, look.alpha].some(value => value === part.getAttribute('data-while')));
    }
    this.#stage.measure();
    this.#stage.camera.tiles = look.isTiled ? 2.5 : 1;
    const zoom = this.#stage.camera.frame.picture.width / this.#finestWidth();
    this.#zoom.textContent = zoom < 10 ? `${Math.round(100 * zoom)}%` : `${Math.round(zoom)}×`;
    this.#stage.show(shown);
  }

  #showTexel() {
    const shown = this.#shown;
    if (!shown) return;
    this.#stage.choose(shown.position);
    this.#texel.show(shown, this.#chosenTexel());
  }

  /** @param {Partial<Look>} change */
  #changeLook(change) {
    if (!this.#look || !this.#texture || (change.mode && !this.#texture.result)) return;
    const look = { ...this.#look, ...change };
    if (look.black === look.white) return;
    this.#look = look;
    const { mode, gain, split, isLit, light, isGreenDown, isSmooth, hasMarks } = look;
    if (this.#texture.result) this.#habits = { mode, gain, split, isLit, light, isGreenDown, isSmooth, hasMarks };
    if (change.isTiled === false) this.#stage.camera.center = this.#stage.camera.center.map(position => position - Math.floor(position));
    this.#show();
  }

  /** @param {Partial<Record<'level' | 'face' | 'layer' | 'slice', number>>} change */
  #changePicture(change) {
    if (!this.#texture) return;
    const { levels } = this.#texture;
    const before = levels[this.#picture.level] ?? levels[0];
    const number = clamp(change.level ?? this.#picture.level, 0, levels.length - 1);
    const level = levels[number];
    const slice = change.slice ?? Math.floor((this.#picture.slice * level.depth) / before.depth);
    this.#picture = { ...this.#picture, ...change, level: number, slice: Math.min(slice, level.depth - 1) };
    for (const input of this.#pictures.querySelectorAll('[name=slice]')) input.setAttribute('max', String(level.depth - 1));
    this.#levelName.textContent = `${number} · ${sizeText(level)}`;
    if (change.level !== undefined) {
      this.#placesName.textContent = level.places.some(place => place.psnr !== undefined) ? 'Worst places' : 'Most detailed places';
      this.#placesName.parentElement?.toggleAttribute('hidden', level.places.length === 0);
      fill(this.#places, ...placeButtons(level, place => this.#visit(place)));
    }
    this.#show();
    this.#showTexel();
  }

  async #fitRange() {
    const shown = this.#shown;
    const range = shown && (await rangeOfPicture(shown.texture, shown.level.pictures[shown.pictureNumber], shown.look));
    if (range && shown.texture === this.#texture) this.#changeLook(range);
  }

  /** @param {Place} place */
  #visit(place) {
    const level = this.#shown?.level;
    if (!level) return;
    const area = { x: place.x / level.width, y: place.y / level.height, width: place.width / level.width, height: place.height / level.height };
    const faces = this.#item?.result?.faces ?? 1;
    const image = Math.floor(place.picture / level.depth);
    this.#lastPlace = place;
    this.#stage.camera.showArea(area);
    this.#chosen = [...this.#stage.camera.center];
    this.#changePicture({ layer: Math.floor(image / faces), face: image % faces, slice: place.picture % level.depth });
    this.#stage.root.scrollIntoView({ block: 'nearest' });
  }

  #chosenTexel() {
    const { width, height } = this.#shown?.level ?? { width: 1, height: 1 };
    return [Math.floor(this.#chosen[0] * width), Math.floor(this.#chosen[1] * height)];
  }

  /**
   * Also brings it into view.
   * @param {number[]} texel
   */
  #chooseTexel([x, y]) {
    const level = this.#shown?.level;
    if (!level) return;
    this.#chosen = [(clamp(x, 0, level.width - 1) + 0.5) / level.width, (clamp(y, 0, level.height - 1) + 0.5) / level.height];
    this.#hovered = null;
    const { camera } = this.#stage;
    const { picture, ...view } = camera.frame;
    if (!holdsPoint({ x: 0, y: 0, ...view }, picture.x + this.#chosen[0] * picture.width, picture.y + this.#chosen[1] * picture.height)) {
      camera.moveTo(this.#chosen);
      this.#show();
    }
    this.#showTexel();
  }

  /** @param {number[] | null} pixel */
  #hover(pixel) {
    const shown = this.#shown;
    if (!shown) return;
    const position = pixel && this.#stage.camera.positionAt(pixel);
    const isOnPicture = position && (shown.look.isTiled || position.every(value => value >= 0 && value < 1));
    this.#hovered = isOnPicture ? position.map(value => wrapPosition(value, shown.texture)) : null;
    this.#showTexel();
  }

  /** @param {number[]} pixel */
  #tap(pixel) {
    const shown = this.#shown;
    if (!shown) return;
    const { frame } = this.#stage.camera;
    const marked = shown.look.hasMarks && shown.level.places.find(place => {
      const mark = markOf(place, { level: shown.level, frame });
      const isTooSmallToInspect = mark.width < 4 * place.width * devicePixelRatio && mark.width < frame.width / 4;
      return place.picture === shown.pictureNumber && isTooSmallToInspect && holdsPoint(mark, pixel[0], pixel[1]);
    });
    this.#hover(marked ? null : pixel);
    if (marked) this.#visit(marked);
    this.#chosen = this.#hovered ?? this.#chosen;
    this.#showTexel();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const isTyping = event.target instanceof HTMLInputElement && event.target.type === 'number';
    // AltGr, which some keyboards need for brackets, counts as both Control and Alt.
    const isBrowsers = event.metaKey || event.ctrlKey !== event.altKey;
    if (this.root.hidden || isBrowsers || (isTyping && event.key !== 'Escape')) return;
    const step = event.target === this.#stage.canvas && arrowStep(event.key);
    if (step) this.#chooseTexel(this.#chosenTexel().map((value, axis) => value + step[axis] * (event.shiftKey ? 16 : 1)));
    if (step || this.#act(event.key.toLowerCase())) event.preventDefault();
  }

  /**
   * Does what a key stands for. Returns false if it stands for nothing.
   * @param {string} key
   */
  #act(key) {
    const shown = this.#shown;
    const { camera } = this.#stage;
    /** @param {Look['channel']} channel */
    const showChannel = channel => this.#tools.querySelector(`[name=channel][value=${channel}]`) &&
      this.#changeLook({ channel: shown?.look.channel === channel ? 'rgb' : channel });
    const places = shown?.level.places ?? [];
    /** @type {Record<string, (() => unknown) | undefined>} */
    const actions = {
      escape: this.#on.closed,
      p: () => this.#on.stepped(-1),
      n: () => this.#on.stepped(1),
      s: () => this.#changeLook({ mode: shown?.look.mode === 'source' ? 'result' : 'source' }),
      d: () => this.#changeLook({ mode: shown?.look.mode === 'difference' ? 'result' : 'difference' }),
      v: () => this.#changeLook({ mode: 'split' }),
      r: () => showChannel('r'),
      g: () => showChannel('g'),
      b: () => showChannel('b'),
      a: () => showChannel('a'),
      t: () => this.#changeLook({ isTiled: !shown?.look.isTiled }),
      l: () => shown?.texture.source.vector && this.#changeLook({ isLit: !shown?.look.isLit }),
      w: () => places.length && this.#visit(places[(places.findIndex(place => place === this.#lastPlace) + 1) % places.length]),
      '[': () => this.#changePicture({ level: this.#picture.level - 1 }),
      ']': () => this.#changePicture({ level: this.#picture.level + 1 }),
      '+': () => camera.zoomBy(2),
      '=': () => camera.zoomBy(2),
      '-': () => camera.zoomBy(0.5),
      0: () => camera.fit(),
      1: () => (camera.zoom = this.#finestWidth() / camera.texture.width),
    };
    const action = actions[key];
    if (!action) return false;
    action();
    // The control that had the focus may be gone with the level.
    if (!this.root.hidden && !this.root.contains(document.activeElement)) this.#stage.canvas.focus({ preventScroll: true });
    this.#show();
    return true;
  }
}
