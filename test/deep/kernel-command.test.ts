// `npm run kernel`, and the figures that it gives.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { simulate } from '../../host/model/periodic.ts';
import { runKernel } from '../../host/operations/kernel/kernel.ts';
import { planKernel } from '../../host/operations/kernel/plan.ts';
import { resultOf } from '../../host/operations/kernel/result.ts';
import { Watcher } from '../../host/operations/kernel/watcher.ts';
import { workloadOf } from '../../host/operations/kernel/workload.ts';
import { Tally } from '../../host/operations/run/tally.ts';
import { summariseKernel } from '../../host/report/kernel.ts';
import { buildMachine } from '../../scripts/kernel/build.ts';
import { CORTEX_M0PLUS } from '../../scripts/kernel/processor.ts';
import { scratchFile, scratchFolder } from '../support/edf.ts';
import { kernel } from '../support/kernel.ts';
import { COMPACT, SOFTWARE } from '../support/kernel-programs.ts';

const TASKS = 'name,wcet,period,deadline,offset\n<a>,40,250,100,0\nb,150,1000,1000,30\nc,700,2000,1800,0\n';
const SCHEDULERS = ['hardware', 'software'];

test.each(SCHEDULERS)('with %s, every cycle is work, idle or the kernel', async (scheduler) => {
  const cwd = dirname(scratchFile('tasks.csv', TASKS));
  const args = ['tasks.csv', '--until', 4000, '--scheduler', scheduler, '--json', '--html', 'run.html'];
  const { code, json } = await kernel(args, { cwd });
  expect(code).toBe(0);
  expect(json).toMatchObject({
    target: 'emulated',
    unit: 'us',
    clockHz: 48e6,
    totalCycles: 4000 * 48,
    workCycles: (16 * 40 + 4 * 150 + 2 * 700) * 48,
    firstMiss: null,
    tasks: Object.entries({ '<a>': 16, b: 4, c: 2 }).map(([name, jobs]) => ({
      name,
      released: jobs,
      completed: jobs,
      missed: 0,
      overruns: 0,
    })),
  });
  const { workCycles, idleCycles, kernelCycles, worstLatencyCycles, tasks, interrupts, switches } = json;
  expect(workCycles + idleCycles + kernelCycles).toBe(json.totalCycles);
  expect(tasks[0].worstResponse).toBeCloseTo(40 + worstLatencyCycles / 48, 9);
  expect(interrupts).toBeGreaterThanOrEqual(16);
  expect(interrupts).toBeLessThanOrEqual(switches);
  const page = readFileSync(join(cwd, 'run.html'), 'utf8');
  expect(page).not.toContain('<a>');
  const { lanes } = JSON.parse(/<script id="data".*?>(.*?)<\/script>/.exec(page)[1]);
  expect(lanes[0].ends.map((end, job) => Math.round(end - lanes[0].starts[job]))).toEqual(Array(16).fill(40));
});

test.each([
  [0, 'schedulable', 0],
  [30, 'schedulable', 0],
  [58, 'inconclusive', 0],
  [61, 'unschedulable', 4],
])('with a jitter of %i that the run leaves out, the verdict is %s', async (jitter, verdict, code) => {
  const file = scratchFile('tasks.csv', `name,wcet,period,deadline,jitter\na,40,250,100,${jitter}\n`);
  const pattern = jitter === 0 ? null : 'each job is released as it arrives';
  expect(await kernel([file, '--until', 1000, '--require-feasible', '--json'])).toMatchObject({
    code,
    json: { firstMiss: null, pattern, verdict },
  });
});

test('a task that never ends misses alone, and times are in the unit of the file', async () => {
  const file = scratchFile('tasks.csv', 'name,wcet (ms),period (ms)\nwild,0.3,1\ntame,1,2\n');
  const { code, json } = await kernel([
    file,
    '--until',
    '4ms',
    '--runaway',
    'wild',
    '--json',
    '--require-feasible',
  ]);
  expect(code).toBe(4);
  expect(json).toMatchObject({
    until: 4,
    firstMiss: { time: 1, task: 'wild' },
    tasks: [
      { released: 4, completed: 0, missed: 4, worstResponse: null, overruns: 4 },
      { released: 2, completed: 2, missed: 0, worstResponse: expect.closeTo(1.31, 1) },
    ],
  });
});

