import type { Design } from '../../firmware-protocol/registers.ts';

export interface DispatcherBuild {
  board: string;
  design: Design;
  lean: boolean;
  slots: number;
  /** The processor's clock over the dispatcher's. */
  divisor: number;
}

/**
 * Builds of the dispatcher, at the kernel's time bits, that meet timing. The benchmark places each, and fails if one
 * no longer does.
 */
export const DISPATCHER_BUILDS: readonly DispatcherBuild[] = [
  { board: 'hx8k-breakout', design: 'compact', lean: true, slots: 128, divisor: 1 },
  { board: 'icebreaker', design: 'compact', lean: true, slots: 64, divisor: 2 },
  { board: 'hx8k-breakout', design: 'compact', lean: false, slots: 64, divisor: 1 },
  { board: 'hx8k-breakout', design: 'live', lean: false, slots: 16, divisor: 1 },
];
