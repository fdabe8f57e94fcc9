import type { Analysis } from '../model/analysis/analysis.ts';
import { DemandBound } from '../model/analysis/demand-bound.ts';
import type { TickEvent } from '../model/periodic.ts';
import { greater, toNumber } from '../model/time.ts';
import type { RunPlan } from '../operations/run/plan.ts';
import type { Lane, RunResult } from '../operations/run/run.ts';
import { type Slice, Slicer } from '../operations/run/slices.ts';
import type { RunData } from './data.ts';

/** About 150,000 jobs, and a page of some megabytes. */
const MOST_EVENTS = 500_000;
const DEMAND_POINTS = 1500;

export function demandCurve({ latest, blocking, demand }: Analysis): RunData['demand'] {
  const bound = new DemandBound(latest, blocking);
  const longest = latest.map(({ deadline, jitter }) => deadline.add(jitter)).reduce(greater);
  const horizon = (demand.outcome === 'fail' ? demand.length : longest).mul(2);
  const samples = Array.from({ length: DEMAND_POINTS }, (_, index) =>
    bound.lastStep(horizon.mul(index).div(DEMAND_POINTS)),
  );
  return [...samples, horizon]
    .filter((length, index, all) => !all[index - 1]?.equals(length))
    .map((length) => ({ length: toNumber(length), demand: toNumber(bound.at(length)) }));
}

/** Keeps a run's events for its page. Of a run that is too long it keeps the part around the first miss, or the end. */
export class TimelineRecorder {
  readonly #plan: RunPlan;
  readonly #limit: number;
  readonly #events: TickEvent[] = [];
  #from = 0;
  #to: number | undefined;
  #sinceMiss: number | undefined;

  constructor(plan: RunPlan, limit = MOST_EVENTS) {
    this.#plan = plan;
    this.#limit = limit;
  }

  add(event: TickEvent): void {
    if (this.#to !== undefined) return;
    if (event.type === 'miss') this.#sinceMiss ??= 0;
    if (this.#sinceMiss !== undefined) this.#sinceMiss++;
    if (this.#events.push(event) < this.#limit) return;
    if ((this.#sinceMiss ?? 0) >= this.#limit / 4) {
      this.#to = event.time;
    } else {
      this.#events.splice(0, this.#limit / 2);
      this.#from = this.#events[0]?.time ?? 0;
    }
  }

  finish({ until, unit, firstMiss, onMiss }: RunResult): RunData {
    const { names, tasks, tick, analysis } = this.#plan;
    const { demand } = analysis;
    const inUnit = (ticks: number): number => toNumber(tick.mul(BigInt(ticks)));
    const lanes = names.map((name, index): Lane => {
      const deadline = inUnit(tasks[index]?.deadline ?? 0);
      return { name, deadline, releases: [], misses: [], preemptions: [], starts: [], ends: [] };
    });
    const record = (slice: Slice | undefined): void => {
      const lane = slice && lanes[slice.task];
      if (!lane) return;
      lane.starts.push(slice.start);
      lane.ends.push(slice.end);
      if (slice.preempted) lane.preemptions.push(slice.end);
    };
    const slicer = new Slicer(onMiss);
    for (const { time: ticks, type, task } of this.#events) {
      const time = inUnit(ticks);
      record(slicer.add({ time, type, task }));
      if (type === 'release') lanes[task]?.releases.push(time);
      if (type === 'miss') lanes[task]?.misses.push(time);
    }
    const to = this.#to === undefined ? until : inUnit(this.#to);
    record(slicer.end(to));
    return {
      kind: 'run',
      unit,
      from: inUnit(this.#from),
      to,
      firstMiss: firstMiss?.time ?? null,
      lanes,
      demand: demandCurve(analysis),
      overload:
        demand.outcome === 'fail'
          ? { length: toNumber(demand.length), demand: toNumber(demand.demand) }
          : null,
    };
  }
}
