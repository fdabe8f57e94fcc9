import type { WorkOptions } from '../base/work.ts';
import { describeHardware, type Hardware, topParameters } from '../hardware/hardware.ts';
import { verilogOf } from '../hardware/soc.ts';
import type { Sources } from '../toolchain/sources.ts';
import type { Parameters } from '../toolchain/yosys.ts';
import { type Clock, SimulatedUart } from './simulated-uart.ts';
import { Simulation } from './simulator/simulation.ts';
import { compileSimulation, flatten, type SimulationJob } from './wasm-compiler.ts';
import { instantiate, type Reactor } from './wasm-instance.ts';

export const VIRTUAL_BOARD_NAME = 'virtual';

// The UART logic is the same at any ratio, and one clock a bit is the cheapest to simulate.
const CLOCKS_PER_BIT = 1;
export const VIRTUAL_CLOCK_HZ = 12_000_000;

function virtualParameters(hardware: Hardware, sources: Sources): Parameters {
  return topParameters(hardware, {
    board: VIRTUAL_BOARD_NAME,
    clockHz: VIRTUAL_CLOCK_HZ,
    clocksPerBit: CLOCKS_PER_BIT,
    sources,
    buildId: 0,
  });
}

export function virtualBoardJob(hardware: Hardware, sources: Sources, waveform = false): SimulationJob {
  const top = hardware.soc ? 'edf_soc_top' : 'edf_top';
  return {
    title: `the virtual board for ${describeHardware(hardware)}${waveform ? ', with waveforms' : ''}`,
    design: {
      ...verilogOf(hardware, sources),
      top,
      parameters: virtualParameters(hardware, sources),
      script: flatten(top),
    },
    waveformHz: waveform ? VIRTUAL_CLOCK_HZ : undefined,
  };
}

export interface VirtualBoardOptions {
  /** Gets the VCD text, if the board was compiled with waveforms. */
  onWaveform?: ((text: Uint8Array) => void) | undefined;
}

export function clockOf(module: WebAssembly.Module, { onWaveform }: VirtualBoardOptions): Clock {
  if (!Simulation.canRun(module)) {
    const waveform = (start: number, length: number): void =>
      onWaveform?.(new Uint8Array(board.memory.buffer, start, length));
    const board = instantiate<Reactor & { clock: Clock }>(module, { waveform });
    return board.clock;
  }
  const simulation = new Simulation(module);
  const { levels, edge } = simulation;
  const [rx, tx] = [simulation.placeOf('rx_i'), simulation.placeOf('tx_o')];
  return (level) => {
    levels[rx] = level;
    edge();
    return levels[tx] as number;
  };
}

/** The simulated top level, freshly powered on. Its time passes only while bytes travel. */
export class VirtualBoard extends SimulatedUart {
  constructor(module: WebAssembly.Module, options: VirtualBoardOptions = {}) {
    super(clockOf(module, options));
  }

  static async start(
    hardware: Hardware,
    sources: Sources,
    work: WorkOptions,
    onWaveform?: VirtualBoardOptions['onWaveform'],
  ): Promise<VirtualBoard> {
    const job = virtualBoardJob(hardware, sources, onWaveform !== undefined);
    return new VirtualBoard(await compileSimulation(job, work), { onWaveform });
  }
}
