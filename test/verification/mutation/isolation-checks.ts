// The rules of docs/isolation.md that depend on the very cycle, at the port of either form.
import { DISPATCHER, EVENT_INPUTS } from '../../../firmware-protocol/dispatcher.ts';
import { SLOWEST_TICK } from '../../../host/cases/dispatch-steps.ts';
import { isolatedTiming } from '../../../host/designs/timing.ts';
import { requestWrites, setControl } from '../../../host/driver/dispatcher.ts';
import { chooseHardware } from '../../../host/hardware/choose.ts';
import type { Hardware } from '../../../host/hardware/hardware.ts';
import { type Access, write } from '../../../host/link/bus.ts';
import {
  type DispatchRequest,
  requestsToChange,
  requestsToCreate,
} from '../../../host/model/dispatcher/requests.ts';
import { exportedFiles } from '../../../host/operations/export.ts';
import type { Pins, WishbonePort } from '../../../scripts/rigs/wishbone.ts';
import { boundsOf } from '../isolation/bounds.ts';
import { drawTrial } from '../isolation/draw.ts';
import { compileDriver } from '../isolation/driver.ts';
import { runTrial } from '../isolation/trial.ts';
import {
  afresh,
  ask,
  controlOf,
  countReady,
  cyclesOf,
  dispatched,
  ISOLATE,
  nextOf,
  reportsOf,
  settle,
  upTo,
} from './dispatcher-port.ts';

/** Wide enough for one step to fill the queue of reports. */
export const CHECKED_DISPATCHER = chooseHardware({
  design: 'live',
  slots: 6,
  timeBits: 11,
  dispatcher: true,
});

export const CHECKED_LEAN = chooseHardware({ slots: 6, timeBits: 11, dispatcher: true, lean: true });

const { tick, operand } = DISPATCHER;
/** The lean form's are no longer. */
const TIMING = isolatedTiming(CHECKED_DISPATCHER);
/** From the end of a budget until the interrupt shows. */
const METER_LAG = 5;

function pulse(port: WishbonePort, inputs: number): void {
  for (const levels of [inputs, 0]) {
    port.signal?.(levels);
    port.idle(2);
  }
}

/** Whichever cycle an access meets an edge in, both take effect. In a storm, the bus and each input get their turns. */
export function sharesTheSlot(port: WishbonePort, restart: Access[]): boolean {
  const sporadic = { sporadic: true };
  const meets = (delay: number): boolean => {
    afresh(port, { 1: sporadic, 2: sporadic, 4: sporadic, 5: sporadic }, restart);
    if (delay % 2) ask(port, { action: 'release', id: 5 });
    port.signal?.(0b0110);
    port.idle(delay >> 1);
    ask(port, { action: 'release', id: 4 });
    const said = dispatched(port);
    port.signal?.(0);
    return said !== null && reportsOf(port).length === 0 && countReady(port) === 3 + (delay % 2);
  };
  const follows = (first: number, second: number): boolean => {
    afresh(port, {}, restart);
    ask(port, { action: 'end', id: 5 }, { action: 'end', id: 5 });
    for (const input of [first, second]) pulse(port, 2 ** input);
    return reportsOf(port).join() === `refused 5,refused 5,refused ${first},refused ${second}`;
  };
  const inputs = upTo(EVENT_INPUTS);
  if (!upTo(100).every(meets) || !inputs.every((a) => inputs.every((b) => a === b || follows(a, b))))
    return false;

  afresh(port, {}, restart);
  const waits = upTo(40).map(() => {
    pulse(port, 2 ** EVENT_INPUTS - 1);
    return cyclesOf(port, () => ask(port, { action: 'end', id: 5 }));
  });
  const refused = reportsOf(port);
  const times = (id: number): number => refused.filter((text) => text === `refused ${id}`).length;
  return (
    Math.max(...waits) <= 2 * TIMING.plain &&
    times(5) === 40 &&
    upTo(EVENT_INPUTS).every((id) => times(id) >= 6)
  );
}

/** Task 1 runs for each stretch, with task 2 between, and then until it is stopped. True if that is on the very cycle. */
function chargesExactly(port: WishbonePort, unit: number, budget: number, stretches: number[]): boolean {
  afresh(port, { 1: { budget, period: 511 }, 2: { budget: 511, period: 511 } });
  port.play([write(tick, unit)]);
  let ran = 0;
  for (const cycles of stretches) {
    ask(port, { action: 'run', id: 1 });
    ran += cyclesOf(port, () => {
      port.idle(cycles);
      ask(port, { action: 'run', id: 2 });
    });
  }
  return (
    isStoppedAfter(port, budget * unit - ran) &&
    dispatched(port) === 2 &&
    reportsOf(port).join() === 'overrun 1'
  );
}

