// What takes more steps or more exact cycles than the regression has: kept notices, used cycles, turns and tickets.
import { DISPATCHER } from '../../../firmware-protocol/dispatcher.ts';
import { pack } from '../../../firmware-protocol/fields.ts';
import { read, write } from '../../../host/link/bus.ts';
import { KEPT_NOTICES, TURN_CYCLES } from '../../../host/model/dispatcher/limits.ts';
import type { WishbonePort } from '../../../scripts/rigs/wishbone.ts';
import {
  afresh,
  ask,
  controlOf,
  create,
  cyclesOf,
  dispatched,
  nextOf,
  reportsOf,
  upTo,
} from './dispatcher-port.ts';

const { tick, usage, usedLow, usedHigh } = DISPATCHER;
/** No unit passes in these checks. */
const RUN_THE_CLOCK = write(tick, 0xff_ffff);
/** Until what a task has just run is in its count. */
const COUNT_LAG = 18;
/** From the end of a turn until the interrupt shows: the event that passes it on, at six slots. */
const TURN_LAG = 17;

function backgrounds(port: WishbonePort, ...ids: number[]): void {
  afresh(port, {});
  for (const id of ids) ask(port, { action: 'createBackground', id });
}

/** Each notice lets one wait pass, and the first for which there is no room is refused. */
function keepsNotices(port: WishbonePort): boolean {
  afresh(port, { 1: {}, 2: {} });
  for (const _ of upTo(KEPT_NOTICES + 1)) ask(port, { action: 'notify', id: 1 });
  const passed = upTo(KEPT_NOTICES + 1).filter(() => {
    ask(port, { action: 'waitForever', id: 1 });
    return nextOf(port) === 1;
  });
  return passed.length === KEPT_NOTICES && reportsOf(port).join() === 'refused 1';
}

const pick = (task: number, clear = false) => write(usage, pack(usage.fields, { task, clear }));

function usedBy(port: WishbonePort, id: number): bigint {
  const [, high = 0, low = 0] = port.play([pick(id), read(usedHigh), read(usedLow)]);
  return (BigInt(high) << 32n) | BigInt(low);
}

/** Tasks 1 and 4 run by turns for these stretches. Task 1's count goes on from whatever it was. */
function countsStretches(port: WishbonePort, stretches: number[], meanwhile = (): unknown => 0): boolean {
  afresh(port, { 1: {}, 4: {} });
  const before = usedBy(port, 1);
  port.play([pick(4, true), RUN_THE_CLOCK]);
  ask(port, { action: 'run', id: 1 });
  const ran = [0n, 0n];
  for (const [turn, cycles] of stretches.entries()) {
    const took = cyclesOf(port, () => {
      port.idle(cycles);
      meanwhile();
      ask(port, { action: turn === stretches.length - 1 ? 'idle' : 'run', id: turn % 2 ? 1 : 4 });
    });
    ran[turn % 2] = (ran[turn % 2] ?? 0n) + BigInt(took);
  }
  port.idle(COUNT_LAG);
  return [BigInt.asUintN(64, usedBy(port, 1) - before), usedBy(port, 4)].join() === ran.join();
}

/** No cycle is lost to a switch, or to a read or a clearing of another count, in whichever cycle that comes. */
function countsEachCycle(port: WishbonePort): boolean {
  const stretches = upTo(45).map((turn) => (turn * 7) % 23);
  const others = [() => 0, () => usedBy(port, 1), () => port.play([pick(2, true), pick(3, true), pick(4)])];
  return others.every((meanwhile) => countsStretches(port, stretches, meanwhile));
}

/** A clearing is not lost to what comes right after it, and takes no other task's count. */
function clearsOneCount(port: WishbonePort): boolean {
  return upTo(12).every((delay) => {
    if (!countsStretches(port, [5, 5])) return false;
    const kept = usedBy(port, 4);
    port.idle(delay);
    port.play([pick(1, true)]);
    return (delay % 2 ? [4, 1] : [1, 4]).every((id) => usedBy(port, id) === (id === 1 ? 0n : kept));
  });
}

