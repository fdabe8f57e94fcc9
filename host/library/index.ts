// `edf-hil`: everything here is kept working in later releases, so add with care.
export type { Design } from '../../firmware-protocol/registers.ts';
export { BoardError, type BoardFailure, EdfError, InputError, ToolError } from '../base/errors.ts';
export type { Progress, WorkOptions } from '../base/work.ts';
export type { BoardInfo, Origin, Target } from '../driver/device.ts';
export type { Interrupt } from '../driver/words.ts';
export type { ReadOptions } from '../input/file/options.ts';
export { readJobs } from '../input/read-jobs.ts';
export { readTasks } from '../input/read-tasks.ts';
export type { ColumnReading, Reading } from '../input/sets/reading.ts';
export type { Job, JobSet } from '../model/tasks.ts';
export type { CycleRow, CyclesResult } from '../operations/cycles.ts';
export type { Failure, RegressResult } from '../operations/regress/regress.ts';
export type { RunEvent, RunResult } from '../operations/run/run.ts';
export type { ScheduleResult } from '../operations/schedule/schedule.ts';
export { type Board, type ConnectOptions, connect, type RegressOptions, type RunOptions } from './board.ts';
export type { LiveResult, LiveScheduler } from './live.ts';
export * from './model.ts';
