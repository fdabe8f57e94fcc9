import type { WorkOptions } from '../base/work.ts';
import type { ReadOptions } from '../input/file/options.ts';
import { readBytes } from '../input/file/text-file.ts';
import { parseTasks } from '../input/read-tasks.ts';
import type { Reading } from '../input/sets/reading.ts';
import { type CheckOptions, type CheckResult, check } from '../model/check.ts';

export interface CheckFileRequest extends CheckOptions {
  file: string;
  reading: Omit<ReadOptions, 'onWarning'>;
}

/** `edf check`. It takes jobs without arrival times too, as arriving at 0. */
export async function checkFile(
  { file, reading, maxJobs }: CheckFileRequest,
  { onWarning }: WorkOptions,
): Promise<CheckResult & { reading: Reading }> {
  const set = await parseTasks(await readBytes(file), file, { ...reading, onWarning }, true);
  return { ...check(set, { maxJobs }), reading: set.reading };
}
