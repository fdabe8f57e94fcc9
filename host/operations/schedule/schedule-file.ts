import type { WorkOptions } from '../../base/work.ts';
import { performOn } from '../../connection/session.ts';
import { chooseTarget, type TargetRequest } from '../../connection/target.ts';
import { parseTimeOption } from '../../input/cells/quantity.ts';
import type { ReadOptions } from '../../input/file/options.ts';
import { readJobs } from '../../input/read-jobs.ts';
import type { Reading } from '../../input/sets/reading.ts';
import { toTime } from '../../model/time.ts';
import { planSchedule } from './plan.ts';
import { type ScheduleResult, schedule } from './schedule.ts';

export interface ScheduleFileRequest {
  file: string;
  reading: Omit<ReadOptions, 'onWarning'>;
  /** As it was typed. */
  now: string | undefined;
  target: TargetRequest;
}

/** `edf schedule`: reads the file first, so that a virtual board can be sized to it. */
export async function scheduleFile(
  { file, reading, now: typed, target }: ScheduleFileRequest,
  work: WorkOptions,
): Promise<ScheduleResult & { reading: Reading }> {
  const set = await readJobs(file, { ...reading, onWarning: work.onWarning });
  const now = typed === undefined ? undefined : toTime(parseTimeOption(typed, '--now', set.unit ?? null));
  const plan = planSchedule({ set, now });
  const result = await performOn(await chooseTarget(target, plan.needs), schedule, plan, work);
  return { ...result, reading: set.reading };
}
