// Whatever could change the verdict is used or refused.
import { expect, test } from 'vitest';
import { jobsIn, refusalOf, rowsIn, tasksIn } from '../support/reading.ts';
import { simso } from '../support/samples.ts';

const table = (titles, first, second = '') => `name,wcet,period,${titles}\na,2,10,${first}\nb,4,20,${second}`;
const LIST = [
  { name: 'a', wcet: 2, period: 10 },
  { name: 'b', wcet: 4, period: 20 },
];
const beside = (members) => JSON.stringify({ tasks: LIST, ...members }, null, 1);
const within = (members) => JSON.stringify([{ ...LIST[0], ...members }, LIST[1]]);
const calls = (line) => `# name, C, T\n${line}\nadd("a", 2, 10)\nadd("b", 4, 20)`;
const thread = (keys) => `{"tasks":{"a":{"policy":"SCHED_DEADLINE","dl-runtime":1,"dl-period":2,${keys}}}}`;
const TASK = '<task name="a" WCET="1" period="2" abort_on_miss="no"/>';

/** What each task has beyond its usual times. */
async function extrasIn(content, options) {
  const { tasks } = await tasksIn(content, options);
  return tasks.map(({ name, wcet, period, deadline, offset, releases, line, ...extras }) => extras);
}

test.each([
  ...['jitter', 'J', 'Release Jitter (Ji)', 'max_jitter', 'Activation jitter'].map((title) => [
    table(title, 1, 0),
    { jitter: 1 },
  ]),
  ...['B', 'Bi', 'blocking', 'Worst-case blocking time', 'block_time'].map((title) => [
    table(title, 1, 'n/a'),
    { blocking: 1 },
  ]),
  ['name,wcet (ms),period (ms),jitter (us)\na,2,10,5\nb,4,20,-', { jitter: 5 }],
  ['Task WCET Period Release Jitter\na 2 10 1\nb 4 20 0', { jitter: 1 }],
  ['Task,a,b\nC,2,4\nT,10,20\nB,1,0', { blocking: 1 }],
  ['{"C": [2, 4], "T": [10, 20], "B": [1, 0]}', { blocking: 1 }],
  ['id,arrival,wcet,deadline,jitter\na,0,2,9,1\nb,1,2,9,0', { jitter: 1 }],
  [within({ timing: { jitter: 1 } }), { jitter: 1 }],
  [table('type', 'Sporadic', 'Periodic'), { sporadic: true }],
  [table('Kind', 'S', 'P'), { sporadic: true }],
  [table('Trigger', 'interrupt', 'timer'), { sporadic: true }],
  [table('Activation', 'sporadic', 'periodic'), { sporadic: true }],
  [table('Notes', 'a sporadic alarm', 'not sporadic'), { sporadic: true }],
  [table('Arrival type', 'Event', 'Time'), { sporadic: true }],
  [table('Class', 'CAN interrupt', 'timer interrupt'), { sporadic: true }],
  [JSON.stringify({ sporadic: [{ C: 2, MIT: 10 }], periodic: [{ C: 4, T: 20 }] }), { sporadic: true }],
  [within({ irq_disabled: 1 }), { sections: [{ length: 1 }] }],
  [table('is_sporadic', 1, 0), { sporadic: true }],
  [table('Periodic', 'no', 'yes'), { sporadic: true }],
  [within({ sporadic: true }), { sporadic: true }],
  [within({ arrival: { type: 'sporadic' } }), { sporadic: true }],
  [within({ period: undefined, min_interarrival: 10 }), { sporadic: true }],
  ['name,wcet,period\na,2,10 (min)\nb,4,20', { sporadic: true }],
  ['name,wcet,Period or inter-arrival time,type\na,2,10,\nb,4,20,periodic', { sporadic: true }],
  [JSON.stringify({ sporadic: [LIST[0]], periodic: [LIST[1]] }), { sporadic: true }],
  [
    JSON.stringify({ sporadic_tasks: { a: { C: 2, T: 10 } }, tasks: { b: { C: 4, T: 20 } } }),
    { sporadic: true },
  ],
  [
    '## Sporadic tasks\n|Task|C|T|\n|-|-|-|\n|a|2|10|\n\n## Periodic tasks\n|Name|T|C|\n|-|-|-|\n|b|20|4|',
    { sporadic: true },
  ],
  ['s.sporadic(name="a", wcet=2, period=10)\ns.add(name="b", wcet=4, period=20)', { sporadic: true }],
  [table('preemptive', 'no', 'yes'), { sections: [{ length: 2 }] }],
  [table('Non-preemptible', 'x'), { sections: [{ length: 2 }] }],
  [table('policy', 'NP-EDF', 'EDF'), { sections: [{ length: 2 }] }],
  [table('Critical section', 1, 0), { sections: [{ length: 1 }] }],
  [table('Longest non-preemptive region', 1), { sections: [{ length: 1 }] }],
  [table('Resource,Critical section', 'Bus,1', '-,'), { sections: [{ length: 1, resource: 'bus' }] }],
  [
    table('mutex,lock time', 'R1 R2,1'),
    { sections: ['r1', 'r2'].map((resource) => ({ length: 1, resource })) },
  ],
  [
    table('critical section A,critical section B', '0,1'),
    { sections: [{ length: 1, resource: 'critical section B' }] },
  ],
  [
    within({ critical_sections: { bus: 1 } }),
    { sections: [{ length: 1, resource: 'critical_sections.bus' }] },
  ],
  [
    within({ critical_section: { resource: 'bus', length: 1 } }),
    { sections: [{ length: 1, resource: 'bus' }] },
  ],
])('the first task of %j has %j', async (content, extras) => {
  expect(await extrasIn(content)).toEqual([extras, {}]);
});

