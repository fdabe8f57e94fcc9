// docs/isolation.md, in clock cycles: the exported Verilog and the real C driver. test/deep has the random sets.
import { describe, expect, test } from 'vitest';
import { NOTICES } from '../../firmware-protocol/dispatcher.ts';
import { Random } from '../../host/cases/random.ts';
import { dispatcherTiming, isolatedTiming } from '../../host/designs/timing.ts';
import { requestWrites } from '../../host/driver/dispatcher.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { exportedFiles } from '../../host/operations/export.ts';
import { boundsOf } from '../verification/isolation/bounds.ts';
import { BURST, NAPPER, STORM } from '../verification/isolation/cases.ts';
import { admissionOf } from '../verification/isolation/draw.ts';
import { create, loadDriver } from '../verification/isolation/driver.ts';
import { Processor, rigOf } from '../verification/isolation/processor.ts';
import { runTrial } from '../verification/isolation/trial.ts';

const hardware = chooseHardware({ slots: 128, timeBits: 32, dispatcher: true, lean: true });
const rig = await rigOf(exportedFiles(hardware));

const run = (trial) => runTrial(rig, trial, boundsOf(hardware, trial));
const many = (count, task) => Array(count).fill(task);

function opened(unit, tasks) {
  const processor = new Processor(rig);
  processor.driver.edf_open(unit);
  expect(tasks.map((task, id) => create(processor.driver, id, task))).toEqual(many(tasks.length, 'ok'));
  return processor;
}

test.each([1500, 4800])(
  'a task that sleeps through each tick of %i cycles gets its share, and no more',
  (unit) => {
    const { broken, jobs, shares } = run(NAPPER(unit));
    expect({ broken, jobs }).toEqual({ broken: [], jobs: 19 });
    expect(shares[0]).toBeCloseTo(0.09, 1);
    expect(shares[0]).toBeLessThanOrEqual(0.1);
  },
);

test.each([1, 2, 48, 70_001])(
  'with a unit of %i cycles, a budget ends on the same cycle however it is cut up',
  (unit) => {
    const budget = Math.ceil(3000 / unit) + 1;
    const beyondBudget = (stretches) => {
      const { driver, port } = opened(unit, [{ budget, period: 1000 * budget }]);
      const say = (action) => port.play(requestWrites({ action, id: 0 }));
      driver.edf_start();
      let ran = 0;
      for (const [cycles, pause] of stretches) {
        say('run');
        const from = port.cycles();
        port.idle(cycles);
        say('idle');
        ran += port.cycles() - from;
        port.idle(pause);
      }
      say('run');
      for (; !port.irq(); ran++) port.idle(1);
      return ran - budget * unit;
    };
    const random = new Random(1, unit);
    const cutUp = (count) =>
      Array.from({ length: count }, () => [random.between(0, 60), random.between(0, unit >> 4)]);
    expect([0, 1, 40].map((count) => beyondBudget(cutUp(count)))).toEqual([5, 5, 5]);
    expect(isolatedTiming(hardware).meter).toBeGreaterThanOrEqual(5);
  },
);

test('one fast task beside a hundred slow ones is admitted, and none is late', () => {
  expect(run(BURST)).toMatchObject({ broken: [], jobs: 374 + 2 * 100 });
});

describe('while the event inputs rise as fast as they can', () => {
  test('no job is late, and no access waits long', () => {
    expect(run(STORM)).toMatchObject({ broken: [], jobs: 49, longestAccess: 28 });
  });

  test('an access also ends without isolation, and each input has its turn', () => {
    const { driver, port } = opened(1, []);
    let longest = 0;
    const reported = new Set();
    for (let round = 0; round < 100; round++) {
      for (const levels of [0b1111, 0]) {
        port.signal(levels);
        port.idle(2);
      }
      const begun = port.cycles();
      driver.dispatch();
      longest = Math.max(longest, port.cycles() - begun);
      if (round > 50) reported.add(driver.report());
    }
    expect(longest).toBeLessThan(2 * dispatcherTiming(hardware).event);
    expect([0, 1, 2, 3].filter((id) => !reported.has((NOTICES.refused.code << 16) | id))).toEqual([]);
  });
});

