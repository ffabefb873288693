// Where a texture lies in a view, and the gestures that move it.
import { clamp } from './dom.js';

/** Positions run from 0 to 1 across the texture, so a view stays on its place from one level to the next. */
export class Camera {
  /** The position in the middle of the view. */
  center = [0.5, 0.5];
  /** The canvas pixels that a texel of level 0 takes. Null fits the texture into the view. @type {number | null} */
  zoom = null;
  view = { width: 1, height: 1 };
  texture = { width: 1, height: 1 };
  /** How many copies a fitted view shows along a side. */
  tiles = 1;
  /** How many of the finest side's texels lie across one of level 0. */
  fineness = 1;

  get fittingZoom() {
    const margin = 0.96;
    const zoom = (margin * Math.min(this.view.width / this.texture.width, this.view.height / this.texture.height)) / this.tiles;
    // At a whole number all texels have the same size.
    return zoom > 2 ? Math.floor(zoom) : zoom;
  }

  /** @returns {Frame} */
  get frame() {
    const zoom = this.zoom ?? this.fittingZoom;
    const [width, height] = [Math.max(this.texture.width * zoom, 1), Math.max(this.texture.height * zoom, 1)];
    const [x, y] = [Math.round(this.view.width / 2 - this.center[0] * width), Math.round(this.view.height / 2 - this.center[1] * height)];
    return { ...this.view, picture: { x, y, width, height } };
  }

  /** @param {number[]} pixel */
  positionAt([x, y]) {
    const { picture } = this.frame;
    return [(x - picture.x) / picture.width, (y - picture.y) / picture.height];
  }

  fit() {
    this.center = [0.5, 0.5];
    this.zoom = null;
  }

  /** @param {number[]} center */
  moveTo(center) {
    const beyond = this.tiles > 1 ? 2 : 0;
    this.center = center.map(position => clamp(position, -beyond, 1 + beyond));
  }

  /** @param {number[]} pixels */
  pan([right, down]) {
    const { picture } = this.frame;
    this.zoom ??= this.fittingZoom;
    this.moveTo([this.center[0] - right / picture.width, this.center[1] - down / picture.height]);
  }

  /**
   * @param {number} zoom
   * @param {number[]} [pixel] What is under it stays there.
   */
  zoomTo(zoom, pixel = [this.view.width / 2, this.view.height / 2]) {
    const mostPixels = 256 * devicePixelRatio;
    const before = this.frame.picture;
    this.zoom = clamp(zoom, Math.min(this.fittingZoom / 4, this.zoom ?? 1, 1), Math.max(mostPixels * this.fineness, this.fittingZoom));
    const after = this.frame.picture;
    const [right, down] = [pixel[0] - this.view.width / 2, pixel[1] - this.view.height / 2];
    this.moveTo([this.center[0] + right / before.width - right / after.width, this.center[1] + down / before.height - down / after.height]);
  }

  /**
   * @param {number} factor
   * @param {number[]} [pixel]
   */
  zoomBy(factor, pixel) {
    this.zoomTo((this.zoom ?? this.fittingZoom) * factor, pixel);
  }

  /** @param {Rectangle} area In positions. */
  showArea({ x, y, width, height }) {
    const zoom = 0.9 * Math.min(this.view.width / (width * this.texture.width), this.view.height / (height * this.texture.height));
    this.zoom = zoom > 2 ? Math.floor(zoom) : zoom;
    this.center = [x + width / 2, y + height / 2];
  }
}

/**
 * Dragging pans, and the wheel or two fingers zoom.
 * @param {HTMLCanvasElement} canvas
 * @param {Camera} camera
 * @param {{moved: () => void, hovered: (pixel: number[] | null) => void, tapped: (pixel: number[]) => void}} on
 */
export function attachGestures(canvas, camera, on) {
  const longestTap = 5 * devicePixelRatio;
  /** @type {Map<number, number[]>} */
  const pressed = new Map();
  let dragged = 0;
  /** @param {MouseEvent} event */
  const pixelOf = event => {
    const box = canvas.getBoundingClientRect();
    return [((event.clientX - box.left) * canvas.width) / box.width, ((event.clientY - box.top) * canvas.height) / box.height];
  };
  /** @type {(a: number[], b: number[]) => number} */
  const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  canvas.addEventListener('pointerdown', event => {
    if (event.button === 2) return;
    canvas.setPointerCapture(event.pointerId);
    dragged = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, pixelOf(event));
  });
  canvas.addEventListener('pointermove', event => {
    const [now, before] = [pixelOf(event), pressed.get(event.pointerId)];
    if (!before) return on.hovered(now);
    dragged += distance(now, before);
    pressed.set(event.pointerId, now);
    if (dragged <= longestTap) return undefined;
    const other = [...pressed.values()].find(pixel => pixel !== now);
    camera.pan(now.map((value, axis) => (value - before[axis]) / pressed.size));
    if (other && distance(before, other) > 0) {
      camera.zoomBy(distance(now, other) / distance(before, other), now.map((value, axis) => (value + other[axis]) / 2));
    }
    return on.moved();
  });
  canvas.addEventListener('pointerup', event => {
    if (pressed.delete(event.pointerId) && dragged <= longestTap) on.tapped(pixelOf(event));
  });
  canvas.addEventListener('pointercancel', event => pressed.delete(event.pointerId));
  canvas.addEventListener('pointerleave', () => on.hovered(null));
  canvas.addEventListener('wheel', event => {
    event.preventDefault();
    // A touchpad's pinch comes as small steps with the control key.
    const steps = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 33) * (event.ctrlKey ? 4 : 1);
    camera.zoomBy(2 ** clamp(-steps / 200, -1, 1), pixelOf(event));
    on.moved();
  }, { passive: false });
}
