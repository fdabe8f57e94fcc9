// The working tree as it is, got in each of the ways that users get it. None touches the checkout.
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../host/base/paths.ts';
import { runChecked } from '../../host/toolchain/native-tool.ts';

export const PLACES = ['clone', 'tarball', 'git-url'] as const;
export type Place = (typeof PLACES)[number];

async function commitAll(cwd: string): Promise<void> {
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Snapshot']])
    await runChecked('git', args, { cwd });
}

async function snapshot(folder: string): Promise<void> {
  const listed = await runChecked('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: packagePath(),
  });
  for (const file of listed.split('\0'))
    if (file && existsSync(packagePath(file))) cpSync(packagePath(file), join(folder, file));
  await commitAll(folder);
}

async function pack(cwd: string): Promise<string> {
  symlinkSync(packagePath('node_modules'), join(cwd, 'node_modules'));
  return join(cwd, (await runChecked('npm', ['pack', '--silent'], { cwd })).trim());
}

/** Gives a new folder inside `folder`, in which `npx edf` works. It is a git repository with nothing to commit. */
export async function install(place: Place, folder: string): Promise<string> {
  const [origin, cwd] = [join(folder, 'origin'), join(folder, 'project')];
  await snapshot(origin);
  if (place === 'clone') {
    await runChecked('git', ['clone', origin, cwd]);
    // The README's first command, which installs and builds.
    await runChecked('npm', ['start'], { cwd });
    return cwd;
  }
  const source = place === 'tarball' ? await pack(origin) : `git+${pathToFileURL(origin)}`;
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(cwd, '.gitignore'), 'node_modules\n');
  await runChecked('npm', ['install', '--prefer-offline', source], { cwd });
  await commitAll(cwd);
  return cwd;
}

/** Takes such a folder back to how `install` gave it. */
export async function restore(cwd: string): Promise<void> {
  await runChecked('git', ['reset', '--hard'], { cwd });
  await runChecked('git', ['clean', '-ffdx', '--exclude=/node_modules', '--exclude=/dist'], { cwd });
}
