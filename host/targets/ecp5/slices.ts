// The ECP5's logic: a tile has four slices, each with two LUTs and two flip-flops, which are numbered 0 to 7.
import { numberOf, Unsupported } from './configuration.ts';
import { describePlace, type Place } from './database.ts';
import { type CellModel, HIGH, LOW, type Netlist, not, type Signal, vector } from './netlist.ts';

const [SLICES, INPUTS] = ['ABCD', ['A', 'B', 'C', 'D']];

/** One LUT with its flip-flop. */
class Cell {
  readonly #netlist: Netlist;
  readonly #place: Place;
  readonly #index: number;
  readonly #slice: number;
  readonly #half: number;

  constructor(netlist: Netlist, { row, col }: Place, index: number) {
    this.#netlist = netlist;
    this.#place = { row, col };
    this.#index = index;
    this.#slice = index >> 1;
    this.#half = index & 1;
  }

  #other(index: number): Cell {
    return new Cell(this.#netlist, this.#place, index);
  }

  #tileSetting(name: string): string | undefined {
    const { configuration } = this.#netlist;
    return configuration.choice(configuration.device.tilesAt(this.#place), name);
  }

  #setting(name: string): string | undefined {
    return this.#tileSetting(`SLICE${SLICES[this.#slice]}.${name}`);
  }

