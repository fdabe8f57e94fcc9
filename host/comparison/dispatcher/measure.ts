// Puts the same steps to the dispatcher and to its model.
import { DISPATCHER, longestOperand, REPORTS } from '../../../firmware-protocol/dispatcher.ts';
import { BOARD, SCHEDULER } from '../../../firmware-protocol/registers.ts';
import {
  type DispatchScenario,
  type DispatchStep,
  SLOWEST_TICK,
  type Ticking,
  timersPerTick,
} from '../../cases/dispatch-steps.ts';
import type { Metering } from '../../cases/metering.ts';
import { type DispatcherTiming, dispatcherTiming, isolatedTiming } from '../../designs/timing.ts';
import { type Exchange, exchangeAll, exchangeOne, followedBy } from '../../driver/batch.ts';
import { type BoardInfo, cyclesPerAccess, type Device } from '../../driver/device.ts';
import {
  clearUsed,
  decodeDispatch,
  idleFor,
  inspect,
  isCall,
  readUsed,
  requestWrites,
  setControl,
} from '../../driver/dispatcher.ts';
import { setPrescale } from '../../driver/live.ts';
import { CLEAR_DROPS } from '../../driver/words.ts';
import { type Access, read, write } from '../../link/bus.ts';
import { wrap } from '../../model/window.ts';
import { UndefinedAnswerError } from '../port/model.ts';
import { Ticks } from '../port/ticks.ts';
import { ExpectedDispatcher } from './expected.ts';

/** From the cycle in which a tick is due to the end of the first access that comes after it. */
const TICK_TO_ACCESS = 3;
/** Drawn steps stay far below this. */
const MOST_TIMERS_IN_A_STEP = 100_000;
/** From starting the clock to stopping it, generously. */
const ACCESSES_IN_A_RUN = 5;
/** Timers or reports of one task in a step of the metering. */
const MOST_REPORTS = 4;

export interface DispatchComparison {
  model: object;
  hardware: object;
}

const stamped = (access: Access): Access[] => [access, read(BOARD.stamp)];

export function accessesOf(step: DispatchStep): Access[] {
  switch (step.action) {
    case 'dispatch':
      return [read(DISPATCHER.dispatch)];
    case 'event':
      return [write(BOARD.eventLevels, step.inputs), write(BOARD.eventLevels, 0)];
    case 'onReports':
      return [setControl(true, { onReports: step.on })];
    case 'isolate':
      return [setControl(true, { isolates: true })];
    case 'strayWrite':
      return [write(step, step.data)];
    default:
      return requestWrites(step);
  }
}

function timingOf(info: BoardInfo, lanes: boolean): DispatcherTiming {
  const plain = dispatcherTiming(info);
  if (!lanes) return plain;
  const { event, share, start } = isolatedTiming(info);
  return { event: plain.event + event(), share: share(), leaps: plain.leaps, start };
}

/** The step, the time that the hardware may take for it, and then a look at everything. */
function stepExchange(
  step: DispatchStep,
  expected: ExpectedDispatcher,
  info: BoardInfo,
): Exchange<DispatchComparison> {
  const { counts, tasks } = expected.model;
  const restless = [...tasks.values()].filter(({ periodEnds }) => periodEnds !== null);
  if (
    step.action === 'step' &&
    step.length <= longestOperand(info.timeBits) &&
    step.length * timersPerTick(restless) > MOST_TIMERS_IN_A_STEP
  )
    throw new UndefinedAnswerError('a step passes too many periods to be judged');
  const tally = (): { timers: number; shares: number } => ({
    timers: counts.timer ?? 0,
    shares:
      (counts.wokenPastItsShare ?? 0) + (counts.wokenWithinItsShare ?? 0) + (counts.wokenAtItsShare ?? 0),
  });
  const before = tally();
  expected.apply(step);
  const after = tally();
  const timing = timingOf(info, expected.model.lanes);
  const events = after.timers - before.timers + (step.action === 'event' ? 4 : 2);
  const cycles = events * timing.event + (after.shares - before.shares) * timing.share + timing.leaps;

  const model = expected.inspect();
  const look = inspect(
    info,
    expected.model.ready.map(({ id }) => id),
    model.reports.length + 1,
  );
  const own = accessesOf(step);
  return {
    before: [],
    reads: [...own, idleFor(info, cycles), ...look.reads, ...(model.dropped ? [CLEAR_DROPS] : [])],
    decode(words) {
      const hardware = look.decode(words.slice(own.length + 1, own.length + 1 + look.reads.length));
      const dispatched = step.action === 'dispatch' ? { dispatched: decodeDispatch(words[0] ?? 0) } : {};
      return { model, hardware: { ...dispatched, ...hardware } };
    },
  };
}

