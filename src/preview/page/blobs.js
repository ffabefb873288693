// Loading blobs, from the page itself or from scripts beside it, which unlike fetch work on file://.

const MOST_CACHED_BYTES = 600e6;

/** @type {Map<string, {promise: Promise<unknown>, value?: unknown, bytes: number}>} The least recently used is first. */
const cache = new Map();
let cachedBytes = 0;
let blobFolder = '';
/** @type {Map<string, string>} What the scripts have handed over. */
const deliveries = new Map();

/** @param {string} folder Empty where the page holds its blobs. */
export function findBlobsIn(folder) {
  blobFolder = folder;
  window.lintexBlob = (name, base64) => deliveries.set(name, base64);
}

/**
 * Loads something once, and keeps it while there is room.
 * @template T
 * @param {string} key
 * @param {() => Promise<T>} load
 * @param {(value: T) => number} bytesOf
 * @returns {Promise<T>}
 */
export function cached(key, load, bytesOf) {
  const known = cache.get(key);
  cache.delete(key);
  if (known) {
    cache.set(key, known);
    return /** @type {Promise<T>} */ (known.promise);
  }
  const promise = load();
  /** @type {{promise: Promise<T>, value?: T, bytes: number}} */
  const slot = { promise, bytes: 0 };
  cache.set(key, slot);
  promise.then(value => {
    slot.value = value;
    slot.bytes = bytesOf(value);
    cachedBytes += slot.bytes;
    for (const [oldKey, old] of cache) {
      if (cachedBytes <= MOST_CACHED_BYTES) break;
      if (old.value !== undefined && cache.delete(oldKey)) cachedBytes -= old.bytes;
    }
  }, () => cache.delete(key));
  return promise;
}

/** @param {string} key */
export function isCached(key) {
  return cache.get(key)?.value !== undefined;
}

/** @param {string} base64 */
function fromBase64(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @param {string} name */
async function textOfBlob(name) {
  if (!blobFolder) return document.getElementById(name)?.textContent ?? '';
  const script = document.createElement('script');
  const path = `${blobFolder}/${name}.js`;
  await new Promise(resolve => {
    Object.assign(script, { src: path, onload: resolve, onerror: resolve });
    document.head.append(script);
  });
  script.remove();
  const text = deliveries.get(name);
  deliveries.delete(name);
  if (text === undefined) throw new Error(`${path} is missing or damaged; the page needs that folder beside it`);
  return text;
}

/** @param {string} name */
function loadBlob(name) {
  return cached(name, async () => fromBase64(await textOfBlob(name)), bytes => bytes.length);
}

/** @param {Uint8Array<ArrayBuffer>} stream */
export async function inflate(stream) {
  const plain = new Blob([stream]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Uint8Array(await new Response(plain).arrayBuffer());
}

/**
 * @param {string} name Of its main blob.
 * @returns {Promise<Texture>}
 */
export function loadTexture(name) {
  return cached(`texture ${name}`, async () => {
    const main = fromBase64(await textOfBlob(name));
    const end = main.length - 4;
    const description = await inflate(main.subarray(new DataView(main.buffer).getUint32(end, true), end));
    return { ...JSON.parse(new TextDecoder().decode(description)), name, main };
  }, texture => texture.main.length);
}

/**
 * @param {Texture} texture
 * @param {PartOfBlob} part
 */
export async function loadPart(texture, [blob, offset, size]) {
  const bytes = blob === 0 ? texture.main : await loadBlob(texture.blobs[blob - 1]);
  return bytes.subarray(offset, offset + size);
}
