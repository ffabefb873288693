// The small pictures of the overview. They are painted like the large ones, and only once they are in view.
import { loadTexture } from './blobs.js';
import { contextOf, element } from './dom.js';
import { beginPainting, samplesPerSide } from './painter.js';
import { loadScene, plainLook } from './scene.js';

const MOST_THUMBNAILS_AT_ONCE = 4;

/** @type {{holder: HTMLElement, paint: () => Promise<void>}[]} */
const waitingThumbnails = [];
let thumbnailsAtWork = 0;

function paintWaitingThumbnails() {
  while (thumbnailsAtWork < MOST_THUMBNAILS_AT_ONCE) {
    const next = waitingThumbnails.shift();
    if (!next) return;
    // It may have been scrolled past meanwhile.
    if (!next.holder.isConnected) continue;
    thumbnailsAtWork++;
    next.paint().catch(() => next.holder.append(element('span', { class: 'dim' }, 'no picture'))).finally(() => {
      next.holder.setAttribute('aria-busy', 'false');
      thumbnailsAtWork--;
      paintWaitingThumbnails();
    });
  }
}

/**
 * @param {HTMLElement} holder
 * @param {Entry} entry
 * @param {number[]} box Its width and height, in CSS pixels.
 */
async function paintThumbnail(holder, entry, box) {
  if (!entry.blob) throw new Error('no picture');
  const texture = await loadTexture(entry.blob);
  const [level] = texture.levels;
  const zoom = Math.min(box[0] / level.width, box[1] / level.height) * devicePixelRatio;
  const [width, height] = [level.width, level.height].map(side => Math.max(1, Math.round(side * zoom)));
  const frame = { width, height, picture: { x: 0, y: 0, width, height } };
  const { scene } = await loadScene({ texture, level, look: plainLook(texture), frame }, level.pictures[0], 0);
  const { image, paintUntil } = beginPainting(scene, { scale: 1, samples: samplesPerSide(scene) });
  paintUntil(Infinity);
  const canvas = element('canvas', { width, height, style: `width: ${width / devicePixelRatio}px` });
  contextOf(canvas).putImageData(image, 0, 0);
  holder.append(canvas);
  if (zoom < 1 || Object.values(scene.loaded).some(side => side.reduced)) holder.append(element('small', {}, 'reduced'));
}

/**
 * Of the result, or of the source where there is none.
 * @param {Entry} entry
 * @param {number[]} box
 */
export function thumbnail(entry, box) {
  const holder = element('div', { class: 'thumbnail', 'aria-hidden': 'true', 'aria-busy': 'true', style: `height: ${box[1]}px` });
  waitingThumbnails.push({ holder, paint: () => paintThumbnail(holder, entry, box) });
  queueMicrotask(paintWaitingThumbnails);
  return holder;
}
