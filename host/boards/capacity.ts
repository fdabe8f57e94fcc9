import { type Hardware, SLOT_RANGE } from '../toolchain/hardware.ts';
import { DEVICES, type DeviceSize } from './devices.ts';

/** Carry chains need whole tiles in one column, so placement fails before the last cell is used. */
function usableCells({ cells }: DeviceSize): number {
  const isSmall = cells <= DEVICES.hx1k.cells;
  return cells * (isSmall ? 0.86 : 0.94);
}

/** Logic cells as `fixed + perBit * W` for the whole build, and the same again for each slot. */
const COSTS = {
  selection: { fixed: 775, perBit: 8, slot: { fixed: 0, perBit: 0, perIdBit: 0 } },
  chain: { fixed: 590, perBit: 5, slot: { fixed: 3, perBit: 3, perIdBit: 1.7 } },
  live: { fixed: 700, perBit: 32, slot: { fixed: 25, perBit: 4.3, perIdBit: 4 } },
  releaseUnit: { fixed: 270, perBit: 17 },
  selfTest: { fixed: 420, perBit: 8 },
} as const;

/** The ECP5 has no LUT beside each carry to share, and spends two on a multiplexer. */
const ECP5_FACTOR = 1.6;

/** A fit to measured iCE40 builds, good to a few percent. Only synthesis gives the true count. */
export function estimateCells(
  { design, slots, timeBits, releaseUnit, selfTest }: Hardware,
  { family }: DeviceSize,
): number {
  const cost = ({ fixed, perBit }: { fixed: number; perBit: number }): number => fixed + perBit * timeBits;
  const { slot } = COSTS[design];
  const perSlot = cost(slot) + slot.perIdBit * Math.max(1, Math.ceil(Math.log2(slots)));
  const options = (releaseUnit ? cost(COSTS.releaseUnit) : 0) + (selfTest ? cost(COSTS.selfTest) : 0);
  return Math.round(
    (cost(COSTS[design]) + slots * perSlot + options) * (family === 'ecp5' ? ECP5_FACTOR : 1),
  );
}

/** 0 if not even one fits. `correction` is a true count of cells over its estimate. */
export function mostSlots(hardware: Hardware, device: DeviceSize, correction = 1): number {
  let slots: number = SLOT_RANGE.max;
  while (slots > 0 && correction * estimateCells({ ...hardware, slots }, device) > usableCells(device))
    slots--;
  return slots;
}
