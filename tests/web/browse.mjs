// browse.mjs SCRIPT [ARGUMENT...]: runs a module of this folder in headless Chromium, with WebGL and WebGPU in software.
// Its default export gets the arguments. It can fetch the files of the current folder, and write them by PUT.
import { spawn } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

import { chromiumFlags } from './chromium.mjs';

const [script, ...words] = process.argv.slice(2);
const page = `<!DOCTYPE html>
<script type="importmap">{"imports": {"three": "/tests/node_modules/three/build/three.module.js"}}</script>
<script type="module">
  const end = body => fetch('/', { method: 'POST', body });
  import('/tests/web/${script}')
    .then(module => module.default(${JSON.stringify(words).replaceAll('<', '\\u003c')}))
    .then(() => end(''), error => end(String(error.stack ?? error)));
</script>`;

let failure = 'Chromium ended before the script did';
const server = createServer(async (request, response) => {
  const path = decodeURIComponent(new URL(request.url, 'http://127.0.0.1').pathname);
  try {
    if (path.includes('..')) throw new Error('outside the folder');
    if (request.method === 'POST') {
      failure = String(await buffer(request));
      browser.kill();
    } else if (request.method === 'PUT') {
      await writeFile(`.${path}`, await buffer(request));
    } else {
      const file = path.startsWith('/tests/') ? new URL(`../..${path}`, import.meta.url) : `.${path}`;
      response.setHeader('Content-Type', path === '/' ? 'text/html' : /\.m?js$/.test(path) ? 'text/javascript' : 'application/octet-stream');
      response.write(path === '/' ? page : await readFile(file));
    }
  } catch {
    response.statusCode = 404;
  }
  response.end();
});
await new Promise(resolve => server.listen(0, '127.0.0.1', resolve));

const flags = [
  ...chromiumFlags, '--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader', '--user-data-dir=profile',
];
const browser = spawn('chromium', [...flags, `http://127.0.0.1:${server.address().port}/`], { stdio: 'ignore', timeout: 300_000 });
browser.on('exit', () => {
  if (failure) console.error(failure);
  process.exit(failure ? 1 : 0);
});
