// What the replays of both kinds of scheduler share: the dispatcher's model, with a run's tasks in it. Times are in cycles.

import type { TraceRecord } from '../../driver/monitor.ts';
import { requestsToCreate } from '../../model/dispatcher/requests.ts';
import { DispatcherState, type Happening } from '../../model/dispatcher/state.ts';

export interface ReplayedTask {
  name: string;
  budget: number;
  period: number;
  deadline: number;
  offset: number;
}

/** From when another thread should run until the switch has begun, for a thread that masks no interrupt. */
export const PREEMPTION_CYCLES = 32;

/** Ends a replay. */
export class Disagreement extends Error {
  readonly time: number;

  constructor(time: number, message: string) {
    super(message);
    this.time = time;
  }
}

export abstract class Replay {
  decisions = 0;
  protected readonly model = new DispatcherState({ timeBits: 32 }, true);
  readonly #tasks: readonly ReplayedTask[];
  #timers: Happening[] | undefined;

  constructor(tasks: readonly ReplayedTask[]) {
    this.#tasks = tasks;
    this.model.holdsTimers = true;
    for (const [id, task] of tasks.entries())
      for (const request of requestsToCreate(id, task)) this.model.request(request);
    this.model.isolate();
  }

  /** These two throw a Disagreement. */
  abstract add(record: TraceRecord): void;
  /** The trace is whole up to this time. */
  abstract finish(time: number): void;

  protected name(id: number | null): string {
    return id === null ? 'no thread' : (this.#tasks[id]?.name ?? `thread ${id}`);
  }

  /** The soonest first. */
  protected get timers(): Happening[] {
    this.#timers ??= this.model.upcoming;
    return this.#timers;
  }

  protected takeTimer(timer: Happening): void {
    this.model.takeTimer(timer);
    this.#changed();
  }

  protected endJob(id: number, time: number): void {
    if (!this.model.request({ action: 'end', id }))
      throw new Disagreement(time, `a job of ${this.name(id)} ended, and the model has none`);
    this.#changed();
  }

  /** What is left of the task's budget in the model, which is all or nothing: a replay keeps the count. */
  protected budgetOf(id: number): number {
    return this.model.tasks.get(id)?.job?.left ?? 0;
  }

  protected useUpBudget(id: number): void {
    this.model.request({ action: 'run', id });
    this.model.spend(this.budgetOf(id), 1);
  }

  /** `id` is what ran, or null for idling. */
  protected decide(id: number | null, time: number): void {
    const expected = this.model.dispatch();
    if (expected !== id)
      throw new Disagreement(time, `${this.name(id)} ran, and the model picks ${this.name(expected)}`);
    this.decisions++;
  }

  #changed(): void {
    this.#timers = undefined;
    this.model.reports.length = 0;
  }
}
