import { createHash } from 'node:crypto';
import { InputError, ToolError } from '../base/errors.ts';
import type { WorkOptions } from '../base/work.ts';
import { type BoardFile, familyOf } from '../boards/board-file.ts';
import { FLOWS, NEXTPNR_ICE40 } from '../boards/flows.ts';
import { readBytes } from '../input/text-file.ts';
import { inScratchFolder, isInstalled, runChecked } from '../toolchain/native-tool.ts';
import { outputBytes, runWasmTool } from '../toolchain/wasm-tool.ts';
import { yosysDataFiles } from '../toolchain/yosys.ts';
import { readManifest } from './bitstream-manifest.ts';
import type { Plug } from './simulated-port.ts';
import { plugIntoProgram, verilate } from './verilated-board.ts';

export const BITSTREAM_TOOLS = ['icebox_vlog', 'verilator', 'make', 'g++'];
export const BITSTREAM_ADVICE =
  'On Debian or Ubuntu: apt install fpga-icestorm fpga-icestorm-chipdb verilator make g++';

const WRAPPER = `module board (input clk_i, input rx_i, output tx_o);
  chip chip (.osc_i(clk_i), .rx_i(rx_i), .tx_o(tx_o));
endmodule
`;

/** icebox_vlog declares each port in the module's header and again in its body, which Verilator refuses. */
function withPlainPorts(verilog: string): string {
  return verilog.replace(/^module chip \((.*)\);$/m, (_, ports: string) => {
    const names = ports.replace(/\b(input|output|inout) /g, '');
    return `module chip (${names});\n${ports.replaceAll(',', ';')};`;
  });
}

/** The bits alone decide the netlist: the board file only names the pins. */
async function toVerilog(
  file: string,
  bits: Buffer,
  board: BoardFile,
  { signal, onProgress }: WorkOptions,
): Promise<Record<string, string | Uint8Array>> {
  const missing = BITSTREAM_TOOLS.filter((tool) => !isInstalled(tool));
  if (missing.length > 0)
    throw new ToolError(`simulating a bitstream needs ${missing.join(', ')}`, BITSTREAM_ADVICE);

  onProgress?.({ step: 'Unpacking the bitstream (first time only)' });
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
    'pins.pcf': FLOWS.ice40.constraints(board),
  };
  const args = ['-s', '-d', board.package, '-p', 'pins.pcf', 'chip.asc'];
  const chip = await inScratchFolder(inputs, (cwd) => runChecked('icebox_vlog', args, { cwd, signal }));
  return {
    'board.v': WRAPPER,
    'chip.v': withPlainPorts(chip),
    ...(await yosysDataFiles(['ice40/cells_sim.v'], signal)),
  };
}

/** Simulates a packed iCE40 bitstream at its package pins. */
export async function plugIntoBitstream(file: string, work: WorkOptions): Promise<Plug> {
  const bits = await readBytes(file);
  const { board, clocksPerBit, sha256 } = await readManifest(file);
  if (familyOf(board) !== 'ice40') throw new InputError('only iCE40 bitstreams can be simulated', { file });
  const hash = createHash('sha256').update(bits).digest('hex');
  if (hash !== sha256) work.onWarning?.(`${file} has changed since \`edf build\` wrote it`);

  const job = {
    identity: [hash, board.package, board.pins, WRAPPER],
    files: () => toVerilog(file, bits, board, work),
    top: 'board',
    clocksPerBit: clocksPerBit * board.divider,
    flags: ['-DNO_ICE40_DEFAULT_ASSIGNMENTS', '--timescale', '1ps/1ps', '-MAKEFLAGS', 'OPT_FAST=-O1'],
  };
  return plugIntoProgram(await verilate(job, work));
}
