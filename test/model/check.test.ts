import fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { analyse } from '../../host/model/analysis/analysis.ts';
import { check } from '../../host/model/analysis/check.ts';
import { findFirstMiss } from '../../host/model/analysis/first-miss.ts';
import { allSteps, judge } from '../../host/model/analysis/verdict.ts';
import { exactTasks } from '../../host/model/exact-tasks.ts';
import { simulate } from '../../host/model/periodic.ts';
import { holds } from '../support/property.ts';
import { oneOffTask, periodicTask } from '../support/task-sets.ts';
import { tickByTick } from './tick-by-tick.ts';

const task = (wcet, period, deadline = period, offset = 0) => ({
  wcet,
  period,
  deadline,
  releases: [offset],
});

/** Tasks in ticks as a user's, where a tick is `numerator / denominator` of their unit. */
function named(tasks, numerator = 1n, denominator = 1n) {
  const time = (ticks) => ({ numerator: BigInt(ticks) * numerator, denominator });
  return tasks.map(({ wcet, period, deadline, releases }, row) => ({
    name: String(row),
    wcet: time(wcet),
    deadline: time(deadline),
    ...(period === null
      ? { releases: releases.map(time) }
      : { period: time(period), offset: time(releases[0]) }),
  }));
}

const exact = (...args) => exactTasks({ tasks: named(...args) });

const demandTest = (tasks) => analyse(tasks).demand;

function firstMiss(tasks, until) {
  for (const event of simulate(tasks, 'continue')) {
    if (event.time > until) break;
    if (event.type === 'miss') return event;
  }
}

const anySet = fc.array(fc.oneof(periodicTask, oneOffTask), { minLength: 1, maxLength: 4 });
const anyTick = fc.constantFrom(
  [1n, 1n],
  [1n, 3n],
  [10n ** 30n + 1n, 7n],
  [1n, 10n ** 40n],
  [1n, 10n ** 150n],
);

test('for tasks that start together, the first overloaded interval ends at the first miss, at any precision', () => {
  const synchronous = periodicTask.map((drawn) => ({ ...drawn, wcet: drawn.wcet || 1, releases: [0] }));
  holds(
    fc.property(fc.array(synchronous, { minLength: 1, maxLength: 4 }), anyTick, (tasks, tick) => {
      const { length } = demandTest(exact(tasks, ...tick));
      expect(length?.div(new Fraction(...tick)).valueOf()).toBe(firstMiss(tasks, 1000)?.time);
    }),
  );
});

test('the search ends where a run tick by tick does, on either side of 2^53', () => {
  const oddTick = fc.bigInt(40n, 54n).map((bits) => 2n ** bits + 1n);
  const tick = fc.oneof(fc.constantFrom(1n, 10n ** 30n + 1n), oddTick);
  holds(
    fc.property(anySet, tick, fc.oneof(fc.constant(1000), fc.nat(40)), (tasks, size, mostJobs) => {
      const events = tickByTick(tasks, 'continue', 60);
      const releases = events.filter(({ type }) => type === 'release');
      const last = events.find((event) => event.type === 'miss' || event === releases[mostJobs]);
      expect(allSteps(findFirstMiss(exact(tasks, size), new Fraction(60n * size), mostJobs))).toEqual({
        until: new Fraction(BigInt(last?.time ?? 60) * size),
        jobs: releases.filter(({ time }) => last?.type !== 'miss' || time < last.time).slice(0, mostJobs)
          .length,
        missedBy: last?.type === 'miss' ? last.task : null,
      });
    }),
    4000,
  );
});

test('the verdict is that of a long run, whatever the offsets and one-off jobs', () => {
  holds(
    fc.property(anySet, anyTick, (tasks, tick) => {
      const { verdict } = check(named(tasks, ...tick));
      expect(verdict).toBe(firstMiss(tasks, 1000) ? 'unschedulable' : 'schedulable');
    }),
  );
});

test('the last digit decides', () => {
  const set = (extra) =>
    named([task(10n ** 30n + extra, 3n * 10n ** 30n), task(2n * 10n ** 30n, 3n * 10n ** 30n)]);
  expect([0n, 1n].map((extra) => check(set(extra)).verdict)).toEqual(['schedulable', 'unschedulable']);
  const tight = (extra) => named([task(10n ** 30n + extra, 10n ** 32n, 10n ** 30n), task(1, 10n ** 31n)]);
  expect(check(tight(0n)).verdict).toBe('schedulable');
  expect(check(tight(1n)).exact).toEqual({ 'overload.demand': `${10n ** 30n + 1n}` });
});

test('offsets that the demand test ignores are settled only by a long enough run', () => {
  const tasks = [task(2, 4, 2, 0), task(2, 4, 2, 2)];
  const verdictAt = (until) =>
    judge(analyse(exact(tasks)), { until: new Fraction(until), missed: false }).verdict;
  expect([9, 10].map(verdictAt)).toEqual(['inconclusive', 'schedulable']);
  expect(check(named(tasks))).toMatchObject({
    verdict: 'schedulable',
    overload: { start: null, length: 2, demand: 4 },
    simulation: { until: 10 },
  });
  expect(check(named(tasks), { maxJobs: 3 })).toMatchObject({
    verdict: 'inconclusive',
    simulation: { jobs: 3, until: 6 },
  });
});

test('a large set gets the same first miss from analysis as from simulation, however near full load', () => {
  const drawn = fc.tuple(fc.integer({ min: 1, max: 99 }), fc.integer({ min: 10, max: 999 }), fc.nat(100));
  const verdicts = new Set();
  holds(
    fc.property(
      fc.noShrink(fc.array(drawn, { minLength: 400, maxLength: 400 })),
      fc.nat(30),
      (rows, least) => {
        const shares = rows.reduce((sum, [share]) => sum + share, 0);
        const tasks = rows.map(([share, period, part]) =>
          task(
            Math.floor((9950 * period * share) / shares),
            10_000 * period,
            period * (100 * (10 + 3 * least) + part * (90 - 3 * least)),
          ),
        );
        const { outcome, length } = demandTest(exact(tasks));
        const { until, missedBy } = allSteps(findFirstMiss(exact(tasks), new Fraction(1e8), 1e6));
        verdicts.add(outcome);
        expect(length).toEqual(missedBy === null ? undefined : until);
      },
    ),
    8,
  );
  expect([...verdicts].sort()).toEqual(['fail', 'pass']);
});

test('the last digit decides in a large set too', () => {
  const set = (extra) =>
    named(Array.from({ length: 300 }, (_, row) => task(10n ** 70n + (row ? 0n : extra), 300n * 10n ** 70n)));
  expect([0n, 1n].map((extra) => check(set(extra)).verdict)).toEqual(['schedulable', 'unschedulable']);
});

test('10,000 tasks with unrelated periods, and 10,000 jobs', () => {
  const many = (draw) => named(Array.from({ length: 10_000 }, (_, row) => draw(row)));
  expect(check(many((row) => task(90, 1_000_003 + 2 * row, 500_000 + 50 * row)))).toMatchObject({
    verdict: 'schedulable',
    simulation: null,
  });
  // Each adds 90 to the demand, and only 25 to the length.
  expect(check(many((row) => task(90, 1_000_003 + 2 * row, 500_000 + 25 * row))).overload).toEqual({
    start: 0,
    length: 692_275,
    demand: 692_280,
  });
  const job = (row) => ({ wcet: row === 9000 ? 3 : 2, deadline: 2, period: null, releases: [2 * row] });
  expect(check(many(job)).simulation.firstMiss).toEqual({ time: 18_002, task: '9000' });
});
