// The textures as cards or as the rows of a table. Only those near the view exist, and together they are one tab stop.
import { button, element, fill, positionAfterKey } from './dom.js';
import { roleChips } from './facts.js';
import { SORTINGS } from './query.js';
import { bytesText, isResized, psnrClass, psnrText, shapeText, sizesText, sizeText } from './text.js';
import { thumbnail } from './thumbnail.js';

const CARD = { leastWidth: 212, pictureHeight: 180, height: 322, gap: 12 };
const ROW = { picture: 40, height: 46 };

/**
 * What most needs saying, in a line or two.
 * @param {Item} item
 */
function remarkOn(item) {
  if (item.failure !== undefined) return element('p', { class: 'remark error' }, element('b', {}, 'failed'), ` ${item.failure}`);
  const finding = item.findings.find(each => each.level === item.level);
  if (!finding) return element('p', { class: 'remark' }, item.reason);
  const more = item.findings.length > 1 ? ` +${item.findings.length - 1}` : '';
  const text = finding.code === 'role-guessed' && item.reason ? `· ${item.reason}` : finding.message;
  return element('p', { class: `remark ${finding.level}` }, element('b', {}, finding.code + more), ` ${text}`);
}

/**
 * A long name loses its middle and a long folder its start, since their ends tell textures apart.
 * @param {Item} item
 */
function nameOf(item) {
  const cut = item.file.search(/[ -~]{0,15}$/);
  return element('div', { class: 'name', title: item.name },
    element('h2', {}, element('bdi', {}, item.file.slice(0, cut)), element('span', {}, item.file.slice(cut))),
    element('p', { class: 'dim' }, item.target && element('span', { class: 'target' }, item.target),
      element('span', { class: 'folder' }, element('bdi', {}, item.folder))));
}

/**
 * @param {Item} item
 * @param {number} width
 */
function cardParts(item, width) {
  const { source, result } = item;
  const picture = thumbnail(item, [width, CARD.pictureHeight]);
  if (result?.isResampled || result?.isPadded) picture.append(element('span', { class: 'chip resized' }, result.isResampled ? 'resized' : 'padded'));
  return [
    picture,
    nameOf(item),
    element('p', { class: 'line' }, ...roleChips(item), element('span', {}, [result?.format, shapeText(item)].filter(Boolean).join(', ')),
      result && element('b', { class: `end ${psnrClass(result.psnr)}` }, psnrText(result.psnr))),
    element('p', { class: 'line' }, source && sizesText(item)),
    element('p', { class: 'line dim' }, source && element('span', {}, bytesText(source.bytes), result && ` → ${bytesText(result.bytes)}`),
      result && element('span', { class: 'end', title: 'GPU memory' }, `GPU ${bytesText(result.gpuBytes)}`)),
    remarkOn(item),
  ];
}

/** @param {Item} item */
function rowParts(item) {
  const { source, result } = item;
  const cells = {
    format: result?.format ?? (item.failure === undefined ? '–' : 'failed'),
    sourceSize: sizeText(source),
    size: sizeText(result),
    sourceBytes: bytesText(source?.bytes),
    bytes: bytesText(result?.bytes),
    gpuBytes: bytesText(result?.gpuBytes),
  };
  return [
    thumbnail(item, [ROW.picture, ROW.picture]),
    nameOf(item),
    element('span', { 'data-column': 'role' }, ...roleChips(item)),
    ...Object.entries(cells).map(([column, text]) => element('span', { 'data-column': column, class: column === 'size' && isResized(item) ? 'changed' : '' }, text)),
    element('b', { 'data-column': 'psnr', class: psnrClass(result?.psnr) }, psnrText(result?.psnr)),
    remarkOn(item),
  ];
}

