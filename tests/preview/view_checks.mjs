// What the viewer paints, by formulas from the texels of convert's files.
import assert from 'node:assert/strict';

import { someTexels, texelOf } from './driver.mjs';

const toLight = code => (code <= 10 ? code / 255 / 12.92 : ((code / 255 + 0.055) / 1.055) ** 2.4);
const toCode = light => 255 * (light <= 0.0031308 ? 12.92 * light : Math.min(1.055 * light ** (1 / 2.4) - 0.055, 1));
const middleOf = ({ width, height }, [x, y]) => [(x + 0.5) / width, (y + 0.5) / height];

async function checkColors(driver, picture, colorOf, { texels = someTexels(picture), tolerance = 0.51 } = {}) {
  const colors = await driver.colors(texels.map(texel => middleOf(picture, texel)));
  texels.forEach((texel, i) => {
    const wanted = colorOf(texelOf(picture, texel), texel);
    assert.ok(colors[i].every((code, c) => Math.abs(code - wanted[c]) <= tolerance), `at ${texel}: ${colors[i]} is not ${wanted}`);
  });
}

export const viewChecks = {
  async 'channels are shown alone, and the color under clear texels'(driver, expected) {
    const [picture] = expected['leaf_albedo.png'].levels[0];
    await driver.open('site/index.html', { texture: 'leaf_albedo.png' });
    await driver.set({ mode: 'result', alpha: 'ignore' });
    await checkColors(driver, picture, texel => texel);
    for (const [c, channel] of [...'rgba'].entries()) {
      await driver.set({ channel });
      await checkColors(driver, picture, texel => Array(3).fill(texel[c]));
    }
  },

  async 'alpha is tested at its cutoff, over squares that belong to the screen'(driver, expected) {
    const { levels } = expected['leaf_albedo.png'];
    await driver.open('site/index.html', { texture: 'leaf_albedo.png' });
    await driver.set({ mode: 'result', channel: 'rgb', alpha: 'test' });
    // Column 4 is the first whose alpha is over 0.25.
    await checkColors(driver, levels[0][0], texel => texel, { texels: [[4, 0], [4, 9], [15, 3]] });
    const graysWithin = async span => new Set((await driver.colors(Array.from({ length: 20 }, (_, i) => [(span * i) / 20, 0.51]))).flat());
    const checkerboard = await graysWithin(0.25);
    assert.equal(checkerboard.size, 2);
    await driver.set({ level: levels.length - 1, cutoff: 1 });
    assert.deepEqual(await graysWithin(0.25), checkerboard);
  },

  async 'exposure brings HDR into view, and a range brings out 16 bits'(driver, expected) {
    await driver.open('site/index.html', { texture: 'sky.pfm' });
    await driver.set({ mode: 'result', exposure: -7 });
    await checkColors(driver, expected['sky.pfm'].levels[0][0], texel => texel.map(light => toCode(light / 128)));
    await driver.open('site/index.html', { texture: 'ground_height.png' });
    await driver.click('.range button');
    const [heights] = expected['ground_height.png'].levels[0];
    const [low, high] = [Math.min(...heights.samples), Math.max(...heights.samples)];
    await checkColors(driver, heights, ([height]) => Array(3).fill((255 * (height - low)) / (high - low)), { tolerance: 1 });
  },

  async 'the difference is that of the two sides, and the split shows each'(driver, expected) {
    const { source, levels } = expected['deep_albedo.png'];
    await driver.open('site/index.html', { texture: 'deep_albedo.png' });
    await driver.set({ mode: 'difference', gain: 64 });
    const after = texel => texelOf(levels[0][0], texel).map(code => toCode(code / 1023));
    await checkColors(driver, source, (codes, texel) => codes.map((code, c) => Math.min(64 * Math.abs(code - after(texel)[c]), 255)), { tolerance: 1 });

    const shrunk = expected['shrunk_albedo.png'];
    await driver.open('site/index.html', { texture: 'shrunk_albedo.png' });
    await driver.set({ mode: 'split' });
    await checkColors(driver, shrunk.source, texel => texel, { texels: [[3, 3], [70, 100]] });
    await checkColors(driver, shrunk.levels[0][0], texel => texel, { texels: [[22, 3], [39, 39]] });
    await driver.drag(await driver.middleOf('.split-handle'), [200, 0]);
    await checkColors(driver, shrunk.source, texel => texel, { texels: [[90, 3], [150, 100]] });
  },

  async 'the split is where its handle is after Back and Forward'(driver, expected) {
    await driver.open('site/index.html', { search: 'shrunk' });
    await driver.click('.card');
    await driver.set({ mode: 'split' });
    await driver.page.focus('.split-handle');
    await driver.press('ArrowLeft', 'ArrowLeft');
    for (const step of [-1, 1]) {
      await driver.page.evaluate(by => new Promise(resolve => {
        addEventListener('popstate', resolve, { once: true });
        history.go(by);
      }).then(() => {}), step);
      await driver.settle();
      assert.equal((await driver.texts('.viewer h2')).length, step < 0 ? 0 : 1);
    }
    await driver.drag(await driver.middleOf('.split-handle'), [-170, 0]);
    const [[handle], { x, width }] = [await driver.middleOf('.split-handle'), await driver.painted()];
    const column = Math.floor(((handle - x) / width) * 40);
    await checkColors(driver, expected['shrunk_albedo.png'].source, texel => texel, { texels: [[4 * column - 2, 9]] });
    await checkColors(driver, expected['shrunk_albedo.png'].levels[0][0], texel => texel, { texels: [[column + 1, 9]] });
  },

  async 'a view of many texels is their mean in linear light'(driver, expected) {
    const { source } = expected['shrunk_albedo.png'];
    await driver.open('site/index.html', { texture: 'shrunk_albedo.png' });
    await driver.set({ mode: 'source' });
    await driver.page.focus('canvas.picture');
    await driver.press('1', '-');
    const { width, colors: [color] } = await driver.painted([[0, 0]]);
    assert.equal(width, 80);
    const under = [[0, 0], [1, 0], [0, 1], [1, 1]].map(texel => texelOf(source, texel));
    color.forEach((code, c) => assert.ok(Math.abs(code - toCode(under.reduce((sum, texel) => sum + toLight(texel[c]) / 4, 0))) < 0.51));
  },

  async 'the pointer reads the texel under it, while the wheel zooms and a drag pans'(driver, expected) {
    const [picture] = expected['raised_albedo.png'].levels[0];
    await driver.open('site/index.html', { texture: 'raised_albedo.png' });
    await driver.set({ mode: 'result' });
    const before = await driver.painted();
    const pointer = [before.x + (before.width * 5.5) / 16, before.y + (before.height * 9.5) / 16].map(Math.round);
    const pointedAt = async (x, y) => {
      await driver.page.mouse.move(x, y);
      await driver.settle();
      return (await driver.texts('.where'))[1];
    };
    assert.equal(await pointedAt(...pointer), '5, 9');
    assert.deepEqual((await driver.texts('[data-channel] td:nth-of-type(2) b')).map(Number), texelOf(picture, [5, 9]));
    await driver.page.mouse.wheel({ deltaY: -200 });
    await driver.page.waitForFunction(zoom => document.querySelector('.zoom').textContent === zoom, {}, `${before.width / 8}×`);
    assert.equal(await pointedAt(pointer[0] + before.width / 8, pointer[1]), '6, 9');
    await driver.drag(pointer, [before.width / 4, 0]);
    assert.equal(await pointedAt(...pointer), '3, 9');
  },

  async 'one texel to a pixel holds for a small mip too'(driver) {
    await driver.open('site/index.html', { texture: 'leaf_albedo.png' });
    await driver.press(']', ']', '1');
    assert.equal(await driver.text('output.zoom'), '100%');
  },

  async 'tiling repeats the picture'(driver) {
    await driver.open('site/index.html', { texture: 'raised_albedo.png' });
    await driver.set({ mode: 'result', isTiled: true });
    await driver.click('[aria-label="Fit the picture"]');
    const { width } = await driver.painted();
    const period = 16 * parseInt((await driver.text('.zoom')).replace('00%', ''));
    const row = await driver.colors(Array.from({ length: width }, (_, x) => [(x + 0.5) / width, 0.1]));
    assert.ok(width > 2 * period && new Set(row.map(String)).size === 16);
    assert.deepEqual(row.slice(period), row.slice(0, -period));
  },

  async 'the light is brightest on the normals that face it'(driver) {
    await driver.open('site/index.html', { texture: 'wall_normal.png' });
    await driver.set({ mode: 'result', isLit: true });
    const brightest = async () => {
      const grays = (await driver.colors([[0.25, 0.25], [0.75, 0.25], [0.25, 0.75], [0.75, 0.75]])).map(([red]) => red);
      return ['left', 'right', 'up', 'down'][grays.indexOf(Math.max(...grays))];
    };
    const [x, y] = await driver.middleOf('.stage');
    for (const [direction, right, down] of [['right', 100, 0], ['left', -100, 0], ['down', 0, 100], ['up', 0, -100]]) {
      const from = await driver.middleOf('.light-handle');
      await driver.drag(from, [x + right - from[0], y + down - from[1]]);
      assert.equal(await brightest(), direction);
    }
    await driver.set({ isGreenDown: true });
    assert.equal(await brightest(), 'down');
  },
};
