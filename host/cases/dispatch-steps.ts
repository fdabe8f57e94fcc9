// Cases for the dispatcher: steps drawn with an eye on its model, so that they land on its edges.
import {
  ACTIONS,
  CALLS,
  DISPATCHER,
  EVENT_INPUTS,
  LANES,
  longestOperand,
  REPORTS,
} from '../../firmware-protocol/dispatcher.ts';
import { pack } from '../../firmware-protocol/fields.ts';
import { SCHEDULER } from '../../firmware-protocol/registers.ts';
import { type DispatchRequest, requestsToChange, type TaskTimes } from '../model/dispatcher/requests.ts';
import { type DispatchedTask, DispatcherState } from '../model/dispatcher/state.ts';
import type { Size } from '../model/window.ts';
import { drawMetering, type Metering } from './metering.ts';
import type { Random } from './random.ts';
import { neighboursOf, powersOfTwo } from './sweeps.ts';

export type DispatchStep =
  | DispatchRequest
  /** A read of DISPATCH. */
  | { action: 'dispatch' }
  /** A pulse on these event inputs, one to a bit. */
  | { action: 'event'; inputs: number }
  | { action: 'onReports'; on: boolean }
  /** Writes CONTROL with `isolates`, and without `onReports`. */
  | { action: 'isolate' }
  /** A write that is dropped while the dispatcher is on. */
  | { action: 'strayWrite'; address: number; data: number };

export const TICKING_ACTIONS = ['release', 'end', 'block', 'sleep', 'wake', 'run', 'idle'] as const;

/** The clock runs by itself, and each request comes some cycles `after` the last. */
export interface Ticking {
  clocks: number;
  steps: (DispatchRequest & { after: number })[];
}

/** It starts from a dispatcher that has just been switched on. */
export interface DispatchScenario {
  lanes?: boolean | undefined;
  dispatch: DispatchStep[];
  /** Not under isolation, where its outcome would depend on the very cycle. */
  ticking?: Ticking | undefined;
  metering?: Metering | undefined;
}

export const DISPATCH_SEQUENCE = 250;
const TICKING_STEPS = 12;
const USUAL_TIMERS_IN_A_STEP = 12;
export const SLOWEST_TICK = 2 ** DISPATCHER.tick.fields.clocks.width - 1;

/** A release, an overrun and a miss in each period. */
export function timersPerTick(tasks: Iterable<DispatchedTask>): number {
  return [...tasks].reduce((sum, { period }) => sum + (period > 0 ? 3 / period : 0), 0);
}

const MOVES = {
  create: 3,
  destroy: 1,
  step: 12,
  dispatch: 8,
  end: 5,
  pause: 2,
  workAndSleep: 2,
  wake: 3,
  release: 3,
  event: 1,
  say: 1,
  misuse: 2,
  onReports: 1,
} as const;

/** Only with `lanes`, which a build that lacks the calls does not have. */
const CALLING_MOVES = { change: 2, wait: 3, notify: 4, passTurn: 2, background: 1, misuseCall: 1 } as const;

function bagOf<Move extends string>(weights: Record<Move, number>): Move[] {
  return (Object.keys(weights) as Move[]).flatMap((move) => new Array<Move>(weights[move]).fill(move));
}

const BAGS = { plain: bagOf(MOVES), calling: bagOf({ ...MOVES, ...CALLING_MOVES }) };

class Script {
  readonly steps: DispatchStep[] = [];
  readonly model: DispatcherState;
  readonly #random: Random;
  readonly #size: Size;
  readonly #longest: number;
  /** Periods are up to this, and all lengths are multiples of the grain, which makes ties. */
  readonly #scale: number;
  readonly #grain: number;

  constructor(random: Random, size: Size, lanes: boolean) {
    this.#random = random;
    this.#size = size;
    this.model = new DispatcherState(size, lanes);
    this.#longest = longestOperand(size.timeBits);
    this.#scale = random.chance(0.6) ? this.#longest : Math.max(12, random.scale(this.#longest));
    this.#grain = random.chance(0.5) ? 1 : Math.floor(this.#scale / 12);
  }

