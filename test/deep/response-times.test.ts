// `check` beside the response-time-analysis package, whose analyses the PROSA project has verified.
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { check } from '../../host/model/analysis/check.ts';
import { worstOfEverySchedule } from '../model/every-schedule.ts';
import { pythonWith } from '../support/python.ts';

const env = pythonWith(['response-time-analysis']);
const PEER = packagePath('test', 'support', 'response-times.py');
const theirBounds = (sets) =>
  JSON.parse(execFileSync('python', [PEER], { env, input: JSON.stringify(sets) }));

const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const sometimes = (isOn) => (isOn ? fc.oneof(fc.constant(0), between(1, 60)) : fc.constant(0));

/** Up to 400 sets of up to 10 tasks, with a load of 40 to 95%. */
function setsWith({ jitter = false, sections = false }) {
  const row = fc.tuple(
    between(1, 20),
    between(40, 1000),
    between(30, 130),
    fc.boolean(),
    sometimes(jitter),
    sometimes(sections),
  );
  const set = fc
    .tuple(fc.array(row, { minLength: 2, maxLength: 10 }), between(40, 95))
    .map(([rows, load]) => {
      const shares = rows.reduce((sum, [share]) => sum + share, 0);
      return rows.map(([share, period, due, sporadic, late, held], index) => {
        const wcet = Math.max(1, Math.floor((period * load * share) / shares / 100));
        const [deadline, length] = [Math.ceil((period * due) / 100), Math.floor((wcet * held) / 100)];
        const own = { jitter: Math.floor((deadline * late) / 100), sections: length > 0 ? [{ length }] : [] };
        return { name: `t${index}`, wcet, period, deadline, sporadic, ...own };
      });
    });
  return fc
    .sample(set, { seed: 20_100_908, numRuns: 400 })
    .filter((tasks) => check(tasks).utilisation < 0.99);
}

const responsesOf = (tasks) =>
  check(tasks, { margins: true }).margins.tasks.map(({ worstResponse }) => worstResponse);

function expectSameVerdicts(sets, bounds) {
  const theirs = sets.map((tasks, index) =>
    tasks.every(({ deadline }, row) => bounds[index][row] <= deadline) ? 'schedulable' : 'unschedulable',
  );
  expect(sets.map((tasks) => check(tasks).verdict)).toEqual(theirs);
  for (const verdict of ['schedulable', 'unschedulable'])
    expect(theirs.filter((own) => own === verdict).length).toBeGreaterThan(20);
}

test.each([{}, { sections: true }])('the verdicts and the responses are the same: %j', (features) => {
  const sets = setsWith(features);
  const bounds = theirBounds(sets);
  expect(sets.map(responsesOf)).toEqual(bounds);
  expectSameVerdicts(sets, bounds);
});

// The package counts a deadline and a response from the release, and we from the arrival. With the jitter taken off each
// deadline, it can analyse one of our patterns, in which every job is released late, or a wider model than ours.
test.each([{}, { sections: true }])(
  'with jitter the verdicts are the same, and the responses lie between its two: %j',
  (features) => {
    const sets = setsWith({ ...features, jitter: true });
    const fromArrival = (keepsJitter) =>
      theirBounds(
        sets.map((tasks) =>
          tasks.map((task) => ({
            ...task,
            deadline: task.deadline - task.jitter,
            jitter: keepsJitter ? task.jitter : 0,
          })),
        ),
      ).map((bounds, index) => bounds.map((bound, row) => bound + sets[index][row].jitter));
    const [least, most] = [fromArrival(false), fromArrival(true)];
    const ours = sets.map(responsesOf);
    const clamped = ours.map((own, index) =>
      own.map((time, row) => Math.max(least[index][row], Math.min(time, most[index][row]))),
    );
    expect(ours).toEqual(clamped);
    expectSameVerdicts(sets, least);
  },
);

test('given the deadlines as they stand, it misses a response that brute force finds', () => {
  const tasks = [
    { name: 'early', wcet: 2, period: 8, deadline: 6, jitter: 3, sporadic: true, sections: [] },
    { name: 'plain', wcet: 2, period: 8, deadline: 3, jitter: 0, sporadic: true, sections: [] },
  ];
  expect([theirBounds([tasks])[0], responsesOf(tasks), worstOfEverySchedule(tasks, true)]).toEqual([
    [4, 2],
    [7, 4],
    [7, 4],
  ]);
});
