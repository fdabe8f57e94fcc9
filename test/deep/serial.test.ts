import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { encodeFrame, REQUEST } from '../../firmware-protocol/frames.ts';
import { packagePath } from '../../host/base/paths.ts';
import { hex32 } from '../../host/base/text.ts';
import { connect } from '../../host/library/index.ts';
import { openSerialPort } from '../../host/targets/serial-port.ts';
import { loadSources } from '../../host/toolchain/sources.ts';
import { editedHdl } from '../support/boards.ts';
import { EDF, edf, scratchFolder } from '../support/edf.ts';
import { releasedHdl } from '../support/released-hdl.ts';
import { emulated, needs, pseudoTerminal } from '../support/terminal.ts';

test('through a bridge that delays every reply by 16 ms, the bytes allow 120 full cases a second', async () => {
  const { path } = await emulated([], 16);
  const { code, json } = await edf(['regress', '--port', path, '--cases', 300, '--json']);
  expect(code).toBe(0);
  expect(json).toMatchObject({
    target: 'serial',
    board: 'virtual',
    design: 'chain',
    slots: 32,
    cases: 300,
    mismatches: 0,
  });
  expect(Math.max(json.bytesSent, json.bytesReceived) / json.cases).toBeLessThan(100_000 / 120);
});

test('half a frame does not disturb the next run, and other sources get a warning', async () => {
  const { path, board } = await emulated(['--design', 'selection']);
  board.stdin.write(encodeFrame(REQUEST, { sequence: 1, address: 0, kind: 0, data: 0 }).subarray(0, 7));
  const hdl = editedHdl('edf_top.v', 'endmodule', '// edited\nendmodule');
  const { json, stderr } = await edf([
    'schedule',
    packagePath('examples', 'jobs.csv'),
    '--port',
    path,
    '--hdl',
    hdl,
    '--json',
  ]);
  expect(json).toMatchObject({ design: 'selection', next: 'attitude', agrees: true });
  expect(stderr).toContain('built from other sources');
});

test('a saved case replays through a port', async () => {
  const { path } = await emulated(['--design', 'live']);
  const { json } = await edf([
    'regress',
    '--port',
    path,
    '--replay',
    packagePath('test', 'fixtures', 'failing-operations-v1.json'),
    '--json',
  ]);
  expect(json).toMatchObject({ target: 'serial', mismatches: 0 });
});

test('the lean dispatcher is recognised through a port, and takes only what needs no list', async () => {
  const { path } = await emulated(['--dispatcher', '--lean', '--slots', '6']);
  const onPort = (...args) => edf([...args, '--port', path, '--json']);
  const { json } = await onPort('regress', '--dispatcher', '--cases', 100);
  expect(json).toMatchObject({ target: 'serial', lean: true, cases: 100, mismatches: 0 });
  for (const args of [['regress'], ['cycles'], ['schedule', packagePath('examples', 'jobs.csv')]])
    expect(await onPort(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining('needs a list') });
});

test('a regression fails on another design or edit than was named, and on nothing else', async () => {
  const released = releasedHdl('1.1');
  const { path } = await emulated(['--design', 'selection', '--slots', '4', '--hdl', released]);
  const regress = (...args) => edf(['regress', '--port', path, ...args, '--json'], { cwd: scratchFolder() });
  const edited = editedHdl('edf_top.v', 'endmodule', '// edited\nendmodule');
  const saved = packagePath('test', 'fixtures', 'failing-table-v1.json');
  for (const [args, message] of [
    [['--design', 'chain'], /^error: the board holds selection, .* and not chain/],
    [['--hdl', edited], /^error: the board was built from other sources/],
    [['--replay', saved, '--design', 'chain'], /^error: the board holds selection/],
  ])
    expect(await regress(...args)).toMatchObject({
      code: 3,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  for (const args of [[], ['--design', 'selection', '--hdl', released], ['--slots', 8, '--time-bits', 20]]) {
    const { code, json } = await regress('--cases', 5, ...args);
    expect([code, json.sourceHash]).toEqual([0, hex32(loadSources(released).hash)]);
  }

  const board = await connect({ port: path, design: 'chain' });
  onTestFinished(() => board.close());
  await expect(board.regress({ cases: 5 })).rejects.toMatchObject({
    name: 'BoardError',
    reason: 'wrong-build',
  });
  expect(await board.schedule([{ id: 'a', deadline: 2, remaining: 1 }])).toMatchObject({ next: 'a' });
});

async function expectFailure(path, message) {
  const { code, stderr } = await edf(['regress', '--port', path, '--cases', 1_000_000]);
  expect(stderr).toMatch(message);
  expect(code).toBe(3);
}

test('a missing port', () => expectFailure('/dev/edf-no-such-port', /does not exist[\s\S]*edf doctor/));

test('a busy port', async () => {
  const { path } = await pseudoTerminal();
  const holder = await openSerialPort(path, 1_000_000);
  onTestFinished(() => void holder.close());
  await expectFailure(path, /is busy[\s\S]*Close the terminal/);
});

test('a forbidden port', async () => {
  needs('setpriv');
  const { path } = await pseudoTerminal();
  chmodSync(path, 0);
  // Root may open anything, unless it gives that up.
  const modestly =
    process.getuid() === 0 ? ['setpriv', '--bounding-set', '-dac_override,-dac_read_search'] : [];
  const [program, ...args] = [...modestly, process.execPath, EDF, 'cycles', '--port', path];
  const { status, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  expect(stderr).toMatch(/no permission[\s\S]*dialout/);
  expect(status).toBe(3);
});

test('a silent board', async () => expectFailure((await pseudoTerminal()).path, /is silent[\s\S]*edf flash/));

test('foreign firmware, which echoes', async () => {
  const { path, from, to } = await pseudoTerminal();
  from.pipe(to);
  await expectFailure(path, /no edf-hil frames[\s\S]*other firmware/);
});

test('a cable pulled mid-run', async () => {
  const { path, from, unplug } = await emulated([]);
  let bytes = 0;
  from.on('data', (chunk) => {
    bytes += chunk.length;
    if (bytes > 50_000) unplug();
  });
  await expectFailure(path, /lost the connection[\s\S]*cable/);
});
