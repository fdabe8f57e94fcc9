// `edf-hil/model`: the golden model alone. It loads no toolchain and no native module.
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
export type { Size } from '../model/window.ts';
