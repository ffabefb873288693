// run.mjs BROWSER [WORD]: drives the pages that make_pages.py has put into the current folder, from file://. With a word,
// only the checks whose names hold it.
import { readFileSync } from 'node:fs';

import { launch } from './browsers.mjs';
import { Driver } from './driver.mjs';
import { overviewChecks } from './overview_checks.mjs';
import { valueChecks } from './value_checks.mjs';
import { viewChecks } from './view_checks.mjs';

const [program, word = ''] = process.argv.slice(2);
const expected = JSON.parse(readFileSync('expected.json', 'utf8'));
const browser = await launch(program);
const fail = (where, error) => {
  console.error(`${where}: ${error.stack}`);
  process.exitCode = 1;
};
try {
  const [page] = await browser.pages();
  page.on('pageerror', error => fail('The page', error));
  await page.setViewport({ width: 780, height: 470 });
  const driver = new Driver(page);
  for (const [name, check] of Object.entries({ ...valueChecks, ...viewChecks, ...overviewChecks })) {
    if (name.includes(word)) await check(driver, expected).then(() => console.log(`passed: ${name}`), error => fail(name, error));
  }
} finally {
  await browser.close();
}
