// `edf-hil/model`: the golden model and the task set generator. It loads no toolchain and no native module.
export { type GeneratedSet, generateTasks } from '../cases/periodic/generate.ts';
export type { GenerateOptions } from '../cases/periodic/recipe.ts';
export { type CheckOptions, type CheckResult, check } from '../model/analysis/check.ts';
export type { Verdict } from '../model/analysis/verdict.ts';
export { DispatcherModel } from '../model/dispatcher/model.ts';
export type {
  DispatchReport,
  DispatchRequest,
  DispatchTask,
  Outcome as DispatchOutcome,
  TaskTimes,
} from '../model/dispatcher/requests.ts';
export {
  applyLive,
  type LiveList,
  type LiveOperation,
  type LiveOutcome,
  type LiveState,
  type LiveTask,
  liveState,
} from '../model/live.ts';
export { type OnMiss, simulate, type TickEvent, type TickTask } from '../model/periodic.ts';
export { type Decision, decide, type Entry } from '../model/schedule.ts';
export type { CriticalSection, OneOffTask, PeriodicTask, TaskSet } from '../model/tasks.ts';
export type { Ratio, Time, TimeUnit } from '../model/time.ts';
export type { Size } from '../model/window.ts';
