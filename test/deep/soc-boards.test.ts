// The system on a chip, placed and packed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { bitstreamTools } from '../../host/targets/bitstream.ts';
import { edf, scratchFolder } from '../support/edf.ts';
import { needs } from '../support/terminal.ts';

const RUN = ['kernel', packagePath('examples', 'kernel', 'tasks.csv'), '--until', '5ms', '--json'];

/** To the cycle. */
async function expectAsVirtual(bitstream, board, slots) {
  const [packed, virtual] = await Promise.all([
    edf([...RUN, '--bitstream', bitstream]),
    edf([...RUN, '--slots', slots]),
  ]);
  expect(packed.json).toEqual({ ...virtual.json, target: 'bitstream', board, agrees: true });
}

test('the iCEBreaker bitstream runs threads at its pins, as the virtual board does', async () => {
  needs(...bitstreamTools('ice40'));
  // The quickest UART, since loading is most of the simulation.
  const { code, json } = await edf(
    ['bringup', '--soc', '--board', 'icebreaker', '--simulate', '--baud', 2e6, '--json'],
    { cwd: scratchFolder() },
  );
  const [{ design, status, build, threads }, ...others] = json.designs;
  expect([code, design, status, others]).toEqual([0, 'soc', 'passed', []]);
  expect(build).toMatchObject({ slots: 63, clockMHz: 12, rams: { used: 30 } });
  expect(threads).toMatchObject({ jobs: 6, missed: 0, difference: null });
  expect(readFileSync(json.report, 'utf8')).toMatch(/== soc ==[^=]*Threads: +6 jobs in 20 ms/);

  const beside = (name) => readFileSync(join(build.logs, name), 'utf8');
  expect(beside('LICENSES.txt')).toMatch(/MIT[\s\S]*PicoRV32[\s\S]*ISC License/);
  expect(beside('pins.pcf')).toMatch(/set_io -pullup yes event_i\[0\] 10\n[\s\S]*set_io watch_o\[6\] 46\n/);
  await expectAsVirtual(build.bitstream, 'icebreaker', 63);
});

test.each([
  ['icebreaker', 63, ['--clock', 24]],
  ['icesugar', 63, []],
  ['upduino3', 63, []],
  ['icesugar-pro', 127, []],
  ['ulx3s-12f', 127, []],
  ['ulx3s-25f', 127, ['--clock', 50]],
  ['ulx3s-45f', 255, []],
  ['ulx3s-85f', 255, []],
])('on %s it holds %i threads and meets timing, with %j (long)', async (board, slots, flags) => {
  const { code, json } = await edf([
    'build',
    '--soc',
    '--board',
    board,
    ...flags,
    '--out',
    scratchFolder(),
    '--json',
  ]);
  expect([code, json.slots, json.fmaxMHz >= json.clockMHz]).toEqual([0, slots, true]);
});

test('the ULX3S bitstream passes its bring-up (long)', async () => {
  needs(...bitstreamTools('ecp5'));
  const args = [
    'bringup',
    '--soc',
    '--board',
    'ulx3s-25f',
    '--simulate',
    '--clock',
    50,
    '--baud',
    2e6,
    '--json',
  ];
  expect((await edf(args, { cwd: scratchFolder() })).json.designs).toMatchObject([
    { status: 'passed', build: { slots: 127 } },
  ]);
});
