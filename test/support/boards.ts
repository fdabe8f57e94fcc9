import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { connectSimulated } from '../../host/connection/simulated.ts';
import { plugInto } from '../../host/targets/simulated-port.ts';
import { BUILDS, virtualBoard } from './compile-first.ts';
import { scratchFolder } from './edf.ts';

export { behindNoise } from '../verification/noise.ts';
export { BUILDS, virtualBoard };

/** Connects to anything with `exchange`, until the test ends. */
export async function connectTo(board, timing = undefined) {
  const connection = await connectSimulated(plugInto(board), 'virtual', timing);
  onTestFinished(() => connection.link.close());
  return connection;
}

export async function connected(options) {
  return connectTo(await virtualBoard(options));
}

/** A copy of hdl/ with one change. */
export function editedHdl(path, from, to) {
  const folder = join(scratchFolder(), 'hdl');
  cpSync(packagePath('hdl'), folder, { recursive: true });
  const text = readFileSync(join(folder, path), 'utf8');
  expect(text).toContain(from);
  writeFileSync(
    join(folder, path),
    text.replace(from, () => to),
  );
  return folder;
}

/** Retries come quickly, so that a noisy test does not spend its time waiting. */
export const IMPATIENT = { silenceMs: 4, giveUpMs: 5000 };
