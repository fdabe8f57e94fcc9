import type { OnMiss, TickEvent } from '../../model/periodic.ts';

/** A stretch in which one job had the processor. */
export interface Slice {
  task: number;
  start: number;
  end: number;
  preempted: boolean;
}

/** Turns the events of a run into slices. */
export class Slicer {
  readonly #onMiss: OnMiss;
  #open: { task: number; start: number } | undefined;

  constructor(onMiss: OnMiss) {
    this.#onMiss = onMiss;
  }

  /** Since when a job has had the processor, if one has it. */
  get openSince(): number | undefined {
    return this.#open?.start;
  }

  /** The slice that this event ends, if it ends one. */
  add({ time, type, task }: TickEvent): Slice | undefined {
    const endsJob =
      task === this.#open?.task && (type === 'complete' || (type === 'miss' && this.#onMiss === 'abort'));
    if (type !== 'dispatch' && !endsJob) return undefined;
    const slice = this.end(time, !endsJob);
    if (type === 'dispatch') this.#open = { task, start: time };
    return slice;
  }

  end(time: number, preempted = false): Slice | undefined {
    const open = this.#open;
    this.#open = undefined;
    // Spreading would be several times as slow, and this runs for every job.
    return open && { task: open.task, start: open.start, end: time, preempted };
  }
}
