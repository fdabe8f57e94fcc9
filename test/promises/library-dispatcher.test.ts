// `board.dispatcher`, its model and `board.registers`, as a script uses them.
import { DispatcherModel, InputError } from 'edf-hil';
import { describe, expect, test } from 'vitest';
import { drawDispatchScenario } from '../../host/cases/dispatch-steps.ts';
import { Random } from '../../host/cases/random.ts';
import { BUILDS } from '../support/boards.ts';
import { connect } from '../support/library.ts';
import { releasedHdl } from '../support/released-hdl.ts';

const SIZE = { slots: 6, timeBits: 16 };
const leanDispatcher = async () => (await connect(BUILDS.lean)).dispatcher;

describe.each(['lean', 'dispatcher'])('on the %s build', (build) => {
  test('it answers random requests as the exported model does', async () => {
    const { dispatcher } = await connect(BUILDS[build]);
    const outcomes = new Set();
    for (const sequence of [0, 1, 2]) {
      const model = new DispatcherModel(SIZE);
      await dispatcher.open();
      for (const step of drawDispatchScenario(new Random(5, sequence), 120, SIZE, 0, true).dispatch) {
        if (step.action === 'dispatch') expect(await dispatcher.dispatch()).toBe(model.dispatch());
        if (!(step.id < SIZE.slots) || step.length >= 2 ** 14 || step.urgency > 2) continue;
        const outcome = await dispatcher.request(step);
        outcomes.add(outcome);
        expect(outcome).toBe(model.request(step));
        const { now, next, spare, interrupt } = model;
        expect(await dispatcher.status()).toEqual({
          now: now % 2 ** 16,
          next,
          spare,
          interrupt,
          behind: false,
        });
        const [taken, reports] = [await dispatcher.takeReports(), model.takeReports()];
        if (!taken.lost) expect(taken.reports).toEqual(reports);
      }
    }
    expect([...outcomes].sort()).toEqual(['ok', 'refused']);
  });

  test('a regression between two calls leaves it to start afresh', async () => {
    const board = await connect(BUILDS[build]);
    await board.dispatcher.create(1, { budget: 1, period: 9 });
    expect(await board.regress({ dispatcher: true, cases: 20, seed: 1 })).toMatchObject({ mismatches: 0 });
    expect(await board.dispatcher.status()).toMatchObject({ now: 0, next: null });
  });
});

test.each([
  [true, [0, 1000, 2000, 3000]],
  [false, [0, 1600, 3200, 4800]],
])('a task that waits in each job, with keepsPhase %s, is released at %j', async (keepsPhase, releases) => {
  const dispatcher = await leanDispatcher();
  await dispatcher.create(0, { budget: 100, period: 1000, keepsPhase });
  const seen = [];
  while (seen.length < releases.length) {
    while ((await dispatcher.dispatch()) === null) await dispatcher.step(100);
    seen.push((await dispatcher.status()).now);
    await dispatcher.wait(0);
    await dispatcher.step(600);
    await dispatcher.notify(0);
    await dispatcher.end(0);
  }
  expect(seen).toEqual(releases);
});

test('a notice that comes first is kept, and a wait without one ends at its timeout', async () => {
  const dispatcher = await leanDispatcher();
  await dispatcher.createBackground(3);
  await dispatcher.notify(3);
  await dispatcher.wait(3, 50);
  expect(await dispatcher.status()).toMatchObject({ next: 3, spare: true });
  await dispatcher.wait(3, 50);
  await dispatcher.step(49);
  expect(await dispatcher.dispatch()).toBeNull();
  await dispatcher.step(1);
  expect(await dispatcher.dispatch()).toBe(3);
});

