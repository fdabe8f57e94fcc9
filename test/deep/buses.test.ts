import { describe, expect, test } from 'vitest';
import { BUS_NAMES } from '../../firmware-protocol/buses.ts';
import { DISPATCHER } from '../../firmware-protocol/dispatcher.ts';
import { SCHEDULER } from '../../firmware-protocol/registers.ts';
import { requestWrites, setControl } from '../../host/driver/dispatcher.ts';
import { read, write } from '../../host/link/bus.ts';
import { simulateExport } from '../../scripts/rigs/simulated-export.ts';
import { COPROCESSORS, smallExport, withFault } from '../support/exports.ts';
import { checkBus, deviceOn } from '../verification/buses/check.ts';
import { Wires } from '../verification/buses/wires.ts';

describe.each(BUS_NAMES)('%s', (bus) => {
  test.each(COPROCESSORS)('$name keeps its rules and agrees with the model', async (hardware) => {
    const wires = new Wires(await simulateExport(smallExport(hardware, bus)));
    const cases = hardware.isList ? 500 : 100;
    expect(await checkBus(bus, wires, { cases, seed: 1 })).toMatchObject({ cases, failure: null });
  });

  test('an access without stalls takes the cycles that the guide gives', async () => {
    const wires = new Wires(await simulateExport(smallExport({ design: 'chain' }, bus)));
    const device = await deviceOn(bus, wires, 1);
    for (const access of [read(SCHEDULER.now), write(SCHEDULER.now, 1)]) {
      const cycles = [];
      while (cycles.length < 200) {
        const before = wires.cycles;
        await device.bus.transfer([access]);
        cycles.push(wires.cycles - before);
      }
      expect(Math.min(...cycles)).toBe({ wishbone: 2, apb: 2, 'axi-lite': 3 }[bus]);
    }
  });

  test('a request that the dispatcher holds up for thousands of cycles is carried out once', async () => {
    const wires = new Wires(await simulateExport(smallExport({ design: 'compact', dispatcher: true }, bus)));
    const device = await deviceOn(bus, wires, 1);
    const ask = (action, length) => requestWrites({ action, id: 2, length });
    const task = ['setBudget', 'setDeadline', 'setPeriod'].flatMap((action) => ask(action, 1));
    await device.bus.transfer([setControl(true), ...task, ...ask('createPeriodic', 0)]);

    // Each of these waits for a hundred periods of the step before it.
    for (const held of [ask('step', 7), [read(DISPATCHER.dispatch)]]) {
      await device.bus.transfer([...ask('step', 100), ...ask('step', 0)]);
      const before = wires.cycles;
      await device.bus.transfer(held);
      expect(wires.cycles - before).toBeGreaterThan(2000);
    }
    expect(await device.bus.transfer([read(DISPATCHER.clock)])).toEqual([207]);
  });
});

const MISMATCH = 'a mismatch with the model';
const FILES = { wishbone: 'edf_chain_wb.v', apb: 'edf_apb_bridge.v', 'axi-lite': 'edf_axi_lite_bridge.v' };

test.each([
  ['wishbone', 'ACK needs both CYC and STB', 'cyc_i && stb_i', 'stb_i'],
  ['wishbone', MISMATCH, '.dat_i(dat_i)', ".dat_i(dat_i & ~32'h8000)"],
  ['apb', 'PSLVERR is low but in a last cycle', 'penable_i && ack_i && refused', 'penable_i && refused'],
  ['apb', 'a whole word is no error', "(pwrite_i && pstrb_i != 4'b1111)", "pstrb_i != 4'b1111"],
  ['apb', 'part of a word is an error', "pstrb_i != 4'b1111", '!pstrb_i[0]'],
  ['apb', 'a refused write is recorded', '= pwrite_i;', '= pwrite_i && !refused;'],
  ['apb', MISMATCH, 'paddr_i[13:2]', "paddr_i[13:2] & ~12'h400"],
  ['axi-lite', 'every transfer is answered', 'write_done || empty_write', 'write_done'],
  ['axi-lite', 'VALID stays high until READY', '(rvalid_o && rready_i)', 'rvalid_o'],
  ['axi-lite', 'a response follows its own request', 'has_aw && has_w && no_bytes', 'has_w && no_bytes'],
  ['axi-lite', 'a response rests until READY', 'read_done ? word_read : dat_i', 'dat_i'],
  ['axi-lite', 'a slave answers OKAY or SLVERR', "SLVERR = 2'b10", "SLVERR = 2'b01"],
  ['axi-lite', 'no output follows an input', 'rst_n_i && !has_w', 'rst_n_i && !has_w && wvalid_i'],
  ['axi-lite', 'a read gets its own word', 'if (!has_ar)', 'if (arvalid_i)'],
])('on %s, a planted fault shows as: %s', async (bus, finding, from, to) => {
  const faulty = withFault(smallExport({ design: 'chain' }, bus), { file: FILES[bus], from, to });
  const wires = new Wires(await simulateExport(faulty));
  const found = await checkBus(bus, wires, { cases: 100, seed: 1 }).then(
    ({ failure }) => failure && MISMATCH,
    (error) => error.message,
  );
  expect(found).toContain(finding);
});
