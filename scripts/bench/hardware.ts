// Cells, cycles and frequencies. None of it depends on the machine, so all is cached.
import type { BusName } from '../../firmware-protocol/buses.ts';
import { mostSlots } from '../../host/hardware/capacity.ts';
import { chooseHardware, deviceOf, type HardwareRequest } from '../../host/hardware/choose.ts';
import { describeHardware, type Hardware } from '../../host/hardware/hardware.ts';
import { type BuildResult, build, planBuild } from '../../host/operations/build/build.ts';
import type { Measurements } from '../../host/operations/build/placement.ts';
import { measureCycles } from '../../host/operations/cycles.ts';
import { inScratchFolder } from '../../host/toolchain/native-tool.ts';
import { inParallel } from '../parallel.ts';
import { ice40Area } from '../rigs/area.ts';
import { deviceAt, wishbonePort } from '../rigs/wishbone.ts';
import { ECP5_BUILD, ROUTED_ON, routed } from './placement.ts';

/** Slots and time bits. Those marked are routed too. */
const SIZES: [Hardware['design'], number, number, 'routed'?][] = [
  ['selection', 8, 16],
  ['selection', 32, 16, 'routed'],
  ['selection', 64, 16],
  ['selection', 32, 32],
  ['chain', 8, 16],
  ['chain', 32, 16, 'routed'],
  ['chain', 64, 16],
  ['chain', 32, 32],
  ['live', 8, 16],
  ['live', 32, 16, 'routed'],
  ['live', 64, 16],
  ['live', 32, 32],
  ['compact', 8, 16],
  ['compact', 32, 16, 'routed'],
  ['compact', 64, 16],
  ['compact', 1024, 16, 'routed'],
  ['compact', 64, 32, 'routed'],
];

const LEAN: HardwareRequest = { slots: 64, timeBits: 32, dispatcher: true, lean: true };

const DISPATCHERS: [HardwareRequest, BusName][] = [
  [{ ...LEAN, slots: 8, timeBits: 16 }, 'wishbone'],
  ...(['wishbone', 'apb', 'axi-lite'] as const).map((bus): [HardwareRequest, BusName] => [LEAN, bus]),
  [{ ...LEAN, slots: 256 }, 'wishbone'],
  [{ ...LEAN, lean: false }, 'wishbone'],
  [{ design: 'live', slots: 16, timeBits: 32, dispatcher: true }, 'wishbone'],
];

const ON_ICEBREAKER: HardwareRequest[] = [
  { design: 'selection' },
  { design: 'chain' },
  { design: 'live' },
  { design: 'compact', slots: 1024 },
  { design: 'compact', slots: 256, timeBits: 32, releaseUnit: true },
  { ...LEAN, lean: false },
  LEAN,
];

const ON_ECP5: HardwareRequest[] = [
  { design: 'selection' },
  { design: 'chain' },
  { design: 'live' },
  { design: 'compact' },
  { ...LEAN, slots: 256, lean: false },
  { ...LEAN, slots: 256 },
  { ...LEAN, slots: 1024 },
];

/** One board for each size of FPGA, from the smallest. */
const BOARDS = ['icestick', 'icebreaker', 'hx8k-breakout', 'ulx3s-25f', 'ulx3s-85f'];

interface Area extends Hardware {
  /** The smallest that holds its whole build, by the estimate. */
  board: string | null;
  cells: number;
  rams: number;
}

export interface Core extends Area {
  /** The most seen, with every slot in use. */
  cycles: number;
  megahertz: number | null;
}

export interface HardwareFigures {
  cores: Core[];
  dispatchers: (Area & { bus: BusName })[];
  builds: BuildResult[];
  ecp5: (Hardware & Measurements)[];
}

async function smallestBoard(hardware: Hardware): Promise<string | null> {
  for (const board of BOARDS) {
    const device = await deviceOf(board);
    if (device && mostSlots(hardware, device) >= hardware.slots) return board;
  }
  return null;
}

async function fullCycles(hardware: Hardware): Promise<number> {
  const { rows, agrees } = await measureCycles(await deviceAt(await wishbonePort(hardware)));
  if (!agrees) throw new Error(`${describeHardware(hardware)} disagrees with the model`);
  return Math.max(...rows.filter(({ tasks }) => tasks === hardware.slots).map(({ cycles }) => cycles));
}

export async function measureHardware(): Promise<HardwareFigures> {
  return {
    cores: await inParallel(SIZES, async ([design, slots, timeBits, isRouted]) => {
      const hardware = chooseHardware({ design, slots, timeBits });
      return {
        ...hardware,
        ...(await ice40Area(hardware)),
        board: await smallestBoard(hardware),
        cycles: await fullCycles(hardware),
        megahertz: isRouted ? (await routed({ ...hardware, board: ROUTED_ON })).fmaxMHz : null,
      };
    }),
    dispatchers: await inParallel(DISPATCHERS, async ([request, bus]) => ({
      bus,
      board: await smallestBoard(chooseHardware(request)),
      ...chooseHardware(request),
      ...(await ice40Area(request, 'top', bus)),
    })),
    builds: await inParallel(ON_ICEBREAKER, (request) =>
      inScratchFolder({}, async (out) => build(await planBuild({ ...request, board: 'icebreaker', out }))),
    ),
    ecp5: await inParallel(ON_ECP5, (request) => routed({ ...request, ...ECP5_BUILD, nextpnr: 'setup' })),
  };
}
