import type { Time, TimeUnit } from './time.ts';

/** One job of a snapshot. */
export interface Job {
  id: string;
  /** Absolute. */
  deadline: Time;
  remaining: Time;
  /** True unless given. */
  active?: boolean;
  /** Where its file defines it, for messages. */
  line?: number;
}

export interface JobSet {
  jobs: Job[];
  /** The unit of all times, where the file names one. */
  unit?: TimeUnit | null;
  file?: string;
}

interface TaskBase {
  name: string;
  /** The work of each job. */
  wcet: Time;
  /** Where its file defines it, for messages. */
  line?: number;
}

export interface PeriodicTask extends TaskBase {
  period: Time;
  /** Relative to each release; the period unless given. */
  deadline?: Time;
  /** The first release; 0 unless given. */
  offset?: Time;
}

/** A task that releases one job at each of the given times, and no others. */
export interface OneOffTask extends TaskBase {
  releases: Time[];
  /** Relative to each release. */
  deadline: Time;
}

export interface TaskSet {
  tasks: (PeriodicTask | OneOffTask)[];
  /** The unit of all times, where the file names one. */
  unit?: TimeUnit | null;
  file?: string;
}
