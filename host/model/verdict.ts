import { type DemandResult, hyperperiod, utilisation } from './demand.ts';
import type { TickTask } from './periodic.ts';

/** About all time, not only the run. */
export type Verdict = 'schedulable' | 'unschedulable' | 'inconclusive';

/** A run this long without a miss has shown every pattern that the set will ever have. */
export function decisiveLength(tasks: readonly TickTask[]): bigint {
  const settled = tasks.flatMap(({ releases, period, deadline }) =>
    releases.map((release) => release + (period === null ? deadline : 0)),
  );
  return BigInt(Math.max(0, ...settled)) + 2n * hyperperiod(tasks);
}

export function startTogether(tasks: readonly TickTask[]): boolean {
  return new Set(tasks.flatMap(({ releases }) => releases)).size <= 1;
}

export function judge(
  tasks: readonly TickTask[],
  demand: DemandResult,
  run: { until: number; missed: boolean },
): { verdict: Verdict; reason: string } {
  if (utilisation(tasks).gt(1)) return { verdict: 'unschedulable', reason: 'utilisation is above 1' };
  if (run.missed) return { verdict: 'unschedulable', reason: 'a deadline was missed' };
  if (demand.outcome === 'fail' && startTogether(tasks)) {
    return { verdict: 'unschedulable', reason: 'the demand test fails, and all tasks start together' };
  }
  if (demand.outcome === 'pass') return { verdict: 'schedulable', reason: 'the demand test passes' };
  if (run.until >= decisiveLength(tasks)) {
    return {
      verdict: 'schedulable',
      reason: 'no deadline was missed in two hyperperiods after the last start',
    };
  }
  const doubt =
    demand.outcome === 'fail'
      ? 'the demand test fails, but it ignores the offsets'
      : 'the demand test was too long to finish';
  return { verdict: 'inconclusive', reason: `${doubt}, and the run was too short to settle it` };
}
