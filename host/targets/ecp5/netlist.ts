// Collects the Verilog of what reaches a pin. A cell is written once something asks for its output.
import { type Configuration, Unsupported } from './configuration.ts';
import { describePlace, type Place } from './database.ts';
import { idOf, Routing, type Wire } from './routing.ts';

/** A Verilog expression of one bit, which needs no brackets. */
export type Signal = string;

export const [LOW, HIGH] = ["1'b0", "1'b1"];

export function not(signal: Signal): Signal {
  return signal === LOW ? HIGH : signal === HIGH ? LOW : `(!${signal})`;
}

/** The signals come lowest first. */
export function vector(signals: Signal[]): string {
  return `{${signals.toReversed().join(', ')}}`;
}

/** Gives the signal on a wire if that is the output of its kind of cell. */
export type CellModel = (netlist: Netlist, output: Wire) => Signal | undefined;

export class Netlist {
  readonly configuration: Configuration;
  readonly routing: Routing;
  readonly #models: CellModel[];
  /** By name. A map visits what is added while it is being walked, so no chain of cells deepens the stack. */
  readonly #nets = new Map<string, { kind: string; write(net: string): string }>();

  constructor(configuration: Configuration, models: CellModel[]) {
    this.configuration = configuration;
    this.routing = new Routing(configuration);
    this.#models = models;
  }

  /** `kind` declares it, and `write` gives what drives it. */
  net(wire: Wire, write: (net: string) => string, kind = 'wire'): Signal {
    const name = idOf(wire);
    if (!this.#nets.has(name)) this.#nets.set(name, { kind, write });
    return name;
  }

  /** What a cell's input gets. */
  signalAt({ row, col }: Place, name: string): Signal {
    const source = this.routing.sourceOf({ row, col, name });
    if (typeof source === 'boolean') return source ? HIGH : LOW;
    for (const model of this.#models) {
      const signal = model(this, source);
      if (signal !== undefined) return signal;
    }
    const cell = /^(?:J|IN)\w+_([A-Z]\w+)$/.exec(source.name)?.[1];
    if (cell === undefined)
      throw new Unsupported(
        `a wire that nothing drives, ${idOf(source)}, on the way to ${idOf({ row, col, name })}`,
      );
    // The cells of a DSP block share their output wires.
    const kind = /^(ALU|MULT|PRADD)/.test(cell) ? 'DSP' : cell;
    throw new Unsupported(`a cell of the kind ${kind}, at ${describePlace(source)}`);
  }

  verilog(): string {
    const [declarations, logic]: [string[], string[]] = [[], []];
    for (const [name, { kind, write }] of this.#nets) {
      declarations.push(`${kind} ${name};`);
      logic.push(write(name));
    }
    return [...declarations, ...logic].join('\n');
  }
}
