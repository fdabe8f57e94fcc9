// The golden model of the dispatcher. Its time is a plain number that never wraps.
import type { Size } from '../window.ts';
import { KEPT_NOTICES, longestLength, MOST_URGENCY } from './limits.ts';
import type { DispatchReport, DispatchRequest, TaskTraits } from './requests.ts';
import { SpareLine } from './spare-time.ts';

export interface Job {
  deadline: number;
  /** Of the task's budget in this period: the units that are not used up. */
  left: number;
  /** Under isolation, the cycles that it has used of the first of those. */
  part: number;
  /** Its deadline has passed, or it has none. */
  missed: boolean;
  /** While it is blocked: when it wakes by itself, which may be never. */
  wakesAt: number | null;
  /** A notice would wake it. */
  waits: boolean;
}

interface Times {
  budget: number;
  period: number;
  deadline: number;
}

export interface DispatchedTask extends Times {
  id: number;
  kind: 'periodic' | 'sporadic' | 'background';
  urgency: number;
  keepsPhase: boolean;
  reclaims: boolean;
  /** Null once that has passed, for as long as no other period begins. */
  periodEnds: number | null;
  job: Job | null;
  /** A sporadic release that has to wait. */
  isReleaseHeld: boolean;
  notices: number;
}

export interface Happening {
  time: number;
  task: DispatchedTask;
  what: 'budgetEnds' | 'sleepEnds' | 'deadline' | 'periodEnds';
}

const NEVER = Number.POSITIVE_INFINITY;
const NO_TIMES: Times = { budget: 0, period: 0, deadline: 0 };
const TIME_SET_BY = {
  setBudget: 'budget',
  setPeriod: 'period',
  setDeadline: 'deadline',
  stageBudget: 'budget',
  stageDeadline: 'deadline',
} as const;
const GIVING_UP: readonly string[] = ['end', 'block', 'sleep', 'wait', 'waitForever'];

const areInOrder = ({ budget, deadline, period }: Times): boolean =>
  budget > 0 && budget <= deadline && deadline <= period;
const isAtWork = ({ job }: DispatchedTask): boolean => job?.wakesAt === null;
const mayRun = ({ job }: DispatchedTask): boolean =>
  job !== null && job.wakesAt === null && job.left > 0 && !job.missed;

/** Budgets and sleeps have the lowest. */
const laneOf = ({ what, task }: Happening): number =>
  what === 'budgetEnds' || what === 'sleepEnds' ? -1 : task.urgency;

/** At one instant: the shorter relative deadline first, then budgets and sleeps, then the lower urgency and id. */
function inTurn(a: Happening, b: Happening): number {
  return (
    a.time - b.time || a.task.deadline - b.task.deadline || laneOf(a) - laneOf(b) || a.task.id - b.task.id
  );
}

export class DispatcherState {
  now = 0;
  /** What the processor last said that it runs. */
  running: number | null = null;
  isolates = false;
  /** A replay knows when each timer was dealt with, and says so by `takeTimer`. */
  holdsTimers = false;
  /** All that were made, until the caller takes them. */
  readonly reports: DispatchReport[] = [];
  readonly tasks = new Map<number, DispatchedTask>();
  /** The cycles for which each id has run. */
  readonly used = new Map<number, number>();
  /** How often each kind of thing has happened. */
  readonly counts: Record<string, number> = {};
  readonly lanes: boolean;
  readonly #longest: number;
  /** The processor has to say what it runs, even if the task to run is the same. */
  #mustAsk = false;
  /** Of the running task: its job has not ended; it was given spare time; it pays for the cycles that pass. */
  #works = false;
  #runsSpare = false;
  #pays = false;
  readonly #settings = new Map<number, Times>();
  readonly #staged = { ...NO_TIMES };
  /** In the order in which they became ready. */
  readonly #ready = new Set<DispatchedTask>();
  readonly #line = new SpareLine();

  constructor({ timeBits }: Pick<Size, 'timeBits'>, lanes = false) {
    this.lanes = lanes;
    this.#longest = longestLength(timeBits);
  }