/** It stops at the `end` of the job and with the clock, but goes on until the switch after a `block`. */
function countsOnlyWork(port: WishbonePort): boolean {
  const lostTo = (stop: () => unknown): number => {
    afresh(port, { 1: { budget: 400 } });
    port.play([pick(1, true), RUN_THE_CLOCK]);
    dispatched(port);
    const ran = cyclesOf(port, () => {
      port.idle(30);
      stop();
      port.idle(100);
      ask(port, { action: 'idle', id: 0 });
    });
    port.idle(COUNT_LAG);
    return ran - Number(usedBy(port, 1));
  };
  const [byEnd, byClock, byBlock] = [
    () => ask(port, { action: 'end', id: 1 }),
    () => port.play([write(tick, 0)]),
    () => ask(port, { action: 'block', id: 1 }),
  ].map(lostTo);
  return [byEnd, byClock, byBlock].join() === '102,102,0';
}

/** The cycles for which the processor ran what DISPATCH gave it, until it was interrupted. */
function turnOf(port: WishbonePort, id: number): number {
  if (dispatched(port) !== id) return Number.NaN;
  return cyclesOf(port, () => {
    for (let cycles = 0; cycles < 2 * TURN_CYCLES && (cycles < 2 || !port.irq()); cycles++) port.idle(1);
  });
}

function takesTurnsOfSpareTime(port: WishbonePort): boolean {
  backgrounds(port, 4, 1, 3);
  port.play([RUN_THE_CLOCK]);
  return [4, 1, 3, 4].every((id) => turnOf(port, id) === TURN_CYCLES + TURN_LAG);
}

/** It is neither shortened nor begun anew by a task with budget, by a stopped clock or by a slow processor. */
function keepsItsTurn(port: WishbonePort): boolean {
  afresh(port, { 2: { sporadic: true, budget: 400 } });
  for (const id of [4, 1]) ask(port, { action: 'createBackground', id });
  port.play([RUN_THE_CLOCK]);
  port.idle(500);
  dispatched(port);
  port.idle(1000);
  port.play([write(tick, 0)]);
  port.idle(500);
  ask(port, { action: 'release', id: 2 });
  if (dispatched(port) !== 2) return false;
  port.play([RUN_THE_CLOCK]);
  port.idle(500);
  ask(port, { action: 'end', id: 2 });
  return turnOf(port, 4) === TURN_CYCLES - 1002 + TURN_LAG;
}

/** A task that is alone in line begins another turn, and one that comes then has to wait for it. */
function goesOnAlone(port: WishbonePort): boolean {
  backgrounds(port, 4);
  port.play([RUN_THE_CLOCK]);
  dispatched(port);
  let busy = 1;
  const ran = cyclesOf(port, () => {
    port.idle(TURN_CYCLES + 1000);
    busy = controlOf(port).busy;
    ask(port, { action: 'createBackground', id: 1 });
    port.idle(100);
  });
  return busy === 0 && ran + turnOf(port, 4) === 2 * TURN_CYCLES + TURN_LAG - 2;
}

/** Its sleep ends first among those of one instant, whatever deadline its id had before. */
function wakesBackgroundFirst(port: WishbonePort): boolean {
  afresh(port, {});
  ask(port, { action: 'setDeadline', id: 1, length: 100 }, { action: 'setDeadline', id: 4, length: 1 });
  for (const id of [4, 1]) ask(port, { action: 'createBackground', id }, { action: 'sleep', id, length: 5 });
  ask(port, { action: 'step', id: 0, length: 5 });
  return nextOf(port) === 1;
}

export const CALL_RULES: Record<string, (port: WishbonePort) => boolean> = {
  'no notice is lost': keepsNotices,
  'each cycle of work is counted': countsEachCycle,
  'only work is counted': countsOnlyWork,
  'a count is cleared': clearsOneCount,
  'spare time goes round in turns': takesTurnsOfSpareTime,
  'a turn counts only spare time': keepsItsTurn,
  'a task that is alone has turn after turn': goesOnAlone,
  'a background task has no deadline': wakesBackgroundFirst,
};

export const carriesCounts = (port: WishbonePort): boolean => countsStretches(port, [2 ** 16, 2 ** 17, 9]);

/** With so many tickets given out, the line and the tasks of one deadline still go in the order in which they came. */
export function keepsOrderFor(port: WishbonePort, tickets: number): boolean {
  const ids = [4, 1, 3];
  const goesRound = (toTheBack: (id: number) => void): boolean =>
    upTo(tickets).every((turn) => {
      const id = ids[turn % ids.length] as number;
      if (nextOf(port) !== id) return false;
      toTheBack(id);
      return true;
    });
  backgrounds(port, ...ids);
  if (!goesRound((id) => ask(port, { action: 'passTurn', id }))) return false;
  afresh(port, {});
  for (const id of ids) create(port, id, {});
  return goesRound((id) => ask(port, { action: 'block', id }, { action: 'wake', id }));
}
