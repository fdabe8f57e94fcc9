import { expect, test } from 'vitest';
import { tasksIn as read, refusalOf } from '../support/reading.ts';
import { RT_APP, SIMSO, simso } from '../support/samples.ts';

test('the deadline defaults to the period, and the offset to 0', async () => {
  expect(await read('name,wcet,period,deadline,offset\na,1,5,,\nb,2,8,6,3')).toMatchObject({
    unit: null,
    tasks: [
      { name: 'a', wcet: 1, period: 5, deadline: 5, offset: 0 },
      { name: 'b', deadline: 6, offset: 3, line: 3 },
    ],
    warnings: [],
  });
});

test.each([
  'name,WCET (µs),rate [Hz]\na,130,400\nb,5,3',
  'name,wcetUs,rate_kHz\na,130,0.4\nb,5,0.003',
  'name,wcet,period\na,130us,400 Hz\nb,5 us,3Hz',
])('rates become exact periods: %j', async (content) => {
  const { unit, tasks } = await read(content);
  expect([unit, ...tasks.map(({ period }) => period)]).toEqual([
    'us',
    2500,
    { numerator: 1_000_000n, denominator: 3n },
  ]);
});

test('--columns and --unit settle a bare file', async () => {
  const set = await read('0,1,5,6\n2,3,8,9', { columns: 'offset,wcet,deadline,period', unit: 'ms' });
  expect(set).toMatchObject({
    unit: 'ms',
    tasks: [
      { name: 'T1', period: 6 },
      { name: 'T2', offset: 2, wcet: 3, deadline: 8, period: 9 },
    ],
  });
});

test('SimSo: times are cut to whole cycles, and sporadic jobs are kept', async () => {
  expect(await read(SIMSO)).toMatchObject({
    unit: 'ms',
    tasks: [
      { name: 'a & b', wcet: 0.5, period: 2, deadline: 1.9, offset: 1, line: 7 },
      { name: 'alarm', releases: [3, 9.5], deadline: 4 },
    ],
    warnings: [],
  });
});

test('rt-app: comments, trailing commas and instances', async () => {
  const worker = { wcet: 100, period: 1000, deadline: 800, offset: 50, line: 4 };
  expect(await read(RT_APP)).toMatchObject({
    unit: 'us',
    tasks: [
      { name: 'worker-0', ...worker },
      { name: 'worker-1', ...worker },
    ],
    warnings: [expect.stringMatching(/^set:6: .*SCHED_OTHER/)],
  });
});

const TASK = '<task name="a" WCET="1" period="2" deadline="2" abort_on_miss="no"/>';
const TWO_PROCESSORS = '<processor id="1"/>\n<processor id="2" speed="2"/>';
const thread = (keys) => `{"tasks":{"a":{"policy":"SCHED_DEADLINE","dl-runtime":1,"dl-period":2,${keys}}}}`;

test.each([
  ['name,wcet,period,priority\na,1,5,3', 'another policy'],
  ['name,wcet,period,colour\na,1,5,red', 'ignored columns: "colour"'],
  ['name,wcet,period\na,1,5\nsum,2,5', 'set:3: "sum" is read as a task'],
  ['name,wcet (ms),period\na,1,5', 'period has no unit, so it is read in ms'],
  [simso(TASK, { policy: 'RM' }), 'the policy "simso.schedulers.RM" is not modelled'],
  [simso(TASK.replace('"no"', '"yes"')), 'abort_on_miss'],
  [thread('"run":7'), 'the thread does 7 us of work'],
])('warning %#: names what is not modelled', async (content, warning) => {
  expect((await read(content)).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['1,5\n2,8', 'set:1: has no header, so the meaning of its columns is ambiguous'],
  ['id,deadline,remaining\na,1,1', 'edf schedule'],
  ['name,wcet,period\na,1,5\na,1,5', 'set:3: duplicate name "a"'],
  ['name,wcet,period\na,1,2+3', 'set:2: period "2+3" is an expression'],
  ['name,wcet,rate\na,1,400', 'set:2: rate has a unit, but the unit of the other times is unknown'],
  ['name,wcet,period\na,1ms,5s\nb,1,5s', 'set:3: wcet has no unit, and the file uses several'],
  ['name,wcet (s),period (min)\na,1,5', 'cannot be converted'],
  ['name,wcet,period\na,1 moon,5', 'unknown unit'],
  [simso(TASK + TASK, { processors: TWO_PROCESSORS }), 'set:5: has 2 processors'],
  [simso(TASK.replace('name', 'followed_by="2" name')), 'set:7: "a" starts or is started by another task'],
  [simso('<task name="a" period="2"/>'), 'set:7: WCET is missing'],
  [simso('<task name="a">'), 'is not valid XML'],
  ['<!DOCTYPE x [<!ENTITY a "b">]><simulation/>', 'has a DOCTYPE'],
  [
    `<simulation>${'<a>'.repeat(5000)}${'</a>'.repeat(5000)}</simulation>`,
    'nested deeper than the limit of 64',
  ],
  ['{"tasks":{"a":{"run":5}}}', 'has no SCHED_DEADLINE thread'],
  [thread('"instance":1e9'), 'instance must be a whole number up to'],
])('refusal %#: names the place and the cause', async (content, message) => {
  expect(await refusalOf(read(content))).toContain(message);
});

test('SimSo: --processor takes the tasks whose cpu field names it, at its speed', async () => {
  const on = (cpu) => TASK.replace('"a"', `"on ${cpu}" cpu="${cpu}"`);
  const content = simso(on(1) + on(2), { processors: TWO_PROCESSORS });
  expect((await read(content, { processor: 2 })).tasks).toMatchObject([{ name: 'on 2', wcet: 0.5 }]);
  expect((await read(content, { processor: 'all' })).tasks).toMatchObject([{ wcet: 1 }, { wcet: 1 }]);
});
