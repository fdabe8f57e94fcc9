// A task set as threads of examples/kernel. What differs between processors is behind `Processor`.
import type { Design } from '../../../firmware-protocol/registers.ts';
import type { WorkOptions } from '../../base/work.ts';
import type { Lane } from '../run/run.ts';
import type { KernelPlan, KernelTraits } from './plan.ts';
import type { Watched } from './watcher.ts';

export interface Scheduling {
  scheduler: 'hardware' | 'software';
  /** Software takes only the admission test from its export. */
  design: Design;
}

/** Times are in cycles. */
export interface KernelRun extends Watched {
  /** By the kernel's own reports, for each task. Null if some were lost. */
  overruns: number[] | null;
  interrupts: number;
  /** All that are neither work nor idle. */
  kernelCycles: number;
  /** Of those. */
  busWaits: number;
  /** Empty unless they were asked for. */
  lanes: Lane[];
  compiler: string;
}

export interface Processor extends KernelTraits {
  /** Builds the plan's program for it, runs that, and watches what it executes. */
  run(plan: KernelPlan, how: Scheduling & { keepsLanes?: boolean }, work?: WorkOptions): Promise<KernelRun>;
}

export function describeProcessor({ name, clockHz }: KernelTraits): string {
  return `${name} at ${clockHz / 1e6} MHz`;
}
