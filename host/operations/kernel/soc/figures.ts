// From what the monitor has to the figures of a run. Its tally and counters cover all of it, and its trace may not.
import { COUNTS_FROM, MONITOR_LAG } from '../../../../firmware-protocol/soc.ts';
import type { Tally, TraceRecord } from '../../../driver/monitor.ts';
import type { Lane, TaskTally } from '../../run/run.ts';
import type { KernelPlan, Thread } from '../plan.ts';
import { type Watched, Watcher } from '../watcher.ts';

/** The TIME that is the file's time 0. The kernel has started by then, so it makes the first releases as all others. */
export const ORIGIN = COUNTS_FROM - MONITOR_LAG;

/** Of the times `first`, `first + period` and so on. */
const countUpTo = (last: number, first: number, period: number): number =>
  Math.max(0, Math.floor((last - first) / period) + 1);

/** Whatever deadline has passed without a job that ended in time is missed, so none can be overlooked. */
function judge(
  { offset, period, deadline }: Thread,
  tally: Tally,
  until: number,
): TaskTally & { firstMiss: number } {
  const released = countUpTo(until - 1, offset, period);
  const due = countUpTo(until, offset + deadline, period);
  const { punctual, late, unbroken, worstResponse, endedAt } = tally;
  const sinceLast =
    endedAt === null ? 0 : (endedAt - ((ORIGIN + offset + (released - 1) * period) % 2 ** 32)) | 0;
  const missed = due - punctual + Number(released > due && sinceLast > 0);
  const firstMiss = missed > 0 ? offset + unbroken * period + deadline : Number.POSITIVE_INFINITY;
  return { released, completed: punctual + late, missed, worstResponse, firstMiss };
}

export function tallied(
  { threads, until }: KernelPlan,
  tallies: Tally[],
): Pick<Watched, 'tasks' | 'firstMiss'> {
  const judged = threads.map((thread, id) => judge(thread, tallies[id] as Tally, until));
  const time = Math.min(...judged.map(({ firstMiss }) => firstMiss));
  return {
    tasks: judged.map(({ firstMiss: _, ...task }) => task),
    firstMiss: Number.isFinite(time)
      ? { time, task: judged.findIndex(({ firstMiss }) => firstMiss === time) }
      : null,
  };
}

export interface Traced extends Watched {
  interrupts: number;
  overruns: number[];
  lanes: Lane[];
}

/** `until` is as far as the records are whole, in the file's time. */
export function traced(
  threads: readonly Thread[],
  records: Iterable<TraceRecord>,
  until: number,
  keepsLanes = false,
): Traced {
  const watcher = new Watcher(threads, until, keepsLanes);
  const overruns = threads.map(() => 0);
  let interrupts = 0;
  let phase: TraceRecord | undefined;
  const close = (time: number, isLast: boolean): void => {
    const from = Math.max(0, (phase?.time ?? 0) - ORIGIN);
    if (phase?.kind === 'idle' && time > from) watcher.idles(from, time);
    if (phase?.kind === 'run' && time > from && phase.id < threads.length)
      watcher.works(phase.id, from, time, isLast);
    phase = undefined;
  };
  for (const record of records) {
    const { kind, id } = record;
    const time = record.time - ORIGIN;
    if (kind === 'run' || kind === 'idle') phase = record;
    else if (kind === 'overrun' && time <= until) overruns[id] = (overruns[id] ?? 0) + 1;
    else if (kind === 'end' || kind === 'enter') {
      if (time > until) break;
      close(time, kind === 'end');
      if (kind === 'enter' && time >= 0 && time < until) interrupts++;
    }
  }
  close(until, false);
  return { ...watcher.finish(), interrupts, overruns, lanes: watcher.lanes };
}
