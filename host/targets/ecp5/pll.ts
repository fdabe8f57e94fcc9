// Reads the ECP5's PLL from a bitstream, and stands in for it.
import type { PllSetting } from '../../boards/pll.ts';
import { numberOf, Unsupported } from './configuration.ts';
import { describePlace, type Place, type Tile } from './database.ts';
import { LOW, type Netlist, type Signal } from './netlist.ts';
import { idOf, type Wire } from './routing.ts';

/** Its tiles are all next to its wires, on a side that depends on the corner. */
function pllTiles({ configuration }: Netlist, { row, col }: Place): Tile[] {
  return [-1, 0, 1].flatMap((down) =>
    [-1, 0, 1].flatMap((right) => configuration.device.tilesAt({ row: row + down, col: col + right })),
  );
}

/** Only for the loop that `edf build` and ecppll make: from CLKOP back to the feedback input. */
export function pllSetting(netlist: Netlist, output: Wire): PllSetting {
  const { configuration, routing } = netlist;
  const tiles = pllTiles(netlist, output);
  const setting = (name: string): string | undefined => configuration.choice(tiles, name);
  const divider = (name: string): number => 1 + numberOf(configuration.word(tiles, `${name}_DIV`));
  const port = output.name.replace(/^J|_PLL$/g, '');
  const feedback = routing.sourceOf({ ...output, name: 'CLKFB_PLL' });
  const isPlain =
    setting('MODE') === 'EHXPLLL' &&
    !setting('FEEDBK_PATH')?.startsWith('INT') &&
    typeof feedback === 'object' &&
    idOf(feedback) === idOf({ ...output, name: 'JCLKOP_PLL' }) &&
    ['CLKOP', port].every((name) => setting(`${name}_ENABLE`) === 'ENABLED') &&
    ['A', 'B'].every((name) => setting(`OUTDIVIDER_MUX${name}`) === `DIV${name}`) &&
    ['JRST_PLL', 'JSTDBY_PLL'].every((name) => netlist.signalAt(output, name) === LOW);
  if (!isPlain) throw new Unsupported(`a PLL that is off or in another mode, at ${describePlace(output)}`);
  return {
    inputDivider: divider('CLKI'),
    multiplier: divider('CLKFB') * divider('CLKOP'),
    outputDivider: divider(port),
  };
}

export function pllLock(netlist: Netlist, output: Wire): Signal {
  const count = (age: string): string =>
    `initial ${age} = 0;\nalways @(posedge osc_i) if (${age} < \`CLOCKS_TO_LOCK) ${age} <= ${age} + 1;`;
  return `(${netlist.net(output, count, 'reg [31:0]')} == \`CLOCKS_TO_LOCK)`;
}
