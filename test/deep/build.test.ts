import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { loadAllBoards, loadBoard } from '../../host/boards/board-file.ts';
import { estimateCells, estimateRams } from '../../host/hardware/capacity.ts';
import { planBuild } from '../../host/operations/build/plan.ts';
import { bitstreamTools, plugIntoBitstream } from '../../host/targets/bitstream.ts';
import { runNative } from '../../host/toolchain/native-tool.ts';
import { edf, scratchFile, scratchFolder, standIns } from '../support/edf.ts';
import { expectPromisedKeys } from '../support/json-keys.ts';
import { emulated, needs, pseudoTerminal } from '../support/terminal.ts';

const ICESTICK = ['--board', 'icestick', '--design', 'selection'];

test.each([
  ['selection', 'alchitry-cu', 32, 25],
  ['selection', 'upduino3', 32, 12],
  ['chain', 'icestick', 7, 12],
])('%s builds for %s with %i slots, and meets timing', async (design, board, slots, clockMHz) => {
  const { json } = await edf([
    'build',
    '--board',
    board,
    '--design',
    design,
    '--out',
    scratchFolder(),
    '--json',
  ]);
  expect(json).toMatchObject({ board, slots, clockMHz });
  expectPromisedKeys('build', json);
  expect(json.fmaxMHz).toBeGreaterThan(clockMHz);
  expect(json.rams.used).toBe(estimateRams(json, { family: 'ice40' }));
  expect(Math.abs(estimateCells(json, { family: 'ice40' }) / json.cells.used - 1)).toBeLessThan(0.03);
});

test('missed timing fails, keeps the logs and leaves no bitstream', async () => {
  const board = readFileSync(packagePath('host', 'boards', 'data', 'icestick.json'), 'utf8').replace(
    '"oscillatorMHz": 12',
    '"oscillatorMHz": 300',
  );
  const out = scratchFolder();
  writeFileSync(join(out, 'edf.bin'), 'an older build');
  const { code, stderr } = await edf([
    'build',
    '--board',
    scratchFile('fast.json', board),
    '--design',
    'selection',
    '--slots',
    2,
    '--out',
    out,
  ]);
  expect(stderr).toContain('timing is not met');
  expect([code, existsSync(join(out, 'nextpnr.log')), existsSync(join(out, 'edf.bin'))]).toEqual([
    3,
    true,
    false,
  ]);
});

test('a dry run refuses what does not fit, and writes nothing', async () => {
  const cwd = scratchFolder();
  const { code, stdout, stderr } = await edf(
    ['flash', '--board', 'icestick', '--design', 'compact', '--dry-run'],
    { cwd },
  );
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining('does not fit icestick')]);
  expect(readdirSync(cwd)).toEqual([]);
});

const programmer = (script) => standIns({ openFPGALoader: script });

test('flash hands over the bitstream, and confirms that this very build answers', async () => {
  needs(...bitstreamTools('ice40'));
  const { json: built } = await edf(['build', ...ICESTICK, '--out', scratchFolder(), '--json']);
  const { path, from, to } = await pseudoTerminal();
  const wire = (await plugIntoBitstream(built.bitstream, {}))({
    receive: (bytes) => to.write(bytes),
    fail() {},
  });
  onTestFinished(() => void wire.close());
  from.on('data', wire.send);

  const setting = programmer('cp "$4" loaded.bin');
  const { json, stderr } = await edf(['flash', ...ICESTICK, '--port', path, '--json'], setting);
  expect([json.measuredClock, stderr.includes('warning')]).toEqual([null, false]);
  expectPromisedKeys('flash', json);
  expect(json.answered).toMatchObject({ target: 'serial', board: 'icestick', buildId: built.buildId });
  expect(readFileSync(join(setting.cwd, 'loaded.bin')).equals(readFileSync(built.bitstream))).toBe(true);

  const again = await edf(
    ['flash', '--board', 'icestick', '--bitstream', built.bitstream, '--port', path, '--json'],
    setting,
  );
  expect(again.json).toMatchObject({ ...built, logs: expect.any(String), answered: json.answered });
  const regress = (...args) =>
    edf(['regress', '--bitstream', built.bitstream, '--cases', 2, ...args, '--json']);
  expect((await regress()).json).toMatchObject({
    buildId: built.buildId,
    sourceHash: json.answered.sourceHash,
  });
  expect((await regress('--design', 'chain')).code).toBe(3);
});

test.each([
  [
    'echo "Wait for CDONE DONE"',
    /answers as build 00000000 for virtual.*\nopenFPGALoader printed:\n {2}Wait for CDONE DONE/,
  ],
  ['printf "Wait for CDONE "; echo FAIL >&2', /openFPGALoader (ran, but the FPGA did not start|failed)/],
  ['echo "cdone: low"', /the FPGA did not start/],
  ['echo "unable to open ftdi device"; exit 1', /unable to open ftdi device[\s\S]*udev/],
])('flash does not trust a programmer that does `%s`', async (script, message) => {
  const { path } = await emulated([]);
  const { code, stderr } = await edf(['flash', ...ICESTICK, '--port', path], programmer(script));
  expect(stderr).toMatch(message);
  expect(code).toBe(3);
});

test('a board that is silent after flashing gets the log, and no advice to flash it', async () => {
  const { path } = await pseudoTerminal();
  const { code, stderr } = await edf(
    ['flash', ...ICESTICK, '--port', path],
    programmer('echo Erasing; echo Done'),
  );
  expect([code, stderr]).toEqual([
    3,
    expect.stringMatching(/is silent.*\n.*printed:\n {2}Erasing\n {2}Done\n/),
  ]);
  expect(stderr).not.toContain('edf flash');
});

