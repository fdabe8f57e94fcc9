import { appendFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { edf, scratchFolder } from '../support/edf.ts';
import { releasedHdl } from '../support/released-hdl.ts';

test.each([
  ['wishbone', 'edf_chain_wb', []],
  ['apb', 'edf_live_apb', ['--bus', 'apb', '--design', 'live']],
  ['axi-lite', 'edf_compact_dispatcher_axi_lite', ['--bus', 'axi-lite', '--dispatcher']],
])('on %s the top is %s, at its size, and the core file lists its Verilog and C', async (bus, top, flags) => {
  const out = scratchFolder();
  const { json } = await edf(['export', ...flags, '--slots', 9, '--time-bits', 20, '--out', out, '--json']);
  const text = (name) => readFileSync(join(out, name), 'utf8');
  expect(json).toMatchObject({ bus, top });
  expect(text(`${top}.v`)).toMatch(/SLOTS += 9,\s+parameter TIME_BITS = 20\b/);

  const { filesets, targets } = load(text(`${top}.core`));
  const listed = [...filesets.rtl.files, ...filesets.driver.files].flatMap((file) =>
    typeof file === 'string' ? file : Object.keys(file),
  );
  expect(targets.default.toplevel).toBe(top);
  expect([...listed, `${top}.core`, 'edf_litex.py'].sort()).toEqual(readdirSync(out).sort());
  expect(json.files.map((file) => basename(file)).sort()).toEqual(readdirSync(out).sort());
});

test('an edited bridge in a copy of hdl/ is the one that is exported', async () => {
  const [copy, out] = [scratchFolder(), scratchFolder()];
  cpSync(packagePath('hdl'), copy, { recursive: true });
  appendFileSync(join(copy, 'bus', 'edf_apb_bridge.v'), '// edited\n');
  expect((await edf(['export', '--bus', 'apb', '--hdl', copy, '--out', out])).code).toBe(0);
  expect(readFileSync(join(out, 'edf_apb_bridge.v'), 'utf8')).toContain('// edited');
});

test('a header inside a module is inlined, less the constants that nothing uses', async () => {
  const [copy, out] = [scratchFolder(), scratchFolder()];
  cpSync(packagePath('hdl'), copy, { recursive: true });
  const added = 'localparam IDLER = 1;\nlocalparam BASE = 2;\nlocalparam integer OWN = BASE + 1;\n';
  appendFileSync(join(copy, 'dispatcher', 'edf_dispatch_states.vh'), added);
  expect((await edf(['export', '--dispatcher', '--hdl', copy, '--out', out])).code).toBe(0);
  const text = readFileSync(join(out, 'edf_dispatch_arithmetic.v'), 'utf8');
  const names = ['`include', 'IDLER', '[5:0] FINISH', 'BASE = 2', 'OWN = BASE + 1', '[5:0] ROUTE'];
  expect(names.filter((name) => text.includes(name))).toEqual(names.slice(3));
});

test.each([
  [['--bus', 'apb'], 'edf_apb_bridge.v'],
  [['--bus', 'axi-lite'], 'edf_axi_lite_bridge.v'],
  [['--design', 'live', '--dispatcher'], 'edf_live_dispatcher_wb.v'],
])('a copy of release 1 is refused %j, and nothing is written', async (flags, missing) => {
  const out = scratchFolder();
  const hdl = releasedHdl('v1');
  const { code, stderr } = await edf(['export', ...flags, '--hdl', hdl, '--out', out]);
  expect([code, readdirSync(out)]).toEqual([2, []]);
  expect(stderr).toContain(`holds no ${missing}`);
  expect(stderr).toContain('edf init');
});
