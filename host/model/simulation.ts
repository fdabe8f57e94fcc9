// EDF on one processor, event by event. All ticks of one simulation are numbers, or all are bigints.
import TinyQueue from 'tinyqueue';

type Ticks = number | bigint;

/** A `TickTask`, in either kind of tick. */
export interface TaskIn<T extends Ticks> {
  wcet: T;
  deadline: T;
  releases: T[];
  period: T | null;
}

/** What becomes of a job that is unfinished at its deadline. */
export type OnMiss = 'continue' | 'abort';

// The operators take two numbers or two bigints, which TypeScript cannot say of a type parameter.
const plus = <T extends Ticks>(a: T, b: T): T => ((a as number) + (b as number)) as T;
const minus = <T extends Ticks>(a: T, b: T): T => ((a as number) - (b as number)) as T;
const times = <T extends Ticks>(count: number, a: T): T =>
  (typeof a === 'bigint' ? BigInt(count) * a : count * a) as T;

function sooner<T extends Ticks>(a: T | undefined, b: T | undefined): T | undefined {
  return a === undefined || (b !== undefined && b < a) ? b : a;
}

/** When job `job`, from 0, is released, if there is such a job. */
export function releaseOf<T extends Ticks>({ releases, period }: TaskIn<T>, job: number): T | undefined {
  return period === null ? releases[job] : plus(releases[0] as T, times(job, period));
}

/** A task's jobs are told apart by number alone, so a backlog takes no memory. */
class Progress<T extends Ticks> {
  released = 0;
  ended = 0;
  /** Jobs that have ended or been found late. */
  judged = 0;
  workLeft: T;
  readonly task: TaskIn<T>;
  readonly index: number;

  constructor(task: TaskIn<T>, index: number) {
    this.task = task;
    this.index = index;
    this.workLeft = task.wcet;
  }

  deadlineOf(job: number): T | undefined {
    const release = releaseOf(this.task, job);
    return release === undefined ? undefined : plus(release, this.task.deadline);
  }
}

/** A job's release or deadline. */
interface Moment<T extends Ticks> {
  time: T;
  /** Of equal times, the lower comes first. */
  turn: number;
  state: Progress<T>;
  job: number;
}

/** Moments, the soonest first. */
class Agenda<T extends Ticks> extends TinyQueue<Moment<T>> {
  constructor() {
    super([], (a, b) => (a.time < b.time ? -1 : a.time > b.time ? 1 : a.turn - b.turn));
  }

  add(time: T | undefined, state: Progress<T>, job: number, turn = state.index): void {
    if (time !== undefined) this.push({ time, turn, state, job });
  }
}

/** The task that an event happened to, if there was one. */
type Affected = { index: number } | undefined;

export interface Contender {
  index: number;
  isRunning: boolean;
  /** It has no work left. */
  isDone: boolean;
}

/**
 * At each instant, call `complete`, `miss` and `release` in this order, each until it gives nothing, and then
 * `dispatch` and `advance`. It is no generator, because that would double the time of a search for a miss.
 */
export class Simulation<T extends Ticks> {
  readonly #all: Progress<T>[];
  readonly #onMiss: OnMiss;
  readonly #zero: T;
  /** Each task's next release. */
  readonly #releases = new Agenda<T>();
  /** The deadline of each task's oldest job, in the order of entry where they are equal. */
  readonly #ready = new Agenda<T>();
  /** Each task's next deadline. Until a job is late, `#ready` tells the first of them, and saves the work. */
  #deadlines: Agenda<T> | undefined;
  #running: Progress<T> | undefined;
  #time: T;
  #turns = 0;

