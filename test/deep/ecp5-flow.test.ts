import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { NEXTPNR_ECP5 } from '../../host/boards/flows.ts';
import { buildEcp5, needsEcp5 } from '../support/ecp5.ts';
import { edf, scratchFolder, standInFolder, standIns } from '../support/edf.ts';

const SMALL = ['--board', 'icesugar-pro', '--design', 'selection', '--slots', 4];
const BUILD = ['build', ...SMALL, '--json'];

const without = (PATH = '') => ({ PATH, EDF_CACHE_DIR: scratchFolder(), EDF_DATA_DIR: scratchFolder() });

test('without ECP5 tools, a build keeps the netlist and constraints, names the one command, and downloads nothing', async () => {
  const [out, env] = [scratchFolder(), without(process.env.PATH)];
  const { code, stderr } = await edf([...BUILD, '--out', out], { env });
  expect([code, stderr]).toEqual([3, expect.stringMatching(/\nRun `edf setup ecp5`\.\n$/)]);
  expect(existsSync(join(out, 'netlist.json'))).toBe(true);
  expect(readFileSync(join(out, 'pins.lpf'), 'utf8')).toContain('LOCATE COMP "rx_i" SITE "A9";');
  expect(readdirSync(env.EDF_DATA_DIR)).toEqual([]);
});

test('without them, bringup stops at the first design', async () => {
  const bringup = ['bringup', '--board', 'ulx3s-12f', '--simulate', '--slots', 2, '--json'];
  const { code, json } = await edf(bringup, { env: without(), cwd: scratchFolder() });
  expect([code, ...json.designs.map(({ status }) => status)]).toEqual([
    3,
    'failed',
    'not run',
    'not run',
    'not run',
  ]);
  expect(json.designs[0].failure.advice).toBe('Run `edf setup ecp5`.');
});

const USAGE = 'TRELLIS_COMB: 9/ 24288 DP16KD: 6/ 56';
const REPORT = JSON.stringify({ fmax: { clock: { achieved: 99, constraint: 25 } } });

/** Debian has no nextpnr-ecp5, so these check our side alone. Gives a PATH. */
function nativeStandIns() {
  return standInFolder({
    'nextpnr-ecp5': `set -e; [ $1 != --version ] || { echo '(Version 0.8)'; exit; }; test -s netlist.json -a -s pins.lpf; echo '${USAGE}'; echo "$*" > layout; echo '${REPORT}' > report.json`,
    ecppack: 'set -e; read placed < layout; echo "$placed; $*" > edf.bit',
  });
}

const PACKAGE_STAND_IN = `export const commands = {
  'nextpnr-ecp5'(args, files, { stderr }) {
    if (!files['netlist.json'] || !files['pins.lpf']) throw new Error('no inputs');
    stderr(Buffer.from('${USAGE}'));
    return { layout: args.join(' '), 'report.json': '${REPORT}' };
  },
  ecppack: (args, { layout }) => ({ 'edf.bit': Buffer.from(layout) + '; ' + args.join(' ') }),
};`;

/** Gives the command of a copy of edf-hil that has the npm package beside it. */
function besidePackageStandIn() {
  const modules = join(scratchFolder(), 'node_modules');
  const [ours, theirs] = [join(modules, 'edf-hil'), join(modules, NEXTPNR_ECP5)];
  // Node resolves packages from a module's real path, so a link to the bundle would not do.
  for (const name of ['dist', 'package.json'])
    cpSync(packagePath(name), join(ours, name), { recursive: true });
  for (const name of ['hdl', 'host', 'node_modules']) symlinkSync(packagePath(name), join(ours, name));
  mkdirSync(theirs, { recursive: true });
  const manifest = { name: NEXTPNR_ECP5, version: '0.8.1', type: 'module', exports: './index.js' };
  writeFileSync(join(theirs, 'package.json'), JSON.stringify(manifest));
  writeFileSync(join(theirs, 'index.js'), PACKAGE_STAND_IN);
  return join(ours, 'dist', 'edf.js');
}

test.each([
  ['native', '0.8', () => undefined],
  ['npm', '0.8.1', besidePackageStandIn],
])('stand-ins for the %s tools get their arguments and files', async (source, version, install) => {
  const setting = { env: without(nativeStandIns()), command: install() };
  const { json } = await edf([...BUILD, '--out', scratchFolder()], setting);
  expect(json).toMatchObject({ cells: { used: 9, available: 24_288 }, clockMHz: 25, fmaxMHz: 99 });
  expect(json.placer).toEqual({ name: 'nextpnr-ecp5', source, version });
  expect(readFileSync(json.bitstream, 'utf8')).toMatch(
    /^--25k --package CABGA256 --speed 6 .*--lpf pins.lpf --freq 25 .*--textcfg layout; --compress layout edf.bit/,
  );
});

test('doctor says which placer will be used', async () => {
  needsEcp5();
  const placement = async (env, command) =>
    (await edf(['doctor', '--board', 'ulx3s-25f', '--json'], { env, command })).json.findings.find(
      ({ check }) => check === 'ECP5 placement',
    );
  expect(await placement(without())).toMatchObject({ status: 'warning', fix: 'Run `edf setup ecp5`.' });
  expect((await placement(without(nativeStandIns()))).detail).toBe('nextpnr-ecp5 0.8 (native) will be used');
  expect((await placement({ PATH: nativeStandIns() }, besidePackageStandIn())).detail).toMatch(
    /^nextpnr-ecp5 \S+ \(setup\) will be used; --nextpnr npm or native takes another$/,
  );
});

test('a build that misses timing leaves no bitstream, and the rate that it names does', async () => {
  needsEcp5();
  const out = scratchFolder();
  const { code, stderr } = await edf([...BUILD, '--clock', 300, '--out', out]);
  const [, reached, rate] = /reaches ([\d.]+) MHz, and its clock runs at 300.0 MHz\n.*--clock (\d+)\./.exec(
    stderr,
  );
  expect([code, existsSync(join(out, 'edf.bit'))]).toEqual([3, false]);
  expect((await buildEcp5(...SMALL.slice(1), '--clock', rate)).clockMHz).toBeGreaterThan(0.85 * reached);
});

test('bringup builds an ECP5 bitstream and tests it in simulation, and flash hands the same one over', async () => {
  needsEcp5();
  const options = [...SMALL, '--baud', 1_000_000];
  const setting = standIns({ openFPGALoader: 'for last; do :; done; cp "$last" loaded.bit; exit 1' });
  const { json } = await edf(['bringup', ...options, '--simulate', '--json'], setting);
  expect(json).toMatchObject({
    target: 'bitstream',
    passed: true,
    designs: [{ regression: { cases: 200 } }],
  });
  await edf(['flash', ...options], setting);
  const loaded = readFileSync(join(setting.cwd, 'loaded.bit'));
  expect(loaded.equals(readFileSync(json.designs[0].build.bitstream))).toBe(true);
});

test('a pin that the package lacks is blamed on the board file', async () => {
  needsEcp5();
  const board = join(scratchFolder(), 'mine.json');
  const shipped = readFileSync(new URL('../../host/boards/data/icesugar-pro.json', import.meta.url), 'utf8');
  writeFileSync(board, shipped.replace('"A9"', '"Z99"'));
  const { code, stderr } = await edf([
    'build',
    '--board',
    board,
    ...SMALL.slice(2),
    '--out',
    scratchFolder(),
  ]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/the board icesugar-pro is wrong: .*Z99/)]);
});
