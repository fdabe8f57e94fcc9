import { expect, test } from 'vitest';
import { applyLive, liveState } from '../../host/model/live.ts';

const SIZE = { slots: 3, timeBits: 8 };
const enter = (type) => (id, deadline, remaining) => ({ type, id, deadline, remaining });
const [activate, admit] = [enter('activate'), enter('admit')];
const advance = (time) => ({ type: 'advance', time });

function after(...operations) {
  let result = { outcome: 'ok', list: { now: 0, tasks: [] } };
  for (const operation of operations) result = applyLive(result.list, operation, SIZE);
  return { outcome: result.outcome, ...liveState(result.list, SIZE) };
}

test('an equal deadline never preempts', () => {
  expect(after(activate(2, 9, 1), activate(0, 9, 1)).next).toBe(2);
});

test('time that passes a suspended task delays it', () => {
  const { next, tasks } = after(
    activate(0, 5, 3),
    activate(1, 20, 9),
    { type: 'suspend', id: 0 },
    advance(3),
  );
  expect(next).toBe(1);
  expect(tasks).toMatchObject([
    { remaining: 3, late: true },
    { remaining: 6, late: false },
  ]);
});

test('an overrun stays at zero, and the excess is charged to nobody', () => {
  const { tasks } = after(activate(0, 50, 3), activate(1, 60, 9), advance(4));
  expect(tasks).toMatchObject([
    { remaining: 0, overrun: true },
    { remaining: 9, overrun: false },
  ]);
  expect(after(activate(0, 50, 3), advance(3)).tasks[0].overrun).toBe(false);
});

test('time stops where a task would leave the window', () => {
  expect(after(activate(0, 10, 0), advance(127), advance(127))).toMatchObject({
    outcome: 'timeStopped',
    now: 137,
  });
});

test.each([
  ['ok', admit(1, 10, 4)],
  ['infeasible', admit(1, 9, 5)],
  ['duplicateId', activate(0, 20, 1)],
  ['unknownId', activate(3, 20, 1)],
  ['unknownId', { type: 'terminate', id: 1 }],
  ['outsideWindow', activate(1, 128, 1)],
  ['outsideWindow', activate(1, 256 - 118, 1)],
  ['ok', activate(1, 256 - 117, 1)],
  ['outsideWindow', activate(1, 20, 122)],
  ['outsideWindow', advance(128)],
])('%s for %j', (outcome, operation) => {
  const result = after(activate(0, 10, 6), operation);
  expect(result.outcome).toBe(outcome);
  if (outcome !== 'ok') expect(result).toEqual({ ...after(activate(0, 10, 6)), outcome });
});
