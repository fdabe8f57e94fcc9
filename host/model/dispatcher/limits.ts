// As docs/dispatcher.md states them. The model takes nothing from the hardware's definitions.
export const MOST_URGENCY = 2;
export const KEPT_NOTICES = 255;
export const TURN_CYCLES = 4096;

export const longestLength = (timeBits: number): number => 2 ** (timeBits - 2) - 1;