function isStoppedAfter(port: WishbonePort, cycles: number): boolean {
  if (dispatched(port) !== 1) return false;
  port.idle(cycles + METER_LAG - 1);
  const early = port.irq();
  port.idle(1);
  return early === 0 && port.irq() === 1;
}

/** No cycle is lost or added, in whichever one of a unit the clock is stopped. */
function pausesWithTheClock(port: WishbonePort): boolean {
  return upTo(12).every((cycles) => {
    afresh(port, { 1: { budget: 10 } });
    dispatched(port);
    port.play([write(tick, 10)]);
    const ran = cyclesOf(port, () => {
      port.idle(cycles);
      port.play([write(tick, 0)]);
    });
    port.idle(50);
    ask(port, { action: 'idle', id: 0 });
    port.idle(10);
    port.play([write(tick, 10)]);
    return isStoppedAfter(port, 100 - ran);
  });
}

/** A task that runs into its next period has the whole new budget, whenever it is switched away from. */
function renewsInFull(port: WishbonePort): boolean {
  return upTo(90).every((delay) => {
    afresh(port, { 1: { budget: 3, period: 8 } });
    port.play([write(tick, 100)]);
    port.idle(730);
    dispatched(port);
    port.idle(70 + delay);
    ask(port, { action: 'idle', id: 0 });
    port.idle(100);
    return isStoppedAfter(port, 300);
  });
}

function chargesCycles(port: WishbonePort): boolean {
  const cuts = [0, 1, 2, 3, 4, 5, 6];
  return (
    upTo(9).every(
      (bit) => chargesExactly(port, 1, 2 ** bit + 70, cuts) && chargesExactly(port, 3, 2 ** bit + 40, cuts),
    ) && upTo(12).every((bit) => chargesExactly(port, 2 ** (bit + 1) + 50, 2, [2 ** bit, 2 ** bit, ...cuts]))
  );
}

/** Each bit of the part of a unit is kept at both levels. */
export function chargesLongUnits(port: WishbonePort): boolean {
  return chargesExactly(port, SLOWEST_TICK, 1, [0x55_5555, 0x55_5555]);
}

/** With so many units passed, while two hundred timers of task 0 are still to come before task 1's. */
function behindABacklog(
  port: WishbonePort,
  before: DispatchRequest[],
  length: number,
  request: DispatchRequest,
): string {
  afresh(port, { 0: { period: 1, urgency: 2 }, 1: { deadline: 100, period: 400 } });
  ask(port, ...before, { action: 'step', id: 5, length });
  const waited = cyclesOf(port, () => {
    ask(port, request);
    dispatched(port);
  });
  if (waited > 3 * TIMING.event() + TIMING.share() || !controlOf(port).busy)
    return 'it waited for the timers';
  const own = reportsOf(port).filter((text) => text !== 'miss 0');
  return `${own.join()}/${countReady(port) - 1}`;
}

/** A request overtakes timers, but not its own task's deadline. */
function overtakesOthersOnly(port: WishbonePort): boolean {
  const block: DispatchRequest[] = [{ action: 'block', id: 1 }];
  const outcomes = [99, 100].flatMap((length) => [
    behindABacklog(port, [], length, { action: 'end', id: 1 }),
    behindABacklog(port, block, length, { action: 'wake', id: 1 }),
  ]);
  return outcomes.join(' ') === '/0 /1 miss 1/0 miss 1/0';
}

/** Neither a flood of requests nor a storm leaves the timers less than every third turn. */
function timersGetTheirTurns(port: WishbonePort): boolean {
  const missesDuring = (disturb: () => void): number => {
    afresh(port, { 4: { period: 1 } });
    ask(port, { action: 'step', id: 5, length: 100 });
    for (const begun = port.cycles(); port.cycles() - begun < 40 * TIMING.plain; ) disturb();
    ask(port, { action: 'destroy', id: 4 });
    return reportsOf(port).filter((text) => text === 'miss 4').length;
  };
  const flood = (): void => ask(port, { action: 'wake', id: 4 });
  const counts = [flood, () => pulse(port, 0b1111)].map(missesDuring);
  return counts.every((count) => count >= 10 && count < 50);
}

