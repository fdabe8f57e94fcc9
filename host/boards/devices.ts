export type Family = 'ice40' | 'ecp5';

export interface DeviceSize {
  family: Family;
  /** Logic cells; on the ECP5, 4-input LUTs. */
  cells: number;
  rams: number;
  /** It has the four single-port RAMs of 32 KiB. */
  hasLargeRams?: boolean;
}

/** By the name of nextpnr's flag. */
export const DEVICES = {
  lp1k: { family: 'ice40', cells: 1280, rams: 16 },
  hx1k: { family: 'ice40', cells: 1280, rams: 16 },
  up5k: { family: 'ice40', cells: 5280, rams: 30, hasLargeRams: true },
  lp8k: { family: 'ice40', cells: 7680, rams: 32 },
  hx8k: { family: 'ice40', cells: 7680, rams: 32 },
  // Sold as half a 25k. It is the same die, and nextpnr places on all of it, whatever a design's size.
  '12k': { family: 'ecp5', cells: 24_288, rams: 56 },
  '25k': { family: 'ecp5', cells: 24_288, rams: 56 },
  '45k': { family: 'ecp5', cells: 43_848, rams: 108 },
  '85k': { family: 'ecp5', cells: 83_640, rams: 208 },
} as const satisfies Record<string, DeviceSize>;

export type DeviceName = keyof typeof DEVICES;

/** On the ECP5, a memory of up to this many words is built from LUTs. */
export const LUT_RAM_WORDS = 32;

export function isSmall({ cells }: DeviceSize): boolean {
  return cells <= DEVICES.hx1k.cells;
}
