import type { BoardFile } from '../boards/board-file.ts';

/** What the bits of a bitstream make of an FPGA. */
export interface Chip {
  /** The module `chip`, with the ports osc_i, rx_i and tx_o. A PLL passes its input on, and locks after `CLOCKS_TO_LOCK. */
  verilog: string;
  /** The rate that a PLL's bits give, or null if it cannot be relied on to lock. */
  pllHz?: number | null | undefined;
}

/** One for each FPGA family. */
export interface ChipReader {
  /** What `read` needs on the PATH. */
  tools: string[];
  read(file: string, bits: Uint8Array, board: BoardFile, signal?: AbortSignal): Promise<Chip>;
  /** The Verilog of its cells: files of harness/, and files that come with Yosys. */
  ownModels: string[];
  yosysModels: string[];
  /** For Verilator. */
  flags: string[];
}
