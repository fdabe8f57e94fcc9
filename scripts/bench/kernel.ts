// examples/kernel with the dispatcher, against the same kernel with its scheduler in C.
import Fraction from 'fraction.js';
import { markdownTable } from '../../firmware-protocol/generate/reference-page.ts';
import { Random } from '../../host/cases/random.ts';
import type { TaskSet } from '../../host/model/tasks.ts';
import { planKernel } from '../../host/operations/kernel/plan.ts';
import { CLOCK_HZ, ENTRY_CYCLES, RETURN_CYCLES } from '../kernel/machine.ts';
import { CORTEX_M0PLUS } from '../kernel/processor.ts';
import { shown } from './figures.ts';

const LOAD = 0.6;
const TARGET_TASKS = 32;

const logUniform = (random: Random, low: number, high: number): number =>
  Math.round(low * (high / low) ** (random.word() / 2 ** 32));

/** In microseconds. */
const PERIODS = {
  '1, 2, 5, 10 or 20 ms': (random: Random) => random.pick([1000, 2000, 5000, 10_000, 20_000]),
  '2 to 20 ms': (random: Random) => logUniform(random, 2000, 20_000),
  '1 to 100 ms': (random: Random) => logUniform(random, 1000, 100_000),
};

export type Periods = keyof typeof PERIODS;

const PLATFORMS = {
  software: { scheduler: 'software', design: 'compact' },
  compact: { scheduler: 'hardware', design: 'compact' },
  live: { scheduler: 'hardware', design: 'live' },
} as const;

type Scheduler = keyof typeof PLATFORMS;
const DESIGNS = ['compact', 'live'] as const;

export interface KernelCost {
  cyclesPerJob: number;
  busWaitsPerJob: number;
  worstLatency: number;
  /** Of all tasks but the one that runs away. */
  misses: number;
  compiler: string;
}

export type KernelRow = { periods: Periods; tasks: number } & Record<Scheduler, KernelCost>;

export interface KernelFigures {
  microseconds: number;
  rows: KernelRow[];
  /** The sets of 32 again, with the task of the shortest period never ending its job. */
  runaways: KernelRow[];
}

export function benchSet(periods: Periods, count: number): TaskSet {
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
  scheduler: Scheduler,
  microseconds: number,
  runaway?: string,
): Promise<KernelCost> {
  const plan = planKernel(set, CORTEX_M0PLUS, { until: new Fraction(microseconds), runaway });
  const { tasks, kernelCycles, busWaits, worstLatency, compiler } = await CORTEX_M0PLUS.run(
    plan,
    PLATFORMS[scheduler],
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

export async function measureKernel(
  counts = [4, 8, 16, TARGET_TASKS, 64],
  microseconds = 100_000,
): Promise<KernelFigures> {
  const measure = async (periods: Periods, tasks: number, runaway?: string): Promise<KernelRow> => {
    const cost = (scheduler: Scheduler): Promise<KernelCost> =>
      kernelCost(benchSet(periods, tasks), scheduler, microseconds, runaway);
    return {
      periods,
      tasks,
      software: await cost('software'),
      compact: await cost('compact'),
      live: await cost('live'),
    };
  };
  const figures: KernelFigures = { microseconds, rows: [], runaways: [] };
  for (const periods of Object.keys(PERIODS) as Periods[]) {
    for (const tasks of counts) figures.rows.push(await measure(periods, tasks));
    if (counts.includes(TARGET_TASKS)) figures.runaways.push(await measure(periods, TARGET_TASKS, '0'));
  }
  return figures;
}

const MEASURES = { cyclesPerJob: 'kernel cycles', worstLatency: 'worst latency' } as const;
type Measure = keyof typeof MEASURES;

const ratios = (rows: KernelRow[], measure: Measure): number[] =>
  rows.flatMap((row) => DESIGNS.map((design) => row.software[measure] / row[design][measure]));

const missesIn = (rows: KernelRow[], scheduler: Scheduler): number =>
  rows.reduce((sum, row) => sum + row[scheduler].misses, 0);

function softwareWins(rows: KernelRow[]): string {
  const verdicts = (Object.keys(MEASURES) as Measure[]).map((measure) => {
    const least = (row: KernelRow): number => Math.min(...ratios([row], measure));
    const described = (row: KernelRow): string => `${row.tasks} tasks of ${row.periods}`;
    const won = rows.filter((row) => least(row) < 1);
    if (won.length > 0)
      return `In ${MEASURES[measure]} it beats a design with ${won.map(described).join('; ')}.`;
    const closest = rows.reduce((best, row) => (least(row) < least(best) ? row : best));
    return `In ${MEASURES[measure]} it wins no row, and comes closest, at ${shown(least(closest), 1)} times, with ${described(closest)}.`;
  });
  return verdicts.join('\n  ');
}

export function kernelSection({ microseconds, rows, runaways }: KernelFigures): string {
  const cells = (row: KernelRow, measure: Measure): string[] => [
    shown(row.software[measure]),
    ...DESIGNS.map(
      (design) =>
        `${shown(row[design][measure])} (${shown(row.software[measure] / row[design][measure], 1)}×)`,
    ),
  ];
  const table = markdownTable(
    [
      'Periods',
      'Tasks',
      'Cycles a job: software',
      '`compact`',
      '`live`',
      'Worst latency: software',
      '`compact`',
      '`live`',
    ],
    rows.map((row) => [row.periods, row.tasks, ...cells(row, 'cyclesPerJob'), ...cells(row, 'worstLatency')]),
  );
  const waits = rows.flatMap((row) => DESIGNS.map((design) => row[design].busWaitsPerJob));
  const misses = (of: KernelRow[]): string =>
    `${missesIn(of, 'software')} with software, ${DESIGNS.map((design) => `${missesIn(of, design)} with \`${design}\``).join(' and ')}`;
  return `## A kernel with and without the dispatcher

[The example kernel](../examples/kernel) runs periodic tasks for ${shown(microseconds / 1000)} ms on an emulated Cortex-M0+ at ${CLOCK_HZ / 1e6} MHz (rp2040js), with the
exported Verilog simulated on the same clock. The tasks use ${shown(100 * LOAD)}% of the processor, all start together, and are due at the end of
their periods. Periods in a range are log-uniform. Both sides are built by ${rows[0]?.software.compiler} with \`-O2\`.

${table}

- **Cycles a job** are all that are neither a task's own work nor sleep: interrupts, switches, calls and bus waits. **Latency** is in
  cycles, from the release of a job that should preempt to its first instruction. In brackets is software's figure over the design's.
- **The software** has the same context switch, budgets and admission test. It is tickless, and like the dispatcher it interrupts a job
  only for one that should preempt it. Its timer has no wait states. Its queues are sorted lists, searched from the last insertion,
  which suits up to 32 tasks. With 64 unrelated periods, a heap of timers could lower its figures somewhat.
- **Where software wins.** It needs no FPGA and no logic cells. ${softwareWins(rows)}
- **What limits the ratio** is the context switch, which both sides pay, so it is lowest where most jobs preempt. In a
  stretch with no idling it can be lower than over the whole run. Of the dispatcher's cycles, only
  ${shown(Math.min(...waits))} to ${shown(Math.max(...waits))} a job are spent waiting for it.
- **Misses:** ${misses(rows)}. In the sets of ${TARGET_TASKS}, while the task with the shortest period never
  ends its job, the other tasks miss ${misses(runaways)}.
- rp2040js takes no time for an exception, so ${ENTRY_CYCLES} cycles are added to enter one, as in Arm's manual, and ${RETURN_CYCLES} to leave it, which is
  our estimate. RAM has no wait states.`;
}
