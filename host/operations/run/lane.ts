/** One task's row of a timeline. Each list is in order of time. */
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
