// The figures of a run, in the file's own unit and names.
import type { DesignName } from '../../designs/index.ts';
import type { Origin } from '../../driver/device.ts';
import type { Reading, ReadTaskSet } from '../../input/sets/reading.ts';
import { patternOfRun } from '../../model/analysis/pattern.ts';
import type { Verdict } from '../../model/analysis/verdict.ts';
import { type TimeUnit, toNumber } from '../../model/time.ts';
import type { TaskTally } from '../run/run.ts';
import type { Checked, KernelRun, Scheduling, Timers, Trial } from './kernel.ts';
import { type KernelPlan, type KernelTraits, type Thread, TIME_BITS } from './plan.ts';
import { kernelVerdict } from './verdict.ts';

/** Times are in `unit`, but for those whose names say cycles. */
export interface KernelResult {
  target: KernelTraits['target'];
  scheduler: Scheduling['scheduler'];
  /** Null for software. */
  design: DesignName | null;
  /** Null for hardware. */
  timers: Timers | null;
  /** The software schedulers that were run, the better first. */
  trials: Trial[];
  slots: number;
  timeBits: number;
  until: number;
  unit: TimeUnit;
  runaway: string | null;
  tasks: (TaskTally & { name: string; budget: number; overruns: number | null })[];
  firstMiss: { time: number; task: string } | null;
  /** As in a `RunResult`. */
  pattern: string | null;
  verdict: Verdict;
  reason: string;
  clockHz: number;
  lean: boolean;
  /** A board on which this dispatcher reaches that clock. Null if none is known to, and for software. */
  clockBoard: string | null;
  totalCycles: number;
  workCycles: number;
  idleCycles: number;
  kernelCycles: number;
  interrupts: number;
  switches: number;
  /** Null if no job that should preempt has started. */
  worstLatencyCycles: number | null;
  allowance: { cyclesPerJob: number; cyclesPerPreemption: number; coversAll: boolean };
  reading: Reading;
}

/** On the system on a chip. */
export interface CheckedResult extends Omit<KernelResult, 'target' | 'design' | 'lean'>, Origin {
  soc: true;
  compiler: string;
  agrees: boolean;
  difference: { time: number; message: string } | null;
  /** How far the trace is whole. `agrees`, the latency, `interrupts` and `switches` are of that part. */
  covered: { until: number; share: number; decisions: number };
  traceLost: boolean;
}

/** From cycles to the file's unit. */
export const timeIn =
  ({ cycles }: KernelPlan) =>
  (count: number): number =>
    toNumber(cycles.inverse().mul(count));

export function resultOf(
  set: ReadTaskSet,
  plan: KernelPlan,
  { scheduler, design, lean = false }: Scheduling,
  { run, trials }: { run: KernelRun; trials: Trial[] },
): KernelResult {
  const { tasks, firstMiss, overruns, workCycles, idleCycles, kernelCycles, interrupts, switches } = run;
  const { threads, slots, until, coversAll } = plan;
  const { target, clockHz, builds, allowance } = plan.processor;
  const build = builds.find(
    (known) => known.lean === lean && (lean || known.design === design) && known.slots >= slots,
  );
  const time = timeIn(plan);
  const thread = (index: number): Thread => threads[index] as Thread;
  return {
    target,
    scheduler,
    design: scheduler === 'hardware' ? design : null,
    lean: scheduler === 'hardware' && lean,
    timers: trials[0]?.timers ?? null,
    trials,
    slots,
    timeBits: TIME_BITS,
    until: time(until),
    unit: set.unit ?? 'us',
    runaway: threads.find(({ runsAway }) => runsAway)?.name ?? null,
    tasks: tasks.map(({ worstResponse, ...counts }, index) => ({
      name: thread(index).name,
      ...counts,
      worstResponse: worstResponse && time(worstResponse),
      budget: time(thread(index).budget),
      overruns: overruns?.[index] ?? null,
    })),
    firstMiss: firstMiss && { time: time(firstMiss.time), task: thread(firstMiss.task).name },
    pattern: patternOfRun(plan.exact),
    ...kernelVerdict(
      plan,
      tasks.map(({ missed }) => missed),
    ),
    clockHz,
    clockBoard: (scheduler === 'hardware' && build?.board) || null,
    totalCycles: until,
    workCycles,
    idleCycles,
    kernelCycles,
    interrupts,
    switches,
    worstLatencyCycles: run.worstLatency,
    allowance: { cyclesPerJob: allowance.perJob, cyclesPerPreemption: allowance.perPreemption, coversAll },
    reading: set.reading,
  };
}

export function checkedResultOf(
  result: KernelResult,
  plan: KernelPlan,
  { checked, compiler }: KernelRun,
): CheckedResult {
  const { origin, tracedUntil, decisions, difference } = checked as Checked;
  const time = timeIn(plan);
  return {
    ...result,
    ...origin,
    soc: true,
    compiler,
    agrees: difference === null,
    difference: difference && { ...difference, time: time(difference.time) },
    covered: { until: time(tracedUntil), share: tracedUntil / plan.until, decisions },
    traceLost: tracedUntil < plan.until,
  };
}
