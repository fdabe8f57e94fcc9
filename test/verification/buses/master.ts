import type { Random } from '../../../host/cases/random.ts';
import type { Wires } from './wires.ts';

export const ALL_BYTES = 0b1111;
/** Far above any wait that the drawn cases cause. */
const LONGEST_WAIT = 20_000;

/** A write if it has data. */
export interface Transfer {
  byteAddress: number;
  data?: number | undefined;
  strobes: number;
}

export interface Response {
  /** 0 for a write. */
  word: number;
  isError: boolean;
  /** The cycle in which the slave first offered it. */
  cycle: number;
}

/** It stalls at random, drives noise wherever the bus allows, and throws if the slave breaks a rule. */
export interface Master {
  /** The reset input, and the level that resets. */
  reset: [port: string, level: number];
  /** Whether the bus can ask for less than an aligned word. */
  hasBytes: boolean;
  /** Whether a write of no bytes is no error. */
  takesEmptyWrites: boolean;
  idleCycle(): void;
  /** Writes keep their order, and so do reads. */
  carryOut(transfers: Transfer[]): Response[];
}

export type MakeMaster = (wires: Wires, random: Random) => Master;

export class BusRuleError extends Error {}

export function holds(condition: unknown, rule: string): asserts condition {
  if (!condition) throw new BusRuleError(`a rule of the bus is broken: ${rule}`);
}

/** Repeats a cycle until it gives something. */
export function untilAnswered<Answer>(cycle: () => Answer | undefined): Answer {
  for (let waited = 0; ; waited++) {
    holds(waited < LONGEST_WAIT, 'every transfer is answered');
    const answer = cycle();
    if (answer !== undefined) return answer;
  }
}

/** Half of the time none, so that transfers also come back to back. */
export function drawPause(random: Random): number {
  return random.chance(0.5) ? 0 : random.between(1, 3);
}
