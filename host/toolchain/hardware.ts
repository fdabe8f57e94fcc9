import { BOARD, DESIGNS, type Design } from '../../firmware-protocol/registers.ts';
import { InputError } from '../base/errors.ts';
import { plural } from '../base/text.ts';

/** What to build or simulate. */
export interface Hardware {
  design: Design;
  slots: number;
  timeBits: number;
  /** `live` only: adds the unit that runs periodic task sets. */
  releaseUnit: boolean;
  /** Adds the on-chip case generator. */
  selfTest: boolean;
}

export type HardwareOptions = { [K in keyof Hardware]?: Hardware[K] | undefined };

export const SLOT_RANGE = { min: 1, max: 256 } as const;
export const TIME_BIT_RANGE = { min: 8, max: 32 } as const;
export const DESIGN_NAMES = Object.keys(DESIGNS) as Design[];

export function checkRange(what: string, value: number, { min, max }: { min: number; max: number }): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new InputError(`${what} must be a whole number from ${min} to ${max}, not ${value}`);
  }
}

/** Fills in the defaults and refuses what the Verilog does not support. */
export function resolveHardware(options: HardwareOptions): Hardware {
  const { design = 'chain', slots = 32, timeBits = 16, releaseUnit = false, selfTest = false } = options;
  if (!DESIGN_NAMES.includes(design)) {
    throw new InputError(`the design must be one of ${DESIGN_NAMES.join(', ')}, not ${design}`);
  }
  checkRange('the number of slots', slots, SLOT_RANGE);
  checkRange('the number of time bits', timeBits, TIME_BIT_RANGE);
  if (releaseUnit && design !== 'live') throw new InputError('the release unit needs the live design');
  return { design, slots, timeBits, releaseUnit, selfTest };
}

/** What the top level needs to know of its surroundings. */
export interface Surroundings {
  board: string;
  clockHz: number;
  clocksPerBit: number;
  sourceHash: number;
  buildId: number;
}

/** Values are Verilog literals. */
export type Parameters = Record<string, number | string>;

/** The parameters of `edf_top`. */
export function topParameters(hardware: Hardware, surroundings: Surroundings): Parameters {
  const name = Buffer.alloc(BOARD.boardName.words * 4);
  name.write(surroundings.board, 'ascii');
  return {
    DESIGN: DESIGNS[hardware.design].code,
    SLOTS: hardware.slots,
    TIME_BITS: hardware.timeBits,
    RELEASE_UNIT: Number(hardware.releaseUnit),
    SELF_TEST: Number(hardware.selfTest),
    CLOCK_HZ: surroundings.clockHz,
    CLOCKS_PER_BIT: surroundings.clocksPerBit,
    SOURCE_HASH: `32'd${surroundings.sourceHash}`,
    BUILD_ID: `32'd${surroundings.buildId}`,
    BOARD_NAME: `${name.length * 8}'h${name.reverse().toString('hex')}`,
  };
}

export function describeHardware({
  design,
  slots,
  timeBits,
}: Pick<Hardware, 'design' | 'slots' | 'timeBits'>): string {
  return `${design}, ${plural(slots, 'slot')}, ${timeBits} time bits`;
}
