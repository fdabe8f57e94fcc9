import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as library from 'edf-hil';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { runNative } from '../../host/toolchain/native-tool.ts';
import { BUILDS } from '../support/boards.ts';
import { connect } from '../support/library.ts';

test('it exports these and nothing else', () => {
  expect(Object.keys(library).sort()).toEqual([
    'BoardError',
    'DispatcherModel',
    'EdfError',
    'InputError',
    'ToolError',
    'applyLive',
    'check',
    'connect',
    'decide',
    'generateTasks',
    'liveState',
    'readJobs',
    'readTasks',
    'simulate',
  ]);
});

test('programs written against earlier releases still compile', async () => {
  const flags = [
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--types',
    'node',
  ];
  const args = [
    packagePath('node_modules', 'typescript', 'bin', 'tsc'),
    ...flags,
    packagePath('test', 'fixtures', 'program-v1.ts'),
    ...['1.1', '1.2'].map((release) => packagePath('test', 'fixtures', release, 'program.ts')),
  ];
  expect(await runNative(process.execPath, args, { cwd: packagePath() })).toMatchObject({ code: 0, log: '' });
});

function packagesLoadedBy(file) {
  const imports = [...readFileSync(file, 'utf8').matchAll(/^(?:import|export) (?:.* from )?"(.+)";$/gm)].map(
    ([, name]) => name,
  );
  return imports.flatMap((name) =>
    name.startsWith('.') ? packagesLoadedBy(join(dirname(file), name)) : name,
  );
}

test('the model loads no package, and the library no toolchain or native module until it is used', () => {
  expect(packagesLoadedBy(packagePath('dist', 'model.js'))).toEqual([]);
  const loaded = packagesLoadedBy(packagePath('dist', 'index.js'));
  expect(loaded).toContain('@serialport/stream');
  expect(loaded.filter((name) => /yowasp|^serialport|bindings-cpp/.test(name))).toEqual([]);
});

test('the live operations', async () => {
  const { live } = await connect(BUILDS.smallLive);
  await live.clear(100);
  expect(await live.activate(1, 120, 8)).toEqual({ outcome: 'ok', next: 1, feasible: true, cycles: 2 });
  expect(await live.admit(2, 115, 13)).toEqual({ outcome: 'infeasible', next: 1, feasible: true, cycles: 4 });
  expect(await live.admit(2, 115, 12)).toMatchObject({ outcome: 'ok', next: 2 });
  expect(await live.suspend(2)).toMatchObject({ next: 1 });
  expect(await live.advance(9)).toMatchObject({ feasible: false });
  expect(await live.resume(2)).toMatchObject({ next: 2 });
  expect(await live.takeInterrupts()).toEqual(['switched', 'infeasible', 'overrun']);
  expect(await live.takeInterrupts()).toEqual([]);
  await live.terminate(2);
  expect(await live.state()).toEqual({
    now: 109,
    next: 1,
    feasible: true,
    tasks: [{ id: 1, deadline: 120, remaining: 0, suspended: false, overrun: true, late: false }],
  });
  await live.setPrescale(10);
  expect((await live.state()).now).toBeGreaterThan(109);
  await expect(live.activate(3, 2 ** 24, 1)).rejects.toBeInstanceOf(library.InputError);
});

test('calls made at once do not disturb each other', async () => {
  const board = await connect(BUILDS.smallLive);
  const [first, ran, second] = await Promise.all([
    board.schedule([{ id: 'a', deadline: 5, remaining: 6 }]),
    board.run([{ name: 't', wcet: 1, period: 4 }], { until: 40 }),
    board.schedule([{ id: 'b', deadline: 5, remaining: 1 }], { now: 4 }),
  ]);
  expect([first.late, ran.busy, second.finish]).toEqual([['a'], 10, [5]]);
});

test.each([
  ['regress', (board, work) => board.regress({ cases: 1e9, ...work })],
  ['regress on chip', (board, work) => board.regress({ cases: 1e9, onChip: true, ...work })],
  ['run', (board, work) => board.run([{ name: 't', wcet: 1, period: 2 }], { until: 1e12, ...work })],
  ['cycles', (board, work) => board.cycles(work)],
])('a signal stops %s, and the board stays usable', async (_, start) => {
  const board = await connect(BUILDS.smallLive);
  const control = new AbortController();
  await expect(
    start(board, { signal: control.signal, onProgress: () => control.abort() }),
  ).rejects.toMatchObject({ name: 'AbortError' });
  expect((await board.schedule([{ id: 'a', deadline: 1, remaining: 1 }])).agrees).toBe(true);
});

