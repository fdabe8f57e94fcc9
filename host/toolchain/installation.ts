// Where a toolset lies once it is installed, and how its programs are run.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { digest } from './cache.ts';
import { runOnFiles } from './native-tool.ts';
import { COMPILER_TOOLSET, TOOLSETS, type Toolset, type ToolsetName } from './toolsets.ts';
import type { LogWatcher, ToolResult } from './wasm-tool.ts';

export interface Installation {
  toolset: Toolset;
  folder: string;
}

function dataFolder(): string {
  return resolve(process.env.EDF_DATA_DIR || envPaths('edf-hil', { suffix: '' }).data);
}

/** Named after its versions, so that releases of edf-hil with other ones can live side by side. */
export function installationOf(name: ToolsetName | 'compiler'): Installation {
  const toolset = name === 'compiler' ? COMPILER_TOOLSET : TOOLSETS[name];
  const versions = digest([toolset.packages, process.platform, process.arch]).slice(0, 8);
  return { toolset, folder: join(dataFolder(), 'tools', `${name}-${versions}`) };
}

export const environmentOf = ({ folder }: Installation): string => join(folder, 'python');

/** Not in the environment's own folder, whose name changes when the system's Python is upgraded. */
export const packagesOf = ({ folder }: Installation): string => join(folder, 'packages');

export function interpreterOf(installation: Installation): string {
  const path = process.platform === 'win32' ? ['Scripts', 'python.exe'] : ['bin', 'python'];
  return join(environmentOf(installation), ...path);
}

/** A folder gets its name only when it is whole. Its interpreter is a link, which dangles if that Python is removed. */
export function isPresent(installation: Installation): boolean {
  return existsSync(interpreterOf(installation));
}

/** In place of the scripts that pip writes, which hold the folder's name from before it was whole. */
const LAUNCHER = `
import sys
from importlib.metadata import distributions
packages, command = sys.argv[1:3]
sys.path.insert(0, packages)
sys.argv = sys.argv[2:]
entries = [entry for found in distributions(path=[packages]) for entry in found.entry_points]
sys.exit({entry.name: entry for entry in entries}[command].load()())`;

export interface ProgramJob {
  command: string;
  args: string[];
  files: Record<string, string | Uint8Array>;
}

export function runInstalled(
  installation: Installation,
  { command, args, files }: ProgramJob,
  signal?: AbortSignal,
  watch?: LogWatcher,
): Promise<ToolResult> {
  const program = installation.toolset.programs[command]?.command ?? command;
  const env = {
    ...process.env,
    // Its machine code is compiled once, during the setup.
    YOWASP_CACHE_DIR: join(installation.folder, 'compiled'),
    YOWASP_MOUNT: undefined,
    // Likewise Zig's runtime library. What it keeps of each program goes with the scratch folder.
    ZIG_GLOBAL_CACHE_DIR: join(installation.folder, 'compiled'),
    ZIG_LOCAL_CACHE_DIR: 'zig-cache',
    // A tool that is killed leaves its temporary files, so they go where we tidy up.
    TMPDIR: '.',
  };
  const launch = ['-I', '-B', '-c', LAUNCHER, packagesOf(installation), program];
  return runOnFiles(interpreterOf(installation), [...launch, ...args], files, { signal, watch, env });
}
