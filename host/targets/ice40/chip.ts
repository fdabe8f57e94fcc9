// Turns a packed iCE40 bitstream back into Verilog. The bits alone decide it: the board file only names the pins.
import { InputError } from '../../base/errors.ts';
import { oscillatorHz } from '../../boards/board-file.ts';
import { FLOWS, NEXTPNR_ICE40 } from '../../boards/flows.ts';
import { withoutSocPins } from '../../boards/pins.ts';
import { inScratchFolder, runChecked } from '../../toolchain/native-tool.ts';
import { outputBytes, runWasmTool } from '../../toolchain/wasm-tool.ts';
import type { ChipReader } from '../chip.ts';
import { withLargeRams } from './large-rams.ts';
import { pllRateIn, withPllModel } from './pll-model.ts';

/** icebox_vlog declares each port in the module's header and again in its body, which Verilator refuses. */
function withPlainPorts(verilog: string): string {
  return verilog.replace(/^module chip \((.*)\);$/m, (_, ports: string) => {
    const names = ports.replace(/\b(input|output|inout) /g, '');
    return `module chip (${names});\n${ports.replaceAll(',', ';')};`;
  });
}

export const ice40Reader: ChipReader = {
  tools: ['icebox_vlog'],
  async read(file, bits, board, signal) {
    const unpacking = {
      module: NEXTPNR_ICE40,
      command: 'iceunpack',
      args: ['chip.bin', 'chip.asc'],
      files: { 'chip.bin': bits },
    };
    const unpacked = await runWasmTool(unpacking, signal);
    if (unpacked.failure !== undefined)
      throw new InputError(`is not a sound iCE40 bitstream: ${unpacked.log.trim()}`, { file });

    const inputs = {
      'chip.asc': outputBytes(unpacked, 'chip.asc'),
      // The event inputs are left open. They then keep one level, and only an edge counts.
      'pins.pcf': FLOWS.ice40.constraints(withoutSocPins(board)),
    };
    const args = ['-d', board.package, '-p', 'pins.pcf', 'chip.asc'];
    const commented = await inScratchFolder(inputs, (cwd) =>
      runChecked('icebox_vlog', args, { cwd, signal }),
    );
    const chip = withLargeRams(commented).replace(/^\/\/.*\n/gm, '');
    return {
      verilog: withPlainPorts(withPllModel(chip, board)),
      pllHz: pllRateIn(chip, oscillatorHz(board)),
    };
  },
  ownModels: [],
  yosysModels: ['ice40/cells_sim.v'],
  flags: ['-DNO_ICE40_DEFAULT_ASSIGNMENTS', '--timescale', '1ps/1ps'],
};
