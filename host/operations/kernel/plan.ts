// From a task set to threads, with their times in cycles.
import Fraction from 'fraction.js';
import { longestOperand } from '../../../firmware-protocol/dispatcher.ts';
import type { Design } from '../../../firmware-protocol/registers.ts';
import { InputError } from '../../base/errors.ts';
import { shortList } from '../../base/text.ts';
import type { WorkOptions } from '../../base/work.ts';
import type { Target } from '../../driver/device.ts';
import { convert } from '../../input/cells/quantity.ts';
import { type ExactTask, exactTasks } from '../../model/exact-tasks.ts';
import type { TaskSet } from '../../model/tasks.ts';
import { type TimeUnit, toNumber } from '../../model/time.ts';
import { type Allowance, type Budgets, budgetsOf, type Times } from './budgets.ts';

export const TIME_BITS = 32;

/** The processor that a plan is for. */
export interface KernelTraits {
  /** As a result names it. */
  target: 'emulated' | Target;
  /** For a sentence: "an emulated Cortex-M0+". */
  name: string;
  clockHz: number;
  /** The numbers of slots that its dispatcher comes in, rising. */
  sizes: readonly number[];
  /** The largest builds of the dispatcher that are known to reach that clock. */
  builds: readonly { board: string; design: Design; lean: boolean; slots: number }[];
  allowance: Allowance;
  /** The cycles that its `work` takes to do nothing. */
  shortestJob: number;
}

/** In cycles. */
interface Task extends Times {
  name: string;
  line: number | undefined;
  offset: number;
}

export interface Thread extends Task {
  budget: number;
  /** Its job never ends. */
  runsAway: boolean;
}

export interface KernelPlan {
  processor: KernelTraits;
  file: string | undefined;
  /** In the set's unit. */
  exact: ExactTask[];
  threads: Thread[];
  slots: number;
  /** The budgets allow for every preemption that there can be. */
  coversAll: boolean;
  /** In cycles. */
  until: number;
  /** In one of the set's units. */
  cycles: Fraction;
  /** The same with smaller budgets, to try if it is refused. */
  leaner: KernelPlan | undefined;
}

function cyclesIn(unit: TimeUnit, clockHz: number): Fraction {
  return convert({ value: new Fraction(clockHz), unit }, 's', 'the unit');
}

function inWholeCycles(
  set: TaskSet,
  exact: ExactTask[],
  cycles: Fraction,
  { clockHz, shortestJob }: KernelTraits,
  { onWarning }: WorkOptions,
): Task[] {
  const rounded: string[] = [];
  const tasks = exact.map(({ name, wcet, period, deadline, releases: [offset] }, index): Task => {
    const { line } = set.tasks[index] ?? {};
    const refuse = (cause: string): never => {
      throw new InputError(cause, { file: set.file, line, advice: '`edf run` and `edf check` can take it.' });
    };
    if (!period || !offset) return refuse(`${name} has no period, and the kernel runs periodic tasks`);
    if (deadline.gt(period))
      refuse(`the deadline of ${name} is longer than its period, which the kernel does not allow`);
    const inCycles = (what: string, time: Fraction, least = 0): number => {
      const [given, longest] = [time.mul(cycles), longestOperand(TIME_BITS)];
      if (given.gt(longest))
        refuse(`the ${what} of ${name} is longer than the kernel's ${(longest / clockHz).toFixed(2)} s`);
      const whole = Math.max(least, toNumber(given.ceil()));
      if (!given.equals(whole)) rounded.push(`the ${what} of ${name}`);
      return whole;
    };
    return {
      name,
      line,
      wcet: inCycles('wcet', wcet, shortestJob),
      period: inCycles('period', period),
      deadline: inCycles('deadline', deadline),
      offset: inCycles('offset', offset),
    };
  });
  if (rounded.length > 0)
    onWarning?.(
      `rounded up to whole cycles, and a wcet to at least ${shortestJob}: ${shortList(rounded, 4)}`,
    );
  return tasks;
}

export function cyclesOfRun(cycles: Fraction): number {
  const length = toNumber(cycles.ceil());
  if (length > 0 && Number.isSafeInteger(length)) return length;
  throw new InputError('--until must be above 0, and below 2^53 cycles');
}

/** `until` is in the set's unit, which is microseconds if it has none. */
export function planKernel(
  set: TaskSet,
  processor: KernelTraits,
  { until, runaway }: { until: Fraction; runaway?: string | undefined },
  work: WorkOptions = {},
): KernelPlan {
  const { file } = set;
  const { sizes, clockHz, allowance } = processor;
  const count = set.tasks.length;
  const slots = sizes.find((size) => size >= count);
  if (!slots) throw new InputError(`has ${count} tasks, and the kernel holds ${sizes.at(-1)}`, { file });
  const cycles = cyclesIn(set.unit ?? 'us', clockHz);
  const exact = exactTasks(set);
  const tasks = inWholeCycles(set, exact, cycles, processor, work);
  if (runaway !== undefined && !tasks.some(({ name }) => name === runaway)) {
    const advice = `Its tasks are ${shortList(tasks.map(({ name }) => name))}.`;
    throw new InputError(`has no task ${runaway} for --runaway`, { file, advice });
  }
  const length = cyclesOfRun(until.mul(cycles));
  const planOf = ([{ budgets, coversAll }, next, ...rest]: [Budgets, ...Budgets[]]): KernelPlan => {
    const threads = tasks.map((task, index) => ({
      ...task,
      budget: budgets[index] as number,
      runsAway: task.name === runaway,
    }));
    const leaner = next && planOf([next, ...rest]);
    return { processor, file, exact, threads, slots, coversAll, until: length, cycles, leaner };
  };
  return planOf(budgetsOf(tasks, allowance));
}
