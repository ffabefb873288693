// Which textures the overview lists, and in what order.
import { shapeText } from './text.js';

/** @type {Query} */
const PLAIN_QUERY = { search: '', show: '', role: '', format: '', folder: '', target: '', sort: 'name', view: 'cards', texture: '' };
export const NO_FILTERS = { search: '', show: '', role: '', format: '', folder: '', target: '' };

/** @type {Record<string, {text: string, passes: (item: Item) => boolean} | undefined>} */
export const SHOWINGS = {
  '': { text: 'All textures', passes: () => true },
  attention: { text: 'Needs attention', passes: item => Boolean(item.isGuess) || item.level === 'warning' || item.level === 'error' },
  guesses: { text: 'Guesses', passes: item => Boolean(item.isGuess) },
  findings: { text: 'Any finding', passes: item => item.level !== '' },
  errors: { text: 'Errors', passes: item => item.level === 'error' },
  resized: { text: 'Resized', passes: item => Boolean(item.result?.isResampled) },
};

/** @param {{width: number, height: number} | undefined} size */
function texelCount(size) {
  return size && size.width * size.height;
}

/**
 * Each starts with what most needs a look: the largest, or the worst.
 * @type {Record<string, {text: string, first: string, of: (item: Item) => string | number | undefined} | undefined>}
 */
export const SORTINGS = {
  name: { text: 'Name', first: 'name', of: item => item.name },
  role: { text: 'Role', first: 'role', of: item => item.role },
  format: { text: 'Format', first: 'format', of: item => item.result?.format },
  sourceSize: { text: 'Source size', first: '-sourceSize', of: item => texelCount(item.source) },
  size: { text: 'Result size', first: '-size', of: item => texelCount(item.result) },
  sourceBytes: { text: 'Source file', first: '-sourceBytes', of: item => item.source?.bytes },
  bytes: { text: 'Result file', first: '-bytes', of: item => item.result?.bytes },
  gpuBytes: { text: 'GPU memory', first: '-gpuBytes', of: item => item.result?.gpuBytes },
  psnr: { text: 'Error', first: 'psnr', of: item => item.result?.psnr },
};

/**
 * So that a path matches however a system spells it.
 * @param {string} text
 */
function searchable(text) {
  return text.normalize('NFKC').toLowerCase().replace(/\\+/g, '/').replaceAll('×', 'x').replaceAll('"', ' ');
}

/**
 * @param {Entry[]} entries
 * @returns {Item[]}
 */
export function itemsOf(entries) {
  /** @type {Set<string>} */
  const ids = new Set();
  return entries.map(entry => {
    // An image that a model uses in two ways has two entries.
    let id = entry.target ? `${entry.target}:${entry.name}` : entry.name;
    while (ids.has(id)) id += '+';
    ids.add(id);
    const slash = entry.name.lastIndexOf('/');
    const levels = [...entry.findings.map(finding => finding.level), entry.failure !== undefined && 'error'];
    const sizes = [entry.source, entry.result].map(size => size && `${size.width}x${size.height}`);
    const words = [
      `./${entry.name}`, entry.target, entry.role, entry.result?.format, shapeText(entry), ...sizes, entry.isGuess && 'guess', entry.failure !== undefined && 'failed',
      entry.output.slice(entry.output.lastIndexOf('/') + 1), ...entry.findings.map(finding => finding.code),
    ];
    return {
      ...entry, id, folder: entry.name.slice(0, Math.max(slash, 0)), file: entry.name.slice(slash + 1),
      words: searchable(words.filter(Boolean).join('\n')),
      level: /** @type {const} */ (['error', 'warning', 'note']).find(level => levels.includes(level)) ?? '',
    };
  });
}

/**
 * What has no value comes last in both directions.
 * @template T
 * @param {T[]} rows
 * @param {(row: T) => string | number | undefined} valueOf
 * @param {boolean} descends
 */
export function sortedBy(rows, valueOf, descends) {
  const collator = new Intl.Collator('en', { numeric: true });
  return rows.map(row => ({ row, value: valueOf(row) })).sort(({ value: a }, { value: b }) => {
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    return (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b))) * (descends ? -1 : 1);
  }).map(({ row }) => row);
}

/**
 * @param {Item[]} items
 * @param {Query} query
 */
export function listedItems(items, query) {
  const words = searchable(query.search).split(/\s+/);
  const showing = SHOWINGS[query.show];
  const passing = items.filter(item => (!showing || showing.passes(item)) && words.every(word => item.words.includes(word)) &&
    (!query.role || item.role === query.role) && (!query.format || item.result?.format === query.format) &&
    (!query.target || item.target === query.target) && isInFolder(item, query.folder));
  const sorting = SORTINGS[query.sort.replace('-', '')];
  return sorting ? sortedBy(passing, sorting.of, query.sort.startsWith('-')) : passing;
}

/**
 * The folder "." is the top one without its subfolders.
 * @param {Item} item
 * @param {string} folder
 */
function isInFolder(item, folder) {
  return folder === '.' ? !item.folder : !folder || item.name.startsWith(`${folder}/`);
}

/**
 * @param {string} hash
 * @returns {Query}
 */
export function queryOfHash(hash) {
  const given = [...new URLSearchParams(hash.slice(1))].filter(([key]) => Object.hasOwn(PLAIN_QUERY, key));
  const query = { ...PLAIN_QUERY, ...Object.fromEntries(given) };
  if (!Object.hasOwn(SHOWINGS, query.show)) query.show = PLAIN_QUERY.show;
  if (!Object.hasOwn(SORTINGS, query.sort.replace('-', ''))) query.sort = PLAIN_QUERY.sort;
  if (query.view !== 'table' && query.view !== 'totals') query.view = PLAIN_QUERY.view;
  return query;
}

/** @param {Query} query */
export function hashOfQuery(query) {
  const plain = new Map(Object.entries(PLAIN_QUERY));
  return `#${new URLSearchParams(Object.entries(query).filter(([key, value]) => value !== plain.get(key)))}`;
}
