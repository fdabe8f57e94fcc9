import { expect, test } from 'vitest';
import { jobsIn, refusalOf, rowsIn, tasksIn } from '../support/reading.ts';

const TASKS = [
  ['a', 2, 9, 7, 0],
  ['b', 3, 12, 12, 0],
];
const [A, B] = [
  { wcet: 2, period: 9, deadline: 7 },
  { wcet: 3, period: 12 },
];
const LIST = [
  { name: 'a', ...A },
  { name: 'b', ...B },
];

test.each(
  [
    { title: 'x', tasks: LIST },
    { system: { cpus: [{ id: 0 }], taskSet: { periodic: LIST } }, signals: [{ name: 'bus' }], locks: [] },
    { tasks: { a: A, b: B } },
    { a: A, b: B, meta: { author: 'x' }, version: 2 },
    [{ a: A }, { b: B }],
    [{ name: 'set 1', tasks: LIST }],
    {
      tasks: [
        { name: 'a', timing: A },
        { name: 'b', timing: B },
      ],
    },
    { tasks: { a: { params: { C: 2, T: 9, D: 7 } }, b: { params: { C: 3, T: 12 } } } },
    {
      tasks: [
        { name: 'a', ...A, wcet: { min: 1, max: 2 } },
        { name: 'b', ...B, wcet: { min: 1, max: 3 } },
      ],
    },
    { common: A, tasks: LIST },
    { period: 12, tasks: [LIST[0], { name: 'b', wcet: 3 }] },
    { wcet: { a: 2, b: 3 }, period: { a: 9, b: 12 }, deadline: { a: 7 } },
    [{ name: 'a', wcet: 2, period: 9, needs: { timing: { deadline: 7 } } }, LIST[1]],
    { tasks: { a: { run: 2, period: 9, deadline: 7 }, b: { run: 3, period: 12 } } },
    { defaults: { period: 12 }, tasks: [LIST[0], { name: 'b', wcet: 3 }] },
    { name: ['a', 'b'], wcet: [2, 3], period: [9, 12], deadline: [7, null] },
    [LIST[0], { name: 'b', execution_time: 3, Period: 12 }],
  ].map((value) => [value]),
)('finds the tasks in %j', async (value) => {
  expect(await rowsIn(JSON.stringify(value, null, 1))).toEqual(TASKS);
});

test.each([
  'tasks:\n  - name: a\n    wcet: 2 # measured\n    period: 9\n    deadline: 7\n  - {name: b, wcet: "3", period: 12, deadline: ~}',
  '---\n- name: a\n  C: 2\n  T: 9\n  D: 7\n- name: b\n  C: 3\n  T: 12',
  'a:\n  wcet: 2\n  period: 9\n  deadline: 7\nb:\n  wcet: 3\n  period: 12',
  'a: {wcet: 2, period: 9, deadline: 7}\nb: {wcet: 3, period: 12}',
  'tasks: [\n  {name: a, wcet: 2, period: 9, deadline: 7},\n  {name: b, wcet: 3, period: 12},\n] # all',
  'tasks:\n  a: &slow\n    wcet: 2\n    period: 9\n    deadline: 7\n  b:\n    <<: *slow\n    wcet: 3\n    period: 12\n    deadline: 12',
  '```yaml\n- {name: a, wcet: 2, period: 9, deadline: 7}\n- {name: b, wcet: 3, period: 12}\n```',
])('reads the YAML %j, whatever the name of the file', async (content) => {
  for (const file of ['set.yml', 'set']) expect(await rowsIn(content, { file })).toEqual(TASKS);
});

test('a task may have the name of a column or of a template', async () => {
  for (const tasks of [
    { C: { C: 2, T: 9 }, D: { C: 3, T: 12 } },
    { base: A, arm: B, tags: ['x'] },
  ])
    expect(await rowsIn(JSON.stringify(tasks))).toHaveLength(2);
});

