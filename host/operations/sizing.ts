import type Fraction from 'fraction.js';
import { InputError, type Location } from '../base/errors.ts';
import { plural } from '../base/text.ts';
import type { BoardInfo } from '../driver/device.ts';
import { exact, type Time } from '../model/time.ts';
import { bitsFor, type Size } from '../model/window.ts';
import { VIRTUAL_BOARD_NAME } from '../targets/virtual-board.ts';
import { type HardwareOptions, SLOT_RANGE, TIME_BIT_RANGE } from '../toolchain/hardware.ts';
import { type Connection, type ConnectOptions, isVirtual, openConnection } from './connect.ts';

/** Few, so that a compiled virtual board is likely to be used again. */
const STANDARD = { slots: [32, 64, 128, SLOT_RANGE.max], timeBits: [16, TIME_BIT_RANGE.max] };

/** Something in the input that the hardware's window has to hold. */
export interface Span extends Location {
  what: string;
  ticks: bigint;
}

/** What an input asks of the hardware. */
export interface Needs {
  file: string | undefined;
  /** The line of each thing that takes a slot. */
  rows: (number | undefined)[];
  noun: string;
  spans: Span[];
  /** The length of a tick in the input's unit, for messages. */
  tick: Fraction;
}

/** Checks a time that came from a program rather than through a reader. */
export function exactTime(time: Time, what: string, at: Location): Fraction {
  let value: Fraction;
  try {
    value = exact(time);
  } catch {
    throw new InputError(`${what} is not a usable number`, at);
  }
  if (value.lt(0)) throw new InputError(`${what} is negative`, at);
  return value;
}

function widest({ spans }: Needs): Span {
  return spans.reduce((top, span) => (span.ticks > top.ticks ? span : top), { what: '', ticks: 0n });
}

function leastSize(needs: Needs): Size {
  return {
    slots: Math.max(SLOT_RANGE.min, needs.rows.length),
    timeBits: Math.max(TIME_BIT_RANGE.min, bitsFor(widest(needs).ticks)),
  };
}

function checkSize(needs: Needs, { slots, timeBits }: Size, holder: string, advice: string): void {
  const { file, rows, noun, tick } = needs;
  if (rows.length > slots) {
    const cause = `${plural(rows.length, noun)} need as many slots, and ${holder} has ${slots}`;
    throw new InputError(cause, { file, line: rows[slots], advice });
  }
  const { what, ticks, line } = widest(needs);
  if (bitsFor(ticks) <= timeBits) return;
  const length = tick.equals(1) ? `${ticks}` : `${ticks} ticks of ${tick.toFraction()}`;
  throw new InputError(
    `${what} is ${length}, which needs ${bitsFor(ticks)} time bits, and ${holder} has ${timeBits}`,
    { file, line, advice },
  );
}

export function checkSupported(needs: Needs): void {
  const advice =
    needs.rows.length > SLOT_RANGE.max ? 'Split the set.' : 'Use a coarser unit, or fewer decimals.';
  checkSize(needs, { slots: SLOT_RANGE.max, timeBits: TIME_BIT_RANGE.max }, 'the largest hardware', advice);
}

/** The smallest standard size that holds the input, as far as the user has not fixed one. */
function virtualSize(needs: Needs, asked: HardwareOptions): Size {
  checkSupported(needs);
  const least = leastSize(needs);
  const standard = (key: keyof Size): number =>
    asked[key] ?? (STANDARD[key].find((value) => value >= least[key]) as number);
  const size = { slots: standard('slots'), timeBits: standard('timeBits') };
  checkSize(needs, size, 'the hardware', `This would hold it: ${flagsFor(needs, size)}`);
  return size;
}

function flagsFor(needs: Needs, size: Size): string {
  const least = leastSize(needs);
  return `--slots ${least.slots} --time-bits ${Math.max(least.timeBits, size.timeBits)}`;
}

/** Names the build that would hold the input. */
export function buildAdvice(needs: Needs, info: BoardInfo, design: string): string {
  const command =
    info.board === VIRTUAL_BOARD_NAME
      ? 'emulate'
      : `${info.target === 'bitstream' ? 'build' : 'flash'} --board ${info.board}`;
  return `This build would do: edf ${command} --design ${design} ${flagsFor(needs, info)}`;
}

export function checkFits(needs: Needs, info: BoardInfo, design: string = info.design): void {
  checkSupported(needs);
  checkSize(needs, info, 'the board', buildAdvice(needs, info, design));
}

/** Connects to the board that was named, or else to a virtual one that holds the input. */
export async function connectFor(needs: Needs, options: ConnectOptions): Promise<Connection> {
  return openConnection(isVirtual(options) ? { ...options, ...virtualSize(needs, options) } : options);
}