describe('admission', () => {
  /** The most that equal tasks can have of the processor, in percent. */
  function fullest(count, period, others = []) {
    const admit = admissionOf(rig);
    let budget = Math.floor(period / count);
    while (admit(48, [...others, ...many(count, { budget, period })]) !== 'ok') budget--;
    return (100 * count * budget) / period;
  }

  test('gives up little, as the docs say', () => {
    const sleeper = { budget: 1, period: 50_000, blocks: true };
    const loads = [[], [sleeper]].map((others) => [
      fullest(8, 1000, others),
      fullest(8, 10_000, others),
      fullest(64, 10_000, others),
    ]);
    expect(loads).toEqual([
      [95.2, 99.52, 96.64],
      [92.8, 99.2, 94.72],
    ]);
  });

  test('tells a set that is too full from one that leaves the dispatcher no time', () => {
    const admit = admissionOf(rig);
    expect([51, 50, 35].map((budget) => admit(48, many(2, { budget, period: 100 })))).toEqual([
      'unschedulable',
      'tooFast',
      'ok',
    ]);
    expect(admit(48, [{ budget: 1, period: 5 }])).toBe('tooFast');
  });

  test.each([40, 100, 250, 500, 1000])(
    'takes a task of every %i us beside sixty slow ones, first or last',
    (period) => {
      const admit = admissionOf(rig);
      const fast = { budget: Math.floor(period / 8), period };
      for (const slow of [2000, 5000, 100_000].map((period) => many(60, { budget: period / 200, period })))
        expect([admit(48, [fast, ...slow]), admit(48, [...slow, fast])]).toEqual(['ok', 'ok']);
    },
  );
});

test('a destroy that comes at any point of a create is neither lost nor forgotten too soon', () => {
  const identity = new Processor(rig).port.play([0, 1, 0x20].map((address) => ({ address })));
  const outcomes = new Set();
  for (let point = 0, reached = true; reached; point++) {
    let [now, masked, countdown] = [0, 0, -1];
    const mayInterrupt = () => {
      if (masked || countdown-- !== 0) return;
      now++;
      expect(driver.edf_destroy(2)).toBe(0);
    };
    const driver = loadDriver(rig.driver, {
      read(offset) {
        const word = { 0: identity[0], 4: identity[1], 128: identity[2] }[offset] ?? now;
        mayInterrupt();
        return word;
      },
      write: mayInterrupt,
      edf_mask() {
        mayInterrupt();
        return masked++;
      },
      edf_unmask(saved) {
        masked = saved;
        mayInterrupt();
      },
    });
    const percent = (id, budget) => create(driver, id, { budget: 100 * budget, period: 10_000 });
    driver.edf_open(1000);
    const first = [percent(0, 10), percent(1, 10), percent(2, 40), percent(3, 10)];
    driver.edf_destroy(0);
    [now, countdown] = [100_000, point];
    const during = percent(4, 30);
    reached = countdown < 0;
    if (!reached) break;
    const soon = percent(5, 40);
    now += 100_000;
    outcomes.add([...first, during, soon, percent(2, 40), percent(6, 15)].join());
  }
  expect([...outcomes]).toEqual(['ok,ok,ok,ok,ok,unschedulable,ok,unschedulable']);
});

test('until the clock is started, `step` is a time base that budgets follow', () => {
  const { driver, port } = opened(1000, [{ budget: 3, period: 10 }]);
  const afterStep = (length) => {
    port.play(requestWrites({ action: 'step', id: 0, length }));
    port.idle(500);
    return driver.dispatch();
  };
  expect([0, 2, 1, 6, 1].map(afterStep)).toEqual([0, 0, -1, -1, 0]);
});

test('the driver can have reports interrupt, and tells when the dispatcher is behind', () => {
  const { driver, port } = opened(1000, [{ budget: 3, period: 10, offset: 5 }]);
  const irqWith = (on) => {
    driver.edf_interrupt_on_reports(on);
    port.idle(100);
    return port.irq();
  };
  driver.edf_interrupt_on_reports(1);
  driver.edf_start();
  driver.end(0);
  port.idle(100);
  expect([port.irq(), irqWith(0), irqWith(1), driver.edf_is_behind()]).toEqual([1, 0, 1, 0]);
  for (const length of [2 ** 29, 2 ** 29, 2 ** 20])
    port.play(requestWrites({ action: 'step', id: 0, length }));
  port.idle(500);
  expect(driver.edf_is_behind()).toBe(1);
});
