import { setImmediate as nextTurn } from 'node:timers/promises';
import type { WorkOptions } from '../base/work.ts';
import type { ReadOptions } from '../input/file/options.ts';
import { readBytes } from '../input/file/text-file.ts';
import { parseTasks } from '../input/read-tasks.ts';
import type { Reading } from '../input/sets/reading.ts';
import { beginCheck, type CheckOptions, type CheckResult } from '../model/analysis/check.ts';

/** So many are done before a progress display would be of use. */
const QUIET_JOBS = 1_000_000;

export interface CheckFileRequest extends CheckOptions {
  file: string;
  reading: Omit<ReadOptions, 'onWarning'>;
}

export interface CheckPlan {
  steps: ReturnType<typeof beginCheck>;
  reading: Reading;
}

/** `edf check`. It takes jobs without arrival times too, as arriving at 0. */
export async function planCheckFile(
  { file, reading, ...options }: CheckFileRequest,
  { onWarning }: WorkOptions,
): Promise<CheckPlan> {
  const set = await parseTasks(await readBytes(file), file, { ...reading, onWarning }, true);
  return { steps: beginCheck(set, options), reading: set.reading };
}

export async function finishCheck(
  { steps, reading }: CheckPlan,
  { signal, onProgress }: WorkOptions,
): Promise<CheckResult & { reading: Reading }> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return { ...step.value, reading };
    if (step.value > QUIET_JOBS) onProgress?.({ step: 'Simulating jobs', done: step.value });
    await nextTurn();
    signal?.throwIfAborted();
  }
}