test.each([
  ['name,wcet,period\na,60,100\nb,35,100\n', [], /:3: the kernel refuses b, .* could then be missed/],
  [TASKS, ['--scheduler', 'both'], /Invalid values/],
  [TASKS, ['--timers', 'grouped'], /--timers needs --scheduler software/],
])('%j with %j is refused', async (text, flags, message) => {
  const { code, stdout, stderr } = await kernel([
    scratchFile('tasks.csv', text),
    '--until',
    100,
    '--json',
    ...flags,
  ]);
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
});

const alike = (count) =>
  `name,wcet,period\n${Array.from({ length: count }, (_, id) => `t${id},3,2000\n`).join('')}`;

test('software is the better of two schedulers, unless one is named', async () => {
  const run = (text, ...flags) =>
    kernel([scratchFile('tasks.csv', text), '--until', 4000, '--scheduler', 'software', ...flags]);
  const [both, named] = await Promise.all([run(alike(8)), run(alike(8), '--timers', 'per-task', '--json')]);
  expect(named.json).toMatchObject({
    timers: 'per-task',
    trials: [{ timers: 'per-task' }],
    clockBoard: null,
  });
  expect(both.stdout).toContain('the software scheduler (grouped timers)');
  expect(both.stdout).toContain(`per-task gave 0 missed, ${named.json.kernelCycles} kernel cycles`);
  expect(Number(/Kernel: +(\d+)/.exec(both.stdout)[1])).toBeLessThan(named.json.kernelCycles);
});

test.each([
  [{ 'per-task': [0, 900], grouped: [1, 100] }, 'per-task'],
  [{ 'per-task': [2, 100], grouped: [1, 900] }, 'grouped'],
  [{ 'per-task': [1, 100], grouped: [1, 900] }, 'per-task'],
])('of the misses and cycles %j, %s is the better', async (figures, better) => {
  const processor = {
    run: async (_, { timers }) => ({
      tasks: [{ missed: figures[timers][0] }],
      kernelCycles: figures[timers][1],
    }),
  };
  const { run, trials } = await runKernel({}, processor, { scheduler: 'software' });
  expect([trials[0].timers, run.kernelCycles]).toEqual([better, figures[better][1]]);
});

test.each([
  ['compact', 64, 'hx8k-breakout', /^hx8k-breakout, where compact meets 48 MHz/],
  ['compact', 65, null, /^none is known to hold 128 slots at 48 MHz; on hx8k-breakout, .* 64 slots/],
  ['live', 16, 'hx8k-breakout', /^hx8k-breakout, where live meets 48 MHz/],
  ['live', 17, null, /^none is known to hold 32 slots/],
])('%s with %d tasks has the board %s', (design, count, board, text) => {
  const tasks = Array.from({ length: count }, (_, id) => ({ name: `${id}`, wcet: 1, period: 9000 }));
  const planned = plan(tasks);
  const run = { tasks: [], firstMiss: null };
  const result = resultOf({ reading: {} }, planned, { scheduler: 'hardware', design }, { run, trials: [] });
  const { Board } = Object.fromEntries(summariseKernel(planned, result).facts);
  expect([result.clockBoard, Board]).toEqual([board, expect.stringMatching(text)]);
});

test('the stacks of the most tasks fit into RAM', async () => {
  const tasks = Array.from({ length: 256 }, (_, id) => ({ name: `${id}`, wcet: 1, period: 9000 }));
  const program = { ...workloadOf(plan(tasks)), 'work.c': 'void work(void) {} void work_for_ever(void) {}' };
  const { firmware } = await buildMachine(program, {
    scheduler: 'software',
    timers: 'grouped',
    design: 'compact',
    slots: 256,
  });
  expect(firmware.symbols.get('bss_end')).toBeLessThan(firmware.symbols.get('main_stack_end'));
});

test('a missing compiler is named', async () => {
  const words = ['--import', 'tsx', 'scripts/kernel.ts', scratchFile('tasks.csv', TASKS), '--until', '100'];
  const { code, stderr } = await new Promise((resolve) =>
    execFile(process.execPath, words, { env: { PATH: scratchFolder() } }, (error, _, stderr) =>
      resolve({ ...error, stderr }),
    ),
  );
  expect([code, stderr]).toEqual([3, expect.stringContaining('arm-none-eabi-gcc is not installed')]);
});

