import { availableParallelism, cpus } from 'node:os';

export function shown(value: number, decimals = 0): string {
  return value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export const describeMachine = (): string =>
  `Timings are from ${availableParallelism()} cores (${cpus()[0]?.model.trim()}) and Node ${process.versions.node}.`;
