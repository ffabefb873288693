// The overview: its figures, search, order and keys.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';

const texturesOf = expected => Object.entries(expected).filter(([, file]) => file.report);
const kilobytes = bytes => (bytes < 1000 ? `${bytes} B` : `${(bytes / 1000).toFixed(1)} kB`);

// The page of the folder, with its entries repeated.
function writeLongPage(count) {
  writeFileSync('site/long.html', readFileSync('site/index.html', 'utf8').replace(/(id="review">)(.*?)(<\/script>)/, (_, before, json, after) => {
    const review = JSON.parse(json);
    const { entries } = review;
    review.entries = Array.from({ length: count }, (__, i) => ({ ...entries[i % entries.length], name: `set${Math.floor(i / 20)}/t${i}.png` }));
    return before + JSON.stringify(review).replaceAll('<', '\\u003c') + after;
  }));
}

export const overviewChecks = {
  async "the table has convert's figures, and sorts by them"(driver, expected) {
    await driver.page.setViewport({ width: 980, height: 900 });
    await driver.open('page.html', { view: 'table' });
    assert.equal(await driver.page.title(), 'art · preset desktop · lintex preview');
    assert.deepEqual(await driver.listed(), texturesOf(expected).map(([name]) => name));
    const converted = texturesOf(expected).filter(([, file]) => file.levels);
    const cells = async column => {
      const [names, texts] = [await driver.listed(), await driver.texts(`.sheet [data-column=${column}]`)];
      return converted.map(([name]) => texts[names.indexOf(name)]);
    };
    assert.deepEqual(await cells('sourceSize'), converted.map(([, { source }]) => `${source.width}×${source.height}`));
    assert.deepEqual(await cells('size'), converted.map(([, { report }]) => `${report.width}×${report.height}`));
    assert.deepEqual(await cells('sourceBytes'), converted.map(([, file]) => kilobytes(file.sourceBytes)));
    assert.deepEqual(await cells('bytes'), converted.map(([, file]) => kilobytes(file.bytes)));
    assert.deepEqual(await cells('gpuBytes'), converted.map(([, { report }]) => kilobytes(report.gpu_bytes)));

    await driver.click('.head [data-column=bytes]');
    const bytes = (await driver.listed()).flatMap(name => expected[name].bytes ?? []);
    assert.deepEqual(bytes, [...bytes].sort((a, b) => b - a));
    await driver.set({ sortedBy: 'psnr' });
    assert.equal((await driver.listed())[0], 'shrunk_albedo.png');

    await driver.set({ view: 'totals' });
    const totalOf = files => kilobytes(files.reduce((sum, [, { report }]) => sum + report.gpu_bytes, 0));
    for (const [by, name, belongs] of [
      ['role', 'color', ([, { report }]) => report.role === 'color'],
      ['format', 'bc7', ([, { report }]) => report.format === 'bc7'],
      ['folder', 'other', ([path]) => path.startsWith('other/')],
    ]) {
      const table = `[aria-label="Totals by ${by}"]`;
      const row = (await driver.texts(`${table} [scope=row]`)).indexOf(name);
      assert.equal((await driver.texts(`${table} .bar`))[row], totalOf(converted.filter(belongs)));
    }
  },

  async 'search takes what people type, and filters find what needs a look'(driver) {
    await driver.open('page.html', { view: 'table' });
    for (const search of [' helmet ', 'albedo  HELMET', 'props\\helmet', 'bc7 props']) {
      await driver.set({ search });
      assert.deepEqual(await driver.listed(), ['props/helmet_albedo.png'], search);
    }
    await driver.set({ search: 'no such thing' });
    assert.match(await driver.text('.empty'), /No texture matches/);
    await driver.click('.empty button');
    for (const [filter, names] of [
      [{ show: 'errors' }, ['other/twice_albedo.png', 'other/twice_albedo.tga', 'z.png']],
      [{ show: 'guesses' }, ['other/thing.png']],
      [{ show: 'resized' }, ['shrunk_albedo.png', 'smooth_albedo.png']],
      [{ show: '', role: 'normal' }, ['wall_normal.png']],
      [{ role: '', search: 'role-guessed' }, ['other/thing.png']],
    ]) {
      await driver.set(filter);
      assert.deepEqual(await driver.listed(), names);
    }
    await driver.page.setViewport({ width: 780, height: 470 });
    await driver.open('page.html', { search: 'twice_' });
    assert.deepEqual((await driver.texts('.card .remark')).map(text => /failed.*would also be written from/.test(text)), [true, true]);
    await driver.open('page.html', { search: 'shrunk' });
    assert.match(await driver.text('.card'), /resized.*160×160 → 40×40/);
  },

  async 'a pack has its own name, its files count once, and a missed budget shows'(driver, { packed }) {
    await driver.page.setViewport({ width: 980, height: 900 });
    await driver.open('packed.html', { view: 'table' });
    assert.deepEqual(await driver.listed(), ['a_ao.png', 'a_ao.png', 'a_both.ktx2', 'a_both.ktx2', 'a_rough.png', 'a_rough.png']);
    assert.ok((await driver.text('.summary')).includes(`${kilobytes(packed.sourceBytes)} →`));
    assert.match(await driver.text('.missed'), /^Target tight: .* more than the budget/);
    await driver.open('packed.html', { texture: 'tight:a_both.ktx2' });
    const [{ source, result }] = await driver.read([[1, 1]]);
    assert.ok(source.length > 1 && result.length === 1, 'BC4 has only red');
  },

  async "users' names stay text"(driver, expected) {
    const name = Object.keys(expected).find(each => each.startsWith('<img'));
    await driver.open('page.html', { search: '<img' });
    assert.deepEqual(await driver.texts('.card h2'), [name]);
    await driver.click('.card');
    assert.equal(await driver.text('.viewer h2'), name);
    assert.deepEqual(await driver.page.evaluate(() => ['ran' in window, document.querySelectorAll('[src]').length]), [false, 0]);
  },

  async 'a file without a picture says why, and so does a page without its folder'(driver) {
    await driver.open('page.html', { texture: 'z.png' });
    assert.match(await driver.text('.notice'), /There is no picture/);
    cpSync('site/index.html', 'moved.html');
    await driver.open('moved.html', { texture: 'leaf_albedo.png' });
    assert.match(await driver.text('.notice'), /lintex-pictures\/\w+\.js is missing/);
  },

  async 'of 5,000 textures only those in view exist, and a filter starts at the top'(driver) {
    writeLongPage(5000);
    await driver.open('site/long.html');
    assert.match(await driver.text('.summary'), /5,000 textures/);
    await driver.page.focus('.card');
    await driver.press('End');
    assert.equal((await driver.listed()).at(-1), 'set249/t4999.png');
    assert.ok((await driver.listed()).length < 30);
    await driver.set({ search: 'set1' });
    assert.equal(await driver.page.$eval('.list .scroller', list => list.scrollTop), 0);
    assert.equal((await driver.listed())[0], 'set1/t20.png');
  },

  async 'at 480 pixels the tab stops are few, named and in sight'(driver) {
    await driver.page.setViewport({ width: 480, height: 640 });
    await driver.open('site/long.html');
    const focused = () => driver.page.evaluate(() => {
      const control = document.activeElement;
      const { x, y, width, height } = control.getBoundingClientRect();
      const isInSight = control.contains(document.elementFromPoint(x + width / 2, y + Math.min(height / 2, 10)));
      return { name: control.ariaLabel ?? control.querySelector('h2')?.textContent ?? control.textContent, isInSight };
    });
    await driver.page.focus('.card');
    await driver.press('PageDown', 'PageDown', 'PageDown', 'ArrowUp', 'ArrowUp');
    assert.deepEqual(await focused(), { name: 't2.png', isInSight: true });
    await driver.page.keyboard.down('Shift');
    const stops = [];
    while (stops.length < 12 && stops.at(-1)?.name !== 'Search') stops.push(await driver.page.keyboard.press('Tab').then(focused));
    await driver.page.keyboard.up('Shift');
    assert.ok(stops.length < 12 && stops.every(stop => stop.isInSight && stop.name), JSON.stringify(stops));

    await driver.open('site/index.html', { search: 'leaf' });
    await driver.page.focus('.card');
    await driver.press('Enter');
    const levels = await driver.page.$$eval('[name=level]', found => found.map(each => each.ariaLabel));
    assert.deepEqual(levels, ['Level 0, 16×16', 'Level 1, 8×8', 'Level 2, 4×4', 'Level 3, 2×2', 'Level 4, 1×1']);
    assert.ok(await driver.page.$eval('.work', work => work.scrollWidth <= work.clientWidth));
    await driver.press('Escape');
    await driver.page.waitForSelector('.viewer', { hidden: true });
    assert.deepEqual(await focused(), { name: 'leaf_albedo.png', isInSight: true });
  },

  async 'a finger that crosses the picture leaves the split alone'(driver) {
    await driver.open('site/index.html', { texture: 'leaf_albedo.png' });
    await driver.set({ mode: 'split' });
    const before = await driver.middleOf('.split-handle');
    const [x, y] = [before[0] + 60, before[1]];
    await driver.page.touchscreen.touchStart(x, y);
    await driver.page.touchscreen.touchMove(x - 120, y - 40);
    await driver.page.touchscreen.touchEnd();
    await driver.settle();
    assert.deepEqual(await driver.middleOf('.split-handle'), before);
  },
};
