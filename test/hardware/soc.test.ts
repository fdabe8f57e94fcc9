// What can be checked of the system on a chip without its processor.
import { expect, test } from 'vitest';
import { pack, unpack } from '../../firmware-protocol/fields.ts';
import { SOC } from '../../firmware-protocol/soc.ts';
import { packagePath } from '../../host/base/paths.ts';
import { DispatcherReplay } from '../../host/comparison/threads/dispatcher-replay.ts';
import { SoftwareReplay } from '../../host/comparison/threads/software-replay.ts';
import { recordsIn } from '../../host/driver/monitor.ts';
import { runProcessor } from '../../host/driver/soc.ts';
import { edf, scratchFolder } from '../support/edf.ts';

const TASKS = packagePath('examples', 'kernel', 'tasks.csv');

test('each UP5K and ECP5 board has threads, and pins for all their numbers', async () => {
  const { boards } = (await edf(['boards', '--json'])).json;
  expect(Object.fromEntries(boards.map(({ name, threads }) => [name, threads]))).toEqual({
    'alchitry-cu': 0,
    'hx8k-breakout': 0,
    icebreaker: 63,
    icestick: 0,
    icesugar: 63,
    'icesugar-pro': 127,
    'ulx3s-12f': 127,
    'ulx3s-25f': 127,
    'ulx3s-45f': 255,
    'ulx3s-85f': 255,
    upduino3: 63,
  });
  expect(
    boards.filter(
      ({ threads, pins }) =>
        threads > 0 && (2 ** (pins.watch.length - 1) <= threads || pins.events.length !== 4),
    ),
  ).toEqual([]);
});

test.each([
  [
    ['build', '--soc', '--board', 'hx8k-breakout'],
    2,
    /64 KiB of memory .* needs \d+ block RAMs, and this FPGA has 32\n.*UP5K/,
  ],
  [['build', '--soc', '--board', 'icestick'], 2, /has 16; and about \d+ logic cells, of 1280/],
  [
    ['build', '--soc', '--board', 'icebreaker', '--slots', 64],
    2,
    /64 threads need \d+ block RAMs, .*\n63 would fit/,
  ],
  [['build', '--soc', '--board', 'icebreaker', '--time-bits', 16], 2, /takes no --time-bits/],
  [['emulate', '--soc', '--design', 'chain'], 2, /takes no --design/],
  [['emulate', '--soc', '--slots', 256], 2, /number of threads/],
  [['exec', TASKS, '--until', 1], 2, /is not a C file/],
  [['exec', 'absent.c', '--until', 1], 2, /absent.c/],
  [['exec', packagePath('examples', 'threads.c'), '--until', 0], 2, /--until must be above 0/],
  [
    ['exec', packagePath('examples', 'threads.c'), '--until', 1, '--define', 'A,-o x'],
    2,
    /--define takes NAME/,
  ],
  [['kernel', TASKS, '--until', 1, '--runaway', 'nobody'], 2, /has no task nobody/],
  ...[
    ['kernel', TASKS, '--until', 1],
    ['emulate', '--soc'],
    ['build', '--soc', '--board', 'icebreaker'],
  ].map((args) => [args, 3, /not installed\nRun `edf setup soc`/]),
])('%j exits with %i', async (args, code, message) => {
  expect(await edf(args, { cwd: scratchFolder() })).toMatchObject({
    code,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

/** A board whose TIME moves by `step` between two polls, and which works half of it. */
function hastyBoard(step) {
  const board = { time: 0, armedAt: undefined, info: { target: 'virtual', clocksPerBit: 1, clockHz: 12e6 } };
  const answer = ({ address, data }) => {
    if (address === SOC.socControl.address && unpack(SOC.socControl.fields, data).stops)
      board.armedAt ??= board.time;
    if (address === SOC.socStatus.address) board.time += step;
    return address === SOC.socTime.address
      ? board.time % 2 ** 32
      : address === SOC.socWork.address
        ? (board.time / 2) % 2 ** 28
        : 0;
  };
  return Object.assign(board, { bus: { transfer: async (accesses) => accesses.map(answer) } });
}

test('a long run keeps its counts while their registers wrap, and is told to stop in its last turn', async () => {
  const [board, last] = [hastyBoard(2e8), 3e10];
  for await (const { time, work } of runProcessor(board, { last, watches: true })) {
    expect([time, work]).toEqual([board.time, board.time / 2]);
    if (time >= last) break;
  }
  expect([last - board.armedAt < 2 ** 32, last - board.armedAt > 2 ** 30]).toEqual([true, true]);
  await expect(runProcessor(hastyBoard(3e8), { last, watches: true }).next()).rejects.toThrow('held up');
});

test("a trace's times go on through the turns of their field", () => {
  const stamps = [5, 2 ** 18, 2 ** 19, 2 ** 19 + 7, 3 * 2 ** 18, 2 ** 20];
  const words = stamps.map((time) => pack(SOC.socTrace.fields, { kind: 9, time }));
  expect([...recordsIn(words)].map(({ time }) => time)).toEqual(stamps);
});

const PAIR = [
  { name: 'a', budget: 200, period: 1000, deadline: 500, offset: 1000 },
  { name: 'b', budget: 1500, period: 4000, deadline: 4000, offset: 1000 },
];
/** `a` runs, then `b`, which `a` preempts once. */
const TRACE =
  'idle 50, timer 1020 0, enter 1022, run 1030 0, timer 1050 1, end 1130 0, run 1160 1, timer 2020 0, enter 2025, run 2040 0, end 2140 0, run 2170 1, end 2600 1, idle 2625';

function verdict(replay, trace) {
  try {
    for (const [kind, time, id] of trace.split(', ').map((record) => record.split(' ')))
      replay.add({ kind, time: Number(time), id: Number(id) });
    replay.finish(2900);
    return `agrees on ${replay.decisions}`;
  } catch (error) {
    return error.message;
  }
}

test.each([
  ['', '', 'agrees on 6', 'agrees on 6'],
  ['run 1160 1', 'run 1160 0', 'a ran, and the model picks b', 'a ran, and the model picks b'],
  [
    'run 2170 1, end 2600 1, idle 2625',
    'idle 2170',
    'no thread ran, and the model picks b',
    'no thread ran, and the model picks b',
  ],
  ['enter 2025', 'enter 2090', 'a should run, and no switch came', 'a should run, and no switch came'],
  [
    'end 1130 0, run 1160 1',
    'end 1430 0, run 1460 1',
    'a has used up its budget, and was not stopped',
    'a has used up its budget, and was not stopped',
  ],
  ['timer 2020 0', 'timer 1990 0', 'a timer of a came, and in the model none is due', 'agrees on 6'],
  ['timer 1050 1, ', '', 'no thread', 'agrees on 6'],
  ['timer 1020 0', 'timer 1020 1', 'a timer of b came before one of a', 'agrees on 6'],
  [
    'end 1130 0',
    'overrun 1100 0, enter 1130',
    'a was stopped, and in the model it has budget left',
    'b ran, and the model picks a',
  ],
  [
    'timer 2020 0, enter 2025, run 2040 0, end 2140 0, run 2170 1, ',
    '',
    'a timer of a is due, and the dispatcher is idle',
    'a should run',
  ],
])('a replay with "%s" as "%s" finds: %s', (from, to, ofDispatcher, ofSoftware) => {
  const trace = TRACE.replace(from, to);
  expect(verdict(new DispatcherReplay(PAIR, 45), trace)).toContain(ofDispatcher);
  expect(verdict(new SoftwareReplay(PAIR), trace)).toContain(ofSoftware);
});
