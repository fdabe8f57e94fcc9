import type { Opcode } from '../../firmware-protocol/registers.ts';
import type { Range } from '../base/range.ts';
import type { Size } from '../model/window.ts';

/** A `table` is loaded and then scheduled as a whole. A `list` stays sorted as operations change it. */
export type Kind = 'table' | 'list';

/** What a build can hold beside the scheduler. */
export type Option = 'releaseUnit' | 'selfTest' | 'dispatcher';

/** A size, with the bits of a task's id. */
export interface Widths extends Size {
  idBits: number;
}

/** A block of RAM as the Verilog declares it. */
export interface Memory {
  words: number;
  width: number;
}

export interface Cost {
  /** Logic cells, less those that serve as RAM: a fit to nextpnr's counts for each family, good to a few percent. */
  cells: Record<'ice40' | 'ecp5', (size: Widths) => number>;
  memories(size: Widths): Memory[];
}

/** All that the host knows of one design. */
export interface Description {
  kind: Kind;
  /** The module with the bus, and the scheduler inside it. An export holds what these two use. */
  sources: { top: string; core: string };
  limits: Record<keyof Size, Range>;
  /** What a virtual board is rounded up to. Few, so that a compiled one is likely to be used again. */
  standardSizes: Record<keyof Size, number[]>;
  /** If set, the one size for every run: the design simulates as fast at any, so one compile serves all. */
  runSize: Size | null;
  /** The most cycles that a command may take with this many tasks, the one concerned included. */
  cycleBound(command: Opcode, tasks: number, slots: number): number;
  /** The most tasks that a list sums up as one. Above 1, a position of ORDER takes a command's cycles to read. */
  groupSize(slots: number): number;
  /** What Verber's paper gives, if it built this design. */
  paperCycles: ((tasks: number) => number) | null;
  /** Of a whole build without options, less the RAM of the UART bridge. */
  cost: Cost;
  options: Option[];
}

/** One memory of each width, with a word for each slot. */
export function perSlot({ slots }: Size, widths: number[]): Memory[] {
  return widths.map((width) => ({ words: slots, width }));
}

export const UP_TO_256_SLOTS: Pick<Description, 'limits' | 'standardSizes' | 'runSize'> = {
  limits: { slots: { min: 1, max: 256 }, timeBits: { min: 8, max: 32 } },
  standardSizes: { slots: [32, 64, 128, 256], timeBits: [16, 32] },
  runSize: null,
};
