// What a mutant of the dispatcher has to get past. The regression leaves each step its time, as a UART must,
// so what happens while the dispatcher is at work is checked here.
import { DISPATCHER, EVENT_INPUTS, longestOperand, REPORTS } from '../../../firmware-protocol/dispatcher.ts';
import { unpack } from '../../../firmware-protocol/fields.ts';
import { SCHEDULER } from '../../../firmware-protocol/registers.ts';
import { DISPATCH_SEQUENCE, drawDispatchScenario } from '../../../host/cases/dispatch-steps.ts';
import { Random } from '../../../host/cases/random.ts';
import { neighboursOf } from '../../../host/cases/sweeps.ts';
import { differingKeys } from '../../../host/comparison/differences.ts';
import { ExpectedDispatcher } from '../../../host/comparison/dispatcher/expected.ts';
import { accessesOf } from '../../../host/comparison/dispatcher/measure.ts';
import { dispatcherTiming } from '../../../host/designs/timing.ts';
import { exchangeOne } from '../../../host/driver/batch.ts';
import { decodeDispatch, inspect, setControl } from '../../../host/driver/dispatcher.ts';
import { CLEAR_DROPS, registerAt } from '../../../host/driver/words.ts';
import type { Hardware } from '../../../host/hardware/hardware.ts';
import { read, write } from '../../../host/link/bus.ts';
import { requestsToChange } from '../../../host/model/dispatcher/requests.ts';
import {
  deviceAt,
  EVENT_CYCLES,
  masterOf,
  type Pins,
  type WishbonePort,
} from '../../../scripts/rigs/wishbone.ts';
import { CALL_RULES, carriesCounts, keepsOrderFor } from './call-checks.ts';
import { type Checks, ignoresHalfRequests, regressing, SEED } from './checks.ts';
import { ask, controlOf, create, RESTART, reportsOf, settle } from './dispatcher-port.ts';
import {
  chargesLongUnits,
  keepsIsolationRules,
  sharesTheSlot,
  survivesMischief,
} from './isolation-checks.ts';

const { tick, clock, operand, request, report, usage } = DISPATCHER;
const HURRIED_SEQUENCES = 6;
/** The mutants' tickets are cut to so many bits, so that a check can use them all. */
export const TICKET_BITS = 12;

/** A periodic task whose three times are all `length`. */
const createFull = (port: WishbonePort, id: number, length: number): void =>
  create(port, id, { budget: length, period: length });

/** Steps come back to back, with reads of the list among them, and it is switched off in the middle of its work. */
async function keepsUp(pins: Pins): Promise<boolean> {
  const port = masterOf(pins);
  const { bus, info } = await deviceAt(port);
  const [id] = port.play([read(SCHEDULER.id)]);
  for (let sequence = 0; sequence < HURRIED_SEQUENCES; sequence++) {
    const random = new Random(SEED, sequence);
    const { dispatch } = drawDispatchScenario(random, DISPATCH_SEQUENCE, info, dispatcherTiming(info).event);
    const expected = new ExpectedDispatcher(info);
    port.play(RESTART);
    for (const step of dispatch) {
      const [word = 0] = await bus.transfer(accessesOf(step));
      // Timers may still be due, so DISPATCH need not give the model's task yet. What it gives is what runs.
      const said = decodeDispatch(word);
      expected.apply(
        step.action === 'dispatch' ? { action: said === null ? 'idle' : 'run', id: said ?? 0 } : step,
      );
      port.idle(random.pick([0, 0, random.between(0, 40)]));
      if (random.chance(0.3) && port.play([read(SCHEDULER.id)])[0] !== id) return false;
      // A further pulse could be too quick, and a further report could find the queue full at another time.
      if (step.action !== 'event' && expected.model.reports.length < REPORTS / 2 && random.chance(0.8))
        continue;
      settle(port);
      const model = expected.inspect();
      const look = inspect(
        info,
        expected.model.ready.map((task) => task.id),
        model.reports.length + 1,
      );
      if (differingKeys(model, await exchangeOne(bus, look)).length > 0) return false;
      port.play([CLEAR_DROPS]);
    }
    port.play([CLEAR_DROPS]);
  }
  return true;
}

