// What the host hands to the script in a report.
import type { Lane } from '../operations/run/run.ts';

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
