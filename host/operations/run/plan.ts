import Fraction from 'fraction.js';
import { InputError } from '../../base/errors.ts';
import type { WorkOptions } from '../../base/work.ts';
import { checkSupported, type Needs, type Span } from '../../hardware/needs.ts';
import { type Analysis, analyse, decisiveLengthOf } from '../../model/analysis/analysis.ts';
import type { Quotient } from '../../model/analysis/load.ts';
import { patternOfRun } from '../../model/analysis/pattern.ts';
import { type Finding, findingOf } from '../../model/analysis/verdict.ts';
import { type ExactTask, exactTasks, exactTime, timesOf } from '../../model/exact-tasks.ts';
import type { OnMiss, TickTask } from '../../model/periodic.ts';
import type { TaskSet } from '../../model/tasks.ts';
import { commonTick, formatTime, type Time, type TimeUnit, toTicks } from '../../model/time.ts';

/** A default run is cut to about this many jobs. */
const USUAL_JOBS = 5000;
/** Past this a number no longer holds every tick, with room for a last step. */
const LONGEST_RUN = 2n ** 52n;

export interface RunRequest {
  set: TaskSet;
  /** In the set's unit. By default the largest offset plus two hyperperiods, cut to about 5,000 jobs. */
  until?: Time | undefined;
  /** `continue` unless given. */
  onMiss?: OnMiss | undefined;
}

/** A task set in whole ticks, and how far to run it. */
export interface RunPlan {
  names: string[];
  unit: TimeUnit | null;
  tasks: TickTask[];
  /** The common factor of all times, in the set's unit. */
  tick: Fraction;
  /** In ticks; it need not be whole. */
  until: Fraction;
  cut: boolean;
  onMiss: OnMiss;
  /** What the tasks show without a run, in the set's unit. */
  analysis: Analysis;
  /** Where the set allows other patterns than the one that is run: that one in words, and the verdict on them all. */
  choice: { pattern: string; worstCase: Finding } | null;
  needs: Needs;
}

function jobsBefore(tasks: readonly TickTask[], time: number): number {
  return tasks.reduce((count, { period, releases }) => {
    const started = releases.filter((release) => release < time);
    return (
      count +
      (period === null
        ? started.length
        : started.reduce((_, offset) => Math.ceil((time - offset) / period), 0))
    );
  }, 0);
}

function defaultUntil(tasks: readonly TickTask[], decisive: bigint): { until: Fraction; cut: boolean } {
  let [fits, tooLong] = [1, Number(decisive < LONGEST_RUN ? decisive : LONGEST_RUN)];
  if (jobsBefore(tasks, tooLong) <= USUAL_JOBS)
    return { until: new Fraction(BigInt(Math.max(1, tooLong))), cut: false };
  while (tooLong - fits > 1) {
    const middle = Math.floor((fits + tooLong) / 2);
    if (jobsBefore(tasks, middle) <= USUAL_JOBS) fits = middle;
    else tooLong = middle;
  }
  return { until: new Fraction(BigInt(fits)), cut: true };
}

/** How far the listed deadlines can spread when late jobs run on, and so fall ever further behind. */
function backlogSpan(tasks: readonly TickTask[], load: Quotient, until: Fraction): bigint {
  const longestDeadline = BigInt(Math.max(...tasks.map(({ deadline }) => deadline)));
  const end = until.ceil().n;
  // Under EDF no job is later than the demand in some interval exceeds its length.
  const work = tasks.reduce((sum, { wcet, releases }) => sum + BigInt(wcet * releases.length), 0n);
  const overload = new Fraction(load.n - load.d, load.d);
  const lateness = work + (overload.gt(0) ? overload.mul(end + longestDeadline).ceil().n : 0n);
  return longestDeadline + (lateness < end ? lateness : end);
}

function spansOf(set: TaskSet, tasks: ExactTask[], tick: Fraction): Span[] {
  let total = 0n;
  return tasks.flatMap(({ wcet, deadline, period, releases }, index) => {
    const { name, line } = set.tasks[index] ?? {};
    const span = (what: string, time: Fraction): Span => ({
      what: `the ${what} of ${name}`,
      ticks: toTicks(time, tick),
      line,
    });
    total += toTicks(wcet, tick);
    const own = [
      span('deadline', deadline),
      span('period', period ?? deadline),
      ...releases.slice(-1).map((time) => span('release time', time)),
    ];
    return [...own, { what: 'the total work', ticks: total, line }];
  });
}

export function planRun(request: RunRequest, { onWarning }: WorkOptions = {}): RunPlan {
  const { set, onMiss = 'continue' } = request;
  if (onMiss !== 'continue' && onMiss !== 'abort')
    throw new InputError(`onMiss must be continue or abort, not ${onMiss}`);
  const exact = exactTasks(set);
  const lines = exact.flatMap(({ releases }, index) => releases.map(() => set.tasks[index]?.line));
  const noun = exact.some(({ period }) => period === null) ? 'periodic task or one-off job' : 'task';
  const alternative = `The model alone takes any size and precision: edf check ${set.file ?? 'FILE'}`;
  const needs: Needs = { file: set.file, rows: lines, noun, spans: [], tick: new Fraction(1), alternative };
  // Twice, so that a set that is far too large is refused before any long arithmetic.
  checkSupported(needs);
  const tick = commonTick(timesOf(exact));
  Object.assign(needs, { tick, spans: spansOf(set, exact, tick) });
  checkSupported(needs);

  const ticks = (time: Fraction): number => Number(toTicks(time, tick));
  const tasks = exact.map(({ wcet, deadline, period, releases }) => ({
    wcet: ticks(wcet),
    deadline: ticks(deadline),
    period: period && ticks(period),
    releases: releases.map(ticks),
  }));
  const analysis = analyse(exact);
  const decisiveLength = decisiveLengthOf(exact);
  const decisive = decisiveLength ? toTicks(decisiveLength, tick) : LONGEST_RUN;

  const { until, cut } =
    request.until === undefined
      ? defaultUntil(tasks, decisive)
      : { until: exactTime(request.until, 'until', {}).div(tick), cut: false };
  if (until.n === 0n || until.gt(LONGEST_RUN))
    throw new InputError(`until must be above 0, and at most ${formatTime(tick.mul(LONGEST_RUN))}`);
  if (cut) {
    const end = `${formatTime(until.mul(tick))}${set.unit ? ` ${set.unit}` : ''}`;
    onWarning?.(
      `the run is cut at ${end}, after about ${USUAL_JOBS} jobs and short of two hyperperiods; --until makes it longer`,
    );
  }
  if (analysis.demand.outcome !== 'pass' && onMiss === 'continue') {
    needs.spans.push({
      what: 'the span of the deadlines, if late jobs run on for so long,',
      ticks: backlogSpan(tasks, analysis.load, until),
    });
  }
  const pattern = patternOfRun(exact);
  const choice = pattern === null ? null : { pattern, worstCase: findingOf(analysis) };
  const names = set.tasks.map(({ name }) => name);
  return { names, unit: set.unit ?? null, tasks, tick, until, cut, onMiss, analysis, choice, needs };
}
