import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../host/model/analysis/check.ts';
import { holds } from '../support/property.ts';
import { oneOffTask, periodicTask } from '../support/task-sets.ts';
import { worstOfEverySchedule } from './every-schedule.ts';
import { tickByTick } from './tick-by-tick.ts';

/** For a longer look than the suite has time for. */
const EFFORT = Number(process.env.EDF_EFFORT ?? 1);

const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const never = (value) => fc.constant(value);
const named = (tasks) => tasks.map((task, row) => ({ name: `t${row}`, ...task }));
const hasRoom = (tasks) =>
  tasks.reduce((sum, { wcet, period }) => sum + (period ? (24 * wcet) / period : 0), 0) <= 24;

const section = fc.record({ length: between(1, 3), resource: fc.constantFrom('a', 'a', 'b', undefined) });
const FREEDOMS = {
  jitter: fc.constantFrom(0, 0, 1, 2, 4),
  sporadic: fc.boolean(),
  offset: between(0, 5),
  sections: fc.oneof(never([]), fc.tuple(section), fc.tuple(section)),
};

function setWith(freedoms, ...others) {
  const task = fc
    .record({
      wcet: between(1, 3),
      period: fc.constantFrom(3, 4, 6, 8, 8),
      slack: between(0, 5),
      ...Object.fromEntries(freedoms.map((key) => [key, FREEDOMS[key]])),
    })
    .map(({ slack, sections = [], ...own }) => ({
      ...own,
      deadline: own.wcet + (own.jitter ?? 0) + slack,
      sections: sections.map(({ length, resource }) => ({ length: Math.min(length, own.wcet), resource })),
    }));
  const tasks = fc.array(task, { minLength: 2 - others.length, maxLength: 3 - others.length });
  return fc
    .tuple(tasks, ...others)
    .map((all) => named(all.flat()))
    .filter(hasRoom);
}

/** Most sets pass the demand test, and those say nothing about offsets. */
const failing = (sets) => sets.filter((tasks) => check(tasks, { maxJobs: 0 }).overload?.start === null);

/** Holds the verdict and the responses to brute force, and gives the reasons that came up. */
function reasonsAgainstBruteForce(sets, runs, { asChecked = (tasks) => tasks, mayBeOpen = false } = {}) {
  const reasons = new Set();
  holds(
    fc.property(fc.noShrink(sets), (tasks) => {
      const fixed = tasks.filter(({ sporadic }) => !sporadic);
      const anyPhasing = fixed.every(({ period, offset }) => period && offset === fixed[0].offset);
      const worst = worstOfEverySchedule(tasks, anyPhasing);
      const truth = tasks.some(({ deadline }, row) => worst[row] > deadline)
        ? 'unschedulable'
        : 'schedulable';
      const { verdict, reason, demandTest, overload, margins } = check(asChecked(tasks), { margins: true });
      reasons.add(reason);
      expect(mayBeOpen && demandTest === 'sufficient' ? [truth, 'inconclusive'] : [truth]).toContain(verdict);
      if (demandTest === 'exact') expect(overload !== null).toBe(truth === 'unschedulable');
      if (verdict !== 'inconclusive') expect(margins.growth >= 1).toBe(truth === 'schedulable');

      const responses = margins.tasks.map(({ worstResponse }) => worstResponse);
      if (anyPhasing && !mayBeOpen) expect([margins.responsesExact, responses]).toEqual([true, worst]);
      // One run has one order of equal deadlines, and has a test of its own.
      else if (anyPhasing || !margins.responsesExact)
        expect(responses.map((bound, row) => Math.min(bound, worst[row]))).toEqual(worst);
    }),
    runs * EFFORT,
  );
  return [...reasons].join('\n');
}

test('with jitter and sporadic tasks, the verdict and the responses are exact', () => {
  expect(reasonsAgainstBruteForce(setWith(['jitter', 'sporadic']), 100)).toMatch(/no offsets keep/);
});

test('so they are with locks', () => {
  expect(reasonsAgainstBruteForce(setWith(['sections']), 100)).toMatch(/no offsets keep/);
  expect(reasonsAgainstBruteForce(setWith(['sections', 'jitter']), 60)).toMatch(/no offsets keep/);
});

