// examples/kernel with the dispatcher, against the same kernel with its scheduler in C.
import Fraction from 'fraction.js';
import { Random } from '../../host/cases/random.ts';
import type { TaskSet } from '../../host/model/tasks.ts';
import {
  type Processor,
  runAdmitted,
  type Scheduling,
  TIMERS,
  type Timers,
} from '../../host/operations/kernel/kernel.ts';
import { planKernel } from '../../host/operations/kernel/plan.ts';
import { AdmissionError } from '../../host/operations/kernel/workload.ts';
import { CORTEX_M0PLUS } from '../kernel/processor.ts';
import type { PlacedBuild } from './dispatcher-clocks.ts';

export const LOAD = 0.6;
export const TARGET_TASKS = 32;

const logUniform = (random: Random, low: number, high: number): number =>
  Math.round(low * (high / low) ** (random.word() / 2 ** 32));

/** In microseconds. */
const PERIODS = {
  '1, 2, 5, 10 or 20 ms': (random: Random) => random.pick([1000, 2000, 5000, 10_000, 20_000]),
  '2 to 20 ms': (random: Random) => logUniform(random, 2000, 20_000),
  '1 to 100 ms': (random: Random) => logUniform(random, 1000, 100_000),
};

export type Periods = keyof typeof PERIODS;
export const PERIOD_NAMES = Object.keys(PERIODS) as Periods[];

export interface KernelCost {
  cyclesPerJob: number;
  busWaitsPerJob: number;
  worstLatency: number;
  /** Of all tasks but the one that runs away. */
  misses: number;
  compiler: string;
}

export interface Contest {
  /** Those that admit the set. */
  software: (KernelCost & { timers: Timers })[];
  /** For each build. Null if it has too few slots. */
  hardware: (KernelCost | 'refused' | null)[];
}

export interface KernelRow extends Contest {
  periods: Periods;
  tasks: number;
}

export interface KernelFigures {
  microseconds: number;
  builds: PlacedBuild[];
  rows: KernelRow[];
  /** The sets of 32 again, with the task of the shortest period never ending its job. */
  runaways: KernelRow[];
}

export function benchSet(
  periods: Periods,
  count: number,
): { tasks: { name: string; wcet: number; period: number }[]; unit: 'us' } {
  const random = new Random(1, count);
  const shares = Array.from({ length: count }, () => random.between(50, 150));
  const total = shares.reduce((sum, share) => sum + share);
  const tasks = shares
    .map((share) => ({ share, period: PERIODS[periods](random) }))
    .sort((a, b) => a.period - b.period)
    .map(({ share, period }, index) => ({
      name: `${index}`,
      period,
      wcet: Math.round((period * LOAD * share) / total),
    }));
  return { tasks, unit: 'us' };
}

export async function kernelCost(
  set: TaskSet,
  scheduling: Scheduling,
  microseconds: number,
  runaway?: string,
  processor: Processor = CORTEX_M0PLUS,
): Promise<KernelCost> {
  const plan = planKernel(set, processor, { until: new Fraction(microseconds), runaway });
  const { run } = await runAdmitted(plan, processor, scheduling);
  const { tasks, kernelCycles, busWaits = 0, worstLatency, compiler, checked } = run;
  if (checked && (checked.difference || checked.tracedUntil < plan.until))
    throw new Error(
      `a run is not all as the model has it: ${checked.difference?.message ?? 'trace was lost'}`,
    );
  const others = tasks.filter((_, index) => !plan.threads[index]?.runsAway);
  const jobs = tasks.reduce((sum, { released }) => sum + released, 0);
  return {
    cyclesPerJob: kernelCycles / jobs,
    busWaitsPerJob: busWaits / jobs,
    worstLatency: worstLatency ?? Number.NaN,
    misses: others.reduce((sum, { missed }) => sum + missed, 0),
    compiler,
  };
}

export function refused(error: unknown): 'refused' {
  if (error instanceof AdmissionError) return 'refused';
  throw error;
}

export async function measureKernel(
  builds: PlacedBuild[],
  counts = [4, 8, 16, TARGET_TASKS, 64],
  microseconds = 100_000,
): Promise<KernelFigures> {
  const measure = async (periods: Periods, tasks: number, runaway?: string): Promise<KernelRow> => {
    const cost = (scheduling: Scheduling): Promise<KernelCost> =>
      kernelCost(benchSet(periods, tasks), scheduling, microseconds, runaway);
    const row: KernelRow = { periods, tasks, software: [], hardware: [] };
    for (const timers of TIMERS)
      row.software.push({ timers, ...(await cost({ scheduler: 'software', design: 'compact', timers })) });
    for (const { design, lean, slots, divisor } of builds)
      row.hardware.push(
        tasks > slots ? null : await cost({ scheduler: 'hardware', design, lean, divisor }).catch(refused),
      );
    return row;
  };
  const figures: KernelFigures = { microseconds, builds, rows: [], runaways: [] };
  for (const periods of PERIOD_NAMES) {
    for (const tasks of counts) figures.rows.push(await measure(periods, tasks));
    if (counts.includes(TARGET_TASKS)) figures.runaways.push(await measure(periods, TARGET_TASKS, '0'));
  }
  return figures;
}
