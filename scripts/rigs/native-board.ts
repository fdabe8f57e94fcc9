import type { Hardware } from '../../host/hardware/hardware.ts';
import { verilate } from '../../host/targets/verilated-board.ts';
import { virtualBoardJob } from '../../host/targets/virtual-board.ts';
import { loadSources } from '../../host/toolchain/sources.ts';
import type { Parameters } from '../../host/toolchain/yosys.ts';

export function verilatorParameters(parameters: Parameters): string[] {
  return Object.entries(parameters).map(([name, value]) => `-G${name}=${value}`);
}

/** The virtual board's Verilog under Verilator: a second simulator, and the peer for speed. Gives the program. */
export function nativeBoard(
  hardware: Hardware,
  optimisation = '-O2',
  sources = loadSources(),
): Promise<string> {
  const { top, parameters = {}, defines = [], sources: read } = virtualBoardJob(hardware, sources).design;
  const flags = [
    ...verilatorParameters(parameters),
    ...defines.map((macro) => `-D${macro}`),
    '-MAKEFLAGS',
    `OPT_FAST=${optimisation}`,
    '--unroll-count',
    '1024',
  ];
  return verilate(
    {
      identity: read.files,
      files: async () => read.files,
      top,
      clocksPerBit: Number(parameters.CLOCKS_PER_BIT),
      flags,
    },
    {},
  );
}
