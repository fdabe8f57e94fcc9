// Seeded sets of honest and misbehaving tasks, as full as the driver will admit.
import { DISPATCHER, EVENT_INPUTS, longestOperand } from '../../../firmware-protocol/dispatcher.ts';
import { SCHEDULER } from '../../../firmware-protocol/registers.ts';
import { Random } from '../../../host/cases/random.ts';
import type { Size } from '../../../host/model/window.ts';
import { create, loadDriver, type Result, type Times } from './driver.ts';
import { Processor, type Rig } from './processor.ts';
import { MISBEHAVIOURS, type Misbehaviour } from './threads.ts';
import { marginOf, type Task, type Trial } from './trial.ts';

const LONGEST_PERIODS_IN_A_RUN = 4;
/** Only one thread may do either. */
const ADMITTING: readonly Task['does'][] = ['churn', 'shift'];
const BLOCKING: readonly Task['does'][] = ['nap', 'dodgeTicks', 'ambush'];

/** Asks the driver alone, with a bus that only knows what the hardware is. Gives the first result that is not `ok`. */
export function admissionOf(rig: Rig): (unit: number, tasks: readonly Times[]) => Result {
  const identity = [SCHEDULER.id, SCHEDULER.config, DISPATCHER.control];
  const words = new Processor(rig).port.play(identity.map(({ address }) => ({ address })));
  const driver = loadDriver(rig.driver, {
    read: (offset) => words[identity.findIndex(({ address }) => 4 * address === offset)] ?? 0,
    write() {},
    edf_mask: () => 0,
    edf_unmask() {},
  });
  return (unit, tasks) => {
    driver.edf_open(unit);
    for (const [id, task] of tasks.entries()) {
      const result = create(driver, id, task);
      if (result !== 'ok') return result;
    }
    return 'ok';
  };
}

export function drawTrial(rig: Rig, { slots, timeBits }: Size, unit: number, seed: number): Trial {
  const random = new Random(seed, unit);
  const admit = admissionOf(rig);
  const entry = random.pick([0, 0, random.between(1, 50)]);
  const inUnits = (cycles: number): number => Math.min(longestOperand(timeBits), Math.ceil(cycles / unit));
  const least = inUnits(marginOf(entry) + 10);
  const count = random.pick([random.between(2, Math.min(6, slots)), random.between(2, slots), slots]);
  // A few rates that share a release, as real sets have, or else unrelated ones.
  const [shortest, spread] = [random.between(1500, 6000), random.pick([2, 10, 40])];
  const slow = Math.max(3, inUnits(Math.max(shortest * spread, count * random.between(400, 2500))));
  const fast = Math.min(slow, Math.max(3, inUnits(shortest)));
  const rates = random.chance(0.5) ? [fast, ...Array<number>(count >> 1).fill(slow)] : undefined;
  const [together, mayBlock] = [random.chance(0.6), random.chance(0.6)];
  const kinds = (Object.keys(MISBEHAVIOURS) as Misbehaviour[]).filter(
    (kind) => !ADMITTING.includes(kind) && (mayBlock || !BLOCKING.includes(kind)) && random.chance(0.6),
  );
  const [admitting, wildness] = [
    random.chance(0.5) ? random.pick(ADMITTING) : undefined,
    random.pick([0.2, 0.5, 0.9]),
  ];

  const tasks: Task[] = [];
  for (let tries = 0; tries < 4 * count && tasks.length < count; tries++) {
    const id = tasks.length;
    const period =
      id === 0 ? random.pick([fast, fast, slow]) : rates ? random.pick(rates) : random.between(fast, slow);
    const deadline = random.chance(0.6) ? period : random.between(Math.ceil(period / 2), period);
    const wild = id > 0 && random.chance(wildness) ? (random.pick(kinds) ?? 'spin') : 'honest';
    const does = (id === 1 && admitting) || wild;
    const isWild = does !== 'honest' && does !== admitting;
    const task: Task = {
      does,
      budget: Math.min(
        deadline,
        least + random.between(0, Math.floor(period / count / random.pick([2, 20]))),
      ),
      period,
      deadline,
      offset: together ? 0 : random.between(0, period),
      sporadic:
        does === 'honest'
          ? id < EVENT_INPUTS && random.chance(0.25)
          : isWild && does !== 'ambush' && random.chance(0.25),
      blocks: BLOCKING.includes(does) || (mayBlock && random.chance(0.1)),
      keepsPhase: does === 'ambush' || random.chance(0.5),
      reclaims: random.chance(0.25),
      background: does !== 'honest' && random.chance(0.15),
      transient: admitting === 'churn' && isWild && random.chance(0.5),
      changing: admitting === 'shift' && isWild,
    };
    if (admit(unit, [...tasks, task]) === 'ok') tasks.push(task);
  }

  // Some tasks then get all that is left, so that one unit more would be refused.
  for (const task of random.shuffled(tasks.filter(({ background }) => !background)).slice(0, 2)) {
    for (let step = 2 ** Math.floor(Math.log2(task.period)); step >= 1; step /= 2) {
      task.budget += step;
      if (admit(unit, tasks) !== 'ok') task.budget -= step;
    }
  }
  const storms = Array.from({ length: EVENT_INPUTS }, (_, input) => {
    const isTaken = tasks[input]?.does === 'honest' && tasks[input].sporadic;
    return isTaken || random.chance(0.5) ? 0 : random.between(2, 2 + random.scale(200));
  });
  return { seed, unit, entry, tasks, storms, cycles: LONGEST_PERIODS_IN_A_RUN * slow * unit };
}