test('with offsets too, the verdict is exact, and the responses are bounds', () => {
  const reasons = reasonsAgainstBruteForce(failing(setWith(['jitter', 'sporadic', 'offset'])), 200);
  for (const reason of ['can be overloaded, wherever', 'an interval can be', 'two hyperperiods'])
    expect(reasons).toContain(reason);
});

test('so it is beside one-off jobs', () => {
  const oneOff = fc
    .tuple(oneOffTask, between(0, 2))
    .map(([{ wcet, deadline, releases }, jitter]) => ({ wcet: 1 + (wcet % 3), deadline, releases, jitter }));
  expect(reasonsAgainstBruteForce(failing(setWith(['sporadic', 'offset'], oneOff)), 100)).toMatch(/wherever/);
});

test('with locks and offsets, the verdict is right or inconclusive', () => {
  const reasonsWith = (freedom, runs) =>
    reasonsAgainstBruteForce(failing(setWith(['sections', 'offset', ...freedom])), runs, { mayBeOpen: true });
  const reasons = [reasonsWith([], 200), reasonsWith(['sporadic'], 50), reasonsWith(['jitter'], 50)].join();
  for (const reason of ['can be overloaded, wherever', 'an interval can be', 'no miss can be shown'])
    expect(reasons).toContain(reason);
});

test("with a textbook's blocking times in place of the locks, it is right or inconclusive", () => {
  const asChecked = (tasks) =>
    tasks.map((task) => {
      const isAhead = ({ deadline }) => deadline <= task.deadline;
      const reaches = ({ resource }) =>
        !resource || tasks.some((user) => isAhead(user) && user.sections[0]?.resource === resource);
      const held = tasks.flatMap((other) => (isAhead(other) ? [] : other.sections.filter(reaches)));
      return { ...task, sections: [], blocking: Math.max(0, ...held.map(({ length }) => length)) };
    });
  expect(reasonsAgainstBruteForce(setWith(['sections']), 100, { asChecked, mayBeOpen: true })).toMatch(
    /no offsets keep/,
  );
});

test('where offsets fix the one run, the responses are those of a long run tick by tick', () => {
  const sets = fc.array(fc.oneof(periodicTask, oneOffTask), { minLength: 2, maxLength: 4 }).filter(hasRoom);
  holds(
    fc.property(sets, (tasks) => {
      fc.pre(tasks.some(({ period, releases }) => !period || releases[0] !== tasks[0].releases[0]));
      const [waiting, worst] = [tasks.map(() => []), tasks.map(() => 0)];
      for (const { time, type, task } of tickByTick(tasks, 'continue', 300)) {
        if (type === 'release') waiting[task].push(time);
        if (type === 'complete') worst[task] = Math.max(worst[task], time - waiting[task].shift());
      }
      const given = tasks.map(({ period, releases, ...own }) => ({
        ...own,
        ...(period ? { period, offset: releases[0] } : { releases }),
      }));
      expect(check(named(given), { margins: true }).margins).toMatchObject({
        responsesExact: true,
        tasks: worst.map((worstResponse) => ({ worstResponse })),
      });
    }),
    200 * EFFORT,
  );
});

test('the set is schedulable at its factor of growth, and not one digit further', () => {
  holds(
    fc.property(setWith(['jitter', 'sporadic', 'offset', 'sections']), (tasks) => {
      const { growth, growthExact } = check(tasks, { margins: true }).margins;
      const verdictAt = (factor) => {
        const grown = (time) => ({
          numerator: BigInt(Math.round(1e8 * factor) * time),
          denominator: 10n ** 8n,
        });
        const sectionsOf = ({ sections }) => sections.map((own) => ({ ...own, length: grown(own.length) }));
        return check(tasks.map((task) => ({ ...task, wcet: grown(task.wcet), sections: sectionsOf(task) })))
          .verdict;
      };
      const next = growth + 10 ** (Math.floor(Math.log10(growth)) - 3);
      expect([verdictAt(growth), verdictAt(next)]).toEqual([
        'schedulable',
        growthExact ? 'unschedulable' : 'inconclusive',
      ]);
    }),
    200 * EFFORT,
  );
});

const set = (...rows) =>
  named(rows.map(([wcet, period, deadline = period, more]) => ({ wcet, period, deadline, ...more })));
const verdictOf = (...rows) => check(set(...rows)).verdict;