/** Lets the clock run, with requests in between. STAMP says when each came, and the model then follows. */
async function measureTicking(
  { bus, info }: Device,
  { clocks, steps }: Ticking,
  expected: ExpectedDispatcher,
): Promise<DispatchComparison> {
  const { model } = expected;
  const timing = timingOf(info, model.lanes);
  if (model.isolates)
    throw new UndefinedAnswerError('requests under isolation cannot be judged while time passes');
  if (2 * timing.event * timersPerTick(model.tasks.values()) > clocks)
    throw new UndefinedAnswerError('the ticks are faster than the dispatcher can follow these tasks');
  const ids = [...model.tasks.keys()];
  const backlog = (4 * ids.length + 2) * timing.event + (ids.length + 1) * timing.share + timing.leaps;
  const timed = [
    ...stamped(write(DISPATCHER.tick, clocks)),
    ...steps.flatMap(({ after, ...request }) => {
      const writes = requestWrites(request);
      const pause = idleFor(info, after);
      return [
        pause,
        ...stamped(read(DISPATCHER.clock)),
        ...writes.slice(0, -1),
        ...stamped(writes.at(-1) as Access),
      ];
    }),
    read(DISPATCHER.tick),
    ...stamped(write(DISPATCHER.tick, 0)),
    idleFor(info, backlog),
  ];
  const { answers: words, after: hardware } = await exchangeOne(
    bus,
    followedBy({ before: [], reads: timed, decode: (all) => all }, inspect(info, ids, REPORTS + 1)),
  );

  const stamps = timed.flatMap(({ address }, at) => (address === BOARD.stamp.address ? [at] : []));
  const cycleOf = (stamp: number): number =>
    ((words[stamps[stamp] ?? 0] ?? 0) - (words[stamps[0] ?? 0] ?? 0)) >>> 0;
  const ticks = new Ticks();
  ticks.restart(0, clocks);
  const start = model.now;
  const passTo = (cycle: number): void => model.pass(start + ticks.countBy(cycle) - model.now);
  const clockReads = { model: [] as number[], hardware: [] as number[] };
  for (const [index, { after: _, ...request }] of steps.entries()) {
    passTo(cycleOf(2 * index + 1) - TICK_TO_ACCESS);
    clockReads.model.push(wrap(model.now, info.timeBits));
    clockReads.hardware.push(words[(stamps[2 * index + 1] ?? 0) - 1] ?? 0);
    passTo(cycleOf(2 * index + 2) - TICK_TO_ACCESS);
    expected.apply(request);
  }
  passTo(cycleOf(stamps.length - 1));
  return {
    model: { clockReads: clockReads.model, tick: clocks, ...expected.inspect() },
    hardware: { clockReads: clockReads.hardware, tick: words.at(-4), ...hardware },
  };
}

/** Switches it off and on again. What the list was left doing must not matter, but for its interrupts. */
function restart(info: BoardInfo, lanes: boolean, isolates = false): Access[] {
  const quiet = [...(info.lean ? [] : [setPrescale(0), write(SCHEDULER.irqEnable, 0)]), CLEAR_DROPS];
  return [
    ...stop(info),
    ...quiet,
    setControl(true, { lanes, isolates }),
    idleFor(info, timingOf(info, lanes).start),
  ];
}

function stop(info: BoardInfo): Access[] {
  const { event, share } = timingOf(info, info.canIsolate);
  return [setControl(false), idleFor(info, event + share)];
}