test('a good flash by iceprog, which leaves the UPduino without its port, is no error', async () => {
  const upduino = ['--board', 'upduino3', '--design', 'selection', '--port', '/dev/edf-no-such-port'];
  const setting = standIns({ iceprog: 'echo "VERIFY OK"; echo "cdone: high"' });
  const { code, json, stderr } = await edf(
    ['flash', ...upduino, '--programmer', 'iceprog', '--json'],
    setting,
  );
  expect([code, json.answered]).toEqual([0, null]);
  expect(stderr).toMatch(/warning: .*not confirmed.*plug the board in again/);
});

test("Debian's nextpnr places on request, with several held pins, and the build says which it was", async () => {
  needs('nextpnr-ice40');
  const stick = await loadBoard('icestick');
  const pins = { ...stick.pins, holdHigh: ['96', '97'], holdLow: [98, 99] };
  const request = {
    board: scratchFile('mine.json', JSON.stringify({ ...stick, pins })),
    design: 'selection',
    slots: 2,
  };
  const args = Object.entries(request).flatMap(([name, value]) => [`--${name}`, value]);
  const { json } = await edf(['build', ...args, '--nextpnr', 'native', '--out', scratchFolder(), '--json']);
  const { log } = await runNative('nextpnr-ice40', ['--version']);
  expect(log).toContain(`(Version ${json.placer.version})`);
  expect(JSON.parse(readFileSync(join(json.logs, 'edf.json'), 'utf8')).placer).toEqual({
    ...json.placer,
    source: 'native',
  });
  expect(Number.parseInt(json.buildId, 16)).not.toBe((await planBuild(request)).buildId);

  const { ports } = JSON.parse(readFileSync(join(json.logs, 'netlist.json'), 'utf8')).modules.edf_board;
  const held = [...readFileSync(join(json.logs, 'pins.pcf'), 'utf8').matchAll(/set_io (\w+) (9[6-9])/g)];
  expect(held.map(([, port, pin]) => `${pin}=${ports[port].bits}`)).toEqual(['96=1', '97=1', '98=0', '99=0']);
});

test('a router that goes on for ever is given up, with a size that would do', async () => {
  const endless = `
    case "$*" in *--version*) echo '(Version 0.6)'; exit;; esac
    echo 'ICESTORM_LC: 1270/ 1280 ICESTORM_RAM: 7/ 16'
    case "$*" in *--pack-only*) exit;; esac
    echo 'Info: Routing..'; echo 'Info: Routing 4000 arcs.'
    while true; do i=$((i + 1)); echo "Info: \${i}000 | 1 1 | 1 1 | 900| 1.00 1.00|"; done`;
  const build = ['build', '--board', 'icestick', '--slots', 6, '--nextpnr', 'native'];
  const { code, stderr } = await edf(build, standIns({ 'nextpnr-ice40': endless }));
  expect([code, stderr]).toEqual([2, expect.stringMatching(/too tight to route\n.*--slots [1-5]\n/)]);
});

test('a damaged bitstream is refused', async () => {
  const { json: built } = await edf(['build', ...ICESTICK, '--out', scratchFolder(), '--json']);
  const bits = readFileSync(built.bitstream);
  bits[5000] ^= 1;
  writeFileSync(built.bitstream, bits);
  const { code, stderr } = await edf(['cycles', '--bitstream', built.bitstream]);
  expect(stderr).toContain('not a sound iCE40 bitstream');
  expect(code).toBe(2);
});

// Only the lists and the help are asked for, so that a board that happens to be attached is left alone.
test("every flag, board and cable that we pass is known to Debian's openFPGALoader", async () => {
  needs('openFPGALoader');
  const [help, boards, cables] = await Promise.all(
    ['--help', '--list-boards', '--list-cables'].map(
      async (flag) => (await runNative('openFPGALoader', [flag])).log,
    ),
  );
  const lines = (await loadAllBoards()).flatMap(({ programmers }) =>
    programmers
      .filter(({ tool }) => tool === 'openFPGALoader')
      .flatMap(({ flash, sram }) => [flash, sram].filter(Boolean)),
  );
  expect(lines.length).toBeGreaterThan(10);
  const meanings = {
    '-b': '-b, --board',
    '-c': '-c, --cable',
    '-f': '-f, --write-flash',
    '-m': '-m, --write-sram',
  };
  for (const words of lines) {
    for (const [index, word] of words.entries()) {
      if (word.startsWith('-')) expect(help).toContain(meanings[word] ?? `${word} arg`);
      if (word === '-b' || word === '-c')
        expect(word === '-b' ? boards : cables).toMatch(new RegExp(`^${words[index + 1]} `, 'm'));
    }
  }
});

test('a build that lacks block RAMs is refused with a size that fits, and with --lean if that would', async () => {
  const hardware = ['--dispatcher', '--slots', 128, '--time-bits', 32];
  const { code, stderr } = await edf([
    'build',
    '--board',
    'icebreaker',
    ...hardware,
    '--out',
    scratchFolder(),
  ]);
  expect(code).toBe(2);
  expect(stderr).toContain(
    '34 block RAMs of 30\n64 slots would fit: --slots 64\nWith --lean, all 128 would.',
  );
});
