// What the host hands to the script in a report.

/** One task's row of the timeline. Each list is in order of time. */
export interface Lane {
  name: string;
  /** Relative to each release. */
  deadline: number;
  releases: number[];
  misses: number[];
  preemptions: number[];
  /** When it had the processor. */
  starts: number[];
  ends: number[];
}

export interface RunData {
  kind: 'run';
  unit: string | null;
  /** The part of the run that the lanes hold. */
  from: number;
  to: number;
  firstMiss: number | null;
  lanes: Lane[];
  demand: { length: number; demand: number }[];
  overload: { length: number; demand: number } | null;
}

export interface ScheduleData {
  kind: 'schedule';
  unit: string | null;
  now: number;
  jobs: { id: string; start: number; finish: number; deadline: number; late: boolean }[];
}

export interface CyclesData {
  kind: 'cycles';
  points: { series: string; tasks: number; cycles: number; measured: boolean }[];
}

export type ReportData = RunData | ScheduleData | CyclesData;
