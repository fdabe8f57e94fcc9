import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DemandBound, utilisation } from '../../host/model/demand.ts';
import { simulate } from '../../host/model/periodic.ts';
import { decisiveLength, judge } from '../../host/model/verdict.ts';
import { holds } from '../support/property.ts';
import { oneOffTask, periodicTask } from '../support/task-sets.ts';

const task = (wcet, period, deadline = period, offset = 0) => ({
  wcet,
  period,
  deadline,
  releases: [offset],
});

function eventsUntil(tasks, until, onMiss = 'continue') {
  const events = [];
  for (const event of simulate(tasks, onMiss)) {
    if (event.time > until) break;
    events.push(event);
  }
  return events;
}

const story = (...args) =>
  eventsUntil(...args)
    .map(({ time, type, task }) => `${time} ${type} ${task}`)
    .join(', ');
const firstMiss = (tasks, until) => eventsUntil(tasks, until).find(({ type }) => type === 'miss')?.time;

test('an earlier deadline preempts', () => {
  expect(story([task(3, 10), task(1, 10, 2, 1)], 9)).toBe(
    '0 release 0, 0 dispatch 0, 1 release 1, 1 dispatch 1, 2 complete 1, 2 dispatch 0, 4 complete 0',
  );
});

test('a late job runs on and its successor queues, or it is dropped', () => {
  expect(story([task(3, 2)], 3)).toBe(
    '0 release 0, 0 dispatch 0, 2 miss 0, 2 release 0, 3 complete 0, 3 dispatch 0',
  );
  expect(story([task(3, 2)], 3, 'abort')).toBe(
    '0 release 0, 0 dispatch 0, 2 miss 0, 2 release 0, 2 dispatch 0',
  );
});

test('a successor enters before a release at the same instant', () => {
  expect(story([task(1, 20, 4, 3), task(3, 2, 5)], 3)).toMatch(/3 complete 1, 3 release 0, 3 dispatch 1$/);
});

test('for tasks that start together, the first overloaded interval ends at the first miss', () => {
  const synchronous = periodicTask.map((drawn) => ({ ...drawn, wcet: drawn.wcet || 1, releases: [0] }));
  holds(
    fc.property(fc.array(synchronous, { minLength: 1, maxLength: 4 }), (tasks) => {
      const result = new DemandBound(tasks).test();
      expect(firstMiss(tasks, 1000)).toBe(result.outcome === 'fail' ? Number(result.length) : undefined);
    }),
  );
});

test('a set that passes the demand test never misses, whatever its offsets and one-off jobs', () => {
  holds(
    fc.property(fc.array(fc.oneof(periodicTask, oneOffTask), { minLength: 1, maxLength: 3 }), (tasks) => {
      fc.pre(new DemandBound(tasks).test().outcome === 'pass');
      expect(firstMiss(tasks, 200)).toBeUndefined();
    }),
  );
});

test('utilisation is exact at and just past 1', () => {
  const thirds = [task(1, 3), task(1, 3), task(1, 3)];
  expect(utilisation(thirds).equals(1)).toBe(true);
  const over = [task(999_999_999, 1_000_000_000), task(1, 999_999_999)];
  expect(judge(over, { outcome: 'undecided' }, { until: 1, missed: false }).verdict).toBe('unschedulable');
});

test('offsets that the demand test ignores are settled only by a long enough run', () => {
  const tasks = [task(2, 4, 2, 0), task(2, 4, 2, 2)];
  const demand = new DemandBound(tasks).test();
  expect(demand).toEqual({ outcome: 'fail', length: 2n, demand: 4n });
  expect(decisiveLength(tasks)).toBe(10n);
  expect([9, 10].map((until) => judge(tasks, demand, { until, missed: false }).verdict)).toEqual([
    'inconclusive',
    'schedulable',
  ]);
});
