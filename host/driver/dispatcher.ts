// Drives the dispatcher.
import { ACTIONS, CALLS, DISPATCHER, NOTICES } from '../../firmware-protocol/dispatcher.ts';
import { nameOf, pack, unpack } from '../../firmware-protocol/fields.ts';
import { BOARD, SCHEDULER } from '../../firmware-protocol/registers.ts';
import { type Access, read, write } from '../link/bus.ts';
import type { DispatchRequest, TaskTraits } from '../model/dispatcher/requests.ts';
import type { Exchange } from './batch.ts';
import type { BoardInfo } from './device.ts';
import { decodeOrder, decodeStatus, readOrder } from './words.ts';

const { control, clock, operand, request, dispatch, report, peek, usage, usedLow, usedHigh } = DISPATCHER;

/** The most that an access to USAGE or a USED register waits. */
const USAGE_CYCLES = 32;

/** Everything that the dispatcher shows, all read from the hardware. */
export interface DispatchSnapshot {
  control: Record<keyof typeof control.fields, number>;
  clock: number;
  irq: boolean;
  next: number | null;
  /** That task would run in spare time. Absent for a build of release 1.1. */
  spare?: boolean;
  /** From the list, if there is one. */
  ready?: { id: number; deadline: number }[];
  /** Whether a dropped write has been recorded. */
  dropped: boolean;
  /** Faulty hardware may give a notice that has no name. */
  reports: { notice: string; id: number }[];
  lost: boolean;
}

export function setControl(
  on: boolean,
  more: Partial<Record<'onReports' | 'lanes' | 'isolates', boolean>> = {},
): Access {
  return write(control, pack(control.fields, { on, ...more }));
}

/** A build of release 1.1 has none of these. */
export const isCall = (action: string): action is keyof typeof CALLS => action in CALLS;

export function requestWrites(asked: DispatchRequest): Access[] {
  const { action, id: task } = asked;
  const { urgency = 0, keepsPhase = false, reclaims = false } = asked as TaskTraits;
  const code = isCall(action) ? { call: CALLS[action].code } : { action: ACTIONS[action].code };
  const word = pack(request.fields, { ...code, task, urgency, keepsPhase, reclaims });
  return [...('length' in asked ? [write(operand, asked.length)] : []), write(request, word)];
}

export function decodeDispatch(word: number): number | null {
  const { next, hasNext } = unpack(dispatch.fields, word);
  return hasNext || next !== 0 ? next : null;
}

/** Lets at least so many cycles pass, with an access that does not reach the scheduler. */
export function idleFor({ clocksPerBit }: BoardInfo, cycles: number): Access {
  return { ...read(BOARD.probe), pause: Math.ceil(cycles / (10 * clocksPerBit)) };
}

export function clearUsed(info: BoardInfo, task: number): Access[] {
  return [write(usage, pack(usage.fields, { task, clear: 1 })), idleFor(info, USAGE_CYCLES)];
}

/** The cycles for which a task has run. If it runs meanwhile, the high half may change between its two reads. */
export function readUsed(info: BoardInfo, task: number): Exchange<number> {
  const { pause } = idleFor(info, USAGE_CYCLES);
  return {
    before: [write(usage, pack(usage.fields, { task }))],
    reads: [usedHigh, usedLow, usedHigh].map((register) => ({ ...read(register), pause })),
    decode: ([before = 0, low = 0, after = 0]) => (low < 2 ** 31 ? after : before) * 2 ** 32 + low,
  };
}

/** Takes up to so many reports off the queue. */
export function takeReports(
  count: number,
): Exchange<Pick<DispatchSnapshot, 'reports' | 'lost'> & { lostAny: boolean }> {
  return {
    before: [],
    reads: new Array<Access>(count).fill(read(report)),
    decode(words) {
      const taken = words.map((word) => unpack(report.fields, word));
      return {
        reports: taken
          .filter(({ notice, task }) => notice !== 0 || task !== 0)
          .map(({ notice, task }) => ({ notice: nameOf(NOTICES, notice) ?? `code ${notice}`, id: task })),
        lostAny: taken.some(({ lost }) => lost),
        // While nothing happens, only the first read may show it.
        lost: taken.findLastIndex(({ lost }) => lost) === 0,
      };
    },
  };
}

/** It looks up the deadlines of `ids`, and takes up to `reports` off the queue. */
export function inspect(
  { slots, lean, canIsolate }: BoardInfo,
  ids: readonly number[],
  reports: number,
): Exchange<DispatchSnapshot> {
  const order = lean ? [] : readOrder(Math.min(slots, ids.length + 1));
  const listed = lean ? [] : ids;
  const queue = takeReports(reports);
  return {
    before: [],
    reads: [
      read(control),
      read(clock),
      read(BOARD.probe),
      read(canIsolate ? peek : SCHEDULER.status),
      read(SCHEDULER.dropped),
      ...order,
      ...listed.map((id) => read(SCHEDULER.taskDeadline, id)),
      ...queue.reads,
    ],
    decode([controlWord = 0, time = 0, probe = 0, first = 0, dropped = 0, ...rest]) {
      const positions = decodeOrder(rest.splice(0, order.length));
      const deadlines = rest.splice(0, listed.length);
      const { reports, lost } = queue.decode(rest);
      const ready = positions.map(({ id }) => ({ id, deadline: deadlines[ids.indexOf(id)] ?? 0 }));
      return {
        control: unpack(control.fields, controlWord),
        clock: time,
        irq: unpack(BOARD.probe.fields, probe).irq === 1,
        next: canIsolate ? decodeDispatch(first) : decodeStatus(first).next,
        ...(canIsolate && { spare: unpack(peek.fields, first).spare === 1 }),
        ...(!lean && { ready }),
        dropped: dropped !== 0,
        reports,
        lost,
      };
    },
  };
}