test('a signal stops a compile', async () => {
  const control = new AbortController();
  await expect(
    library.connect({
      slots: 31,
      timeBits: 31,
      signal: control.signal,
      onProgress: () => setTimeout(() => control.abort(), 50),
    }),
  ).rejects.toMatchObject({ name: 'AbortError' });
});

test('errors are typed', async () => {
  const board = await connect(BUILDS.chain);
  await expect(board.live.clear()).rejects.toBeInstanceOf(library.InputError);
  await expect(board.schedule([{ id: 'a', deadline: Number.NaN, remaining: 1 }])).rejects.toBeInstanceOf(
    library.InputError,
  );
  await board.close();
  await expect(board.regress()).rejects.toMatchObject({ name: 'BoardError', reason: 'disconnected' });
});

test('a job with `active: 0` is inactive for hardware and model alike', async () => {
  const board = await connect(BUILDS.chain);
  const job = (id, active) => ({ id, deadline: 5, remaining: 1, active });
  expect(await board.schedule([job('off', 0), job('on', 1)])).toMatchObject({ order: ['on'], agrees: true });
  expect(library.decide([job('off', 0), job('on', 1)]).order).toEqual([1]);
  for (const unclear of ['no', 2, null])
    await expect(board.schedule([job('a', unclear)])).rejects.toThrow('active of a must be true or false');
});

test('a call keeps its arguments as they were when it was made', async () => {
  const board = await connect(BUILDS.smallLive);
  const jobs = [{ id: 'a', deadline: 5, remaining: 1 }];
  const tasks = [{ name: 't', wcet: 1, period: 4 }];
  const events = [];
  const running = { until: 8, onEvent: ({ task }) => events.push(task) };
  const regressing = { cases: 5, seed: 3, shard: { index: 1, count: 1 } };
  const calls = [board.schedule(jobs), board.run(tasks, running), board.regress(regressing)];

  Object.assign(jobs[0], { id: 'changed', remaining: 9 });
  Object.assign(tasks[0], { name: 'changed', wcet: 3 });
  Object.assign(running, { until: 80, onEvent: undefined });
  Object.assign(regressing, { cases: 9, signal: AbortSignal.abort() }).shard.index = 7;
  expect(await Promise.all(calls)).toMatchObject([
    { order: ['a'], finish: [1] },
    { until: 8, busy: 2, tasks: [{ name: 't' }] },
    { cases: 5 },
  ]);
  expect(new Set(events)).toEqual(new Set(['t']));
});

const CALLS = [
  ['schedule', (board, work) => board.schedule([], work)],
  ['run', (board, work) => board.run([{ name: 't', wcet: 1, period: 2 }], work)],
  ['regress', (board, work) => board.regress(work)],
  ['cycles', (board, work) => board.cycles(work)],
];

test.each(CALLS)('%s that is aborted while it waits does not wait on', async (_, call) => {
  const board = await connect(BUILDS.smallLive);
  const [endless, waiting] = [new AbortController(), new AbortController()];
  const ahead = board.regress({ cases: 1e9, signal: endless.signal });
  const queued = call(board, { signal: waiting.signal });
  waiting.abort(new Error('no longer wanted'));
  await expect(queued).rejects.toThrow('no longer wanted');
  endless.abort();
  await expect(ahead).rejects.toMatchObject({ name: 'AbortError' });
});

test.each(CALLS)('%s that is aborted before its turn leaves the list alone', async (_, call) => {
  const board = await connect(BUILDS.smallLive);
  await board.live.clear(7);
  await expect(call(board, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });

  const control = new AbortController();
  const calls = [board.live.activate(2, 50, 5), call(board, { signal: control.signal })];
  control.abort();
  await Promise.allSettled(calls);
  expect(await board.live.state()).toMatchObject({ now: 7, tasks: [{ id: 2, remaining: 5 }] });
});
