// Plain register accesses, drawn to follow the steps of a case. They reach what the driver never does: the interrupt
// line under each mask, ticks, bad commands, every view of an entry, and addresses where nothing should answer.

import { pack } from '../../firmware-protocol/fields.ts';
import {
  ADDRESSABLE_SLOTS,
  BOARD,
  OPCODES,
  type Opcode,
  SCHEDULER,
  SCHEDULER_ADDRESS_BITS,
} from '../../firmware-protocol/registers.ts';
import { type Access, read, write } from '../link/bus.ts';
import type { Size } from '../model/window.ts';
import type { Random } from './random.ts';

const MASKS = 2 ** Object.keys(SCHEDULER.irqEnable.fields).length;
const { status, cycles, irqPending, irqEnable, now, order, command, dropped } = SCHEDULER;

export interface Setting extends Size {
  random: Random;
  /** Whether the board has PROBE, STAMP and DROPPED. */
  probe: boolean;
  /** Whether to begin with those of sweeps.ts, which need the probe. */
  sweep: boolean;
}

/** Some accesses that belong together, and how often to draw them. */
export type Move = [weight: number, draw: () => Access[]];

export function drawMoves(random: Random, moves: Move[], count: number): Access[] {
  const bag = moves.flatMap(([weight, draw]) => new Array<typeof draw>(weight).fill(draw));
  return Array.from({ length: count }, () => random.pick(bag)()).flat();
}

/** Half of the time, with ones above the `bits` that count. */
export function withJunk(random: Random, value: number, bits: number): number {
  return bits < 32 && random.chance(0.5) ? (value | (random.word() << bits)) >>> 0 : value;
}

export function commandWord(random: Random, opcode: number, id = 0): Access {
  const { lsb, width } = command.fields.opcode;
  return write(command, withJunk(random, pack(command.fields, { opcode, id }), lsb + width));
}

export function badCommand(random: Random, known: Opcode[]): Access[] {
  const codes = Array.from({ length: 2 ** command.fields.opcode.width }, (_, code) => code);
  const opcode = random.pick(codes.filter((code) => known.every((name) => OPCODES[name].code !== code)));
  return [commandWord(random, opcode, random.between(0, 1)), read(status), read(cycles)];
}

/** An index past the slots: just past them, or with low bits that name one. */
export function missingSlot({ random, slots }: Setting): number {
  const aliased = random.between(0, slots - 1) | (2 ** random.between(0, Math.log2(ADDRESSABLE_SLOTS) - 1));
  return Math.min(ADDRESSABLE_SLOTS - 1, aliased >= slots ? aliased : slots);
}

/** A word of the map, or its neighbour across one address bit. */
function nearbyAddress({ random, slots }: Setting): number {
  const register = random.pick(Object.values(SCHEDULER));
  const address =
    register.address + ('words' in register ? random.between(0, slots - 1) % register.words : 0);
  return random.chance(0.3) ? address : address ^ (2 ** random.between(0, SCHEDULER_ADDRESS_BITS - 1));
}

export function readDecision({ slots }: Size): Access[] {
  const words = Array.from({ length: Math.ceil(slots / 2) }, (_, index) => read(order, index));
  return [read(status), read(cycles), read(irqPending), read(now), ...words];
}

function readLine({ probe }: Setting): Access[] {
  return probe ? [read(BOARD.probe)] : [];
}

export function everyMask(setting: Setting): Access[] {
  if (!setting.probe) return [];
  return Array.from({ length: MASKS }, (_, mask) => [write(irqEnable, mask), ...readLine(setting)]).flat();
}

export function interruptMoves(setting: Setting): Move[] {
  const { random } = setting;
  const someCauses = (): number =>
    withJunk(
      random,
      random.chance(0.5) ? 2 ** random.between(0, Math.log2(MASKS) - 1) : random.between(0, MASKS - 1),
      Math.log2(MASKS),
    );
  return [
    [3, () => [write(irqEnable, someCauses()), read(irqEnable), ...readLine(setting)]],
    [3, () => [write(irqPending, someCauses()), read(irqPending), ...readLine(setting)]],
  ];
}

/** Reads why writes were dropped, and clears some of the reasons, so that the next one shows. */
export function readDrops({ random, probe }: Setting): Access[] {
  if (!probe) return [];
  const reasons = Object.keys(dropped.fields).length;
  const cleared = random.chance(0.5) ? 2 ** reasons - 1 : random.between(0, 2 ** reasons - 1);
  return [read(status), read(dropped), write(dropped, withJunk(random, cleared, reasons)), read(dropped)];
}

/**
 * Accesses where nothing is, or nothing can be written. A copy of release 1 may have been given registers
 * of its own there, so only a board with the probe gets them.
 */
export function strayMoves(setting: Setting, takesWrites: (address: number) => boolean): Move[] {
  const { random, probe } = setting;
  if (!probe) return [];
  const strayWrite = (): Access[] => {
    const address = nearbyAddress(setting);
    if (takesWrites(address) || address === dropped.address) return strayWrite();
    // It should look like something that would be noticed: a command, a short time, or all ones.
    const opcode = random.pick(Object.values(OPCODES)).code;
    const data = random.pick([
      pack(command.fields, { opcode, id: random.between(0, 3) }),
      random.between(1, MASKS - 1),
      0xffffffff,
    ]);
    return [{ address, data }, read(random.pick([status, status, irqPending, irqEnable, now]))];
  };
  return [
    [3, () => [{ address: nearbyAddress(setting) }, { address: nearbyAddress(setting) }]],
    [4, strayWrite],
    [3, () => readDrops(setting)],
  ];
}
