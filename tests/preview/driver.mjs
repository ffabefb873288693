// Using the review page as a person would, and reading what it shows.
import { pathToFileURL } from 'node:url';

export class Driver {
  #file = '';

  constructor(page) {
    this.page = page;
  }

  async settle() {
    await this.page.evaluate(async () => {
      do await new Promise(requestAnimationFrame);
      while (document.querySelector('[aria-busy=true]'));
    });
  }

  // `query` is as in the page's address. The page is loaded anew only if it is another file.
  async open(file, query = {}) {
    const hash = `#${new URLSearchParams(query)}`;
    if (file === this.#file) await this.page.evaluate(to => location.assign(to), hash);
    else await this.page.goto(pathToFileURL(file) + hash);
    this.#file = file;
    await this.settle();
  }

  async click(selector) {
    await this.page.click(selector);
    await this.settle();
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.settle();
  }

  // Sets controls by their names.
  async set(values) {
    await this.page.evaluate(given => {
      for (const [name, value] of Object.entries(given)) {
        const control = document.querySelector(`[type=radio][name=${name}][value="${value}"], [name=${name}]:not([type=radio])`);
        if (control.type === 'radio' || control.type === 'checkbox') control.checked = value !== false;
        else control.value = value;
        control.dispatchEvent(new Event('input'));
      }
    }, values);
    await this.settle();
  }

  texts(selector) {
    return this.page.$$eval(selector, found => found.filter(each => each.checkVisibility()).map(each => each.textContent));
  }

  async text(selector) {
    return (await this.texts(selector)).join(' ');
  }

  listed() {
    return this.page.$$eval('.sheet .name', found => found.map(each => each.title));
  }

  // For each texel of the result, the stored values that the panel shows of both sides.
  read(texels) {
    return this.page.evaluate(async points => {
      const readings = [];
      for (const point of points) {
        for (const [axis, name] of ['x', 'y'].entries()) {
          Object.assign(document.querySelector(`[name=${name}]`), { value: point[axis] }).dispatchEvent(new Event('input'));
        }
        // Texels that are loaded come without a turn of the event loop, which would paint a frame.
        for (let turn = 0; document.querySelector('.readout[aria-busy=true]'); turn++) await (turn < 50 || new Promise(resolve => setTimeout(resolve)));
        const column = number => [...document.querySelectorAll(`[data-channel] td:nth-of-type(${number}) b`)].map(cell => Number(cell.textContent));
        readings.push({ source: column(1), result: column(2) });
      }
      return readings;
    }, texels);
  }

  // Where the picture is painted in the window, and its colors at positions from 0 to 1 across that.
  painted(positions = []) {
    return this.page.$eval('canvas.picture', (canvas, points) => {
      const { width, height, data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const span = (count, at) => {
        const opaque = Array.from({ length: count }, (_, i) => data[4 * at(i) + 3] > 0);
        return [opaque.indexOf(true), opaque.lastIndexOf(true) + 1 - opaque.indexOf(true)];
      };
      const [x, across] = span(width, i => (height >> 1) * width + i);
      const [y, down] = span(height, i => i * width + (width >> 1));
      const colors = points.map(([u, v]) => {
        const at = 4 * (Math.floor(y + v * down) * width + Math.floor(x + u * across));
        return [...data.subarray(at, at + 3)];
      });
      const { left, top } = canvas.getBoundingClientRect();
      return { x: left + x, y: top + y, width: across, height: down, colors };
    }, positions);
  }

  async colors(positions) {
    return (await this.painted(positions)).colors;
  }

  middleOf(selector) {
    return this.page.$eval(selector, found => {
      const { x, y, width, height } = found.getBoundingClientRect();
      return [Math.round(x + width / 2), Math.round(y + height / 2)];
    });
  }

  async drag([x, y], [right, down]) {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + right, y + down, { steps: 2 });
    await this.page.mouse.up();
    await this.settle();
  }
}

// The samples of a texel of expected.json.
export function texelOf({ width, channels, samples }, [x, y]) {
  return samples.slice((y * width + x) * channels, (y * width + x + 1) * channels);
}

// The corners of a picture, and some texels spread over it.
export function someTexels({ width, height }, count = 6) {
  const spread = Array.from({ length: count }, (_, i) => [Math.floor(((i * 0.618 + 0.3) % 1) * width), Math.floor(((i + 0.5) / count) * height)]);
  return [[0, 0], [width - 1, 0], [0, height - 1], [width - 1, height - 1], ...spread];
}
