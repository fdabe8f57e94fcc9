import type { Lane, TaskTally } from '../run/run.ts';
import type { Thread } from './plan.ts';

/** Times are in cycles. */
export interface Watched {
  tasks: TaskTally[];
  firstMiss: { time: number; task: number } | null;
  workCycles: number;
  idleCycles: number;
  switches: number;
  worstLatency: number | null;
}

interface Track {
  thread: Thread;
  tally: TaskTally;
  lane: Lane;
  nextRelease: number;
  /** Of the latest job, until it has ended or is found late. */
  deadline: number;
  /** Of the job that ends next. */
  releasedAt: number;
  hasBegun: boolean;
}

const NEVER = Number.POSITIVE_INFINITY;
const IDLE = -1;

/**
 * Gets what the processor executes, in order, and keeps the figures. It knows when the file says that jobs are
 * released and due, and nothing of the scheduler. A job that is unfinished as a period ends takes the next one's place.
 */
export class Watcher {
  readonly #tracks: Track[];
  readonly #until: number;
  readonly #figures: Watched;
  readonly #keepsLanes: boolean;
  #nextEvent = 0;
  #last = IDLE;
  /** The job that should have the processor by preemption, until it starts. */
  #awaited: { release: number; deadline: number } | null = null;

  constructor(threads: readonly Thread[], until: number, keepsLanes = false) {
    this.#until = until;
    this.#keepsLanes = keepsLanes;
    this.#tracks = threads.map((thread) => {
      const { name, deadline, offset } = thread;
      return {
        thread,
        tally: { released: 0, completed: 0, missed: 0, worstResponse: null },
        lane: { name, deadline, releases: [], misses: [], preemptions: [], starts: [], ends: [] },
        nextRelease: offset,
        deadline: NEVER,
        releasedAt: offset,
        hasBegun: false,
      };
    });
    const tasks = this.#tracks.map(({ tally }) => tally);
    this.#figures = { tasks, firstMiss: null, workCycles: 0, idleCycles: 0, switches: 0, worstLatency: null };
  }

  get lanes(): Lane[] {
    return this.#tracks.map(({ lane }) => lane);
  }

  idles(from: number, to: number): void {
    this.#figures.idleCycles += Math.min(to, this.#until) - from;
    this.#switchTo(IDLE);
  }

  /** A stretch of a task's own work. */
  works(task: number, from: number, to: number, isLast: boolean): void {
    const track = this.#tracks[task] as Track;
    this.#figures.workCycles += Math.min(to, this.#until) - from;
    this.#switchTo(task);
    if (!track.hasBegun) this.#start(track, from);
    if (this.#keepsLanes) {
      const { starts, ends } = track.lane;
      if (ends.at(-1) === from) ends.pop();
      else starts.push(from);
      ends.push(Math.min(to, this.#until));
    }
    if (isLast && to <= this.#until) this.#end(track, to);
  }

  finish(): Watched {
    this.#passTo(this.#until);
    return this.#figures;
  }

  #switchTo(task: number): void {
    if (task === this.#last) return;
    const left = this.#tracks[this.#last];
    if (this.#keepsLanes && left?.hasBegun) left.lane.preemptions.push(left.lane.ends.at(-1) as number);
    this.#figures.switches++;
    this.#last = task;
  }

  #start(track: Track, time: number): void {
    this.#passTo(time);
    track.hasBegun = true;
    if (
      this.#awaited?.release === track.nextRelease - track.thread.period &&
      this.#awaited.deadline === track.deadline
    )
      this.#stopWaiting(time);
  }

  #end(track: Track, time: number): void {
    // A job that ends at its deadline meets it.
    this.#passTo(time - 1);
    const { tally, thread, releasedAt } = track;
    const response = time - releasedAt;
    tally.completed++;
    tally.worstResponse = Math.max(tally.worstResponse ?? 0, response);
    if (response <= thread.deadline) track.deadline = NEVER;
    track.releasedAt = track.nextRelease;
    track.hasBegun = false;
  }

  #stopWaiting(time: number): void {
    if (this.#awaited)
      this.#figures.worstLatency = Math.max(this.#figures.worstLatency ?? 0, time - this.#awaited.release);
    this.#awaited = null;
  }

  #passTo(time: number): void {
    while (this.#nextEvent <= time) {
      const now = this.#nextEvent;
      for (const [task, track] of this.#tracks.entries()) if (track.deadline === now) this.#miss(task, track);
      const due = this.#tracks.filter(({ nextRelease }) => nextRelease === now && now < this.#until);
      for (const track of due.sort((a, b) => a.thread.deadline - b.thread.deadline))
        this.#release(track, now);
      const later = this.#tracks.flatMap(({ nextRelease, deadline }) => [nextRelease, deadline]);
      this.#nextEvent = Math.min(...later.filter((event) => event > now));
    }
  }

  #miss(task: number, track: Track): void {
    track.tally.missed++;
    this.#figures.firstMiss ??= { time: track.deadline, task };
    if (this.#keepsLanes) track.lane.misses.push(track.deadline);
    track.deadline = NEVER;
  }

  #release(track: Track, now: number): void {
    const deadline = now + track.thread.deadline;
    if (!track.hasBegun && this.#tracks.every((other) => deadline < other.deadline)) {
      // One that is overtaken before it starts has waited this long at least.
      this.#stopWaiting(now);
      this.#awaited = { release: now, deadline };
    }
    track.tally.released++;
    track.deadline = deadline;
    track.nextRelease += track.thread.period;
    if (this.#keepsLanes) track.lane.releases.push(now);
  }
}
