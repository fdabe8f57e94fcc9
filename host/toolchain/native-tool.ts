import { spawn } from 'node:child_process';
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import which from 'which';
import { ToolError } from '../base/errors.ts';
import { type LogWatcher, lineByLine, type ToolResult } from './wasm-tool.ts';

export function isInstalled(tool: string): boolean {
  return which.sync(tool, { nothrow: true }) !== null;
}

export interface NativeResult {
  /** Null if a signal ended it. */
  code: number | null;
  stdout: string;
  /** Both streams, as they came. */
  log: string;
  /** The watcher's reason, if that ended it. */
  stopped?: string | undefined;
}

export interface NativeOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  signal?: AbortSignal | undefined;
  timeoutMs?: number;
  watch?: LogWatcher | undefined;
  /** It starts programs of its own, which an abort must end too. It then has no terminal. */
  hasChildren?: boolean;
}

/** Runs a program without a shell. It resolves whatever the exit code. */
export function runNative(
  tool: string,
  args: string[],
  { cwd, env, signal, timeoutMs, watch, hasChildren = false }: NativeOptions = {},
): Promise<NativeResult> {
  return new Promise((resolve, reject) => {
    const detached = hasChildren && signal !== undefined && process.platform !== 'win32';
    const child = spawn(tool, args, {
      cwd,
      env,
      signal,
      detached,
      timeout: timeoutMs,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const result: Omit<NativeResult, 'code'> = { stdout: '', log: '' };
    const follow = lineByLine(watch);
    const record = (text: string): void => {
      result.log += text;
      const reason = result.stopped === undefined ? follow(text) : undefined;
      if (reason === undefined) return;
      result.stopped = reason;
      child.kill();
    };
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      result.stdout += text;
      record(text);
    });
    child.stderr.setEncoding('utf8').on('data', record);
    child.on('error', (error: NodeJS.ErrnoException) => {
      try {
        if (detached && child.pid) process.kill(-child.pid);
      } catch {
        // They have all ended.
      }
      // The caller may be about to remove what they are writing.
      if (detached && child.pid && signal?.aborted) return;
      const cause =
        error.code === 'ENOENT'
          ? 'is not installed, or not on the PATH'
          : `could not be run: ${error.message}`;
      reject(signal?.aborted ? signal.reason : new ToolError(`${tool} ${cause}`));
    });
    child.on('close', (code) => (signal?.aborted ? reject(signal.reason) : resolve({ code, ...result })));
  });
}

export function lastLines(log: string, count = 12): string {
  return log
    .trimEnd()
    .split(/[\r\n]+/)
    .slice(-count)
    .join('\n');
}

/** Gives its standard output, and throws if it fails. */
export async function runChecked(tool: string, args: string[], options?: NativeOptions): Promise<string> {
  const { code, stdout, log } = await runNative(tool, args, options);
  if (code !== 0) throw new ToolError(`${tool} failed:\n${lastLines(log)}`);
  return stdout;
}

export async function inScratchFolder<T>(
  files: Record<string, string | Uint8Array>,
  use: (folder: string) => Promise<T>,
): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'edf-hil-'));
  try {
    for (const [name, content] of Object.entries(files)) {
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await writeFile(join(folder, name), content);
    }
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Runs a native tool as a YoWASP one is run: files in, files out. */
export function runOnFiles(
  tool: string,
  args: string[],
  inputs: Record<string, string | Uint8Array>,
  options: Pick<NativeOptions, 'env' | 'signal' | 'watch'> = {},
): Promise<ToolResult> {
  return inScratchFolder(inputs, async (cwd) => {
    const { code, log, stopped } = await runNative(tool, args, { ...options, cwd });
    const files: Record<string, Uint8Array> = {};
    for (const entry of await readdir(cwd, { withFileTypes: true }))
      if (entry.isFile()) files[entry.name] = await readFile(join(cwd, entry.name));
    const failure = stopped ?? (code === 0 ? undefined : `exit code ${code}`);
    return failure === undefined ? { files, log } : { files, log, failure };
  });
}

const VERSION_TIMEOUT_MS = 10_000;

/** Null if it does not say. */
export async function nativeVersion(
  tool: string,
  flag: string,
  signal?: AbortSignal,
): Promise<string | null> {
  const { log } = await inScratchFolder({}, (cwd) =>
    runNative(tool, [flag], { cwd, signal, timeoutMs: VERSION_TIMEOUT_MS }),
  );
  return versionIn(log);
}

export function versionIn(log: string): string | null {
  return /(?:\(Version (?:nextpnr-)?| v(?=\d))([\w.+~-]+)/.exec(log)?.[1] ?? null;
}
