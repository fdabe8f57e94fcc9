// What threads do: one kind keeps to its budget and notes how it fares, and the others take what they can.
import type { Random } from '../../../host/cases/random.ts';
import { change, create, type Times } from './driver.ts';
import type { Processor, Program } from './processor.ts';

export interface Tally {
  /** The cycles at which its jobs' `end` was acknowledged. */
  ends: number[];
}

export function* honest(processor: Processor, id: number, cycles: number, { ends }: Tally): Program {
  for (;;) {
    yield cycles;
    processor.driver.end(id);
    processor.closeAccount();
    ends.push(processor.time);
    yield 'switched';
  }
}

/** What a misbehaving thread knows. It ends, blocks and destroys only its like: the driver has no privileges. */
export interface Mischief {
  processor: Processor;
  random: Random;
  unit: number;
  /** Of those that misbehave. */
  ids: readonly number[];
  /** Those of them that may be destroyed, with their times. */
  transient: ReadonlyMap<number, Times>;
  /** Those whose times may be changed, as they were created. */
  changing: ReadonlyMap<number, Times>;
  /** The thread's own. */
  times: Times;
}

function* spin(): Program {
  for (;;) yield 1e9;
}

function* blink({ processor }: Mischief, id: number): Program {
  for (;;) {
    processor.driver.end(id);
    yield 'switched';
  }
}

/** It is asleep whenever the clock ticks. */
function* dodgeTicks({ processor, unit }: Mischief, id: number): Program {
  for (;;) {
    yield Math.max(1, Math.floor(0.8 * unit) - (processor.time % unit));
    processor.driver.edf_sleep(id, 1);
    yield 'switched';
  }
}

/** Now and then it goes on as if the interrupt were slow, to slip in another request. */
function* nap({ processor: { driver }, random, unit }: Mischief, id: number): Program {
  const [longestWork, longestSleep] = [random.scale(2 * unit + 500), random.scale(1 + 500 / unit)];
  for (;;) {
    yield random.between(0, longestWork);
    if (random.chance(0.2)) random.pick([driver.edf_block, driver.edf_wait_forever])(id);
    else random.pick([driver.edf_sleep, driver.edf_wait])(id, random.between(0, Math.floor(longestSleep)));
    if (random.chance(0.2)) random.pick([driver.edf_wake, driver.edf_notify, driver.end])(id);
    yield 'switched';
  }
}

/** It keeps its budget until late in each period, and then takes all that it is given. Its periods begin at the offset. */
function* ambush({ processor, random, unit, times }: Mischief, id: number): Program {
  const { budget, period, deadline = period, offset = 0 } = times;
  const wakesAt = deadline - random.between(1, Math.min(deadline, 2 * budget));
  for (;;) {
    const phase = (Math.floor(processor.time / unit) - offset) % period;
    if (phase >= wakesAt) yield 20;
    else {
      processor.driver.edf_wait(id, wakesAt - phase);
      yield 'switched';
    }
  }
}

function* flood({ processor: { driver }, random, ids }: Mischief, id: number): Program {
  const all = [
    driver.edf_release,
    driver.edf_wake,
    driver.edf_block,
    driver.end,
    driver.report,
    driver.now,
    driver.edf_notify,
    driver.edf_used,
  ];
  const calls = [driver.edf_release, driver.edf_wake, ...all.filter(() => random.chance(0.3))];
  for (;;) {
    const [call, other] = [random.pick(calls), random.pick(ids)];
    if (other !== id || call === driver.edf_wake) call(other);
    yield +random.chance(0.1);
  }
}

function* destroy({ processor: { driver }, random, transient }: Mischief): Program {
  for (;;) {
    yield random.between(1, 3000);
    driver.edf_destroy(random.pick([...transient.keys()]) ?? -1);
  }
}

/** Each new task comes with a whole budget, so admission has to remember those that have gone. */
function* churn({ processor, random, transient }: Mischief): Program {
  for (;;) {
    yield random.between(1, 300);
    for (const [id, times] of transient) {
      if (random.chance(0.1)) processor.driver.edf_destroy(id);
      processor.interruptibly(() => create(processor.driver, id, { ...times, offset: 0 }));
      yield 1;
    }
  }
}

/** It takes the budget from one task and at once gives another all that it can get, also at another rate. */
function* shift({ processor, random, changing }: Mischief): Program {
  const attempt = (id: number, times: Times): boolean =>
    processor.interruptibly(() => change(processor.driver, id, times)) === 'ok';
  for (const tasks = [...changing]; ; ) {
    yield random.between(1, 300);
    for (const [turn, [id, first]] of random.shuffled(tasks).slice(0, 2).entries()) {
      const period = random.chance(0.6)
        ? first.period
        : random.between(Math.ceil(first.period / 2), first.period);
      const deadline = Math.min(period, first.deadline ?? period);
      let budget = turn === 0 ? 1 : deadline;
      while (!attempt(id, { budget, period, deadline }) && budget > 1) budget = Math.floor(0.9 * budget);
      yield turn === 0 ? 1 : random.between(1, 2000);
    }
  }
}

export const MISBEHAVIOURS = { spin, blink, dodgeTicks, nap, ambush, flood, destroy, churn, shift };

export type Misbehaviour = keyof typeof MISBEHAVIOURS;
