#!/usr/bin/env node
// Runs the program for this system, which lies in native/, as if it had been started directly.
import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const isWindows = process.platform === 'win32';
const native = fileURLToPath(new URL('native', import.meta.url));
const system = `${process.platform}-${process.arch}`;
const systems = readdirSync(native);

/** @param {string} cause */
function fail(cause) {
  console.error(`error: ${cause}`);
  process.exit(1);
}

if (!systems.includes(system)) fail(`this package has lintex for ${systems.join(' and ')}, but not for ${system}`);

// They are caught before the program starts, so that none ends this process and leaves that one running.
/** @type {NodeJS.Signals[]} */
const passedOn = ['SIGINT', 'SIGTERM', 'SIGHUP'];
for (const signal of passedOn) process.on(signal, () => child.kill(signal));

const program = join(native, system, 'bin', isWindows ? 'lintex.exe' : 'lintex');
const child = spawn(program, process.argv.slice(2), { stdio: 'inherit' });
child.on('error', error => fail(`cannot start ${program}: ${error.message}${isWindows ? '' : '; it needs a Linux with glibc'}`));

child.on('exit', (code, signal) => {
  process.exitCode = signal === null ? code ?? 1 : 128 + constants.signals[signal];
  if (signal === null || isWindows || !passedOn.includes(signal)) return;
  // A shell stops its loop only for a program that the signal ended.
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
