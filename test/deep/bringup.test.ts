import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { DESIGN_NAMES } from '../../host/designs/index.ts';
import { bitstreamTools, plugIntoBitstream } from '../../host/targets/bitstream.ts';
import { editedHdl } from '../support/boards.ts';
import { edf, scratchFolder, standIns } from '../support/edf.ts';
import { needs, pseudoTerminal } from '../support/terminal.ts';

const ICESTICK = ['--board', 'icestick'];
const statuses = ({ designs }) => Object.fromEntries(designs.map(({ design, status }) => [design, status]));

async function bringup(args, setting = { cwd: scratchFolder() }, common = [...ICESTICK, '--cases', 20]) {
  const { code, json } = await edf(['bringup', ...common, ...args, '--json'], setting);
  return { code, json, report: readFileSync(json.report, 'utf8') };
}

test('with --simulate, each design that fits passes as a bitstream, here from the PLL', async () => {
  needs(...bitstreamTools('ice40'));
  const { code, json, report } = await bringup([
    '--simulate',
    '--clock',
    24,
    '--slots',
    3,
    '--time-bits',
    24,
  ]);
  expect([code, json.target, json.passed]).toEqual([0, 'bitstream', true]);
  expect(Object.keys(statuses(json))).toEqual(DESIGN_NAMES);
  expect(statuses(json)).toMatchObject({ selection: 'passed', chain: 'passed', live: 'does not fit' });
  expect(report).toMatch(/^Target: +SIMULATED/m);
  expect(report).toMatch(/== chain ==[^=]*Clock: +24 MHz[^=]*Cases: +20 [^=]*schedule 4 \(166.667 ns\)/);
});

test('compact passes as a bitstream for the iCEBreaker, and its cycles are in the report (long)', async () => {
  needs('nextpnr-ice40', ...bitstreamTools('ice40'));
  const args = ['--simulate', '--design', 'compact', '--nextpnr', 'native'];
  const { code, json, report } = await bringup(args, undefined, ['--board', 'icebreaker']);
  expect([code, statuses(json)]).toEqual([0, { compact: 'passed' }]);
  expect(report).toMatch(/Cases: +200 [^=]*with 32 tasks: activate \d+ /);
});

test('a mismatch is in the report, and exits with 1', async () => {
  needs(...bitstreamTools('ice40'));
  const hdl = editedHdl('selection/edf_selection_check.v', '{late, id_n_i}', '{!late, id_n_i}');
  const { code, report } = await bringup(['--simulate', '--design', 'selection', '--slots', 2, '--hdl', hdl]);
  expect(code).toBe(1);
  expect(report).toMatch(/Result: +FAILED[\s\S]*Result: +disagrees[\s\S]*! late/);
});

test("through a programmer and a port, the report has the programmer's version and log", async () => {
  needs(...bitstreamTools('ice40'));
  const { json: built } = await edf([
    'build',
    ...ICESTICK,
    '--design',
    'selection',
    '--out',
    scratchFolder(),
    '--json',
  ]);
  const { path, from, to } = await pseudoTerminal();
  const wire = (await plugIntoBitstream(built.bitstream, {}))({
    receive: (bytes) => to.write(bytes),
    fail() {},
  });
  onTestFinished(() => void wire.close());
  from.on('data', wire.send);

  const setting = standIns({
    openFPGALoader: 'echo openFPGALoader v1.1.1; printf "\\033[2JWait for CDONE DONE\\n"',
  });
  const { code, json, report } = await bringup(['--design', 'selection', '--port', path], setting);
  expect([code, json.target, statuses(json)]).toEqual([0, 'serial', { selection: 'passed' }]);
  expect(report).toMatch(
    /Programmer: +openFPGALoader 1.1.1[\s\S]*Programmer log:.*\n +\\u001b\[2JWait for CDONE DONE/,
  );
  expect(report).not.toContain('SIMULATED');
});

test('a board that is not there ends the run after the first design, with a report', async () => {
  const setting = standIns({
    openFPGALoader: 'echo "unable to open ftdi device: -3 (device not found)"; exit 1',
  });
  const { code, json, report } = await bringup([], setting);
  expect([code, json.passed]).toEqual([3, false]);
  expect(statuses(json)).toMatchObject({ selection: 'failed', chain: 'not run' });
  expect(report).toMatch(/failed at the step "flash"[\s\S]*Programmer log: +unable to open ftdi device/);
});

test.each([
  [[...ICESTICK, '--simulate', '--port', 'auto'], 'mutually exclusive'],
  [[...ICESTICK, '--programmer', 'fujprog'], 'has no way to write'],
])('%j is refused before any work', async (args, message) => {
  const { code, stderr } = await edf(['bringup', ...args], { cwd: scratchFolder() });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