test.each([
  [beside({ jitter: 1 }), { jitter: 1 }],
  [beside({ blocking_time: 1 }), { blocking: 1 }],
  [beside({ defaults: { jitter: 1 } }), { jitter: 1 }],
  [beside({ arrivals: 'sporadic' }), { sporadic: true }],
  ['Task,C,Tmin\na,2,10\nb,4,20', { sporadic: true }],
  [calls('').replaceAll('add', 'add_sporadic'), { sporadic: true }],
  [thread('"instance":2,"run":1,"sleep":5'), { sporadic: true }],
])('each task of %j has %j', async (content, extras) => {
  expect(await extrasIn(content)).toEqual([extras, extras]);
});

test('the reading says how many tasks are sporadic, and how locks are taken', async () => {
  const { reading } = await tasksIn(table('type,lock,critical section', 'sporadic,bus,1', 'periodic,,1'));
  expect(reading.text).toContain(
    '1 sporadic task, locks under the stack resource policy, sections that cannot be preempted',
  );
});

test.each([
  [table('t_act', 0, 2), 't_act'],
  [table('deadline,offset,wobble', '9,1,1', '9,0,1'), 'wobble'],
  [table('deadline,Warm-up (ms)', '9,900'), 'Warm-up (ms)'],
  [table('deadline,latency', '9,3'), 'latency'],
  ...['IRQ latency', 'cache_reload_time', 'queue_delay', 'max_wait'].map((title) => [
    table(title, 1, 3),
    title,
  ]),
  [table('deadline,shift', '9,100', '9,0'), 'shift'],
  [table('offset', 1, '0 # sporadic'), 'sporadic'],
  [`# Non-preemptive EDF\n${table('owner', 'x')}`, 'preemptive'],
  [calls('sim.set_preemptive(False)'), 'preemptive'],
  [within({ handlers: [{ wcet: 1, period: 5 }] }), 'handlers'],
  [within({ uses: ['bus'] }), 'uses'],
  [within({ segments: [{ length: 1, lock: 'bus' }] }), 'segments'],
  [beside({ buffers: { bus: { a: 1, b: 3 } } }), 'buffers'],
  ['tasks:\n  a: {wcet: 2, period: 10}\nshared:\n  bus: {held_for: {a: 1}}', 'shared'],
  [table('Allowed jitter', 1), 'Allowed jitter'],
  [table('Jitter (%)', 5), 'Jitter (%)'],
  [table('Blocked by', 'b'), 'Blocked by'],
  [table('ISR execution time', 1), 'ISR execution time'],
  [table('budget', 3, 4), 'budget'],
  [table('min_interarrival', 5, 20), 'min_interarrival'],
  [table('offset min,offset max', '0,3', '1,1'), 'offset min'],
  [table('resource', 'bus', 'bus'), 'resource'],
  [table('resource,critical section', 'bus,1', 'bus,'), 'resource'],
  [table('resource,critical section,protocol', 'bus,1,PIP'), 'protocol'],
  [table('Depends on', '', 'a'), 'Depends on'],
  [table('Context switch', 0.1), 'Context switch'],
  [table('suspension', 1), 'suspension'],
  [table('partition', 'P1', 'P2'), 'partition'],
  [table('Fixed start', 0, 'None'), 'Fixed start'],
  [table('type', 'aperiodic'), 'type'],
  [`# All tasks have a release jitter of 2 ms.\n${table('owner', 'x')}`, 'jitter'],
  ['id,arrival,wcet,deadline,blocking\na,0,2,9,1', 'blocking'],
  ['id,arrival,wcet,deadline,preemptive\na,0,2,9,no', 'preemptive'],
  [within({ locks: ['bus'] }), 'locks'],
  [within({ critical_sections: [{ resource: 'bus', length: 1 }] }), 'critical_sections'],
  [beside({ mutexes: { bus: { held_for: { b: 3 } } } }), 'mutexes'],
  [beside({ shared: { bus: { users: ['a', 'b'], hold_time: 3 } } }), 'shared'],
  [beside({ offsets: { a: 0, b: 3 } }), 'offsets'],
  [beside({ overrides: [{ task: 'a', wcet: 5 }] }), 'overrides'],
  [beside({ platform: { context_switch: 0.2 } }), 'platform'],
  [beside({ platform: { preemptive: false } }), 'platform'],
  [beside({ kernel_latency_us: 20 }), 'kernel_latency_us'],
  [beside({ speed: 0.5 }), 'speed'],
  [beside({ precedence: [['a', 'b']] }), 'precedence'],
  [beside({ sporadic: [{ name: 'c', wcet: 5 }] }), 'sporadic'],
  ['|Task|C|T|\n|-|-|-|\n|a|2|10|\n\n## More\n|Task|Jitter|\n|-|-|\n|a|1|', 'More'],
  [calls('set_jitter("a", 1)'), 'set_jitter'],
  [calls('add_other_task(1, 5)'), 'add_other_task'],
  [calls('sim.jitter = 1'), 'jitter'],
  [simso(TASK, { processors: '<processor cs_overhead="5"/>' }), 'cs_overhead'],
  [simso(TASK.replace('name', 'jitter="1" name')), 'jitter'],
  [simso(`${TASK}<task name="alarm" task_type="Sporadic" WCET="1" deadline="2"/>`), 'alarm'],
  [thread('"lock":"m"'), 'lock'],
  [thread('"run":1,"sleep":1,"timer":{"period":2}'), 'sleep'],
  [thread('"run":2,"timer":{"period":2}'), 'timer'],
])('%j is refused for %s, until that is ignored', async (content, name) => {
  expect(await refusalOf(tasksIn(content))).toContain(`"${name}"`);
  const { warnings } = await tasksIn(content, { ignore: [name] });
  expect(warnings.join()).not.toContain('no effect');
});

