import { expect, test } from 'vitest';
import { loadAllBoards, loadBoard } from '../../host/boards/board-file.ts';
import { choosePll, pllParameters, pllRates } from '../../host/boards/pll.ts';
import { planBuild } from '../../host/operations/build/plan.ts';
import { edf } from '../support/edf.ts';
import { releasedHdl } from '../support/released-hdl.ts';

test.each([
  ['hx8k-breakout', 120, 120, 1_000_000],
  ['hx8k-breakout', 100, 99, 1_000_000],
  ['icebreaker', 40, 39.75, 1_000_000],
  ['icebreaker', 16.5, 16.5, 921_600],
  ['icesugar', 24, 24, 115_200],
  ['alchitry-cu', 120, 120, 1_000_000],
  ['ulx3s-85f', 100, 100, 1_000_000],
  ['ulx3s-85f', 94, 93.75, 1_000_000],
])('%s with --clock %d runs at %d MHz and %d baud', async (board, clockMHz, megahertz, baud) => {
  expect(await planBuild({ board, clockMHz })).toMatchObject({ clockHz: megahertz * 1e6, baud });
});

test.each([8, 12, 25, 48, 100])("each ECP5 rate from %d MHz keeps to the data sheet's limits", (input) => {
  const broken = pllRates('ecp5', input * 1e6).filter(
    ({ inputDivider, multiplier, outputDivider, outputHz }) => {
      const [detector, vco] = [input / inputDivider, (input / inputDivider) * multiplier];
      const isLegal =
        detector >= 10 && vco > 399.999 && vco < 800.001 && outputHz >= 3.125e6 && outputHz <= 400e6;
      const fits = Math.max(inputDivider, multiplier, outputDivider) <= 128;
      return !isLegal || !fits || Math.abs((1e6 * vco) / outputDivider - outputHz) > 0.01;
    },
  );
  expect(broken).toEqual([]);
  expect(pllRates('ecp5', input * 1e6).length > 1000).toBe(input >= 10);
});

test('a clock on the pad of an iCE40 PLL goes in directly, and any other through the fabric', async () => {
  const ice40 = (await loadAllBoards()).filter(({ device }) => /^(hx|up)/.test(device));
  const direct = ice40.filter((board) => pllParameters(board, choosePll(board, 48)).PLL_FROM_PAD);
  expect(direct.map(({ name }) => name)).toEqual(['alchitry-cu', 'icebreaker', 'icesugar']);
});

test('a clock that the board cannot make is refused, with the cause', async () => {
  const [upduino, stick] = await Promise.all(['upduino3', 'icestick'].map(loadBoard));
  for (const megahertz of [12, 276])
    expect(() => choosePll(stick, megahertz)).toThrow('16.125 MHz to 275 MHz');
  expect(() => choosePll({ ...stick, package: 'vq100' }, 48)).toThrow('no PLL in the package vq100');
  expect(() => choosePll({ ...stick, oscillatorMHz: 8 }, 48)).toThrow("cannot take the oscillator's 8 MHz");
  expect(() => choosePll({ ...upduino, pins: { ...upduino.pins, rx: '35' } }, 48)).toThrow(
    'take over pin 35',
  );
  await expect(planBuild({ board: 'icestick', clockMHz: 16.5, baud: 1_000_000 })).rejects.toThrow('3.0% off');
});

test.each([
  ['takes a number of MHz', () => ['--clock', 'fast']],
  ['hdl-v1: has no PLL', () => ['--clock', 48, '--hdl', releasedHdl('v1')]],
])('build is bad usage: %s', async (message, args) => {
  const { code, stderr } = await edf(['build', '--board', 'icestick', ...args()]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
