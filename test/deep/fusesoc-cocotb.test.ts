// FuseSoC and cocotb themselves, on exports and on the examples as they are shipped.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { runChecked, runNative } from '../../host/toolchain/native-tool.ts';
import { runPage } from '../../scripts/manual/page.ts';
import { pinnedVersion } from '../../scripts/rigs/python.ts';
import { edf, linkCommand, scratchFolder } from '../support/edf.ts';
import { pythonWith } from '../support/python.ts';
import { needs } from '../support/terminal.ts';

const PACKAGES = ['fusesoc', 'cocotb', 'cocotbext-axi'];
const env = pythonWith(PACKAGES);

/** A folder with this export in edf/, and a copy of the examples. */
async function project(flags) {
  needs('iverilog', 'verilator', 'make');
  const cwd = scratchFolder();
  cpSync(packagePath('examples'), join(cwd, 'examples'), { recursive: true });
  const { top } = (await edf(['export', ...flags.split(' '), '--out', 'edf', '--json'], { cwd })).json;
  return {
    cwd,
    top,
    run: (tool, args) => runNative(tool, args.split(' '), { cwd, env }),
    edit(file, from, to) {
      const text = readFileSync(join(cwd, file), 'utf8');
      expect(text).toContain(from);
      writeFileSync(
        join(cwd, file),
        text.replace(from, () => to),
      );
    },
  };
}

test('the commands of the page do what it shows', async () => {
  needs('iverilog', 'verilator', 'make', 'yosys', 'nextpnr-ice40', 'icepack');
  const cwd = scratchFolder();
  linkCommand(cwd);
  const page = readFileSync(packagePath('docs', 'fusesoc-cocotb.md'), 'utf8');
  for (const name of PACKAGES) expect(page).toContain(`${name}==${pinnedVersion(name)}`);

  const results = await runPage(page, { place: 'tarball', cwd, env });
  expect(results.filter(({ outcome }) => outcome !== 'passed')).toEqual([]);
  expect(results.at(-1).command).toContain('test_dispatcher.py');
  expect(existsSync(join(cwd, 'build', 'picker_0', 'ice40', 'picker_0.bin'))).toBe(true);
});

const lint = ({ run, top }) => run('fusesoc', `--cores-root edf run --target lint edf-hil:export:${top}`);

test.each([
  '--design selection',
  '--design live --bus apb --slots 8',
  '--dispatcher --slots 8',
  '--dispatcher --lean --bus axi-lite --slots 8',
  '--core examples/cores/my_list.v --slots 8',
])('FuseSoC lints the export of %s, and nothing warns', async (flags) => {
  const { code, log } = await lint(await project(flags));
  expect(log).toContain('verilator -f');
  expect(log).not.toMatch(/warn/i);
  expect(code).toBe(0);
});

test('the lint fails on a warning that only -Wall gives', async () => {
  const chain = await project('--design chain');
  chain.edit('edf/edf_chain.v', 'endmodule', 'wire spare = clk_i;\nendmodule');
  expect(await lint(chain)).toMatchObject({ code: 1, log: expect.stringContaining("not used: 'spare'") });
});

const SIMULATE = '--cores-root edf --cores-root examples/fusesoc run --target sim';

test("the example's bench fails if a bit is flipped on its way to the scheduler", async () => {
  const { run, edit } = await project('--design chain');
  edit('edf/edf_chain_wb.v', '.dat_i(dat_i)', ".dat_i(dat_i ^ 32'h40)");
  const { code, log } = await run('fusesoc', `${SIMULATE} ::picker`);
  expect([code, log]).toEqual([1, expect.stringContaining('FAIL')]);
});

test('the flag edf_driver gives a core that depends on ours a driver that compiles', async () => {
  needs('gcc');
  const { cwd, top, run, edit } = await project('--dispatcher --lean');
  edit('examples/fusesoc/picker.core', 'edf_chain_wb', top);
  const setUp = async (root, flags) => {
    expect(await run('fusesoc', `${SIMULATE} --setup --work-root ${root}${flags} ::picker`)).toMatchObject({
      code: 0,
    });
    return readdirSync(join(cwd, root), { recursive: true })
      .filter((name) => /\.[ch]$/.test(name))
      .sort();
  };
  expect(await setUp('without', '')).toEqual([]);
  const files = await setUp('with', ' --flag edf_driver');
  expect(files.map((file) => file.split('/').at(-1))).toEqual(['edf.h', 'edf_driver.c', 'edf_driver.h']);
  await runChecked('gcc', ['-std=c99', '-fsyntax-only', files[1]], { cwd: join(cwd, 'with') });
});

const DISPATCHER = '--dispatcher --lean --bus axi-lite --slots 8';
const BRIDGE = 'edf/edf_axi_lite_bridge.v';
const EXAMPLE = 'examples/cocotb/test_dispatcher.py';
const cocotb = ({ run }) => run('python', `${EXAMPLE} edf`);

// A read's address has no partner to be late for, so its pause shows as a slow answer to the interrupt.
const MONITOR = `integer waited = 0;
always @(posedge clk_i) begin
  waited <= irq_o && awready_o && arready_o ? waited + 1 : 0;
  if (wvalid_i && !awvalid_i && awready_o) $display("stall on AW");
  if (awvalid_i && !wvalid_i && wready_o) $display("stall on W");
  if (bvalid_o && !bready_i) $display("stall on B");
  if (arvalid_i && waited > 2) $display("stall on AR");
  if (rvalid_o && !rready_i) $display("stall on R");
end
endmodule`;

test('each of the five channels stalls, and none does without the pauses', async () => {
  const dispatcher = await project(DISPATCHER);
  dispatcher.edit(`edf/${dispatcher.top}.v`, 'endmodule', MONITOR);
  const stalled = async () => {
    const { code, log } = await cocotb(dispatcher);
    expect(code).toBe(0);
    return [...new Set(log.match(/(?<=stall on )[A-Z]+/g))].sort();
  };
  expect(await stalled()).toEqual(['AR', 'AW', 'B', 'R', 'W']);
  dispatcher.edit(EXAMPLE, 'generator.random() < 0.5', 'False');
  expect(await stalled()).toEqual([]);
});

test.each([
  ['does not wait for the data of a write', 'has_aw && has_w && !no_bytes', 'has_aw && !no_bytes'],
  ['does not hold the data of a read', 'read_done ? word_read : dat_i', 'dat_i'],
  ['takes part of a word', 'write_aligned && all_bytes', 'write_aligned'],
])('the cocotb example fails on a bridge that %s', async (_, from, to) => {
  const dispatcher = await project(DISPATCHER);
  dispatcher.edit(BRIDGE, from, to);
  expect(await cocotb(dispatcher)).toMatchObject({
    code: 1,
    log: expect.stringMatching(/TESTS=2 .* FAIL=[12]/),
  });
});