export class TextureList {
  #head = element('div', { class: 'row head' });
  #sheet = element('div', { class: 'sheet', role: 'list' });
  #scroller = element('div', { class: 'scroller', tabindex: -1 }, this.#sheet);
  root = element('div', { class: 'list' }, this.#head, this.#scroller);

  /** @type {Item[]} */
  #items = [];
  #isTable = false;
  /** The position of the tab stop. It stays in the page when it is scrolled away. */
  #active = 0;
  /** @type {Map<number, HTMLElement>} */
  #made = new Map();
  #layout = { columns: 1, width: 0, pitch: 1, gap: 0 };
  #on;

  /** @param {{addressOf: (item: Item) => string, opened: (item: Item) => void, sorted: (sort: string) => void}} on */
  constructor(on) {
    this.#on = on;
    this.#scroller.addEventListener('scroll', () => this.#render());
    new ResizeObserver(() => this.#render()).observe(this.#scroller);
    this.#scroller.addEventListener('keydown', event => {
      const { columns, pitch } = this.#layout;
      const rowsInView = Math.max(1, Math.floor(this.#scroller.clientHeight / pitch));
      const position = positionAfterKey(event.key, this.#active, { count: this.#items.length, columns, rowsInView });
      if (position < 0 || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.focus(this.#items[position]);
    });
  }

  /**
   * Starts again from the top.
   * @param {Item[]} items
   * @param {Query} query
   */
  show(items, { view, sort }) {
    this.#items = items;
    this.#isTable = view === 'table';
    this.#head.hidden = !this.#isTable;
    // The menu of the overview sorts by keyboard.
    fill(this.#head, element('span'), ...Object.entries(SORTINGS).map(([key, sorting]) => {
      const next = sort === key ? `-${key}` : sort === `-${key}` ? key : sorting?.first ?? key;
      const arrow = sort === key ? ' ↑' : sort === `-${key}` ? ' ↓' : '';
      return button(`${sorting?.text}${arrow}`, { 'data-column': key, tabindex: -1, class: arrow && 'sorted' }, () => this.#on.sorted(next));
    }), element('span', { class: 'remark' }, 'Findings'));
    this.#active = 0;
    this.#forget();
    this.#scroller.scrollTop = 0;
    this.#render();
  }

  /** @param {Item} item */
  focus(item) {
    if (!this.#items.includes(item)) return;
    this.#active = this.#items.indexOf(item);
    this.#render();
    const link = this.#made.get(this.#active)?.querySelector('a');
    link?.focus({ preventScroll: true });
    link?.scrollIntoView({ block: 'nearest' });
  }

  #forget() {
    this.#made.clear();
    fill(this.#sheet);
  }

  #render() {
    const room = this.#sheet.clientWidth;
    if (room === 0) return;
    const gap = this.#isTable ? 0 : CARD.gap;
    const columns = this.#isTable ? 1 : Math.max(1, Math.floor((room + gap) / (CARD.leastWidth + gap)));
    const pitch = (this.#isTable ? ROW.height : CARD.height) + gap;
    const width = Math.floor((room + gap) / columns - gap);
    const hadFocus = this.#sheet.contains(document.activeElement);
    if (width !== this.#layout.width) this.#forget();
    this.#layout = { columns, width, pitch, gap };
    this.#sheet.style.height = `${Math.ceil(this.#items.length / columns) * pitch}px`;

    const { scrollTop, clientHeight } = this.#scroller;
    const first = Math.max(0, Math.floor(scrollTop / pitch) - 1) * columns;
    const end = Math.min((Math.ceil((scrollTop + clientHeight) / pitch) + 1) * columns, this.#items.length);
    for (const [position, made] of this.#made) {
      if ((position < first || position >= end) && position !== this.#active && this.#made.delete(position)) made.remove();
    }
    for (let position = first; position < end; position++) this.#add(position);
    if (this.#items.length) this.#add(this.#active);
    for (const [position, made] of this.#made) made.firstElementChild?.setAttribute('tabindex', position === this.#active ? '0' : '-1');
    if (hadFocus && !this.#sheet.contains(document.activeElement)) this.#made.get(this.#active)?.querySelector('a')?.focus({ preventScroll: true });
  }

  /** @param {number} position */
  #add(position) {
    if (this.#made.has(position)) return;
    const item = this.#items[position];
    const { columns, width, pitch, gap } = this.#layout;
    const link = element('a', { class: this.#isTable ? 'row' : 'card', href: this.#on.addressOf(item), 'data-level': item.level },
      ...(this.#isTable ? rowParts(item) : cardParts(item, width)));
    link.addEventListener('focus', () => (this.#active = position));
    link.addEventListener('click', event => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.#on.opened(item);
    });
    const place = `left: ${(position % columns) * (width + gap)}px; top: ${Math.floor(position / columns) * pitch}px`;
    const made = element('div', {
      role: 'listitem', 'aria-posinset': position + 1, 'aria-setsize': this.#items.length, style: `${place}; width: ${width}px; height: ${pitch - gap}px`,
    }, link);
    // In the order in which a screen reader should come to them.
    this.#sheet.insertBefore(made, this.#made.get(Math.min(...[...this.#made.keys()].filter(other => other > position))) ?? null);
    this.#made.set(position, made);
  }
}
