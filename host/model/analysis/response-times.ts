// The longest time from a job's arrival to its end. Each search pauses now and then, with the number of jobs so far.
import Fraction from 'fraction.js';
import TinyQueue from 'tinyqueue';
import { hasJitter } from '../exact-tasks.ts';
import { releaseOf, Simulation } from '../simulation.ts';
import { greater } from '../time.ts';
import { type Analysis, isBlockingSure } from './analysis.ts';
import { hyperperiod } from './load.ts';
import { mostWork } from './staircase.ts';
import { byTime, inTicks, JOBS_AT_A_TIME, JobQueue, type Ticked, type TickedTask } from './ticks.ts';

/** In ticks, for each task; or undefined if that takes too many jobs. */
type Search = Generator<number, bigint[] | undefined>;

const longestDeadline = ({ latest }: Analysis): Fraction =>
  latest.map(({ deadline }) => deadline).reduce(greater, new Fraction(0));

/** Of the one run that the set has. */
function* simulated({ tasks }: Ticked, end: bigint, mostJobs: number): Search {
  const simulation = new Simulation<bigint>(tasks, 'continue', 0n);
  const progress = tasks.map((task) => ({ task, ended: 0, worst: 0n }));
  const isBehind = ({ task, ended }: (typeof progress)[number]): boolean =>
    (releaseOf(task, ended) ?? end) < end;
  let [jobs, behind] = [0, progress.filter(isBehind).length];
  do {
    for (let done = simulation.complete(); done; done = simulation.complete()) {
      const own = progress[done.index] as (typeof progress)[number];
      const wasBehind = isBehind(own);
      const response = simulation.time - (releaseOf(own.task, own.ended++) as bigint);
      if (response > own.worst) own.worst = response;
      if (wasBehind && !isBehind(own)) behind--;
    }
    while (simulation.miss());
    while (simulation.release()) {
      if (++jobs > mostJobs) return undefined;
      if (jobs % JOBS_AT_A_TIME === 0) yield jobs;
    }
    simulation.dispatch();
  } while (behind > 0 && simulation.advance());
  return progress.map(({ worst }) => worst);
}

/** When the processor is first idle after the blocking and all that is released meanwhile, but no later than `latest`. */
function* busyUntil(
  tasks: TickedTask[],
  blocking: bigint,
  latest: bigint | undefined,
  mostJobs: number,
): Generator<number, bigint | undefined> {
  const releases = new JobQueue(tasks, 'release', latest);
  let [work, jobs] = [blocking, 0];
  for (let job = releases.pop(); job && (job.time <= 0n || job.time < work); job = releases.pop()) {
    work += job.task.wcet;
    if (++jobs > mostJobs) return undefined;
    if (jobs % JOBS_AT_A_TIME === 0) yield jobs;
  }
  return latest !== undefined && latest < work ? latest : work;
}

/**
 * Over every phasing, with equal deadlines settled against the task. All tasks are released at 0, and then as early as
 * they can be. For each deadline, the jobs that are due by then keep the processor busy until some time before it. A
 * job can have that deadline if its own is no longer, and then has that much to spare. The least counts.
 */
function* phasedFreely(
  analysis: Analysis,
  { tasks: own, ticks, blockingAt }: Ticked,
  mostJobs: number,
): Search {
  // Here a release is the job's arrival, from which on it may run. One-off jobs all come at once.
  const tasks = own.map((task) => ({
    ...task,
    deadline: task.deadline + task.jitter,
    releases: task.releases.map(() => -task.jitter),
  }));
  // A hyperperiod later there is no less to spare, which bounds the search even if the processor is never idle.
  const repeats = hyperperiod(analysis.latest)?.add(longestDeadline(analysis));
  const horizon = repeats && ticks(repeats);
  const mostBlocking = ticks(mostWork(analysis.blocking));
  const lastRelease = yield* busyUntil(tasks, mostBlocking, horizon, mostJobs);
  if (lastRelease === undefined) return undefined;

  const due = new JobQueue(tasks, 'deadline', lastRelease);
  const unreleased = new TinyQueue<{ time: bigint; wcet: bigint }>([], byTime);
  /** From each task's deadline to the next. */
  const spans: { from: bigint; spare: bigint }[] = [];
  let [work, jobs] = [0n, 0];
  for (let job = due.pop(); job && job.time <= (horizon ?? job.time); job = due.pop()) {
    const { time, release, task } = job;
    unreleased.push({ time: release, wcet: task.wcet });
    const blocked = blockingAt(time);
    for (
      let next = unreleased.peek();
      next && (next.time <= 0n || next.time < work + blocked);
      next = unreleased.peek()
    ) {
      work += next.wcet;
      unreleased.pop();
    }
    const spare = time - work - blocked;
    const span = spans.at(-1);
    if (!span || job.job === 0) spans.push({ from: time, spare });
    else if (spare < span.spare) span.spare = spare;
    if (++jobs % JOBS_AT_A_TIME === 0) yield jobs;
  }
  const leastFrom = new Map<bigint, bigint>();
  let least: bigint | undefined;
  for (const { from, spare } of spans.reverse()) {
    if (least === undefined || spare < least) least = spare;
    leastFrom.set(from, least);
  }
  return tasks.map(({ deadline, jitter }) => deadline - (leastFrom.get(deadline - jitter) ?? deadline));
}

export interface Responses {
  /** Null for all if there is no bound, or none was found. */
  times: Fraction[] | null;
  /** Otherwise they are upper bounds. */
  isExact: boolean;
  /** The limit on jobs kept them from being better. */
  isCut: boolean;
}

export function* worstResponses(analysis: Analysis, mostJobs: number): Generator<number, Responses> {
  const { latest, load, blocking, anyPhasing, isOneRun, decisiveLength } = analysis;
  if (load.n > load.d) return { times: null, isExact: latest.every(({ period }) => period), isCut: false };
  const ticked = inTicks(latest, blocking);
  if (!ticked) return { times: null, isExact: false, isCut: false };
  const hasOneRun = !anyPhasing && isOneRun && !latest.some(hasJitter);
  const end = hasOneRun ? decisiveLength?.add(longestDeadline(analysis)) : undefined;
  const seen = end && (yield* simulated(ticked, ticked.ticks(end), mostJobs));
  const found = seen ?? (yield* phasedFreely(analysis, ticked, mostJobs));
  return {
    times: found?.map(ticked.time) ?? null,
    isExact: seen !== undefined || (found !== undefined && anyPhasing && isBlockingSure(analysis)),
    isCut: !found || (end !== undefined && !seen),
  };
}