  #wire(name: string): Signal {
    return this.#netlist.signalAt(this.#place, name);
  }

  #net(name: string, write: (net: string) => string, kind?: string): Signal {
    return this.#netlist.net({ ...this.#place, name: `${name}${this.#index}` }, write, kind);
  }

  #computed(name: string, expression: () => string): Signal {
    return this.#net(name, (net) => `assign ${net} = ${expression()};`);
  }

  /** Behind a multiplexer that can tie it off or invert it. */
  #control(setting: string | undefined, wire: string): Signal {
    if (setting === '0' || setting === '1') return setting === '1' ? HIGH : LOW;
    return setting === 'INV' ? not(this.#wire(wire)) : this.#wire(wire);
  }

  #isTied(input: string): boolean {
    return this.#setting(`${input}${this.#half}MUX`) === '1';
  }

  #input(input: string): Signal {
    return this.#isTied(input) ? HIGH : this.#wire(`${input}${this.#index}_SLICE`);
  }

  #table(): boolean[] {
    const { configuration } = this.#netlist;
    const name = `SLICE${SLICES[this.#slice]}.K${this.#half}.INIT`;
    return configuration.word(configuration.device.tilesAt(this.#place), name);
  }

  /** As a function of the inputs that matter, so that the others need no driver. */
  #lookUp(name: string, inputs: string[]): Signal {
    let table = this.#table().slice(0, 2 ** inputs.length);
    const used = [...inputs];
    const half = (input: string, level: number): boolean[] =>
      table.filter((_, row) => ((row >> used.indexOf(input)) & 1) === level);
    const drop = (input: string): void => {
      table = half(input, 1);
      used.splice(used.indexOf(input), 1);
    };
    for (const input of inputs) if (this.#isTied(input)) drop(input);
    for (const input of [...used]) if (numberOf(half(input, 0)) === numberOf(half(input, 1))) drop(input);
    if (used.length === 0) return table[0] ? HIGH : LOW;
    return this.#computed(
      name,
      () => `16'd${numberOf(table)} >> ${vector(used.map((input) => this.#input(input)))}`,
    );
  }

  #hasCarry(): boolean {
    return this.#setting('MODE') === 'CCU2';
  }

  #isPlainLut(): boolean {
    return this.#setting(`CCU2.INJECT1_${this.#half}`) === 'YES';
  }

  #carryIn(): Signal {
    if (this.#half === 1) return this.#other(this.#index - 1).carryOut();
    return this.#wire(`FCI${this.#slice === 0 ? '' : SLICES[this.#slice]}_SLICE`);
  }

  carryOut(): Signal {
    if (!this.#hasCarry())
      throw new Unsupported(`a carry from plain logic, at ${describePlace(this.#place)}`);
    return this.#computed('carry', () => {
      const passes = this.#lookUp('lut', INPUTS);
      const own = this.#isPlainLut() ? LOW : this.#lookUp('generate', INPUTS.slice(0, 2));
      return passes === LOW ? own : `${passes} ? ${this.#carryIn()} : ${own}`;
    });
  }

  /** The first four LUTs can be a RAM. The fifth's inputs are then its write address, and the sixth's its data. */
  #ram(): Signal {
    const addressOf = (cell: Cell): string => vector(INPUTS.map((input) => cell.#input(input)));
    const write = (words: string): string => {
      const clock = this.#control(this.#tileSetting('CLK1.CLKMUX'), 'CLK1');
      const enable = this.#control(this.#tileSetting('SLICEA.WREMUX'), 'LSR1');
      const data = this.#other(5).#input('CADB'[this.#index] as string);
      return `initial ${words} = ${numberOf(this.#table())};
always @(posedge ${clock}) if (${enable}) ${words}[${addressOf(this.#other(4))}] <= ${data};`;
    };
    return this.#computed('read', () => `${this.#net('words', write, 'reg [15:0]')}[${addressOf(this)}]`);
  }

  output(): Signal {
    if (this.#setting('MODE') === 'DPRAM') return this.#ram();
    const lut = this.#lookUp('lut', INPUTS);
    return this.#hasCarry() && !this.#isPlainLut()
      ? this.#computed('sum', () => `${lut} ^ ${this.#carryIn()}`)
      : lut;
  }

  /** The multiplexer that joins LUTs into a wider one. In a carry chain, the bit that would pick it means something else. */
  wideOutput(): Signal {
    if (this.#hasCarry()) return this.output();
    return this.#computed('wide', () => {
      const [low, high] =
        this.#half === 0
          ? [this.output(), this.#other(this.#index + 1).output()]
          : ['A', 'B'].map((side) => this.#wire(`FX${side}${SLICES[this.#slice]}_SLICE`));
      return `${this.#input('M')} ? ${high} : ${low}`;
    });
  }

  /** Which of the tile's two clocks or resets the slice takes, such as CLK1. */
  #shared(kind: 'CLK' | 'LSR'): string | undefined {
    const { configuration } = this.#netlist;
    const arcs = configuration.device.tilesAt(this.#place).flatMap((tile) => configuration.arcsOf(tile));
    return arcs.find(([sink]) => sink === `MUX${kind}${this.#slice}`)?.[1];
  }

  #flipFlop(net: string): string {
    const own = (name: string): string | undefined => this.#setting(`REG${this.#half}.${name}`);
    const [clockName, resetName] = [this.#shared('CLK'), this.#shared('LSR')];
    if (clockName === undefined || own('LSRMODE') !== 'LSR' || this.#setting('GSR') !== 'DISABLED')
      throw new Unsupported(
        `a flip-flop with a preload, the global reset or no clock, at ${describePlace(this.#place)}`,
      );
    const clock = this.#control(this.#tileSetting(`${clockName}.CLKMUX`), clockName);
    const reset = resetName ? this.#control(this.#tileSetting(`${resetName}.LSRMUX`), resetName) : LOW;
    const enable = this.#control(this.#setting('CEMUX'), `CE${this.#slice}_SLICE`);
    const data = own('SD') === '1' ? this.#wire(`DI${this.#index}_SLICE`) : this.#input('M');
    const start = own('REGSET') === 'SET' ? HIGH : LOW;
    const edges = [clock, ...(this.#tileSetting(`${resetName}.SRMODE`) === 'ASYNC' ? [reset] : [])];
    return `initial ${net} = ${start};
always @(${edges.map((edge) => `posedge ${edge}`).join(' or ')}) if (${reset}) ${net} <= ${start}; else if (${enable}) ${net} <= ${data};`;
  }

  register(): Signal {
    return this.#net('q', (net) => this.#flipFlop(net), 'reg');
  }
}

export const sliceModel: CellModel = (netlist, wire) => {
  const [, lone, index, paired, slice] = /^(?:([FQ])(\d)|(F5|FX|FCO)([A-D]?))_SLICE$/.exec(wire.name) ?? [];
  if (lone !== undefined) {
    const cell = new Cell(netlist, wire, Number(index));
    return lone === 'F' ? cell.output() : cell.register();
  }
  if (paired === undefined) return undefined;
  const cell = new Cell(netlist, wire, 2 * SLICES.indexOf(slice || 'D') + Number(paired !== 'F5'));
  return paired === 'FCO' ? cell.carryOut() : cell.wideOutput();
};
