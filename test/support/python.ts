import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { installPython } from '../../scripts/rigs/python.ts';

/** Installs these packages from PyPI for a file of tests. Gives the `env` in which they are active, once its tests run. */
export function pythonWith(packages) {
  const env = {};
  let folder = '';
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'edf-python-'));
    Object.assign(env, await installPython(packages, folder));
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return env;
}
