/** The software schedulers: with a timer for each task, or for each group of tasks with the same times. */
export const TIMERS = ['per-task', 'grouped'] as const;
export type Timers = (typeof TIMERS)[number];