  /** By deadline; of equal ones, the first to become ready comes first. */
  get ready(): { id: number; deadline: number }[] {
    return [...this.#ready]
      .map(({ id, job }) => ({ id, deadline: (job as Job).deadline }))
      .sort((a, b) => a.deadline - b.deadline);
  }

  get next(): number | null {
    return this.ready[0]?.id ?? this.#line.first;
  }

  /** The task to run would run in spare time. */
  get isSpare(): boolean {
    return this.#ready.size === 0 && this.#line.first !== null;
  }

  /** The processor has to read DISPATCH. */
  get interrupts(): boolean {
    return this.#mustAsk || !this.#follows;
  }

  get #follows(): boolean {
    return this.next === this.running && (this.running === null || this.#runsSpare === this.isSpare);
  }

  /** What is going to happen by itself, the soonest first. */
  get upcoming(): Happening[] {
    const all: Happening[] = [];
    for (const task of this.tasks.values()) {
      const { job, periodEnds } = task;
      if (job && this.#isCharged(task)) all.push({ time: this.now + job.left, task, what: 'budgetEnds' });
      if (job && job.wakesAt !== null && job.wakesAt < NEVER)
        all.push({ time: job.wakesAt, task, what: 'sleepEnds' });
      if (job && !job.missed) all.push({ time: job.deadline, task, what: 'deadline' });
      else if (periodEnds !== null) all.push({ time: periodEnds, task, what: 'periodEnds' });
    }
    return all.sort(inTurn);
  }

  /** It is not taken up while a task runs. */
  isolate(): void {
    this.isolates ||= this.lanes && this.running === null;
  }

  /** A read of DISPATCH. */
  dispatch(): number | null {
    const { next } = this;
    this.request({ action: next === null ? 'idle' : 'run', id: next ?? 0 });
    return next;
  }

  /** Under isolation, of the timers that are due together the more urgent come first. */
  #firstDue(until: number): Happening | undefined {
    const due = this.upcoming.filter(({ time }) => time <= until);
    const [first] = this.isolates ? due.toSorted((a, b) => laneOf(b) - laneOf(a)) : due;
    if (first !== due[0]) this.#count('overtakingTimer');
    return first;
  }

  /** Lets time pass, and everything happen that is due by then. */
  pass(length: number): void {
    const until = this.now + length;
    for (let first = this.#firstDue(until); first; first = this.#firstDue(until)) {
      this.takeTimer(first, this.isolates && first.what === 'sleepEnds' ? until : first.time);
    }
    this.#moveTo(until);
  }

  /** One of `upcoming` happens. */
  takeTimer(timer: Happening, time = timer.time): void {
    this.#moveTo(time);
    this.#happen(timer);
    this.#settle(timer.task);
  }

  /** The processor goes on for so many clock cycles, of which `unit` make a unit of time. No tick comes among them. */
  spend(cycles: number, unit: number): void {
    const { running } = this;
    if (running === null) return;
    if (this.#works) this.used.set(running, (this.used.get(running) ?? 0) + cycles);
    if (this.isSpare && this.#follows && this.#line.spend(cycles)) {
      this.#count('turnEnded');
      this.#line.offer();
    }
    const task = this.tasks.get(running);
    if (!this.#pays || !task?.job || task.job.left === 0) return;
    const { job } = task;
    const cyclesLeft = Math.max(0, job.left * unit - job.part - cycles);
    job.left = Math.ceil(cyclesLeft / unit);
    job.part = job.left * unit - cyclesLeft;
    this.#count('chargeInCycles');
    if (cyclesLeft > 0) return;
    this.#pays = false;
    if (!job.missed) this.#report('overrun', task.id);
    this.#settle(task);
  }

  /** False if it is refused. */
  request(request: DispatchRequest): boolean {
    const { id, action } = request;
    const task = this.tasks.get(id);
    if (id === this.running && GIVING_UP.includes(action)) {
      if (action === 'end' && !this.#mustAsk) this.#works = this.#pays = false;
      this.#mustAsk = true;
    }
    const fits = !('length' in request) || request.length <= this.#longest;
    const isTaken = fits && this.#carryOut(request, task);
    if (isTaken) this.#count(action);
    else this.#report('refused', id);
    const concerned = task ?? this.tasks.get(id);
    if (concerned) this.#settle(concerned);
    if (!this.holdsTimers) this.pass(0);
    return isTaken;
  }

  #carryOut(request: DispatchRequest, task: DispatchedTask | undefined): boolean {
    const { id } = request;
    switch (request.action) {
      case 'setBudget':
      case 'setPeriod':
      case 'setDeadline':
        if (!task)
          this.#settings.set(id, {
            ...NO_TIMES,
            ...this.#settings.get(id),
            [TIME_SET_BY[request.action]]: request.length,
          });
        return !task;
      case 'stageBudget':
      case 'stageDeadline':
        this.#staged[TIME_SET_BY[request.action]] = request.length;
        return true;
      case 'createPeriodic':
      case 'createSporadic':
        return (
          !task && this.#create(id, request.action === 'createSporadic' ? 'sporadic' : 'periodic', request)
        );
      case 'createBackground':
        return !task && this.#create(id, 'background', { length: 0, reclaims: true });
      case 'run':
      case 'idle':
        this.running = request.action === 'run' ? id : null;
        this.#mustAsk = false;
        this.#works = true;
        this.#runsSpare = this.isSpare;
        this.#pays = this.isolates && !this.isSpare;
        return true;
      case 'step':
        this.pass(request.length);
        return true;
      case 'passTurn':
        if (this.#line.sendBack(id)) this.#count('turnPassed');
        return true;
      default:
        return task !== undefined && this.#carryOutOn(task, request);
    }
  }

  #carryOutOn(task: DispatchedTask, request: DispatchRequest): boolean {
    const { job } = task;
    switch (request.action) {
      case 'destroy':
        task.job = null;
        return this.tasks.delete(task.id);
      case 'change': {
        const times = { ...this.#staged, period: request.length };
        if (task.kind === 'background' || !areInOrder(times)) return false;
        this.#settings.set(task.id, times);
        Object.assign(task, times);
        return true;
      }
      case 'release':
        if (task.kind === 'sporadic') this.#release(task);
        return task.kind === 'sporadic';
      case 'wake':
        if (job && job.wakesAt !== null) this.#wake(task, job);
        return true;
      case 'notify':
        if (task.notices === KEPT_NOTICES) return false;
        if (job?.waits) this.#wake(task, job);
        else task.notices++;
        return true;
      default:
        if (job?.wakesAt !== null) return false;
        this.#stop(task, job, request);
        return true;
    }
  }

  /** A job that is at work ends or blocks. */
  #stop(task: DispatchedTask, job: Job, request: DispatchRequest): void {
    const waits = request.action === 'wait' || request.action === 'waitForever';
    if (request.action === 'end') {
      if (task.kind === 'background') this.#line.sendBack(task.id);
      else task.job = null;
    } else if (waits && task.notices > 0) {
      task.notices--;
      this.#count('keptNotice');
    } else Object.assign(job, { waits, wakesAt: 'length' in request ? this.now + request.length : NEVER });
  }

  #create(id: number, kind: DispatchedTask['kind'], request: TaskTraits & { length: number }): boolean {
    const { length: offset, urgency = 0, keepsPhase = false, reclaims = false } = request;
    const isTimed = kind !== 'background';
    const times = (isTimed && this.#settings.get(id)) || NO_TIMES;
    if (isTimed && !areInOrder(times)) return false;
    this.tasks.set(id, {
      id,
      kind,
      ...times,
      urgency: this.lanes ? Math.min(urgency, MOST_URGENCY) : 0,
      keepsPhase,
      reclaims,
      periodEnds: isTimed ? this.now + offset : null,
      job: isTimed ? null : { deadline: NEVER, left: 0, part: 0, missed: true, wakesAt: null, waits: false },
      isReleaseHeld: false,
      notices: 0,
    });
    return true;
  }

  #release(task: DispatchedTask): void {
    if (task.periodEnds === null && !task.job) this.#beginPeriod(task);
    else if (task.isReleaseHeld) this.#report('droppedRelease', task.id);
    else {
      task.isReleaseHeld = true;
      this.#count('heldRelease');
    }
  }