/** The interrupt does not wait for the request with which the running task gives up the processor. */
function interruptsAtOnce(port: WishbonePort): boolean {
  return (['end', 'block', 'sleep'] as const).every((action) => {
    port.play(RESTART);
    createFull(port, 1, 9);
    settle(port);
    port.play([read(DISPATCHER.dispatch)]);
    const before = port.irq();
    ask(port, action === 'sleep' ? { action, id: 1, length: 5 } : { action, id: 1 });
    return before === 0 && port.irq() === 1 && controlOf(port).busy === 1;
  });
}

/** While a long step keeps it at work, one request waits, and behind that one edge of each input. */
function queueEdges(port: WishbonePort, pulses: number[]): void {
  port.play(RESTART);
  createFull(port, EVENT_INPUTS, 1);
  ask(port, { action: 'step', id: 0, length: 10 }, { action: 'idle', id: 0 });
  for (const levels of pulses.flatMap((inputs) => [inputs, 0])) {
    port.signal?.(levels);
    port.idle(EVENT_CYCLES);
  }
}

/** A read takes two cycles, so it polls on the even ones and on the odd. */
function staysBusyForEdges(port: WishbonePort): boolean {
  return [0, 1].every((delay) => {
    queueEdges(port, [0b11]);
    port.idle(delay);
    settle(port);
    return controlOf(port).busy === 0;
  });
}

function reportsLostEdges(port: WishbonePort): boolean {
  const losesAny = (pulses: number[]): boolean => {
    queueEdges(port, pulses);
    settle(port);
    return unpack(report.fields, port.play([read(report)])[0] ?? 0).lost === 1;
  };
  const inputs = Array.from({ length: EVENT_INPUTS }, (_, input) => 2 ** input);
  return !losesAny(inputs) && inputs.every((input) => losesAny([input, input]));
}

/** A request that has to wait for the timers is still carried out as of the time when it came. */
function keepsTimeOfRequest(port: WishbonePort): boolean {
  const [soon, late] = [0, 100].map((pause) => {
    port.play(RESTART);
    for (const id of [0, 1])
      for (const action of ['setBudget', 'setDeadline', 'setPeriod'] as const)
        ask(port, { action, id, length: 400 });
    port.play([write(tick, 1)]);
    ask(port, { action: 'createPeriodic', id: 0, length: 0 });
    port.idle(pause);
    ask(port, { action: 'createPeriodic', id: 1, length: 0 });
    const [asked = 0] = port.play([read(clock), write(tick, 0)]);
    ask(port, { action: 'step', id: 0, length: 350 });
    for (let left = 100; left > 0 && !reportsOf(port).includes('miss 1'); left--)
      ask(port, { action: 'step', id: 0, length: 1 });
    return (port.play([read(clock)])[0] ?? 0) - asked;
  });
  return soon === late && Math.abs((soon ?? 0) - 400) < 5;
}

/** While timers queue up, reads of the list neither wait for all of them nor hold them up. */
function takesTurns(port: WishbonePort): boolean {
  const busyAfter = (reads: number): number => {
    port.play(Array.from({ length: reads }, () => read(SCHEDULER.taskDeadline)));
    return controlOf(port).busy;
  };
  port.play(RESTART);
  createFull(port, 0, 1);
  ask(port, { action: 'step', id: 0, length: 30 });
  return [busyAfter(4), busyAfter(80)].join() === '1,0';
}

/** Of two deadlines at one instant, the shorter relative one is missed first, whichever bit tells them apart. */
function ranksByEachBit(port: WishbonePort, timeBits: number): boolean {
  const [LONGER, SHORTER] = [0, 1];
  const missesFirst = (bit: number, setLast: number): number => {
    const [longer, shorter] = bit === 0 ? [3, 2] : [2 ** bit + 1, 2 ** bit - 1];
    port.play(RESTART);
    createFull(port, LONGER, longer);
    ask(port, { action: 'step', id: 0, length: longer - shorter });
    createFull(port, SHORTER, shorter);
    // A needless change sets the task's timer anew, so that it is the one that the other plays against.
    const period = setLast === LONGER ? longer : shorter;
    ask(port, ...requestsToChange(setLast, { budget: period, period }));
    ask(port, { action: 'step', id: 0, length: shorter });
    settle(port);
    return unpack(report.fields, port.play([read(report)])[0] ?? 0).task;
  };
  const bits = Array.from({ length: timeBits - 2 }, (_, bit) => bit);
  return bits.every((bit) => [LONGER, SHORTER].every((setLast) => missesFirst(bit, setLast) === SHORTER));
}

