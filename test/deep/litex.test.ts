// edf_litex.py in LiteX itself. riscv-port.test.ts has more programs on such a SoC.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { inScratchFolder, runChecked, runNative } from '../../host/toolchain/native-tool.ts';
import { LITEX_PACKAGES } from '../../scripts/litex/soc.ts';
import { runPage } from '../../scripts/manual/page.ts';
import { pinnedVersion } from '../../scripts/rigs/python.ts';
import { starterPath } from '../support/cores.ts';
import { edf, linkCommand, scratchFolder } from '../support/edf.ts';
import { pythonWith } from '../support/python.ts';
import { needs } from '../support/terminal.ts';

const env = pythonWith([...LITEX_PACKAGES, 'meson']);
const PAGE = readFileSync(packagePath('docs', 'litex.md'), 'utf8');

async function follow(page) {
  needs('verilator', 'make', 'g++', 'riscv64-unknown-elf-gcc');
  // Unlike the tests' usual folders, this one has no space in its name.
  const results = await inScratchFolder({}, (cwd) => {
    linkCommand(cwd);
    return runPage(page, { place: 'tarball', cwd, env });
  });
  expect(
    results.filter(({ outcome, command }) => outcome !== 'passed' && !command.startsWith('sudo')),
  ).toEqual([]);
  expect(results.filter(({ command }) => command.startsWith('make'))).toHaveLength(2);
}

test('the commands of the page run the demo', async () => {
  expect(PAGE).toContain(`litex==${pinnedVersion('litex')}`);
  await follow(PAGE);
});

test("so they do through LiteX's BIOS (long)", async () => {
  needs('ninja');
  await follow(
    PAGE.replace(
      '$ make -s -f examples/litex/Makefile\n',
      '$ make -s -f examples/litex/Makefile OPTIONS=--bios\n...Liftoff!...\n',
    ),
  );
});

/** Generates a SoC for an ECP5, with these lines after its SoCCore. */
async function socWith(flags, lines, options = '') {
  const cwd = scratchFolder();
  await edf(['export', ...flags, '--out', 'an export'], { cwd });
  const script = `from litex.build.generic_platform import Pins
from litex.build.io import CRG
from litex.build.lattice import LatticeECP5Platform
from litex.soc.integration.builder import Builder
from litex.soc.integration.soc_core import SoCCore
from edf_litex import EDFScheduler
pins = [("clk", 0, Pins("G2")), ("button", 0, Pins("R1"))]
platform = LatticeECP5Platform("LFE5U-25F-6BG381C", pins, name="board", toolchain="trellis")
soc = SoCCore(platform, 25e6, with_uart=False, integrated_rom_size=0x1000, ${options})
soc.crg = CRG(platform.request("clk"))
button = platform.request("button")
${lines}
Builder(soc, output_dir="build", compile_software=False, csr_svd="soc.svd").build(build_name="board", run=False)
print(*(path for path, *_ in platform.sources), sep="\\n")`;
  writeFileSync(join(cwd, 'soc.py'), script);
  const result = await runNative('python', ['soc.py'], { cwd, env: { ...env, PYTHONPATH: 'an export' } });
  const generated = (name) =>
    readFileSync(join(cwd, 'build', 'software', 'include', 'generated', name), 'utf8');
  return { ...result, cwd, generated };
}

const ADD = 'EDFScheduler(soc.platform).add_to(soc)';

test.each([
  ['the lines of the page', ['--dispatcher'], /```python\n([\s\S]*?)```/.exec(PAGE)[1]],
  ['a plain scheduler that was exported for APB', ['--design', 'chain', '--bus', 'apb'], ADD],
  ["a user's core", ['--core', starterPath('list')], ADD],
])('with %s, the SoC has all its modules and ports, an address and an interrupt', async (_, flags, lines) => {
  needs('verilator');
  const { code, log, stdout, cwd, generated } = await socWith(flags, lines);
  expect(code, log).toBe(0);
  expect(generated('mem.h')).toContain('#define EDF_BASE 0x80000000L\n#define EDF_SIZE 0x00004000');
  expect(generated('soc.h')).toMatch(/^#define EDF_INTERRUPT \d+$/m);
  const lint = [
    '--lint-only',
    '-Wno-fatal',
    '-Wno-lint',
    '-Wno-style',
    '-Werror-PINMISSING',
    '--top-module',
    'board',
  ];
  await runChecked('verilator', [...lint, ...stdout.trim().split('\n')], {
    cwd: join(cwd, 'build', 'gateware'),
  });
});

test('the driver needs no address from the linker, and follows `origin`', async () => {
  needs('riscv64-unknown-elf-gcc');
  const { cwd } = await socWith(
    ['--dispatcher'],
    'EDFScheduler(soc.platform).add_to(soc, origin=0x90004000)',
  );
  const assembly = (...flags) =>
    runChecked(
      'riscv64-unknown-elf-gcc',
      [
        '-march=rv32i',
        '-mabi=ilp32',
        '-ffreestanding',
        '-O2',
        '-S',
        '-o',
        '-',
        ...flags,
        'an export/edf_driver.c',
      ],
      { cwd },
    );
  expect(await assembly()).toContain('edf_registers');
  const inLitex = await assembly('-Ibuild/software/include');
  expect(inLitex).not.toContain('edf_registers');
  expect(inLitex).toContain(`,${0x90004000 | 0}\n`);
});

test.each([
  [[], 'EDFScheduler(soc.platform, events=[button])', '', 'only an export with --dispatcher has any'],
  [['--dispatcher'], 'EDFScheduler(soc.platform, events=[button] * 5)', '', 'has 4 event inputs, and got 5'],
  [[], ADD, 'bus_data_width=64', 'needs a 32-bit bus, not 64'],
  [[], ADD, 'cpu_type=None', 'pass with_irq=False'],
])('it refuses %j with `%s` and `%s`', async (flags, lines, options, message) => {
  const { code, log } = await socWith(flags, lines, options);
  expect([code, log.trim().split('\n').at(-1)]).toEqual([1, expect.stringContaining(message)]);
});

test('a SoC with no processor takes it without an interrupt', async () => {
  const { code, log, generated } = await socWith(
    [],
    'EDFScheduler(soc.platform).add_to(soc, with_irq=False)',
    'cpu_type=None',
  );
  expect(code, log).toBe(0);
  expect(generated('mem.h')).toContain('EDF_BASE');
  expect(generated('soc.h')).not.toContain('EDF_INTERRUPT');
});
