import { expect, test } from 'vitest';
import { DEVICES } from '../../host/boards/devices.ts';
import { mostSlots } from '../../host/hardware/capacity.ts';
import { buildAndInspect, expectPassesAtItsPins } from '../support/ecp5.ts';

// The fastest line that the clock and the bridge allow, since a simulation's time goes with the cycles in a bit.
test.each([
  ['selection', 32, ['--clock', 100, '--baud', 2_500_000], '', 40],
  ['chain', 32, ['--clock', 100, '--baud', 2_500_000], ' (long)', 20],
  ['live', 16, ['--baud', 2_500_000], ' (long)', 100],
  ['compact', 32, ['--baud', 2_500_000], ' (long)', 100],
])(
  '%s with %i slots and %j builds for the ULX3S 25F, and passes at its pins%s',
  async (design, slots, args, _, cases) => {
    const built = await buildAndInspect('ulx3s-25f', '--design', design, '--slots', slots, ...args);
    expect(built.clockMHz).toBe(args.includes('--clock') ? 100 : 25);
    await expectPassesAtItsPins(built, cases);
  },
);

test('the lean dispatcher, at 256 x 32, meets 60 MHz on the ULX3S 25F and passes at its pins', async () => {
  const size = ['--slots', 256, '--time-bits', 32];
  const built = await buildAndInspect(
    'ulx3s-25f',
    '--dispatcher',
    '--lean',
    ...size,
    '--clock',
    60,
    '--baud',
    3_000_000,
  );
  expect(built).toMatchObject({ dispatcher: true, lean: true, clockMHz: 60 });
  await expectPassesAtItsPins(built, 100, '--dispatcher');
});

test('the release unit and the on-chip cases build for the ULX3S 25F and pass at its pins (long)', async () => {
  const options = ['--design', 'live', '--release-unit', '--self-test', '--baud', 2_500_000];
  const built = await buildAndInspect('ulx3s-25f', ...options);
  await expectPassesAtItsPins(built, 200);
  await expectPassesAtItsPins(built, 2000, '--on-chip');
});

test.each([
  ['chain', 32, '25k', 0.92],
  ['live', 16, '25k', 0.92],
  ['chain', 32, '45k', 0.78],
])(
  'the most slots of %s at %i bits that the %s is said to hold do place (long)',
  async (design, timeBits, device, share) => {
    const slots = mostSlots({ design, timeBits }, DEVICES[device]);
    const board = `ulx3s-${device.replace('k', 'f')}`;
    const { cells } = await buildAndInspect(
      board,
      '--design',
      design,
      '--slots',
      slots,
      '--time-bits',
      timeBits,
    );
    expect(cells.used / cells.available).toBeGreaterThan(share);
  },
);
