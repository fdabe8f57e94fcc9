// Other people's tools from PyPI, installed as their users do it: a virtual environment, and pip.
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { packagePath } from '../../host/base/paths.ts';
import { inScratchFolder, runChecked } from '../../host/toolchain/native-tool.ts';
import { findPython } from '../../host/toolchain/python.ts';

const VERSIONS = packagePath('scripts', 'rigs', 'python-versions.txt');
/** The oldest that all of those versions accept. */
const LEAST_PYTHON = '3.11';

export function pinnedVersion(name: string): string {
  const version = new RegExp(`^${name}==(.+)$`, 'm').exec(readFileSync(VERSIONS, 'utf8'))?.[1];
  if (version === undefined) throw new Error(`${VERSIONS} has no ${name}`);
  return version;
}

/** Gives the environment of a shell in which they are active, so that `python` and their commands are on its PATH. */
export async function installPython(packages: string[], folder: string): Promise<NodeJS.ProcessEnv> {
  await runChecked((await findPython(LEAST_PYTHON)).command, ['-m', 'venv', folder]);
  const PATH = `${join(folder, 'bin')}${delimiter}${process.env.PATH}`;
  const env = { ...process.env, PATH, VIRTUAL_ENV: folder, PYTHONDONTWRITEBYTECODE: '1' };
  await runChecked('pip', ['install', '--no-input', '--constraint', VERSIONS, ...packages], { env });
  return env;
}

export function withPython<T>(packages: string[], use: (env: NodeJS.ProcessEnv) => Promise<T>): Promise<T> {
  return inScratchFolder({}, async (folder) => use(await installPython(packages, folder)));
}