test('a blocking time counts while a task could cause it, and for good if none could', () => {
  expect(verdictOf([1, 2, 2, { blocking: 1 }], [2, 4])).toBe('schedulable');
  expect(verdictOf([1, 2, 2, { blocking: 1 }], [2, 4, 4, { blocking: 0.5 }])).toBe('unschedulable');
  expect(verdictOf([1, 4, 4, { blocking: 3 }], [2, 5])).toBe('inconclusive');
  expect(check(set([1, 10, 5, { blocking: 4 }], [3, 10, 6], [4, 100]))).toMatchObject({
    verdict: 'inconclusive',
    demandTest: 'sufficient',
    overload: { length: 6, demand: 8, blocking: { length: 4, cause: 'the blocking time of t0' } },
  });
});

test('a blocking time shows no miss in an interval that holds no job of its task', () => {
  expect(verdictOf([2, 20, 2], [2, 20, 2, { offset: 2 }], [1, 20, 4, { offset: 10, blocking: 3 }])).toBe(
    'inconclusive',
  );
});

test('no offset helps a job that its own blocking or jitter makes late', () => {
  expect(verdictOf([2, 10, 5, { blocking: 4, offset: 1 }], [4, 100])).toBe('unschedulable');
  expect(check(set([1, 10, 10, { jitter: 20, offset: 1 }], [4, 100]), { margins: true })).toMatchObject({
    verdict: 'unschedulable',
    reason: 'the jitter of t0 leaves it no time before its deadline',
    margins: { growth: 0, tasks: [{ worstResponse: 21 }, {}] },
  });
});

test('at full load, an interval can be overloaded only once it holds the last one-off job', () => {
  const tasks = [
    ...set([3, 6, 6, { sporadic: true }], [3, 6, 8]),
    { name: 'x', wcet: 1, deadline: 3, releases: [5, 6, 13] },
  ];
  expect(check(tasks)).toMatchObject({
    verdict: 'unschedulable',
    overload: { start: 0, length: 20, demand: 21 },
  });
});

test('a job that is released early can block one that its late release would not meet', () => {
  const sections = [{ length: 2, resource: 'bus' }];
  expect(verdictOf([2, 4, 5, { offset: 5, jitter: 2 }], [2, 6, 5, { offset: 2, jitter: 2, sections }])).toBe(
    'inconclusive',
  );
});

test('a search that is cut short decides nothing', () => {
  const tasks = set([2, 8, 2], [2, 8, 2, { offset: 4 }], [1, 8, 4, { sporadic: true }]);
  expect(check(tasks)).toMatchObject({ verdict: 'schedulable', search: { finished: true } });
  expect(check(tasks, { maxJobs: 3 })).toMatchObject({
    verdict: 'inconclusive',
    search: { jobs: 3, finished: false },
  });
});

test('margins are worked out on request, or where they are quick', () => {
  const [small, long] = [set([1, 4], [1, 8]), set([1, 2], [100_000, 400_000])];
  expect([check(small).margins, check(long, { margins: 'if-quick' }).margins]).toEqual([null, null]);
  expect(check(small, { margins: 'if-quick' }).margins).toMatchObject({ growth: 2.666, growthExact: true });
  expect(check(long, { margins: true }).margins.tasks).toMatchObject([
    { worstResponse: 1 },
    { worstResponse: 200_000 },
  ]);
  expect(check(long, { margins: true, maxJobs: 9 }).margins).toMatchObject({
    responsesExact: false,
    tasks: [{ worstResponse: 2 }, { worstResponse: 400_000 }],
  });
  expect(check(set([3, 2]), { margins: true }).margins).toMatchObject({
    growth: 0.6666,
    tasks: [{ worstResponse: null }],
  });
  expect(check(set(...Array(300).fill([1, 600])), { margins: true }).margins.growth).toBe(2);
  expect(check(set([0, 2]), { margins: true }).margins.growth).toBeNull();
});

test.each([
  [set([1, 5, 5, { jitter: -1 }]), 'the jitter of t0 is negative'],
  [set([1, 5, 5, { sections: [{ length: 2 }] }]), 'is longer than its wcet'],
  [set([1, 5, 5, { sporadic: 'no' }]), 'must be true or false'],
  [named([{ wcet: 1, deadline: 5, releases: [0], blocking: 1 }]), 'only where every task has a period'],
  [named([{ wcet: 1, deadline: 5, releases: [0], sporadic: true }]), 'needs a period'],
])('refusal %#', (tasks, cause) => {
  expect(() => check(tasks)).toThrow(cause);
});
