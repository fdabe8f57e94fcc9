import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decide } from '../../host/model/schedule.ts';
import { commonTick, exact, parseDecimal, toNumber, toTime } from '../../host/model/time.ts';
import { bitsFor, timeUntil } from '../../host/model/window.ts';
import { holds } from '../support/property.ts';

const entries = (...pairs) => pairs.map(([deadline, remaining, active]) => ({ deadline, remaining, active }));

test('the earlier row wins a tie, inactive rows take no part, and an exact fit is in time', () => {
  expect(decide(entries([9, 4], [1, 1, false], [5, 2], [9, 1], [9, 1]), 2)).toEqual({
    next: 2,
    order: [2, 0, 3, 4],
    finish: [4, 8, 9, 10],
    late: [4],
    feasible: false,
  });
});

test('no task is feasible', () => {
  expect(decide([])).toEqual({ next: null, order: [], finish: [], late: [], feasible: true });
});

test('a task without work is late once its deadline has passed', () => {
  expect(decide(entries([4, 0], [5, 0]), 5).late).toEqual([0]);
});

function permutations(items) {
  return items.length === 0
    ? [[]]
    : items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
}

test('it is feasible exactly if some order of the tasks is', () => {
  const meetsAll = (order) =>
    order.every(
      ({ deadline }, i) => order.slice(0, i + 1).reduce((sum, task) => sum + task.remaining, 0) <= deadline,
    );
  holds(
    fc.property(
      fc.array(fc.record({ deadline: fc.nat(15), remaining: fc.nat(5) }), { maxLength: 5 }),
      (tasks) => {
        expect(decide(tasks).feasible).toBe(permutations(tasks).some(meetsAll));
      },
    ),
  );
});

test('the window of W bits holds spans below 2^(W-1)', () => {
  expect([32_767n, 32_768n].map(bitsFor)).toEqual([16, 17]);
  expect([timeUntil(3, 250, 8), timeUntil(250, 3, 8), timeUntil(128, 0, 8)]).toEqual([9, -9, -128]);
});

test('decimals are exact', () => {
  expect(toNumber(exact(0.1).add(exact(0.2)))).toBe(0.3);
  expect(toNumber(commonTick([1.9, 0.5, 20].map(exact)))).toBe(0.1);
  expect(toTime(parseDecimal('9007199254740993'))).toEqual({
    numerator: 9_007_199_254_740_993n,
    denominator: 1n,
  });
});
