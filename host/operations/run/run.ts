import Fraction from 'fraction.js';
import type { WorkOptions } from '../../base/work.ts';
import { checkFits } from '../../connection/fit.ts';
import { type Device, type Origin, originOf } from '../../driver/device.ts';
import { type LoggedEvent, runOnHardware } from '../../driver/release-unit.ts';
import { approximate } from '../../model/analysis/load.ts';
import { judge, type Overload, type Verdict } from '../../model/analysis/verdict.ts';
import { type ExactTimes, withExactTimes } from '../../model/exact-result.ts';
import { type OnMiss, simulateWithTies, type TickEvent } from '../../model/periodic.ts';
import { formatTime, type TimeUnit } from '../../model/time.ts';
import type { RunPlan } from './plan.ts';
import { Tally, type TaskTally } from './tally.ts';

export type { Lane } from './lane.ts';
export type { TaskTally };

/** Something that the hardware logged. */
export interface RunEvent extends ExactTimes {
  time: number;
  /** `dispatch`: the task's oldest job gets the processor, and keeps it until it ends or another gets it. */
  type: 'release' | 'dispatch' | 'complete' | 'miss';
  task: string;
}

export interface ObservedRun extends RunPlan {
  /** Gets every event, in order. The run itself keeps none, so its memory stays flat. */
  onEvent?: ((event: RunEvent) => void) | undefined;
  /** The same in the plan's ticks and rows. */
  onTickEvent?: ((event: TickEvent) => void) | undefined;
}

/** Times are in the set's own unit. The counts, `firstMiss` and `busy` come from the hardware's events. */
export interface RunResult extends Origin, ExactTimes {
  until: number;
  unit: TimeUnit | null;
  /** Set if the default length was cut short. */
  cut: boolean;
  onMiss: OnMiss;
  tasks: ({ name: string } & TaskTally)[];
  firstMiss: { time: number; task: string } | null;
  busy: number;
  utilisation: number;
  /** Which pattern of arrivals was run, where jitter, blocking or sporadic tasks allow others. The verdict is about all. */
  pattern: string | null;
  verdict: Verdict;
  reason: string;
  overload: Overload | null;
  events: number;
  /** Whether every event was the model's. The run ends at the first that is not, and the figures with it. */
  agrees: boolean;
  /** That event, in words. */
  mismatch: { model: string; hardware: string } | null;
}

/** Compares event by event, and hands on those that agree. Gives the first pair that does not. */
async function follow(
  device: Device,
  plan: RunPlan,
  accept: (event: LoggedEvent) => void,
  { signal, onProgress }: WorkOptions,
): Promise<{ model?: LoggedEvent; hardware?: LoggedEvent }> {
  const lastTick = Number(plan.until.floor().n);
  // A job that ends or misses right at the end counts; one that is released then does not.
  const isOver = ({ time, type }: LoggedEvent): boolean =>
    time > lastTick ||
    (time === lastTick && plan.until.d === 1n && (type === 'release' || type === 'dispatch'));
  const within = (event: LoggedEvent | undefined): LoggedEvent | undefined =>
    event && !isOver(event) ? event : undefined;
  let upcoming: LoggedEvent | undefined;
  const expected = simulateWithTies(
    plan.tasks,
    plan.onMiss,
    device.info.core?.anyTies ? () => upcoming : undefined,
  );
  const nextExpected = (): LoggedEvent | undefined => within(expected.next().value ?? undefined);

  for await (const batch of runOnHardware(device, plan.tasks, plan.onMiss)) {
    signal?.throwIfAborted();
    for (const event of batch) {
      upcoming = event;
      const [model, hardware] = [nextExpected(), within(event)];
      if (
        !model ||
        !hardware ||
        model.time !== hardware.time ||
        model.type !== hardware.type ||
        model.task !== hardware.task
      )
        return { model, hardware };
      accept(hardware);
    }
    const reached = batch.at(-1)?.time;
    if (reached !== undefined) onProgress?.({ step: 'Running', done: reached, total: lastTick });
  }
  return { model: nextExpected() };
}

/** Runs a periodic task set on a list, and checks every event against the model. */
export async function run(device: Device, plan: ObservedRun, work: WorkOptions = {}): Promise<RunResult> {
  const { info } = device;
  const { names, tasks, tick, until, analysis, choice } = plan;
  checkFits(plan.needs, info, { releaseUnit: true });

  const inUnit = (ticks: number): Fraction => tick.mul(BigInt(ticks));
  const nameOf = (task: number): string => names[task] ?? '(no such task)';
  const tally = new Tally(tasks, plan.onMiss);
  let [events, reached] = [0, 0];
  const accept = ({ time, type, task }: LoggedEvent): void => {
    if (type === 'fault') return;
    [events, reached] = [events + 1, time];
    tally.add({ time, type, task });
    plan.onTickEvent?.({ time, type, task });
    plan.onEvent?.(withExactTimes<RunEvent>({ time: inUnit(time), type, task: nameOf(task) }));
  };
  const { model, hardware } = await follow(device, plan, accept, work);
  const agrees = !model && !hardware;
  const describe = (event?: LoggedEvent): string =>
    event
      ? `${event.type} of ${nameOf(event.task)} at ${formatTime(inUnit(event.time))}`
      : 'no further event';
  const end = agrees ? until : new Fraction(BigInt(reached));

  const { firstMiss } = tally;
  const { verdict, reason, overload } =
    choice && !firstMiss
      ? choice.worstCase
      : judge(analysis, { until: end.mul(tick), missed: firstMiss !== null });
  return withExactTimes<RunResult>({
    ...originOf(info),
    until: until.mul(tick),
    unit: plan.unit,
    cut: plan.cut,
    onMiss: plan.onMiss,
    tasks: tally.tasks.map(({ worstResponse, ...counts }, task) => ({
      name: nameOf(task),
      ...counts,
      worstResponse: worstResponse === null ? null : inUnit(worstResponse),
    })),
    firstMiss: firstMiss && { time: inUnit(firstMiss.time), task: nameOf(firstMiss.task) },
    busy: tally.busyUntil(end).mul(tick),
    utilisation: approximate(analysis.load),
    pattern: choice?.pattern ?? null,
    verdict,
    reason,
    overload,
    events,
    agrees,
    mismatch: agrees ? null : { model: describe(model), hardware: describe(hardware) },
  });
}
