// The board's clock, measured against the host's.

import { setTimeout as sleep } from 'node:timers/promises';
import { BOARD, SCHEDULER } from '../../firmware-protocol/registers.ts';
import { SOC } from '../../firmware-protocol/soc.ts';
import { describeClock, type MeasuredClock } from '../base/clock-rate.ts';
import type { WorkOptions } from '../base/work.ts';
import { read } from '../link/bus.ts';
import type { Device } from './device.ts';

const PAUSE_MS = 1000;
/** Far more than two crystals differ by, and less than the UART would notice. */
const TOLERANCE = 0.005;
const WRAP = 2 ** 32;

/** The board's count of cycles at some instant between two readings of the host's clock, in milliseconds. */
export interface ClockSample {
  count: number;
  from: number;
  to: number;
}

export type ClockSamples = [ClockSample, ClockSample, ClockSample];

const cyclesBetween = (earlier: ClockSample, later: ClockSample): number =>
  (later.count - earlier.count) >>> 0;

/** From samples before and after a pause. Null if they say nothing of a clock. */
export function clockFrom(
  before: ClockSamples,
  after: ClockSamples,
  claimedHz: number,
): MeasuredClock | null {
  // A simulation's time stands still while no bytes travel, even if it is behind a port and has a board's name.
  const backToBack = Math.min(cyclesBetween(before[0], before[1]), cyclesBetween(before[1], before[2]));
  if (cyclesBetween(before[2], after[0]) <= 2 * backToBack) return null;

  const sharpest = (samples: ClockSamples): ClockSample =>
    samples.reduce((best, sample) => (sample.to - sample.from < best.to - best.from ? sample : best));
  const [first, last] = [sharpest(before), sharpest(after)];
  const [shortestMs, longestMs] = [last.from - first.to, last.to - first.from];
  if ((longestMs / 1000) * claimedHz >= WRAP) return null;
  const megahertzIn = (milliseconds: number): number => cyclesBetween(first, last) / milliseconds / 1000;
  const [lowest, highest] = [megahertzIn(longestMs), megahertzIn(shortestMs)];
  const thousandths = (value: number, round: (value: number) => number): number => round(1000 * value) / 1000;
  return {
    megahertz: thousandths((lowest + highest) / 2, Math.round),
    plusMinus: thousandths((highest - lowest) / 2, Math.ceil),
  };
}

export function isAsClaimed({ megahertz, plusMinus }: MeasuredClock, claimedHz: number): boolean {
  return Math.abs(megahertz - claimedHz / 1e6) <= plusMinus + (TOLERANCE * claimedHz) / 1e6;
}

async function takeSamples({ bus, info }: Device): Promise<ClockSamples> {
  const take = async (): Promise<ClockSample> => {
    const from = performance.now();
    // An access to the scheduler is what sets the stamp.
    const [, count = 0] = await bus.transfer([
      read(SCHEDULER.id),
      read(info.soc ? SOC.socTime : BOARD.stamp),
    ]);
    return { count, from, to: performance.now() };
  };
  return [await take(), await take(), await take()];
}

/** Takes a second, and warns if the build claims another rate. Null for a simulation, or a build that cannot tell. */
export async function checkClock(device: Device, work: WorkOptions): Promise<MeasuredClock | null> {
  const { target, board, clockHz, probe, soc } = device.info;
  if (target !== 'serial' || board === 'virtual' || !(probe || soc)) return null;

  work.onProgress?.({ step: "Measuring the board's clock" });
  const before = await takeSamples(device);
  // The signal's own reason is thrown below.
  await sleep(PAUSE_MS, undefined, { signal: work.signal }).catch(() => undefined);
  work.signal?.throwIfAborted();
  const measured = clockFrom(before, await takeSamples(device), clockHz);
  if (measured && !isAsClaimed(measured, clockHz)) {
    work.onWarning?.(
      `the board's clock measures ${describeClock(measured)}, but the build claims ${clockHz / 1e6} MHz; check the oscillator against the board file`,
    );
  }
  return measured;
}