const task = { name: 'a', wcet: 10, period: 100 };
const plan = (tasks, request = {}, work = {}) =>
  planKernel({ tasks }, CORTEX_M0PLUS, { until: new Fraction(100), ...request }, work);

test.each([
  [[{ ...task, deadline: 101 }], {}, /deadline of a is longer than its period/],
  [[{ ...task, period: 23e6 }], {}, /period of a is longer than the kernel's 22.37 s/],
  [[{ name: 'a', wcet: 1, deadline: 5, releases: [0] }], {}, /a has no period/],
  [[task], { runaway: 'b' }, /has no task b/],
  [[task], { until: new Fraction(0) }, /--until must be above 0/],
  [Array.from({ length: 257 }, (_, name) => ({ ...task, name: `${name}` })), {}, /has 257 tasks/],
])('a plan refuses what the kernel cannot run: %#', (tasks, request, message) => {
  expect(() => plan(tasks, request)).toThrow(message);
});

test('a time that is not whole cycles is rounded up, with a warning', () => {
  const warnings = [];
  const { threads } = plan([{ ...task, wcet: 1.01 }], {}, { onWarning: (text) => warnings.push(text) });
  expect([threads[0].wcet, warnings]).toEqual([49, [expect.stringContaining('the wcet of a')]]);
});

test('the watcher takes its figures from what is executed', () => {
  const thread = (period, deadline, offset) => ({ name: '', period, deadline, offset });
  const watcher = new Watcher([thread(100, 100, 0), thread(50, 20, 10), thread(200, 150, 12)], 100);
  watcher.works(0, 3, 15, false);
  watcher.works(1, 17, 30, true);
  watcher.works(0, 31, 40, true);
  watcher.works(2, 55, 78, false);
  watcher.works(1, 79, 81, true);
  watcher.idles(90, 105);
  expect(watcher.finish()).toEqual({
    tasks: [
      { released: 1, completed: 1, missed: 0, worstResponse: 40 },
      { released: 2, completed: 2, missed: 1, worstResponse: 21 },
      { released: 1, completed: 0, missed: 0, worstResponse: null },
    ],
    firstMiss: { time: 80, task: 1 },
    workCycles: 59,
    idleCycles: 10,
    switches: 6,
    worstLatency: 19,
  });
});

test.each([...SOFTWARE, COMPACT])(
  'with %s, jobs take their wcet to the cycle and respond as in the model',
  async (_, platform) => {
    const tasks = [3, 5, 8, 13, 21, 34].map((length, index) => ({
      name: `${index}`,
      wcet: { numerator: BigInt(length * 701), denominator: 48n },
      period: length * 131,
      deadline: length * 120,
      offset: 17 * index,
    }));
    const planned = plan(tasks, { until: new Fraction(12_000) });
    const run = await CORTEX_M0PLUS.run(planned, { ...platform, keepsLanes: true });
    // No response is shorter than with a kernel that takes no time, or longer than if each job took its
    // whole budget and waited once for the kernel to finish with another.
    const [ideal, slowest] = ['wcet', 'budget'].map((time) => {
      const set = planned.threads.map((each) => ({ ...each, wcet: each[time], releases: [each.offset] }));
      const tally = new Tally(set, 'continue');
      for (const event of simulate(set, 'continue')) {
        if (event.time >= planned.until) break;
        tally.add(event);
      }
      return tally.tasks;
    });
    for (const [index, { released, missed, worstResponse }] of run.tasks.entries()) {
      const { starts, ends } = run.lanes[index];
      const worked = [0];
      for (const [at, end] of ends.entries()) worked.push(worked[at] + end - starts[at]);
      expect(worked).toContain(run.tasks[index].completed * planned.threads[index].wcet);
      expect([released, missed, run.overruns[index]]).toEqual([ideal[index].released, 0, 0]);
      expect(worstResponse).toBeGreaterThan(ideal[index].worstResponse);
      expect(worstResponse).toBeLessThanOrEqual(slowest[index].worstResponse + 500);
    }
  },
);