  constructor(tasks: readonly TaskIn<T>[], onMiss: OnMiss, zero: T) {
    this.#all = tasks.map((task, index) => new Progress(task, index));
    this.#onMiss = onMiss;
    this.#zero = zero;
    this.#time = zero;
    for (const state of this.#all) this.#releases.add(releaseOf(state.task, 0), state, 0);
    // Such a job is late before it is ready.
    if (tasks.some(({ deadline }) => deadline <= zero)) this.#watchDeadlines();
  }

  get time(): T {
    return this.#time;
  }

  complete(): Affected {
    const state = this.#firstReady()?.state;
    if (state?.workLeft !== this.#zero) return undefined;
    this.#endJob(state);
    return state;
  }

  miss(): Affected {
    if (this.#firstDeadline()?.time !== this.#time) return undefined;
    if (!this.#deadlines) this.#watchDeadlines();
    const { state } = this.#firstDeadline() as Moment<T>;
    if (this.#onMiss === 'abort') this.#endJob(state);
    else state.judged++;
    return state;
  }

  release(): Affected {
    if (this.#releases.peek()?.time !== this.#time) return undefined;
    const release = this.#releases.pop() as Moment<T>;
    const { state, job, time } = release;
    if (job === state.ended) this.#ready.add(plus(time, state.task.deadline), state, job, this.#turns++);
    state.released++;
    const { task, released } = state;
    // Adding bigints is much quicker than multiplying them, and as exact.
    const next = typeof task.period === 'bigint' ? plus(time, task.period) : releaseOf(task, released);
    if (next !== undefined) {
      // A new entry for each job would keep the garbage collector busy.
      release.time = next;
      release.job = released;
      this.#releases.push(release);
    }
    return state;
  }

  /** Of the jobs that are due first, puts the one ahead that `merit` rates highest. */
  breakTie(merit: (job: Contender) => number): void {
    const due = this.#firstReady()?.time;
    const tied: Moment<T>[] = [];
    while (due !== undefined && this.#firstReady()?.time === due) tied.push(this.#ready.pop() as Moment<T>);
    const meritOf = ({ state }: Moment<T>): number =>
      merit({
        index: state.index,
        isRunning: state === this.#running,
        isDone: state.workLeft === this.#zero,
      });
    const [best] = tied.toSorted((a, b) => meritOf(b) - meritOf(a));
    if (best) best.turn = -++this.#turns;
    for (const moment of tied) this.#ready.push(moment);
  }

  dispatch(): Affected {
    const before = this.#running;
    this.#running = this.#firstReady()?.state;
    return this.#running === before ? undefined : this.#running;
  }

  /** To the next instant at which something happens, if there is one. */
  advance(): boolean {
    const running = this.#running;
    const ends = running && plus(this.#time, running.workLeft);
    const next = sooner(ends, sooner(this.#releases.peek()?.time, this.#firstDeadline()?.time));
    if (next === undefined) return false;
    if (running) running.workLeft = minus(running.workLeft, minus(next, this.#time));
    this.#time = next;
    return true;
  }

  #endJob(state: Progress<T>): void {
    const job = ++state.ended;
    state.judged = Math.max(state.judged, job);
    state.workLeft = state.task.wcet;
    if (job < state.released) this.#ready.add(state.deadlineOf(job), state, job, this.#turns++);
    if (this.#running === state) this.#running = undefined;
  }

  /** A job that has ended stays in the queue until it comes first. */
  #firstReady(): Moment<T> | undefined {
    const ready = this.#ready;
    for (let first = ready.peek(); first && first.job !== first.state.ended; first = ready.peek())
      ready.pop();
    return ready.peek();
  }

  #firstDeadline(): Moment<T> | undefined {
    const deadlines = this.#deadlines;
    if (!deadlines) return this.#firstReady();
    for (let first = deadlines.peek(); first && first.job !== first.state.judged; first = deadlines.peek()) {
      deadlines.pop();
      this.#watch(first.state);
    }
    return deadlines.peek();
  }

  #watchDeadlines(): void {
    this.#deadlines = new Agenda();
    for (const state of this.#all) this.#watch(state);
  }

  #watch(state: Progress<T>): void {
    this.#deadlines?.add(state.deadlineOf(state.judged), state, state.judged);
  }
}