test('a change holds from the next period, and one that is refused changes nothing', async () => {
  const dispatcher = await leanDispatcher();
  await dispatcher.create(2, { budget: 5, period: 100 });
  expect(await dispatcher.change(2, { budget: 5, period: 30 })).toBe('ok');
  expect(await dispatcher.change(2, { budget: 50, period: 20 })).toBe('refused');
  const missesIn = async (length) => {
    await dispatcher.step(length);
    return (await dispatcher.takeReports()).reports.length;
  };
  expect([await missesIn(99), await missesIn(1), await missesIn(29), await missesIn(1)]).toEqual([
    0, 1, 0, 1,
  ]);
});

test('an event input releases its task', async () => {
  const dispatcher = await leanDispatcher();
  await dispatcher.create(1, { budget: 5, period: 100, sporadic: true });
  await dispatcher.pulse(1);
  expect(await dispatcher.dispatch()).toBe(1);
});

test('once it is started, time passes by itself and the running task pays in cycles', async () => {
  const dispatcher = await leanDispatcher();
  await dispatcher.create(1, { budget: 3, period: 16_000 });
  await dispatcher.start(1000);
  expect([await dispatcher.dispatch(), await dispatcher.usedCycles(0)]).toEqual([1, 0]);
  while ((await dispatcher.status()).next === 1);
  await dispatcher.dispatch();
  expect(await dispatcher.takeReports()).toEqual({ reports: [{ notice: 'overrun', id: 1 }], lost: false });
  expect(await dispatcher.usedCycles(1)).toBeGreaterThanOrEqual(3000);
  await dispatcher.destroy(1);
  await dispatcher.create(1, { budget: 3, period: 16_000 });
  expect(await dispatcher.usedCycles(1)).toBe(0);
});

test.each([
  ['the id', (dispatcher) => dispatcher.end(6)],
  ['the id', (dispatcher) => dispatcher.usedCycles(-1)],
  ['the time for wait', (dispatcher) => dispatcher.wait(0, 2 ** 14)],
  ['the time for setPeriod', (dispatcher) => dispatcher.create(1, { budget: 1, deadline: 1, period: 1.5 })],
  ['the event input', (dispatcher) => dispatcher.pulse(4)],
  ['the cycles in a unit', (dispatcher) => dispatcher.start(2 ** 24)],
  [
    'no request "jump"',
    (dispatcher) => dispatcher.request({ action: 'end', id: 0 }, { action: 'jump', id: 0 }),
  ],
])('a bad value for %s is an error, and nothing is sent', async (text, call) => {
  const dispatcher = await leanDispatcher();
  await dispatcher.create(0, { budget: 1, period: 9 });
  await expect(call(dispatcher)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(text),
  });
  expect(await dispatcher.status()).toMatchObject({ now: 0, next: 0 });
});

test('each call says what the board lacks', async () => {
  const [chain, lean] = [await connect(BUILDS.chain), await connect(BUILDS.lean)];
  await expect(chain.dispatcher.status()).rejects.toThrow('this build has no dispatcher');
  for (const call of [
    () => lean.live.clear(),
    () => lean.schedule([]),
    () => lean.run([{ name: 't', wcet: 1, period: 2 }]),
    () => lean.cycles(),
    () => lean.regress(),
  ])
    await expect(call()).rejects.toThrow('needs a list');
  await expect(connect({ ...BUILDS.lean, hdl: releasedHdl('1.1') })).rejects.toThrow(
    'has no lean dispatcher',
  );
});

test('a register is read and written by its name or its address', async () => {
  const { registers } = await connect(BUILDS.lean);
  await registers.write('CONTROL', 1);
  await registers.write(0x21, 0xab_cdef);
  expect([await registers.read('TICK'), await registers.read(0x20, 1)]).toEqual([0xab_cdef, 0xab_cdef]);
  expect(await registers.read('DROPPED')).toBe(0);
  await registers.write('COMMAND', 1);
  expect(await registers.read('DROPPED')).not.toBe(0);
  for (const call of [
    () => registers.read('TOCK'),
    () => registers.read('TICK', 1),
    () => registers.read(2 ** 20),
    () => registers.write('TICK', -1),
  ])
    await expect(call()).rejects.toBeInstanceOf(InputError);
});
