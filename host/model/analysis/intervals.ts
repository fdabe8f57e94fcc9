// Where some tasks keep to their offsets while others are sporadic or block, no one run is the worst case. But an
// overloaded interval can be slid on until it starts at a fixed release, so this tries each of those as a start.
import type Fraction from 'fraction.js';
import { type Analysis, settlingTime } from './analysis.ts';
import { type Blocker, isBelow } from './blocking.ts';
import { hyperperiod } from './load.ts';
import { inTicks, JOBS_AT_A_TIME, JobQueue, type TickedTask } from './ticks.ts';

export interface Interval {
  /** Null if it can be anywhere. */
  start: Fraction | null;
  length: Fraction;
  /** With the blocking. */
  demand: Fraction;
  blocker: Blocker | undefined;
}

export interface IntervalSearch {
  /** `doubt`: an interval is overloaded only if some blocking happens, and that may be impossible there. */
  outcome: 'clear' | 'overloaded' | 'doubt' | 'unfinished';
  jobs: number;
  found?: Interval;
}

/** The longest blocking that can happen for certain at the start of an interval whose jobs have deadlines up to `widest`. */
export function sureBlocker(
  { blockers, anyPhasing }: Analysis,
  { start, length }: Pick<Interval, 'start' | 'length'>,
  widest = length,
): Blocker | undefined {
  const canBeThere = ({ task: { sporadic, releases }, resource }: Blocker): boolean =>
    anyPhasing || resource === undefined || (sporadic && start?.gt(releases[0] as Fraction) === true);
  return blockers.find(
    (blocker) => blocker.from.lte(widest) && isBelow(length, blocker.sureUntil) && canBeThere(blocker),
  );
}

/** With only the jobs from `start` on, and those of a sporadic task as early as they can be. */
function from(start: bigint, task: TickedTask): TickedTask {
  const { releases, period, sporadic } = task;
  if (period === null) return { ...task, releases: releases.filter((release) => release >= start) };
  const first = releases[0] as bigint;
  if (first >= start) return task;
  return { ...task, releases: [sporadic ? start : start + ((period - ((start - first) % period)) % period)] };
}

function* startsOf(
  tasks: readonly TickedTask[],
  settled: bigint,
  last: bigint | undefined,
): Generator<bigint> {
  const releases = new JobQueue(
    tasks.filter(({ sporadic }) => !sporadic),
    'release',
    last,
  );
  for (let job = releases.pop(); job; job = releases.pop())
    if (releases.nextTime !== job.time) yield job.time;
  // For an interval that holds sporadic jobs alone.
  yield settled;
}

/** Pauses now and then, with the number of jobs so far. */
export function* searchIntervals(analysis: Analysis, mostJobs: number): Generator<number, IntervalSearch> {
  const { latest, blocking, blockers, anyPhasing } = analysis;
  const settledAt = settlingTime(latest);
  const longest = analysis.test.lastOverload(settledAt);
  const concerned = latest.filter(({ deadline }) => !longest || deadline.lte(longest));
  const ticked = inTicks(latest, blocking);
  if (!ticked) return { outcome: 'unfinished', jobs: 0 };
  const { ticks, time, blockingAt } = ticked;
  const reach = longest ? ticks(longest) : undefined;
  const tasks = ticked.tasks.filter(({ deadline }) => deadline <= (reach ?? deadline));
  const settled = ticks(settledAt);
  const cycle = hyperperiod(concerned.filter(({ sporadic }) => !sporadic));
  const starts = anyPhasing
    ? [settled]
    : startsOf(tasks, settled + 1n, cycle ? settled + ticks(cycle) : undefined);
  const costOfStart = tasks.reduce((count, { releases }) => count + releases.length, 0);
  let isDoubtful = analysis.locksEarly;
  let [jobs, pausesAt] = [0, JOBS_AT_A_TIME];

  for (const start of starts) {
    const due = new JobQueue(
      tasks.map((task) => from(start, task)),
      'deadline',
    );
    let [work, widest] = [0n, 0n];
    jobs += costOfStart;
    for (let job = due.pop(); job; job = due.pop()) {
      if (++jobs > mostJobs) return { outcome: 'unfinished', jobs: mostJobs };
      if (jobs >= pausesAt) {
        pausesAt = jobs + JOBS_AT_A_TIME;
        yield jobs;
      }
      const length = job.time - start;
      if (length > (reach ?? length)) break;
      work += job.task.wcet;
      if (job.task.deadline > widest) widest = job.task.deadline;
      if (due.nextTime === job.time || work + blockingAt(length) <= length) continue;
      const interval = { start: anyPhasing ? null : time(start), length: time(length) };
      const blocker = work > length ? undefined : sureBlocker(analysis, interval, time(widest));
      const demand = time(work).add(blocker?.length ?? 0);
      if (demand.gt(interval.length))
        return { outcome: 'overloaded', jobs, found: { ...interval, demand, blocker } };
      isDoubtful = true;
      // Looking through the blockers is work too.
      jobs += blockers.length;
    }
  }
  return { outcome: isDoubtful ? 'doubt' : 'clear', jobs: Math.min(jobs, mostJobs) };
}