  add(step: DispatchStep): void {
    this.steps.push(step);
    const { model } = this;
    if (step.action === 'dispatch') model.dispatch();
    else if (step.action === 'isolate') model.isolate();
    else if ('id' in step && step.id < this.#size.slots) model.request(step);
    else if (step.action === 'event') {
      for (let id = 0; id < EVENT_INPUTS; id++)
        if ((step.inputs >> id) & 1) model.request({ action: 'release', id });
    }
  }

  #length(least: number, most: number): number {
    const drawn = this.#random.chance(0.2) ? most : this.#random.between(least, most);
    return Math.max(least, drawn - (drawn % this.#grain));
  }

  #near(edge: number): number {
    return Math.min(this.#longest, Math.max(0, edge + this.#random.pick([-1, 0, 0, 0, 1])));
  }

  #tooLong(): number {
    return 2 ** this.#random.between(this.#size.timeBits - 2, 31) + this.#random.between(0, 2);
  }

  /** Mostly one that suits, if there is one. */
  #taskThat(suits: (task: DispatchedTask) => boolean): number {
    const apt = [...this.model.tasks.values()].filter(suits);
    return apt.length > 0 && this.#random.chance(0.95) ? this.#random.pick(apt).id : this.#anyId();
  }

  #anyId(): number {
    const { slots } = this.#size;
    return this.#random.between(0, (this.#random.chance(0.3) ? Math.min(slots, EVENT_INPUTS) : slots) - 1);
  }

  #worker(): number {
    const { running, tasks } = this.model;
    const isAtWork = ({ job }: DispatchedTask): boolean => job?.wakesAt === null;
    const task = tasks.get(running ?? -1);
    return task && isAtWork(task) && this.#random.chance(0.8) ? task.id : this.#taskThat(isAtWork);
  }

  /** Some are not in order. */
  #times(): Record<keyof TaskTimes, number> {
    const random = this.#random;
    const period = this.#length(Math.ceil(this.#scale / 4), this.#scale);
    const deadline = random.chance(0.5) ? period : this.#length(1, period);
    const budget = this.#length(1, random.chance(0.3) ? deadline : Math.ceil(deadline / 4));
    const faults = [{ budget: 0 }, { budget: deadline + 1 }, { period: deadline - 1 }];
    return { budget, deadline, period, ...(random.chance(0.15) && random.pick(faults)) };
  }

  create(id = this.#anyId()): void {
    const random = this.#random;
    const { budget, deadline, period } = this.#times();
    const lengths = { setBudget: budget, setDeadline: deadline, setPeriod: period };
    // One that is left out keeps its last value, and a short period would flood every step.
    for (const [action, length] of random.shuffled(Object.entries(lengths)))
      if (action === 'setPeriod' || random.chance(0.95))
        this.add({ action: action as 'setBudget', id, length });
    const action = random.chance(id < EVENT_INPUTS ? 0.6 : 0.2) ? 'createSporadic' : 'createPeriodic';
    const length = random.chance(0.4) ? 0 : this.#length(0, this.#scale);
    const traits = this.model.lanes && {
      urgency: random.between(0, LANES),
      keepsPhase: random.chance(0.4),
      reclaims: random.chance(0.4),
    };
    this.add({ action, id, length, ...traits });
  }

  /** Other steps may come in between, and a staged time that is left out is the last one. */
  #change(): void {
    for (const request of requestsToChange(
      this.#taskThat(() => true),
      this.#times(),
    )) {
      if (this.#random.chance(0.1)) this.add({ action: 'dispatch' });
      if (request.action === 'change') this.add(request);
      else if (this.#random.chance(0.9)) this.add({ ...request, id: this.#worker() });
    }
  }

  #wait(): DispatchRequest {
    const { id, ...pause } = this.request('pause');
    return 'length' in pause ? { action: 'wait', id, length: pause.length } : { action: 'waitForever', id };
  }

  #misuseCall(): DispatchStep {
    const random = this.#random;
    const { request, usage, peek, usedLow, usedHigh } = DISPATCHER;
    const stray = ({ address }: { address: number }, data: number): DispatchStep => ({
      action: 'strayWrite',
      address,
      data,
    });
    const id = this.#anyId();
    return random.pick<DispatchStep>([
      {
        action: random.pick(['wait', 'change', 'stageBudget', 'stageDeadline']),
        id: this.#worker(),
        length: this.#tooLong(),
      },
      { action: random.pick(['waitForever', 'notify', 'passTurn', 'createBackground']), id },
      { action: 'change', id, length: this.#scale },
      { action: 'notify', id: id + this.#size.slots },
      stray(
        request,
        pack(request.fields, { call: random.between(Object.keys(CALLS).length + 1, 15), task: id }),
      ),
      stray(usage, random.pick([this.#size.slots, 2 ** random.between(10, 15)])),
      stray(random.pick([peek, usedLow, usedHigh]), random.word()),
    ]);
  }

  /** How long until a job that is blocked now would have exactly its share left. */
  #untilShare(id: number): number {
    const { job, budget = 1, deadline = 0 } = this.model.tasks.get(id) ?? {};
    return job && deadline > 0
      ? job.deadline - this.model.now - Math.ceil((job.left * deadline) / budget)
      : 0;
  }

  #longestStep(): number {
    return Math.floor(
      Math.min(this.#longest, USUAL_TIMERS_IN_A_STEP / timersPerTick(this.model.tasks.values())),
    );
  }

  #step(): number {
    const random = this.#random;
    const { upcoming, now } = this.model;
    const soonest =
      (upcoming[random.chance(0.6) ? 0 : random.between(0, 4)]?.time ?? now + this.#scale) - now;
    const most = this.#longestStep();
    return random.pick([
      this.#near(soonest),
      this.#near(soonest),
      this.#length(0, Math.min(most, soonest)),
      most,
    ]);
  }

  request(move: 'end' | 'pause' | 'wake' | 'release' | 'say'): DispatchRequest {
    const random = this.#random;
    if (move === 'wake')
      return { action: move, id: this.#taskThat(({ job }) => job !== null && job.wakesAt !== null) };
    if (move === 'release') return { action: move, id: this.#taskThat(({ kind }) => kind === 'sporadic') };
    const id = this.#worker();
    if (move === 'say') return { action: random.chance(0.8) ? 'run' : 'idle', id };
    if (move === 'end' || random.chance(0.3)) return { action: move === 'end' ? move : 'block', id };
    const untilShare = Math.max(0, this.#untilShare(id));
    const length = random.pick([
      this.#near(untilShare),
      random.between(0, untilShare),
      this.#length(0, this.#scale),
    ]);
    return { action: 'sleep', id, length };
  }

  #misuse(): DispatchStep {
    const random = this.#random;
    const id = this.#taskThat(() => true);
    const { command, deadline, amount, prescale } = SCHEDULER;
    const stray = ({ address }: { address: number }, data: number): DispatchStep => ({
      action: 'strayWrite',
      address,
      data,
    });
    return random.pick<DispatchStep>([
      {
        action: random.pick(['sleep', 'step', 'setPeriod', 'createPeriodic']),
        id: this.#anyId(),
        length: this.#tooLong(),
      },
      { action: 'sleep', id: this.#worker(), length: this.#tooLong() },
      { action: random.pick(['setBudget', 'setDeadline', 'createSporadic']), id, length: 1 },
      { action: random.pick(['release', 'end', 'block', 'wake', 'destroy']), id: this.#anyId() },
      {
        action: random.pick(['end', 'run', 'destroy']),
        id: id + random.pick([this.#size.slots, 2 ** random.between(10, 15)]),
      },
      stray(random.pick([command, deadline, amount, prescale]), random.pick([0x20000, 0x50000 + id, 1])),
      stray(random.pick([DISPATCHER.clock, DISPATCHER.dispatch, DISPATCHER.report]), random.word()),
      stray(DISPATCHER.request, random.pick([0, 15]) * 2 ** 16 + id),
      stray(DISPATCHER.tick, 2 ** random.between(24, 31) + 1),
    ]);
  }

  /** A job that is ahead of its share is the only kind that can sleep and keep its deadline. */
  #workAndSleep(): void {
    const id = this.#worker();
    // Unless it is ahead already, this begins a new period.
    for (const action of ['block', 'wake', 'run'] as const) this.add({ action, id });
    const untilTimer = (this.model.upcoming[0]?.time ?? 0) - this.model.now;
    this.add({ action: 'step', id: 0, length: this.#random.between(0, Math.max(0, untilTimer - 1)) });
    const request = this.request('pause');
    this.add(request);
    if ('length' in request)
      this.add({ action: 'step', id: 0, length: Math.min(request.length, this.#longestStep()) });
  }

  move(): void {
    const random = this.#random;
    const move = random.pick(this.model.lanes ? BAGS.calling : BAGS.plain);
    if (move === 'create') this.create();
    else if (move === 'change') this.#change();
    else if (move === 'wait') this.add(this.#wait());
    else if (move === 'notify')
      this.add({ action: move, id: this.#taskThat(({ job }) => job?.waits || random.chance(0.3)) });
    else if (move === 'passTurn') this.add({ action: move, id: this.#taskThat(({ reclaims }) => reclaims) });
    else if (move === 'background') this.add({ action: 'createBackground', id: this.#anyId() });
    else if (move === 'misuseCall') this.add(this.#misuseCall());
    else if (move === 'destroy') this.add({ action: move, id: this.#taskThat(() => true) });
    else if (move === 'step') this.add({ action: move, id: this.#anyId(), length: this.#step() });
    else if (move === 'dispatch') this.add({ action: move });
    else if (move === 'event') this.add({ action: move, inputs: random.between(1, 2 ** EVENT_INPUTS - 1) });
    else if (move === 'misuse') this.add(this.#misuse());
    else if (move === 'onReports') this.add({ action: move, on: random.chance(0.5) });
    else if (move === 'workAndSleep') this.#workAndSleep();
    else this.add(this.request(move));
  }

  /** Each bit in turn that makes an id, a length, a rate or an address one that it must not take. See sweeps.ts. */
  sweep(): void {
    const { slots, timeBits } = this.#size;
    const { control, tick, operand, request, usage } = DISPATCHER;
    for (const id of powersOfTwo(slots, 2 ** request.fields.task.width)) {
      this.add({ action: 'run', id });
      if (this.model.lanes) this.add({ action: 'strayWrite', address: usage.address, data: id });
    }
    for (const length of powersOfTwo(2 ** (timeBits - 2), 2 ** 32))
      this.add({ action: 'step', id: 0, length });
    for (const data of powersOfTwo(SLOWEST_TICK + 1, 2 ** 32))
      this.add({ action: 'strayWrite', address: tick.address, data });
    const taking = [
      control,
      tick,
      operand,
      request,
      SCHEDULER.irqPending,
      SCHEDULER.irqEnable,
      SCHEDULER.dropped,
    ];
    const data = pack(request.fields, { action: ACTIONS.run.code });
    for (const address of neighboursOf(taking))
      if (taking.every((register) => register.address !== address))
        this.add({ action: 'strayWrite', address, data });
  }

  /** One task that misses in every period, until the queue of reports is about full. */
  flood(): void {
    const id = this.#anyId();
    for (const action of ['setBudget', 'setDeadline', 'setPeriod'] as const)
      this.add({ action, id, length: 1 });
    this.add({ action: 'createPeriodic', id, length: 0 });
    this.add({ action: 'step', id, length: Math.min(this.#longest, REPORTS + this.#random.between(0, 1)) });
    this.add({ action: 'destroy', id });
  }
}

/** `eventCycles` is the most that the hardware takes for one timer. A shorter sequence is the start of a longer one. */
export function drawDispatchScenario(
  random: Random,
  length: number,
  size: Size,
  eventCycles: number,
  isolating = false,
): DispatchScenario {
  const script = new Script(random, size, isolating);
  const isolatesAt = isolating ? random.pick([0, 0, random.between(0, DISPATCH_SEQUENCE)]) : Infinity;
  if (isolatesAt === 0) script.add({ action: 'isolate' });
  if (random.chance(0.2)) script.flood();
  const isCrowded = random.chance(0.2);
  const tasks = Math.min(size.slots, isCrowded ? DISPATCH_SEQUENCE / 8 : random.between(1, 5));
  for (let task = 0; task < tasks; task++) script.create(isCrowded ? size.slots - 1 - task : undefined);
  if (!isCrowded && random.chance(0.25)) script.sweep();
  while (script.steps.length < length) {
    if (!script.model.isolates && script.steps.length >= isolatesAt) script.add({ action: 'isolate' });
    script.move();
  }
  const dispatch = script.steps.slice(0, length);
  const isWhole = length >= DISPATCH_SEQUENCE;
  if (isolating) return { lanes: true, dispatch, ...(isWhole && { metering: drawMetering(random, size) }) };
  if (!isWhole) return { dispatch };

  // A task that was cut off in the making counts too, which only makes the ticks slower.
  const least = Math.max(1, Math.ceil(2 * eventCycles * timersPerTick(script.model.tasks.values())));
  const usual = least + random.pick([0, random.between(0, 9), random.scale(4000)]);
  const clocks = random.chance(0.15) ? SLOWEST_TICK : Math.min(SLOWEST_TICK, usual);
  const steps = Array.from({ length: TICKING_STEPS }, () => ({
    ...script.request(random.pick(['end', 'pause', 'wake', 'release', 'say', 'say'])),
    after: random.between(0, 30 * eventCycles),
  }));
  return { dispatch, ticking: { clocks, steps } };
}
