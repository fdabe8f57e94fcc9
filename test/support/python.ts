import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { interpreterOf, packagesOf } from '../../host/toolchain/installation.ts';
import { findPython, installPackages, makeEnvironment } from '../../host/toolchain/python.ts';

/** Installs exactly these packages from PyPI for a file of tests. Gives a function that runs a script from JSON to JSON. */
export function pythonWith(packages, leastVersion) {
  const installation = { toolset: { packages }, folder: mkdtempSync(join(tmpdir(), 'edf-python-')) };
  beforeAll(async () => {
    await makeEnvironment(await findPython(leastVersion), installation);
    await installPackages(installation, {});
  });
  afterAll(() => rmSync(installation.folder, { recursive: true, force: true }));
  const env = { ...process.env, PYTHONPATH: packagesOf(installation) };
  return (script, input) =>
    JSON.parse(
      execFileSync(interpreterOf(installation), ['-B', script], { env, input: JSON.stringify(input) }),
    );
}
