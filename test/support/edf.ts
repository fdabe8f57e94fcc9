import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';

export const EDF = packagePath('dist', 'edf.js');

/** Runs the built command as a user would. `json` parses its output. */
export function edf(args, { env = {}, cwd = undefined, command = EDF } = {}) {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 };
    execFile(process.execPath, [command, ...args.map(String)], options, (error, stdout, stderr) => {
      resolve({
        code: error?.code ?? 0,
        stdout,
        stderr,
        get json() {
          if (!stdout) throw new Error(`edf printed nothing but: ${stderr}`);
          return JSON.parse(stdout);
        },
      });
    });
  });
}

/** A folder that is removed after the test. Its name has a space, as users' folders do. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'edf test '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Lets `npx edf` in that folder find the built command. */
export function linkCommand(folder) {
  const bin = join(folder, 'node_modules', '.bin');
  mkdirSync(bin, { recursive: true });
  symlinkSync(EDF, join(bin, 'edf'));
}

export function scratchFile(name, content) {
  const file = join(scratchFolder(), name);
  writeFileSync(file, content);
  return file;
}

/** A folder of shell scripts that stand in for programs. */
export function standInFolder(scripts) {
  const bin = scratchFolder();
  for (const [name, script] of Object.entries(scripts))
    writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return bin;
}

/** Such scripts, first on the PATH. Gives the options of `edf`. */
export function standIns(scripts) {
  return { env: { PATH: `${standInFolder(scripts)}${delimiter}${process.env.PATH}` }, cwd: scratchFolder() };
}