/** One timer comes between two of the processor's requests, with a storm on the inputs too. It takes two for a miss. */
function processorGetsEachTurn(port: WishbonePort): boolean {
  return [0, 0b1111].every((inputs) => {
    afresh(port, { 4: { period: 1 } });
    ask(port, { action: 'step', id: 5, length: 100 });
    for (const _ of upTo(40)) {
      pulse(port, inputs);
      ask(port, { action: 'passTurn', id: 5 });
    }
    ask(port, { action: 'destroy', id: 4 });
    return reportsOf(port).filter((text) => text === 'miss 4').length === 21;
  });
}

/** A sleep that ends with the job's deadline ends after it, as time passes by itself. */
function missesBeforeWaking(port: WishbonePort): boolean {
  const after = (length: number): string => {
    afresh(port, { 1: { deadline: 3, period: 400 } });
    ask(port, { action: 'sleep', id: 1, length });
    port.play([write(tick, 300)]);
    port.idle(1100);
    return `${reportsOf(port).join()}/${countReady(port)}`;
  };
  return [after(2), after(3)].join(' ') === '/1 miss 1/0';
}

/** The reports after task 1 has run for a budget of 200 cycles less `spare`, and then made these requests. */
function reportsAfter(port: WishbonePort, spare: number, actions: ('end' | 'block')[], inputs = 0): string {
  afresh(port, { 1: { budget: 2 }, 2: { sporadic: true }, 3: { sporadic: true } });
  port.play([write(tick, 100)]);
  dispatched(port);
  port.idle(200 - spare - 4);
  pulse(port, inputs);
  port.play(actions.flatMap((action) => requestWrites({ action, id: 1 })));
  port.idle(300);
  return reportsOf(port).join();
}

/** From an `end` until the next task is known. No overrun comes between, however little of the budget was left. */
function switchesAfter(port: WishbonePort, spare: number): number {
  afresh(port, { 1: { budget: 2 } });
  port.play([write(tick, 100)]);
  dispatched(port);
  port.idle(200 - spare);
  return cyclesOf(port, () => {
    ask(port, { action: 'end', id: 1 });
    dispatched(port);
  });
}

/** `end` stops the meter, also if it has to wait for an event input. Nothing else does. */
function stopsOnlyAtTheEnd(port: WishbonePort): boolean {
  return (
    upTo(12).every((spare) => reportsAfter(port, spare, ['end'], 0b1100) === '') &&
    upTo(9).every((spare) => switchesAfter(port, spare - 2) === switchesAfter(port, 100)) &&
    reportsAfter(port, 100, ['block']) === 'overrun 1' &&
    reportsAfter(port, 100, ['block', 'end']) === 'refused 1,overrun 1'
  );
}

/** A budget that ends about when its period does is never taken out of the next. */
function overrunsInItsOwnPeriod(port: WishbonePort): boolean {
  return upTo(90).every((delay) => {
    afresh(port, { 1: { budget: 3, period: 4 } });
    port.play([write(tick, 100)]);
    port.idle(80 + delay);
    dispatched(port);
    port.idle(450 - delay);
    return port.irq() === 1 && dispatched(port) === 1;
  });
}

/** Nor out of another task's, if the processor switches about then. The task is stopped when it is next run. */
function overrunsItsOwnTask(port: WishbonePort): boolean {
  return upTo(30).every((delay) => {
    afresh(port, { 1: { budget: 1 }, 2: { budget: 400 } });
    port.play([write(tick, 100)]);
    ask(port, { action: 'run', id: 1 });
    port.idle(85 + delay);
    ask(port, { action: 'run', id: 2 });
    port.idle(100);
    ask(port, { action: 'run', id: 1 });
    port.idle(100);
    return reportsOf(port).join() === 'overrun 1';
  });
}

/** What becomes of task 2, if task 1's budget ends so many cycles after the last of these requests. */
function fateBesideTheMeter(port: WishbonePort, requests: DispatchRequest[], cycles: number): string {
  afresh(port, { 1: { budget: 1 } });
  ask(port, ...requests.slice(0, -1), { action: 'run', id: 1 });
  for (const length of [250, 150 - cycles]) {
    port.play([write(tick, 0), write(tick, 400)]);
    port.idle(length);
  }
  ask(port, ...requests.slice(-1));
  port.idle(cycles + 10);
  port.play([write(tick, 0)]);
  return upTo(16)
    .map(() => {
      ask(port, { action: 'step', id: 0, length: 2 });
      return `${nextOf(port)}/${reportsOf(port).sort()}`;
    })
    .join();
}

