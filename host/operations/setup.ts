// A toolset is installed under another name, tried, and then renamed. So there is all of it or nothing,
// whatever is interrupted or runs at the same time.
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { ToolError } from '../base/errors.ts';
import { describeSystemError, isSystemError } from '../base/output-file.ts';
import { renamePatiently } from '../base/rename.ts';
import type { WorkOptions } from '../base/work.ts';
import { digest } from '../toolchain/cache.ts';
import {
  type Installation,
  installationOf,
  isPresent,
  packagesOf,
  runInstalled,
} from '../toolchain/installation.ts';
import { lastLines } from '../toolchain/native-tool.ts';
import { findPython, installPackages, makeEnvironment } from '../toolchain/python.ts';
import { findGcc, tryCompiler, ZIG } from '../toolchain/riscv-compiler.ts';

export interface SetupResult {
  folder: string;
  packages: Record<string, string>;
  /** `present`: it was whole already. `repaired`: it was damaged, and has been replaced. */
  outcome: 'installed' | 'present' | 'repaired';
}

const INVENTORY = 'inventory.sha256';

/** Names and sizes tell of a cleaner or a full disk, without reading it all. */
async function inventoryOf(installation: Installation): Promise<string> {
  const folder = packagesOf(installation);
  const names = (await readdir(folder, { recursive: true })).filter((name) => !name.includes('__pycache__'));
  const sizeOf = async (name: string): Promise<[string, number]> => {
    const found = await stat(join(folder, name));
    return [name, found.isFile() ? found.size : 0];
  };
  return digest(await Promise.all(names.sort().map(sizeOf)));
}

async function tryPrograms(installation: Installation, { signal, onProgress }: WorkOptions): Promise<void> {
  for (const [command, { trial }] of Object.entries(installation.toolset.programs)) {
    onProgress?.({ step: `Trying ${command}` });
    const { failure, log } = await runInstalled(installation, { command, args: trial, files: {} }, signal);
    if (failure !== undefined)
      throw new ToolError(`${command} does not run on this system: ${lastLines(log, 1) || failure}`);
  }
}

async function isWhole(installation: Installation, signal?: AbortSignal): Promise<boolean> {
  if (!isPresent(installation)) return false;
  try {
    const recorded = await readFile(join(installation.folder, INVENTORY), 'utf8');
    await tryPrograms(installation, { signal });
    return recorded === (await inventoryOf(installation));
  } catch {
    signal?.throwIfAborted();
    return false;
  }
}

const remove = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 5 });

/** A draft's name holds its machine and process, since a home folder can be shared between machines. */
const DRAFT = `.part-${digest(hostname()).slice(0, 8)}-`;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Those of a process that was killed outright. */
async function removeAbandonedDrafts(folder: string): Promise<void> {
  const prefix = `${basename(folder)}${DRAFT}`;
  for (const name of await readdir(dirname(folder)).catch(() => [])) {
    if (name.startsWith(prefix) && !isRunning(Number.parseInt(name.slice(prefix.length), 10)))
      await remove(join(dirname(folder), name));
  }
}

/** Leaves one that another process has finished meanwhile, and which a build may already be using. */
async function putInPlace(draft: string, installation: Installation, signal?: AbortSignal): Promise<void> {
  const { folder } = installation;
  if (existsSync(folder)) {
    if (await isWhole(installation, signal)) return;
    // If this fails, so does the next step, unless another process has been quicker.
    await renamePatiently(folder, `${draft}-damaged`).catch(() => undefined);
  }
  await renamePatiently(draft, folder).catch(async (error: unknown) => {
    if (!(await isWhole(installation, signal))) throw error;
  });
}

async function install(installation: Installation, work: WorkOptions): Promise<void> {
  const { toolset, folder } = installation;
  work.onProgress?.({ step: 'Looking for Python' });
  const python = await findPython(toolset.python, work.signal);
  await mkdir(dirname(folder), { recursive: true });
  const workspace = await mkdtemp(`${folder}${DRAFT}${process.pid}-`);
  try {
    const draft = { toolset, folder: join(workspace, 'new') };
    await mkdir(draft.folder);
    work.onProgress?.({ step: `Making a private environment with Python ${python.version}` });
    await makeEnvironment(python, draft, work.signal);
    await installPackages(draft, work);
    await tryPrograms(draft, work);
    await writeFile(join(draft.folder, INVENTORY), await inventoryOf(draft));
    work.signal?.throwIfAborted();
    await putInPlace(draft.folder, installation, work.signal);
  } finally {
    await remove(workspace);
  }
}

export async function setUp(installation: Installation, work: WorkOptions): Promise<SetupResult> {
  const { toolset, folder } = installation;
  const result = { folder, packages: toolset.packages };
  try {
    await removeAbandonedDrafts(folder);
    const wasThere = existsSync(folder);
    if (wasThere && (await isWhole(installation, work.signal))) return { ...result, outcome: 'present' };
    await install(installation, work);
    return { ...result, outcome: wasThere ? 'repaired' : 'installed' };
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new ToolError(
      `cannot install into ${dirname(folder)}: ${describeSystemError(error)}`,
      'Set EDF_DATA_DIR to a folder that you can write.',
    );
  }
}

/** Installs one unless the user has a GCC that will do, and then `folder` is null. */
export async function setUpCompiler(work: WorkOptions): Promise<{ name: string; folder: string | null }> {
  const gcc = await findGcc(work.signal);
  if (gcc) return { name: gcc.name, folder: null };
  const { folder } = await setUp(installationOf('compiler'), work);
  work.onProgress?.({ step: "Building the compiler's library" });
  const fault = await tryCompiler(ZIG, work.signal);
  if (fault !== undefined) throw new ToolError(`${ZIG.name} does not run on this system: ${fault}`);
  return { name: ZIG.name, folder };
}