/** STAMP says for how long the clock ran each time, and the model then follows. */
async function measureMetering(
  { bus, info }: Device,
  { clocks, steps }: Metering,
  counts: Record<string, number>,
): Promise<DispatchComparison[]> {
  // The accesses that start and stop the clock take their part of the unit too.
  const unit = Math.min(SLOWEST_TICK, clocks + Math.ceil(ACCESSES_IN_A_RUN * cyclesPerAccess(info)));
  const ids = [...new Set(steps.map(({ id }) => id))];
  if (ids.some((id) => id >= info.slots))
    throw new UndefinedAnswerError('the meter is judged only on tasks that there are slots for');
  const { event, share, leaps } = timingOf(info, true);
  const settle = idleFor(info, (2 + MOST_REPORTS * ids.length) * event + share + leaps);
  const look = inspect(info, ids, MOST_REPORTS * ids.length + 1);
  const exchanges = steps.map(({ cycles, ...request }) => {
    const run = [
      ...stamped(write(DISPATCHER.tick, unit)),
      idleFor(info, cycles),
      ...stamped(write(DISPATCHER.tick, 0)),
    ];
    const decode = ([, from = 0, , , to = 0]: number[]): number => (to - from) >>> 0;
    const before = [...requestWrites(request), settle];
    const ran = { before, reads: cycles > 0 ? [...run, settle] : [], decode };
    return followedBy(followedBy(ran, readUsed(info, request.id)), look);
  });
  exchanges[0]?.before.unshift(...restart(info, true, true), ...ids.flatMap((id) => clearUsed(info, id)));
  const measured = await exchangeAll(bus, exchanges);

  const expected = new ExpectedDispatcher(info, true);
  expected.model.isolate();
  const comparisons: DispatchComparison[] = [];
  for (const [index, { answers, after: hardware }] of measured.entries()) {
    const { answers: ran, after: used } = answers;
    // A real link can stall for longer than a unit. What came first, a tick or an overrun, is then not known.
    if (ran >= unit) break;
    const { cycles: _, ...request } = steps[index] as Metering['steps'][number];
    const periods = [...expected.model.tasks.values()].map(({ period }) => period || Infinity);
    if (request.action === 'step' && request.length > Math.min(...periods))
      throw new UndefinedAnswerError('a step passes more than a period while the meter is judged');
    expected.apply(request);
    expected.model.spend(ran, unit);
    const model = { ...expected.inspect(), used: expected.model.used.get(request.id) ?? 0 };
    comparisons.push({ model, hardware: { ...hardware, used } });
  }
  for (const [what, count] of Object.entries(expected.model.counts))
    counts[what] = (counts[what] ?? 0) + count;
  return comparisons;
}

/** One comparison for each step, then one for the ticking and those of the metering. It leaves the dispatcher off. */
export async function measureDispatcher(
  device: Device,
  { lanes = false, dispatch, ticking, metering }: DispatchScenario,
): Promise<{ steps: DispatchComparison[]; counts: Record<string, number> }> {
  const { bus, info } = device;
  const isNew = (step: DispatchStep): boolean =>
    isCall(step.action) || 'keepsPhase' in step || 'reclaims' in step;
  if ((lanes || metering || dispatch.some(isNew)) && !info.canIsolate)
    throw new UndefinedAnswerError(
      'it needs the rules of isolation or the calls, which this build of the dispatcher lacks',
    );
  const expected = new ExpectedDispatcher(info, lanes);
  const { counts } = expected.model;
  const exchanges = dispatch.map((step) => stepExchange(step, expected, info));
  exchanges[0]?.before.push(...restart(info, lanes));
  try {
    const steps = await exchangeAll(bus, exchanges);
    if (ticking) steps.push(await measureTicking(device, ticking, expected));
    if (metering) steps.push(...(await measureMetering(device, metering, counts)));
    return { steps, counts };
  } finally {
    // If the link has failed, that failure is already on its way to the caller.
    await bus.transfer(stop(info)).catch(() => undefined);
  }
}
