// What the listed textures cost, by target, role, format and folder.
import { button, element, fill, positionAfterKey } from './dom.js';
import { sortedBy } from './query.js';
import { bytesText, psnrClass, psnrText } from './text.js';

/** A longer table shows the rest on request. */
const MOST_TOTALS_AT_FIRST = 100;
const TOTAL_COLUMNS = /** @type {const} */ ([
  ['name', ''], ['count', 'Textures'], ['sourceBytes', 'Source files'], ['bytes', 'Result files'], ['gpuBytes', 'GPU memory'], ['psnr', 'Worst error'],
]);

/** @typedef {{name: string, count: number, sourceBytes: number, bytes: number, gpuBytes: number, psnr?: number}} Total */

/**
 * A texture that fails adds no result. A source that several outputs share counts once.
 * @param {Item[]} items
 * @param {string} [name]
 * @returns {Total}
 */
export function totalOf(items, name = '') {
  /** @type {Total} */
  const total = { name, count: items.length, sourceBytes: 0, bytes: 0, gpuBytes: 0 };
  for (const bytes of new Map(items.flatMap(item => item.source?.files ?? [])).values()) total.sourceBytes += bytes;
  for (const { result, failure } of items) {
    if (!result || failure !== undefined) continue;
    total.bytes += result.bytes;
    total.gpuBytes += result.gpuBytes;
    if (result.psnr !== undefined) total.psnr = Math.min(result.psnr, total.psnr ?? Infinity);
  }
  return total;
}

/**
 * A folder counts all that is below it.
 * @type {['target' | 'role' | 'format' | 'folder', string, (item: Item) => (string | undefined)[]][]}
 */
const GROUPINGS = [
  ['target', 'Target', item => [item.target]],
  ['role', 'Role', item => [item.role]],
  ['format', 'Format', item => [item.result?.format]],
  ['folder', 'Folder', item => (item.folder || '.').split('/').map((_, depth, parts) => parts.slice(0, depth + 1).join('/'))],
];

/**
 * @param {Item[]} items
 * @param {(item: Item) => (string | undefined)[]} namesOf
 */
function totalsBy(items, namesOf) {
  /** @type {Map<string, Item[]>} */
  const groups = new Map();
  for (const item of items) {
    for (const name of namesOf(item)) {
      if (name) groups.get(name)?.push(item) ?? groups.set(name, [item]);
    }
  }
  // A folder that holds only one other would repeat its row.
  for (const [name, members] of groups) {
    const parent = name.slice(0, Math.max(name.lastIndexOf('/'), 0));
    if (groups.get(parent)?.length === members.length) groups.delete(parent);
  }
  return [...groups].map(([name, members]) => totalOf(members, name));
}

/**
 * Its buttons are one tab stop, and the arrow keys move among them.
 * @param {string} title
 * @param {Total[]} totals
 * @param {number} allGpuBytes
 * @param {(name: string) => void} onChoose
 */
function totalsTable(title, totals, allGpuBytes, onChoose) {
  const table = element('table', { 'aria-label': `Totals by ${title.toLowerCase()}` });
  /** @type {keyof Total} */
  let key = 'gpuBytes';
  let descends = true;
  let most = MOST_TOTALS_AT_FIRST;
  /** @type {(position: number, takesFocus: boolean) => void} */
  const activate = (position, takesFocus) => table.querySelectorAll('button').forEach((each, number) => {
    each.tabIndex = number === position ? 0 : -1;
    if (takesFocus && number === position) each.focus();
  });
  /** @param {Total} total */
  const rowOf = total => element('tr', {},
    element('th', { scope: 'row' }, button(total.name, { title: 'List these textures' }, () => onChoose(total.name))),
    ...[String(total.count), bytesText(total.sourceBytes), bytesText(total.bytes)].map(text => element('td', {}, text)),
    element('td', { class: 'bar', style: `--share: ${(100 * total.gpuBytes) / Math.max(allGpuBytes, 1)}%` }, bytesText(total.gpuBytes)),
    element('td', { class: psnrClass(total.psnr) }, psnrText(total.psnr)));
  const render = () => fill(table,
    element('tr', {}, ...TOTAL_COLUMNS.map(([column, text], position) => {
      const order = descends ? 'descending' : 'ascending';
      const sortButton = button(`${text || title}${column === key ? { descending: ' ↓', ascending: ' ↑' }[order] : ''}`, {}, () => {
        descends = column === key ? !descends : column !== 'name' && column !== 'psnr';
        key = column;
        render();
        activate(position, true);
      });
      return element('th', { scope: 'col', 'aria-sort': column === key ? order : 'none' }, sortButton);
    })),
    ...sortedBy(totals, total => total[key], descends).slice(0, most).map(rowOf),
    totals.length > most && element('tr', {}, element('th', { colspan: TOTAL_COLUMNS.length }, button(`Show all ${totals.length}`, {}, () => {
      most = Infinity;
      render();
      activate(TOTAL_COLUMNS.length + MOST_TOTALS_AT_FIRST, true);
    }))));
  table.addEventListener('keydown', event => {
    const buttons = [...table.querySelectorAll('button')];
    const from = buttons.findIndex(each => each === event.target);
    const position = positionAfterKey(event.key, from, { count: buttons.length, columns: 1, rowsInView: 10 });
    if (position < 0 || event.altKey || event.metaKey) return;
    event.preventDefault();
    activate(position, true);
  });
  render();
  activate(0, false);
  return table;
}

/**
 * @param {Item[]} items
 * @param {(filter: Partial<Query>) => void} onChoose
 */
export function totalsTables(items, onChoose) {
  const { gpuBytes } = totalOf(items);
  return GROUPINGS.map(([filter, title, namesOf]) => {
    const totals = totalsBy(items, namesOf);
    return totals.length > 0 && totalsTable(title, totals, gpuBytes, name => onChoose({ [filter]: name }));
  });
}
