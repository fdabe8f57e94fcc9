// Wires each of the ECP5's block RAMs to the model in harness/ecp5_block_ram.v.
import { numberOf, Unsupported } from './configuration.ts';
import { describePlace, type Place } from './database.ts';
import { type CellModel, HIGH, type Netlist, not, type Signal, vector } from './netlist.ts';

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function instance(netlist: Netlist, place: Place, outputs: string): string {
  const { configuration } = netlist;
  const tiles = upTo(3).flatMap((step) => configuration.device.tilesAt({ ...place, col: place.col + step }));
  // Its first tile may also hold the end of the RAM before it, whose number is lower.
  const names = configuration.device.tilesAt(place).flatMap(({ type }) => [...type.choices.keys()]);
  const ram = names
    .filter((name) => /^EBR\d\./.test(name))
    .sort()
    .at(-1)
    ?.slice(0, 4);
  const setting = (name: string): string | undefined => configuration.choice(tiles, `${ram}.${name}`);
  const word = (name: string): boolean[] => configuration.word(tiles, `${ram}.${name}`);
  const pin = (name: string): Signal => {
    const signal = netlist.signalAt(place, `J${name}_EBR`);
    return setting(`${name}MUX`) === 'INV' ? not(signal) : signal;
  };
  const pins = (name: string, count: number): Signal[] => upTo(count).map((bit) => pin(`${name}${bit}`));

  const mode = setting('MODE');
  const isPlain = (port: string): boolean =>
    setting(`REGMODE_${port}`) === 'NOREG' &&
    word(`CSDECODE_${port}`).every(Boolean) &&
    pins(`CS${port}`, 3).every((select) => select === HIGH);
  if (mode === 'NONE' || setting('GSR') !== 'DISABLED' || !isPlain('A') || !isPlain('B'))
    throw new Unsupported(
      `a block RAM that is off, or has an output register, a chip select or the global reset, at ${describePlace(place)}`,
    );

  // In the wide mode, port A only writes and port B only reads. They share all the data pins, and ADA4 is left open.
  const isWide = mode === 'PDPW16KD';
  const id = numberOf(word('WID').toReversed());
  const contents = (configuration.ramContents.get(id) ?? []).reduceRight(
    (all, each) => (all << 9n) | BigInt(each),
    0n,
  );
  const parameters = {
    WIDTH_A: isWide ? 36 : setting('DP16KD.DATA_WIDTH_A'),
    WIDTH_B: setting(isWide ? 'PDPW16KD.DATA_WIDTH_R' : 'DP16KD.DATA_WIDTH_B'),
    WRITEMODE_A: `"${setting('DP16KD.WRITEMODE_A')}"`,
    WRITEMODE_B: `"${setting('DP16KD.WRITEMODE_B')}"`,
    RESETMODE: `"${setting('RESETMODE')}"`,
    CONTENTS: `18432'h${contents.toString(16)}`,
  };
  const portOf = (port: string): string[] => [
    ...['CLK', 'CE', 'RST'].map((name) => pin(`${name}${port}`)),
    isWide ? `1'b${Number(port === 'A')}` : pin(`WE${port}`),
    vector(upTo(14).map((bit) => (isWide && port === 'A' && bit === 4 ? HIGH : pin(`AD${port}${bit}`)))),
    vector(pins(`DI${port}`, 18)),
  ];
  const settings = Object.entries(parameters).map(([name, value]) => `.${name}(${value})`);
  return `ecp5_block_ram #(${settings.join(', ')}) ${outputs}_cell (${[...portOf('A'), ...portOf('B'), outputs].join(', ')});`;
}

export const blockRamModel: CellModel = (netlist, wire) => {
  const [, port, bit] = /^JDO([AB])(\d+)_EBR$/.exec(wire.name) ?? [];
  if (port === undefined) return undefined;
  const outputs = netlist.net({ ...wire, name: 'ram' }, (net) => instance(netlist, wire, net), 'wire [35:0]');
  return `${outputs}[${Number(bit) + (port === 'B' ? 18 : 0)}]`;
};