  /** Under isolation, a new budget of the running task is charged from the next DISPATCH. */
  #rebudget(task: DispatchedTask): void {
    if (!this.isolates || task.id !== this.running) return;
    this.#pays = false;
    this.#mustAsk = true;
  }

  /** An unfinished job goes on in it, and so takes the place of a new one. */
  #beginPeriod(task: DispatchedTask, part = 0): void {
    this.#rebudget(task);
    if (!task.job) task.isReleaseHeld = false;
    this.#count(task.job ? 'replenishment' : 'newJob');
    const { wakesAt = null, waits = false } = task.job ?? {};
    task.periodEnds = this.now + task.period;
    task.job = { deadline: this.now + task.deadline, left: task.budget, part, missed: false, wakesAt, waits };
  }

  /** The rule of the constant bandwidth server: a job goes on as it was only if what it has left fits its share. */
  #wake(task: DispatchedTask, job: Job): void {
    if (job.waits) this.#count('endedWait');
    Object.assign(job, { wakesAt: null, waits: false });
    if (task.kind === 'background') return;
    if (task.periodEnds === null) {
      this.#count('wokenAfterItsPeriod');
      this.#beginPeriod(task);
    } else if (mayRun(task) && !(this.#pays && task.id === this.running)) {
      const allowed = BigInt(job.deadline - this.now) * BigInt(task.budget);
      const excess = BigInt(job.left) * BigInt(task.deadline) - allowed;
      this.#count(
        excess > 0n ? 'wokenPastItsShare' : excess < 0n ? 'wokenWithinItsShare' : 'wokenAtItsShare',
      );
      if (excess <= 0n) return;
      if (task.keepsPhase) this.#cut(task, job, Number(allowed / BigInt(task.deadline)));
      else this.#beginPeriod(task, job.part);
    }
  }

  #cut(task: DispatchedTask, job: Job, share: number): void {
    this.#rebudget(task);
    Object.assign(job, { left: share, part: 0 });
    this.#count('budgetCut');
    if (share === 0) this.#report('overrun', task.id);
  }

  #happen({ task, what }: Happening): void {
    const { job } = task;
    this.#count('timer');
    if (what === 'periodEnds') {
      task.periodEnds = null;
      const goesOn = job ? isAtWork(task) || task.keepsPhase : task.kind === 'periodic' || task.isReleaseHeld;
      if (goesOn) this.#beginPeriod(task);
    } else if (what === 'sleepEnds') this.#wake(task, job as Job);
    else {
      if (what === 'deadline') (job as Job).missed = true;
      this.#report(what === 'deadline' ? 'miss' : 'overrun', task.id);
    }
  }

  #isCharged(task: DispatchedTask): boolean {
    return !this.isolates && task.id === this.running && this.#ready.has(task);
  }

  #moveTo(time: number): void {
    const task = this.tasks.get(this.running ?? -1);
    if (task?.job && this.#isCharged(task)) task.job.left -= time - this.now;
    this.now = time;
  }

  #settle(task: DispatchedTask): void {
    if (
      mayRun(task) &&
      !this.#ready.has(task) &&
      this.ready.some(({ deadline }) => deadline === task.job?.deadline)
    )
      this.#count('tie');
    if (mayRun(task)) this.#ready.add(task);
    else this.#ready.delete(task);
    if (!isAtWork(task)) this.#line.leave(task.id);
    else if (task.reclaims && !mayRun(task)) this.#line.join(task.id);
    if (this.isSpare) this.#line.offer();
  }

  #report(notice: DispatchReport['notice'], id: number): void {
    this.reports.push({ notice, id });
    this.#count(notice);
  }

  #count(what: string): void {
    this.counts[what] = (this.counts[what] ?? 0) + 1;
  }
}
