// The simulation of an ECP5 bitstream rests on our own reading of its bits, so that is put to the test here.
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { loadBoard } from '../../host/boards/board-file.ts';
import { FLOWS } from '../../host/boards/flows.ts';
import { harnessFile } from '../../host/targets/cxxrtl-compiler.ts';
import { ecp5Reader, unpack } from '../../host/targets/ecp5/chip.ts';
import { inScratchFolder, runChecked } from '../../host/toolchain/native-tool.ts';
import { outputBytes } from '../../host/toolchain/wasm-tool.ts';
import { runYosys } from '../../host/toolchain/yosys.ts';
import { ecp5Tool, needsEcp5, packed, pinsIn } from '../support/ecp5.ts';
import { edf, scratchFolder } from '../support/edf.ts';
import { needs } from '../support/terminal.ts';

const CELLS = readFileSync(packagePath('test', 'support', 'ecp5-cells.v'), 'utf8');

async function layoutOfCells(board, defines = []) {
  const sources = { files: { 'cells.v': CELLS }, paths: {} };
  const script = ['synth_ecp5 -top cells -json netlist.json'];
  const files = {
    'netlist.json': outputBytes(
      await runYosys({ sources, top: 'cells', parameters: {}, defines, script }),
      'netlist.json',
    ),
    'pins.lpf': FLOWS.ecp5.constraints(board),
  };
  const args = ['--25k', '--package', board.package, '--json', 'netlist.json', '--lpf', 'pins.lpf'];
  return outputBytes(
    await ecp5Tool('nextpnr-ecp5', [...args, '--textcfg', 'layout'], files),
    'layout',
  ).toString();
}

const BENCH = `module bench;
  reg osc = 0, rx = 0;
  wire ours, source;
  chip chip (.osc_i(osc), .rx_i(rx), .tx_o(ours));
  cells cells (.osc_i(osc), .rx_i(rx), .tx_o(source));
  integer ones = 0, differences = 0;
  initial begin
    repeat (20000) begin
      #1 osc = 1;
      #1 rx = $random;
      #1 osc = 0;
      ones = ones + source;
      differences = differences + (ours !== source);
    end
    $display("%0d %0d", ones, differences);
  end
endmodule`;

test('RAMs of every width and mode, wide LUTs, both edges and an asynchronous reset act as their Verilog does', async () => {
  needs('iverilog', 'vvp');
  const board = await loadBoard('icesugar-pro');
  const layout = await layoutOfCells(board);
  const uses = [
    'WIDTH_A 1\n',
    'WIDTH_A 2',
    'WIDTH_A 4',
    'WIDTH_A 9',
    'MODE PDPW16KD',
    'WRITETHROUGH',
    'MODE DPRAM',
  ];
  for (const use of [...uses, 'SRMODE ASYNC', 'CLKMUX INV', 'F5A_SLICE', 'FXB_SLICE'])
    expect(layout).toContain(use);
  const { verilog } = await ecp5Reader.read('cells.bit', await packed(layout), board);
  const files = {
    'bench.v': BENCH,
    'cells.v': CELLS,
    'chip.v': verilog,
    'ram.v': harnessFile('ecp5_block_ram.v'),
  };
  const printed = await inScratchFolder(files, async (cwd) => {
    await runChecked('iverilog', ['-s', 'bench', ...Object.keys(files)], { cwd });
    return runChecked('vvp', ['a.out'], { cwd });
  });
  const [ones, differences] = printed.split(' ').map(Number);
  expect([Math.round(ones / 2000), differences]).toEqual([5, 0]);
});

test('a cell without a model is refused by name', async () => {
  const board = await loadBoard('icesugar-pro');
  const bits = await packed(await layoutOfCells(board, ['MULTIPLIER']));
  await expect(ecp5Reader.read('cells.bit', bits, board)).rejects.toThrow(
    /^cells.bit: cannot be simulated: it has a cell of the kind DSP, at R\d+C\d+$/,
  );
});

