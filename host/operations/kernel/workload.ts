// The program that runs a plan's threads, and what it tells the host. workload.c is its main.
import { readFileSync } from 'node:fs';
import { DISPATCHER, NOTICES } from '../../../firmware-protocol/dispatcher.ts';
import { unpack } from '../../../firmware-protocol/fields.ts';
import { InputError, ToolError } from '../../base/errors.ts';
import { packagePath } from '../../base/paths.ts';
import type { KernelPlan } from './plan.ts';

/** By the value of `enum edf_result`. */
const BAD_TIME = 3;
const REFUSALS: Record<number, string> = {
  [BAD_TIME]: 'that is longer than its deadline',
  4: 'a deadline could then be missed',
  5: 'the admission test gave up',
  6: 'a deadline could then be missed for the time that the dispatcher takes',
};

/**
 * Text by file name. A processor adds `work` and `work_for_ever`, whose cycles only it can count.
 * `unit` is the cycles in the scheduler's unit of time.
 */
export function workloadOf({ threads, processor }: KernelPlan, unit = 1): Record<string, string> {
  const rows = threads.map(({ name, wcet, budget, period, deadline, offset, runsAway }) => {
    if ([period, deadline, offset].some((time) => time % unit !== 0))
      throw new RangeError(`the times of ${name} are not whole units of ${unit} cycles`);
    const times = Object.entries({ budget, period, deadline, offset })
      .map(([field, cycles]) => `.${field} = ${Math.ceil(cycles / unit)}`)
      .join(', ');
    return `  {{${times}}, ${runsAway ? 'work_for_ever' : 'work'}, ${wcet - processor.shortestJob}, 0},\n`;
  });
  return {
    'workload.c': readFileSync(packagePath('host', 'operations', 'kernel', 'workload.c'), 'utf8'),
    'tasks.h': `static struct kernel_task tasks[] = {\n${rows.join('')}};\n`,
  };
}

/** For the compiler. These tasks use no spare time and ask for no used time, so software does not pay for either. */
export const BUDGETS_ONLY = '-DKERNEL_BUDGETS_ONLY';

/** Whose stack a stack pointer is in. `stacks` is that variable's address, and `stackBytes` the value of `stack_bytes`. */
export function taskAt(sp: number, stacks: number, stackBytes: number): number {
  return Math.floor((sp - 1 - stacks) / stackBytes);
}

export class AdmissionError extends InputError {}

/** Why the program has halted. `word` reads one of its variables. With `judgesAtOnce`, no one task is to blame. */
export function refusalOf(
  { file, threads, processor: { clockHz } }: KernelPlan,
  word: (name: string) => number,
  { judgesAtOnce = false } = {},
): Error {
  const [thread, why] = [threads[word('created')], REFUSALS[word('refusal')]];
  if (!thread || !why) return new ToolError(`the kernel halted, with result ${word('refusal')}`);
  const microseconds = (cycles: number): string => `${Number(((cycles * 1e6) / clockHz).toFixed(2))} us`;
  const load = (time: 'wcet' | 'budget'): string =>
    `${(100 * threads.reduce((sum, each) => sum + each[time] / each.period, 0)).toFixed(1)}%`;
  const advice = `The budgets take ${load('budget')} of the processor, and the wcets ${load('wcet')}. Admission ignores offsets; \`edf run\` has no admission.`;
  if (judgesAtOnce && word('refusal') !== BAD_TIME)
    return new AdmissionError(`admission refuses these tasks: ${why.replace(' then ', ' ')}`, {
      file,
      advice,
    });
  return new AdmissionError(
    `the kernel refuses ${thread.name}, whose budget is ${microseconds(thread.budget)} for a wcet of ${microseconds(thread.wcet)}: ${why}`,
    { file, line: thread.line, advice },
  );
}

/** For each task, or null if a report was lost. `call` runs one of the program's functions. */
export function countOverruns({ threads }: KernelPlan, call: (name: string) => number): number[] | null {
  const counts = Array<number>(threads.length).fill(0);
  for (let word = call('next_report'); word !== 0; word = call('next_report')) {
    const { task, notice, lost } = unpack(DISPATCHER.report.fields, word);
    if (lost) return null;
    if (notice === NOTICES.overrun.code) counts[task] = (counts[task] ?? 0) + 1;
  }
  return counts;
}
