import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadBoard } from '../../host/boards/board-file.ts';
import { NEXTPNR_ICE40 } from '../../host/boards/flows.ts';
import { PLL_PADS, pllParameters, pllRates } from '../../host/boards/pll.ts';
import { bitstreamTools, plugIntoBitstream } from '../../host/targets/bitstream.ts';
import { inScratchFolder, runChecked } from '../../host/toolchain/native-tool.ts';
import { loadSources } from '../../host/toolchain/sources.ts';
import { outputBytes, runWasmTool } from '../../host/toolchain/wasm-tool.ts';
import { ecppll } from '../support/ecp5.ts';
import { edf, scratchFolder } from '../support/edf.ts';
import { needs } from '../support/terminal.ts';

async function icepll(input, output) {
  const text = await runChecked('icepll', ['-i', `${input}`, '-o', `${output}`]);
  const [divr, divf, divq, filter] = ['DIVR', 'DIVF', 'DIVQ', 'FILTER_RANGE'].map((name) =>
    Number(new RegExp(`${name}: +(\\d+)`).exec(text)[1]),
  );
  return { hertz: (1e6 * input * (divf + 1)) / ((divr + 1) * 2 ** divq), divr, divf, divq, filter };
}

test.each([12, 25, 100])('from %d MHz, the iCE40 rates and settings are those of icepll', async (input) => {
  needs('icepll');
  const board = { ...(await loadBoard('icestick')), oscillatorMHz: input };
  const rates = pllRates('ice40', input * 1e6);
  for (const [index, pll] of rates.entries()) {
    const theirs = await icepll(input, pll.outputHz / 1e6);
    expect(theirs.hertz).toBeCloseTo(pll.outputHz, 3);
    // Where several settings give a rate, both take the smallest input divider.
    if (Number.isInteger(input / pll.inputDivider)) {
      expect(pllParameters(board, pll)).toMatchObject({
        PLL_INPUT_DIVIDER: theirs.divr + 1,
        PLL_MULTIPLIER: theirs.divf + 1,
        PLL_OUTPUT_DIVIDER: 2 ** theirs.divq,
        PLL_FILTER_RANGE: theirs.filter,
      });
    }
    // It knows no rate between two of ours, nor above the last.
    const next = rates[index + 1]?.outputHz ?? 275e6;
    const { hertz } = await icepll(input, (pll.outputHz + next) / 2e6);
    expect(hertz < pll.outputHz + 0.01 || hertz > next - 0.01).toBe(true);
  }
});

test.each([
  ['hx1k', '1k'],
  ['up5k', '5k'],
  ['hx8k', '8k'],
])("the PLL pads of the %s are those of IceStorm's database", (device, name) => {
  needs('icebox_vlog');
  const sections = readFileSync(`/usr/share/fpga-icestorm/chipdb/chipdb-${name}.txt`, 'utf8').split('\n.');
  const plls = sections.filter((section) => /^extra_cell .* PLL\n/.test(section));
  const pads = sections.flatMap((section) => {
    const packageName = /^pins (\w+)\n/.exec(section)?.[1];
    const pins = plls
      .filter((pll) => !new RegExp(`^LOCKED.* ${packageName}\\b`, 'm').test(pll))
      .flatMap(
        (pll) => new RegExp(`^(\\w+) ${/^PLLOUT_A (.*)/m.exec(pll)[1]}$`, 'm').exec(section)?.[1] ?? [],
      );
    return packageName && pins.length > 0 ? [[packageName, pins]] : [];
  });
  expect(PLL_PADS[device]).toEqual(Object.fromEntries(pads));
});

const LOCK_BENCH = `
module SB_PLL40_CORE #(parameter FEEDBACK_PATH = "", DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0)
    (input REFERENCECLK, RESETB, BYPASS, output PLLOUTGLOBAL, output reg LOCK = 0);
  assign PLLOUTGLOBAL = REFERENCECLK;
endmodule
module bench;
  reg osc = 0;
  always #1 osc = !osc;
  edf_board #(.DESIGN(0), .SLOTS(2), .CLOCKS_PER_BIT(1)) board (.osc_i(osc), .rx_i(1'b1));
  task after(input integer cycles, input lock);
    begin
      board.pll.g_core.pll.LOCK = lock;
      repeat (cycles) @(negedge osc);
      $write("%b", board.top.rst);
    end
  endtask
  initial begin
    after(2000, 0); after(250, 1); after(50, 1); after(4, 0); after(250, 1); after(50, 1);
    $finish;
  end
endmodule`;

test('the reset lasts until the PLL has locked and the usual time has passed, and returns if the lock is lost', async () => {
  needs('iverilog', 'vvp');
  const { files } = loadSources();
  // Only the PLL takes its iCE40 form.
  const pll = files['edf_pll.v'].replace('`ifdef EDF_ICE40', '`ifdef EDF_PLL');
  const printed = await inScratchFolder(
    { ...files, 'edf_pll.v': pll, 'bench.v': LOCK_BENCH },
    async (cwd) => {
      const verilog = Object.keys(files).filter((name) => name.endsWith('.v'));
      await runChecked('iverilog', ['-DEDF_PLL', '-s', 'bench', ...verilog, 'bench.v'], { cwd });
      return runChecked('vvp', ['a.out'], { cwd });
    },
  );
  expect(printed).toMatch(/^110110(?![01x])/);
});

test('a bitstream with its clock on the pad runs at the rate of its own PLL bits', async () => {
  needs(...bitstreamTools('ice40'));
  const build = ['build', '--board', 'icebreaker', '--design', 'selection', '--slots', 2, '--clock', 24.2];
  const { json: built } = await edf([...build, '--out', scratchFolder(), '--json']);
  expect(built.clockMHz).toBe(24);
  const { json, stderr } = await edf(['cycles', '--bitstream', built.bitstream, '--json']);
  expect(json).toMatchObject({ agrees: true, clockMHz: 24, rows: [{ cycles: 3, nanoseconds: 125 }, {}] });
  expect(stderr).not.toContain('warning');

  // DIVQ is 5. Its lowest bit is PLLCONFIG_3 of this tile, which is bit 3 of the tile's row 3.
  const tool = async (command, input) =>
    outputBytes(
      await runWasmTool({ module: NEXTPNR_ICE40, command, args: ['in', 'out'], files: { in: input } }),
      'out',
    );
  const text = (await tool('iceunpack', readFileSync(built.bitstream))).toString();
  writeFileSync(
    built.bitstream,
    await tool('icepack', text.replace(/(\.io_tile 11 31\n(?:.*\n){3}.{3})1/, '$10')),
  );
  const stop = new AbortController();
  const onWarning = (message) => message.includes('PLL') && stop.abort(new Error(message));
  await expect(plugIntoBitstream(built.bitstream, { signal: stop.signal, onWarning })).rejects.toThrow(
    'is set to 48 MHz, but the build claims 24 MHz',
  );
});

// Where several settings give a rate it may take another, so the dividers are compared in the builds' own tests.
test('from 25 MHz, ecppll makes each of our round ECP5 rates too', async () => {
  const rates = pllRates('ecp5', 25e6).filter(({ outputHz }) => outputHz % 10e6 === 0 && outputHz <= 200e6);
  expect(rates.length).toBeGreaterThan(15);
  for (const { outputHz } of rates) {
    const { multiplier, inputDivider, outputDivider } = (await ecppll(25, outputHz / 1e6)).setting;
    expect((25e6 * multiplier) / (inputDivider * outputDivider)).toBe(outputHz);
  }
});
