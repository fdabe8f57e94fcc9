// `npm run kernel`, and the figures that it gives.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { simulate } from '../../host/model/periodic.ts';
import { planKernel } from '../../host/operations/kernel/plan.ts';
import { Watcher } from '../../host/operations/kernel/watcher.ts';
import { Tally } from '../../host/operations/run/tally.ts';
import { benchSet, kernelCost, kernelSection, measureKernel } from '../../scripts/bench/kernel.ts';
import { CORTEX_M0PLUS } from '../../scripts/kernel/processor.ts';
import { scratchFile, scratchFolder } from '../support/edf.ts';
import { kernel } from '../support/kernel.ts';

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

test.each(SCHEDULERS)(
  'with %s, jobs take their wcet to the cycle and respond as in the model',
  async (scheduler) => {
    const tasks = [3, 5, 8, 13, 21, 34].map((length, index) => ({
      name: `${index}`,
      wcet: { numerator: BigInt(length * 701), denominator: 48n },
      period: length * 131,
      deadline: length * 120,
      offset: 17 * index,
    }));
    const planned = plan(tasks, { until: new Fraction(12_000) });
    const run = await CORTEX_M0PLUS.run(planned, { scheduler, design: 'compact', keepsLanes: true });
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

// In its first 20 ms the last set never idles and most jobs preempt, which is the dispatcher's worst case.
test.each([
  ['1, 2, 5, 10 or 20 ms', 3.5],
  ['2 to 20 ms', 3],
  ['1 to 100 ms', 2.7],
])('with 32 tasks of %s, software takes over %d times the cycles', async (periods, ratio) => {
  const set = benchSet(periods, 32);
  const [software, compact] = [
    await kernelCost(set, 'software', 20_000),
    await kernelCost(set, 'compact', 20_000),
  ];
  expect(software.cyclesPerJob / compact.cyclesPerJob).toBeGreaterThan(ratio);
  expect(software.worstLatency / compact.worstLatency).toBeGreaterThan(2);
  // The opponent stays as good as it is.
  expect(software.cyclesPerJob).toBeLessThan(400);
  for (const scheduler of ['software', 'compact'])
    expect((await kernelCost(set, scheduler, 10_000, '0')).misses).toBe(0);
});

test("the benchmark's section has a row for each set, and no gap", async () => {
  const section = kernelSection(await measureKernel([8], 2500));
  expect(section.match(/ ms \| 8 \|/g)).toHaveLength(3);
  expect(section).not.toMatch(/NaN|undefined|∞/);
});