/** At an overrun the meter takes the RAM from the sequencer, in whichever state that is. */
function sharesTheRam(port: WishbonePort): boolean {
  const id = 2;
  const created = (more = {}) => requestsToCreate(id, { budget: 6, deadline: 9, period: 13, ...more });
  const napping: DispatchRequest[] = [
    { action: 'block', id },
    { action: 'step', id, length: 4 },
    { action: 'wake', id },
  ];
  const events: DispatchRequest[][] = [
    created({ offset: 3 }),
    ...[0, 10].map((budget) => created({ budget })),
    created({ period: 8 }),
    [...created({ sporadic: true }), { action: 'release', id }],
    [...created(), ...requestsToChange(id, { budget: 2, deadline: 3, period: 7 })],
    [...created(), { action: 'sleep', id, length: 5 }],
    [...created(), ...napping],
    [...created({ keepsPhase: true }), ...napping],
  ];
  return events.every((requests) => {
    const alone = fateBesideTheMeter(port, requests, 140);
    return upTo(64).every((cycles) => fateBesideTheMeter(port, requests, cycles) === alone);
  });
}

/** The word of an `end` means nothing at another address. */
function endsOnlyByRequest(port: WishbonePort): boolean {
  afresh(port, { 1: {} });
  dispatched(port);
  port.play(requestWrites({ action: 'end', id: 1 }).map(({ data = 0 }) => write(operand, data)));
  port.idle(10);
  return port.irq() === 0;
}

/** It is not taken up while the sequencer may still charge a task, and `lanes` only as it is switched on. */
function isolatesOnlyAtRest(port: WishbonePort): boolean {
  const isolatesAfter = (lanes: boolean, ...requests: DispatchRequest[]): number => {
    afresh(port, { 0: { period: 1 } }, [setControl(false), setControl(true, { lanes })]);
    ask(port, ...requests);
    if (requests.length === 1) settle(port);
    port.play([setControl(true, { lanes: true, isolates: true })]);
    return controlOf(port).isolates;
  };
  const waiting: DispatchRequest[] = [
    { action: 'step', id: 0, length: 9 },
    { action: 'idle', id: 0 },
  ];
  const levels = [
    isolatesAfter(false),
    isolatesAfter(true, ...waiting),
    isolatesAfter(true, { action: 'run', id: 0 }),
    isolatesAfter(true),
  ];
  port.play([setControl(false)]);
  const { lanes, isolates } = controlOf(port);
  return [...levels, lanes, isolates].join() === '0,0,0,1,0,0';
}

export const ISOLATION_RULES: Record<string, (port: WishbonePort) => boolean> = {
  'the bus and the event inputs take turns': (port) => sharesTheSlot(port, ISOLATE),
  'each cycle is charged': chargesCycles,
  "a request overtakes only other tasks' timers": overtakesOthersOnly,
  'the timers get their turns': timersGetTheirTurns,
  'so does the processor': processorGetsEachTurn,
  'a deadline comes before the end of a sleep': missesBeforeWaking,
  'only the end of a job stops the meter': stopsOnlyAtTheEnd,
  'the meter pauses with the clock': pausesWithTheClock,
  'a new period has a whole budget': renewsInFull,
  'an overrun stays in its period': overrunsInItsOwnPeriod,
  'an overrun stays with its task': overrunsItsOwnTask,
  'an overrun disturbs no event': sharesTheRam,
  'only a request ends a job': endsOnlyByRequest,
  'isolation begins only at rest': isolatesOnlyAtRest,
};

export function keepsIsolationRules(port: WishbonePort): boolean {
  return Object.values(ISOLATION_RULES).every((rule) => rule(port));
}

export async function survivesMischief(powerOn: () => Pins, hardware: Hardware): Promise<boolean> {
  const rig = { powerOn, driver: await compileDriver(exportedFiles(hardware)) };
  return upTo(12).every((seed) => {
    const trial = drawTrial(rig, hardware, 48, seed);
    const { broken, results } = runTrial(rig, trial, boundsOf(hardware, trial));
    return broken.length === 0 && results.every((result) => result === 'ok');
  });
}
