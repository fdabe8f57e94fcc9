import type { Design } from '../../firmware-protocol/registers.ts';
import type { HardwareFigures } from './hardware.ts';
import type { SoftwareFigures } from './software.ts';
import type { ToolkitFigures } from './toolkit.ts';

export interface Figures {
  hardware: HardwareFigures[];
  software: SoftwareFigures;
  toolkit: ToolkitFigures;
  machine: string;
}

export function at(
  figures: Pick<Figures, 'hardware'>,
  design: Design,
  slots = 32,
  timeBits = 16,
): HardwareFigures {
  const row = figures.hardware.find(
    (other) => other.design === design && other.slots === slots && other.timeBits === timeBits,
  );
  if (!row) throw new Error(`${design} was not measured at ${slots} slots and ${timeBits} bits`);
  return row;
}

export function worstCycles({ cycles }: HardwareFigures): number {
  return Math.max(...Object.values(cycles));
}

export function shown(value: number, decimals = 0): string {
  return value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}
