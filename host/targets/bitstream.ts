import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, ToolError } from '../base/errors.ts';
import type { WorkOptions } from '../base/work.ts';
import { simulationAdvice } from '../boards/advice.ts';
import { familyOf } from '../boards/board-file.ts';
import type { Family } from '../boards/devices.ts';
import { describeRate } from '../boards/pll.ts';
import { readBytes } from '../input/file/text-file.ts';
import { cached } from '../toolchain/cache.ts';
import { isInstalled } from '../toolchain/native-tool.ts';
import { yosysDataFiles } from '../toolchain/yosys.ts';
import { checksumOf, type Manifest, readManifest } from './bitstream-manifest.ts';
import type { Chip, ChipReader } from './chip.ts';
import { harnessFile } from './cxxrtl-compiler.ts';
import { ecp5Reader } from './ecp5/chip.ts';
import { ice40Reader } from './ice40/chip.ts';
import type { Plug } from './simulated-port.ts';
import { plugIntoProgram, verilate } from './verilated-board.ts';

const READERS: Record<Family, ChipReader> = { ice40: ice40Reader, ecp5: ecp5Reader };

/** What must be on the PATH. */
export function bitstreamTools(family: Family): string[] {
  return [...READERS[family].tools, 'verilator', 'make', 'g++'];
}

const WRAPPER = `module board (input clk_i, input rx_i, output tx_o);
  chip chip (.osc_i(clk_i), .rx_i(rx_i), .tx_o(tx_o));
endmodule
`;

const CHIP = 'chip.json';

/** With the reset that follows, this stays within the 600 that the harness waits after power-on. */
const BIT_TIMES_TO_LOCK = 64;

function needTools(family: Family): void {
  const missing = bitstreamTools(family).filter((tool) => !isInstalled(tool));
  if (missing.length > 0)
    throw new ToolError(`simulating a bitstream needs ${missing.join(', ')}`, simulationAdvice());
}

/** The cycles of the simulation in a bit on the line. With a PLL, its own bits say how fast those are. */
function ticksPerBit(file: string, { pllHz }: Chip, manifest: Manifest, { onWarning }: WorkOptions): number {
  const { board, clocksPerBit, baud = board.bridge.baud, clockMHz } = manifest;
  if (pllHz === undefined) return clocksPerBit * board.divider;
  if (pllHz === null)
    throw new InputError(`sets its PLL in a way that may not lock to ${board.oscillatorMHz} MHz`, { file });
  if (clockMHz !== undefined && Math.abs(pllHz - clockMHz * 1e6) > 1)
    onWarning?.(`the PLL in ${file} is set to ${describeRate(pllHz)}, but the build claims ${clockMHz} MHz`);
  return Math.max(1, Math.round(pllHz / baud));
}

/** Simulates a packed bitstream at its package pins. */
export async function plugIntoBitstream(file: string, work: WorkOptions): Promise<Plug> {
  const bits = await readBytes(file);
  const manifest = await readManifest(file);
  const { board } = manifest;
  const family = familyOf(board);
  const reader = READERS[family];
  const hash = checksumOf(bits);
  if (hash !== manifest.sha256) work.onWarning?.(`${file} has changed since \`edf build\` wrote it`);

  const inputs = [hash, board.device, board.package, board.pins, board.oscillatorMHz];
  const unpacked = await cached('unpacked', inputs, async (entry) => {
    needTools(family);
    work.onProgress?.({ step: 'Unpacking the bitstream (first time only)' });
    await writeFile(join(entry, CHIP), JSON.stringify(await reader.read(file, bits, board, work.signal)));
  });
  const chip: Chip = JSON.parse(await readFile(join(unpacked, CHIP), 'utf8'));
  const clocksPerBit = ticksPerBit(file, chip, manifest, work);
  const models = Object.fromEntries(reader.ownModels.map((name) => [name, harnessFile(name)]));
  const design = { 'board.v': WRAPPER, 'chip.v': chip.verilog, ...models };
  const job = {
    identity: design,
    async files() {
      needTools(family);
      const { yosysModels } = reader;
      return { ...design, ...(yosysModels.length > 0 && (await yosysDataFiles(yosysModels, work.signal))) };
    },
    top: 'board',
    clocksPerBit,
    flags: [
      ...reader.flags,
      `-DCLOCKS_TO_LOCK=${BIT_TIMES_TO_LOCK * clocksPerBit}`,
      '-MAKEFLAGS',
      'OPT_FAST=-O1',
    ],
  };
  return plugIntoProgram(await verilate(job, work));
}
