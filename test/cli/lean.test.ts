// `--lean` on the commands that need no FPGA tool. test/deep builds it, and puts it behind a serial port.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { edf, scratchFolder } from '../support/edf.ts';
import { releasedHdl } from '../support/released-hdl.ts';

const LEAN = ['--dispatcher', '--lean', '--slots', 6];

test('it agrees with the same model, with nothing left unexercised', async () => {
  const { json } = await edf(['regress', ...LEAN, '--cases', 3000, '--seed', 7, '--json']);
  expect(json).toMatchObject({ target: 'virtual', lean: true, cases: 3000, mismatches: 0 });
  expect(Object.entries(json.coverage).filter(([, count]) => count === 0)).toEqual([]);
});

test.each([
  ['wishbone', 'edf_lean_dispatcher_wb'],
  ['apb', 'edf_lean_dispatcher_apb'],
  ['axi-lite', 'edf_lean_dispatcher_axi_lite'],
])('its export for %s has no list, and the same driver', async (bus, top) => {
  const [out, withList] = [scratchFolder(), scratchFolder()];
  const { json } = await edf(['export', ...LEAN, '--bus', bus, '--out', out, '--json']);
  await edf(['export', '--dispatcher', '--out', withList]);
  expect(json).toMatchObject({ top, core: 'edf_lean_dispatcher', lean: true });
  expect(json.files.map((file) => basename(file)).filter((name) => /list|compact|live/.test(name))).toEqual(
    [],
  );
  const [header, listHeader] = [out, withList].map((folder) =>
    readFileSync(join(folder, 'edf_driver.h'), 'utf8'),
  );
  const calls = (text) => text.match(/\bedf_\w+\(/g);
  expect(calls(header)).toEqual(calls(listHeader));
  expect(calls(header)).toContain('edf_notify(');
});

test.each([
  [['regress', '--lean'], 'only the dispatcher can be lean'],
  [['export', '--lean', '--out', 'out'], 'only the dispatcher can be lean'],
  [['emulate', ...LEAN, '--release-unit'], 'the release unit needs a list'],
  [['build', '--board', 'icebreaker', ...LEAN, '--self-test'], 'needs a list'],
  [['flash', '--board', 'icestick', ...LEAN], 'does not fit icestick'],
  [['regress', ...LEAN, '--design', 'chain'], 'needs the live or compact design'],
])('%j is refused', async (args, cause) => {
  expect(await edf(args, { cwd: scratchFolder() })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(cause),
  });
});

test.each([
  ['1.1', LEAN, 'has no lean dispatcher'],
  ['v1', ['--dispatcher', '--design', 'live'], 'has no dispatcher'],
])('a copy of release %s is refused %j', async (release, flags, cause) => {
  const { code, stderr } = await edf(['regress', ...flags, '--hdl', releasedHdl(release)]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(`edf_top.v: ${cause}`)]);
});
