// The test of a system on a chip that has just been loaded: a few threads, of which one never ends its job.
import Fraction from 'fraction.js';
import type { WorkOptions } from '../../../base/work.ts';
import type { Device } from '../../../driver/device.ts';
import { findCompiler } from '../../../toolchain/riscv-compiler.ts';
import { planKernel } from '../plan.ts';
import { socProcessor } from './processor.ts';
import { socOf } from './program.ts';

const RUNAWAY = 'runaway';
/** In microseconds. So few jobs that the slowest UART drains their trace. */
const TASKS = [
  { name: 'fast', wcet: 500, period: 4000, deadline: 2000 },
  { name: RUNAWAY, wcet: 1500, period: 7000 },
  { name: 'slow', wcet: 6000, period: 17_000 },
];

export interface ThreadTrial {
  milliseconds: number;
  /** Of the threads that do end. */
  jobs: number;
  missed: number;
  decisions: number;
  kernelCycles: number;
  worstLatencyCycles: number | null;
  /** From the model. */
  difference: string | null;
}

export async function tryThreads(
  device: Device,
  milliseconds: number,
  work: WorkOptions,
): Promise<ThreadTrial> {
  const processor = socProcessor(await socOf(device, await findCompiler(work.signal)), 'hardware');
  const plan = planKernel({ tasks: TASKS, unit: 'us' }, processor, {
    until: new Fraction(1000 * milliseconds),
    runaway: RUNAWAY,
  });
  const { tasks, kernelCycles, worstLatency, checked } = await processor.run(
    plan,
    { scheduler: 'hardware', design: device.info.design },
    work,
  );
  const others = tasks.filter((_, id) => TASKS[id]?.name !== RUNAWAY);
  return {
    milliseconds,
    jobs: others.reduce((sum, { completed }) => sum + completed, 0),
    missed: others.reduce((sum, { missed }) => sum + missed, 0),
    decisions: checked?.decisions ?? 0,
    kernelCycles,
    worstLatencyCycles: worstLatency,
    difference: checked?.difference?.message ?? null,
  };
}
