// The system on a chip as hardware: its size on a device, and its Verilog.
import { InputError } from '../base/errors.ts';
import { checkRange } from '../base/range.ts';
import type { DeviceSize } from '../boards/devices.ts';
import { DEFAULT_RUN_DESIGN } from '../designs/index.ts';
import { processorVerilog } from '../toolchain/picorv32.ts';
import { OLDER_COPY, type Sources } from '../toolchain/sources.ts';
import { bankBitsOf, estimateCells, estimateRams } from './capacity.ts';
import type { Hardware, SocMemories } from './hardware.ts';

/** Each fills its banks, of which one is the kernel's. */
export const SOC_SLOTS = [63, 127, 255] as const;
const [USUAL_SLOTS, , MOST_SLOTS] = SOC_SLOTS;

const FIXED = {
  design: DEFAULT_RUN_DESIGN,
  timeBits: 32,
  releaseUnit: false,
  selfTest: false,
  dispatcher: true,
  lean: true,
} as const;
const FLAGS: Record<keyof typeof FIXED, string> = {
  design: '--design',
  timeBits: '--time-bits',
  releaseUnit: '--release-unit',
  selfTest: '--self-test',
  dispatcher: '--no-dispatcher',
  lean: '--no-lean',
};

/** Two of a UP5K's large RAMs for each. */
const IN_LARGE_RAMS: SocMemories = { memoryBits: 16, monitorBits: 14 };
const LARGEST: SocMemories = { memoryBits: 17, monitorBits: 14 };
const SMALLEST: SocMemories = { memoryBits: 16, monitorBits: 11 };
const IN_BLOCK_RAMS = [
  LARGEST,
  { memoryBits: 17, monitorBits: 12 },
  { memoryBits: 16, monitorBits: 12 },
  SMALLEST,
];

const socOf = (slots: number, soc: SocMemories): Hardware => ({ ...FIXED, slots, soc });

/** With the largest memories that fit, or else the smallest that would do. The tally has half of the monitor's. */
function sizedFor(slots: number, device: DeviceSize): Hardware {
  const options = (device.hasLargeRams ? [IN_LARGE_RAMS] : IN_BLOCK_RAMS)
    .filter(({ monitorBits }) => monitorBits >= bankBitsOf(slots) + 4)
    .map((memories) => socOf(slots, memories));
  return (
    options.find((option) => estimateRams(option, device) <= device.rams) ?? (options.at(-1) as Hardware)
  );
}

/** The most threads that a device holds, or 0. */
export function mostThreads(device: DeviceSize): number {
  return SOC_SLOTS.findLast((slots) => estimateRams(sizedFor(slots, device), device) <= device.rams) ?? 0;
}

function refuse(hardware: Hardware, device: DeviceSize): never {
  const [most, cells] = [mostThreads(device), estimateCells(hardware, device)];
  const rams = `${estimateRams(hardware, device)} block RAMs, and this FPGA has ${device.rams}`;
  if (most > 0)
    throw new InputError(`${hardware.slots} threads need ${rams}`, {
      advice: `${most} would fit: --slots ${most}`,
    });
  const logic = cells > device.cells ? `; and about ${cells} logic cells, of ${device.cells}` : '';
  throw new InputError(
    `the system on a chip does not fit: with ${2 ** (SMALLEST.memoryBits - 10)} KiB of memory for its program it needs ${rams}${logic}`,
    { advice: 'It takes an iCE40 UP5K, which has large RAMs for that, or an ECP5.' },
  );
}

type SocRequest = { [K in keyof typeof FIXED | 'slots']?: Hardware[K] | undefined };

export function chooseSoc(request: SocRequest, device?: DeviceSize): Hardware {
  for (const key of Object.keys(FIXED) as (keyof typeof FIXED)[]) {
    if ((request[key] ?? FIXED[key]) === FIXED[key]) continue;
    const advice = `It has the lean dispatcher, with ${FIXED.timeBits} time bits.`;
    throw new InputError(`the system on a chip takes no ${FLAGS[key]}`, { advice });
  }
  const { slots = (device && mostThreads(device)) || USUAL_SLOTS } = request;
  checkRange('the number of threads', slots, { min: 2, max: MOST_SLOTS });
  if (!device) return socOf(slots, slots > USUAL_SLOTS ? LARGEST : IN_LARGE_RAMS);
  const hardware = sizedFor(slots, device);
  return estimateRams(hardware, device) <= device.rams ? hardware : refuse(hardware, device);
}

export const hasSoc = ({ files }: Sources): boolean => 'edf_soc_top.v' in files;

/** What Yosys reads for any hardware. The processor is no part of the sources' hash. */
export function verilogOf(
  { slots, soc }: Hardware,
  sources: Sources,
): { sources: Sources; defines?: string[] } {
  if (!soc) return { sources };
  if (!hasSoc(sources))
    throw new InputError('has no system on a chip', { file: sources.paths['edf_top.v'], advice: OLDER_COPY });
  return {
    sources: { ...sources, files: { ...sources.files, 'picorv32.v': processorVerilog() } },
    defines: ['EDF_SOC', `PICORV32_REGS=edf_soc_banks#(${bankBitsOf(slots)},${soc.memoryBits})`],
  };
}
