import { expect, test } from 'vitest';
import { DISPATCHER } from '../../firmware-protocol/dispatcher.ts';
import { exchangeOne } from '../../host/driver/batch.ts';
import { decodeDispatch, inspect, requestWrites, setControl } from '../../host/driver/dispatcher.ts';
import { read, write } from '../../host/link/bus.ts';
import { regress } from '../../host/operations/regress/regress.ts';
import { BUILDS, connected, editedHdl } from '../support/boards.ts';
import { edf, scratchFolder } from '../support/edf.ts';
import { wishboneDevice } from '../support/wishbone.ts';

/** Far longer than any one event takes. */
const SETTLING_CYCLES = 1000;

/** A processor at the port of a dispatcher that is on, whose time passes a unit in so many cycles. */
async function processor() {
  const { bus, port, info } = await wishboneDevice({
    design: 'live',
    slots: 4,
    timeBits: 10,
    dispatcher: true,
  });
  const ask = async (action, id = 0, length = undefined) => {
    await bus.transfer(requestWrites(length === undefined ? { action, id } : { action, id, length }));
    port.idle(SETTLING_CYCLES);
  };
  await bus.transfer([setControl(true)]);
  return {
    ask,
    port,
    bus,
    async create(id, budget, period, { action = 'createPeriodic', offset = 0 } = {}) {
      await ask('setBudget', id, budget);
      await ask('setPeriod', id, period);
      await ask('setDeadline', id, period);
      await ask(action, id, offset);
    },
    async dispatch() {
      const [word] = await bus.transfer([read(DISPATCHER.dispatch)]);
      port.idle(SETTLING_CYCLES);
      return decodeDispatch(word);
    },
    look: (reports = 8) => exchangeOne(bus, inspect(info, [0, 1, 2, 3], reports)),
  };
}

test('it agrees with its model over the UART, with nothing left unexercised', async () => {
  const result = await regress(await connected(BUILDS.dispatcher), {
    dispatcher: true,
    cases: 3000,
    seed: 7,
  });
  expect(result).toMatchObject({ cases: 3000, mismatches: 0, failure: null });
  expect(Object.keys(result.coverage)).toContain('jobsReleased');
  expect(Object.entries(result.coverage).filter(([, count]) => count === 0)).toEqual([]);
});

test('while it is off, the regression of its list passes', async () => {
  // The last sequence sweeps the addresses, and so meets CONTROL.
  const request = { cases: 2000, seed: 7, shard: { index: 8, count: 8 } };
  expect(await regress(await connected(BUILDS.dispatcher), request)).toMatchObject({
    cases: 250,
    failure: null,
  });
});

test('a job is released as time passes, with no interrupt but for a switch', async () => {
  const { create, dispatch, ask, port, bus } = await processor();
  await create(3, 2, 10, { offset: 5 });
  await bus.transfer([write(DISPATCHER.tick, 500)]);
  const started = port.cycles();
  const releases = [];
  while (releases.length < 3) {
    while (!port.irq()) port.idle(1);
    releases.push(Math.floor((port.cycles() - started) / 500));
    await bus.transfer([read(DISPATCHER.dispatch)]);
    await ask('end', 3);
    expect(await dispatch()).toBeNull();
  }
  expect(releases).toEqual([5, 15, 25]);
});

test('a task that stays blocked for turns of the clock stops neither time nor the others', async () => {
  const { create, dispatch, ask, look } = await processor();
  await create(0, 10, 50);
  await ask('block', 0);
  for (let step = 0; step < 12; step++) await ask('step', 0, 250);
  await create(1, 10, 100);
  expect(await look()).toMatchObject({ clock: 3000 % 1024, reports: [{ notice: 'miss', id: 0 }] });
  expect(await dispatch()).toBe(1);
  await ask('wake', 0);
  expect((await look()).ready).toEqual([
    { id: 0, deadline: 3050 % 1024 },
    { id: 1, deadline: 3100 % 1024 },
  ]);
});

test('while the interrupt is ignored, the task that runs is charged and not the one that should', async () => {
  const { create, dispatch, ask, look } = await processor();
  await create(0, 5, 100);
  await dispatch();
  await create(1, 2, 20);
  await ask('step', 0, 5);
  expect(await look()).toMatchObject({ irq: true, next: 1, reports: [{ notice: 'overrun', id: 0 }] });
});

test('a task that never ends gets its budget in each period, and no more', async () => {
  const { create, dispatch, ask } = await processor();
  await create(0, 2, 6);
  await create(1, 200, 250);
  const ran = [];
  for (let time = 0; time < 14; time++) {
    ran.push(await dispatch());
    await ask('step', 0, 1);
  }
  expect(ran.join('')).toBe('00111100111100');
});

test('a sporadic task is released no sooner than its period allows', async () => {
  const { create, dispatch, ask, look } = await processor();
  await create(2, 1, 10, { action: 'createSporadic' });
  expect(await dispatch()).toBeNull();
  for (const action of ['release', 'end', 'release', 'release']) await ask(action, 2);
  await ask('step', 0, 9);
  expect(await look()).toMatchObject({ next: null, reports: [{ notice: 'droppedRelease', id: 2 }] });
  await ask('step', 0, 1);
  expect((await look()).ready).toEqual([{ id: 2, deadline: 20 }]);
});

test('a fault in it is found, shrunk, saved and replayed', async () => {
  const hdl = editedHdl('dispatcher/edf_dispatch_rules.v', 'release_waits || (held &&', '(held &&');
  const cwd = scratchFolder();
  const found = await edf(['regress', '--dispatcher', '--slots', 6, '--hdl', hdl, '--seed', 1, '--json'], {
    cwd,
  });
  expect(found.code).toBe(1);
  expect(found.json.failure.scenario.dispatch.length).toBeLessThanOrEqual(8);
  expect((await edf(['regress', '--replay', found.json.saved, '--hdl', hdl], { cwd })).code).toBe(1);
  expect((await edf(['regress', '--replay', found.json.saved], { cwd })).code).toBe(0);
});
