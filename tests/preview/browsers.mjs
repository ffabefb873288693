// Starts the system's Chromium or Firefox, headless, without a GPU and with no network.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import puppeteer from 'puppeteer-core';

import { chromiumFlags } from '../web/chromium.mjs';

// Puppeteer turns most of Firefox's own traffic off. These do the rest, and then the browser is offline.
const firefoxPreferences = {
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'browser.region.network.url': '',
  'dom.push.connection.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'extensions.systemAddon.update.enabled': false,
  'messaging-system.rsexperimentloader.enabled': false,
  'app.normandy.enabled': false,
  'browser.newtabpage.enabled': false,
  'dom.ipc.processPrelaunch.enabled': false,
  'gfx.webrender.software': true,
};

export function launch(program) {
  const executablePath = process.env.PATH.split(delimiter).map(folder => join(folder, program)).find(existsSync);
  const timeout = 300_000; // A first start on a busy machine can take longer than Puppeteer's 30 s.
  return puppeteer.launch(program.startsWith('firefox')
    ? { executablePath, timeout, browser: 'firefox', extraPrefsFirefox: firefoxPreferences, args: ['--offline'] }
    : { executablePath, timeout, args: [...chromiumFlags, '--disable-gpu'], pipe: true, ignoreDefaultArgs: ['--hide-scrollbars'] });
}
