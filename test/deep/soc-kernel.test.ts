// `edf kernel`, on the virtual board.
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { benchSet } from '../../scripts/bench/kernel.ts';
import { editedHdl } from '../support/boards.ts';
import { edf, scratchFile } from '../support/edf.ts';
import { releasedHdl } from '../support/released-hdl.ts';

const EXAMPLE = packagePath('examples', 'kernel', 'tasks.csv');
const kernel = (file, ...flags) => edf(['kernel', file, ...flags, '--json']);
const counts = ({ tasks }) =>
  tasks.map(({ name, released, completed, missed }) => [name, released, completed, missed]);
const total = ({ tasks }, key) => tasks.reduce((sum, task) => sum + task[key], 0);
const csv = (rows) =>
  scratchFile('tasks.csv', `name,wcet,period\n${rows.map((row) => `${row.join()}\n`).join('')}`);
const unrelated = (count) =>
  csv(benchSet('2 to 20 ms', count).tasks.map(({ name, wcet, period }) => [`t${name}`, wcet, period]));

test.each(['hardware', 'software'])(
  'with %s, it has the jobs of `edf run`, and each cycle is counted once',
  async (scheduler) => {
    const { code, json } = await kernel(EXAMPLE, '--until', '20ms', '--scheduler', scheduler);
    const ideal = (await edf(['run', EXAMPLE, '--until', '20ms', '--json'])).json;
    expect([code, counts(json)]).toEqual([0, counts(ideal)]);
    expect(json).toMatchObject({
      target: 'virtual',
      board: 'virtual',
      design: 'compact',
      slots: 63,
      timeBits: 32,
      clockHz: 12e6,
      totalCycles: 240_000,
      workCycles: 12 * ideal.busy,
      kernelCycles: 240_000 - json.workCycles - json.idleCycles,
      agrees: true,
      covered: { until: 20_000, share: 1 },
      traceLost: false,
    });
    expect(json.trials).toHaveLength(scheduler === 'software' ? 2 : 0);
    expect(json.covered.decisions).toBeGreaterThan(total(json, 'completed'));
  },
);

test('31 tasks with unrelated periods take under 40 cycles a job, and start within 70', async () => {
  const { json } = await kernel(unrelated(31), '--until', '100ms');
  expect([json.agrees, json.firstMiss, total(json, 'overruns')]).toEqual([true, null, 0]);
  expect(json.kernelCycles / total(json, 'completed')).toBeLessThan(40);
  expect(json.worstLatencyCycles).toBeLessThanOrEqual(70);
});

test('beside a thread that never ends, no other misses', async () => {
  const { code, json } = await kernel(
    unrelated(31),
    '--until',
    '50ms',
    '--runaway',
    't0',
    '--require-feasible',
  );
  const [runaway, ...others] = json.tasks;
  expect([code, json.agrees, json.firstMiss.task]).toEqual([4, true, 't0']);
  expect([runaway.completed, runaway.missed, total({ tasks: others }, 'missed')]).toEqual([
    0,
    runaway.released - 1,
    0,
  ]);
});

test('a software scheduler that never comes back is an answer, with its misses', async () => {
  const flags = ['--until', '30ms', '--scheduler', 'software', '--timers', 'per-task'];
  const { code, json, stderr } = await kernel(unrelated(63), ...flags);
  expect([code, json.agrees, stderr]).toEqual([0, true, expect.stringContaining('cannot keep up')]);
  expect(json.kernelCycles).toBeGreaterThan(0.9 * json.totalCycles);
  expect(total(json, 'missed')).toBeGreaterThan(0.7 * total(json, 'released'));
});

test('more than 63 tasks get a larger virtual board, and each has its thread', async () => {
  const rows = Array.from({ length: 130 }, (_, row) => [`t${row}`, 5, 10_000 + row]);
  const { json } = await kernel(csv(rows), '--until', '5ms');
  expect([json.slots, json.agrees, total(json, 'completed')]).toEqual([255, true, 130]);
});

test.each([
  [
    [
      ['a', 600, 1000],
      ['b', 1000, 2000],
    ],
    [],
    /admission refuses these tasks: a deadline could be missed\n.*110\.0%/,
  ],
  [[['a', 10, 30]], [], /admission refuses these tasks: .* for the time that the dispatcher takes/],
  [
    [
      ['a', 100, 1000],
      ['b', 1000, 1000],
    ],
    [],
    /tasks.csv:3: the kernel refuses b, .* longer than its deadline/,
  ],
  [
    [
      ['a', 1, 1000],
      ['b', 1, 1000],
      ['c', 1, 1000],
    ],
    ['--slots', 2],
    /has 3 tasks, and the kernel holds 2/,
  ],
])('%j is refused', async (rows, flags, message) => {
  const { code, stdout, stderr } = await kernel(csv(rows), '--until', '1ms', ...flags);
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
});

test('a dispatcher that differs from the model is exit 1, with the time and the threads', async () => {
  const hdl = editedHdl(
    'dispatcher/edf_dispatch_runner.v',
    '(next_i == running_o && is_spare_i',
    '(is_spare_i',
  );
  const { code, stdout } = await edf(['kernel', EXAMPLE, '--until', '2ms', '--hdl', hdl]);
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/DISAGREES at 25\d[.\d]* us: current should run, and no switch came/),
  ]);
});

test("a released copy of the Verilog is refused, and the text's summary names its target", async () => {
  const old = await kernel(EXAMPLE, '--until', '1ms', '--hdl', releasedHdl('1.1'));
  expect([old.code, old.stderr]).toEqual([2, expect.stringContaining('has no system on a chip')]);
  const { stdout } = await edf(['kernel', EXAMPLE, '--until', '1ms']);
  expect(stdout).toMatch(
    /^the system on a chip, 63 threads, on the virtual board[\s\S]*agrees on \d+ decisions, which is the whole run\n$/,
  );
});