/** With a period in every tick, it gets almost nothing done. */
function reportsBeingBehind(port: WishbonePort, timeBits: number): boolean {
  const quarter = longestOperand(timeBits) + 1;
  port.play(RESTART);
  createFull(port, 0, 1);
  const afterStep = (length: number): number => {
    ask(port, { action: 'step', id: 0, length });
    port.idle(200);
    return controlOf(port).behind;
  };
  const early = afterStep(quarter - 8);
  port.play([write(tick, 1)]);
  port.idle(200);
  port.play([write(tick, 0)]);
  port.idle(200);
  const late = controlOf(port).behind;
  ask(port, { action: 'destroy', id: 0 });
  const kept = controlOf(port).behind;
  port.play([setControl(false)]);
  return [early, late, kept, controlOf(port).behind].join() === '0,1,1,0';
}

/** None of its registers is 0 here, so one that also answers at a neighbour's address shows. */
function answersOnlyAtHome(port: WishbonePort): boolean {
  port.play([...RESTART, write(tick, 0xff_ffff)]);
  createFull(port, 1, 9);
  ask(port, { action: 'step', id: 0, length: 1 }, { action: 'end', id: 0 });
  ask(port, { action: 'run', id: 1 }, { action: 'idle', id: 0 });
  port.play([write(usage, 1)]);
  settle(port);
  const own = Object.values(DISPATCHER);
  const beside = neighboursOf(own).filter((address) => own.every((register) => register.address !== address));
  const empty = [
    operand,
    request,
    usage,
    ...beside.filter((address) => !registerAt(address)).map((address) => ({ address })),
  ];
  return port.play(empty.map((at) => read(at))).every((word) => word === 0) && port.irq() === 1;
}

/** The list's interrupt registers still take writes. */
function leavesInterruptsToList(port: WishbonePort): boolean {
  const { irqEnable, irqPending, dropped } = SCHEDULER;
  port.play([...RESTART, CLEAR_DROPS]);
  const words = port.play([
    write(irqEnable, 1),
    write(irqPending, 1),
    read(irqEnable),
    read(dropped),
    write(irqEnable, 0),
  ]);
  return words.join() === '0,0,1,0,0';
}

function resets(port: WishbonePort): boolean {
  port.play([setControl(true, { onReports: true }), write(tick, 3)]);
  createFull(port, 0, 1);
  port.idle(500);
  port.reset();
  const { present, ...rest } = controlOf(port);
  const words = port.play([tick, clock, report, DISPATCHER.dispatch].map((register) => read(register)));
  return present === 1 && [port.irq(), ...Object.values(rest), ...words].every((word) => word === 0);
}

/** Those of docs/dispatcher.md that depend on the very cycle. */
export async function keepsRules(pins: Pins): Promise<boolean> {
  const port = masterOf(pins);
  const { timeBits, lean } = (await deviceAt(port)).info;
  return (
    interruptsAtOnce(port) &&
    staysBusyForEdges(port) &&
    reportsLostEdges(port) &&
    sharesTheSlot(port, RESTART) &&
    keepsTimeOfRequest(port) &&
    ranksByEachBit(port, timeBits) &&
    reportsBeingBehind(port, timeBits) &&
    answersOnlyAtHome(port) &&
    (lean || (takesTurns(port) && leavesInterruptsToList(port))) &&
    resets(port)
  );
}

export function dispatcherChecks(hardware: Hardware): Checks {
  return {
    short: {
      'the start of regress --dispatcher': regressing({ dispatcher: true, cases: 3 * DISPATCH_SEQUENCE }),
      'its rules at the port': (specimen) => keepsRules(specimen()),
      'its rules of isolation at the port': async (specimen) => keepsIsolationRules(masterOf(specimen())),
      'its calls at the port': async (specimen) => {
        const port = masterOf(specimen());
        return Object.values(CALL_RULES).every((rule) => rule(port));
      },
      'half a request': (specimen) => ignoresHalfRequests(specimen()),
    },
    long: {
      'regress --dispatcher': regressing({ dispatcher: true }),
      'steps back to back': (specimen) => keepsUp(specimen()),
      ...(!hardware.lean && { 'regress of its list': regressing({ cases: 500 }) }),
      'misbehaving tasks': (specimen) => survivesMischief(specimen, hardware),
      'a long count': async (specimen) => carriesCounts(masterOf(specimen())),
      'every ticket': async (specimen) => keepsOrderFor(masterOf(specimen()), 2 ** TICKET_BITS + 9),
      'the longest unit': async (specimen) => chargesLongUnits(masterOf(specimen())),
    },
  };
}
