// The values that the page shows are those of the files that convert writes.
import assert from 'node:assert/strict';

import { someTexels, texelOf } from './driver.mjs';

const [VK_RGBA16F, VK_BC7_SRGB, VK_RGBA8_SRGB] = [97, 146, 43];

// A float is shown with just the digits that tell it from the others of its type.
const nearestHalf = value => {
  const step = 2 ** (Math.max(Math.floor(Math.log2(Math.abs(value))), -14) - 10);
  return Math.round(value / step) * step;
};

async function checkResult(driver, file, picture, texels = someTexels(picture)) {
  const shown = (await driver.read(texels)).map(({ result }) => result.map(file.vkFormat === VK_RGBA16F ? nearestHalf : Math.fround));
  assert.deepEqual(shown, texels.map(texel => texelOf(picture, texel)), file.report?.input);
}

async function checkSource(driver, { source }, texels = someTexels(source)) {
  assert.deepEqual((await driver.read(texels)).map(reading => reading.source.map(Math.fround)), texels.map(texel => texelOf(source, texel)));
}

export const valueChecks = {
  async 'a folder shows both sides of every format exactly'(driver, expected) {
    for (const name of ['props/helmet_albedo.png', 'leaf_albedo.png', 'ground_height.png', 'sky.pfm', 'lamp.pfm', 'deep_albedo.png', 'wall_normal.png']) {
      const file = expected[name];
      await driver.open('site/index.html', { texture: name });
      assert.equal(await driver.text('.notice'), '');
      await checkResult(driver, file, file.levels[0][0]);
      await checkSource(driver, file);
    }
  },

  async 'every level is exact, also where tiles meet'(driver, expected) {
    const file = expected['props/helmet_albedo.png'];
    await driver.open('site/index.html', { texture: 'props/helmet_albedo.png' });
    await checkResult(driver, file, file.levels[0][0], [[1023, 40], [1024, 40]]);
    assert.equal((await driver.texts('.level label')).length, file.levels.length);
    for (const [level, [picture]] of file.levels.entries()) {
      await driver.set({ level });
      await checkResult(driver, file, picture, someTexels(picture, 2));
    }
  },

  async 'the result is the one that --smallest and --min-psnr end with'(driver, expected) {
    const [smooth, raised] = [expected['smooth_albedo.png'], expected['raised_albedo.png']];
    assert.ok(smooth.vkFormat === VK_BC7_SRGB && smooth.levels[0][0].width < 64 && raised.vkFormat === VK_RGBA8_SRGB);
    for (const name of ['smooth_albedo.png', 'raised_albedo.png', 'shrunk_albedo.png', 'padded_albedo.png']) {
      await driver.open('site/index.html', { texture: name });
      await checkResult(driver, expected[name], expected[name].levels[0][0]);
    }
    await checkSource(driver, expected['padded_albedo.png']);
    assert.deepEqual((await driver.read([[12, 0]]))[0].source, []);
  },

  async 'every face, layer and slice is exact'(driver, { cubes, volume }) {
    await driver.open('cubes.html', { texture: '0_albedo.png' });
    for (const [level, layer, face] of [[0, 0, 0], [0, 0, 5], [0, 1, 2], [1, 1, 4]]) {
      await driver.set({ level, layer, face });
      await checkResult(driver, cubes, cubes.levels[level][6 * layer + face]);
    }
    await driver.open('volume.html', { texture: '0_albedo.png' });
    for (const [level, slice] of [[0, 11], [1, 4], [3, 0]]) {
      await driver.set({ level, slice });
      await checkResult(driver, volume, volume.levels[level][slice]);
    }
  },

  async 'one file has an exact patch where the visible error is worst, and says what is reduced'(driver, expected) {
    const file = expected['props/helmet_albedo.png'];
    await driver.open('page.html', { texture: 'props/helmet_albedo.png' });
    assert.match(await driver.text('.notice'), /reduced from 1060×76/);
    const places = await driver.page.$$eval('.places button', found => found.map(each => each.title.match(/\d+/g).map(Number)));
    assert.deepEqual(places[0], [1060 - 32, 76 - 32]);
    assert.ok(places.every(([x]) => x + 32 > 200), 'no place is wholly clear');
    await driver.click('.places button');
    const texels = [[1028, 44], [1059, 75], [1050, 70]];
    await checkResult(driver, file, file.levels[0][0], texels);
    await checkSource(driver, file, texels);
    assert.deepEqual(await driver.read([[100, 10]]), [{ source: [], result: [] }]);
    assert.match(await driver.text('.readout'), /reduced/);
  },

  async 'a shrunk texture has patches too, and its error counts what the size has cost'(driver, expected) {
    const file = expected['shrunk_albedo.png'];
    await driver.open('page.html', { texture: 'shrunk_albedo.png' });
    await driver.click('.places button');
    const [source, result] = (await driver.texts('.where')).map(where => where.split(', ').map(Number));
    const [reading] = await driver.read([result]);
    assert.deepEqual(reading.result, texelOf(file.levels[0][0], result));
    assert.deepEqual(source.map(position => position >> 2), result);
    assert.deepEqual(reading.source, texelOf(file.source, (await driver.text('.where')).match(/\d+/g).map(Number)));
    // Noise that is spread evenly has a variance of 1/12, which is 10.8 dB, and a mean of 16 texels keeps next to none.
    const facts = await driver.text('.facts');
    assert.ok(Math.abs(facts.match(/([\d.]+) dB against the full source/)[1] - 10.8) < 0.5, facts);
    assert.match(facts, /160×160 → 40×40/);
  },
};
