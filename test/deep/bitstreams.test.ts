import { expect, test } from 'vitest';
import { estimateCells, estimateRams } from '../../host/hardware/capacity.ts';
import { bitstreamTools } from '../../host/targets/bitstream.ts';
import { edf, scratchFolder } from '../support/edf.ts';
import { needs } from '../support/terminal.ts';

// Whether live fits depends on the placer, so it gets the one that users get. Debian's is quicker.
test.each([
  ['live', ' (long)'],
  ['chain', ' (long)'],
  ['selection', ''],
])('the iCEBreaker bitstream of %s passes 200 cases at its pins%s', async (design) => {
  needs('nextpnr-ice40', ...bitstreamTools('ice40'));
  const { json: built } = await edf([
    'build',
    '--board',
    'icebreaker',
    '--design',
    design,
    '--nextpnr',
    design === 'live' ? 'npm' : 'native',
    '--out',
    scratchFolder(),
    '--json',
  ]);
  expect(built).toMatchObject({ slots: 32, timeBits: 16, clockMHz: 12, cells: { available: 5280 } });
  const { json, stderr } = await edf([
    'regress',
    '--bitstream',
    built.bitstream,
    '--cases',
    200,
    '--seed',
    1,
    '--json',
  ]);
  expect(json).toMatchObject({
    target: 'bitstream',
    board: 'icebreaker',
    design,
    slots: 32,
    cases: 200,
    mismatches: 0,
  });
  expect(stderr).not.toContain('warning');
});

test('the lean dispatcher at 64 x 32 meets 24 MHz on the iCEBreaker, and passes 300 cases at its pins', async () => {
  needs(...bitstreamTools('ice40'));
  const hardware = ['--dispatcher', '--lean', '--slots', 64, '--time-bits', 32];
  const { json: built } = await edf([
    'build',
    '--board',
    'icebreaker',
    ...hardware,
    '--clock',
    24,
    '--out',
    scratchFolder(),
    '--json',
  ]);
  expect(built).toMatchObject({
    lean: true,
    clockMHz: 24,
    rams: { used: estimateRams(built, { family: 'ice40' }) },
  });
  expect(Math.abs(estimateCells(built, { family: 'ice40' }) / built.cells.used - 1)).toBeLessThan(0.03);
  const { json } = await edf([
    'regress',
    '--bitstream',
    built.bitstream,
    '--dispatcher',
    '--cases',
    300,
    '--seed',
    1,
    '--json',
  ]);
  expect(json).toMatchObject({ target: 'bitstream', lean: true, slots: 64, cases: 300, mismatches: 0 });
});
