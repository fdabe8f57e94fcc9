import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { clocksPerBitFor } from '../../host/boards/baud.ts';
import { boardNames, loadAllBoards, loadBoard } from '../../host/boards/board-file.ts';
import { portPins } from '../../host/boards/pins.ts';
import { chooseProgramming } from '../../host/boards/programming.ts';
import { planBuild } from '../../host/operations/build/plan.ts';
import { boardForManifest } from '../../host/targets/bitstream-manifest.ts';
import { edf, scratchFile } from '../support/edf.ts';
import { keysOf } from '../support/json-keys.ts';

test('every board loads under its own name, with a baud rate that works', async () => {
  const boards = await loadAllBoards();
  expect(boards.map(({ name }) => name)).toEqual(boardNames());
  expect(
    Object.fromEntries(boards.map((board) => [board.name, clocksPerBitFor(board, board.bridge.baud)])),
  ).toEqual({
    icebreaker: 12,
    icestick: 12,
    'hx8k-breakout': 12,
    icesugar: 104,
    upduino3: 12,
    'alchitry-cu': 25,
    'icesugar-pro': 217,
    'ulx3s-12f': 25,
    'ulx3s-25f': 25,
    'ulx3s-45f': 25,
    'ulx3s-85f': 25,
  });
});

test.each([
  ['icebreaker', 3_000_000, 'fewer than 6 cycles'],
  ['icebreaker', 1_600_000, '6.7% off'],
  ['ulx3s-85f', 4_000_000, 'allowed for the FT231X'],
])('%s refuses %i baud', async (board, baud, cause) => {
  await expect(planBuild({ board, baud })).rejects.toThrow(cause);
});

test("a user's board file is checked, with its line", async () => {
  const text = readFileSync(packagePath('host', 'boards', 'data', 'icestick.json'), 'utf8');
  expect((await loadBoard(scratchFile('mine.json', text.replace('"icestick"', '"mine"')))).name).toBe('mine');
  await expect(
    loadBoard(scratchFile('mine.json', text.replace('"rx": "9"', '"rx": "9; rm"'))),
  ).rejects.toThrow(/mine.json:10: pins.rx/);
});

test('pins to hold come one or several, and none twice', async () => {
  const stick = await loadBoard('icestick');
  const withPins = (pins) =>
    loadBoard(scratchFile('mine.json', JSON.stringify({ ...stick, pins: { ...stick.pins, ...pins } })));
  const heldOf = async (pins) => portPins(await withPins(pins)).slice(4);
  expect(await heldOf({ holdHigh: 16 })).toEqual([['high_o', '16']]);
  expect(await heldOf({ holdHigh: [1, '2'], holdLow: '3' })).toEqual([
    ['high_o', '1'],
    ['high1_o', '2'],
    ['low0_o', '3'],
  ]);
  await expect(withPins({ holdHigh: [1], holdLow: [2, 1] })).rejects.toThrow('names one pin twice');
  await expect(withPins({ holdLow: ['1; rm'] })).rejects.toThrow('pins.holdLow');
});

test("a manifest's board has only what release 1 can read", async () => {
  const released = JSON.parse(
    readFileSync(packagePath('test', 'fixtures', 'bitstream-manifest-v1.json'), 'utf8'),
  );
  const known = [...keysOf(released.board), 'pins.holdHigh: string', 'programmers[].sram[]: string'];
  for (const name of boardNames()) {
    const { board } = await planBuild({ board: name });
    expect(known).toEqual(
      expect.arrayContaining(keysOf(JSON.parse(JSON.stringify(boardForManifest(board))))),
    );
  }
});

test('a size that cannot fit is refused at once, with one that would', async () => {
  const { code, stderr } = await edf(['build', '--board', 'icestick', '--slots', 32]);
  expect(code).toBe(2);
  expect(stderr).toContain(`--slots ${(await planBuild({ board: 'icestick' })).hardware.slots}`);
});

test.each([
  ['icebreaker', false, 'flash', 'openFPGALoader -b ice40_generic -f F'],
  ['hx8k-breakout', false, 'sram', 'openFPGALoader -b ice40_generic -m F'],
  ['hx8k-breakout', true, 'flash', 'openFPGALoader -b ice40_generic -f F'],
  ['ulx3s-45f', false, 'sram', 'openFPGALoader -b ulx3s -m F'],
  ['icesugar', false, 'flash', 'icesprog F'],
])('%s with persist %s writes %s', async (name, persist, memory, line) => {
  const command = line.split(' ');
  expect(chooseProgramming(await loadBoard(name), 'F', { persist, programmer: command[0] })).toEqual({
    memory,
    command,
  });
});

test('doctor gives a fix for each finding', async () => {
  const { code, json } = await edf(['doctor', '--board', 'ulx3s-85f', '--json'], { env: { PATH: '' } });
  expect(code).toBe(0);
  const faults = json.findings.filter(({ status }) => status !== 'ok');
  expect(faults.map(({ check }) => check)).toEqual(
    expect.arrayContaining(['programmer', 'bitstream simulation']),
  );
  expect(faults.filter(({ fix }) => !fix)).toEqual([]);
});
