// Cases for the dispatcher's meter: up to three tasks with budgets of a few units or none, which run for parts of one.
import { longestOperand } from '../../firmware-protocol/dispatcher.ts';
import { type DispatchRequest, requestsToCreate } from '../model/dispatcher/requests.ts';
import type { Size } from '../model/window.ts';
import type { Random } from './random.ts';

/**
 * It starts afresh, under isolation. After each step the clock runs for some `cycles`, fewer than `clocks`. So it
 * never ticks, and all that is charged is parts of units.
 */
export interface Metering {
  clocks: number;
  steps: (DispatchRequest & { cycles: number })[];
}

const MOVES = 20;

export function drawMetering(random: Random, { slots, timeBits }: Size): Metering {
  // A turn of spare time takes a few of the longest units.
  const takesTurns = random.chance(0.4);
  const clocks = (takesTurns ? 4000 : random.scale(4000)) + 1;
  const ids = [...new Set([0, 1, 2].map(() => random.between(0, slots - 1)))];
  const period = Math.min(longestOperand(timeBits), random.between(4, 40));
  const task = (id: number): DispatchRequest[] => {
    if (random.chance(takesTurns ? 0.8 : 0.15)) return [{ action: 'createBackground', id }];
    const [keepsPhase, reclaims] = [random.chance(0.4), random.chance(0.5)];
    return requestsToCreate(id, { budget: random.between(1, 4), period, keepsPhase, reclaims });
  };
  const steps: Metering['steps'] = ids.flatMap(task).map((request) => ({ ...request, cycles: 0 }));
  for (const id of takesTurns ? ids.flatMap((id) => [id, id]) : [])
    steps.push({ action: 'run', id, cycles: clocks - 1 });
  for (let move = 0; move < MOVES; move++) {
    const id = random.pick(ids);
    const run: DispatchRequest = { action: 'run', id };
    const step = (most: number): DispatchRequest => ({ action: 'step', id, length: random.between(1, most) });
    const requests = random.pick<DispatchRequest[]>([
      [run],
      [run, run, run],
      [run, { action: 'block', id }, { action: 'wake', id }],
      [{ action: 'block', id }, { action: 'idle', id }, step(period >> 1), { action: 'wake', id }, run],
      [{ action: 'end', id }],
      [step(period)],
    ]);
    for (const request of requests)
      steps.push({ ...request, cycles: random.chance(0.6) ? random.between(1, clocks) : 0 });
  }
  return { clocks, steps };
}
