import Fraction from 'fraction.js';
import { InputError, type Location } from '../base/errors.ts';
import { checkNames } from './task-names.ts';
import type { PeriodicTask, TaskSet } from './tasks.ts';
import { exact, formatTime, type Time } from './time.ts';

/** A task that has been checked, with exact times in its set's unit. */
export interface ExactTask {
  name: string;
  wcet: Fraction;
  /** Relative. */
  deadline: Fraction;
  period: Fraction | null;
  /** With a period, the first release; without, every release, in order. */
  releases: Fraction[];
  jitter: Fraction;
  sporadic: boolean;
  blocking: Fraction;
  sections: { length: Fraction; resource: string | null }[];
}

const ZERO = new Fraction(0);

export const hasJitter = ({ jitter }: ExactTask): boolean => jitter.n !== 0n;
export const mayBlock = ({ blocking, sections }: ExactTask): boolean =>
  blocking.n !== 0n || sections.length > 0;

/** Checks a time that came from a program rather than through a reader. */
export function exactTime(time: Time, what: string, at: Location): Fraction {
  let value: Fraction;
  try {
    value = exact(time);
  } catch {
    throw new InputError(`${what} is not a usable number`, at);
  }
  if (value.s < 0n && value.n !== 0n) throw new InputError(`${what} is negative`, at);
  return value;
}

export function exactTasks({ tasks, file }: TaskSet): ExactTask[] {
  if (tasks.length === 0) throw new InputError('there are no tasks', { file });
  checkNames(tasks, 'name', file);
  const checked = tasks.map((task): ExactTask => {
    const at = { file, line: task.line };
    const time = (value: Time, what: string): Fraction => exactTime(value, `the ${what} of ${task.name}`, at);
    const positive = (value: Time, what: string): Fraction => {
      const own = time(value, what);
      if (own.n === 0n) throw new InputError(`the ${what} of ${task.name} must be above 0`, at);
      return own;
    };
    const optional = (value: Time | undefined, what: string): Fraction =>
      value === undefined ? ZERO : time(value, what);
    const { sporadic = false, blocking, sections = [] } = task as Partial<PeriodicTask>;
    if (typeof sporadic !== 'boolean')
      throw new InputError(`sporadic of ${task.name} must be true or false`, at);
    const wcet = time(task.wcet, 'wcet');
    const held = sections.map(({ length, resource = null }) => ({
      length: time(length, 'critical section'),
      resource,
    }));
    const tooLong = held.find(({ length }) => length.gt(wcet));
    if (tooLong)
      throw new InputError(
        `the critical section of ${task.name}, ${formatTime(tooLong.length)}, is longer than its wcet`,
        at,
      );
    const common = {
      name: task.name,
      wcet,
      jitter: optional(task.jitter, 'jitter'),
      sporadic,
      blocking: optional(blocking, 'blocking'),
      sections: held,
    };
    if ('releases' in task) {
      if (sporadic)
        throw new InputError(`${task.name} is sporadic, so it needs a period in place of releases`, at);
      const releases = task.releases.map((release) => time(release, 'release')).sort((a, b) => a.compare(b));
      return Object.assign(common, { deadline: positive(task.deadline, 'deadline'), period: null, releases });
    }
    const period = positive(task.period, 'period');
    const deadline =
      (task.deadline ?? task.period) === task.period ? period : positive(task.deadline as Time, 'deadline');
    return Object.assign(common, { deadline, period, releases: [time(task.offset ?? 0, 'offset')] });
  });
  if (checked.every(({ releases }) => releases.length === 0))
    throw new InputError('no task ever releases a job', { file });
  const blocked = checked.findIndex(mayBlock);
  if (blocked >= 0 && checked.some(({ period }) => !period))
    throw new InputError('blocking is modelled only where every task has a period', {
      file,
      line: tasks[blocked]?.line,
    });
  return checked;
}

export function timesOf(tasks: readonly ExactTask[]): Fraction[] {
  return tasks.flatMap(({ wcet, deadline, period, releases }) => [
    wcet,
    deadline,
    period ?? deadline,
    ...releases,
  ]);
}
