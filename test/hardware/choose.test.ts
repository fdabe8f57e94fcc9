import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { DEVICES } from '../../host/boards/devices.ts';
import { chooseVirtual } from '../../host/connection/target.ts';
import { DESIGN_NAMES, descriptionOf } from '../../host/designs/index.ts';
import { estimateCells, estimateRams, mostSlots } from '../../host/hardware/capacity.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { planSchedule } from '../../host/operations/schedule/plan.ts';
import { loadSources } from '../../host/toolchain/sources.ts';

const needsOf = (count, remaining) =>
  planSchedule({
    set: { jobs: Array.from({ length: count }, (_, i) => ({ id: `j${i}`, deadline: 9, remaining })) },
  }).needs;

test.each([
  [{}, {}, ['chain', 32, 16]],
  [{}, { device: DEVICES.hx1k }, ['chain', 7, 16]],
  [{ slots: 40 }, { device: DEVICES.hx1k }, ['chain', 40, 16]],
  [{}, { needs: needsOf(33, 1000) }, ['chain', 64, 16]],
  [{ design: 'live' }, { needs: needsOf(33, 1000) }, ['live', 64, 32]],
  [{ timeBits: 12 }, { needs: needsOf(2, 1), device: DEVICES.hx1k }, ['chain', 32, 12]],
])('choice %#', (request, circumstances, [design, slots, timeBits]) => {
  expect(chooseHardware(request, circumstances)).toMatchObject({ design, slots, timeBits });
});

test('an option that a design does not take is refused, with those that do', () => {
  expect(() => chooseHardware({ releaseUnit: true })).toThrow(
    'the release unit needs the live or compact design',
  );
});

test.each([
  [16, 256],
  [32, 128],
])('at %i bits, the iCEBreaker holds the lean dispatcher with %i slots', (timeBits, slots) => {
  expect(mostSlots(chooseHardware({ dispatcher: true, lean: true, timeBits }), DEVICES.up5k)).toBe(slots);
});

test('a device that lacks the RAMs holds no slot', () => {
  const hardware = chooseHardware({ design: 'selection' });
  const rams = estimateRams(hardware, DEVICES.hx8k);
  expect([rams, rams - 1].map((rams) => mostSlots(hardware, { ...DEVICES.hx8k, rams }))).toEqual([256, 0]);
});

test.each(DESIGN_NAMES)('the modules that %s names exist', (design) => {
  const modules = Object.values(descriptionOf({ design }).sources);
  expect(Object.keys(loadSources().files)).toEqual(
    expect.arrayContaining(modules.map((name) => `${name}.v`)),
  );
});

test("outside the designs' folder, no host file holds a design's name as a value", () => {
  const name = new RegExp(`'(${DESIGN_NAMES.join('|')})'`);
  const host = packagePath('host');
  const holders = readdirSync(host, { recursive: true }).filter(
    (file) => file.endsWith('.ts') && name.test(readFileSync(join(host, file), 'utf8')),
  );
  expect(holders).toEqual([join('designs', 'index.ts')]);
});

test.each([
  [{}, 'compact'],
  [{ slots: 256 }, 'live'],
  [{ slots: 257 }, 'compact'],
  [{ timeBits: 32 }, 'live'],
  [{ hdl: 'mine' }, 'live'],
  [{ hdl: 'mine', slots: 512 }, 'compact'],
  [{ slots: 8, design: 'compact' }, 'compact'],
  [{ slots: 8, dispatcher: true }, 'compact'],
])('a virtual board for a run with %j holds %s', async (request, design) => {
  expect((await chooseVirtual({ ...request, releaseUnit: true })).hardware.design).toBe(design);
});

// From nextpnr-ecp5, for whole builds. The deep tests hold the estimates to new builds as well.
test.each([
  [{ design: 'selection', slots: 256, timeBits: 32 }, 1189, 6],
  [{ design: 'chain', slots: 160, timeBits: 16 }, 23_289, 4],
  [{ design: 'chain', slots: 64, timeBits: 32 }, 16_458, 4],
  [{ design: 'live', slots: 103, timeBits: 16 }, 22_791, 3],
  [{ design: 'live', slots: 16, timeBits: 24, releaseUnit: true }, 6532, 3],
  [{ design: 'compact', slots: 32, timeBits: 16, dispatcher: true }, 3558, 7],
  [{ design: 'compact', slots: 1024, timeBits: 32, dispatcher: true, lean: true }, 2401, 42],
  [
    { design: 'compact', slots: 1024, timeBits: 32, dispatcher: true, releaseUnit: true, selfTest: true },
    5756,
    63,
  ],
])('the ECP5 estimate for %j is close to %i LUTs, with %i block RAMs', (hardware, cells, rams) => {
  expect(Math.abs(estimateCells(hardware, DEVICES['25k']) / cells - 1)).toBeLessThan(0.03);
  expect(estimateRams(hardware, DEVICES['25k'])).toBe(rams);
});
