// `run` beside SimSo, as the benchmark compares them.
import { expect, test } from 'vitest';
import { flightTable } from '../../scripts/bench/task-sets.ts';
import { checkSchedules, schedulesOf } from '../../scripts/bench/toolkit/schedules.ts';
import { race } from '../../scripts/bench/toolkit/simso.ts';
import { scratchFile } from '../support/edf.ts';
import { pythonWith } from '../support/python.ts';

const env = pythonWith(['simso']);
const tableOf = (...rows) => ['name,wcet,period,deadline,offset', ...rows].join('\n');
const trialOf = (table, until) => ({ file: scratchFile('set.csv', table), until });

const TIED = tableOf('a,1,4,4,0', 'b,2,8,8,0', 'c,3,12,8,4', 'd,1,8,4,0');

test.each([
  ['a flight controller', flightTable(55), 100_000, false],
  ['unrelated periods', tableOf('a,2,7,5,3', 'b,3,11,9,0', 'c,9,29,27,1'), 2500, false],
  // At 5, the job of b that has waited for its predecessor ties with a release of a.
  ['an overload', tableOf('a,1,20,7,5', 'b,5,4,8,0', 'c,1,8,4,12', 'd,2,12,8,16'), 701, true],
])('the schedules of %s agree', async (_, table, until, misses) => {
  const schedules = await schedulesOf(trialOf(table, until), env);
  checkSchedules(schedules);
  const { ours } = schedules;
  expect(ours.length).toBeGreaterThan(300);
  expect(ours.some(({ missed }) => missed)).toBe(misses);
});

test('each comparison finds a wrong schedule, and only the first minds the order of equal deadlines', async () => {
  const right = await schedulesOf(trialOf(TIED, 48), env);
  const wrong = await schedulesOf(trialOf(TIED.replace('c,3,12,8', 'c,3,12,3'), 48), env);
  checkSchedules(right);
  expect(() => checkSchedules({ ...right, ours: wrong.ours })).toThrow('a job differs');
  expect(() => checkSchedules({ ...wrong, ownTies: right.ownTies })).toThrow('another deadline is served');
  expect(() => checkSchedules({ ...right, ourTies: right.ownTies })).toThrow('a job differs');
});

test('the timed programs run the jobs that were compared', async () => {
  const measured = { cpuSeconds: expect.any(Number), megabytes: expect.any(Number) };
  expect(await race('tied', trialOf(TIED, 48), env)).toMatchObject({
    jobs: 12 + 6 + 4 + 6,
    usage: { ours: measured, plain: measured, tuned: measured },
  });
});