test.each([
  table('priority,BCET,owner,Stack,WCRT (ms),ASIL', '1,1,ops,512,3,2', '2,3,ops,512,7,3'),
  `${table('C/T,Output jitter,IRQ,Order', '0.2,1,5,2', '0.2,2,6,1')}\nc,1,40,0.025,1,7,3`,
  table('Deadline type,Bus protocol,I/O,Resource,Overhead', 'hard,CAN,SPI,none,0'),
  table('Flash use,Build,Measured runtime', '12 KB,20260,1', '3 KB,20260,4'),
  `# No jitter, blocking 0\n${table('preemptive,jitter', 'yes,0', 'yes,0')}`,
  beside({
    duration: 100,
    seed: 4,
    speed: 1,
    preemptive: true,
    log: { interval: 5 },
    release: '1.2',
    mutexes: {},
  }),
  beside({ title: 'Two sporadic tasks, maybe', scheduler: 'EDF', cpu: { frequency: 48e6 } }),
  beside({ priorities: { a: 1, b: 2 }, stack: { a: 8 }, colours: { a: 'red' } }),
  'x: &late {jitter: 0.0, period: 10}\ntasks:\n- {<<: *late, name: a, wcet: 2}\n- {name: b, wcet: 4, period: 20}',
  calls('sim = Simulator(2500, "edf")\nprint("tasks", 2)'),
])('nothing beside the tasks of %j could change the verdict', async (content) => {
  const { tasks } = await tasksIn(content);
  expect(tasks.slice(0, 2)).toEqual(
    LIST.map((task) => ({ ...task, deadline: task.period, offset: 0, line: expect.any(Number) })),
  );
});

test('--ignore leaves out a column that would be used, and says if it finds nothing', async () => {
  expect(await extrasIn(table('Jitter', 1), { ignore: ['jitter'] })).toEqual([{}, {}]);
  expect((await tasksIn(table('jitter', 1), { ignore: ['jiter'] })).warnings).toEqual([
    'set: --ignore has no effect on "jiter"',
  ]);
});

