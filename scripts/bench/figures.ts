import { availableParallelism, cpus } from 'node:os';
import type { Usage } from '../../host/boards/placer-log.ts';

export function shown(value: number, decimals = 0): string {
  return value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export const ofAll = ({ used, available }: Usage): string => `${shown(used)} of ${shown(available)}`;

export const describeMachine = (): string =>
  `Timings are from ${availableParallelism()} cores (${cpus()[0]?.model.trim()}) and Node ${process.versions.node}.`;