test('YAML loses no digit, and merges keys', async () => {
  const { tasks } = await tasksIn(
    'base: &base\n  period: 5\ntasks:\n- <<: *base\n  wcet: 0.1000000000000000000001',
  );
  expect(tasks).toMatchObject([{ period: 5, wcet: { denominator: 10n ** 22n } }]);
});

test('what stands beside the list is used or named', async () => {
  const { unit, reading } = await tasksIn(JSON.stringify({ time_unit: 'ms', duration: 5, tasks: LIST }));
  expect([unit, reading.table, reading.skipped]).toEqual(['ms', 'tasks', ['"duration"']]);
  expect((await tasksIn('[{"wcet": {"value": 2, "unit": "us"}, "period": "1ms"}]')).tasks[0].period).toBe(
    1000,
  );
  expect((await jobsIn('{"now": 5, "jobs": [{"id": 1, "deadline": 9, "remaining": 1}]}')).now).toBe(5);
});

test.each([
  {
    cores: [
      { id: 0, tasks: [LIST[0]] },
      { id: 1, tasks: [LIST[1]] },
    ],
  },
  { cpu0: { a: A }, cpu1: { b: B } },
])('lists under processors need --processor: %j', async (value) => {
  const content = JSON.stringify(value);
  expect(await refusalOf(tasksIn(content))).toContain('--processor all');
  expect([await rowsIn(content, { processor: 1 }), await rowsIn(content, { processor: 'all' })]).toEqual([
    [TASKS[1]],
    TASKS,
  ]);
});

const laughs = Array.from(
  { length: 30 },
  (_, level) => `l${level + 1}: &l${level + 1} [*l${level}, *l${level}]`,
);

test.each([
  ['a.json', JSON.stringify({ day: LIST, night: LIST }), 'has 2 tables of tasks'],
  ['a.json', JSON.stringify([{ tasks: LIST }, { tasks: LIST }]), '2 is "2.tasks"'],
  ['a.json', JSON.stringify({ idle: A, tasks: LIST }), 'has 2 tables of tasks'],
  ['a.json', JSON.stringify({ tasks: LIST, mapping: { a: 'cpu0', b: 'cpu1' } }), 'has 2 processors'],
  ['a.json', JSON.stringify({ cores: 2, tasks: LIST }), 'has 2 processors'],
  [
    'a.json',
    JSON.stringify([
      { ...A, cpus: [0] },
      { ...B, cpus: [1] },
    ]),
    'over 2 processors',
  ],
  ['a.json', '{"tasks": {"a": {"wcet": 1, "period": 2},\n"b": {"period": 5}}}', 'a.json:2: wcet is missing'],
  ['a.json', '{"tasks": {"a": {"wcet": 1, "period": 2},\n"b": {"prio": 5}}}', 'a.json:2: wcet is missing'],
  [
    'a.json',
    '{"tasks": {"a": {"wcet": 1, "period": 2},\n"a": {"wcet": 1, "period": 5}}}',
    'duplicate name "a"',
  ],
  ['a.json', '{"tasks": [{"wcet": 1, "period": 2}, 5]}', 'each entry must be an object'],
  ['a.json', '{"title": "x"}', 'has no list of tasks'],
  ['a.yaml', 'tasks:\n  - wcet: 1\n    period: soon', 'a.yaml:2: period "soon" is not a number'],
  ['a.yaml', 'tasks:\n  - wcet: 1\n period: 2', 'a.yaml:3: is not valid YAML'],
  ['a.yaml', '['.repeat(100_000), 'nested deeper than the limit of 64'],
  ['a.yaml', ['l0: &l0 [x, x]', ...laughs].join('\n'), 'with its aliases written out'],
  ...['a.json', 'a.yaml', 'a.py'].map((file) => [
    file,
    `[${'1,'.repeat(300_000)}1]`,
    'limit of 200000 values',
  ]),
  ['a.yaml', 'a: &a [*a]', 'has no anchor before it'],
])('refusal %#: names the place and the cause', async (file, content, message) => {
  expect(await refusalOf(tasksIn(content, { file }))).toContain(message);
});