test('jobs that are ready have no jitter', async () => {
  expect(await refusalOf(jobsIn('id,deadline,remaining,jitter\na,5,1,2'))).toContain('"jitter" could change');
});

test('a task beside the list, or a damaged list beside another, is not passed over', async () => {
  const content = JSON.stringify({ poller: { wcet: 1, period: 8 }, tasks: { a: LIST[0], b: LIST[1] } });
  expect(await refusalOf(tasksIn(content))).toContain('--table');
  expect(await rowsIn(content, { table: 'tasks' })).toHaveLength(2);
  const page = '```yaml\n- wcet: 1\n period: 2\n```\n\n|Task|C|T|\n|-|-|-|\n|a|2|10|';
  expect(await refusalOf(tasksIn(page))).toContain('--table');
});

test('of two lists that are one set, --table still takes one', async () => {
  const content = JSON.stringify({ periodic: [LIST[0]], sporadic: [LIST[1]] });
  expect(await extrasIn(content, { table: 'sporadic' })).toEqual([{ sporadic: true }]);
});

test.each([
  ['a,1,10\nTotal,9,10\nb,1,10', 'a,Total,b'],
  ['a,1,10\nb,1,10\nTotal,9,10', 'a,b,Total'],
  ['a,1,10\nb,1,10\nall sensors,2,50', 'a,b,all sensors'],
  ['a,1,10\nb,1,10\nTotal,,20%\nTotal utilisation,0.2', 'a,b'],
  ['a,1,10\nb,1,10\nsum,2,20\nc,1,10', 'a,b,sum,c'],
  ['Total,2,10\na,1,10\nb,1,10', 'Total,a,b'],
  ['a,1,10\nb,1,15\nTotal,2,30', 'a,b'],
  ['Total,2,\na,1,10\nb,1,10', 'a,b'],
  ['a,1,10\nb,1,10\nSubtotal,2,\nc,3,10\nSubtotal,3,\nd,1,10\nGrand total,6,', 'a,b,c,d'],
  [',2,9\n,5,18\n,7,27', 'T1,T2,T3'],
  ['a,2,9\nb,5,18\n,7,36', 'a,b,T3'],
])('of the rows %j, the tasks are %s', async (rows, names) => {
  expect((await rowsIn(`name,wcet,period\n${rows}`)).map(([name]) => name).join()).toBe(names);
});

test.each([
  ['a,1,10\nTotal,9,\nb,1,10', 'set:3: period is missing'],
  ['a,1,10\nb,1,10\nTotal,9,', 'set:4: period is missing'],
  ['a,1,10\nb,1,10\nsystem,,10', 'set:4: wcet is missing'],
  ['a,1,10\nb,1,10\nload balancer,3,', 'set:4: period is missing'],
  ['a,1,10\nb,1,10\n,,10', 'set:4: wcet is missing'],
  ['a,1,10\nb,1,10\nTotal,2,50', 'set:4: "Total" could change the verdict'],
])('the rows %j have one that is neither a task nor a total', async (rows, message) => {
  expect(await refusalOf(tasksIn(`name,wcet,period\n${rows}`))).toContain(message);
});

test('a remark in a cell is passed over, unless it could alter the figure', async () => {
  expect(
    await rowsIn('name,wcet,period,deadline\nT1 (new),2 ms (measured on target),10 (ms),5 ms [firm]'),
  ).toEqual([['T1 (new)', 2, 10, 5, 0]]);
  for (const remark of ['twice', '8 at boot', 'absolute', 'per axis'])
    expect(await refusalOf(tasksIn(`name,wcet,period\na,2 (${remark}),10`))).toContain('is not a number');
});

test.each([
  ['set', '\\begin{tabular}{lrr}\nTask & C & T \\\\\na & 2 & 10 \\\\\n\\end{tabular}', 'LaTeX'],
  ['rows.tex', 'Task & C & T \\\\\na & 2 & 10 \\\\', 'LaTeX'],
  ['set', '#!/usr/bin/env bash\n./start 2 10', 'a launch script'],
  ['set', 'chrt -d --sched-runtime 3000 --sched-period 20000 0 ./a', 'a launch script'],
  ['robot.launch', '<launch><node rate="10"/></launch>', 'a launch script'],
])('%s with %j is refused as %s', async (file, content, what) => {
  expect(await refusalOf(tasksIn(content, { file }))).toMatch(new RegExp(`is ${what}.*\\n.*CSV`));
});
