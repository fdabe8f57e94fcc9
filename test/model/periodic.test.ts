import fc from 'fast-check';
import { expect, test } from 'vitest';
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

test('every event is that of a run tick by tick', () => {
  const anySet = fc.array(fc.oneof(periodicTask, oneOffTask), { minLength: 1, maxLength: 5 });
  holds(
    fc.property(anySet, fc.constantFrom('continue', 'abort'), (tasks, onMiss) => {
      expect(eventsUntil(tasks, 60, onMiss)).toEqual(tickByTick(tasks, onMiss, 60));
    }),
    2000,
  );
});

test('a deadline of 0 is missed before its release', () => {
  expect(story([task(1, 5, 0)], 1)).toBe('0 miss 0, 0 release 0, 0 dispatch 0, 1 complete 0');
});
