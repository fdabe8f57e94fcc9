// Stands in for the iCE40's PLL in an unpacked bitstream. Yosys has no model of it.

import type { BoardFile } from '../../boards/board-file.ts';
import { type PllSetting, padsOf, pllOutput } from '../../boards/pll.ts';

const INSTANCE = /^SB_PLL40_(\w+) #\(([\s\S]*?)^\) PLL_\d+_(\d+) \(([\s\S]*?)^\);/m;

/**
 * The rate that the configuration bits give; `undefined` without a PLL, and null for one that cannot be
 * relied on to lock, or is in a mode that `edf build` never sets.
 */
export function pllRateIn(chip: string, oscillatorHz: number): number | null | undefined {
  const [, kind = '', parameters] = INSTANCE.exec(chip) ?? [];
  if (parameters === undefined) return undefined;
  const isPlain =
    ['PAD', 'CORE'].includes(kind) &&
    ['FEEDBACK_PATH("SIMPLE")', 'PLLOUT_SELECT("GENCLK")'].every((mode) => parameters.includes(mode));
  const bits = (name: string): number =>
    Number.parseInt(new RegExp(`\\.${name}\\(\\d'b([01]+)\\)`).exec(parameters)?.[1] ?? '', 2);
  const setting: PllSetting = {
    inputDivider: bits('DIVR') + 1,
    multiplier: bits('DIVF') + 1,
    outputDivider: 2 ** bits('DIVQ'),
  };
  return (isPlain && pllOutput('ice40', oscillatorHz, setting)) || null;
}

/**
 * The simulation ticks at the PLL's output rate, so the model passes its input on. That still checks the way
 * from the clock pin to the PLL, and from its lock signal to the reset.
 */
export function withPllModel(chip: string, board: BoardFile): string {
  return chip.replace(INSTANCE, (_, _kind, _parameters, row: string, ports: string) => {
    const net = (name: string): string | undefined => new RegExp(`\\.${name}\\((.*)\\)`).exec(ports)?.[1];
    // icebox_vlog does not connect a PLL to its own pad.
    const pad = padsOf(board).at(row === '0' ? 0 : -1);
    const input = net('REFERENCECLK') ?? (pad === board.pins.clock ? 'osc_i' : "1'b0");
    const outputs = ['PLLOUTCORE', 'PLLOUTGLOBAL'].flatMap((name) => net(name) ?? []);
    return [
      'reg [31:0] pll_age = 0;',
      `wire pll_runs = ${net('RESETB')} && !${net('BYPASS')};`,
      `always @(posedge ${input}) if (pll_age < \`CLOCKS_TO_LOCK) pll_age <= pll_age + 1;`,
      `assign ${net('LOCK')} = pll_runs && pll_age == \`CLOCKS_TO_LOCK;`,
      ...[...new Set(outputs)].map((output) => `assign ${output} = ${input};`),
    ].join('\n');
  });
}
