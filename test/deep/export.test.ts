import { expect, test } from 'vitest';
import { simulateExport } from '../../scripts/rigs/simulated-export.ts';
import { COPROCESSORS, smallExport, withFault } from '../support/exports.ts';
import { playedBack, recorded, underIcarus } from '../support/icarus.ts';
import { checkBus, RESET_CYCLES } from '../verification/buses/check.ts';

const DATA_OUTPUTS = ['dat_o', 'prdata_o', 'rdata_o', 'rresp_o', 'bresp_o'];

/** The first output after the reset that is not, bit for bit, what the virtual board's simulator gave. */
function firstDifference(cycles, outputs, but = []) {
  expect(outputs).toHaveLength(cycles.length);
  for (let cycle = RESET_CYCLES; cycle < cycles.length; cycle++) {
    for (const [port, bits] of Object.entries(outputs[cycle])) {
      if (!but.includes(port) && Number(`0b${bits}`) !== cycles[cycle].levels[port])
        return { cycle, port, bits };
    }
  }
  return null;
}

async function findings(hardware, bus, fault = undefined) {
  const exported = smallExport(hardware, bus);
  const run = { cases: hardware.isList ? 60 : 18, seed: 1 };
  const { wires, cycles } = recorded(exported, await simulateExport(exported));
  expect(await checkBus(bus, wires, run)).toMatchObject({ failure: null });

  const played = fault ? withFault(exported, fault) : exported;
  const [plain, harsh] = await Promise.all(
    [false, true].map((harsh) => underIcarus(played, cycles, { harsh })),
  );
  const handshakes = firstDifference(cycles, harsh, DATA_OUTPUTS);
  // Only the model knows which bits of an answer mean something.
  const answers = handshakes ?? (await checkBus(bus, playedBack(cycles, harsh), run)).failure;
  return { asExported: firstDifference(cycles, plain), withUnknownRamAndIdleInputs: answers };
}

const named = (wanted) => COPROCESSORS.find(({ name }) => name === wanted);

test.each([
  ...COPROCESSORS.map((hardware) => [hardware.name, 'wishbone']),
  ['live', 'apb'],
  ['the lean dispatcher', 'axi-lite'],
])('%s on %s shows no unknown bit after a reset', async (name, bus) => {
  expect(await findings(named(name), bus)).toEqual({ asExported: null, withUnknownRamAndIdleInputs: null });
});

test('a register that the reset forgets is found', async () => {
  const fault = { file: 'edf_registers.v', from: "if (rst_i) dropped <= 3'b0;\n    else ", to: '' };
  expect((await findings(named('chain'), 'wishbone', fault)).asExported).toMatchObject({ port: 'dat_o' });
});

test.each([
  ['what the RAM held at first', 'edf_ram.v', 'write_data_i;', 'words[write_address_i]', 'port'],
  ['DAT_I in a read', 'edf_registers.v', 'word[4:0] = pending;', 'low_dat_i', 'differences'],
])('so is a use of %s', async (_, file, from, unknown, key) => {
  // This adds nothing, unless a bit is unknown.
  const to = from.replace(';', ` | (${unknown} & ~${unknown});`);
  const found = await findings(named('live'), 'wishbone', { file, from, to });
  expect(found.asExported).toBeNull();
  expect(found.withUnknownRamAndIdleInputs).toHaveProperty(key);
});
