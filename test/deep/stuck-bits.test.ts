// The table of docs/verification.md: which check fails if a bit of the coprocessor is stuck.
import { expect, test } from 'vitest';
import { DISPATCHER } from '../../firmware-protocol/dispatcher.ts';
import { POSITION, SCHEDULER } from '../../firmware-protocol/registers.ts';
import { keepsList } from '../../host/designs/index.ts';
import { operationWrites } from '../../host/driver/live.ts';
import { command, decodeStatus } from '../../host/driver/words.ts';
import { read, write } from '../../host/link/bus.ts';
import { compileCoprocessor, masterOf } from '../../scripts/rigs/wishbone.ts';
import { STUCK_EVENT_INPUTS, STUCK_PINS, stuckBitsOf, watched, withStuck } from '../support/stuck.ts';
import { agrees, atPort, ignoresHalfRequests, passes, resets } from '../verification/mutation/checks.ts';
import { keepsRules } from '../verification/mutation/dispatcher-checks.ts';

const SMALL = [
  { design: 'chain', slots: 6, timeBits: 16 },
  { design: 'live', slots: 6, timeBits: 16 },
  { design: 'selection', slots: 6, timeBits: 32 },
  { design: 'compact', slots: 12, timeBits: 32 },
];
const LONGEST_LIST = { design: 'compact', slots: 1024, timeBits: 16 };
const LONGEST_SORT = { design: 'selection', slots: 256, timeBits: 16 };

const DISPATCHING = [
  { design: 'live', slots: 6, timeBits: 11, dispatcher: true },
  { design: 'compact', slots: 1024, timeBits: 32, dispatcher: true },
];

/** Of the dispatcher's default run. It shows the high bits of most registers. */
const FIRST_BLOCK = { index: 1, count: 16 };

const regressing = (cases, dispatcher) => async (pins) => agrees(await atPort(pins), { cases, dispatcher });

/** Only the block of the default run that has the first sweep. */
function sweeping(hardware) {
  const [cases, blocks] = keepsList(hardware) ? [2000, 8] : [250, 250];
  return async (pins) => agrees(await atPort(pins), { cases, shard: { index: blocks, count: blocks } });
}

async function countsTasks(pins) {
  const port = masterOf(pins);
  return Array.from({ length: LONGEST_LIST.slots }, (_, id) => id).every((id) => {
    const writes = operationWrites({ type: 'activate', id, deadline: 5, remaining: 0 });
    return decodeStatus(port.play([...writes, read(SCHEDULER.status)]).at(-1)).listed === id + 1;
  });
}

async function countsCycles(pins) {
  const port = masterOf(pins);
  return [3, 4, 5, 6, 8, 12, 17, 100, 150, 200, 256].every((entries) => {
    const cycles = (entries * (entries - 1)) / 2 + 4;
    port.play([write(SCHEDULER.count, entries), command('schedule')]);
    port.idle(cycles + 8);
    return port.play([read(SCHEDULER.cycles)])[0] === cycles;
  });
}

const ALWAYS_SO = 'always at that level';

async function trialOf([name, hardware, check]) {
  const module = await compileCoprocessor(hardware);
  const { pins, wouldChange } = watched(module);
  expect(await check(pins), `${name} on sound hardware`).toBe(true);
  return { name, wouldChange, notices: async (fault) => !(await passes(check(withStuck(module, fault)))) };
}

/** Each fault has to fail `regress`, or else what `others` gives for its pin or register. Short checks come first. */
async function expectNoticed(faults, checks, others) {
  const trials = [];
  async function outcomeOf(fault) {
    let outcome = ALWAYS_SO;
    for (const [index, check] of checks.entries()) {
      if (check[0] !== 'regress' && !others[fault.name]?.includes(check[0])) continue;
      trials[index] ??= await trialOf(check);
      const { name, wouldChange, notices } = trials[index];
      if (!wouldChange(fault)) continue;
      if (await notices(fault)) return name;
      outcome = 'unnoticed';
    }
    return outcome;
  }
  const left = [];
  for (const fault of faults) {
    const outcome = await outcomeOf(fault);
    if (outcome !== 'regress' && !others[fault.name]?.includes(outcome))
      left.push(`${fault.name}: bit ${fault.bit} of ${fault.pin} at ${fault.level} is ${outcome}`);
  }
  expect(left).toEqual([]);
}

const OTHERS_FOR_PINS = { rst_i: ['reset'], cyc_i: ['half a request'], stb_i: ['half a request'] };

test.each(SMALL)('each stuck pin of $design fails a check', async (small) => {
  // With fewer time bits, a table design never drives some bits of `dat_o` high.
  const hardware = keepsList(small) ? small : { ...small, timeBits: 32 };
  const checks = [
    ['half a request', hardware, ignoresHalfRequests],
    ['reset', hardware, (pins) => resets(pins, hardware.design)],
    ['regress', hardware, regressing(18)],
    ['regress', hardware, sweeping(hardware)],
    ['regress', hardware, regressing()],
  ];
  await expectNoticed(STUCK_PINS, checks, OTHERS_FOR_PINS);
});

test('each stuck register bit fails a check', async () => {
  const checks = [
    ...SMALL.map((hardware) => ['regress', hardware, regressing(18)]),
    ...SMALL.map((hardware) => ['regress', hardware, sweeping(hardware)]),
    ['count of tasks', LONGEST_LIST, countsTasks],
    ['count of cycles', LONGEST_SORT, countsCycles],
    ['regress', LONGEST_LIST, regressing(40)],
    ...SMALL.map((hardware) => ['regress', hardware, regressing()]),
  ];
  const used = Object.values(POSITION).reduce((mask, { lsb, width }) => mask | ((2 ** width - 1) << lsb), 0);
  const bits = stuckBitsOf(SCHEDULER).filter(
    ({ name, bit, level }) => name !== 'order' || level === 1 || (used >> (bit % 16)) & 1,
  );
  await expectNoticed(bits, checks, {
    id: [ALWAYS_SO],
    config: [ALWAYS_SO],
    status: ['count of tasks'],
    cycles: [ALWAYS_SO, 'count of cycles'],
  });
});

test('each stuck pin and register bit of the dispatcher fails a check', async () => {
  const [small, large] = DISPATCHING;
  const checks = [
    ['half a request', small, ignoresHalfRequests],
    ['rules at the port', small, keepsRules],
    ['regress', small, regressing(40, true)],
    ['regress', large, async (pins) => agrees(await atPort(pins), { dispatcher: true, shard: FIRST_BLOCK })],
    ['regress', small, regressing(undefined, true)],
    ['regress', large, regressing(undefined, true)],
  ];
  const present = DISPATCHER.control.fields.present.lsb;
  const bits = stuckBitsOf(DISPATCHER).filter(
    ({ name, bit, level }) => !(name === 'control' && bit === present && level === 1),
  );
  await expectNoticed([...STUCK_PINS, ...STUCK_EVENT_INPUTS, ...bits], checks, {
    ...OTHERS_FOR_PINS,
    rst_i: ['rules at the port'],
    control: ['rules at the port'],
    usedLow: [ALWAYS_SO],
    usedHigh: [ALWAYS_SO],
  });
});
