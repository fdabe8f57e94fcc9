// Times the command as a user runs it.
import { spawnSync } from 'node:child_process';
import { packagePath } from '../../host/base/paths.ts';

export const EDF = packagePath('dist', 'edf.js');
// Not `maxRSS`, which on Linux starts from that of the parent.
const REPORT_MEMORY = `data:text/javascript,import { readFileSync } from 'node:fs';
  process.on('exit', () => console.error(parseInt(readFileSync('/proc/self/status', 'utf8').split('VmHWM:')[1])))`;

export function seconds(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** Loading extra certificates slows every start of Node, which is no cost of ours. */
export const NO_CERTIFICATES = { NODE_EXTRA_CA_CERTS: undefined };

export function node(args: string[], env: object = {}, status = 0): { stdout: string; stderr: string } {
  const plain = { ...process.env, ...NO_CERTIFICATES, ...env };
  const result = spawnSync(process.execPath, args, { encoding: 'utf8', env: plain });
  if (result.status !== status) throw new Error(`node ${args.join(' ')} failed: ${result.stderr}`);
  return result;
}

export interface Cost {
  seconds: number;
  megabytes: number;
}

export function costOf(
  args: (string | number)[],
  { env = {}, status = 0 } = {},
): Cost & { json: Record<string, unknown> } {
  let output = { stdout: '', stderr: '' };
  const taken = seconds(() => {
    output = node(['--import', REPORT_MEMORY, EDF, ...args.map(String), '--json'], env, status);
  });
  return {
    seconds: taken,
    megabytes: Number(output.stderr.trim().split('\n').at(-1)) / 1024,
    json: JSON.parse(output.stdout),
  };
}
