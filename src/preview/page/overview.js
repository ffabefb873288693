// All textures, with the controls that filter and sort them.
import { button, choices, element, field, fill, menu, showValues } from './dom.js';
import { TextureList } from './list.js';
import { hashOfQuery, listedItems, NO_FILTERS, SHOWINGS, SORTINGS, sortedBy } from './query.js';
import { bytesText, counted, psnrClass, psnrText } from './text.js';
import { totalOf, totalsTables } from './totals.js';

export class Overview {
  /** @type {Item[]} */
  listed = [];
  #items;
  #query;
  #on;
  #list;
  #shownHash = '';
  #summary = element('div', { class: 'summary', role: 'status' });
  #folder = element('span');
  #direction = button('', {}, () => this.#on.changed({ sort: this.#query.sort.startsWith('-') ? this.#query.sort.slice(1) : `-${this.#query.sort}` }));
  #totals = element('div', { class: 'totals scroller', tabindex: -1 });
  #empty = element('div', { class: 'empty' });
  #bar;
  root;

  /**
   * @param {Review} review
   * @param {Item[]} items
   * @param {Query} query
   * @param {{changed: (change: Partial<Query>) => void, opened: (item: Item) => void}} on
   */
  constructor(review, items, query, on) {
    this.#items = items;
    this.#query = query;
    this.#on = on;
    this.#list = new TextureList({
      addressOf: item => hashOfQuery({ ...this.#query, texture: item.id }),
      opened: on.opened,
      sorted: sort => on.changed({ sort }),
    });
    /** @type {(name: keyof Query, label: string, valueOf: (item: Item) => string | undefined) => HTMLElement | false} */
    const filter = (name, label, valueOf) => {
      const values = sortedBy([...new Set(items.flatMap(item => valueOf(item) || []))], String, false);
      return values.length > 0 && menu(name, label, [['', `Any ${name}`], ...values.map(value => [value, value])], value => on.changed({ [name]: value }));
    };
    this.#bar = element('div', { class: 'bar' },
      field({ type: 'search', name: 'search', placeholder: 'Search names, formats, findings', 'aria-label': 'Search' }, input => on.changed({ search: input.value })),
      menu('show', 'Show', Object.entries(SHOWINGS).map(([value, showing]) => [value, showing?.text ?? '']), show => on.changed({ show })),
      filter('role', 'Role', item => item.role), filter('format', 'Format', item => item.result?.format), filter('target', 'Target', item => item.target),
      this.#folder,
      element('div', { class: 'sorting' }, menu('sortedBy', 'Sort by', Object.entries(SORTINGS).map(([key, sorting]) => [key, `Sort: ${sorting?.text}`]),
        key => on.changed({ sort: SORTINGS[key]?.first })), this.#direction),
      choices('view', 'View', [['cards', 'Cards'], ['table', 'Table'], ['totals', 'Totals']], view => on.changed({ view })));
    this.root = element('div', { class: 'overview' },
      element('header', {}, element('h1', {}, element('bdi', {}, review.folder), ' ', element('bdi', { class: 'dim' }, review.settings)), this.#summary),
      ...review.missedBudgets.map(text => element('p', { class: 'missed poor' }, text)),
      this.#bar, element('main', {}, this.#list.root, this.#totals, this.#empty));
  }

  /** @param {Query} query */
  show(query) {
    this.#query = query;
    showValues(this.#bar, { ...query, sortedBy: query.sort.replace('-', '') });
    // The list keeps its place while a texture is viewed.
    const hash = hashOfQuery({ ...query, texture: '' });
    if (hash === this.#shownHash) return;
    this.#shownHash = hash;
    this.listed = listedItems(this.#items, query);
    const descends = query.sort.startsWith('-');
    this.#direction.textContent = descends ? '↓' : '↑';
    this.#direction.setAttribute('aria-label', `Reverse the order, which is ${descends ? 'descending' : 'ascending'}`);
    this.#direction.parentElement?.classList.toggle('idle', query.view === 'totals');
    this.#folder.hidden = !query.folder;
    fill(this.#folder, button(`${query.folder}/ ✕`, { 'aria-label': `Show all folders, not only ${query.folder}` }, () => this.#refocus({ folder: '' })));
    this.#showSummary();

    const isEmpty = this.listed.length === 0;
    this.#empty.hidden = !isEmpty;
    this.#totals.hidden = isEmpty || query.view !== 'totals';
    this.#list.root.hidden = isEmpty || query.view === 'totals';
    fill(this.#empty, ...(this.#items.length
      ? [element('p', {}, 'No texture matches.'), button('Clear the search and filters', {}, () => this.#refocus(NO_FILTERS))]
      : [element('p', {}, 'No texture was found.')]));
    fill(this.#totals, ...(this.#totals.hidden ? [] : totalsTables(this.listed, filter => this.#refocus({ ...filter, view: 'table' }))));
    this.#totals.scrollTop = 0;
    this.#list.show(this.#list.root.hidden ? [] : this.listed, query);
  }

  /** @param {Item} item */
  focus(item) {
    this.#list.focus(item);
  }

  /**
   * For a button that goes away with the change.
   * @param {Partial<Query>} change
   */
  #refocus(change) {
    this.#on.changed(change);
    if (this.listed.length) this.#list.focus(this.listed[0]);
  }

  #showSummary() {
    const total = totalOf(this.listed);
    const failed = this.listed.filter(item => item.failure !== undefined).length;
    const all = counted(this.#items.length, 'texture');
    /** @type {(figure: string, label: string, kind?: string) => HTMLElement} */
    const part = (figure, label, kind = '') => element('span', {}, element('b', { class: kind }, figure), ` ${label}`);
    fill(this.#summary,
      part(total.count === this.#items.length ? all : `${total.count.toLocaleString('en')} of ${all}`, ''),
      failed > 0 && part(String(failed), 'failed', 'poor'),
      part(`${bytesText(total.sourceBytes)} → ${bytesText(total.bytes)}`, 'files'),
      part(bytesText(total.gpuBytes), 'GPU'),
      total.psnr !== undefined && part(psnrText(total.psnr), 'at worst', psnrClass(total.psnr)));
  }
}
