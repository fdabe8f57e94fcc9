// How a bitstream sets up the ECP5's package pins.
import type { Configuration } from './configuration.ts';
import type { Pad, Pattern, Tile } from './database.ts';
import { LOW, type Netlist, type Signal } from './netlist.ts';

/** The pad's own settings and those of its logic lie in neighbouring tiles, which ones depending on the edge. */
function tilesOf({ device }: Configuration, { row, col, pio }: Pad): Tile[] {
  const isAtSide =
    device.tilesAt({ row: row - 1, col }).length > 0 && device.tilesAt({ row: row + 1, col }).length > 0;
  const places = isAtSide
    ? [1, 'AB'.includes(pio) ? 0 : 2].map((down) => ({ row: row + down, col }))
    : [0, 1].map((down) => ({ row: row + down, col: col + Number(pio === 'B') }));
  return places.flatMap((place) => device.tilesAt(place));
}

/** The differential types would bring in the bits of the pad's partner. */
const SINGLE_ENDED = /^[A-Z]+_LVCMOS\d\d$/;

/** Whether exactly the bits of a type such as OUTPUT_LVCMOS33 are set, those of the pull resistor apart. */
export function hasType(configuration: Configuration, pad: Pad, type: string): boolean {
  const verdicts = tilesOf(configuration, pad).flatMap((tile) => {
    const optionsOf = (setting: string): Map<string, Pattern> =>
      tile.type.choices.get(`PIO${pad.pio}.${setting}`)?.options ?? new Map();
    const [types, pull] = [optionsOf('BASE_TYPE'), optionsOf('PULLMODE').get('UP')];
    return [...types]
      .flatMap(([name, bits]) => (SINGLE_ENDED.test(name) ? bits : []))
      .filter((bit) => !pull?.includes(bit))
      .map((bit) => configuration.matches(tile, [bit]) === types.get(type)?.includes(bit));
  });
  return verdicts.length > 0 && verdicts.every(Boolean);
}

/** What a pad drives, if it is a 3.3 V output that is always on. */
export function outputOf(netlist: Netlist, pad: Pad): Signal | undefined {
  const isOn =
    hasType(netlist.configuration, pad, 'OUTPUT_LVCMOS33') &&
    netlist.signalAt(pad, `PADDT${pad.pio}_PIO`) === LOW;
  return isOn ? netlist.signalAt(pad, `PADDO${pad.pio}_PIO`) : undefined;
}