describe('a changed bitstream', () => {
  let built = {};
  let board = {};
  let text = '';
  beforeAll(async () => {
    needsEcp5();
    const out = mkdtempSync(join(tmpdir(), 'edf test '));
    const design = ['--design', 'selection', '--slots', 2, '--clock', 30, '--baud', 3_000_000];
    built = (await edf(['build', '--board', 'ulx3s-25f', ...design, '--out', out, '--json'])).json;
    board = await loadBoard('ulx3s-25f');
    ({ text } = await unpack(built.bitstream, readFileSync(built.bitstream), board));
    return () => rmSync(out, { recursive: true });
  });

  function changed(pattern, replacement) {
    expect(text).toMatch(pattern);
    return packed(text.replace(pattern, replacement));
  }

  function regress(bits, env) {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'edf.bit'), bits);
    copyFileSync(join(built.logs, 'edf.json'), join(cwd, 'edf.json'));
    return edf(['regress', '--bitstream', 'edf.bit', '--cases', 20, '--seed', 1], { cwd, env });
  }

  test('passes if it was only unpacked and packed, and fails if its RAMs in LUTs are never written', async () => {
    expect((await regress(await packed(text))).code).toBe(0);
    const { code, stdout } = await regress(
      await changed(/^enum: SLICEA.MODE DPRAM$/gm, '$&\nenum: SLICEA.WREMUX 0'),
    );
    expect([code, stdout]).toEqual([1, expect.stringMatching(/Mismatches: +1/)]);
  });

  test.each([
    ['a branch of the clock cut', /^arc: G_VPTX0000 G_HPRX0000\n/gm, '', 'a wire that nothing drives'],
    [
      'its outputs off',
      /^enum: PIO.\.BASE_TYPE OUTPUT.*\n/gm,
      '',
      "no 3.3 V output on the board's tx pin, L4",
    ],
    ['inputs of 2.5 V', /INPUT_LVTTL33/g, 'INPUT_LVCMOS25', 'at 3.3 V'],
    ['the global reset', /^enum: SLICE.\.GSR DISABLED\n/gm, '', 'the global reset'],
    [
      'a register behind its RAM',
      /^enum: (EBR\d)\.GSR DISABLED$/gm,
      '$&\nenum: $1.REGMODE_B OUTREG',
      'an output register',
    ],
    [
      'a register in the rx pad',
      /$/,
      '\n.tile MIB_R44C0:PICL0_DQS2\narc: JDIB INDDB_IOLOGIC\n',
      'a cell of the kind IOLOGIC',
    ],
    ['a gated clock', /$/, '\n.tile MIB_R25C3:LMID_0\nenum: DCC_L6.MODE DCCA\n', 'a gated clock'],
    ['its PLL off', /^enum: CLKOS_ENABLE ENABLED\n/m, '', 'a PLL that is off'],
    ['a VCO of 1,600 MHz', /CLKOP_DIV \d+/, 'CLKOP_DIV 0111111', 'may not lock to 25 MHz'],
    ['another chip', /LFE5U-25F/g, 'LFE5U-12F', 'is for an LFE5U-12F, and ulx3s-25f has an LFE5U-25F'],
  ])('with %s is refused', async (_, pattern, replacement, message) => {
    const { code, stderr } = await regress(await changed(pattern, replacement));
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  test('with another divider has the rate of its own bits', async () => {
    const bits = await changed(/CLKOS_DIV 0010011/, 'CLKOS_DIV 0001001');
    expect((await ecp5Reader.read('edf.bit', bits, board)).pllHz).toBe(60e6);
  });

  test('shows the change in its pins', async () => {
    const { configuration } = await unpack(
      'edf.bit',
      await changed(/INPUT_LVTTL33/g, 'INPUT_LVCMOS25'),
      board,
    );
    expect(pinsIn(configuration, board)).toMatchObject({
      G2: 'something else',
      M1: 'something else',
      L2: 'high',
    });
  });

  test.each([
    [0, 'must start with'],
    [10, 'may be cut short'],
    [20_000, 'may be cut short'],
  ])('with only its first %i bytes is refused', async (length, cause) => {
    const { code, stderr } = await regress(readFileSync(built.bitstream).subarray(0, length));
    expect([code, stderr]).toEqual([2, expect.stringMatching(`not a sound ECP5 bitstream: .*${cause}`)]);
  });

  test('with a flipped bit fails its checksum, and without the tools names the command', async () => {
    const bits = readFileSync(built.bitstream);
    bits[5000] ^= 1;
    expect(await regress(bits)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('not a sound ECP5 bitstream'),
    });
    expect(await regress(bits, { EDF_DATA_DIR: scratchFolder() })).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('Run `edf setup ecp5`.'),
    });
  });
});
