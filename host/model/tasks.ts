import type { Time, TimeUnit } from './time.ts';

/** One job of a snapshot. */
export interface Job {
  id: string;
  /** Absolute, unless `fromNow` is set. */
  deadline: Time;
  fromNow?: boolean;
  remaining: Time;
  /** An active job cannot be scheduled before this time. */
  arrival?: Time;
  /** True unless given. */
  active?: boolean;
  /** Where its file defines it, for messages. */
  line?: number;
}

export interface JobSet {
  jobs: Job[];
  /** The time of the snapshot, where its file gives one. */
  now?: Time;
  /** The unit of all times, where the file names one. */
  unit?: TimeUnit | null;
  file?: string;
}

interface TaskBase {
  name: string;
  /** The work of each job. */
  wcet: Time;
  /** A job may be released up to this long after it arrives. Its deadline still counts from the arrival. */
  jitter?: Time;
  /** Where its file defines it, for messages. */
  line?: number;
}

/** A part of each job, anywhere in it, for which the job holds a lock. Locks follow the stack resource policy. */
export interface CriticalSection {
  /** With the sections inside it. */
  length: Time;
  /** Without one, the section cannot be preempted at all. */
  resource?: string;
}

export interface PeriodicTask extends TaskBase {
  period: Time;
  /** Relative to each arrival; the period unless given. */
  deadline?: Time;
  /** The first arrival; 0 unless given. */
  offset?: Time;
  /** Its jobs arrive at any times from the offset on, at least a period apart. */
  sporadic?: boolean;
  /** The longest that a job can wait for work with a later deadline. */
  blocking?: Time;
  sections?: CriticalSection[];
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
