import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { ToolError } from '../base/errors.ts';
import { packagePath } from '../base/paths.ts';

export interface FileTree {
  [name: string]: FileTree | string | Uint8Array;
}

export interface ToolJob {
  /** The npm package, such as `@yowasp/yosys`. */
  module: string;
  /** A key of that package's `commands`. */
  command: string;
  args: string[];
  files: FileTree;
}

export type WorkerMessage = { log: string } | { files: FileTree; failure?: string };

export interface ToolResult {
  files: FileTree;
  /** Standard output and standard error, as they came. */
  log: string;
  /** Set if the tool failed. The cause is in the log. */
  failure?: string;
}

/** Runs a YoWASP tool to its end. A tool that fails still resolves, so that its log can be kept. */
export function runWasmTool(job: ToolJob, signal?: AbortSignal): Promise<ToolResult> {
  signal?.throwIfAborted();
  const worker = new Worker(packagePath('dist', 'tool-worker.js'), {
    workerData: job,
    execArgv: ['--no-warnings'],
    resourceLimits: { stackSizeMb: 64 },
  });
  let log = '';
  let abort = (): void => undefined;
  return new Promise<ToolResult>((resolve, reject) => {
    abort = () => reject(signal?.reason);
    signal?.addEventListener('abort', abort);
    worker.on('message', (message: WorkerMessage) => {
      if ('log' in message) log += message.log;
      else resolve({ ...message, log });
    });
    worker.on('error', (error) => reject(new ToolError(`${job.command} crashed: ${error.message}`)));
    worker.on('exit', () => reject(new ToolError(`${job.command} ended without a result`)));
  }).finally(() => {
    signal?.removeEventListener('abort', abort);
    void worker.terminate();
  });
}

export function outputBytes({ files }: ToolResult, name: string): Buffer {
  const file = files[name];
  if (typeof file === 'string' || file instanceof Uint8Array) return Buffer.from(file);
  throw new ToolError(`the tool wrote no ${name}`);
}

/** The lines of a log that say why the tool failed. */
export function failureLines({ log, failure }: ToolResult): string {
  const lines = log.split('\n').filter((line) => /\berror:/i.test(line));
  return lines.length > 0 ? lines.slice(0, 10).join('\n') : (failure ?? '');
}

/** Tool versions are pinned exactly, so the manifest gives them without loading the tool. */
export function toolVersion(module: string): string | undefined {
  const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  return module === manifest.name
    ? manifest.version
    : (manifest.dependencies as Record<string, string>)[module];
}
