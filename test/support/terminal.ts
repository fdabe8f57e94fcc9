import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { isInstalled } from '../../host/toolchain/native-tool.ts';
import { EDF, scratchFolder } from './edf.ts';

/** A deep test fails without its tools; it never skips. */
export function needs(...tools) {
  const missing = tools.filter((tool) => !isInstalled(tool));
  if (missing.length > 0) throw new Error(`this test needs ${missing.join(', ')}; see docs/development.md`);
}

function child(program, args, options) {
  const process = spawn(program, args, options);
  process.stdin.on('error', () => {});
  onTestFinished(() => void process.kill());
  return process;
}

/** A pseudo-terminal. What the host writes to `path` comes out of `from`, and `to` goes back. */
export async function pseudoTerminal() {
  needs('socat');
  const cwd = scratchFolder();
  const socat = child('socat', ['PTY,link=port,rawer', 'STDIO'], { cwd });
  const path = join(cwd, 'port');
  while (!existsSync(path)) await sleep(10);
  return { path, from: socat.stdout, to: socat.stdin, unplug: () => socat.kill() };
}

/** A program's standard input and output behind a pseudo-terminal, with each reply held back for `delayMs`. */
export async function behindTerminal(program, args, delayMs = 0) {
  const terminal = await pseudoTerminal();
  const board = child(program, args);
  terminal.from.pipe(board.stdin);
  board.stdout.on('data', (bytes) => setTimeout(() => terminal.to.write(bytes), delayMs));
  return { ...terminal, board };
}

export async function emulated(args, delayMs = 0) {
  const terminal = await behindTerminal(process.execPath, [EDF, 'emulate', ...args], delayMs);
  await new Promise((resolve, reject) => {
    terminal.board.stderr.on('data', (text) => String(text).includes('ready:') && resolve(undefined));
    terminal.board.on('exit', (code) => reject(new Error(`edf emulate ended with ${code}`)));
  });
  return terminal;
}
